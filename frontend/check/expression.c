// Gradual typing and elaboration of the paper's expressions: the figures "Static Semantics" and "Elaboration".
#include "checker.h"

#include <string.h>

static const Expr *operand(const Expr *expr, size_t index) {
    return expr->parts.items[index];
}

static Term *constant(Checker *checker, TypeKind kind, Literal literal, Span span) {
    Term *term = new_term(checker->arena, TERM_CONSTANT, simple_type(kind), span);
    term->literal = literal;
    return term;
}

Term *infer_for(Checker *checker, const Expr *expr, const Type *target) {
    TypeKind cells = allocated_kind(expr);
    const Type *wanted = is_cells(cells) && is_determined(target) ? unfold(target) : NULL;
    if (wanted && (wanted->kind == cells || wanted->kind == TYPE_UNKNOWN))
        return infer_allocation(checker, expr, wanted->element ? wanted->element : wanted);
    return infer_expecting(checker, expr, target);
}

Term *check(Checker *checker, const Expr *expr, const Type *target) {
    return cast_to(checker, infer_for(checker, expr, settled(target)), target);
}

Term *check_annotated(Checker *checker, const Expr *expr, const Type *target, Span span) {
    Term *cast = because(checker, check(checker, expr, target), (Reason){REASON_ANNOTATION, span});
    // New cells take their element type from the annotation.
    if (is_cells(allocated_kind(expr)))
        EACH (element, subject_of(cast)->parts)
            if ((*element)->kind == TERM_CAST && (*element)->type == unfold(target)->element)
                (*element)->reason = cast->reason;
    return cast;
}

Term *call_predefined(Checker *checker, Predefined which, Term *argument, Span span) {
    const Type *type = predefined(which)->type;
    Term *function = cast_term(checker, primitive_term(checker->arena, predefined(which), span), type, span);
    return NEW_TERM(checker->arena, TERM_APPLY, type->codomain, span, function,
                    cast_term(checker, argument, type->domain, span));
}

Variable *bind_temporary(Checker *checker, Terms *statements, const char *name, Term *value) {
    Variable *variable = new_variable(checker->arena, name, value->type, value->span);
    PUSH(checker->arena, *statements, let_term(checker->arena, variable, value));
    return variable;
}

Term *block_of(Checker *checker, Terms statements, Term *result) {
    if (!statements.count)
        return result;
    Term *block = new_term(checker->arena, TERM_BLOCK, result->type, result->span);
    block->parts = statements;
    PUSH(checker->arena, block->parts, result);
    return block;
}

Term *meaning_term(Checker *checker, const Meaning *meaning, Span span) {
    if (meaning->variable)
        return variable_term(checker->arena, meaning->variable, span);
    Term *term = new_term(checker->arena, meaning->primitive ? TERM_PRIMITIVE : TERM_CONSTRUCT, meaning->type, span);
    if (meaning->primitive)
        term->primitive = meaning->primitive;
    else
        term->constructor = meaning->constructor;
    return term;
}

// (Sx)
static Term *infer_name(Checker *checker, const Expr *expr) {
    const Meaning *meaning = look_up(checker, SPACE_VALUE, expr->name);
    return meaning ? meaning_term(checker, meaning, expr->span) : error_term(checker, expr->span);
}

// (S::)
static Term *infer_ascription(Checker *checker, const Expr *expr) {
    Term *cast =
        check_annotated(checker, operand(expr, 0), resolve_type(checker, expr->annotation), expr->annotation->span);
    cast->span = expr->span;
    return cast;
}

// $"a{e}b"  ~>  concat [|"a", the text of e, "b"|]
static Term *infer_interpolation(Checker *checker, const Expr *expr) {
    const Type *string = simple_type(TYPE_STRING);
    Term *pieces = new_term(checker->arena, TERM_CELLS, cells_type(TYPE_ARRAY, string), expr->span);
    EACH (each, expr->parts) {
        Term *piece = infer_for(checker, *each, unknown_type());
        if (piece->type != string)
            piece = call_predefined(checker, PREDEFINED_text_of, piece, piece->span);
        if (piece->kind != TERM_CONSTANT || piece->literal.string->length || !pieces->parts.count)
            PUSH(checker->arena, pieces->parts, piece);
    }
    if (pieces->parts.count != 2)
        return call_predefined(checker, PREDEFINED_concat, pieces, expr->span);
    pieces->kind = TERM_BINARY;
    pieces->op = OPERATOR_APPEND;
    pieces->type = string;
    return pieces;
}

