// Closures as C function pointers.
//
// C passes nothing but the arguments, so each callback needs code at an address of its own. A block is a page of equal
// trampolines, followed by a page with the callback for each. A trampoline puts its callback's address in the register
// for a static chain, and jumps to the entry that the callback names. No page is ever both writable and executable.
#include "internal.h"

#include <errno.h>
#include <sys/mman.h>
#include <unistd.h>

enum { PAGE = 64 << 10, STRIDE = 64 }; // the largest page of any target

typedef struct Callback {
    void *entry; // the trampoline finds it here
    void (*run)(void *closure, void *frame);
    void *closure;
    GtflModule *module;
    int64_t number;
    struct Callback *earlier, *later; // among those in use; `earlier` also links the free ones
} Callback;

_Static_assert(sizeof(Callback) <= STRIDE, "a callback lies a page after its trampoline");

static Callback *latest, *free_callbacks;
static int64_t made_count;

// ---- Trampolines

#if defined(__x86_64__)
enum { LEA_END = 11, DISTANCE = PAGE - LEA_END };
static const unsigned char TRAMPOLINE[] = {
    0xf3,          0x0f, 0x1e, 0xfa, // endbr64
    0x4c,          0x8d, 0x15, DISTANCE & 0xff,
    DISTANCE >> 8, 0x00, 0x00, // lea DISTANCE(%rip), %r10
    0x41,          0xff, 0x22, // jmp *(%r10)
};
#elif defined(__aarch64__)
static const uint32_t TRAMPOLINE[] = {
    0x10000012 | PAGE / 4 << 5, // adr x18, . + PAGE
    0xf9400250,                 // ldr x16, [x18]
    0xd61f0200,                 // br x16
};
#else
#error "callbacks need a trampoline for this processor"
#endif

static void add_block(GtflPlace place) {
    char *code = mmap(NULL, (size_t)2 * PAGE, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (code == MAP_FAILED)
        fail_for_memory();
    for (size_t at = 0; at < PAGE; at += STRIDE)
        memcpy(code + at, TRAMPOLINE, sizeof(TRAMPOLINE));
    __builtin___clear_cache(code, code + PAGE);
    if (mprotect(code, PAGE, PROT_READ | PROT_EXEC) != 0) {
        int reason = errno;
        munmap(code, (size_t)2 * PAGE);
        fail_with(ERROR_IO, place, "this system does not let a program make the code for a callback: %s",
                  strerror(reason));
    }
    add_roots(code + PAGE, code + PAGE + PAGE);
    // The first stays unused: C that is built with -fsanitize=function reads the bytes before a function that it calls.
    for (size_t at = PAGE; at > STRIDE; at -= STRIDE) {
        Callback *callback = (Callback *)(code + PAGE + at - STRIDE);
        callback->earlier = free_callbacks;
        free_callbacks = callback;
    }
}

void *gtfl_make_callback(void *entry, void (*run)(void *closure, void *frame), void *closure, GtflPlace place) {
    if (!free_callbacks)
        add_block(place);
    Callback *callback = free_callbacks;
    free_callbacks = callback->earlier;
    *callback = (Callback){entry, run, closure, (GtflModule *)running_module(), made_count++, latest};
    if (latest)
        latest->later = callback;
    latest = callback;
    return (char *)callback - PAGE;
}

static void called_after_release(void) {
    static const char message[] = "runtime error: C called a callback that has been released\n";
    salvage_output();
    write_fully(STDERR_FILENO, message, sizeof(message) - 1);
    _exit(GTFL_RUNTIME_ERROR);
}

static void release(Callback *callback) {
    if (callback->earlier)
        callback->earlier->later = callback->later;
    *(callback->later ? &callback->later->earlier : &latest) = callback->earlier;
    *callback = (Callback){(void *)called_after_release, .earlier = free_callbacks};
    free_callbacks = callback;
}

void gtfl_release_callback(void *function) {
    if (function)
        release((Callback *)((char *)function + PAGE));
}

int64_t gtfl_callback_count(void) {
    return made_count;
}

void gtfl_release_callbacks(int64_t count) {
    while (latest && latest->number >= count)
        release(latest);
}

// ---- Calls. An error must not pass through C, so it waits, and until then callbacks do nothing and return zero.

bool gtfl_has_callback_failed;

static struct {
    GtflValue error;
    gtfl_status status; // unless it is an error that a program can catch
} waiting;

typedef struct {
    void (*run)(void *closure, void *frame);
    void *closure, *frame;
} Call;

static void run_closure(void *argument) {
    const Call *call = argument;
    call->run(call->closure, call->frame);
}

static void run_or_keep_error(void *call) {
    if (gtfl_has_callback_failed || !gtfl_try(run_closure, call))
        return;
    add_roots((char *)&waiting, (char *)(&waiting + 1));
    gtfl_take_error(&waiting.error);
    gtfl_has_callback_failed = true;
}

// Without a call of C in progress, as when the process exits, nothing could take an error.
void gtfl_call_back(void *chain, void *frame) {
    const Callback *callback = chain;
    Call call = {callback->run, callback->closure, frame};
    int reason = errno;
    bool is_nested = is_in_gtfl();
    gtfl_status status = enter_for_callback(callback->module, is_nested ? run_or_keep_error : run_closure, &call);
    if (status != GTFL_OK && is_nested) {
        waiting.status = status;
        gtfl_has_callback_failed = true;
    } else if (status != GTFL_OK) {
        salvage_output();
        write_fully(STDERR_FILENO, gtfl_last_error(), strlen(gtfl_last_error()));
        write_fully(STDERR_FILENO, "\n", 1);
    }
    errno = reason;
}

void gtfl_raise_callback_error(GtflPlace place) {
    GtflValue error = waiting.error;
    gtfl_status status = waiting.status;
    waiting.error = (GtflValue){0};
    waiting.status = GTFL_OK;
    gtfl_has_callback_failed = false;
    if (status != GTFL_OK)
        stop(status);
    gtfl_raise_again(error.descriptor, error.payload, place);
}
