// Waiting for input or for time to pass, in a way that Ctrl-C can end.
#include "repl.h"

#include <errno.h>
#include <poll.h>
#include <time.h>
#include <unistd.h>

enum { MILLISECONDS_IN_SECOND = 1000, NANOSECONDS_IN_MILLISECOND = 1000000 };

static const int SIGNALS[] = {SIGINT, SIGWINCH, SIGCONT};

static Machine *listener;
static volatile sig_atomic_t is_resized, is_resumed;

static void on_signal(int number) {
    if (number == SIGINT)
        listener->is_interrupted = true;
    else if (number == SIGWINCH)
        is_resized = true;
    else
        is_resumed = true;
}

void catch_signals(Machine *machine) {
    listener = machine;
    struct sigaction action = {.sa_handler = on_signal, .sa_flags = SA_RESTART};
    for (size_t i = 0; i < COUNT_OF(SIGNALS); i++)
        sigaction(SIGNALS[i], &action, NULL);
}

static bool is_interrupted(void) {
    return listener && listener->is_interrupted;
}

static Waking take_signal(void) {
    if (is_interrupted())
        return WOKEN_BY_INTERRUPT;
    Waking waking = is_resumed ? WOKEN_BY_RESUMING : is_resized ? WOKEN_BY_RESIZE : WOKEN_BY_TIME;
    is_resumed = is_resized = false;
    return waking;
}

// The signals are let in only during the wait itself, so none can slip in just before it.
Waking wait_for_input(int milliseconds) {
    sigset_t blocked, usual;
    sigemptyset(&blocked);
    for (size_t i = 0; i < COUNT_OF(SIGNALS); i++)
        sigaddset(&blocked, SIGNALS[i]);
    pthread_sigmask(SIG_BLOCK, &blocked, &usual);
    struct timespec limit = {milliseconds / MILLISECONDS_IN_SECOND,
                             (long)(milliseconds % MILLISECONDS_IN_SECOND) * NANOSECONDS_IN_MILLISECOND};
    Waking waking = take_signal();
    if (waking == WOKEN_BY_TIME) {
        int ready = ppoll(&(struct pollfd){STDIN_FILENO, POLLIN}, 1, milliseconds == FOREVER ? NULL : &limit, &usual);
        // Any other failure is left for the read to find.
        waking = ready > 0 || (ready < 0 && errno != EINTR) ? WOKEN_BY_INPUT : take_signal();
    }
    pthread_sigmask(SIG_SETMASK, &usual, NULL);
    return waking;
}

bool wait_until_readable(void) {
    while (!is_interrupted() && wait_for_input(FOREVER) != WOKEN_BY_INPUT) {
    }
    return !is_interrupted();
}

bool sleep_for(int64_t seconds, int64_t nanoseconds) {
    struct timespec left = {seconds, nanoseconds};
    while (!is_interrupted() && nanosleep(&left, &left) != 0 && errno == EINTR) {
    }
    return !is_interrupted();
}

Bytes unread_input(void) {
    const Reader *reader = gtfl_standard_input();
    return (Bytes){reader->bytes ? reader->bytes + reader->next : "", reader->end - reader->next};
}

void buffer_more_input(void) {
    Reader *reader = gtfl_standard_input();
    size_t length = 0;
    read_block(reader, unread_input().length + 1, &length);
    reader->next -= length;
}
