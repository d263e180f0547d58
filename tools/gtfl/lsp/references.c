// From a name to its declaration, and to all its uses.
#include "query.h"

#include <stdlib.h>
#include <string.h>

enum { HIGHLIGHT_READ = 2, HIGHLIGHT_WRITE = 3 };

typedef LIST(Occurrence) Occurrences;

json_t *answer_definition(Query *query) {
    const Source *source = requested_source(query);
    uint32_t cursor = requested_offset(query, source, "position");
    Inspection inspection = inspect(query, source);
    EACH (import, inspection.index->imports)
        if (import->span.source == source && import->span.start <= cursor && cursor < import->span.end)
            return location_json(query, span_at(import->source, 0, 0));
    const Occurrence *use = occurrence_at(&inspection, cursor);
    if (!use)
        return NULL;
    const Span *target = use->symbol ? &use->symbol->span : origin_of_label(&inspection, use->record, use->name);
    return target && target->source ? location_json(query, *target) : NULL;
}

bool is_same_symbol(Query *query, const Symbol *a, const Symbol *b) {
    if (!a || !b || a->name != b->name || a->span.start != b->span.start)
        return false;
    if (!a->span.source || !b->span.source)
        return a->span.source == b->span.source && a->kind == b->kind;
    return identity_of(query, a->span.source) == identity_of(query, b->span.source);
}

static bool mentions_file(Query *query, const Source *source, const Symbol *symbol) {
    return mentions(source, basename(identity_of(query, symbol->span.source)));
}

Inspections inspect_users(Query *query, const Inspection *origin, const Symbol *symbol, const char *other_name) {
    Inspections inspections = {0};
    PUSH(query->arena, inspections, *origin);
    if (!symbol->item || !symbol->item->is_exported)
        return inspections;
    Sources sources = workspace_sources(query, symbol->span.source);
    EACH (source, sources) {
        bool is_home = identity_of(query, *source) == identity_of(query, symbol->span.source);
        // A renaming must also see a file that only passes the module on, to one that has the name as a label.
        bool may_use = mentions(*source, "import") &&
                       (mentions(*source, symbol->name) ||
                        (other_name && (mentions(*source, other_name) || mentions_file(query, *source, symbol))));
        if ((is_home || may_use) && identity_of(query, *source) != identity_of(query, origin->source))
            PUSH(query->arena, inspections, inspect(query, *source));
    }
    return inspections;
}

static int compare_starts(const void *first, const void *second) {
    const Occurrence *a = first, *b = second;
    return (a->span.start > b->span.start) - (a->span.start < b->span.start);
}

// Those in the analysis's root. Records are structural, so a label is the same wherever it is spelt the same.
static Occurrences occurrences_like(Query *query, const Inspection *inspection, const Occurrence *model) {
    Occurrences found = {0};
    EACH (each, inspection->index->occurrences)
        if (each->span.source == inspection->source &&
            (model->symbol ? is_same_symbol(query, each->symbol, model->symbol)
                           : !each->symbol && each->name == model->name))
            PUSH(query->arena, found, *each);
    if (found.count)
        qsort(found.items, found.count, sizeof(Occurrence), compare_starts);
    return found;
}

static Inspections inspect_label_users(Query *query, const Inspection *origin, const char *label) {
    Inspections inspections = {0};
    PUSH(query->arena, inspections, *origin);
    Sources sources = workspace_sources(query, origin->source);
    EACH (source, sources) {
        if (identity_of(query, *source) == identity_of(query, origin->source) || !mentions(*source, label))
            continue;
        // Only a file that imports this one, or that this one imports, is likely to mean the same.
        Inspection other = inspect(query, *source);
        bool is_related = false;
        EACH (each, other.program->sources)
            is_related |= identity_of(query, *each) == identity_of(query, origin->source);
        EACH (each, origin->program->sources)
            is_related |= identity_of(query, *each) == identity_of(query, *source);
        if (is_related)
            PUSH(query->arena, inspections, other);
    }
    return inspections;
}

json_t *answer_references(Query *query) {
    const Source *source = requested_source(query);
    uint32_t cursor = requested_offset(query, source, "position");
    Inspection inspection = inspect(query, source);
    const Occurrence *model = occurrence_at(&inspection, cursor);
    if (!model)
        return NULL;
    bool wants_declaration = !json_is_false(member(query->params, "context.includeDeclaration"));
    Inspections users = model->symbol ? inspect_users(query, &inspection, model->symbol, NULL)
                                      : inspect_label_users(query, &inspection, model->name);
    json_t *locations = json_array();
    EACH (user, users) {
        Occurrences found = occurrences_like(query, user, model);
        EACH (each, found)
            if (wants_declaration || !each->is_declaration)
                json_array_append_new(locations, location_json(query, each->span));
    }
    return locations;
}

json_t *answer_highlight(Query *query) {
    const Source *source = requested_source(query);
    uint32_t cursor = requested_offset(query, source, "position");
    Inspection inspection = inspect(query, source);
    const Occurrence *model = occurrence_at(&inspection, cursor);
    if (!model)
        return NULL;
    json_t *highlights = json_array();
    Occurrences found = occurrences_like(query, &inspection, model);
    EACH (each, found)
        json_array_append_new(highlights, json_pack("{s:o, s:i}", "range", range_json(query, each->span), "kind",
                                                    each->is_declaration ? HIGHLIGHT_WRITE : HIGHLIGHT_READ));
    return highlights;
}
