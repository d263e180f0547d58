// The language server's long-lived half. It keeps only texts: types and names are interned for the life of a process,
// so each analysis runs in a child (query.h), whose memory goes when it ends and whose crash costs one answer.
#ifndef GTFL_LSP_H
#define GTFL_LSP_H

#include "../../tool.h"

#include <jansson.h>

typedef enum {
    ERROR_PARSE = -32700,
    ERROR_INVALID_REQUEST = -32600,
    ERROR_METHOD_NOT_FOUND = -32601,
    ERROR_INVALID_PARAMS = -32602,
    ERROR_INTERNAL = -32603,
    ERROR_NOT_INITIALIZED = -32002,
    ERROR_CANCELLED = -32800,
    ERROR_REQUEST_FAILED = -32803,
} ErrorCode;

// ---- JSON (json.c)

// The member at a path such as "textDocument.uri", or NULL.
json_t *member(const json_t *object, const char *path);
// NULL unless the member is a string without a NUL.
const char *string_member(const json_t *object, const char *path);
// Both take any bytes, and replace what is not UTF-8.
json_t *json_text(const char *text);
json_t *json_bytes(const char *bytes, size_t length);
// NULL, with the reason, if it is not JSON.
json_t *parse_message(const char *bytes, size_t length, json_error_t *error);
void append_json(Text *out, const json_t *value);
bool array_has(const json_t *array, const json_t *value);
// `id` may be NULL. The result's reference is taken over.
json_t *result_response(json_t *id, json_t *result);
json_t *error_response(json_t *id, ErrorCode code, const char *message);

// ---- Standard input and output (channel.c)

typedef struct {
    Text input, output;
    size_t sent;      // of the output
    json_t *messages; // that have come and wait their turn; a string stands for one that was malformed, and says why
    bool has_ended;   // the input
} Channel;

// Waits until input comes, output can go or `file` can be read, and returns whether it was the last. `file` may be -1.
bool exchange(Channel *channel, int file, int timeout_ms);
void send_bytes(Channel *channel, const char *bytes, size_t length);
// These take over the reference.
void send_message(Channel *channel, json_t *message);
void send_notification(Channel *channel, const char *method, json_t *params);
void close_channel(Channel *channel);

// ---- Paths (uri.c). The results are on the heap.

// NULL unless it names a local file.
char *path_of_uri(const char *uri);
char *uri_of_path(const char *path);
// The same for each way to reach a file, even one that does not exist yet.
char *identity_of_path(const char *path);

// ---- Open documents (documents.c)

typedef struct Document {
    struct Document *next;
    char *uri, *path, *identity; // one that is no file is given a path in the workspace's first folder
    Text text;                   // as the editor has it
    json_int_t version;
    bool is_stale;  // its diagnostics are
    json_t *report; // the last from diagnose(), or NULL
} Document;

typedef struct {
    Checking checking;
    json_t *folders;      // their paths
    json_t *capabilities; // the client's
    Document *documents;  // the one that was changed last comes first
} Workspace;

// The protocol's: both count from 0, and `character` counts UTF-16 code units.
typedef struct {
    size_t line, character;
} Place;

bool read_place(const json_t *position, Place *place);
// How many bytes of the line that starts here make up that many code units, or all of it.
size_t bytes_of_units(const char *line, const char *end, size_t units);
Document *find_document(const Workspace *workspace, const char *uri);
Document *document_at(const Workspace *workspace, const char *path);
Document *open_document(Workspace *workspace, const char *uri);
// Returns false, and changes nothing, if the change is malformed.
bool apply_change(Document *document, const json_t *change);
void move_to_front(Workspace *workspace, Document *document);
void close_document(Workspace *workspace, Document *document);

// ---- The server (server.c, session.c, job.c, publishing.c)

typedef enum { PHASE_STARTING, PHASE_RUNNING, PHASE_SHUT_DOWN } Phase;

typedef struct {
    Workspace workspace;
    Channel channel;
    Phase phase;
} Server;

// Returns the exit status.
int serve(Server *server);
// Takes the client's folders and options, and gives the result.
json_t *initialize(Server *server, json_t *params);
// Returns what is wrong with the parameters, or NULL. A method that it does not know is ignored.
const char *take_notification(Server *server, const char *method, json_t *params);

typedef struct Query Query;
typedef json_t *Answerer(Query *query);
typedef enum { JOB_DONE, JOB_ABANDONED, JOB_FAILED } JobOutcome;

// Answers in a child, and appends the whole response. It is abandoned if the request is cancelled, or without an id, if
// any message comes that changes a text.
JobOutcome run_job(Server *server, Answerer *answer, json_t *id, json_t *params, Text *response);

// Each document that reads this file, or may be waiting for it, becomes stale.
void note_change_of_file(Workspace *workspace, const char *identity);
// Returns false if none is stale, or if a change is waiting.
bool refresh_a_document(Server *server);
void close_and_publish(Server *server, Document *document);

#endif
