// Typing and elaboration of arrays, refs and ranges.
#include "checker.h"

TypeKind allocated_kind(const Expr *expr) {
    bool is_array = expr->kind == EXPR_ARRAY || expr->kind == EXPR_TABULATE || expr->kind == EXPR_MAKE_ARRAY;
    return is_array ? TYPE_ARRAY : expr->kind == EXPR_REF ? TYPE_REF : TYPE_UNKNOWN;
}

static Term *infer_element(Checker *checker, const Expr *expr, const Type *element) {
    return element ? check(checker, expr, element) : infer(checker, expr);
}

static const Type *cells_of(Checker *checker, const Expr *expr, const Type *element) {
    return within_height(checker, cells_type(allocated_kind(expr), element), expr->span);
}

Term *element_term(Checker *checker, Term *array, Term *index, Span span) {
    Term *cells = cast_term(checker, array, array->type, span);
    Term *read = NEW_TERM(checker->arena, TERM_READ, array->type->element, span, cells, index);
    read->element = read->type;
    return read;
}

static Term *finish_range(Checker *checker, const Expr *expr, Variable *index, Term *first, Term *last, Term *body) {
    Term *term = NEW_TERM(checker->arena, TERM_FOR, simple_type(TYPE_UNIT), expr->span, first, last, body);
    PUSH(checker->arena, term->binds, index);
    term->step = expr->pattern ? 1 : expr->step;
    if (expr->kind == EXPR_TABULATE) {
        term->kind = TERM_TABULATE;
        term->type = cells_of(checker, expr, body->type);
    } else {
        warn_if_discarded(checker, expr->parts.items[expr->parts.count - 1], body);
    }
    return term;
}

// for p in xs do e done  ~>  let array = xs in for i = 0 to length array - 1 do let p = array.(i) in e done
static Term *infer_each(Checker *checker, const Expr *expr, const Type *element) {
    Arena *arena = checker->arena;
    const Type *number = simple_type(TYPE_INT);
    Span span = expr->parts.items[0]->span;
    Diagnostic *error = NULL;
    Term *subject = infer(checker, expr->parts.items[0]), *cells = cast_to_kind(checker, subject, TYPE_ARRAY, &error);
    if (subject->type->kind == TYPE_INT)
        add_note(checker->diagnostics, error, "a loop over numbers is written for i = 0 to n - 1");
    Terms before = {0}, inside = {0};
    Variable *array = bind_temporary(checker, &before, "array",
                                     cells ? cells : cast_term(checker, subject, ground_type(TYPE_ARRAY), span));
    Term *length = call_predefined(checker, PREDEFINED_length, variable_term(arena, array, span), span);
    Term *last = NEW_TERM(arena, TERM_BINARY, number, span, length, int_term(arena, 1, span));
    last->op = OPERATOR_SUBTRACT;
    Variable *index = new_variable(arena, "index", number, span);
    size_t mark = checker->module->entries.count;
    Term *each = element_term(checker, variable_term(arena, array, span), variable_term(arena, index, span), span);
    destructure(checker, expr->pattern, each, &inside);
    Term *body = block_of(checker, inside, infer_element(checker, expr->parts.items[1], element));
    leave_scope(checker, mark);
    return block_of(checker, before, finish_range(checker, expr, index, int_term(arena, 0, span), last, body));
}

Term *infer_range(Checker *checker, const Expr *expr, const Type *element) {
    if (expr->pattern)
        return infer_each(checker, expr, element);
    const Type *index = simple_type(TYPE_INT);
    Term *first = check(checker, expr->parts.items[0], index), *last = check(checker, expr->parts.items[1], index);
    size_t mark = checker->module->entries.count;
    Variable *variable = declare_variable(checker, expr->name, index)->variable;
    Term *body = infer_element(checker, expr->parts.items[2], element);
    leave_scope(checker, mark);
    return finish_range(checker, expr, variable, first, last, body);
}

// A ∨ (B ∨ C), with each element cast to that.
static const Type *join_elements(Checker *checker, Term *array) {
    if (!array->parts.count) {
        require_static(checker, array->span, "without an annotation [||] has type Array ?");
        return unknown_type();
    }
    const Type *join = last_part(array)->type;
    for (size_t i = array->parts.count - 1; join && i-- > 0;)
        join = join_or_report(checker, part(array, i)->type, join, array->span, "elements");
    if (!join)
        return unknown_type();
    Reason reason = reason_for_join(REASON_ELEMENTS, array->span, array->parts, NULL);
    EACH (element, array->parts)
        *element = because(checker, cast_to(checker, *element, join), reason);
    return join;
}

Term *infer_allocation(Checker *checker, const Expr *expr, const Type *element) {
    if (expr->kind == EXPR_TABULATE)
        return infer_range(checker, expr, element);
    Term *term = new_term(checker->arena, expr->kind == EXPR_MAKE_ARRAY ? TERM_FILL : TERM_CELLS, NULL, expr->span);
    EACH (inner, expr->parts) {
        bool is_length = term->kind == TERM_FILL && !term->parts.count;
        PUSH(checker->arena, term->parts, infer_element(checker, *inner, is_length ? simple_type(TYPE_INT) : element));
    }
    if (!element)
        element = expr->kind == EXPR_ARRAY ? join_elements(checker, term) : last_part(term)->type;
    term->type = cells_of(checker, expr, element);
    return term;
}

Term *infer_read(Checker *checker, const Expr *expr) {
    TypeKind kind = expr->kind == EXPR_INDEX ? TYPE_ARRAY : TYPE_REF;
    Diagnostic *error = NULL;
    Term *subject = infer(checker, expr->parts.items[0]), *cells = cast_to_kind(checker, subject, kind, &error);
    if (kind == TYPE_ARRAY && subject->type->kind == TYPE_STRING)
        add_note(checker->diagnostics, error, "a string's bytes are read with byte_at");
    if (kind == TYPE_REF)
        add_note(checker->diagnostics, error, "'!' reads a ref and ':=' writes one; %s",
                 subject->type->kind == TYPE_BOOL ? "a Bool is negated with 'not'"
                                                  : "a ref is made with 'ref', as in let x = ref 0");
    if (subject->type->kind == TYPE_BOOL && kind == TYPE_REF && expr->span.source->text[expr->span.point] == '!')
        add_fix(checker->diagnostics, error, "Change to 'not'", span_at(expr->span.source, expr->span.point, 1),
                "not ");
    const Type *element = cells ? cells->type->element : unknown_type();
    Term *read = NEW_TERM(checker->arena, TERM_READ, element, expr->span, cells ? cells : subject);
    read->element = element;
    if (kind == TYPE_ARRAY)
        PUSH(checker->arena, read->parts, check(checker, expr->parts.items[1], simple_type(TYPE_INT)));
    return read;
}

Term *infer_write(Checker *checker, const Expr *expr) {
    Term *write = infer_read(checker, expr->parts.items[0]);
    PUSH(checker->arena, write->parts, check(checker, expr->parts.items[1], write->element));
    write->kind = TERM_WRITE;
    write->type = simple_type(TYPE_UNIT);
    write->span = expr->span;
    return write;
}
