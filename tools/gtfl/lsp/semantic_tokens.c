// Says what each word of a file is, so that the editor can colour it.
#include "query.h"

#include <string.h>

// clang-format off
#define CLASSES(X) \
    X(NAMESPACE, "namespace") X(TYPE, "type") X(TYPE_PARAMETER, "typeParameter") X(PARAMETER, "parameter") \
    X(VARIABLE, "variable") X(PROPERTY, "property") X(ENUM_MEMBER, "enumMember") X(FUNCTION, "function") \
    X(KEYWORD, "keyword") X(COMMENT, "comment") X(STRING, "string") X(NUMBER, "number") X(OPERATOR, "operator")
// clang-format on

typedef enum {
#define X(NAME, TEXT) CLASS_##NAME,
    CLASSES(X)
#undef X
        CLASS_NONE
} Class;

enum { MODIFIER_DECLARATION = 1, MODIFIER_DEFAULT_LIBRARY = 2 };

json_t *semantic_legend(void) {
    json_t *classes = json_array();
#define X(NAME, TEXT) json_array_append_new(classes, json_string(TEXT));
    CLASSES(X)
#undef X
    return json_pack("{s:o, s:[s, s]}", "tokenTypes", classes, "tokenModifiers", "declaration", "defaultLibrary");
}

static Class class_of_occurrence(const Occurrence *use) {
    if (!use->symbol)
        return CLASS_PROPERTY;
    switch (use->symbol->kind) {
    case SYMBOL_VALUE: return visible_type(use->type)->kind == TYPE_FUNCTION ? CLASS_FUNCTION : CLASS_VARIABLE;
    case SYMBOL_PARAMETER: return CLASS_PARAMETER;
    case SYMBOL_CONSTRUCTOR: return CLASS_ENUM_MEMBER;
    case SYMBOL_TYPE: return CLASS_TYPE;
    case SYMBOL_TYPE_VARIABLE: return CLASS_TYPE_PARAMETER;
    case SYMBOL_MODULE: return CLASS_NAMESPACE;
    }
    UNREACHABLE();
}

static Class class_of_lexeme(const Source *source, const Lexeme *lexeme) {
    const char *text = source->text + lexeme->start;
    size_t length = lexeme->end - lexeme->start;
    switch (lexeme->kind) {
    case LEXEME_NAME:
        if (length == strlen("catch") && strncmp(text, "catch", length) == 0)
            return CLASS_KEYWORD;
        return *text >= 'A' && *text <= 'Z' ? CLASS_TYPE : CLASS_VARIABLE;
    case LEXEME_KEYWORD: return CLASS_KEYWORD;
    case LEXEME_NUMBER: return CLASS_NUMBER;
    case LEXEME_STRING: return CLASS_STRING;
    case LEXEME_COMMENT: return CLASS_COMMENT;
    case LEXEME_SIGN:
        if (*text == '?')
            return CLASS_TYPE;
        return strchr("()[],.;", *text) || text[length - 1] == ']' ? CLASS_NONE : CLASS_OPERATOR;
    case LEXEME_INVALID: return CLASS_NONE;
    }
    UNREACHABLE();
}

static int modifiers_of(const Occurrence *use) {
    if (!use || !use->symbol)
        return 0;
    const Source *home = use->symbol->span.source;
    bool is_given = !home || (home->is_library && home != use->span.source);
    return (use->is_declaration ? MODIFIER_DECLARATION : 0) | (is_given ? MODIFIER_DEFAULT_LIBRARY : 0);
}

json_t *answer_semantic_tokens(Query *query) {
    const Source *source = requested_source(query);
    Span wanted = member(query->params, "range") ? requested_range(query, source) : span_at(source, 0, source->length);
    Inspection inspection = inspect(query, source);
    Map uses = {.arena = query->arena}; // (start of the text, NULL) -> occurrence
    EACH (use, inspection.index->occurrences)
        if (use->span.source == source && (use->symbol || !use->is_punned))
            map_put(&uses, source->text + use->span.start, NULL, use);
    json_t *data = json_array();
    Place last = {0};
    Lexemes lexemes = find_lexemes(query->arena, source);
    EACH (lexeme, lexemes) {
        const Occurrence *use = map_get(&uses, source->text + lexeme->start, NULL);
        Class class = use ? class_of_occurrence(use) : class_of_lexeme(source, lexeme);
        if (class == CLASS_NONE || lexeme->end <= wanted.start || lexeme->start >= wanted.end)
            continue;
        Place start = place_of(query, source, lexeme->start), end = place_of(query, source, lexeme->end);
        size_t numbers[] = {start.line - last.line, start.character - (start.line == last.line ? last.character : 0),
                            end.character - start.character, class, (size_t)modifiers_of(use)};
        for (size_t i = 0; i < COUNT_OF(numbers); i++)
            json_array_append_new(data, json_integer((json_int_t)numbers[i]));
        last = start;
    }
    return json_pack("{s:o}", "data", data);
}
