// What the client and the server tell each other at the start, and the client's notifications after that.
#include "query.h"

#include <stdlib.h>
#include <string.h>

enum { SYNC_INCREMENTAL = 2 };

static void change_folder(Workspace *workspace, const char *uri, bool is_added) {
    char *path = uri ? path_of_uri(uri) : NULL;
    if (!path)
        return;
    json_t *folder = json_string_nocheck(path);
    for (size_t i = json_array_size(workspace->folders); i-- > 0;)
        if (json_equal(json_array_get(workspace->folders, i), folder))
            json_array_remove(workspace->folders, i);
    if (is_added)
        json_array_append(workspace->folders, folder);
    json_decref(folder);
    free(path);
}

static void change_folders(Workspace *workspace, const json_t *folders, bool are_added) {
    for (size_t i = 0; i < json_array_size(folders); i++)
        change_folder(workspace, string_member(json_array_get(folders, i), "uri"), are_added);
}

static void take_options(Workspace *workspace, const json_t *options) {
    Checking *checking = &workspace->checking;
    Arena *arena = checking->diagnostics.arena;
    const char *root = json_string_value(json_array_get(workspace->folders, 0));
    const json_t *folders = member(options, "includeFolders"), *rules = member(options, "ignoredWarnings");
    for (size_t i = 0; i < json_array_size(folders); i++) {
        const char *folder = json_string_value(json_array_get(folders, i));
        if (folder)
            PUSH(arena, checking->frontend.include_folders,
                 root && *folder != '/' ? arena_format(arena, "%s/%s", root, folder)
                                        : arena_format(arena, "%s", folder));
    }
    for (size_t i = 0; i < json_array_size(rules); i++)
        if (json_is_string(json_array_get(rules, i)))
            PUSH(arena, checking->diagnostics.ignored_rules,
                 arena_format(arena, "%s", json_string_value(json_array_get(rules, i))));
    checking->frontend.requires_static_types |= json_is_true(member(options, "staticTypes"));
}

static json_t *capabilities(void) {
    static const char *const providers[] = {
        "declarationProvider",       "definitionProvider",     "documentFormattingProvider",
        "documentHighlightProvider", "documentSymbolProvider", "hoverProvider",
        "inlayHintProvider",         "referencesProvider",     "workspaceSymbolProvider"};
    json_t *offer = json_pack("{s:s}", "positionEncoding", "utf-16");
    for (size_t i = 0; i < COUNT_OF(providers); i++)
        json_object_set_new(offer, providers[i], json_true());
    json_object_set_new(offer, "textDocumentSync",
                        json_pack("{s:b, s:i, s:b}", "openClose", true, "change", SYNC_INCREMENTAL, "save", true));
    json_object_set_new(offer, "completionProvider", json_pack("{s:[s, s]}", "triggerCharacters", ".", "/"));
    json_object_set_new(offer, "signatureHelpProvider", json_pack("{s:[s, s]}", "triggerCharacters", " ", "("));
    json_object_set_new(offer, "renameProvider", json_pack("{s:b}", "prepareProvider", true));
    json_object_set_new(
        offer, "codeActionProvider",
        json_pack("{s:[s, s], s:b}", "codeActionKinds", ACTION_QUICK_FIX, ACTION_REWRITE, "resolveProvider", true));
    json_object_set_new(offer, "semanticTokensProvider",
                        json_pack("{s:o, s:b, s:b}", "legend", semantic_legend(), "full", true, "range", true));
    json_object_set_new(
        offer, "workspace",
        json_pack("{s:{s:b, s:b}}", "workspaceFolders", "supported", true, "changeNotifications", true));
    return offer;
}

