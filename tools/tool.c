// How a tool starts and stops.
#include "tool.h"

#include <errno.h>
#include <malloc.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

// The passes recurse over terms, and a chain of operators is as deep as it is long. Only touched pages cost memory.
static const size_t STACK_SIZE = (size_t)GTFL_STACK_MIB << 20, LEAST_STACK_SIZE = (size_t)16 << 20;

static const char *name;

typedef struct {
    int (*tool)(Arena *arena, char **arguments);
    char **arguments;
    int status;
} Run;

const char *tool_name(void) {
    return name;
}

void die(const char *format, ...) {
    remove_temporary_files();
    fflush(stdout);
    va_list arguments;
    va_start(arguments, format);
    fprintf(stderr, "%s: error: ", name);
    vfprintf(stderr, format, arguments);
    fputc('\n', stderr);
    va_end(arguments);
    _exit(EXIT_USAGE);
}

static void die_for_memory(void) {
    die("out of memory");
}

static void *start(void *argument) {
    Run *run = argument;
    Arena arena = {0};
    run->status = finish_output(run->tool(&arena, run->arguments));
    remove_temporary_files();
    arena_free(&arena);
    return NULL;
}

int run_tool(const char *tool_name, int (*tool)(Arena *arena, char **arguments), char **arguments) {
    name = tool_name;
    set_out_of_memory_handler(die_for_memory);
    open_standard_streams();
    mallopt(M_ARENA_MAX, 1); // a thread's own arena would reserve address space that a ulimit may not have
    Run run = {tool, arguments + (*arguments != NULL)};
    pthread_attr_t attributes;
    pthread_t thread;
    size_t size = STACK_SIZE;
    if (pthread_attr_init(&attributes) != 0)
        die_for_memory();
    while (pthread_attr_setstacksize(&attributes, size) != 0 || pthread_create(&thread, &attributes, start, &run) != 0)
        if ((size /= 2) < LEAST_STACK_SIZE)
            die_for_memory();
    pthread_attr_destroy(&attributes);
    // Signals then go to the thread that makes the files that their handler removes.
    sigset_t all;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, NULL);
    pthread_join(thread, NULL);
    return run.status;
}

const char *installed_path(Arena *arena, const char *relative) {
    char *self = realpath("/proc/self/exe", NULL);
    if (!self)
        die("cannot find where %s is installed: %s", name, strerror(errno));
    for (int level = 0; level < 2 && strrchr(self, '/'); level++)
        *strrchr(self, '/') = '\0';
    const char *path = arena_format(arena, "%s/%s", self, relative);
    free(self);
    return path;
}

bool wants_colour(int file) {
    const char *refusal = getenv("NO_COLOR"), *terminal = getenv("TERM");
    return isatty(file) && !(refusal && *refusal) && !(terminal && strcmp(terminal, "dumb") == 0);
}

int finish_output(int status) {
    if (fflush(stdout) != 0 || ferror(stdout))
        die("cannot write to standard output: %s", strerror(errno));
    return status;
}
