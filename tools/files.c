// Temporary files, outputs that appear whole or not at all, and child processes. None outlives an interruption.
#include "tool.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

enum { MOST_LINKS = 40 }; // as in Linux

static const int FATAL_SIGNALS[] = {SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGPIPE, SIGXCPU, SIGABRT};

// The handler reads these, so they change only while its signals are blocked.
static Strings temporaries;
static const char *folder;
static pid_t child;

void remove_temporary_files(void) {
    EACH (path, temporaries)
        unlink(*path);
    if (folder)
        rmdir(folder);
    temporaries.count = 0;
    folder = NULL;
}

static void on_signal(int number) {
    if (child) {
        kill(child, SIGTERM);
        waitpid(child, NULL, 0);
    }
    remove_temporary_files();
    signal(number, SIG_DFL);
    raise(number);
}

// Returns the mask to restore. A signal that was ignored stays so.
static sigset_t block_signals(void) {
    struct sigaction action = {.sa_handler = on_signal}, old;
    sigemptyset(&action.sa_mask);
    for (size_t i = 0; i < COUNT_OF(FATAL_SIGNALS); i++)
        sigaddset(&action.sa_mask, FATAL_SIGNALS[i]);
    sigset_t previous;
    pthread_sigmask(SIG_BLOCK, &action.sa_mask, &previous);
    for (size_t i = 0; i < COUNT_OF(FATAL_SIGNALS); i++)
        if (sigaction(FATAL_SIGNALS[i], NULL, &old) == 0 && old.sa_handler == SIG_DFL)
            sigaction(FATAL_SIGNALS[i], &action, NULL);
    return previous;
}

const char *temporary_file(Arena *arena, const char *name) {
    sigset_t mask = block_signals();
    const char *named = getenv("TMPDIR"), *parent = named && *named ? named : "/tmp";
    if (!folder)
        folder = mkdtemp(arena_format(arena, "%s%s/gtfl-XXXXXX", *parent == '/' ? "" : "./", parent));
    if (!folder)
        die("cannot make a temporary folder in %s: %s", parent, strerror(errno));
    PUSH(arena, temporaries, arena_format(arena, "%s/%s", folder, name));
    pthread_sigmask(SIG_SETMASK, &mask, NULL);
    return temporaries.items[temporaries.count - 1];
}

static bool write_and_close(int file, const Text *contents) {
    if (file < 0)
        return false;
    bool is_written = write_fully(file, text_string(contents), contents->length);
    int reason = errno;
    bool is_closed = close(file) == 0;
    errno = is_written ? errno : reason;
    return is_written && is_closed;
}

static mode_t permitted(mode_t mode) {
    mode_t forbidden = umask(0);
    umask(forbidden);
    return mode & ~forbidden;
}

static char *beside(Arena *arena, const char *path, const char *name) {
    const char *slash = strrchr(path, '/');
    return arena_format(arena, "%.*s%s", slash ? (int)(slash + 1 - path) : 0, path, name);
}

// Writes a temporary file beside `path`. On failure it returns NULL.
static const char *write_draft(Arena *arena, const char *path, const Text *contents) {
    char *draft = beside(arena, path, ".gtfl-XXXXXX");
    sigset_t mask = block_signals();
    int file = mkostemp(draft, O_CLOEXEC);
    if (file >= 0)
        PUSH(arena, temporaries, draft);
    pthread_sigmask(SIG_SETMASK, &mask, NULL);
    return write_and_close(file, contents) ? draft : NULL;
}

static bool replace_file(Arena *arena, const char *path, const Text *contents, mode_t mode) {
    const char *draft = write_draft(arena, path, contents);
    return draft && chmod(draft, permitted(mode)) == 0 && rename(draft, path) == 0;
}

// Unlike realpath, this also finds a file that is yet to be made.
static const char *follow_links(Arena *arena, const char *path) {
    char target[PATH_MAX];
    for (int links = 0; links < MOST_LINKS; links++) {
        ssize_t length = readlink(path, target, sizeof target - 1);
        if (length < 0)
            break;
        target[length] = '\0';
        path = beside(arena, *target == '/' ? "" : path, target);
    }
    return path;
}

