// Runs one query in a child, while the server goes on reading and writing messages.
#include "query.h"

#include <errno.h>
#include <signal.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

enum { TIME_LIMIT_SECONDS = 60, READ_SIZE = 64 << 10 };

// A line feed ends the response, so that the server can tell a whole one from one that a crash cut short.
static _Noreturn void respond(const Query *query, const json_t *response) {
    Text text = {0};
    append_json(&text, response);
    text_append(&text, "\n");
    write_fully(query->output, text.bytes, text.length);
    _exit(0);
}

void refuse(const Query *query, ErrorCode code, const char *format, ...) {
    Text message = {0};
    va_list arguments;
    va_start(arguments, format);
    text_vformat(&message, format, arguments);
    va_end(arguments);
    respond(query, error_response(query->id, code, text_string(&message)));
}

static _Noreturn void be_child(Server *server, Answerer *answer, json_t *id, json_t *params, int output) {
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    signal(SIGALRM, SIG_DFL);
    alarm(TIME_LIMIT_SECONDS);
    close(STDIN_FILENO);
    dup2(STDERR_FILENO, STDOUT_FILENO);
    Arena arena = {0};
    Query query = {&arena, &server->workspace, id, params, output, .views.arena = &arena};
    respond(&query, result_response(id, answer(&query)));
}

static bool has_method(const json_t *message, const char *method) {
    const char *own = string_member(message, "method");
    return own && strcmp(own, method) == 0;
}

static bool is_cancelled(const Channel *channel, const json_t *id) {
    for (size_t i = 0; i < json_array_size(channel->messages); i++) {
        const json_t *message = json_array_get(channel->messages, i);
        if (has_method(message, "$/cancelRequest") && json_equal(member(message, "params.id"), id))
            return true;
    }
    return false;
}

static bool is_unwanted(const Channel *channel, const json_t *id) {
    if (id)
        return is_cancelled(channel, id);
    for (size_t i = 0; i < json_array_size(channel->messages); i++)
        if (has_method(json_array_get(channel->messages, i), "textDocument/didChange"))
            return true;
    return false;
}

static JobOutcome collect(Channel *channel, int file, const json_t *id, Text *response) {
    while (!is_unwanted(channel, id)) {
        if (!exchange(channel, file, -1))
            continue;
        char bytes[READ_SIZE];
        ptrdiff_t count = read_some(file, bytes, sizeof bytes);
        if (count <= 0)
            return JOB_FAILED;
        bool is_whole = bytes[count - 1] == '\n';
        text_append_bytes(response, bytes, (size_t)count - is_whole);
        if (is_whole)
            return JOB_DONE;
    }
    return JOB_ABANDONED;
}

JobOutcome run_job(Server *server, Answerer *answer, json_t *id, json_t *params, Text *response) {
    int ends[2];
    if (is_unwanted(&server->channel, id))
        return JOB_ABANDONED;
    // Children are not waited for, as it takes them a while to give back their memory; these are the earlier ones.
    signal(SIGCHLD, SIG_DFL);
    while (waitpid(-1, NULL, WNOHANG) > 0)
        continue;
    if (pipe(ends) != 0)
        return JOB_FAILED;
    pid_t child = fork();
    if (child == 0) {
        close(ends[0]);
        be_child(server, answer, id, params, ends[1]);
    }
    close(ends[1]);
    JobOutcome outcome = child < 0 ? JOB_FAILED : collect(&server->channel, ends[0], id, response);
    if (outcome == JOB_ABANDONED)
        kill(child, SIGKILL);
    close(ends[0]);
    return outcome;
}
