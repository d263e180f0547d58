// What an executable does about a crash: its own stack overflow, or a fault in the C that it calls.
#include "internal.h"

#include <signal.h>
#include <unistd.h>

static const int CRASHES[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT};

static struct sigaction earlier_actions[NSIG];
static void (*overflow_handler)(void), (*last_resort)(void);

// A crash that is not ours gets the earlier action back. A fault then happens again; a signal that was sent does not.
static void on_crash(int number, siginfo_t *information, void *context) {
    (void)context;
    bool is_fault = information->si_code > 0;
    if (number == SIGSEGV && is_fault && is_past_stack(information->si_addr))
        overflow_handler();
    sigaction(number, &earlier_actions[number], NULL);
    salvage_output();
    if (!is_fault)
        raise(number);
}

void catch_crashes(void (*on_stack_overflow)(void)) {
    static char handler_stack[128 * 1024]; // the handler loads the unwinder
    overflow_handler = on_stack_overflow;
    struct sigaction action = {.sa_sigaction = on_crash, .sa_flags = SA_SIGINFO | SA_ONSTACK};
    sigemptyset(&action.sa_mask);
    stack_t current;
    bool has_stack = sigaltstack(NULL, &current) == 0 && !(current.ss_flags & SS_DISABLE);
    if (has_stack || sigaltstack(&(stack_t){.ss_sp = handler_stack, .ss_size = sizeof(handler_stack)}, NULL) == 0)
        for (size_t i = 0; i < COUNT_OF(CRASHES); i++)
            sigaction(CRASHES[i], &action, &earlier_actions[CRASHES[i]]);
}

static void on_trouble(int number) {
    (void)number;
    last_resort();
}

void guard_last_words(void (*give_up)(void)) {
    enum { PATIENCE_IN_SECONDS = 5 };
    last_resort = give_up;
    set_out_of_memory_handler(give_up);
    struct sigaction action = {.sa_handler = on_trouble, .sa_flags = SA_ONSTACK};
    sigemptyset(&action.sa_mask);
    for (size_t i = 0; i < COUNT_OF(CRASHES); i++)
        sigaction(CRASHES[i], &action, NULL);
    sigaction(SIGALRM, &action, NULL);
    pthread_sigmask(SIG_SETMASK, &action.sa_mask, NULL);
    alarm(PATIENCE_IN_SECONDS);
}
