// Moving on to the GTFL stack, and finding where another runtime has moved off it.
//
// Libraries that are loaded one by one have a stack each. When a call goes from one library through C to another and
// back, the first must go on below the frames that it still has, but it did not see its stack being left. So whoever
// leaves a stack saves the registers there, for its collector, and puts a mark below them.
#include "internal.h"
#include "valgrind.h"

#include <stdlib.h>
#include <ucontext.h>

#if defined(__has_feature)
#if __has_feature(address_sanitizer)
#define __SANITIZE_ADDRESS__ 1
#endif
#endif

#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/common_interface_defs.h>
#endif

// A mark is this word combined with its own address, so that a copy of one is none.
static const uintptr_t DEPARTURE = 0x6774666c6c656674;
// What the frames below a mark may take before they switch, and the longest run of zeros that frames above it may hold.
static const size_t ROOM_BELOW_MARK = (size_t)8 << 10, LONGEST_BLANK = (size_t)8 << 20;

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
#elif defined(__aarch64__) && !defined(GTFL_PORTABLE)
void switch_stack(void *argument, void (*function)(void *), char *new_top);
__asm__(".pushsection .text.switch_stack, \"ax\", %progbits\n"
        ".balign 4\n"
        ".type switch_stack, %function\n"
        "switch_stack:\n"
        "  .cfi_startproc\n"
        "  stp x29, x30, [sp, #-16]!\n"
        "  .cfi_def_cfa_offset 16\n"
        "  .cfi_offset x29, -16\n"
        "  .cfi_offset x30, -8\n"
        "  mov x29, sp\n"
        "  .cfi_def_cfa_register x29\n"
        "  mov sp, x2\n"
        "  blr x1\n"
        "  mov sp, x29\n"
        "  .cfi_def_cfa_register sp\n"
        "  ldp x29, x30, [sp], #16\n"
        "  .cfi_def_cfa_offset 0\n"
        "  .cfi_restore x29\n"
        "  .cfi_restore x30\n"
        "  ret\n"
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
    callee.uc_stack = (stack_t){.ss_sp = stack_bottom(), .ss_size = (size_t)(new_top - stack_bottom())};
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
        "  subq $1024, %rsp\n"
        "  .cfi_adjust_cfa_offset 1024\n"
        "  movq %rsp, %rdi\n"
        "  movl $128, %ecx\n"
        "  xorl %eax, %eax\n"
        "  rep stosq\n"
        "  addq $1024, %rsp\n"
        "  .cfi_adjust_cfa_offset -1024\n"
        "  retq\n"
        "  .cfi_endproc\n"
        ".size gtfl_clear_dead_stack, . - gtfl_clear_dead_stack\n"
        ".popsection");
#elif defined(__aarch64__)
__asm__(".pushsection .text.gtfl_clear_dead_stack, \"ax\", %progbits\n"
        ".balign 4\n"
        ".globl gtfl_clear_dead_stack\n"
        ".type gtfl_clear_dead_stack, %function\n"
        "gtfl_clear_dead_stack:\n"
        "  .cfi_startproc\n"
        "  hint #34\n" // bti c, for a system that checks where indirect calls land
        "  sub sp, sp, #1024\n"
        "  .cfi_adjust_cfa_offset 1024\n"
        "  mov x9, sp\n"
        "  add x10, sp, #1024\n"
        "1:\n"
        "  stp xzr, xzr, [x9], #16\n"
        "  cmp x9, x10\n"
        "  b.ne 1b\n"
        "  add sp, sp, #1024\n"
        "  .cfi_adjust_cfa_offset -1024\n"
        "  ret\n"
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

void call_on_stack(StackCall *call) {
    __builtin_unwind_init();
    volatile uintptr_t mark;
    mark = DEPARTURE ^ (uintptr_t)&mark;
    call->mark = &mark;
#ifdef __SANITIZE_ADDRESS__
    void *fake_stack;
    announced_function = call->function;
    __sanitizer_start_switch_fiber(&fake_stack, stack_bottom(), (size_t)(call->top - stack_bottom()));
    switch_stack(call->argument, call_announced, call->top);
    __sanitizer_finish_switch_fiber(fake_stack, NULL, NULL);
#else
    switch_stack(call->argument, call->function, call->top);
#endif
    mark = 0;
    call->mark = NULL;
}

__attribute__((no_sanitize("address"))) char *find_free_stack(const char *frame) {
    const uintptr_t *word = (const uintptr_t *)frame, *end = (const uintptr_t *)(stack_bottom() + ROOM_BELOW_MARK);
    size_t blank = 0;
    VALGRIND_DISABLE_ERROR_REPORTING;
    for (; word > end && blank < LONGEST_BLANK && *word != (DEPARTURE ^ (uintptr_t)word); word--)
        blank = *word ? 0 : blank + sizeof(*word);
    VALGRIND_ENABLE_ERROR_REPORTING;
    if (word <= end || blank == LONGEST_BLANK)
        return NULL;
    char *top = (char *)(((uintptr_t)word - ROOM_BELOW_MARK) & ~(uintptr_t)15);
    (void)VALGRIND_MAKE_MEM_UNDEFINED(top - ROOM_BELOW_MARK, ROOM_BELOW_MARK);
    return top;
}
