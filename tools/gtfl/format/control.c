// The layout of sequences, branches and loops.
#include "writer.h"

// More than these are hard to read on one line, even if they fit.
enum { MOST_LETS_ON_A_LINE = 1, MOST_ARMS_ON_A_LINE = 4 };

// ---- Sequences

// Whether the token could not go on with anything before it, wherever it stood.
static bool only_ends_or_starts(const Token *token) {
    static const bool continues[TOKEN_KIND_COUNT] = {
        [TOKEN_SEMICOLON] = true, [TOKEN_ELSE] = true,     [TOKEN_ASCRIBE] = true,    [TOKEN_ASSIGN] = true,
        [TOKEN_OR_ELSE] = true,   [TOKEN_AND_ALSO] = true, [TOKEN_EQUAL] = true,      [TOKEN_EQUAL_EQUAL] = true,
        [TOKEN_NOT_EQUAL] = true, [TOKEN_LESS] = true,     [TOKEN_LESS_EQUAL] = true, [TOKEN_GREATER] = true,
        [TOKEN_PIPE] = true,      [TOKEN_PLUS] = true,     [TOKEN_PLUS_DOT] = true,   [TOKEN_GREATER_EQUAL] = true,
        [TOKEN_PLUS_PLUS] = true, [TOKEN_STAR] = true,     [TOKEN_SLASH] = true,      [TOKEN_PERCENT] = true,
        [TOKEN_STAR_DOT] = true,  [TOKEN_SLASH_DOT] = true};
    return !continues[token->kind];
}

// A ';' before a token in column 1 can end a body that would otherwise take that token. Then both stay as they are.
static void write_last_semicolon(Writer *writer) {
    if (!next_is(writer, TOKEN_SEMICOLON))
        return;
    if (only_ends_or_starts(&writer->next[1])) {
        drop_token(writer, TOKEN_SEMICOLON);
        return;
    }
    write_separator(writer);
    write_margin(writer);
}

// A block ends its own.
void end_sequence(Writer *writer, const Expr *expr) {
    if (!is_bare_block(expr))
        write_last_semicolon(writer);
}

void write_sequence(Writer *writer, const Expr *expr) {
    write_expression(writer, expr);
    end_sequence(writer, expr);
}

void write_statements(Writer *writer, const Expr *block) {
    size_t lets = 0;
    EACH (statement, block->parts)
        lets += is_let(*statement);
    EACH (statement, block->parts) {
        if (statement_index && !is_let(statement[-1]))
            write_separator(writer);
        if (statement_index)
            write_joint(writer, lets > MOST_LETS_ON_A_LINE ? JOINT_BREAK : JOINT_SERIES);
        write_expression(writer, *statement);
    }
    write_last_semicolon(writer);
}

// ---- Branches and loops

// What stands between two keywords.
static void write_clause(Writer *writer, const Expr *expr) {
    if (is_like_block(expr) && !is_wrapped(expr)) {
        write_body(writer, expr);
        end_sequence(writer, expr);
        return;
    }
    write_joint(writer, JOINT_SPACE);
    write_sequence(writer, expr);
}

// Closes the group of a header with its last keyword.
static void close_header(Writer *writer) {
    write_joint(writer, JOINT_CLOSING);
    write_token(writer);
    close_region(writer);
}

static void write_header(Writer *writer, const Expr *subject) {
    open_bracket(writer);
    write_clause(writer, subject);
    close_header(writer);
}

void write_if(Writer *writer, const Expr *expr) {
    open_group(writer);
    for (;;) {
        write_header(writer, expr->parts.items[0]);
        if (next_is(writer, TOKEN_IF))
            keep_indentation_true(writer);
        write_body(writer, expr->parts.items[1]);
        if (expr->parts.count < 3)
            break;
        write_joint(writer, JOINT_ELSE);
        write_token(writer);
        expr = expr->parts.items[2];
        if (expr->kind != EXPR_IF || is_wrapped(expr)) {
            write_body(writer, expr);
            break;
        }
        write_joint(writer, JOINT_SPACE);
    }
    close_region(writer);
}

static void write_alternatives(Writer *writer, Patterns alternatives) {
    write_pattern(writer, alternatives.items[0]);
    for (size_t i = 1; i < alternatives.count; i++) {
        bool is_kept = writer->next->starts_line;
        if (is_kept)
            write_joint(writer, JOINT_SERIES);
        else
            open_hang(writer, HANG_OPERAND, 0);
        write_token(writer);
        write_joint(writer, JOINT_SPACE);
        write_pattern(writer, alternatives.items[i]);
        if (!is_kept)
            close_region(writer);
    }
}

static void write_arm(Writer *writer, const Arm *arm) {
    open_group(writer);
    if (arm->takes != TAKES_VALUE) {
        write_token(writer);
        if (arm->takes == TAKES_TYPE_ERROR)
            write_word(writer);
        write_joint(writer, JOINT_SPACE);
    }
    write_alternatives(writer, arm->alternatives);
    if (arm->guard) {
        open_hang(writer, HANG_OPERAND, 2 * INDENT);
        write_token(writer);
        write_clause(writer, arm->guard);
        close_region(writer);
    }
    write_word(writer);
    write_body(writer, arm->body);
    end_sequence(writer, arm->body);
    close_region(writer);
}

void write_bar(Writer *writer, bool is_first, Joint joint) {
    if (is_first) {
        write_first_bar(writer, joint);
        return;
    }
    write_joint(writer, joint);
    write_token(writer);
    write_joint(writer, JOINT_SPACE);
}

static bool is_too_much_for_a_line(const Expr *match) {
    EACH (arm, match->arms)
        if (arm->body->kind == EXPR_MATCH)
            return true;
    return match->arms.count > MOST_ARMS_ON_A_LINE;
}

void write_match(Writer *writer, const Expr *match) {
    Joint joint = is_too_much_for_a_line(match) ? JOINT_BREAK : JOINT_SERIES;
    open_group(writer);
    write_header(writer, match->parts.items[0]);
    open_nest(writer, 0);
    EACH (arm, match->arms) {
        write_bar(writer, !arm_index, arm_index ? joint : JOINT_KEPT_LINE);
        write_arm(writer, arm);
    }
    close_bracket(writer, JOINT_LINE);
}

void write_range(Writer *writer, const Expr *expr) {
    write_token(writer);
    write_joint(writer, JOINT_SPACE);
    if (expr->pattern)
        write_pattern(writer, expr->pattern);
    else
        write_token(writer);
    write_word(writer);
    write_clause(writer, expr->parts.items[0]);
    if (expr->pattern)
        return;
    open_hang(writer, HANG_OPERAND, INDENT);
    write_token(writer);
    write_clause(writer, expr->parts.items[1]);
    close_region(writer);
}

void write_loop(Writer *writer, const Expr *loop) {
    open_group(writer);
    if (loop->kind == EXPR_WHILE) {
        write_header(writer, loop->parts.items[0]);
    } else {
        open_group(writer);
        write_range(writer, loop);
        close_header(writer);
    }
    open_inside(writer, JOINT_KEPT_LINE);
    const Expr *body = loop->parts.items[loop->parts.count - 1];
    (is_bare_block(body) ? write_statements : write_sequence)(writer, body);
    close_bracket(writer, JOINT_LINE);
}
