// Typing and elaboration of calls.
#include "checker.h"

static const Expr *callee_in(const Expr *application) {
    return application->parts.items[0];
}

static const Expr *argument_in(const Expr *application) {
    return application->parts.items[1];
}

Term *cast_argument(Checker *checker, const Expr *argument, Term *term, const Type *parameter) {
    Diagnostic *error = NULL;
    Term *cast = cast_or_report(checker, term, parameter, term->span, &error);
    if (argument->kind == EXPR_RECORD && is_tuple(term->type) && !is_tuple(unfold(parameter)))
        add_note(checker->diagnostics, error, "this is a tuple; arguments are separated by spaces, as in f a b");
    return cast;
}

// (Sapp), where `head` is what the application's function has become.
static Term *apply(Checker *checker, const Expr *expr, Term *head) {
    Diagnostic *error = NULL;
    const Expr *argument = argument_in(expr);
    // After a call that made no sense, the rest of its arguments may be the start of another item.
    if ((callee_in(expr)->kind == EXPR_APPLY && head->kind == TERM_CONSTANT) ||
        is_foreign_word(checker, callee_in(expr))) {
        index_unchecked(checker, argument);
        return head;
    }
    if (is_foreign_word(checker, argument))
        return infer(checker, argument);
    Term *function = cast_to_kind(checker, head, TYPE_FUNCTION, &error);
    if (function) {
        const Type *parameter = function->type->domain;
        Term *given = cast_argument(checker, argument, infer_for(checker, argument, settled(parameter)), parameter);
        return NEW_TERM(checker->arena, TERM_APPLY, function->type->codomain, expr->span, function, given);
    }
    if (argument->starts_line)
        add_note(checker->diagnostics, error,
                 "line %u is read as an argument; a new item starts in column 1, and a statement after ';'",
                 source_position(argument->span.source, argument->span.start).line);
    else if (callee_in(expr)->kind == EXPR_APPLY && is_format_prefix(argument_in(callee_in(expr))))
        add_note(checker->diagnostics, error, "%s", ADVICE_ON_HOLES);
    else if (callee_in(expr)->kind == EXPR_APPLY)
        add_note(checker->diagnostics, error,
                 "this call has too many arguments; one that is itself a call needs parentheses, as in f (g x)");
    if (argument->starts_line)
        index_unchecked(checker, argument);
    else
        infer(checker, argument);
    return error_term(checker, expr->span);
}

// Also takes a generic name without arguments.
Term *infer_application(Checker *checker, const Expr *expr, const Type *expected) {
    size_t count = 0, used = 0;
    for (const Expr *inner = expr; inner->kind == EXPR_APPLY; inner = callee_in(inner))
        count++;
    Exprs applications = {NEW_ARRAY(checker->arena, Expr *, count), count, count};
    for (size_t i = count; i-- > 0; expr = callee_in(expr))
        applications.items[i] = (Expr *)expr;
    index_call(checker, expr, applications);
    Term *term = generic_meaning(checker, expr) ? infer_generic_use(checker, expr, applications, expected, &used)
                                                : infer(checker, expr);
    for (; used < count; used++)
        term = apply(checker, applications.items[used], term);
    return term;
}

// a |> f  ~>  let x = a in f x
Term *infer_pipe(Checker *checker, const Expr *expr, const Type *expected) {
    const Expr *source = expr->parts.items[0], *function = expr->parts.items[1];
    Term *value = infer(checker, source);
    Name name = {.text = intern("|>"), .span = source->span};
    size_t mark = checker->module->entries.count;
    Variable *variable = declare_variable(checker, name, value->type)->variable;
    variable->name = "piped";
    Expr argument = {EXPR_NAME, .span = source->span, .name = name};
    Expr call = {EXPR_APPLY, .span = function->span, .parts = {(Expr *[]){(Expr *)function, &argument}, 2}};
    Term *result = infer_application(checker, &call, expected);
    leave_scope(checker, mark);
    return NEW_TERM(checker->arena, TERM_BLOCK, result->type, expr->span, let_term(checker->arena, variable, value),
                    result);
}
