// The grammar of types.
#include "parser.h"

#include <string.h>

static TypeSyntax *new_type(Parser *parser, TypeSyntaxKind kind, const Token *first) {
    return NEW(parser->arena, TypeSyntax, .kind = kind, .span = token_span(parser, first));
}

static TypeSyntax *add(Parser *parser, TypeSyntax *type, TypeSyntax *part) {
    PUSH(parser->arena, type->parts, part);
    return type;
}

// list(label ":" type | a last "?") "]"
static TypeSyntax *parse_fields(Parser *parser, const Token *first) {
    TypeSyntax *record = new_type(parser, TYPE_SYNTAX_RECORD, first);
    while (list_continues(parser, record->labels.count + record->is_row, TOKEN_CLOSE_BRACKET)) {
        if (record->is_row)
            fail_expecting(parser, "']'", "the ? of a row comes last");
        record->is_row = accept(parser, TOKEN_QUESTION);
        if (record->is_row)
            continue;
        check_count(parser, record->labels.count + 1, MAX_FIELDS, "fields");
        PUSH(parser->arena, record->labels, parse_label(parser));
        expect(parser, TOKEN_COLON);
        add(parser, record, parse_type(parser));
    }
    check_distinct(parser, record->labels, "label");
    record->span = span_from(parser, first);
    return record;
}

// "[" [type "and"] fields
static TypeSyntax *parse_record_type(Parser *parser) {
    const Token *first = advance(parser);
    bool has_base = at_qualified_name(parser) || at(parser, TOKEN_OPEN_BRACKET) || at(parser, TOKEN_OPEN_PAREN) ||
                    (at(parser, TOKEN_NAME) && parser->next[1].kind == TOKEN_AND);
    if (!has_base || (at(parser, TOKEN_UPPER_NAME) && parser->next[1].kind == TOKEN_COLON))
        return parse_fields(parser, first);
    TypeSyntax *extension = add(parser, new_type(parser, TYPE_SYNTAX_EXTENSION, first), parse_type(parser));
    if (!accept(parser, TOKEN_AND))
        fail_wanting(parser, TOKEN_AND, "'and'", "[T and x: Int] extends a record; an array's type is written Array T");
    return add(parser, extension, parse_fields(parser, first));
}

// "(" type {"," type} ")"
static TypeSyntax *parse_tuple_type(Parser *parser) {
    const Token *first = advance(parser);
    if (at(parser, TOKEN_CLOSE_PAREN))
        fail_expecting(parser, "a type", "the type of () is Unit");
    TypeSyntax *tuple = new_type(parser, TYPE_SYNTAX_RECORD, first);
    while (list_continues(parser, tuple->parts.count, TOKEN_CLOSE_PAREN)) {
        check_count(parser, tuple->parts.count + 1, MAX_FIELDS, "parts of a tuple");
        add(parser, tuple, parse_type(parser));
    }
    if (tuple->parts.count == 1)
        return tuple->parts.items[0];
    tuple->span = span_from(parser, first);
    tuple->labels = tuple_labels(parser, tuple->parts.count, tuple->span);
    return tuple;
}

static void refuse_angle_brackets(Parser *parser) {
    if (at(parser, TOKEN_LESS))
        fail_expecting(parser, "the end of the type", "a type's arguments follow it after a space, as in List Int");
}

// tatom = "?" | name | QName | a tuple type | a record type
TypeSyntax *parse_type_atom(Parser *parser) {
    const Token *first = parser->next;
    if (accept(parser, TOKEN_QUESTION))
        return new_type(parser, TYPE_SYNTAX_UNKNOWN, first);
    if (at(parser, TOKEN_OPEN_BRACKET))
        return parse_record_type(parser);
    if (at(parser, TOKEN_OPEN_PAREN))
        return parse_tuple_type(parser);
    bool is_variable = !at_qualified_name(parser);
    if (is_variable && !at(parser, TOKEN_NAME))
        fail_wanting(parser, TOKEN_UPPER_NAME, "a type", NULL);
    Name name = is_variable ? expect_name(parser, TOKEN_NAME) : parse_qualified_name(parser);
    refuse_angle_brackets(parser);
    return NEW(parser->arena, TypeSyntax, name.span, name, is_variable ? TYPE_SYNTAX_VARIABLE : TYPE_SYNTAX_NAME);
}

// A line that starts with a name which cannot be a type variable is more likely an item that has been indented.
static bool at_indented_item(const Parser *parser) {
    if (!parser->knows_type_variables || parser->open_brackets.count || !parser->next->starts_line ||
        !at(parser, TOKEN_NAME) || at_qualified_name(parser))
        return false;
    EACH (parameter, parser->type_parameters)
        if (parameter->text == parser->next->name)
            return false;
    return true;
}

bool at_type_argument(const Parser *parser) {
    return !at_margin(parser) && !at_indented_item(parser) &&
           (at(parser, TOKEN_UPPER_NAME) || at(parser, TOKEN_NAME) || at(parser, TOKEN_QUESTION) ||
            at(parser, TOKEN_OPEN_PAREN) || at(parser, TOKEN_OPEN_BRACKET));
}

static bool accept_word(Parser *parser, const char *word) {
    return at(parser, TOKEN_UPPER_NAME) && strcmp(parser->next->name, word) == 0 && advance(parser);
}

static TypeSyntax *parse_count(Parser *parser) {
    TypeSyntax *count = new_type(parser, TYPE_SYNTAX_COUNT, parser->next);
    if (parser->next->magnitude < 1 || parser->next->magnitude > INT32_MAX)
        fail_expecting(parser, "a count from 1 to 2147483647", NULL);
    count->count = (uint32_t)advance(parser)->magnitude;
    return count;
}

// tatom | QName [integer] {tatom}
static TypeSyntax *parse_applied_type(Parser *parser) {
    const Token *first = parser->next;
    bool is_array = accept_word(parser, "Array");
    if (is_array || accept_word(parser, "Ref")) {
        refuse_angle_brackets(parser);
        TypeSyntax *cells = new_type(parser, is_array ? TYPE_SYNTAX_ARRAY : TYPE_SYNTAX_REF, first);
        add(parser, cells, parse_type_atom(parser));
        if (at_type_argument(parser) && !parser->next->starts_line)
            fail_expecting(parser, "the end of the type",
                           "an argument that has its own needs parentheses, as in Array (Option Int)");
        return cells;
    }
    bool is_name = at_qualified_name(parser);
    TypeSyntax *type = parse_type_atom(parser);
    if (is_name && at(parser, TOKEN_INTEGER) &&
        (type->name.text == intern("CChars") || type->name.text == intern("CArray")))
        add(parser, type, parse_count(parser))->span = span_from(parser, first);
    while (is_name && at_type_argument(parser)) {
        check_count(parser, type->parts.count + 1, MAX_PARAMETERS, "arguments of a type");
        add(parser, type, parse_type_atom(parser))->span = span_from(parser, first);
    }
    return type;
}

// type = an applied type ["->" type]
TypeSyntax *parse_type(Parser *parser) {
    enter_nesting(parser);
    const Token *first = parser->next;
    TypeSyntax *type = parse_applied_type(parser);
    if (at(parser, TOKEN_STAR))
        fail_expecting(parser, "the end of the type", "a tuple's type is written (Int, String)");
    if (accept(parser, TOKEN_ARROW)) {
        type = add(parser, new_type(parser, TYPE_SYNTAX_FUNCTION, first), type);
        add(parser, type, parse_type(parser));
    }
    leave_nesting(parser);
    return type;
}