// A link is written through. A device, a pipe, or an open file that has lost its name is written in place.
static bool write_file(Arena *arena, const char *path, const Text *contents, mode_t mode) {
    const char *target = follow_links(arena, path);
    struct stat status;
    if (stat(path, &status) != 0)
        return errno == ENOENT && replace_file(arena, target, contents, mode);
    if (is_same_file(path, target))
        return replace_file(arena, target, contents, mode);
    mode_t missing = S_ISREG(status.st_mode) ? permitted(mode) & 0111 & ~status.st_mode : 0;
    return write_and_close(open(path, O_WRONLY | O_TRUNC | O_CLOEXEC), contents) &&
           (!missing || chmod(path, status.st_mode | missing) == 0);
}

void write_output(Arena *arena, const char *path, const Text *contents, bool is_executable) {
    signal(SIGXFSZ, SIG_IGN);
    if (strcmp(path, "-") == 0) {
        if (!write_fully(STDOUT_FILENO, text_string(contents), contents->length))
            die("cannot write to standard output: %s", strerror(errno));
        return;
    }
    if (!write_file(arena, path, contents, is_executable ? 0777 : 0666))
        die("cannot write %s: %s", path, strerror(errno));
}

// Only root can keep another user's ownership, and only a member the group.
static bool keep_owner(const char *path, const struct stat *status) {
    return chown(path, status->st_uid, status->st_gid) == 0 || chown(path, (uid_t)-1, status->st_gid) == 0;
}

bool rewrite_file(Arena *arena, const char *path, const Text *contents) {
    signal(SIGXFSZ, SIG_IGN);
    const char *target = follow_links(arena, path);
    struct stat status;
    if (stat(target, &status) != 0 || access(target, W_OK) != 0)
        return false;
    const char *draft = write_draft(arena, target, contents);
    if (!draft)
        return false;
    keep_owner(draft, &status);
    return chmod(draft, status.st_mode & ALLPERMS) == 0 && rename(draft, target) == 0;
}

bool is_same_file(const char *a, const char *b) {
    struct stat first, second;
    return stat(a, &first) == 0 && stat(b, &second) == 0 && S_ISREG(first.st_mode) && first.st_dev == second.st_dev &&
           first.st_ino == second.st_ino;
}

static int spawn(pid_t *process, Strings command, int output, int errors, const sigset_t *mask) {
    posix_spawn_file_actions_t actions;
    posix_spawnattr_t attributes;
    if (posix_spawn_file_actions_init(&actions) != 0 || posix_spawnattr_init(&attributes) != 0 ||
        posix_spawn_file_actions_adddup2(&actions, output, STDOUT_FILENO) != 0 ||
        posix_spawn_file_actions_adddup2(&actions, errors, STDERR_FILENO) != 0)
        out_of_memory();
    posix_spawnattr_setsigmask(&attributes, mask);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGMASK);
    int error = posix_spawnp(process, command.items[0], &actions, &attributes, (char *const *)command.items, environ);
    posix_spawn_file_actions_destroy(&actions);
    posix_spawnattr_destroy(&attributes);
    return error;
}

int run_program(Arena *arena, Strings command, int output, const char *role) {
    return run_redirected(arena, command, output, STDERR_FILENO, role);
}

int run_redirected(Arena *arena, Strings command, int output, int errors, const char *role) {
    PUSH(arena, command, NULL);
    void (*on_child)(int) = signal(SIGCHLD, SIG_DFL); // while it is ignored there is no status to wait for
    sigset_t mask = block_signals();
    int status = 0, error = spawn(&child, command, output, errors, &mask);
    if (error)
        die("cannot run %s '%s': %s", role, command.items[0], strerror(error));
    pthread_sigmask(SIG_SETMASK, &mask, NULL);
    while (waitpid(child, &status, 0) < 0)
        if (errno != EINTR)
            die("cannot wait for %s '%s': %s", role, command.items[0], strerror(errno));
    child = 0;
    signal(SIGCHLD, on_child);
    return status;
}
