// The layout of expressions, apart from blocks, branches and loops.
#include "writer.h"

static void write_interpolation(Writer *writer, const Expr *expr) {
    write_token(writer);
    writer->one_line_depth++;
    for (size_t i = 1; i < expr->parts.count; i += 2) {
        write_sequence(writer, expr->parts.items[i]);
        write_closer(writer);
    }
    writer->one_line_depth--;
}

static void write_function(Writer *writer, const Binding *function) {
    bool is_lambda = next_is(writer, TOKEN_LAMBDA);
    open_group(writer);
    write_token(writer);
    writer->one_line_depth++;
    EACH (parameter, function->parameters) {
        write_joint(writer, is_lambda ? JOINT_TIGHT : JOINT_SPACE);
        write_pattern(writer, *parameter);
    }
    writer->one_line_depth--;
    write_joint(writer, is_lambda ? JOINT_TIGHT : JOINT_SPACE);
    write_token(writer);
    write_body(writer, function->body);
    end_sequence(writer, function->body);
    close_region(writer);
}

// ---- Calls and operators

static void write_arguments(Writer *writer, Exprs arguments) {
    bool has_function = false;
    EACH (argument, arguments) {
        keep_indentation_true(writer);
        open_hang(writer, hang_of_argument(*argument, argument_index + 1 == arguments.count && !has_function), INDENT);
        has_function |= (*argument)->kind == EXPR_FUNCTION;
        write_expression(writer, *argument);
        close_region(writer);
    }
}

static void reverse(Exprs exprs) {
    for (size_t i = 0; i < exprs.count / 2; i++) {
        Expr *first = exprs.items[i];
        exprs.items[i] = exprs.items[exprs.count - 1 - i];
        exprs.items[exprs.count - 1 - i] = first;
    }
}

static void write_call(Writer *writer, const Expr *call) {
    Exprs arguments = {0};
    do {
        PUSH(writer->arena, arguments, call->parts.items[1]);
        call = call->parts.items[0];
    } while (call->kind == EXPR_APPLY && !is_wrapped(call));
    reverse(arguments);
    open_group(writer);
    write_expression(writer, call);
    write_arguments(writer, arguments);
    close_region(writer);
}

// Those of all the operators of one precedence, in order.
static Exprs operands_of(Writer *writer, const Expr *chain) {
    Binds binds = precedence_of(chain);
    size_t rest = binds == BINDS_AS_OR || binds == BINDS_AS_AND;
    Exprs operands = {0};
    Expr *next;
    for (;; chain = next) {
        PUSH(writer->arena, operands, chain->parts.items[1 - rest]);
        next = chain->parts.items[rest];
        if (precedence_of(next) != binds || is_wrapped(next))
            break;
    }
    PUSH(writer->arena, operands, next);
    if (!rest)
        reverse(operands);
    return operands;
}

static void write_chain(Writer *writer, const Expr *chain, bool is_operand);

static void write_operand(Writer *writer, const Expr *operand) {
    if (precedence_of(operand) && !is_wrapped(operand))
        write_chain(writer, operand, true);
    else
        write_expression(writer, operand);
}

static void write_operation(Writer *writer, const Expr *operand) {
    write_token(writer);
    write_joint(writer, JOINT_SPACE);
    write_operand(writer, operand);
}

static void hang_operation(Writer *writer, const Expr *operand, Hang hang, uint8_t indent) {
    open_hang(writer, hang, indent);
    write_operation(writer, operand);
    close_region(writer);
}

