// Offers changes to the text: the fixes that come with diagnostics, and the types that can be inferred.
#include "../annotate/annotate.h"
#include "query.h"

#include <string.h>

enum { TRIGGERED_AUTOMATICALLY = 2 };

static const char ANNOTATE_FILE[] = "Add the inferred types to this file";

// A kind is also asked for by any of its prefixes, such as "refactor".
static bool is_asked_for(const Query *query, const char *kind) {
    const json_t *only = member(query->params, "context.only");
    for (size_t i = 0; i < json_array_size(only); i++) {
        const char *prefix = json_string_value(json_array_get(only, i));
        if (prefix && strncmp(kind, prefix, strlen(prefix)) == 0)
            return true;
    }
    return !json_array_size(only);
}

static json_t *action_json(const char *title, const char *kind, json_t *changes) {
    return json_pack("{s:o, s:s, s:{s:o}}", "title", json_text(title), "kind", kind, "edit", "changes", changes);
}

// Some editors ask with the cursor, and name the diagnostics of its whole line.
static bool is_meant(Query *query, const Diagnostic *diagnostic, Span range) {
    Span span = shown_span(diagnostic);
    if (span.source != range.source)
        return false;
    const json_t *named = member(query->params, "context.diagnostics");
    for (size_t i = 0; i < json_array_size(named); i++)
        if (json_equal(member(json_array_get(named, i), "range"), range_json(query, span)))
            return true;
    return span.start <= range.end && range.start <= span.end;
}

static void add_fixes(Query *query, const Inspection *inspection, Span range, json_t *actions) {
    EACH (diagnostic, inspection->diagnostics->reported) {
        if (!is_meant(query, *diagnostic, range))
            continue;
        EACH (fix, (*diagnostic)->fixes) {
            json_t *changes = json_object();
            add_edit(query, changes, fix->span, fix->replacement);
            json_t *action = action_json(fix->title, ACTION_QUICK_FIX, changes);
            json_object_set_new(action, "diagnostics", json_pack("[o]", diagnostic_json(query, *diagnostic)));
            json_object_set_new(action, "isPreferred", json_boolean(fix == (*diagnostic)->fixes.items));
            json_array_append_new(actions, action);
        }
    }
}

// ---- Inferred types

static json_t *annotating_changes(Query *query, const Source *source) {
    Annotations annotations =
        infer_annotations(query->arena, source, &query->workspace->checking.frontend, source->path);
    json_t *changes = json_object();
    EACH (file, annotations)
        EACH (edit, file->edits)
            add_edit(query, changes, edit->span, edit->text);
    return changes;
}

static bool has_untyped_parameter(const Inspection *inspection) {
    EACH (each, inspection->index->occurrences)
        if (each->is_declaration && each->span.source == inspection->source && each->symbol->kind == SYMBOL_PARAMETER &&
            each->type == unknown_type())
            return true;
    return false;
}

// Some editors ask whenever the cursor moves. Inference takes many analyses, so for them it waits until it is chosen.
static bool may_defer(const Query *query) {
    const json_t *deferred =
        member(query->workspace->capabilities, "textDocument.codeAction.resolveSupport.properties");
    return json_integer_value(member(query->params, "context.triggerKind")) == TRIGGERED_AUTOMATICALLY &&
           array_has(deferred, json_string("edit"));
}

static void add_annotating(Query *query, const Inspection *inspection, json_t *actions) {
    if (may_defer(query)) {
        if (has_untyped_parameter(inspection))
            json_array_append_new(actions,
                                  json_pack("{s:s, s:s, s:{s:O}}", "title", ANNOTATE_FILE, "kind", ACTION_REWRITE,
                                            "data", "textDocument", member(query->params, "textDocument")));
        return;
    }
    json_t *changes = annotating_changes(query, inspection->source);
    if (json_object_size(changes))
        json_array_append_new(actions, action_json(ANNOTATE_FILE, ACTION_REWRITE, changes));
}

json_t *answer_code_action_resolve(Query *query) {
    json_t *action = query->params;
    if (member(action, "edit"))
        return action;
    query->params = member(action, "data");
    json_object_set_new(action, "edit",
                        json_pack("{s:o}", "changes", annotating_changes(query, requested_source(query))));
    return action;
}

json_t *answer_code_action(Query *query) {
    const Source *source = requested_source(query);
    Span range = requested_range(query, source);
    Inspection inspection = inspect(query, source);
    json_t *actions = json_array();
    if (is_asked_for(query, ACTION_QUICK_FIX))
        add_fixes(query, &inspection, range, actions);
    if (is_asked_for(query, ACTION_REWRITE) && !inspection.diagnostics->error_count)
        add_annotating(query, &inspection, actions);
    return actions;
}
