// Keeps the processors busy. The earliest work goes first, so the report flows and few executables are held at once.
#include "testing.h"

#include <unistd.h>

typedef struct {
    TestFile *file;
    Test *test; // NULL for the file's build
} Job;

typedef struct {
    Suite *suite;
    Pool pool;
    Job *jobs;         // one for each of the pool's processes
    size_t first_file; // those before it have nothing left to start
} Schedule;

static Test *next_test(const TestFile *file) {
    EACH (test, file->tests)
        if (test->outcome == OUTCOME_WAITING && !test->has_started)
            return test;
    return NULL;
}

// Returns false if nothing of the file can start now.
static bool start_job_of(Schedule *schedule, size_t slot, TestFile *file) {
    Process *process = &schedule->pool.processes[slot];
    switch (file->stage) {
    case FILE_BUILDING:
    case FILE_DONE: return false;
    case FILE_UNBUILT:
        schedule->jobs[slot] = (Job){file};
        start_build(schedule->suite, &schedule->pool, process, file);
        return true;
    case FILE_BUILT:
        schedule->jobs[slot] = (Job){file, next_test(file)};
        start_test(schedule->suite, &schedule->pool, process, file, schedule->jobs[slot].test);
        if (!next_test(file)) {
            close(file->executable);
            file->stage = FILE_DONE;
        }
        return true;
    }
    UNREACHABLE();
}

static bool start_job(Schedule *schedule, size_t slot) {
    Suite *suite = schedule->suite;
    while (schedule->first_file < suite->files.count && suite->files.items[schedule->first_file].stage == FILE_DONE)
        schedule->first_file++;
    for (size_t i = schedule->first_file; i < suite->files.count; i++)
        if (start_job_of(schedule, slot, &suite->files.items[i]))
            return true;
    return false;
}

static void fill_pool(Schedule *schedule) {
    for (size_t slot = 0; slot < schedule->pool.capacity; slot++)
        if (!schedule->pool.processes[slot].id && !start_job(schedule, slot))
            return;
}

void run_suite(Suite *suite) {
    Schedule schedule = {suite, open_pool(suite->arena, suite->most_jobs),
                         NEW_ARRAY(suite->arena, Job, suite->most_jobs)};
    for (;;) {
        report_progress(suite);
        fill_pool(&schedule);
        Process *process = await_process(&schedule.pool);
        if (!process)
            break;
        Job job = schedule.jobs[process - schedule.pool.processes];
        if (job.test)
            finish_test(suite, process, job.test);
        else
            finish_build(process, job.file);
    }
    close_pool(&schedule.pool);
}
