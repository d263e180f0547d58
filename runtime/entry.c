// The ways into GTFL code, from main and from C callers, and the way out after an error.
#include "internal.h"

#include <pthread.h>
#include <setjmp.h>
#include <stdatomic.h>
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
    struct Handler *outer_handler; // out of reach, as an error never passes through C
    gtfl_status status;
    bool runs_top_level;
    bool is_callback;        // which may come while the top level is running
    const char *first_frame; // on the GTFL stack
    StackCall stack_call;
    jmp_buf way_out;
} Entry;

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static _Atomic pthread_t holder; // of the lock; only a thread's comparison with itself means anything
static Entry *innermost;
static bool is_orphaned; // the process was forked from one in which another thread held the lock
static const Entry *main_entry;
static char **arguments;
static int exit_status;

// Each thread's latest message and string result. Their destructor is free itself, which outlives an unloaded library.
// They are keys, as there is little room for the fast kind of thread-local variable, and the other needs the loader.
static pthread_key_t error_key, result_key;
static _Atomic bool has_keys;
static _Atomic pthread_t thread_without_message; // the latest whose message found no memory

const GtflModule *running_module(void) {
    return innermost->module;
}

const GtflDescriptor *base_descriptor(TypeKind kind) {
    return innermost->module->bases[kind];
}

bool is_executable(void) {
    return main_entry && innermost->module == main_entry->module;
}

bool is_in_gtfl(void) {
    return atomic_load_explicit(&holder, memory_order_relaxed) == pthread_self();
}

char **program_arguments(void) {
    return arguments;
}

void stop(gtfl_status status) {
    assert(innermost && status != GTFL_OK);
    innermost->status = status;
    _longjmp(innermost->way_out, 1);
}

void gtfl_exit(int64_t status, GtflPlace place) {
    flush_output();
    exit_status = (int)(status & 255);
    text_truncate(&error_message, 0);
    text_format(&error_message, "%s: exit: status %d", place, exit_status);
    stop(GTFL_EXITED);
}

// These take no memory.
static const char STACK_MESSAGE[] = "runtime error: stack overflow", MEMORY_MESSAGE[] = "runtime error: out of memory";

void fail_for_stack(void) {
    text_truncate(&error_message, 0);
    text_append(&error_message, STACK_MESSAGE);
    write_recurring_calls(&error_message);
    stop(GTFL_STACK_OVERFLOW);
}

static const char *message_for(gtfl_status status) {
    return status == GTFL_OUT_OF_MEMORY ? MEMORY_MESSAGE : text_string(&error_message);
}

static void start_module(Entry *entry) {
    GtflModule *module = entry->module;
    if (module->state == STARTING)
        fail_with(ERROR_FAIL, NULL, "called from C while the file's top level is still running");
    if (module->state == FAILED) {
        text_truncate(&error_message, 0);
        text_append(&error_message, module->failure ? module->failure : "");
        stop(module->failure_status);
    }
    set_out_of_memory_handler(fail_for_memory);
    choose_hash_keys();
    add_roots(module->roots_start, module->roots_end);
    module->state = STARTING;
    entry->runs_top_level = true;
    module->run_top_level();
    entry->runs_top_level = false;
    module->state = STARTED;
}

static void fail_module(GtflModule *module, gtfl_status status, const char *message) {
    module->state = FAILED;
    module->failure_status = status;
    module->failure = strdup(message);
}

static void run(void *argument) {
    Entry *entry = argument;
    entry->first_frame = __builtin_frame_address(0);
    if (_setjmp(entry->way_out) == 0) {
        check_stack();
        if (UNLIKELY(entry->module->state != STARTED) && !entry->is_callback)
            start_module(entry);
        if (entry->function)
            entry->function(entry->frame);
    } else if (entry->runs_top_level) {
        fail_module(entry->module, entry->status, message_for(entry->status));
    }
}

static void leave(const Entry *entry) {
    innermost = entry->outer;
    innermost_handler = entry->outer_handler;
    if (innermost)
        return;
    atomic_store_explicit(&holder, 0, memory_order_relaxed);
    pthread_mutex_unlock(&lock);
}

// A thread is cancelled, or exits, only inside a system call or a C function, where the heap is in order.
static void abandon(void *argument) {
    const Entry *entry = argument;
    if (entry->stack_call.mark)
        *entry->stack_call.mark = 0;
    if (entry->runs_top_level)
        fail_module(entry->module, GTFL_RUNTIME_ERROR, "runtime error: the file's top level was cancelled");
    leave(entry);
}

