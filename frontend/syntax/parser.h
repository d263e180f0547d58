// The parser's state and its moves over tokens, shared by the grammars of types, patterns, expressions and items.
#ifndef GTFL_PARSER_H
#define GTFL_PARSER_H

#include "gtfl/syntax.h"
#include "lexer.h"

#include <setjmp.h>

typedef struct {
    Arena *arena;
    const Source *source;
    Diagnostics *diagnostics;
    const Token *tokens, *next;
    LIST(const Token *) open_brackets;
    size_t nesting;
    const Token *doubtful_let; // the latest whose 'in' is indented as if it were that of an outer one
    size_t pattern_parts;      // of the pattern being parsed
    bool knows_type_variables; // the item declares a type or an extern, so it has only `type_parameters`
    Names type_parameters;
    jmp_buf recovery;           // where a syntax error ends up: the start of the item
    TokenKind wanted;           // a token that would have avoided the last error, or TOKEN_END_OF_FILE
    bool is_draft, is_in_doubt; // as for parse_draft
    bool is_mending;            // the tokens are a copy that mend.c is changing
    size_t mending_allowance;   // of tokens that may still be parsed again
} Parser;

static inline bool at(const Parser *parser, TokenKind kind) {
    return parser->next->kind == kind;
}

// The layout rule: outside brackets, a token in column 1 does not continue what is before it.
static inline bool at_margin(const Parser *parser) {
    return parser->next->is_in_margin && !parser->open_brackets.count;
}

const Token *advance(Parser *parser);
const Token *accept(Parser *parser, TokenKind kind);
const Token *expect(Parser *parser, TokenKind kind);
_Noreturn void fail_expecting(Parser *parser, const char *expected, const char *advice);
_Noreturn void fail_wanting(Parser *parser, TokenKind wanted, const char *expected, const char *advice);
// Fails if a comma stands where `closer` should end what started at `first`.
void refuse_bare_tuple(Parser *parser, const Token *first, TokenKind closer, const char *advice);
// For the last token and the next, where together they are a habit from another language.
const char *advice_on_pair(const Parser *parser);
_Noreturn void abandon_item(Parser *parser);
// Whether another element follows in a list with commas, a trailing one allowed; takes the closer if not.
bool list_continues(Parser *parser, size_t count, TokenKind closer);

void enter_nesting(Parser *parser);
void leave_nesting(Parser *parser);
void check_count(Parser *parser, size_t count, size_t limit, const char *what);

Span token_span(const Parser *parser, const Token *token);
// From this token through the last one taken.
Span span_from(const Parser *parser, const Token *first);

Name expect_name(Parser *parser, TokenKind kind);
bool at_label(const Parser *parser);
// Whether a label and this separator come next.
bool at_field(const Parser *parser, TokenKind separator);
Name parse_label(Parser *parser);
Names tuple_labels(Parser *parser, size_t size, Span span);
bool at_qualified_name(const Parser *parser);
Name parse_qualified_name(Parser *parser);
void check_distinct(Parser *parser, Names names, const char *what);

TypeSyntax *parse_type(Parser *parser);
bool at_type_argument(const Parser *parser);
TypeSyntax *parse_type_atom(Parser *parser);

Pattern *parse_pattern(Parser *parser);
bool at_parameter(const Parser *parser);
Pattern *parse_parameter(Parser *parser);
Pattern *with_annotation(Parser *parser, Pattern *pattern);

// Takes a minus that stands before a number too.
Expr *parse_literal(Parser *parser);
Expr *parse_atom(Parser *parser);
Expr *unit_literal(Parser *parser, const Token *first);
bool at_atom(const Parser *parser);
Expr *parse_let(Parser *parser);
Expr *parse_expression(Parser *parser);

bool at_declaration(const Parser *parser);
bool at_expression(const Parser *parser);
// Parses to the end of the tokens, and does not recover.
void parse_whole_items(Parser *parser, Items *items);
// Gives the items that start at `first` and go on beyond `reached`, and moves past them. It may give up (mend.c).
bool mend_items(Parser *parser, const Token *first, const Token *reached, Items *items);

// Warnings about indentation that suggests another parse (indentation.c).
void check_argument_indentation(Parser *parser, const Token *function);
void check_statement_indentation(Parser *parser, const Expr *previous);
// At the end of a let inside an expression.
void require_in(Parser *parser, const Token *let);
void check_else_indentation(Parser *parser, const Token *keyword_if);

#endif
