// Takes each message in its turn, and brings diagnostics up to date whenever none is waiting.
#include "query.h"

#include <string.h>

enum { MESSAGE_TYPE_ERROR = 1, EXIT_WITHOUT_SHUTDOWN = 1 };

static const struct {
    const char *method;
    Answerer *answer;
} requests[] = {
    {"codeAction/resolve", answer_code_action_resolve},
    {"textDocument/codeAction", answer_code_action},
    {"textDocument/completion", answer_completion},
    {"textDocument/declaration", answer_definition},
    {"textDocument/definition", answer_definition},
    {"textDocument/documentHighlight", answer_highlight},
    {"textDocument/documentSymbol", answer_document_symbols},
    {"textDocument/formatting", answer_formatting},
    {"textDocument/hover", answer_hover},
    {"textDocument/inlayHint", answer_inlay_hints},
    {"textDocument/prepareRename", answer_prepare_rename},
    {"textDocument/references", answer_references},
    {"textDocument/rename", answer_rename},
    {"textDocument/semanticTokens/full", answer_semantic_tokens},
    {"textDocument/semanticTokens/range", answer_semantic_tokens},
    {"textDocument/signatureHelp", answer_signature_help},
    {"workspace/symbol", answer_workspace_symbols},
};

static void send_error(Server *server, json_t *id, ErrorCode code, const char *message) {
    send_message(&server->channel, error_response(id, code, message));
}

static void answer_in_child(Server *server, Answerer *answer, json_t *id, json_t *params) {
    Text response = {0};
    switch (run_job(server, answer, id, params, &response)) {
    case JOB_DONE: send_bytes(&server->channel, response.bytes, response.length); break;
    case JOB_ABANDONED: send_error(server, id, ERROR_CANCELLED, "the request was cancelled"); break;
    case JOB_FAILED: send_error(server, id, ERROR_INTERNAL, "the analysis failed, or took too long"); break;
    }
    text_free(&response);
}

static void take_request(Server *server, json_t *id, const char *method, json_t *params) {
    bool is_initialize = strcmp(method, "initialize") == 0;
    if (server->phase == PHASE_SHUT_DOWN) {
        send_error(server, id, ERROR_INVALID_REQUEST, "the server has been shut down");
    } else if (server->phase == PHASE_STARTING && !is_initialize) {
        send_error(server, id, ERROR_NOT_INITIALIZED, "the first request must be 'initialize'");
    } else if (is_initialize && server->phase == PHASE_RUNNING) {
        send_error(server, id, ERROR_INVALID_REQUEST, "the server is initialized already");
    } else if (is_initialize) {
        send_message(&server->channel, result_response(id, initialize(server, params)));
        server->phase = PHASE_RUNNING;
    } else if (strcmp(method, "shutdown") == 0) {
        while (refresh_a_document(server))
            continue;
        send_message(&server->channel, result_response(id, NULL));
        server->phase = PHASE_SHUT_DOWN;
    } else {
        size_t i = 0;
        while (i < COUNT_OF(requests) && strcmp(requests[i].method, method) != 0)
            i++;
        if (i < COUNT_OF(requests))
            answer_in_child(server, requests[i].answer, id, params);
        else
            send_error(server, id, ERROR_METHOD_NOT_FOUND, "the server has no such method");
    }
}

// A notification gets no reply, so what is wrong with one goes to the editor's log.
static void log_problem(Server *server, const char *method, const char *problem) {
    send_notification(&server->channel, "window/logMessage",
                      json_pack("{s:i, s:s++}", "type", MESSAGE_TYPE_ERROR, "message", method, ": ", problem));
}

// Returns false for "exit".
static bool take_message(Server *server, json_t *message) {
    json_t *id = member(message, "id"), *params = member(message, "params");
    const char *method = string_member(message, "method");
    bool has_valid_id = json_is_number(id) || json_is_string(id);
    if (json_is_string(message)) {
        send_error(server, NULL, ERROR_PARSE, json_string_value(message));
    } else if (!member(message, "method") && (member(message, "result") || member(message, "error"))) {
        return true; // the client's reply to a request of ours
    } else if (!method || (id && !has_valid_id)) {
        send_error(server, has_valid_id ? id : NULL, ERROR_INVALID_REQUEST,
                   "a message is an object with a string 'method', and perhaps a number or string 'id'");
    } else if (id) {
        take_request(server, id, method, params);
    } else if (strcmp(method, "exit") == 0) {
        return false;
    } else if (server->phase == PHASE_RUNNING) {
        const char *problem = take_notification(server, method, params);
        if (problem)
            log_problem(server, method, problem);
    }
    return true;
}

// A burst of changes is all read before any is analysed, and nothing is analysed for a client that is not reading.
static void use_pause(Server *server) {
    Channel *channel = &server->channel;
    exchange(channel, -1, channel->output.length ? -1 : 0);
    if (json_array_size(channel->messages) || channel->output.length || channel->has_ended)
        return;
    bool has_worked = server->phase == PHASE_RUNNING && refresh_a_document(server);
    if (!has_worked && !json_array_size(channel->messages))
        exchange(channel, -1, -1);
}

int serve(Server *server) {
    Channel *channel = &server->channel;
    for (bool goes_on = true; goes_on && (json_array_size(channel->messages) || !channel->has_ended);) {
        json_t *message = json_incref(json_array_get(channel->messages, 0));
        if (!message) {
            use_pause(server);
            continue;
        }
        json_array_remove(channel->messages, 0);
        goes_on = take_message(server, message);
        json_decref(message);
    }
    return server->phase == PHASE_SHUT_DOWN ? 0 : EXIT_WITHOUT_SHUTDOWN;
}
