// Runs child processes side by side, takes in what they write, and keeps them to their time limits.
//
// Signals are blocked and read from a file, so one loop waits for everything. A child is reaped only after its group
// has been killed: until then no other process can have its number.
#include "testing.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/signalfd.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

enum {
    KEPT_BYTES = 32 << 10, // of a stream's start, and again of its end
    CHUNK_BYTES = 64 << 10,
    LAST_CHUNKS = 16, // as much as a pipe can be made to hold
    FIRST_FREE_FILE = STREAM_COUNT + 1,
    LONGEST_WAIT_MS = 200,
};

// For a program that is told to stop, to write out what it has buffered.
static const double GRACE_SECONDS = 1;

static const int STOP_SIGNALS[] = {SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGPIPE};

// A signal that was ignored stays so.
static sigset_t awaited_signals(void) {
    sigset_t signals;
    sigemptyset(&signals);
    sigaddset(&signals, SIGCHLD);
    struct sigaction action;
    for (size_t i = 0; i < COUNT_OF(STOP_SIGNALS); i++)
        if (sigaction(STOP_SIGNALS[i], NULL, &action) == 0 && action.sa_handler != SIG_IGN)
            sigaddset(&signals, STOP_SIGNALS[i]);
    return signals;
}

static void end_all(Pool *pool) {
    for (Process *process = pool->processes; process < pool->processes + pool->capacity; process++) {
        if (!process->id)
            continue;
        kill(-process->id, process->cleans_up ? SIGTERM : SIGKILL);
        waitpid(process->id, NULL, 0);
        process->id = 0;
    }
}

static _Noreturn void give_up(Pool *pool, const char *action) {
    int reason = errno;
    end_all(pool);
    die("cannot %s: %s", action, strerror(reason));
}

// The file under a number that a child's streams will not replace.
static int moved_up(Pool *pool, int file) {
    int moved = file < 0 ? -1 : fcntl(file, F_DUPFD_CLOEXEC, FIRST_FREE_FILE);
    if (moved < 0)
        give_up(pool, "open a file for a test");
    close(file);
    return moved;
}

Pool open_pool(Arena *arena, size_t capacity) {
    Pool pool = {NEW_ARRAY(arena, Process, capacity), capacity};
    signal(SIGCHLD, SIG_DFL); // while it is ignored there is no status to wait for
    sigset_t signals = awaited_signals();
    pthread_sigmask(SIG_BLOCK, &signals, NULL);
    pool.signals = moved_up(&pool, signalfd(-1, &signals, SFD_CLOEXEC | SFD_NONBLOCK));
    return pool;
}

void close_pool(Pool *pool) {
    end_all(pool);
    close(pool->signals);
    sigset_t signals = awaited_signals();
    pthread_sigmask(SIG_UNBLOCK, &signals, NULL);
}

int new_memory_file(Pool *pool) {
    return moved_up(pool, memfd_create("gtfl", MFD_CLOEXEC));
}

// ---- Starting

static void become_child(const Process *process, int input, const int *streams) {
    setpgid(0, 0);
    prctl(PR_SET_PDEATHSIG, process->cleans_up ? SIGTERM : SIGKILL);
    bool is_ready = dup2(input, STDIN_FILENO) >= 0;
    for (int stream = 0; stream < STREAM_COUNT; stream++)
        is_ready = is_ready && dup2(streams[stream], STDOUT_FILENO + stream) >= 0;
    if (!is_ready)
        _exit(EXIT_USAGE);
    sigset_t none;
    sigemptyset(&none);
    pthread_sigmask(SIG_SETMASK, &none, NULL);
}

bool fork_process(Pool *pool, Process *process, int input) {
    int streams[STREAM_COUNT], nothing = moved_up(pool, open("/dev/null", O_RDONLY | O_CLOEXEC));
    for (int stream = 0; stream < STREAM_COUNT; stream++) {
        int ends[2];
        if (pipe2(ends, O_CLOEXEC) != 0 || fcntl(ends[0], F_SETFL, O_NONBLOCK) != 0)
            give_up(pool, "make a pipe");
        process->captures[stream] = (Capture){moved_up(pool, ends[0])};
        streams[stream] = moved_up(pool, ends[1]);
    }
    pid_t id = fork();
    if (id < 0)
        give_up(pool, "start a process");
    if (id == 0) {
        become_child(process, input < 0 ? nothing : input, streams);
        return true;
    }
    setpgid(id, id); // whichever side runs first, the group exists before it can be signalled
    process->id = id;
    close(nothing);
    for (int stream = 0; stream < STREAM_COUNT; stream++)
        close(streams[stream]);
    return false;
}

// ---- Output

static void trim_tail(Capture *capture) {
    Text *tail = &capture->tail;
    if (tail->length <= KEPT_BYTES)
        return;
    size_t excess = tail->length - KEPT_BYTES;
    memmove(tail->bytes, tail->bytes + excess, KEPT_BYTES);
    text_truncate(tail, KEPT_BYTES);
    capture->dropped += excess;
}