// The child has only the thread that forked. Another may have been anywhere, even in the middle of a collection.
static void after_fork(void) {
    if (atomic_load_explicit(&holder, memory_order_relaxed) == pthread_self())
        return;
    if (pthread_mutex_trylock(&lock) == 0)
        pthread_mutex_unlock(&lock);
    else
        is_orphaned = true;
}

__attribute__((constructor)) static void watch_for_forks(void) {
    pthread_atfork(NULL, NULL, after_fork);
}

static void run_on_stack(Entry *entry) {
    if (entry->outer && is_on_stack(__builtin_frame_address(0))) {
        run(entry);
        return;
    }
    if (UNLIKELY(!gtfl_stack_limit) && !make_stack(entry != main_entry)) {
        entry->status = GTFL_OUT_OF_MEMORY;
        return;
    }
    char *top = entry->outer ? find_free_stack(entry->outer->first_frame) : stack_top();
    entry->stack_call = (StackCall){run, entry, top};
    if (top) {
        call_on_stack(&entry->stack_call);
        return;
    }
    text_truncate(&error_message, 0);
    text_append(&error_message, "runtime error: called back from another stack, such as a coroutine's");
    entry->status = GTFL_RUNTIME_ERROR;
}

static void enter(Entry *entry) {
    pthread_t self = pthread_self();
    if (atomic_load_explicit(&holder, memory_order_relaxed) != self) {
        pthread_mutex_lock(&lock);
        atomic_store_explicit(&holder, self, memory_order_relaxed);
    }
    entry->outer = innermost;
    entry->outer_handler = innermost_handler;
    innermost_handler = NULL;
    entry->status = GTFL_OK;
    entry->runs_top_level = false;
    entry->stack_call.mark = NULL;
    innermost = entry;
    pthread_cleanup_push(abandon, entry);
    run_on_stack(entry);
    pthread_cleanup_pop(false);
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
    if (thread_without_message == pthread_self())
        return MEMORY_MESSAGE;
    const char *message = has_keys ? pthread_getspecific(error_key) : NULL;
    return message ? message : "";
}

static void keep_message(const char *message) {
    if (!keep_for_thread(&error_key, message))
        thread_without_message = pthread_self();
    else if (thread_without_message == pthread_self())
        thread_without_message = 0;
}

static GTFL_COLD void record_failure(const Entry *entry) {
    keep_message(message_for(entry->status));
    // A stack that overflowed is worth giving back, and a stale pointer on it could keep a full heap full.
    bool is_exhausted = entry->status == GTFL_STACK_OVERFLOW || entry->status == GTFL_OUT_OF_MEMORY;
    if (is_exhausted && !entry->outer && gtfl_stack_limit)
        release_stack();
}

static inline gtfl_status enter_from_c(GtflModule *module, void (*function)(void *), void *frame, bool is_callback) {
    if (UNLIKELY(is_orphaned)) {
        keep_message("runtime error: the process was forked while another thread was in GTFL");
        return GTFL_RUNTIME_ERROR;
    }
    Entry entry; // not cleared as a whole: its jump buffer is large
    entry.module = module;
    entry.function = function;
    entry.frame = frame;
    entry.is_callback = is_callback;
    enter(&entry);
    if (UNLIKELY(entry.status != GTFL_OK))
        record_failure(&entry);
    leave(&entry);
    return entry.status;
}

gtfl_status gtfl_enter(GtflModule *module, void (*function)(void *), void *frame) {
    return enter_from_c(module, function, frame, false);
}

gtfl_status enter_for_callback(GtflModule *module, void (*function)(void *), void *frame) {
    return enter_from_c(module, function, frame, true);
}

static int report(gtfl_status status) {
    salvage_output();
    const char *message = message_for(status);
    write_fully(STDERR_FILENO, message, status == GTFL_OUT_OF_MEMORY ? strlen(message) : error_message.length);
    write_fully(STDERR_FILENO, "\n", 1);
    return status == GTFL_TYPE_ERROR ? (int)status : ERROR_EXIT_STATUS;
}

static void exit_with_error(void) {
    write_fully(STDERR_FILENO, "\n", 1);
    _exit(ERROR_EXIT_STATUS);
}

// The stack may have ended anywhere, even inside malloc. So what must be said is said first.
static void exit_for_stack_overflow(void) {
    salvage_output();
    write_fully(STDERR_FILENO, STACK_MESSAGE, strlen(STACK_MESSAGE));
    guard_last_words(exit_with_error);
    static Text calls;
    write_recurring_calls(&calls);
    write_fully(STDERR_FILENO, text_string(&calls), calls.length);
    exit_with_error();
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
    catch_crashes(exit_for_stack_overflow);
    enter(&entry);
    leave(&entry);
    if (entry.status == GTFL_OK)
        return 0;
    return entry.status == GTFL_EXITED ? exit_status : report(entry.status);
}
