// The ways into GTFL code, from main and from C callers, and the way out after an error.
#include "internal.h"

#include <pthread.h>
#include <setjmp.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

enum { NOT_STARTED, STARTING, STARTED, FAILED };
enum { ERROR_EXIT_STATUS = 4 };

// A call from C that is in progress.
typedef struct Entry {
    GtflModule *module;
    void (*function)(void *);
    void *frame;
    struct Entry *outer;
    gtfl_status status;
    bool runs_top_level;
    jmp_buf way_out;
} Entry;

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static _Thread_local Entry *innermost;
static const Entry *main_entry;
static char **arguments;
static int exit_status;

// Each thread's latest message and string result. Their destructor is free itself, which outlives an unloaded library.
static pthread_key_t error_key, result_key;
static bool has_keys;
static _Thread_local gtfl_status latest_failure;

bool is_executable(void) {
    return innermost == main_entry;
}

char **program_arguments(void) {
    return arguments;
}

void stop(gtfl_status status) {
    innermost->status = status;
    _longjmp(innermost->way_out, 1);
}

void gtfl_exit(int64_t status, GtflPlace place) {
    flush_output();
    exit_status = (int)(status & 255);
    start_message(place, "exit");
    text_format(&error_message, "status %d", exit_status);
    stop(GTFL_EXITED);
}

// The errors of exhaustion have fixed messages, which take no memory.
static const char *fixed_message(gtfl_status status) {
    return status == GTFL_STACK_OVERFLOW  ? "runtime error: stack overflow"
           : status == GTFL_OUT_OF_MEMORY ? "runtime error: out of memory"
                                          : NULL;
}

static const char *message_for(gtfl_status status) {
    return fixed_message(status) ? fixed_message(status) : text_string(&error_message);
}

static void start_module(Entry *entry) {
    GtflModule *module = entry->module;
    if (module->state == STARTING)
        fail_with(NULL, "called from C while the file's top level is still running");
    if (module->state == FAILED) {
        text_truncate(&error_message, 0);
        text_append(&error_message, module->failure ? module->failure : "");
        stop(module->failure_status);
    }
    set_out_of_memory_handler(fail_for_memory);
    add_roots(module->roots_start, module->roots_end);
    module->state = STARTING;
    entry->runs_top_level = true;
    module->run_top_level();
    entry->runs_top_level = false;
    module->state = STARTED;
}

static void run(void *argument) {
    Entry *entry = argument;
    if (_setjmp(entry->way_out) == 0) {
        check_stack();
        if (UNLIKELY(entry->module->state != STARTED))
            start_module(entry);
        if (entry->function)
            entry->function(entry->frame);
    } else if (entry->runs_top_level) {
        entry->module->state = FAILED;
        entry->module->failure_status = entry->status;
        entry->module->failure = strdup(message_for(entry->status));
    }
}

static void enter(Entry *entry) {
    entry->outer = innermost;
    entry->status = GTFL_OK;
    entry->runs_top_level = false;
    innermost = entry;
    if (entry->outer)
        run(entry);
    else if (LIKELY(gtfl_stack_limit) || reserve_stack())
        call_on_stack(run, entry);
    else
        entry->status = GTFL_OUT_OF_MEMORY;
    innermost = entry->outer;
}

static const char *keep_for_thread(const pthread_key_t *key, const char *string) {
    has_keys = has_keys || (pthread_key_create(&error_key, free) == 0 && pthread_key_create(&result_key, free) == 0);
    if (!has_keys)
        return NULL;
    char *old = pthread_getspecific(*key), *copy = strdup(string);
    if (pthread_setspecific(*key, copy) != 0) {
        free(copy);
        return NULL;
    }
    free(old);
    return copy;
}

const char *gtfl_string_for_caller(const GtflString *string, GtflPlace place) {
    const char *copy = keep_for_thread(&result_key, gtfl_string_to_c(string, place));
    if (!copy)
        fail_for_memory();
    return copy;
}

const char *gtfl_last_error(void) {
    if (latest_failure == GTFL_OK || fixed_message(latest_failure))
        return latest_failure == GTFL_OK ? "" : fixed_message(latest_failure);
    return pthread_getspecific(error_key);
}

static GTFL_COLD void record_failure(const Entry *entry) {
    bool is_kept = fixed_message(entry->status) || keep_for_thread(&error_key, message_for(entry->status));
    latest_failure = is_kept ? entry->status : GTFL_OUT_OF_MEMORY;
    // A stack that overflowed is worth giving back, and a stale pointer on it could keep a full heap full.
    if (fixed_message(entry->status) && !entry->outer)
        release_stack_pages();
}

gtfl_status gtfl_enter(GtflModule *module, void (*function)(void *), void *frame) {
    Entry entry; // not cleared as a whole: its jump buffer is large
    entry.module = module;
    entry.function = function;
    entry.frame = frame;
    if (!innermost)
        pthread_mutex_lock(&lock);
    enter(&entry);
    if (UNLIKELY(entry.status != GTFL_OK))
        record_failure(&entry);
    if (!entry.outer)
        pthread_mutex_unlock(&lock);
    return entry.status;
}

static int report(gtfl_status status) {
    fflush(stdout);
    const char *message = message_for(status);
    write_fully(STDERR_FILENO, message, fixed_message(status) ? strlen(message) : error_message.length);
    write_fully(STDERR_FILENO, "\n", 1);
    return status == GTFL_TYPE_ERROR ? (int)status : ERROR_EXIT_STATUS;
}

static void exit_for_stack_overflow(void) {
    _exit(report(GTFL_STACK_OVERFLOW));
}

static void finish_output(void *unused) {
    (void)unused;
    flush_output();
}

int gtfl_main(GtflModule *module, int argument_count, char **argument_values) {
    static Entry entry = {.function = finish_output};
    entry.module = module;
    main_entry = &entry;
    arguments = argument_values + (argument_count > 0);
    buffer_output();
    catch_stack_overflow(exit_for_stack_overflow);
    pthread_mutex_lock(&lock);
    enter(&entry);
    pthread_mutex_unlock(&lock);
    return entry.status == GTFL_OK ? 0 : entry.status == GTFL_EXITED ? exit_status : report(entry.status);
}
