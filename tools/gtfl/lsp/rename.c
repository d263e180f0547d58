// Renames a declaration and its uses. The result is checked before it is offered: every name in every file that could
// be affected must still mean what it did.
#include "query.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    Span span;
    const char *text;
} Replacement;

typedef LIST(Replacement) Replacements;

static const Occurrence *renamable_at(Query *query, const Inspection *inspection) {
    const Occurrence *use = occurrence_at(inspection, requested_offset(query, inspection->source, "position"));
    if (!use)
        return NULL;
    if (!use->symbol)
        refuse(query, ERROR_REQUEST_FAILED, "'%s' is a field, and any record, or data from outside, may have it",
               label_text(use->name));
    if (!use->symbol->span.source)
        refuse(query, ERROR_REQUEST_FAILED, "'%s' is predefined", use->name);
    if (use->symbol->span.source->is_library)
        refuse(query, ERROR_REQUEST_FAILED, "'%s' is part of the standard library", use->name);
    return use;
}

json_t *answer_prepare_rename(Query *query) {
    Inspection inspection = inspect(query, requested_source(query));
    const Occurrence *use = renamable_at(query, &inspection);
    return use ? json_pack("{s:o, s:s}", "range", range_json(query, use->span), "placeholder", use->name) : NULL;
}

static void check_spelling(Query *query, const char *old, const char *name) {
    Lexemes lexemes = find_lexemes(query->arena, source_from_bytes(query->arena, "<name>", name, strlen(name)));
    bool is_word = lexemes.count == 1 && lexemes.items[0].end - lexemes.items[0].start == strlen(name);
    if (is_word && lexemes.items[0].kind == LEXEME_KEYWORD)
        refuse(query, ERROR_REQUEST_FAILED, "'%s' is a keyword", name);
    if (!is_word || lexemes.items[0].kind != LEXEME_NAME || strcmp(name, "_") == 0)
        refuse(query, ERROR_REQUEST_FAILED, "'%s' is not a name", name);
    if (!isupper((unsigned char)*old) != !isupper((unsigned char)*name))
        refuse(query, ERROR_REQUEST_FAILED, "types and constructors start with a capital, and no other name does");
}

// ---- The edits

static int compare_edits(const void *first, const void *second) {
    const Replacement *a = first, *b = second;
    return (a->span.start > b->span.start) - (a->span.start < b->span.start);
}

static Replacements edits_in_root(Query *query, const Inspection *inspection, const Symbol *symbol, const char *name) {
    Replacements edits = {0};
    EACH (each, inspection->index->occurrences) {
        if (each->span.source != inspection->source || !is_same_symbol(query, each->symbol, symbol))
            continue;
        PUSH(query->arena, edits,
             {each->span, each->is_punned ? arena_format(query->arena, "%s = %s", each->name, name) : name});
        const Item *item = each->symbol->item;
        if (each->is_declaration && item && item->kind == ITEM_EXTERN && !item->string) // C's name stays
            PUSH(query->arena, edits,
                 {span_at(inspection->source, item->extent.end, 0),
                  arena_format(query->arena, " = \"%s\"", each->name)});
    }
    if (edits.count)
        qsort(edits.items, edits.count, sizeof(Replacement), compare_edits);
    return edits;
}

static void apply_edits(Query *query, const Source *source, Replacements edits) {
    Text text = {0};
    uint32_t done = 0;
    EACH (edit, edits) {
        text_append_bytes(&text, source->text + done, edit->span.start - done);
        text_append(&text, edit->text);
        done = edit->span.end;
    }
    text_append_bytes(&text, source->text + done, source->length - done);
    override_source(query, source, &text);
}

// ---- Checking the result

static const char *place_text(Query *query, Span span) {
    return arena_format(query->arena, "%s:%u", basename(span.source->path), span_position(span).line);
}

