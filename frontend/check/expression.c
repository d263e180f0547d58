// Gradual typing and elaboration of the paper's expressions: the figures "Static Semantics" and "Elaboration".
#include "checker.h"

static const Expr *operand(const Expr *expr, size_t index) {
    return expr->parts.items[index];
}

static Term *constant(Checker *checker, TypeKind kind, Literal literal, Span span) {
    Term *term = new_term(checker->arena, TERM_CONSTANT, simple_type(kind), span);
    term->literal = literal;
    return term;
}

Term *check(Checker *checker, const Expr *expr, const Type *target) {
    TypeKind cells = allocated_kind(expr);
    bool sets_element = is_cells(cells) && (target->kind == cells || target->kind == TYPE_UNKNOWN);
    if (sets_element)
        return cast_to(checker, infer_allocation(checker, expr, target->element ? target->element : target), target);
    return cast_to(checker, infer(checker, expr), target);
}

// (Sx)
static Term *infer_name(Checker *checker, const Expr *expr) {
    const Meaning *meaning = look_up(checker, SPACE_VALUE, expr->name);
    if (!meaning)
        return error_term(checker, expr->span);
    if (meaning->variable)
        return variable_term(checker->arena, meaning->variable, expr->span);
    Term *term =
        new_term(checker->arena, meaning->primitive ? TERM_PRIMITIVE : TERM_CONSTRUCT, meaning->type, expr->span);
    if (meaning->primitive)
        term->primitive = meaning->primitive;
    else
        term->constructor = meaning->constructor;
    return term;
}

// (S::)
static Term *infer_ascription(Checker *checker, const Expr *expr) {
    Term *cast = check(checker, operand(expr, 0), resolve_type(checker, expr->annotation));
    cast->span = expr->span;
    return cast;
}

// (Sapp)
static Term *infer_application(Checker *checker, const Expr *expr) {
    Diagnostic *error = NULL;
    const Expr *argument = operand(expr, 1);
    Term *head = infer(checker, operand(expr, 0));
    // After a call that made no sense, the rest of its arguments may be the start of another item.
    if ((operand(expr, 0)->kind == EXPR_APPLY && head->kind == TERM_CONSTANT) ||
        is_foreign_word(checker, operand(expr, 0)))
        return head;
    if (is_foreign_word(checker, argument))
        return infer(checker, argument);
    Term *function = cast_to_kind(checker, head, TYPE_FUNCTION, &error);
    if (function)
        return NEW_TERM(checker->arena, TERM_APPLY, function->type->codomain, expr->span, function,
                        check(checker, argument, function->type->domain));
    if (argument->starts_line)
        add_note(checker->diagnostics, error,
                 "line %u is read as an argument; a new item starts in column 1, and a statement after ';'",
                 source_position(argument->span.source, argument->span.start).line);
    else if (operand(expr, 0)->kind == EXPR_APPLY)
        add_note(checker->diagnostics, error,
                 "this call has too many arguments; one that is itself a call needs parentheses, as in f (g x)");
    if (!argument->starts_line)
        infer(checker, argument);
    return error_term(checker, expr->span);
}

// (Sif)
static Term *infer_if(Checker *checker, const Expr *expr) {
    Term *test = check(checker, operand(expr, 0), simple_type(TYPE_BOOL));
    Term *branches[2] = {infer(checker, operand(expr, 1))};
    bool has_else = expr->parts.count == 3;
    branches[1] = has_else ? infer(checker, operand(expr, 2)) : unit_term(checker->arena, expr->span);
    if (!has_else && !initial_evidence(branches[0]->type, branches[1]->type)) {
        Diagnostic *error =
            report_error(checker->diagnostics, expr->span, "the branches have types %s and Unit, which have no join",
                         type_text(checker, branches[0]->type));
        add_note(checker->diagnostics, error, "a missing 'else' is 'else ()'");
        return error_term(checker, expr->span);
    }
    const Type *type = join_branches(checker, branches, 2, expr->span);
    return NEW_TERM(checker->arena, TERM_IF, type, expr->span, test, branches[0], branches[1]);
}

static Term *infer_logical(Checker *checker, const Expr *expr) {
    const Type *type = simple_type(TYPE_BOOL);
    Term *test = check(checker, operand(expr, 0), type), *rest = check(checker, operand(expr, 1), type);
    bool is_or = expr->kind == EXPR_OR;
    Term *decided = constant(checker, TYPE_BOOL, (Literal){is_or}, expr->span);
    return NEW_TERM(checker->arena, TERM_IF, type, expr->span, test, is_or ? decided : rest, is_or ? rest : decided);
}

// (Srec)
static Term *infer_record(Checker *checker, const Expr *expr) {
    Term *record = new_term(checker->arena, TERM_RECORD, NULL, expr->span);
    Field *fields = NEW_ARRAY(checker->arena, Field, expr->parts.count);
    record->labels = NEW_ARRAY(checker->arena, const char *, expr->parts.count);
    for (size_t i = 0; i < expr->parts.count; i++) {
        PUSH(checker->arena, record->parts, infer(checker, operand(expr, i)));
        record->labels[i] = expr->labels.items[i].text;
        fields[i] = (Field){record->labels[i], part(record, i)->type, LABEL_REQUIRED};
    }
    record->type = within_height(checker, record_type(fields, expr->parts.count, false), expr->span);
    return record;
}

