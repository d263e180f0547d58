// What the layout of an expression depends on. The tree has no node for parentheses, but a span includes them.
#include "writer.h"

// How far inside an expression a bracket or a function may be for the whole to hug.
enum { DEEPEST_HUG = 3 };

uint32_t bare_start(const Expr *expr) {
    bool points_at_sign = precedence_of(expr) || expr->kind == EXPR_PROJECT || expr->kind == EXPR_INDEX ||
                          expr->kind == EXPR_ASCRIBE || expr->kind == EXPR_ASSIGN;
    return points_at_sign ? expr->parts.items[0]->span.start : expr->span.point;
}

bool is_wrapped(const Expr *expr) {
    return expr->span.start != bare_start(expr);
}

bool is_bare_block(const Expr *expr) {
    return expr->kind == EXPR_BLOCK && !is_wrapped(expr);
}

bool is_let(const Expr *expr) {
    return expr->kind == EXPR_LET || expr->kind == EXPR_LET_REC || expr->kind == EXPR_LET_PATTERN;
}

// The parser makes it a subtraction from a zero that stands where the sign does.
bool is_negation(const Expr *expr) {
    return expr->kind == EXPR_BINARY && expr->parts.items[0]->span.start == expr->span.point;
}

bool is_tuple(const Expr *expr) {
    return expr->kind == EXPR_RECORD && expr->labels.count && tuple_size(expr->labels.items[0].text);
}

Binds precedence_of(const Expr *expr) {
    if (expr->kind == EXPR_OR || expr->kind == EXPR_AND)
        return expr->kind == EXPR_OR ? BINDS_AS_OR : BINDS_AS_AND;
    if (expr->kind == EXPR_PIPE)
        return BINDS_AS_PIPE;
    if (expr->kind != EXPR_BINARY || is_negation(expr))
        return BINDS_NOTHING;
    switch (expr->span.source->text[expr->span.point]) {
    case '+':
    case '-': return BINDS_AS_SUM;
    case '*':
    case '/':
    case '%': return BINDS_AS_PRODUCT;
    default: return BINDS_AS_COMPARISON;
    }
}

bool is_like_block(const Expr *expr) {
    return expr->kind == EXPR_BLOCK || expr->kind == EXPR_IF || expr->kind == EXPR_MATCH || expr->kind == EXPR_WHILE ||
           expr->kind == EXPR_FOR;
}

static bool is_bracketed(const Expr *expr) {
    bool has_brackets = expr->kind == EXPR_RECORD || expr->kind == EXPR_REPLACE || expr->kind == EXPR_EXTEND ||
                        expr->kind == EXPR_ARRAY || expr->kind == EXPR_TABULATE;
    return has_brackets || (is_wrapped(expr) && is_like_block(expr));
}

// The last argument of a call, of a call in that, and so on.
static const Expr *last_argument(const Expr *expr) {
    for (int depth = 0; depth < DEEPEST_HUG && (expr->kind == EXPR_APPLY || expr->kind == EXPR_REF); depth++)
        expr = expr->parts.items[expr->parts.count - 1];
    return expr;
}

Hang hang_of_argument(const Expr *argument, bool is_special) {
    const Expr *last = last_argument(argument);
    if (!is_bracketed(last) && last->kind != EXPR_FUNCTION)
        return HANG_OPERAND;
    bool reads_well_hugged = last == argument && !is_tuple(last) && !is_like_block(last) && last->kind != EXPR_TABULATE;
    return is_special && reads_well_hugged ? HANG_HUG : HANG_HUG_IF_LONG;
}

Hang hang_of_body(const Expr *body) {
    const Expr *last = last_argument(body);
    bool hugs = last == body ? is_bracketed(body) : is_bracketed(last) && !is_like_block(last) && !is_tuple(last);
    return hugs ? HANG_HUG_IF_LONG : HANG_BODY;
}
