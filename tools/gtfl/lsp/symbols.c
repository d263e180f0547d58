// The declarations of a file, and those of the workspace that match a few letters. Both need only the syntax.
#include "query.h"

#include <ctype.h>
#include <string.h>

enum {
    KIND_MODULE = 2,
    KIND_FIELD = 8,
    KIND_ENUM = 10,
    KIND_FUNCTION = 12,
    KIND_VARIABLE,
    KIND_ENUM_MEMBER = 22,
    KIND_STRUCT
};
enum { MOST_MATCHES = 1000 };

typedef struct {
    Name name;
    int kind;
    Span extent;
    const char *container; // the type that it is a part of, which comes before it; or NULL
} Entry;

typedef struct {
    Arena *arena;
    LIST(Entry) entries;
} Outline;

static void add_entry(Outline *outline, Name name, int kind, Span extent, const char *container) {
    if (name.text && name.span.start < name.span.end && name.text != intern("_"))
        PUSH(outline->arena, outline->entries, {name, kind, extent, container});
}

static void add_pattern(Outline *outline, const Pattern *pattern, Span extent) {
    EACH (inner, pattern->parts)
        add_pattern(outline, *inner, extent);
    if (pattern->kind == PATTERN_NAME || pattern->kind == PATTERN_AS)
        add_entry(outline, pattern->name, KIND_VARIABLE, extent, NULL);
}

// The members of a group share its text out between them. `next` is the name of the following one, or NULL.
static Span share_of(const Item *item, bool is_first, Name name, const Name *next) {
    uint32_t start = is_first ? item->extent.start : name.span.start;
    return span_at(name.span.source, start, (next ? next->span.start : item->extent.end) - start);
}

static void add_let(Outline *outline, const Item *item) {
    const Expr *let = item->expr;
    if (let->kind == EXPR_LET_PATTERN) {
        add_pattern(outline, let->pattern, item->extent);
        return;
    }
    for (size_t i = 0; i < let->bindings.count; i++) {
        const Binding *binding = &let->bindings.items[i];
        bool is_function = binding->parameters.count || binding->body->kind == EXPR_FUNCTION;
        add_entry(outline, binding->name, is_function ? KIND_FUNCTION : KIND_VARIABLE,
                  share_of(item, i == 0, binding->name, i + 1 < let->bindings.count ? &binding[1].name : NULL), NULL);
    }
}

static void add_types(Outline *outline, const Item *item) {
    for (size_t i = 0; i < item->types.count; i++) {
        const TypeDeclaration *type = &item->types.items[i];
        size_t count = outline->entries.count;
        add_entry(outline, type->name, item->kind == ITEM_DATA ? KIND_ENUM : KIND_STRUCT,
                  share_of(item, i == 0, type->name, i + 1 < item->types.count ? &type[1].name : NULL), NULL);
        if (outline->entries.count == count)
            continue;
        EACH (constructor, type->constructors)
            add_entry(outline, constructor->name, KIND_ENUM_MEMBER, constructor->name.span, type->name.text);
        for (size_t j = 0; type->body && j < type->body->labels.count; j++) {
            Name label = type->body->labels.items[j];
            if (!tuple_size(label.text))
                add_entry(outline, (Name){.text = label_text(label.text), .span = label.span}, KIND_FIELD, label.span,
                          type->name.text);
        }
    }
}

static Outline outline_of(Arena *arena, const Source *source) {
    Outline outline = {arena};
    Diagnostics muted = muted_diagnostics(arena);
    Items items = parse_draft(arena, source, &muted, &(size_t){MAX_TOKENS}, &(bool){false});
    EACH (item, items) {
        switch (item->kind) {
        case ITEM_LET: add_let(&outline, item); break;
        case ITEM_TYPE:
        case ITEM_TYPE_REC:
        case ITEM_DATA: add_types(&outline, item); break;
        case ITEM_IMPORT: add_entry(&outline, item->name, KIND_MODULE, item->extent, NULL); break;
        case ITEM_C_CONSTANT: add_entry(&outline, item->name, KIND_VARIABLE, item->extent, NULL); break;
        case ITEM_C_TYPE:
        case ITEM_C_STRUCT: add_entry(&outline, item->name, KIND_ENUM, item->extent, NULL); break;
        case ITEM_EXTERN: add_entry(&outline, item->name, KIND_FUNCTION, item->extent, NULL); break;
        case ITEM_BROKEN: add_entry(&outline, item->name, KIND_VARIABLE, item->name.span, NULL); break;
        case ITEM_EXPRESSION:
        case ITEM_C_SOURCE:
        case ITEM_LIBRARY: break;
        }
    }
    return outline;
}

static json_t *flat_json(Query *query, const Entry *entry, Span span) {
    return json_pack("{s:o, s:i, s:o, s:s*}", "name", json_text(entry->name.text), "kind", entry->kind, "location",
                     location_json(query, span), "containerName", entry->container);
}

json_t *answer_document_symbols(Query *query) {
    Outline outline = outline_of(query->arena, requested_source(query));
    bool takes_tree = json_is_true(
        member(query->workspace->capabilities, "textDocument.documentSymbol.hierarchicalDocumentSymbolSupport"));
    json_t *symbols = json_array(), *children = NULL;
    EACH (entry, outline.entries) {
        if (!takes_tree) {
            json_array_append_new(symbols, flat_json(query, entry, entry->extent));
            continue;
        }
        json_t *symbol = json_pack("{s:o, s:i, s:o, s:o, s:[]}", "name", json_text(entry->name.text), "kind",
                                   entry->kind, "range", range_json(query, entry->extent), "selectionRange",
                                   range_json(query, entry->name.span), "children");
        json_array_append_new(entry->container ? children : symbols, symbol);
        children = entry->container ? children : member(symbol, "children");
    }
    return symbols;
}

static bool has_letters_in_order(const char *name, const char *letters) {
    for (; *name && *letters; name++)
        letters += tolower((unsigned char)*name) == tolower((unsigned char)*letters);
    return !*letters;
}

json_t *answer_workspace_symbols(Query *query) {
    const char *letters = string_member(query->params, "query");
    if (!letters)
        refuse(query, ERROR_INVALID_PARAMS, "the request has no 'query'");
    json_t *close = json_array(), *loose = json_array();
    Sources sources = workspace_sources(query, NULL);
    EACH (source, sources) {
        Arena scratch = {0};
        Outline outline = outline_of(&scratch, *source);
        EACH (entry, outline.entries) {
            json_t *matches = strcasestr(entry->name.text, letters) ? close : loose;
            if (entry->kind != KIND_MODULE && json_array_size(matches) < MOST_MATCHES &&
                has_letters_in_order(entry->name.text, letters))
                json_array_append_new(matches, flat_json(query, entry, entry->name.span));
        }
        arena_free(&scratch);
    }
    json_array_extend(close, loose);
    return close;
}
