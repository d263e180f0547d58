// Compiles the parts of a module, each in a process of its own.
//
// A process starts with the whole module and all that the compiler knows about it, at no cost. Threads would each need
// the module written out and read into a context of their own, and none of the compiler's tables is made for them.
#include "backend.h"

#include <errno.h>
#include <sched.h>
#include <signal.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

// What a worker writes starts with this, and goes on with its frames and then its object, or else with its problem.
typedef struct {
    size_t frame_count;
    bool has_failed;
} Report;

typedef struct {
    Backend *backend;
    const CallGraph *graph;
    Generate *generate;
    LIST(int) files; // in memory, one for each part that has been started
    size_t running;
    const char *problem;
} Crew;

static size_t processor_count(void) {
    cpu_set_t allowed;
    return sched_getaffinity(0, sizeof(allowed), &allowed) == 0 ? (size_t)CPU_COUNT(&allowed) : 1;
}

static _Noreturn void work(Crew *crew, size_t part, int file) {
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    Backend *backend = crew->backend;
    keep_only_part(backend, crew->graph, part);
    Text object = {0};
    const char *problem = crew->generate(backend, &object);
    Report report = {problem ? 0 : backend->frames.count, problem != NULL};
    bool is_written =
        write_fully(file, (const char *)&report, sizeof(report)) &&
        write_fully(file, (const char *)backend->frames.items, report.frame_count * sizeof(InlinedCall)) &&
        write_fully(file, problem ? problem : object.bytes, problem ? strlen(problem) : object.length);
    _exit(!is_written);
}

static void note_problem(Crew *crew, const char *what, const char *reason) {
    if (!crew->problem)
        crew->problem = arena_format(crew->backend->arena, "%s: %s", what, reason);
}

static void start_worker(Crew *crew, size_t part) {
    int file = memfd_create("gtfl-part", MFD_CLOEXEC);
    if (file >= 0)
        PUSH(crew->backend->arena, crew->files, file);
    pid_t worker = file < 0 ? -1 : fork();
    if (!worker)
        work(crew, part, file);
    if (worker < 0)
        note_problem(crew, "cannot start a process to compile in", strerror(errno));
    else
        crew->running++;
}

static void wait_until_at_most(Crew *crew, size_t most_running) {
    while (crew->running > most_running) {
        int status = 0;
        if (wait(&status) < 0 && errno == EINTR)
            continue;
        crew->running--;
        if (status)
            note_problem(crew, "a part of the program could not be compiled",
                         WIFSIGNALED(status) ? strsignal(WTERMSIG(status)) : "its process failed");
    }
}

static void take_report(Crew *crew, size_t part, Objects *objects) {
    Backend *backend = crew->backend;
    Text written = {0};
    Report report;
    int file = crew->files.items[part];
    if (lseek(file, 0, SEEK_SET) != 0 || !text_read_file(&written, file, SIZE_MAX) || written.length < sizeof(report)) {
        note_problem(crew, "cannot read a part of the program", strerror(errno));
        text_free(&written);
        return;
    }
    memcpy(&report, written.bytes, sizeof(report));
    size_t start = sizeof(report) + report.frame_count * sizeof(InlinedCall);
    if (report.has_failed) {
        crew->problem = arena_string(backend->arena, written.bytes + start, written.length - start);
    } else {
        record_frames(backend, part,
                      (InlinedCalls){(InlinedCall *)(written.bytes + sizeof(report)), report.frame_count});
        text_append_bytes(add_object(backend, objects), written.bytes + start, written.length - start);
    }
    text_free(&written);
}

const char *generate_in_parts(Backend *backend, const CallGraph *graph, Generate *generate, Objects *objects) {
    Crew crew = {backend, graph, generate};
    void (*on_child)(int) = signal(SIGCHLD, SIG_DFL); // while it is ignored there is no status to wait for
    share_between_parts(backend, graph);
    size_t count = backend->part_count, processors = processor_count();
    for (size_t part = 0; part < count && !crew.problem; part++) {
        wait_until_at_most(&crew, processors - 1);
        start_worker(&crew, part);
    }
    keep_only_part(backend, graph, count);
    wait_until_at_most(&crew, 0);
    signal(SIGCHLD, on_child);
    for (size_t part = 0; part < count && !crew.problem; part++)
        take_report(&crew, part, objects);
    EACH (file, crew.files)
        close(*file);
    return crew.problem ? crew.problem : generate(backend, add_object(backend, objects));
}