// (Sif)
static Term *infer_if(Checker *checker, const Expr *expr, const Type *expected) {
    Term *test = check(checker, operand(expr, 0), simple_type(TYPE_BOOL));
    Term *branches[2] = {infer_expecting(checker, operand(expr, 1), expected)};
    bool has_else = expr->parts.count == 3;
    branches[1] =
        has_else ? infer_expecting(checker, operand(expr, 2), expected) : unit_term(checker->arena, expr->span);
    if (!has_else && !is_subtype(branches[0]->type, branches[1]->type)) {
        Diagnostic *error =
            report_error(checker->diagnostics, expr->span, "the branches have types %s and Unit, which have no join",
                         type_text(checker, branches[0]->type));
        add_note(checker->diagnostics, error, "a missing 'else' is 'else ()'");
        return error_term(checker, expr->span);
    }
    Reason reason =
        reason_for_join(has_else ? REASON_IF : REASON_MISSING_ELSE, expr->span, (Terms){branches, 2}, expected);
    const Type *type = join_branches(checker, branches, 2, reason);
    return NEW_TERM(checker->arena, TERM_IF, type, expr->span, test, branches[0], branches[1]);
}

static Term *infer_logical(Checker *checker, const Expr *expr) {
    const Type *type = simple_type(TYPE_BOOL);
    Term *test = check(checker, operand(expr, 0), type), *rest = check(checker, operand(expr, 1), type);
    bool is_or = expr->kind == EXPR_OR;
    Term *decided = constant(checker, TYPE_BOOL, (Literal){is_or}, expr->span);
    return NEW_TERM(checker->arena, TERM_IF, type, expr->span, test, is_or ? decided : rest, is_or ? rest : decided);
}

static void advise_on_operator(Checker *checker, Diagnostic *error, Operator op, TypeKind found) {
    const char *text = operator_text(op);
    if (operand_kind(op) == TYPE_INT && op != OPERATOR_REMAINDER && found == TYPE_FLOAT)
        add_note(checker->diagnostics, error, "'%s' is for Int; for Float write '%s.'", text, text);
    else if (op == OPERATOR_ADD && found == TYPE_STRING)
        add_note(checker->diagnostics, error, "'+' is for Int; strings are joined with '++'");
    else if (operand_kind(op) == TYPE_FLOAT && found == TYPE_INT)
        add_note(checker->diagnostics, error, "'%s' is for Float; for Int write '%.1s'", text, text);
    else if (op == OPERATOR_SUBTRACT && found == TYPE_FUNCTION)
        add_note(checker->diagnostics, error, "a negative argument needs parentheses, as in f (-1)");
    else if (found == TYPE_UNIT)
        add_note(checker->diagnostics, error, "a call binds more tightly than '%s', so write f (a %s b)", text, text);
    else if (op == OPERATOR_APPEND)
        add_note(checker->diagnostics, error, "'++' joins strings; show makes a string of any value");
}

static void offer_operator(Checker *checker, Diagnostic *error, const Expr *expr, const Term *found) {
    const char *text = operator_text(expr->op);
    TypeKind wanted = operand_kind(expr->op), kind = found->type->kind;
    Span sign = span_at(expr->span.source, expr->span.point, strlen(text));
    if (wanted == TYPE_INT && expr->op != OPERATOR_REMAINDER && kind == TYPE_FLOAT)
        add_fix(checker->diagnostics, error, NULL, sign, "%s.", text);
    else if (expr->op == OPERATOR_ADD && kind == TYPE_STRING)
        add_fix(checker->diagnostics, error, NULL, sign, "++");
    else if (wanted == TYPE_FLOAT && kind == TYPE_INT)
        add_fix(checker->diagnostics, error, NULL, sign, "%.1s", text);
    else if (expr->op == OPERATOR_APPEND && kind != TYPE_FUNCTION && kind != TYPE_UNIT && kind != TYPE_REF)
        offer_showing(checker, error, found->span);
}

// An operand is blamed where it stands if that is on the operator's line, and otherwise at the operator.
static Term *cast_operand(Checker *checker, const Expr *expr, Term *term, const Type *type, Diagnostic **error) {
    if (term->type == type || *error)
        return cast_term(checker, term, type, term->span);
    bool is_near = span_position(term->span).line == span_position(expr->span).line;
    Term *cast = cast_or_report(checker, term, type, is_near ? term->span : expr->span, error);
    advise_on_operator(checker, *error, expr->op, term->type->kind);
    offer_operator(checker, *error, expr, term);
    return cast;
}

