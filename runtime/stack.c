// The large stack on which GTFL code runs.
//
// An executable finds the end of it by a guard region. A library may not take over its host's signals, so its
// functions compare against gtfl_stack_limit, below which there is room left for the runtime and for C.
#include "internal.h"

#include <signal.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <ucontext.h>

#if defined(__has_feature)
#if __has_feature(address_sanitizer)
#define __SANITIZE_ADDRESS__ 1
#endif
#endif

#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/common_interface_defs.h>
#endif

static const size_t MIB = (size_t)1 << 20;
static const size_t GUARD_SIZE = (size_t)1 << 20, MARGIN = (size_t)4 << 20;

char *gtfl_stack_limit;
static char *bottom, *top;
static bool is_active;
static void (*overflow_handler)(void);
static struct sigaction other_faults;

bool reserve_stack(void) {
    size_t size = stack_budget();
    for (; (size -= size % MIB) > GUARD_SIZE + MARGIN; size /= 2) {
        char *region =
            mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE | MAP_STACK, -1, 0);
        if (region == MAP_FAILED)
            continue;
        if (mprotect(region, GUARD_SIZE, PROT_NONE) != 0) {
            munmap(region, size);
            return false;
        }
        // Huge pages make deep recursion cheap, but one at the top would make every start clear two megabytes.
        madvise(region, size, MADV_HUGEPAGE);
        madvise(region + size - 2 * MIB, 2 * MIB, MADV_NOHUGEPAGE);
        bottom = region;
        top = region + size;
        gtfl_stack_limit = bottom + GUARD_SIZE + MARGIN;
        return true;
    }
    return false;
}

char *active_stack_top(void) {
    return is_active ? top : NULL;
}

void release_stack_pages(void) {
    madvise(bottom, (size_t)(top - bottom), MADV_DONTNEED);
}

#if defined(__x86_64__) && !defined(GTFL_PORTABLE)
// The frame pointer leads debuggers and profilers back to the caller's stack.
void switch_stack(void *argument, void (*function)(void *), char *new_top);
__asm__(".pushsection .text.switch_stack, \"ax\", @progbits\n"
        ".type switch_stack, @function\n"
        "switch_stack:\n"
        "  .cfi_startproc\n"
        "  pushq %rbp\n"
        "  .cfi_def_cfa_offset 16\n"
        "  .cfi_offset %rbp, -16\n"
        "  movq %rsp, %rbp\n"
        "  .cfi_def_cfa_register %rbp\n"
        "  movq %rdx, %rsp\n"
        "  callq *%rsi\n"
        "  leave\n"
        "  .cfi_def_cfa %rsp, 8\n"
        "  retq\n"
        "  .cfi_endproc\n"
        ".size switch_stack, . - switch_stack\n"
        ".popsection");
#else
static void (*switched_function)(void *);
static void *switched_argument;

static void call_switched(void) {
    switched_function(switched_argument);
}

static void switch_stack(void *argument, void (*function)(void *), char *new_top) {
    ucontext_t caller, callee;
    switched_function = function;
    switched_argument = argument;
    if (getcontext(&callee) != 0)
        abort();
    callee.uc_stack = (stack_t){.ss_sp = bottom, .ss_size = (size_t)(new_top - bottom)};
    callee.uc_link = &caller;
    makecontext(&callee, call_switched, 0);
    if (swapcontext(&caller, &callee) != 0)
        abort();
}
#endif

#ifdef __x86_64__
// A function in C could not clear the padding of its own frame.
__asm__(".pushsection .text.gtfl_clear_dead_stack, \"ax\", @progbits\n"
        ".globl gtfl_clear_dead_stack\n"
        ".type gtfl_clear_dead_stack, @function\n"
        "gtfl_clear_dead_stack:\n"
        "  .cfi_startproc\n"
        "  leaq -1024(%rsp), %rdi\n"
        "  movl $128, %ecx\n"
        "  xorl %eax, %eax\n"
        "  rep stosq\n"
        "  retq\n"
        "  .cfi_endproc\n"
        ".size gtfl_clear_dead_stack, . - gtfl_clear_dead_stack\n"
        ".popsection");
#else
void gtfl_clear_dead_stack(void) {
    char dead[1024];
    explicit_bzero(dead, sizeof(dead));
}
#endif

#ifdef __SANITIZE_ADDRESS__
static void (*announced_function)(void *);

static void call_announced(void *argument) {
    const void *caller_bottom;
    size_t caller_size;
    __sanitizer_finish_switch_fiber(NULL, &caller_bottom, &caller_size);
    announced_function(argument);
    __sanitizer_start_switch_fiber(NULL, caller_bottom, caller_size);
}
#endif

void call_on_stack(void (*function)(void *), void *argument) {
    is_active = true;
#ifdef __SANITIZE_ADDRESS__
    void *fake_stack;
    announced_function = function;
    __sanitizer_start_switch_fiber(&fake_stack, bottom, (size_t)(top - bottom));
    switch_stack(argument, call_announced, top);
    __sanitizer_finish_switch_fiber(fake_stack, NULL, NULL);
#else
    switch_stack(argument, function, top);
#endif
    is_active = false;
}

// Any other fault is not ours: the old action is put back, and gets it again.
static void on_fault(int signal_number, siginfo_t *information, void *context) {
    (void)context;
    char *address = information->si_addr;
    if (information->si_code > 0 && address >= bottom && address < bottom + GUARD_SIZE)
        overflow_handler();
    sigaction(signal_number, &other_faults, NULL);
    if (information->si_code <= 0)
        raise(signal_number);
}

void catch_stack_overflow(void (*handler)(void)) {
    static char handler_stack[64 * 1024];
    overflow_handler = handler;
    struct sigaction action = {.sa_sigaction = on_fault, .sa_flags = SA_SIGINFO | SA_ONSTACK};
    sigemptyset(&action.sa_mask);
    stack_t current;
    bool has_stack = sigaltstack(NULL, &current) == 0 && !(current.ss_flags & SS_DISABLE);
    if (has_stack || sigaltstack(&(stack_t){.ss_sp = handler_stack, .ss_size = sizeof(handler_stack)}, NULL) == 0)
        sigaction(SIGSEGV, &action, &other_faults);
}
