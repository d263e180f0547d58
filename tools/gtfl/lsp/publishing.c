// Keeps the editor's diagnostics up to date. An open file has those of its own analysis, and any other file those that
// the analyses of its open importers found in it.
#include "query.h"

#include <stdlib.h>
#include <string.h>

void note_change_of_file(Workspace *workspace, const char *identity) {
    char *uri = uri_of_path(identity);
    for (Document *document = workspace->documents; document; document = document->next)
        document->is_stale |= json_object_get(member(document->report, "imported"), uri) ||
                              json_is_true(member(document->report, "lacksImport"));
    free(uri);
}

static void publish(Server *server, json_t *params) {
    send_notification(&server->channel, "textDocument/publishDiagnostics", params);
}

static void publish_for_closed_file(Server *server, const char *uri) {
    json_t *all = json_array();
    for (const Document *document = server->workspace.documents; document; document = document->next) {
        const json_t *found = json_object_get(member(document->report, "imported"), uri);
        for (size_t i = 0; i < json_array_size(found); i++)
            if (!array_has(all, json_array_get(found, i)))
                json_array_append(all, json_array_get(found, i));
    }
    publish(server, json_pack("{s:s, s:o}", "uri", uri, "diagnostics", all));
}

// For each closed file that has diagnostics in the one report, and not the same in the other.
static void publish_differences(Server *server, const json_t *report, const json_t *other) {
    const char *uri;
    json_t *diagnostics;
    json_object_foreach(member(report, "imported"), uri, diagnostics) {
        bool is_same = json_equal(diagnostics, json_object_get(member(other, "imported"), uri));
        if (json_array_size(diagnostics) && !is_same && !find_document(&server->workspace, uri))
            publish_for_closed_file(server, uri);
    }
}

static json_t *report_of_failure(const char *reason) {
    json_t *start = json_pack("{s:i, s:i}", "line", 0, "character", 0);
    return json_pack("{s:[{s:{s:O, s:o}, s:i, s:s, s:s}], s:b}", "own", "range", "start", start, "end", start,
                     "severity", DIAGNOSTIC_ERROR, "source", "gtfl", "message", reason, "lacksImport", true);
}

static void take_report(Server *server, Document *document, json_t *report) {
    json_t *old = document->report;
    document->report = report;
    document->is_stale = false;
    publish_differences(server, old, report);
    publish_differences(server, report, old);
    publish(server, json_pack("{s:s, s:I, s:O}", "uri", document->uri, "version", document->version, "diagnostics",
                              member(report, "own")));
    json_decref(old);
}

bool refresh_a_document(Server *server) {
    Document *document = server->workspace.documents;
    while (document && !document->is_stale)
        document = document->next;
    if (!document)
        return false;
    json_t *params = json_pack("{s:{s:s}}", "textDocument", "uri", document->uri);
    Text text = {0};
    JobOutcome outcome = run_job(server, diagnose, NULL, params, &text);
    json_t *response = outcome == JOB_DONE ? json_loadb(text.bytes, text.length, JSON_ALLOW_NUL, NULL) : NULL;
    json_t *report = json_incref(member(response, "result"));
    if (outcome != JOB_ABANDONED)
        take_report(server, document, report ? report : report_of_failure("the analysis failed, or took too long"));
    json_decref(response);
    json_decref(params);
    text_free(&text);
    return outcome != JOB_ABANDONED;
}

void close_and_publish(Server *server, Document *document) {
    publish(server, json_pack("{s:s, s:[]}", "uri", document->uri, "diagnostics"));
    // Its importers now see what is on disk, and whatever they find there is news.
    note_change_of_file(&server->workspace, document->identity);
    char *uri = uri_of_path(document->identity);
    for (Document *other = server->workspace.documents; other; other = other->next)
        json_array_clear(json_object_get(member(other->report, "imported"), uri));
    free(uri);
    json_t *report = json_incref(document->report);
    close_document(&server->workspace, document);
    publish_differences(server, report, NULL);
    json_decref(report);
}
