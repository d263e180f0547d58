// Typing and elaboration of functions, let and sequences.
#include "checker.h"

// What is known of a binding before its body is checked.
typedef struct {
    Types parameters;
    const Type *result; // NULL if the body decides
} Header;

static Header resolve_header(Checker *checker, const Binding *binding, bool is_recursive) {
    Header header = {0};
    EACH (parameter, binding->parameters)
        PUSH(checker->arena, header.parameters,
             resolve_annotation(checker, parameter->type, parameter->name.span, "this parameter"));
    if (binding->result || is_recursive)
        header.result = resolve_annotation(checker, binding->result, binding->name.span, "this function's result");
    return header;
}

static const Type *curried(Checker *checker, Types parameters, const Type *result, Span span) {
    for (size_t i = parameters.count; i-- > 0;)
        result = function_type(parameters.items[i], result);
    return within_height(checker, result, span);
}

// (Sλ)
static Term *elaborate_body(Checker *checker, const Binding *binding, Header header, Span span) {
    size_t mark = checker->module->entries.count;
    Variables parameters = {0};
    for (size_t i = 0; i < header.parameters.count; i++)
        PUSH(checker->arena, parameters,
             declare_variable(checker, binding->parameters.items[i].name, header.parameters.items[i])->variable);
    Term *body = header.result ? check(checker, binding->body, header.result) : infer(checker, binding->body);
    leave_scope(checker, mark);
    if (!parameters.count)
        return body;
    Term *lambda =
        NEW_TERM(checker->arena, TERM_LAMBDA, curried(checker, header.parameters, body->type, span), span, body);
    lambda->binds = parameters;
    lambda->name = binding->name.text;
    return lambda;
}

Term *infer_function(Checker *checker, const Binding *binding, Span span) {
    return elaborate_body(checker, binding, resolve_header(checker, binding, false), span);
}

static Term *elaborate_let_rec(Checker *checker, const Expr *expr) {
    Term *group = new_term(checker->arena, TERM_LET_REC, simple_type(TYPE_UNIT), expr->span);
    Header *headers = NEW_ARRAY(checker->arena, Header, expr->bindings.count);
    for (size_t i = 0; i < expr->bindings.count; i++) {
        const Binding *binding = &expr->bindings.items[i];
        if (!binding->parameters.count)
            add_note(checker->diagnostics,
                     report_error(checker->diagnostics, binding->name.span, "a 'let rec' binding needs a parameter"),
                     "write 'let rec %s x = ...', with () if there is nothing to pass", binding->name.text);
        headers[i] = resolve_header(checker, binding, true);
        const Type *type = curried(checker, headers[i].parameters, headers[i].result, binding->name.span);
        PUSH(checker->arena, group->binds, declare_variable(checker, binding->name, type)->variable);
    }
    for (size_t i = 0; i < expr->bindings.count; i++) {
        const Binding *binding = &expr->bindings.items[i];
        PUSH(checker->arena, group->parts, elaborate_body(checker, binding, headers[i], binding->name.span));
    }
    return group;
}

Term *elaborate_let(Checker *checker, const Expr *expr) {
    if (expr->kind == EXPR_LET_REC)
        return elaborate_let_rec(checker, expr);
    const Binding *binding = &expr->bindings.items[0];
    PUSH(checker->arena, checker->being_defined, binding);
    Term *value = infer_function(checker, binding, binding->name.span);
    checker->being_defined.count--;
    if (value->kind == TERM_LAMBDA && !value->name)
        value->name = binding->name.text;
    return let_term(checker->arena, declare_variable(checker, binding->name, value->type)->variable, value);
}

static void warn_of_unused(Checker *checker, size_t mark) {
    for (size_t i = mark; i < checker->module->entries.count; i++) {
        const Meaning *local = checker->module->entries.items[i].meaning;
        if (!local->is_used && local->name[0] != '_')
            add_note(checker->diagnostics,
                     report_warning(checker->diagnostics, "unused", local->variable->span, "'%s' is never used",
                                    local->name),
                     "if that is meant, call it '_%s'", local->name);
    }
}

Term *infer_block(Checker *checker, const Expr *expr) {
    size_t mark = checker->module->entries.count;
    Term *block = new_term(checker->arena, TERM_BLOCK, NULL, expr->span);
    EACH (statement, expr->parts) {
        PUSH(checker->arena, block->parts, infer(checker, *statement));
        if (block->parts.count < expr->parts.count)
            warn_if_discarded(checker, *statement, last_part(block));
    }
    block->type = last_part(block)->type;
    warn_of_unused(checker, mark);
    leave_scope(checker, mark);
    return block;
}