// A module that is used as a record may have the member fetched anywhere, by its label.
static void check_module_values(Query *query, const Inspection *inspection, const Symbol *symbol) {
    const Occurrence *as_value = NULL, *as_label = NULL;
    EACH (each, inspection->index->occurrences) {
        const Source *module = each->symbol && !each->is_declaration ? each->symbol->module : NULL;
        const char *after = each->span.source->text + each->span.end;
        if (module && after[strspn(after, " \t\n")] != '.' &&
            identity_of(query, module) == identity_of(query, symbol->span.source))
            as_value = each;
        if (!each->symbol && each->name == symbol->name)
            as_label = each;
    }
    if (as_value && as_label && symbol->kind == SYMBOL_VALUE && symbol->item && symbol->item->is_exported)
        refuse(query, ERROR_REQUEST_FAILED,
               "its module is used as a record at %s, and the field at %s may be this name",
               place_text(query, as_value->span), place_text(query, as_label->span));
}

// Declarations in the user's files are numbered in the order of checking, which a renaming does not change.
static bool means_the_same(const Occurrence *before, const Occurrence *after) {
    const Symbol *a = before->symbol, *b = after->symbol;
    if (!a || !b)
        return a == b;
    return a->number == b->number && (a->number || (a->name == b->name && a->span.start == b->span.start));
}

static void check_meanings(Query *query, const Inspection *before, const char *name) {
    Inspection after = inspect(query, load_source(query, before->source->path));
    size_t count = before->index->occurrences.count;
    for (size_t i = 0; i < count && count == after.index->occurrences.count; i++)
        if (!means_the_same(&before->index->occurrences.items[i], &after.index->occurrences.items[i]))
            refuse(query, ERROR_REQUEST_FAILED, "'%s' would change the meaning of the name at %s", name,
                   place_text(query, before->index->occurrences.items[i].span));
    size_t old_errors = before->diagnostics->error_count, errors = after.diagnostics->error_count;
    sort_diagnostics(after.diagnostics);
    if (errors && !old_errors)
        refuse(query, ERROR_REQUEST_FAILED, "'%s' would cause an error at %s: %s", name,
               place_text(query, after.diagnostics->reported.items[0]->span),
               after.diagnostics->reported.items[0]->message);
    if (count != after.index->occurrences.count || errors > old_errors)
        refuse(query, ERROR_REQUEST_FAILED, "'%s' would clash with a name in %s", name, basename(before->source->path));
}

// The name may be in text that could not be parsed, where it would be left behind.
static void check_parsed(Query *query, const Inspection *inspection, const Symbol *symbol) {
    bool is_used = false;
    EACH (each, inspection->index->occurrences)
        is_used |= is_same_symbol(query, each->symbol, symbol);
    EACH (item, inspection->index->items)
        if (item->kind == ITEM_BROKEN && is_used)
            refuse(query, ERROR_REQUEST_FAILED, "the item at %s has too many syntax errors to be searched",
                   place_text(query, item->extent));
}

json_t *answer_rename(Query *query) {
    const char *name = string_member(query->params, "newName");
    if (!name)
        refuse(query, ERROR_INVALID_PARAMS, "the request has no 'newName'");
    Inspection inspection = inspect(query, requested_source(query));
    const Occurrence *use = renamable_at(query, &inspection);
    if (!use)
        refuse(query, ERROR_REQUEST_FAILED, "there is no name here to rename");
    check_spelling(query, use->name, name);
    json_t *changes = json_object();
    if (strcmp(name, use->name) == 0)
        return json_pack("{s:o}", "changes", changes);
    Inspections users = inspect_users(query, &inspection, use->symbol, name);
    EACH (user, users) {
        check_parsed(query, user, use->symbol);
        check_module_values(query, user, use->symbol);
        Replacements edits = edits_in_root(query, user, use->symbol, name);
        EACH (edit, edits)
            add_edit(query, changes, edit->span, edit->text);
        if (edits.count)
            apply_edits(query, user->source, edits);
    }
    EACH (user, users)
        check_meanings(query, user, name);
    return json_pack("{s:o}", "changes", changes);
}