// Conditions and stages get a line each; other operands fill their lines. A line breaks before an operator.
static void write_chain(Writer *writer, const Expr *chain, bool is_operand) {
    Binds binds = precedence_of(chain);
    Exprs operands = operands_of(writer, chain);
    bool is_series = binds == BINDS_AS_OR || binds == BINDS_AS_AND || binds == BINDS_AS_PIPE;
    open_group(writer);
    write_operand(writer, operands.items[0]);
    bool may_hug = operands.count == 2 && hang_of_argument(operands.items[1], false) != HANG_OPERAND;
    if (may_hug && !(is_series && writer->next->starts_line)) {
        hang_operation(writer, operands.items[1], HANG_HUG_IF_LONG, INDENT);
        close_region(writer);
        return;
    }
    open_continuation(writer, is_series && !is_operand);
    for (size_t i = 1; i < operands.count; i++) {
        if (is_series) {
            write_joint(writer, JOINT_KEPT_LINE);
            write_operation(writer, operands.items[i]);
        } else {
            hang_operation(writer, operands.items[i], HANG_OPERAND, 0);
        }
    }
    close_region(writer);
    close_region(writer);
}

// Before a number, the minus would become part of it.
static void write_negation(Writer *writer, const Expr *operand) {
    TokenKind next = writer->next[1].kind;
    bool is_apart = next == TOKEN_MINUS || next == TOKEN_MINUS_DOT || next == TOKEN_INTEGER || next == TOKEN_FLOAT;
    write_token(writer);
    write_joint(writer, is_apart ? JOINT_SPACE : JOINT_TIGHT);
    write_expression(writer, operand);
}

static void write_ascription(Writer *writer, const Expr *expr) {
    open_group(writer);
    write_expression(writer, expr->parts.items[0]);
    open_hang(writer, expr->annotation->kind == TYPE_SYNTAX_RECORD ? HANG_HUG_IF_LONG : HANG_OPERAND, INDENT);
    write_token(writer);
    write_joint(writer, JOINT_SPACE);
    write_type(writer, expr->annotation);
    close_region(writer);
    close_region(writer);
}

static void write_assignment(Writer *writer, const Expr *expr) {
    const Expr *target = expr->parts.items[0];
    open_group(writer);
    write_expression(writer, target->kind == EXPR_DEREF ? target->parts.items[0] : target);
    write_word(writer);
    write_body(writer, expr->parts.items[1]);
    close_region(writer);
}

static void write_access(Writer *writer, const Expr *expr) {
    write_expression(writer, expr->parts.items[0]);
    write_token(writer);
    write_token(writer);
    if (expr->kind == EXPR_PROJECT)
        return;
    write_sequence(writer, expr->parts.items[1]);
    write_closer(writer);
}

// ---- Brackets

static void write_record(Writer *writer, const Expr *record) {
    bool has_base = record->kind != EXPR_RECORD;
    open_bracket(writer);
    if (has_base) {
        write_sequence(writer, record->parts.items[0]);
        write_word(writer);
    }
    for (size_t i = 0; i < record->labels.count; i++) {
        start_element(writer, i, has_base ? JOINT_KEPT_LINE : JOINT_KEPT_EDGE);
        const Expr *value = record->parts.items[i + has_base];
        write_token(writer);
        write_word(writer);
        if (value->kind == EXPR_FUNCTION) {
            write_joint(writer, JOINT_SPACE);
            write_expression(writer, value);
        } else {
            write_body(writer, value);
        }
        end_sequence(writer, value);
    }
    close_list(writer, record->labels.count);
}

static bool is_table(const Expr *list) {
    EACH (element, list->parts)
        if ((*element)->kind != EXPR_LITERAL)
            return false;
    return list->kind == EXPR_ARRAY;
}

// An array of literals fills its lines, and keeps its rows if it is kept broken.
static void write_elements(Writer *writer, const Expr *list) {
    bool fills = is_table(list);
    open_bracket(writer);
    bool keeps_rows = writer->next->starts_line;
    EACH (element, list->parts) {
        if (!fills || !element_index) {
            start_element(writer, element_index, JOINT_KEPT_EDGE);
            write_sequence(writer, *element);
            continue;
        }
        write_separator(writer);
        if (keeps_rows && writer->next->starts_line) {
            write_joint(writer, JOINT_BREAK);
            write_sequence(writer, *element);
            continue;
        }
        open_hang(writer, HANG_BODY, 0);
        write_sequence(writer, *element);
        close_region(writer);
    }
    close_list(writer, list->parts.count);
}