static void close_capture(Capture *capture) {
    if (capture->file >= 0)
        close(capture->file);
    capture->file = -1;
}

// Returns whether there was anything.
static bool read_chunk(Capture *capture) {
    char bytes[CHUNK_BYTES];
    ssize_t count = capture->file < 0 ? 0 : read(capture->file, bytes, sizeof bytes);
    if (count == 0 || (count < 0 && errno != EAGAIN && errno != EINTR))
        close_capture(capture);
    if (count <= 0)
        return false;
    size_t for_head = min_size((size_t)count, KEPT_BYTES - capture->head.length);
    text_append_bytes(&capture->head, bytes, for_head);
    text_append_bytes(&capture->tail, bytes + for_head, (size_t)count - for_head);
    trim_tail(capture);
    return true;
}

Text take_capture(Capture *capture) {
    Text text = capture->head;
    if (capture->dropped)
        text_format(&text, "\n[%zu bytes are left out]\n", capture->dropped);
    text_append_bytes(&text, text_string(&capture->tail), capture->tail.length);
    text_free(&capture->tail);
    *capture = (Capture){.file = -1};
    return text;
}

// ---- Waiting

static bool has_ended(const Process *process) {
    siginfo_t information = {0};
    return waitid(P_PID, (id_t)process->id, &information, WEXITED | WNOHANG | WNOWAIT) != 0 || information.si_pid;
}

// A process that has left the group may hold the pipes open, so their end is not waited for.
static void reap(Process *process) {
    kill(-process->id, SIGKILL);
    waitpid(process->id, &process->status, 0);
    process->id = 0;
    for (Capture *capture = process->captures; capture < process->captures + STREAM_COUNT; capture++) {
        for (int chunk = 0; chunk < LAST_CHUNKS && read_chunk(capture); chunk++)
            continue;
        close_capture(capture);
    }
}

// The runtime answers SIGABRT by writing out what the test has printed.
static void enforce_limit(Process *process) {
    if (process->time_limit == 0 || process->seconds < process->time_limit)
        return;
    if (!process->has_timed_out) {
        process->has_timed_out = true;
        prlimit(process->id, RLIMIT_CORE, &(struct rlimit){0, 0}, NULL);
        kill(process->id, SIGABRT);
    } else if (process->seconds >= process->time_limit + GRACE_SECONDS) {
        kill(process->id, SIGKILL);
    }
}

static void take_signals(Pool *pool) {
    struct signalfd_siginfo information;
    while (read(pool->signals, &information, sizeof information) == sizeof information) {
        int number = (int)information.ssi_signo;
        if (number == SIGCHLD)
            continue;
        close_pool(pool);
        signal(number, SIG_DFL);
        raise(number);
        _exit(128 + number);
    }
}

static double now(void) {
    struct timespec time = {0};
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + (double)time.tv_nsec * 1e-9;
}

static int milliseconds_to_wait(const Pool *pool) {
    double least = LONGEST_WAIT_MS;
    for (const Process *process = pool->processes; process < pool->processes + pool->capacity; process++) {
        double left = (process->time_limit - process->seconds) * 1000 + 1;
        if (process->id && process->time_limit > 0 && !process->has_timed_out && left < least)
            least = left > 0 ? left : 0;
    }
    return (int)least;
}

static void wait_for_news(Pool *pool) {
    size_t count = 0;
    struct pollfd *files = reallocate(NULL, (pool->capacity * STREAM_COUNT + 1) * sizeof *files);
    files[count++] = (struct pollfd){pool->signals, POLLIN};
    for (const Process *process = pool->processes; process < pool->processes + pool->capacity; process++)
        for (int stream = 0; process->id && stream < STREAM_COUNT; stream++)
            files[count++] = (struct pollfd){process->captures[stream].file, POLLIN};
    if (poll(files, count, milliseconds_to_wait(pool)) < 0 && errno != EINTR)
        give_up(pool, "wait for the tests");
    free(files);
    take_signals(pool);
    for (Process *process = pool->processes; process < pool->processes + pool->capacity; process++)
        for (int stream = 0; process->id && stream < STREAM_COUNT; stream++)
            read_chunk(&process->captures[stream]);
}

// Only the time in here counts, so a test is not blamed for a pager that holds up the runner.
Process *await_process(Pool *pool) {
    for (double before = now();;) {
        bool is_any_running = false;
        for (Process *process = pool->processes; process < pool->processes + pool->capacity; process++) {
            if (!process->id)
                continue;
            if (has_ended(process)) {
                reap(process);
                return process;
            }
            is_any_running = true;
            enforce_limit(process);
        }
        if (!is_any_running)
            return NULL;
        wait_for_news(pool);
        double after = now();
        for (size_t i = 0; i < pool->capacity; i++)
            pool->processes[i].seconds += after - before;
        before = after;
    }
}
