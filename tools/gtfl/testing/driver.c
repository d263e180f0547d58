// The driver: a program that imports a file and calls one of its tests, and what its ending means.
//
// It finds the test's number in the environment. Once the test has returned, it writes a word to its third stream, so
// an early exit is no pass. Its side of this is in runtime/std/internal/test_driver.gtfl and runtime/library/test.c.
#include "testing.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

static const char CALLS_HEADING[] = "note: the calls in progress, innermost first:\n", CALL[] = "  in ",
                  IN_DRIVER[] = ", at <stdin>:";

// Every byte but the plainest is escaped, since a path need not even be UTF-8.
static void append_literal(Text *out, const char *path) {
    text_append_byte(out, '"');
    for (; *path; path++) {
        if (is_name_character(*path) || strchr("./- ", *path))
            text_append_byte(out, *path);
        else
            text_format(out, "\\x%02x", (unsigned char)*path);
    }
    text_append_byte(out, '"');
}

static const char *driver_text(Arena *arena, const TestFile *file) {
    Text text = {0};
    text_append(&text, "import \"std/internal/test_driver\" as driver\nimport ");
    append_literal(&text, file->path);
    text_append(&text, " as tests\n");
    EACH (test, file->tests)
        if (test->outcome == OUTCOME_WAITING)
            text_format(&text, "if driver.number = %zu then driver.finish (tests.%s ())\n", test_index, test->name);
    return text_finish(&text, arena);
}

static _Noreturn void build_driver(const Suite *suite, const TestFile *file, const char *text) {
    if (!write_fully(STDIN_FILENO, text, strlen(text)) || lseek(STDIN_FILENO, 0, SEEK_SET) != 0)
        die("cannot write to a file in memory: %s", strerror(errno));
    _exit(build_standard_input(suite->arena, text, suite->compiler_options, file->executable));
}

void start_build(Suite *suite, Pool *pool, Process *process, TestFile *file) {
    int input = new_memory_file(pool);
    file->executable = new_memory_file(pool);
    file->stage = FILE_BUILDING;
    *process = (Process){.cleans_up = true};
    if (fork_process(pool, process, input))
        build_driver(suite, file, driver_text(suite->arena, file));
    close(input);
}

void start_test(Suite *suite, Pool *pool, Process *process, const TestFile *file, Test *test) {
    test->has_started = true;
    *process = (Process){.time_limit = suite->time_limit};
    if (!fork_process(pool, process, -1))
        return;
    setenv("GTFL_TEST_NUMBER", arena_format(suite->arena, "%td", test - file->tests.items), true);
    fexecve(file->executable, (char *[]){(char *)file->path, NULL}, environ);
    die("cannot run the compiled test: %s", strerror(errno));
}

static void drop_captures(Process *process) {
    for (int stream = 0; stream < STREAM_COUNT; stream++) {
        Text text = take_capture(&process->captures[stream]);
        text_free(&text);
    }
}

// The compiler's errors go with the first test that they keep from running.
void finish_build(Process *process, TestFile *file) {
    Text messages = take_capture(&process->captures[STREAM_ERRORS]);
    drop_captures(process);
    file->stage = process->status ? FILE_DONE : FILE_BUILT;
    if (!process->status) {
        file->messages = messages;
        return;
    }
    close(file->executable);
    EACH (test, file->tests) {
        if (test->outcome != OUTCOME_WAITING)
            continue;
        test->outcome = OUTCOME_BROKEN;
        test->problem = "the file does not compile";
        test->errors = messages;
        messages = (Text){0};
    }
}

// Takes the driver, which the user never wrote, off the end of a report's calls, and a list that then adds nothing.
static void hide_driver(Text *errors) {
    char *heading = NULL, *end = errors->bytes + errors->length;
    for (char *at = errors->bytes; at && (at = memmem(at, (size_t)(end - at), CALLS_HEADING, strlen(CALLS_HEADING)));)
        heading = at++;
    char *line = heading ? heading + strlen(CALLS_HEADING) : NULL, *line_end = NULL;
    for (size_t calls = 0; line && (line_end = strchr(line, '\n')); calls++, line = line_end + 1) {
        if (strncmp(line, CALL, strlen(CALL)) != 0 ||
            !memmem(line, (size_t)(line_end - line), IN_DRIVER, strlen(IN_DRIVER)))
            continue;
        char *start = calls > 1 ? line : heading, *rest = line_end + 1;
        memmove(start, rest, (size_t)(end - rest));
        text_truncate(errors, errors->length - (size_t)(rest - start));
        return;
    }
}

static const char *problem_with_result(const char *verdict) {
    if (strcmp(verdict, "false") == 0)
        return "the test returned false";
    if (strcmp(verdict, "function") == 0)
        return "the test returned a function; does its last call lack an argument?";
    return "an assertion failed, and a catch took the error";
}

static bool has_runtime_error(const Test *test, int status) {
    const char *heading = status == EXIT_TYPE_ERROR ? "runtime type error: " : "runtime error: ";
    return (status == EXIT_TYPE_ERROR || status == EXIT_RUNTIME_ERROR) &&
           memmem(text_string(&test->errors), test->errors.length, heading, strlen(heading));
}

static void explain_failure(Arena *arena, const Process *process, Test *test, const char *verdict) {
    int status = WEXITSTATUS(process->status), number = WTERMSIG(process->status);
    test->outcome = OUTCOME_BROKEN;
    if (process->has_timed_out) {
        test->problem =
            arena_format(arena, "the test timed out after %g s; --timeout sets the limit", process->time_limit);
    } else if (WIFSIGNALED(process->status)) {
        test->problem = arena_format(arena, "the test was ended by signal %d (%s)", number, strsignal(number));
    } else if (*verdict && !status) {
        test->outcome = OUTCOME_FAILED;
        test->problem = problem_with_result(verdict);
    } else if (has_runtime_error(test, status)) {
        test->outcome = OUTCOME_FAILED;
    } else {
        test->problem = arena_format(arena, "the program exited with status %d %s the test's end", status,
                                     *verdict ? "after" : "before");
    }
}

void finish_test(Suite *suite, Process *process, Test *test) {
    Text verdict = take_capture(&process->captures[STREAM_VERDICT]);
    test->seconds = process->seconds;
    test->outcome = OUTCOME_PASSED;
    if (process->status || strcmp(text_string(&verdict), "passed") != 0) {
        test->output = take_capture(&process->captures[STREAM_OUTPUT]);
        test->errors = take_capture(&process->captures[STREAM_ERRORS]);
        if (test->errors.length)
            hide_driver(&test->errors);
        explain_failure(suite->arena, process, test, text_string(&verdict));
    }
    drop_captures(process);
    text_free(&verdict);
}