static void write_tabulation(Writer *writer, const Expr *array) {
    open_bracket(writer);
    open_inside(writer, JOINT_KEPT_EDGE);
    write_sequence(writer, array->parts.items[array->parts.count - 1]);
    write_joint(writer, JOINT_LINE);
    open_group(writer);
    write_range(writer, array);
    close_region(writer);
    close_bracket(writer, JOINT_EDGE);
}

static void write_bare(Writer *writer, const Expr *expr) {
    switch (expr->kind) {
    case EXPR_LITERAL: write_literal(writer, expr); break;
    case EXPR_INTERPOLATION: write_interpolation(writer, expr); break;
    case EXPR_NAME: write_name(writer, expr->name); break;
    case EXPR_ASCRIBE: write_ascription(writer, expr); break;
    case EXPR_FUNCTION: write_function(writer, &expr->bindings.items[0]); break;
    case EXPR_APPLY: write_call(writer, expr); break;
    case EXPR_IF: write_if(writer, expr); break;
    case EXPR_RECORD: (is_tuple(expr) ? write_elements : write_record)(writer, expr); break;
    case EXPR_REPLACE:
    case EXPR_EXTEND: write_record(writer, expr); break;
    case EXPR_PROJECT:
    case EXPR_INDEX: write_access(writer, expr); break;
    case EXPR_BINARY:
    case EXPR_PIPE:
    case EXPR_AND:
    case EXPR_OR:
        if (is_negation(expr))
            write_negation(writer, expr->parts.items[1]);
        else
            write_chain(writer, expr, false);
        break;
    case EXPR_BLOCK:
        open_group(writer);
        open_continuation(writer, true);
        write_statements(writer, expr);
        close_region(writer);
        close_region(writer);
        break;
    case EXPR_LET:
    case EXPR_LET_REC:
    case EXPR_LET_PATTERN: write_let(writer, expr); break;
    case EXPR_WHILE:
    case EXPR_FOR: write_loop(writer, expr); break;
    case EXPR_TABULATE: write_tabulation(writer, expr); break;
    case EXPR_REF:
    case EXPR_MAKE_ARRAY:
        open_bracket(writer);
        write_arguments(writer, expr->parts);
        close_region(writer);
        break;
    case EXPR_ARRAY: write_elements(writer, expr); break;
    case EXPR_DEREF:
        write_token(writer);
        write_expression(writer, expr->parts.items[0]);
        break;
    case EXPR_ASSIGN: write_assignment(writer, expr); break;
    case EXPR_MATCH: write_match(writer, expr); break;
    }
}

static void end_parenthesised(Writer *writer) {
    drop_token(writer, TOKEN_SEMICOLON);
    drop_token(writer, TOKEN_COMMA);
}

// It is in one pair of parentheses, which starts here.
static void write_like_block(Writer *writer, const Expr *expr) {
    open_bracket(writer);
    open_inside(writer, expr->kind == EXPR_BLOCK ? JOINT_KEPT_EDGE : JOINT_EDGE);
    (expr->kind == EXPR_BLOCK ? write_statements : write_bare)(writer, expr);
    end_parenthesised(writer);
    close_bracket(writer, JOINT_EDGE);
}

void write_expression(Writer *writer, const Expr *expr) {
    uint32_t start = bare_start(expr);
    bool is_block = is_wrapped(expr) && is_like_block(expr);
    size_t parentheses = 0;
    for (; writer->next[is_block].start < start; parentheses++)
        write_token(writer);
    (is_block ? write_like_block : write_bare)(writer, expr);
    for (; parentheses; parentheses--) {
        end_parenthesised(writer);
        write_closer(writer);
    }
}

void write_body(Writer *writer, const Expr *body) {
    open_hang(writer, hang_of_body(body), INDENT);
    (is_bare_block(body) ? write_statements : write_expression)(writer, body);
    close_region(writer);
}