json_t *initialize(Server *server, json_t *params) {
    Workspace *workspace = &server->workspace;
    workspace->capabilities = json_incref(member(params, "capabilities"));
    change_folders(workspace, member(params, "workspaceFolders"), true);
    if (!json_array_size(workspace->folders))
        change_folder(workspace, string_member(params, "rootUri"), true);
    if (!json_array_size(workspace->folders) && string_member(params, "rootPath"))
        json_array_append(workspace->folders, member(params, "rootPath"));
    take_options(workspace, member(params, "initializationOptions"));
    return json_pack("{s:o, s:{s:s, s:s}}", "capabilities", capabilities(), "serverInfo", "name", "gtfl", "version",
                     GTFL_VERSION);
}

// ---- Notifications

static void ask_to_watch_files(Server *server) {
    if (!json_is_true(member(server->workspace.capabilities, "workspace.didChangeWatchedFiles.dynamicRegistration")))
        return;
    json_t *registration =
        json_pack("{s:s, s:s, s:{s:[{s:s}]}}", "id", "sources", "method", "workspace/didChangeWatchedFiles",
                  "registerOptions", "watchers", "globPattern", "**/*.gtfl");
    send_message(&server->channel, json_pack("{s:s, s:s, s:s, s:{s:[o]}}", "jsonrpc", "2.0", "id", "watch", "method",
                                             "client/registerCapability", "params", "registrations", registration));
}

static void note_changes_on_disk(Workspace *workspace, const json_t *changes) {
    for (size_t i = 0; i < json_array_size(changes); i++) {
        const char *uri = string_member(json_array_get(changes, i), "uri");
        char *path = uri ? path_of_uri(uri) : NULL, *identity = path ? identity_of_path(path) : NULL;
        if (identity)
            note_change_of_file(workspace, identity);
        free(path);
        free(identity);
    }
}

static void note_new_text(Workspace *workspace, Document *document, const json_t *params) {
    const json_t *version = member(params, "textDocument.version");
    document->version = json_is_integer(version) ? json_integer_value(version) : document->version;
    document->is_stale = true;
    move_to_front(workspace, document);
    note_change_of_file(workspace, document->identity);
}

static const char *take_opening(Workspace *workspace, const char *uri, const json_t *params) {
    if (!json_is_string(member(params, "textDocument.text")))
        return "the document has no text";
    Document *document = open_document(workspace, uri);
    apply_change(document, member(params, "textDocument"));
    note_new_text(workspace, document, params);
    return NULL;
}

static const char *take_changes(Workspace *workspace, Document *document, const json_t *params) {
    const json_t *changes = member(params, "contentChanges");
    bool are_valid = json_is_array(changes);
    for (size_t i = 0; are_valid && i < json_array_size(changes); i++)
        are_valid = apply_change(document, json_array_get(changes, i));
    note_new_text(workspace, document, params);
    return are_valid ? NULL : "a change is malformed";
}

static const char *take_document_notification(Server *server, const char *event, const json_t *params) {
    const char *uri = string_member(params, "textDocument.uri");
    if (!uri || !*uri)
        return "the document has no URI";
    if (strcmp(event, "Open") == 0)
        return take_opening(&server->workspace, uri, params);
    Document *document = find_document(&server->workspace, uri);
    if (!document)
        return "the document is not open";
    if (strcmp(event, "Change") == 0)
        return take_changes(&server->workspace, document, params);
    if (strcmp(event, "Close") == 0)
        close_and_publish(server, document);
    else if (strcmp(event, "Save") == 0)
        document->is_stale = true; // what it imports may have changed unseen
    return NULL;
}

const char *take_notification(Server *server, const char *method, json_t *params) {
    static const char about_document[] = "textDocument/did";
    if (strncmp(method, about_document, strlen(about_document)) == 0)
        return take_document_notification(server, method + strlen(about_document), params);
    if (strcmp(method, "initialized") == 0) {
        ask_to_watch_files(server);
    } else if (strcmp(method, "workspace/didChangeWatchedFiles") == 0) {
        note_changes_on_disk(&server->workspace, member(params, "changes"));
    } else if (strcmp(method, "workspace/didChangeWorkspaceFolders") == 0) {
        change_folders(&server->workspace, member(params, "event.removed"), false);
        change_folders(&server->workspace, member(params, "event.added"), true);
    }
    return NULL;
}
