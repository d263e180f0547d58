// The compiler's diagnostics in the protocol's form.
#include "gtfl/passes.h"
#include "query.h"

#include <string.h>

enum { TAG_UNNECESSARY = 1 };

void finish_diagnostics(const Inspection *inspection) {
    if (!inspection->diagnostics->error_count) {
        simplify(inspection->program);
        survey_checks(inspection->program, inspection->diagnostics);
    }
    sort_diagnostics(inspection->diagnostics);
}

// To underline a whole match or function would hide all else in it.
Span shown_span(const Diagnostic *diagnostic) {
    Span span = diagnostic->span;
    const char *text = span.source->text;
    if (!memchr(text + span.start, '\n', min_size(span.end, span.source->length) - span.start))
        return span;
    return span_at(span.source, span.point, min_size(strcspn(text + span.point, "\n"), span.end - span.point));
}

static int severity_number(Severity severity) {
    switch (severity) {
    case SEVERITY_ERROR: return DIAGNOSTIC_ERROR;
    case SEVERITY_WARNING: return DIAGNOSTIC_WARNING;
    case SEVERITY_NOTE:
    case SEVERITY_REMARK: return DIAGNOSTIC_INFORMATION;
    }
    UNREACHABLE();
}

static bool has_rule(const Diagnostic *diagnostic, const char *rule) {
    return diagnostic->rule && strcmp(diagnostic->rule, rule) == 0;
}

json_t *diagnostic_json(Query *query, const Diagnostic *diagnostic) {
    Text message = {0};
    text_append(&message, diagnostic->message);
    EACH (note, diagnostic->notes)
        text_format(&message, "\nnote: %s", *note);
    json_t *json = json_pack("{s:o, s:i, s:s, s:s*, s:o}", "range", range_json(query, shown_span(diagnostic)),
                             "severity", severity_number(diagnostic->severity), "source", "gtfl", "code",
                             diagnostic->rule, "message", json_text(text_finish(&message, query->arena)));
    if (has_rule(diagnostic, "unused") || has_rule(diagnostic, "unreachable"))
        json_object_set_new(json, "tags", json_pack("[i]", TAG_UNNECESSARY));
    return json;
}

// The root file's import by which this source was first reached. Imports are indexed once they have been checked, so
// it is the first of the root's from that of the source on.
static const Import *import_leading_to(const Inspection *inspection, const Source *source) {
    bool is_reached = false;
    EACH (import, inspection->index->imports) {
        is_reached |= import->source == source;
        if (is_reached && import->span.source == inspection->source)
            return import;
    }
    return NULL;
}

// The first error of an import shows where the file is imported. So does a failure that this program's values cause.
static void show_at_import(Query *query, const Inspection *inspection, const Diagnostic *diagnostic, json_t *own,
                           Map *shown) {
    if (diagnostic->severity != SEVERITY_ERROR && !has_rule(diagnostic, "failing-cast"))
        return;
    const Import *import = import_leading_to(inspection, diagnostic->span.source);
    if (map_get(shown, inspection, import))
        return;
    map_put(shown, inspection, import, diagnostic);
    Diagnostic summary = {diagnostic->severity, diagnostic->rule,
                          import ? import->span : span_at(inspection->source, 0, 0),
                          arena_format(query->arena, "in %s:%u: %s", basename(diagnostic->span.source->path),
                                       span_position(diagnostic->span).line, diagnostic->message)};
    json_t *json = diagnostic_json(query, &summary);
    json_object_set_new(json, "relatedInformation",
                        json_pack("[{s:o, s:o}]", "location", location_json(query, shown_span(diagnostic)), "message",
                                  json_text(diagnostic->message)));
    json_array_append_new(own, json);
}

json_t *diagnose(Query *query) {
    Inspection inspection = inspect(query, requested_source(query));
    finish_diagnostics(&inspection);
    json_t *own = json_array(), *imported = json_object();
    EACH (source, inspection.program->sources)
        if (*source != inspection.source)
            json_object_set_new(imported, uri_of_path(identity_of(query, *source)), json_array());
    Map shown = {.arena = query->arena};
    EACH (each, inspection.diagnostics->reported) {
        const Source *source = (*each)->span.source;
        bool is_own = source == inspection.source;
        json_array_append_new(is_own ? own : json_object_get(imported, uri_of_path(identity_of(query, source))),
                              diagnostic_json(query, *each));
        if (!is_own)
            show_at_import(query, &inspection, *each, own, &shown);
    }
    return json_pack("{s:o, s:o, s:b}", "own", own, "imported", imported, "lacksImport",
                     inspection.index->lacks_import);
}
