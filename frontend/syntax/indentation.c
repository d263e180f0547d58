// Warns where the layout of a program suggests another parse than the one that it gets.
#include "parser.h"

static uint32_t column_of(const Parser *parser, uint32_t offset) {
    return source_position(parser->source, offset).column;
}

static void warn(Parser *parser, const char *message, const char *advice) {
    Span span = token_span(parser, parser->next);
    add_note(parser->diagnostics, report_warning(parser->diagnostics, "indentation", span, "%s", message), "%s",
             advice);
}

void check_argument_indentation(Parser *parser, const Token *function) {
    if (parser->next->starts_line && function->starts_line &&
        column_of(parser, parser->next->start) == column_of(parser, function->start))
        warn(parser, "this line is read as an argument of the line above",
             "end that line with ';', or indent this one further");
}

void check_statement_indentation(Parser *parser, const Expr *previous) {
    if (previous->kind != EXPR_IF || !parser->next->starts_line)
        return;
    const Expr *branch = previous;
    while (branch->kind == EXPR_IF)
        branch = branch->parts.items[branch->parts.count - 1];
    if (branch->starts_line && column_of(parser, parser->next->start) == column_of(parser, branch->span.start) &&
        column_of(parser, branch->span.start) != column_of(parser, previous->span.start))
        warn(parser, "this line is indented like a branch of the 'if' above, but runs after it",
             "a branch ends at ';'; put its statements in parentheses");
}

static uint32_t line_of(const Parser *parser, const Token *token) {
    return source_position(parser->source, token->start).line;
}

void require_in(Parser *parser, const Token *let) {
    const Token *next = parser->next, *inner = parser->doubtful_let;
    if (next->kind == TOKEN_IN) {
        if (let->starts_line && next->starts_line && column_of(parser, next->start) < column_of(parser, let->start))
            parser->doubtful_let = let;
        return;
    }
    const char *note =
        inner && inner > let && inner < next
            ? arena_format(parser->arena,
                           "by the layout, the 'let' on line %u lacks its 'in' and took that of line %u's",
                           line_of(parser, inner), line_of(parser, let))
            : arena_format(parser->arena,
                           "the 'let' on line %u is inside an expression, so it is written let ... in ...",
                           line_of(parser, let));
    fail_wanting(parser, TOKEN_IN, "'in'", note);
}

void check_else_indentation(Parser *parser, const Token *keyword_if) {
    if (!parser->next->starts_line || keyword_if == parser->tokens || keyword_if[-1].kind != TOKEN_THEN)
        return;
    if (column_of(parser, parser->next->start) < column_of(parser, keyword_if->start) && keyword_if->starts_line)
        warn(parser, "this 'else' belongs to the inner 'if'",
             "put the inner 'if' in parentheses, or indent the 'else'");
}