// (S+), and comparisons at the meet of their operands
static Term *infer_binary(Checker *checker, const Expr *expr) {
    Term *left = infer(checker, operand(expr, 0)), *right = infer(checker, operand(expr, 1));
    bool is_comparison = operand_kind(expr->op) == TYPE_UNKNOWN;
    const Type *type = is_comparison ? static_meet(settled(left->type), settled(right->type), UNKNOWN_YIELDS)
                                     : simple_type(operand_kind(expr->op));
    if (!type || (is_comparison && type->kind != TYPE_UNKNOWN && !is_comparable(expr->op, type->kind))) {
        Diagnostic *error = report_error(checker->diagnostics, expr->span, "cannot compare %s with %s",
                                         type_text(checker, left->type), type_text(checker, right->type));
        if (left->type->kind == TYPE_REF || right->type->kind == TYPE_REF)
            offer_reading(checker, error, left->type->kind == TYPE_REF ? left->span : right->span);
        if (left->type->kind == TYPE_REF || right->type->kind == TYPE_REF)
            add_note(checker->diagnostics, error, "the contents of a ref are read with '!'%s",
                     left->type->kind == TYPE_REF && expr->op == OPERATOR_EQUAL ? ", and set with ':='" : "");
        else if (type)
            add_note(checker->diagnostics, error, "'%s' compares values of type Int, Float%s", operator_text(expr->op),
                     is_comparable(expr->op, TYPE_BOOL) ? ", String, Bool or Unit" : " or String");
        if (type && type->kind != TYPE_FUNCTION && type->kind != TYPE_REF)
            add_note(checker->diagnostics, error, "other values are compared by their structure with %s",
                     is_equality(expr->op) ? "'equal a b'" : "'compare a b', which gives -1, 0 or 1");
        return constant(checker, TYPE_BOOL, (Literal){0}, expr->span);
    }
    Diagnostic *error = NULL;
    left = cast_operand(checker, expr, left, type, &error);
    right = cast_operand(checker, expr, right, type, &error);
    if (error)
        return error_term(checker, expr->span);
    Term *term =
        NEW_TERM(checker->arena, TERM_BINARY, is_comparison ? simple_type(TYPE_BOOL) : type, expr->span, left, right);
    term->op = expr->op;
    return term;
}

void warn_if_discarded(Checker *checker, const Expr *expr, const Term *term) {
    if (expr->kind == EXPR_BINARY && (expr->op == OPERATOR_EQUAL || expr->op == OPERATOR_LESS)) {
        Diagnostic *warning = report_warning(checker->diagnostics, "discarded", expr->span,
                                             "this is a comparison, and its result is discarded");
        add_note(checker->diagnostics, warning, "to assign to a ref or an element, write ':='");
        const char *sign = expr->span.source->text + expr->span.point;
        bool is_arrow = strncmp(sign, "<-", 2) == 0;
        if (is_arrow || (expr->op == OPERATOR_EQUAL && sign[1] != '='))
            add_fix(checker->diagnostics, warning, NULL, span_at(expr->span.source, expr->span.point, 1 + is_arrow),
                    ":=");
    }
    if (expr->kind != EXPR_APPLY || term->type->kind != TYPE_FUNCTION)
        return;
    Diagnostic *warning =
        report_warning(checker->diagnostics, "partial-application", expr->span,
                       "this call gives a function of type %s, which is discarded", type_text(checker, term->type));
    add_note(checker->diagnostics, warning, "is an argument missing?");
}

static Term *infer_while(Checker *checker, const Expr *expr) {
    Term *test = check(checker, operand(expr, 0), simple_type(TYPE_BOOL)), *body = infer(checker, operand(expr, 1));
    warn_if_discarded(checker, operand(expr, 1), body);
    return NEW_TERM(checker->arena, TERM_WHILE, simple_type(TYPE_UNIT), expr->span, test, body);
}

Term *infer(Checker *checker, const Expr *expr) {
    return infer_expecting(checker, expr, NULL);
}

Term *infer_expecting(Checker *checker, const Expr *expr, const Type *expected) {
    if (generic_meaning(checker, expr))
        return infer_application(checker, expr, expected);
    switch (expr->kind) {
    case EXPR_LITERAL: return constant(checker, literal_type(expr->literal_kind)->kind, expr->literal, expr->span);
    case EXPR_INTERPOLATION: return infer_interpolation(checker, expr);
    case EXPR_NAME: return infer_name(checker, expr);
    case EXPR_ASCRIBE: return infer_ascription(checker, expr);
    case EXPR_FUNCTION: return infer_function(checker, expr, expected);
    case EXPR_APPLY: return infer_application(checker, expr, expected);
    case EXPR_PIPE: return infer_pipe(checker, expr, expected);
    case EXPR_IF: return infer_if(checker, expr, expected);
    case EXPR_RECORD: return infer_record(checker, expr, expected);
    case EXPR_REPLACE:
    case EXPR_EXTEND: return infer_update(checker, expr);
    case EXPR_PROJECT: return infer_projection(checker, expr);
    case EXPR_BINARY: return infer_binary(checker, expr);
    case EXPR_AND:
    case EXPR_OR: return infer_logical(checker, expr);
    case EXPR_BLOCK: return infer_block(checker, expr, expected);
    case EXPR_WHILE: return infer_while(checker, expr);
    case EXPR_FOR: return infer_range(checker, expr, NULL);
    case EXPR_TABULATE:
    case EXPR_REF:
    case EXPR_ARRAY:
    case EXPR_MAKE_ARRAY: return infer_allocation(checker, expr, NULL);
    case EXPR_INDEX:
    case EXPR_DEREF: return infer_read(checker, expr);
    case EXPR_ASSIGN: return infer_write(checker, expr);
    case EXPR_MATCH: return infer_match(checker, expr, expected);
    case EXPR_LET:
    case EXPR_LET_REC:
    case EXPR_LET_PATTERN: break; // these stand only in blocks and as items
    }
    UNREACHABLE();
}
