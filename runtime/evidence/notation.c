// Reads types and evidence in the notation that print.c writes.
#include "gtfl/theory.h"

#include <ctype.h>
#include <string.h>

enum { DEEPEST_NESTING = 2000 };

// After an error the rest of the text reads as empty, and a type stands in as ?.
typedef struct {
    const char *start, *at;
    NotationError *error;
    int depth;
    Arena scratch;
} Cursor;

static const Type *reject(Cursor *cursor, const char *problem) {
    if (!cursor->error->problem)
        *cursor->error = (NotationError){problem, (size_t)(cursor->at - cursor->start)};
    cursor->at += strlen(cursor->at);
    return unknown_type();
}

static bool take(Cursor *cursor, const char *token) {
    while (isspace((unsigned char)*cursor->at))
        cursor->at++;
    bool is_there = strncmp(cursor->at, token, strlen(token)) == 0;
    cursor->at += is_there ? strlen(token) : 0;
    return is_there;
}

static void expect(Cursor *cursor, const char *token, const char *problem) {
    if (!take(cursor, token))
        reject(cursor, problem);
}

static const char *take_word(Cursor *cursor, bool is_capitalised) {
    take(cursor, "");
    const char *start = cursor->at;
    if (is_capitalised ? !isupper((unsigned char)*start) : !islower((unsigned char)*start) && *start != '_')
        return NULL;
    while (isalnum((unsigned char)*cursor->at) || *cursor->at == '_' || *cursor->at == '\'')
        cursor->at++;
    return intern_bytes(start, (size_t)(cursor->at - start));
}

static const Type *named_type(const char *name) {
    static Map data_types;
    if (simple_type_named(name))
        return simple_type_named(name);
    const Type *known = map_get(&data_types, name, NULL);
    return known ? known : map_put(&data_types, name, NULL, data_type(name, name));
}

static const Type *type(Cursor *cursor);

// field = label ["?"] ":" type | label ":" "_"
static Field field(Cursor *cursor, const char *label) {
    bool is_optional = take(cursor, "?");
    expect(cursor, ":", "expected ':'");
    if (!is_optional && (take(cursor, "_") || take(cursor, "∅")))
        return (Field){label, NULL, LABEL_ABSENT};
    return (Field){label, type(cursor), is_optional ? LABEL_OPTIONAL : LABEL_REQUIRED};
}

// record = "[" {field ","} [field | "?"] "]"
static const Type *record(Cursor *cursor) {
    LIST(Field) fields = {0};
    Map labels = {.arena = &cursor->scratch};
    bool is_open = true;
    for (const char *label; is_open && (label = take_word(cursor, false)); is_open = take(cursor, ",")) {
        if (map_get(&labels, label, NULL))
            return reject(cursor, "this label is repeated");
        PUSH(&cursor->scratch, fields, field(cursor, map_put(&labels, label, NULL, label)));
    }
    bool is_row = is_open && take(cursor, "?");
    expect(cursor, "]", is_open && !is_row ? "expected a label, '?' or ']'" : "expected ']'");
    return record_type(fields.items, fields.count, is_row);
}

// atom = "?" | Name | "(" type ")" | record | ("Array" | "Ref") atom
static const Type *atom(Cursor *cursor) {
    if (take(cursor, "?"))
        return unknown_type();
    if (take(cursor, "["))
        return record(cursor);
    if (take(cursor, "(")) {
        const Type *inner = type(cursor);
        expect(cursor, ")", "expected ')'");
        return inner;
    }
    const char *name = take_word(cursor, true);
    if (name != intern("Array") && name != intern("Ref"))
        return name ? named_type(name) : reject(cursor, "expected a type");
    const Type *element =
        ++cursor->depth > DEEPEST_NESTING ? reject(cursor, "this is nested too deeply") : atom(cursor);
    cursor->depth--;
    return cells_type(name == intern("Array") ? TYPE_ARRAY : TYPE_REF, element);
}

// type = atom ["->" type]
static const Type *type(Cursor *cursor) {
    const Type *result = ++cursor->depth > DEEPEST_NESTING ? reject(cursor, "this is nested too deeply") : atom(cursor);
    if (take(cursor, "->") || take(cursor, "→"))
        result = function_type(result, type(cursor));
    cursor->depth--;
    return result;
}

static bool finish(Cursor *cursor) {
    take(cursor, "");
    if (*cursor->at)
        reject(cursor, "expected the end");
    arena_free(&cursor->scratch);
    return !cursor->error->problem;
}

const Type *read_type(const char *text, NotationError *error) {
    *error = (NotationError){0};
    Cursor cursor = {text, text, error};
    const Type *result = type(&cursor);
    return finish(&cursor) ? result : NULL;
}

// evidence = "<" type "," type ">" | "⊥"
const Evidence *read_evidence_object(const char *text, NotationError *error) {
    *error = (NotationError){0};
    Cursor cursor = {text, text, error};
    const Evidence *evidence = NULL;
    if (!take(&cursor, "⊥") && !take(&cursor, "bottom")) {
        bool is_typeset = take(&cursor, "⟨");
        expect(&cursor, is_typeset ? "" : "<", "expected evidence, as in <Int, Int>");
        const Type *left = type(&cursor);
        expect(&cursor, ",", "expected ','");
        evidence = evidence_of(left, type(&cursor));
        expect(&cursor, is_typeset ? "⟩" : ">", "expected '>'");
    }
    return finish(&cursor) ? evidence : NULL;
}
