// The grammar of patterns.
#include "parser.h"

static Pattern *parse_nested(Parser *parser);

static Pattern *start(Parser *parser, PatternKind kind, Span span) {
    check_count(parser, ++parser->pattern_parts, MAX_PATTERN_PARTS, "parts of a pattern");
    return NEW(parser->arena, Pattern, kind, span);
}

static Pattern *finish(Parser *parser, Pattern *pattern) {
    pattern->span.end = parser->next[-1].end;
    return pattern;
}

static Pattern *add(Parser *parser, Pattern *pattern, Pattern *part) {
    PUSH(parser->arena, pattern->parts, part);
    return finish(parser, pattern);
}

static Pattern *named(Parser *parser, PatternKind kind, Name name) {
    Pattern *pattern = start(parser, kind, name.span);
    pattern->name = name;
    return pattern;
}

static Pattern *of_literal(Parser *parser, const Expr *literal) {
    Pattern *pattern = start(parser, PATTERN_LITERAL, literal->span);
    pattern->literal = literal;
    return pattern;
}

// pattern [":" type]
Pattern *with_annotation(Parser *parser, Pattern *pattern) {
    if (!accept(parser, TOKEN_COLON))
        return pattern;
    Pattern *typed = start(parser, PATTERN_TYPED, pattern->span);
    typed->type = parse_type(parser);
    return add(parser, typed, pattern);
}

static Pattern *parse_list(Parser *parser, PatternKind kind, TokenKind closer) {
    Pattern *list = start(parser, kind, token_span(parser, advance(parser)));
    while (list_continues(parser, list->parts.count, closer))
        add(parser, list, parse_nested(parser));
    return finish(parser, list);
}

// "(" list(pattern) ")"
static Pattern *parse_parenthesised(Parser *parser) {
    const Token *first = parser->next;
    Pattern *tuple = parse_list(parser, PATTERN_RECORD, TOKEN_CLOSE_PAREN);
    if (tuple->parts.count < 2)
        return tuple->parts.count ? tuple->parts.items[0] : of_literal(parser, unit_literal(parser, first));
    tuple->labels = tuple_labels(parser, tuple->parts.count, tuple->span);
    return tuple;
}

// "[" list(label "=" pattern | name [":" type]) "]"
static Pattern *parse_record(Parser *parser) {
    Pattern *record = start(parser, PATTERN_RECORD, token_span(parser, advance(parser)));
    while (list_continues(parser, record->parts.count, TOKEN_CLOSE_BRACKET)) {
        if (at_field(parser, TOKEN_EQUAL)) {
            PUSH(parser->arena, record->labels, parse_label(parser));
            advance(parser);
            add(parser, record, parse_nested(parser));
            continue;
        }
        if (!at(parser, TOKEN_NAME))
            fail_wanting(parser, at_label(parser) ? TOKEN_END_OF_FILE : TOKEN_CLOSE_BRACKET,
                         "a name, or a label and '='",
                         at_label(parser) ? "a label that is no name needs a pattern, as in [type = t]"
                                          : "[x, y = 0] matches a record; an array is matched by [|a, b|]");
        Name name = expect_name(parser, TOKEN_NAME);
        name.is_punned = true;
        PUSH(parser->arena, record->labels, name);
        add(parser, record, with_annotation(parser, named(parser, PATTERN_NAME, name)));
    }
    check_distinct(parser, record->labels, "label");
    return finish(parser, record);
}

static bool at_pattern_atom(const Parser *parser) {
    return at_atom(parser) && !at(parser, TOKEN_BANG) && !at(parser, TOKEN_TEXT_START);
}

// patom = name | literal | QName | "(" list(pattern) ")" | "[|" list(pattern) "|]" | a record pattern
static Pattern *parse_pattern_atom(Parser *parser) {
    if (at_qualified_name(parser))
        return named(parser, PATTERN_CONSTRUCTOR, parse_qualified_name(parser));
    if (at(parser, TOKEN_NAME))
        return named(parser, PATTERN_NAME, expect_name(parser, TOKEN_NAME));
    if (at(parser, TOKEN_OPEN_PAREN))
        return parse_parenthesised(parser);
    if (at(parser, TOKEN_OPEN_BRACKET))
        return parse_record(parser);
    if (at(parser, TOKEN_OPEN_ARRAY))
        return parse_list(parser, PATTERN_ARRAY, TOKEN_CLOSE_ARRAY);
    if (!at_pattern_atom(parser))
        fail_wanting(parser, TOKEN_NAME, "a pattern",
                     keyword_text(parser->next->kind) ? "a keyword cannot be a name" : NULL);
    return of_literal(parser, parse_literal(parser));
}

// pattern = (QName {patom} | "-" number | patom) [":" type] ["as" name]
static Pattern *parse_nested(Parser *parser) {
    enter_nesting(parser);
    bool takes_fields = at_qualified_name(parser);
    Pattern *pattern = at(parser, TOKEN_MINUS) ? of_literal(parser, parse_literal(parser)) : parse_pattern_atom(parser);
    while (takes_fields && at_pattern_atom(parser))
        add(parser, pattern, parse_pattern_atom(parser));
    if (takes_fields && at(parser, TOKEN_MINUS))
        fail_expecting(parser, "a pattern", "a negative field needs parentheses, as in Some (-1)");
    pattern = with_annotation(parser, pattern);
    if (accept(parser, TOKEN_AS)) {
        Pattern *alias = start(parser, PATTERN_AS, pattern->span);
        alias->name = expect_name(parser, TOKEN_NAME);
        pattern = add(parser, alias, pattern);
    }
    if (at(parser, TOKEN_ASCRIBE))
        fail_expecting(parser, "the end of the pattern",
                       "a type is tested with one colon, as in n: Int; a list is matched by its constructors");
    leave_nesting(parser);
    return pattern;
}

Pattern *parse_pattern(Parser *parser) {
    parser->pattern_parts = 0;
    return parse_nested(parser);
}

bool at_parameter(const Parser *parser) {
    return at(parser, TOKEN_NAME) || at(parser, TOKEN_OPEN_PAREN) || at(parser, TOKEN_OPEN_BRACKET);
}

// param = name | a patom that starts with "(" or "["
Pattern *parse_parameter(Parser *parser) {
    parser->pattern_parts = 0;
    if (at(parser, TOKEN_OPEN_PAREN) || at(parser, TOKEN_OPEN_BRACKET))
        return parse_pattern_atom(parser);
    return named(parser, PATTERN_NAME, expect_name(parser, TOKEN_NAME));
}
