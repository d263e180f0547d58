// Typing and elaboration of functions, let and sequences.
#include "checker.h"

// What is known of a binding before its body is checked.
typedef struct {
    Types variables;
    Types parameters;
    const Type *result; // NULL if the body decides
} Header;

static void find_pattern_variables(Checker *checker, const Pattern *pattern, Names *names) {
    EACH (inner, pattern->parts)
        find_pattern_variables(checker, *inner, names);
    if (pattern->type)
        find_free_variables(checker, pattern->type, names);
}

// Those in the parameters and result of a let function that are not yet in scope are that function's own.
static Types declare_own_variables(Checker *checker, const Binding *binding) {
    Names names = {0};
    EACH (parameter, binding->parameters)
        find_pattern_variables(checker, *parameter, &names);
    if (binding->result && binding->parameters.count)
        find_free_variables(checker, binding->result, &names);
    return declare_type_variables(checker, names);
}

static Header resolve_header(Checker *checker, const Binding *binding, bool is_recursive) {
    size_t mark = checker->module->entries.count;
    Header header = {binding->name.text ? declare_own_variables(checker, binding) : (Types){0}};
    EACH (parameter, binding->parameters)
        PUSH(checker->arena, header.parameters, parameter_type(checker, *parameter));
    if (binding->result || is_recursive)
        header.result = resolve_annotation(checker, binding->result, binding->name.span, "this function's result");
    leave_scope(checker, mark);
    return header;
}

static const Type *curried(Checker *checker, Types parameters, const Type *result, Span span) {
    for (size_t i = parameters.count; i-- > 0;)
        result = function_type(parameters.items[i], result);
    return within_height(checker, result, span);
}

static const Type *expected_result(const Type *expected) {
    expected = expected ? unfold(expected) : NULL;
    return expected && expected->kind != TYPE_UNKNOWN ? expected->codomain : expected;
}

static Variable *bind_parameter(Checker *checker, const Pattern *parameter, const Type *type, Terms *statements) {
    const Pattern *pattern = without_annotation(parameter);
    if (pattern->kind == PATTERN_NAME)
        return declare_variable(checker, pattern->name, type)->variable;
    bool is_unit = pattern->kind == PATTERN_LITERAL && type->kind == TYPE_UNIT;
    Variable *variable = new_variable(checker->arena, is_unit ? "_" : "argument", type, pattern->span);
    if (!is_unit || literal_type(pattern->literal->literal_kind) != type)
        destructure(checker, pattern, variable_term(checker->arena, variable, pattern->span), statements);
    return variable;
}

// (Sλ) for the parameters from `first` on. A pattern is taken apart, which can fail, before the next argument is
// evaluated, so it ends a lambda.
static Term *elaborate_lambda(Checker *checker, const Binding *binding, Header header, size_t first,
                              const Type *expected, Span span) {
    if (first == header.parameters.count && binding->result)
        return check_annotated(checker, binding->body, header.result, binding->result->span);
    if (first == header.parameters.count)
        return header.result ? check(checker, binding->body, header.result)
                             : infer_expecting(checker, binding->body, expected);
    Variables parameters = {0};
    Terms statements = {0};
    size_t next = first, mark = checker->module->entries.count;
    for (; next < header.parameters.count && !statements.count; next++, expected = expected_result(expected))
        PUSH(checker->arena, parameters,
             bind_parameter(checker, binding->parameters.items[next], header.parameters.items[next], &statements));
    index_parameters(checker, mark);
    Term *body = block_of(checker, statements, elaborate_lambda(checker, binding, header, next, expected, span));
    const Type *type = curried(checker, (Types){header.parameters.items + first, next - first}, body->type, span);
    Term *lambda = NEW_TERM(checker->arena, TERM_LAMBDA, type, span, body);
    lambda->binds = parameters;
    lambda->name = binding->name.text;
    return lambda;
}

static Term *elaborate_body(Checker *checker, const Binding *binding, Header header, const Type *expected, Span span) {
    size_t mark = checker->module->entries.count;
    EACH (variable, header.variables)
        declare(checker, NEW(checker->arena, Meaning, SPACE_TYPE, (*variable)->name, *variable));
    size_t reported = checker->diagnostics->reported.count;
    Term *term = elaborate_lambda(checker, binding, header, 0, expected, span);
    explain_miswritten_types(checker, binding, header.variables, reported);
    leave_scope(checker, mark);
    return term;
}

