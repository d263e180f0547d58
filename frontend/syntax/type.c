// The grammar of types.
#include "parser.h"

#include <string.h>

static TypeSyntax *new_type(Parser *parser, TypeSyntaxKind kind, const Token *first) {
    return NEW(parser->arena, TypeSyntax, .kind = kind, .span = token_span(parser, first));
}

// "[" list(name ":" type) "]" | "[" {name ":" type ","} "?" "]"
static TypeSyntax *parse_record_type(Parser *parser) {
    const Token *first = advance(parser);
    TypeSyntax *record = new_type(parser, TYPE_SYNTAX_RECORD, first);
    while (list_continues(parser, record->labels.count + record->is_row, TOKEN_CLOSE_BRACKET)) {
        if (record->is_row)
            fail_expecting(parser, "']'", "the ? of a row comes last");
        record->is_row = accept(parser, TOKEN_QUESTION);
        if (record->is_row)
            continue;
        check_count(parser, record->labels.count + 1, MAX_FIELDS, "fields");
        PUSH(parser->arena, record->labels, expect_name(parser, TOKEN_NAME));
        expect(parser, TOKEN_COLON);
        PUSH(parser->arena, record->parts, parse_type(parser));
    }
    check_distinct(parser, record->labels, "label");
    record->span = span_from(parser, first);
    return record;
}

// tatom = "?" | QName | "(" type ")" | a record type
TypeSyntax *parse_type_atom(Parser *parser) {
    const Token *first = parser->next;
    if (accept(parser, TOKEN_QUESTION))
        return new_type(parser, TYPE_SYNTAX_UNKNOWN, first);
    if (at(parser, TOKEN_OPEN_BRACKET))
        return parse_record_type(parser);
    if (accept(parser, TOKEN_OPEN_PAREN)) {
        if (at(parser, TOKEN_CLOSE_PAREN))
            fail_expecting(parser, "a type", "the type of () is Unit");
        TypeSyntax *inner = parse_type(parser);
        expect(parser, TOKEN_CLOSE_PAREN);
        return inner;
    }
    if (at(parser, TOKEN_NAME) && parser->next->name == intern("of") && !at_qualified_name(parser))
        fail_expecting(parser, "a type", "a constructor's fields follow it directly, as in Pair Int Int");
    if (!at_qualified_name(parser))
        fail_expecting(parser, "a type", at(parser, TOKEN_NAME) ? "a type's name starts with a capital" : NULL);
    Name name = parse_qualified_name(parser);
    return NEW(parser->arena, TypeSyntax, .name = name, .span = name.span);
}

static bool accept_word(Parser *parser, const char *word) {
    return at(parser, TOKEN_UPPER_NAME) && strcmp(parser->next->name, word) == 0 && advance(parser);
}

// type = (tatom | "Array" tatom | "Ref" tatom) ["->" type]
TypeSyntax *parse_type(Parser *parser) {
    enter_nesting(parser);
    const Token *first = parser->next;
    bool is_array = accept_word(parser, "Array"), is_ref = !is_array && accept_word(parser, "Ref");
    TypeSyntax *type = parse_type_atom(parser);
    if (is_array || is_ref) {
        TypeSyntax *element = type;
        type = new_type(parser, is_array ? TYPE_SYNTAX_ARRAY : TYPE_SYNTAX_REF, first);
        PUSH(parser->arena, type->parts, element);
    }
    if (accept(parser, TOKEN_ARROW)) {
        TypeSyntax *domain = type;
        type = new_type(parser, TYPE_SYNTAX_FUNCTION, first);
        PUSH(parser->arena, type->parts, domain);
        PUSH(parser->arena, type->parts, parse_type(parser));
    }
    leave_nesting(parser);
    return type;
}