static void report_missing_field(Checker *checker, const Type *type, Name label) {
    if (type->kind != TYPE_RECORD) {
        report_error(checker->diagnostics, label.span, "expected a record ([%s: ?]), found %s", label.text,
                     type_text(checker, type));
        return;
    }
    Diagnostic *error =
        report_error(checker->diagnostics, label.span, "%s has no field '%s'", type_text(checker, type), label.text);
    note_missing_export(checker, error, SPACE_VALUE, label.text);
    Spelling spelling = {.word = label.text};
    for (size_t i = 0; error && i < type->field_count; i++)
        offer_spelling(&spelling, type->fields[i].label);
    if (spelling.best && !error->notes.count)
        add_note(checker->diagnostics, error, "did you mean '%s'?", spelling.best);
}

// (Sproj)
static Term *infer_projection(Checker *checker, const Expr *expr) {
    Term *record = infer(checker, operand(expr, 0));
    const char *label = expr->name.text;
    const Type *field = record->type->kind == TYPE_RECORD    ? field_of(record->type, label).type
                        : record->type->kind == TYPE_UNKNOWN ? record->type
                                                             : NULL;
    if (!field && names_module(checker, operand(expr, 0))) {
        look_up(checker, SPACE_VALUE, (Name){operand(expr, 0)->name.text, label, expr->name.span});
        return error_term(checker, expr->span);
    }
    if (!field) {
        report_missing_field(checker, record->type, expr->name);
        return error_term(checker, expr->span);
    }
    Term *cast = cast_term(checker, record, projection_evidence(label, field)->left, expr->span);
    Term *term = NEW_TERM(checker->arena, TERM_PROJECT, field, expr->span, cast);
    term->label = label;
    return term;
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

// An operand is blamed where it stands if that is on the operator's line, and otherwise at the operator.
static Term *cast_operand(Checker *checker, const Expr *expr, Term *term, const Type *type, Diagnostic **error) {
    if (term->type == type || *error)
        return cast_term(checker, term, type, term->span);
    bool is_near = span_position(term->span).line == span_position(expr->span).line;
    Term *cast = cast_or_report(checker, term, type, is_near ? term->span : expr->span, error);
    advise_on_operator(checker, *error, expr->op, term->type->kind);
    return cast;
}

// (S+), and comparisons at the meet of their operands
static Term *infer_binary(Checker *checker, const Expr *expr) {
    Term *left = infer(checker, operand(expr, 0)), *right = infer(checker, operand(expr, 1));
    bool is_comparison = operand_kind(expr->op) == TYPE_UNKNOWN;
    const Type *type = is_comparison ? meet(left->type, right->type) : simple_type(operand_kind(expr->op));
    if (!type || (is_comparison && type->kind != TYPE_UNKNOWN && !is_comparable(expr->op, type->kind))) {
        Diagnostic *error = report_error(checker->diagnostics, expr->span, "cannot compare %s with %s",
                                         type_text(checker, left->type), type_text(checker, right->type));
        if (left->type->kind == TYPE_REF || right->type->kind == TYPE_REF)
            add_note(checker->diagnostics, error, "the contents of a ref are read with '!'");
        else if (type)
            add_note(checker->diagnostics, error, "'%s' compares values of type Int, Float%s", operator_text(expr->op),
                     is_comparable(expr->op, TYPE_BOOL) ? ", String, Bool or Unit" : " or String");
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
    if (expr->kind == EXPR_BINARY && (expr->op == OPERATOR_EQUAL || expr->op == OPERATOR_LESS))
        add_note(checker->diagnostics,
                 report_warning(checker->diagnostics, "discarded", expr->span,
                                "this is a comparison, and its result is discarded"),
                 "to assign to a ref or an element, write ':='");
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
    switch (expr->kind) {
    case EXPR_LITERAL: return constant(checker, literal_type(expr->literal_kind)->kind, expr->literal, expr->span);
    case EXPR_NAME: return infer_name(checker, expr);
    case EXPR_ASCRIBE: return infer_ascription(checker, expr);
    case EXPR_FUNCTION: return infer_function(checker, &expr->bindings.items[0], expr->span);
    case EXPR_APPLY: return infer_application(checker, expr);
    case EXPR_IF: return infer_if(checker, expr);
    case EXPR_RECORD: return infer_record(checker, expr);
    case EXPR_PROJECT: return infer_projection(checker, expr);
    case EXPR_BINARY: return infer_binary(checker, expr);
    case EXPR_AND:
    case EXPR_OR: return infer_logical(checker, expr);
    case EXPR_BLOCK: return infer_block(checker, expr);
    case EXPR_LET:
    case EXPR_LET_REC: return elaborate_let(checker, expr);
    case EXPR_WHILE: return infer_while(checker, expr);
    case EXPR_FOR: return infer_range(checker, expr, NULL);
    case EXPR_TABULATE:
    case EXPR_REF:
    case EXPR_ARRAY:
    case EXPR_MAKE_ARRAY: return infer_allocation(checker, expr, NULL);
    case EXPR_INDEX:
    case EXPR_DEREF: return infer_read(checker, expr);
    case EXPR_ASSIGN: return infer_write(checker, expr);
    case EXPR_MATCH: return infer_match(checker, expr);
    }
    UNREACHABLE();
}