Term *infer_function(Checker *checker, const Expr *expr, const Type *expected) {
    const Binding *binding = &expr->bindings.items[0];
    return elaborate_body(checker, binding, resolve_header(checker, binding, false), expected, expr->span);
}

static Variable *declare_binding(Checker *checker, const Binding *binding, Header header, const Type *type) {
    Meaning *meaning = declare_variable(checker, binding->name, type);
    meaning->parameters = header.variables;
    if (meaning->symbol)
        meaning->symbol->binding = binding;
    return meaning->variable;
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
        PUSH(checker->arena, group->binds, declare_binding(checker, binding, headers[i], type));
    }
    for (size_t i = 0; i < expr->bindings.count; i++) {
        const Binding *binding = &expr->bindings.items[i];
        PUSH(checker->arena, group->parts, elaborate_body(checker, binding, headers[i], NULL, binding->name.span));
    }
    return group;
}

static Term *elaborate_binding(Checker *checker, const Binding *binding) {
    PUSH(checker->arena, checker->being_defined, binding);
    Header header = resolve_header(checker, binding, false);
    Term *value = elaborate_body(checker, binding, header, NULL, binding->name.span);
    checker->being_defined.count--;
    if (value->kind == TERM_LAMBDA && !value->name)
        value->name = binding->name.text;
    const Type *type = header.variables.count ? within_size(checker, value->type, binding->name.span) : value->type;
    return let_term(checker->arena, declare_binding(checker, binding, header, type), value);
}

void elaborate_let(Checker *checker, const Expr *expr, Terms *statements) {
    if (expr->kind != EXPR_LET_PATTERN) {
        PUSH(checker->arena, *statements,
             expr->kind == EXPR_LET ? elaborate_binding(checker, expr->bindings.items)
                                    : elaborate_let_rec(checker, expr));
        return;
    }
    const Expr *value = expr->parts.items[0];
    bool is_annotated = expr->pattern->kind == PATTERN_TYPED;
    Term *term = is_annotated ? check_annotated(checker, value, pattern_annotation(checker, expr->pattern),
                                                expr->pattern->type->span)
                              : infer(checker, value);
    destructure(checker, expr->pattern, term, statements);
}

static void warn_of_unused(Checker *checker, size_t mark) {
    for (size_t i = mark; i < checker->module->entries.count; i++) {
        const Meaning *local = checker->module->entries.items[i].meaning;
        if (local->is_used || local->name[0] == '_')
            continue;
        Span span = local->variable->span;
        Diagnostic *warning = report_warning(checker->diagnostics, "unused", span, "'%s' is never used", local->name);
        add_note(checker->diagnostics, warning, "if that is meant, call it '_%s'", local->name);
        if (local->is_punned)
            add_fix(checker->diagnostics, warning, NULL, span, "%s = _%s", local->name, local->name);
        else
            add_fix(checker->diagnostics, warning, NULL, span, "_%s", local->name);
    }
}

static bool is_let(const Expr *expr) {
    return expr->kind == EXPR_LET || expr->kind == EXPR_LET_REC || expr->kind == EXPR_LET_PATTERN;
}

Term *infer_block(Checker *checker, const Expr *expr, const Type *expected) {
    size_t mark = checker->module->entries.count, last = expr->parts.count - 1;
    Term *block = new_term(checker->arena, TERM_BLOCK, NULL, expr->span);
    for (size_t i = 0; i < last; i++) {
        const Expr *statement = expr->parts.items[i];
        if (is_let(statement)) {
            elaborate_let(checker, statement, &block->parts);
        } else {
            PUSH(checker->arena, block->parts, infer(checker, statement));
            warn_if_discarded(checker, statement, last_part(block));
        }
    }
    PUSH(checker->arena, block->parts, infer_expecting(checker, expr->parts.items[last], expected));
    block->type = last_part(block)->type;
    warn_of_unused(checker, mark);
    leave_scope(checker, mark);
    return block;
}
