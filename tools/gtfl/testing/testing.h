// gtfl test: finds tests, compiles one executable for each file, and runs that once for each test.
#ifndef GTFL_TESTING_H
#define GTFL_TESTING_H

#include "../commands.h"

#include <sys/types.h>

typedef enum {
    OUTCOME_WAITING, // or running
    OUTCOME_PASSED,
    OUTCOME_FAILED, // the test ran, and failed by an error or by its result
    OUTCOME_BROKEN, // it could not run, or was cut short
} Outcome;

typedef struct {
    const char *name;  // NULL in the entry that stands for a file that does not compile
    const char *place; // of the name
    Outcome outcome;
    bool has_started;
    const char *problem; // the runner's own account of a failure, or NULL if `errors` tells it
    Text output, errors; // kept only from a failure
    double seconds;
} Test;

typedef struct {
    const char *path;
    LIST(Test) tests;
    Strings warnings;
    Text messages;                                                     // of a build that has worked
    enum { FILE_UNBUILT, FILE_BUILDING, FILE_BUILT, FILE_DONE } stage; // done: nothing is left to start
    int executable;
} TestFile;

typedef struct {
    Arena *arena;
    Checking checking;
    Strings compiler_options, filters;
    double time_limit; // in seconds, or 0 for none
    size_t most_jobs;
    LIST(TestFile) files;
    size_t test_count, reported_count, failure_count;
    size_t next_file, next_test; // to be reported
} Suite;

// ---- Finding files (discovery.c) and their tests (collection.c)

// The files that are named, and the test files in the folders that are, each once.
Strings find_test_files(Arena *arena, Strings paths);
// Checks the file, and adds it to the suite with the tests that the filters select.
void collect_tests(Suite *suite, const char *path);

// ---- Child processes (process.c). Each leads a process group, which ends with it, and also if the runner is ended.

typedef enum { STREAM_OUTPUT, STREAM_ERRORS, STREAM_VERDICT, STREAM_COUNT } Stream; // a child's files 1, 2 and 3

// The start and the end of what has come through a pipe.
typedef struct {
    int file; // -1 once it is closed
    Text head, tail;
    size_t dropped;
} Capture;

typedef struct {
    pid_t id;       // 0 while there is no process
    bool cleans_up; // it must get a signal that it can handle
    double time_limit, seconds;
    bool has_timed_out;
    int status; // of wait
    Capture captures[STREAM_COUNT];
} Process;

typedef struct {
    Process *processes;
    size_t capacity;
    int signals;
} Pool;

Pool open_pool(Arena *arena, size_t capacity);
// Ends whatever still runs.
void close_pool(Pool *pool);
// A file in memory, with a number that no stream of a child has.
int new_memory_file(Pool *pool);
// Like fork, it returns twice: true in the child, whose standard input is `input`, or empty if that is -1.
bool fork_process(Pool *pool, Process *process, int input);
// Waits for a process to end. Returns NULL if there is none.
Process *await_process(Pool *pool);
Text take_capture(Capture *capture);

// ---- The program that calls a file's tests (driver.c)

void start_build(Suite *suite, Pool *pool, Process *process, TestFile *file);
void start_test(Suite *suite, Pool *pool, Process *process, const TestFile *file, Test *test);
void finish_build(Process *process, TestFile *file);
void finish_test(Suite *suite, Process *process, Test *test);

// ---- Running (schedule.c) and reporting (report.c, junit.c)

void run_suite(Suite *suite);
// Prints the results that are next in order.
void report_progress(Suite *suite);
void report_summary(const Suite *suite);
void write_junit(Text *out, const Suite *suite);

#endif
