// Building, measuring and copying RL terms.
#include "gtfl/rl.h"

#include <stdlib.h>

static const struct {
    const char *text;
    TypeKind operand;
} operators[] = {
#define X(NAME, TEXT, OPERAND) {TEXT, TYPE_##OPERAND},
    OPERATORS(X)
#undef X
};

const char *operator_text(Operator op) {
    return operators[op].text;
}

TypeKind operand_kind(Operator op) {
    return operators[op].operand;
}

bool is_comparable(Operator op, TypeKind kind) {
    return kind == TYPE_INT || kind == TYPE_FLOAT || kind == TYPE_STRING ||
           (is_equality(op) && (kind == TYPE_BOOL || kind == TYPE_UNIT));
}

Term *new_term(Arena *arena, TermKind kind, const Type *type, Span span) {
    return NEW(arena, Term, .kind = kind, .type = type, .span = span);
}

Term *with_parts(Arena *arena, Term *term, size_t count, Term *const *parts) {
    term->parts = (Terms){arena_copy(arena, (const void *)parts, count * sizeof(Term *)), count, count};
    return term;
}

Variable *new_variable(Arena *arena, const char *name, const Type *type, Span span) {
    return NEW(arena, Variable, .name = name, .type = type, .span = span);
}

Term *variable_term(Arena *arena, Variable *variable, Span span) {
    Term *term = new_term(arena, TERM_VARIABLE, variable->type, span);
    term->variable = variable;
    return term;
}

Term *let_term(Arena *arena, Variable *variable, Term *value) {
    Term *term = NEW_TERM(arena, TERM_LET, simple_type(TYPE_UNIT), variable->span, value);
    PUSH(arena, term->binds, variable);
    return term;
}

Term *unit_term(Arena *arena, Span span) {
    return new_term(arena, TERM_CONSTANT, simple_type(TYPE_UNIT), span);
}

Term *int_term(Arena *arena, int64_t number, Span span) {
    Term *term = new_term(arena, TERM_CONSTANT, simple_type(TYPE_INT), span);
    term->literal.integer = number;
    return term;
}

Term *primitive_term(Arena *arena, const Primitive *primitive, Span span) {
    Term *term = new_term(arena, TERM_PRIMITIVE, primitive->type, span);
    term->primitive = primitive;
    return term;
}

Term *arm_term(Arena *arena, Variable *bound, Term *body) {
    Term *arm = NEW_TERM(arena, TERM_ARM, body->type, body->span, body);
    if (bound)
        PUSH(arena, arm->binds, bound);
    return arm;
}

const Type *written_fields(const Term *update) {
    size_t count = update->parts.count - 1;
    Field *fields = reallocate(NULL, count * sizeof(Field));
    for (size_t i = 0; i < count; i++)
        fields[i] = field_of(update->type, update->labels[i]);
    const Type *written = record_type(fields, count, false);
    free(fields);
    return written;
}

const Type *result_after(const Type *function, size_t argument_count) {
    while (argument_count--)
        function = function->codomain;
    return function;
}

void curry_after(Arena *arena, Term *lambda, size_t count) {
    if (lambda->binds.count <= count)
        return;
    Term *rest = NEW_TERM(arena, TERM_LAMBDA, result_after(lambda->type, count), lambda->span, body_of(lambda));
    rest->binds = (Variables){lambda->binds.items + count, lambda->binds.count - count, lambda->binds.count - count};
    rest->name = lambda->name;
    lambda->binds.count = lambda->binds.capacity = count;
    with_parts(arena, lambda, 1, &rest);
}

size_t term_size(const Term *term) {
    size_t size = 1;
    EACH (inner, term->parts)
        size += term_size(*inner);
    return size;
}

Term *copy_term(Arena *arena, const Term *term, Map *renaming) {
    Term *copy = with_parts(arena, arena_copy(arena, term, sizeof(Term)), term->parts.count, term->parts.items);
    copy->binds = (Variables){0};
    EACH (variable, term->binds)
        PUSH(arena, copy->binds, map_put(renaming, *variable, NULL, arena_copy(arena, *variable, sizeof(Variable))));
    if (term->kind == TERM_VARIABLE && map_get(renaming, term->variable, NULL))
        copy->variable = map_get(renaming, term->variable, NULL);
    if (term->kind == TERM_JOIN)
        map_put(renaming, term->point, NULL, arena_copy(arena, term->point, sizeof(Variable)));
    if (term->kind == TERM_JOIN || term->kind == TERM_JUMP)
        copy->point = map_get(renaming, term->point, NULL);
    EACH (inner, copy->parts)
        *inner = copy_term(arena, *inner, renaming);
    return copy;
}

const Cast *precompose(Arena *arena, const Cast *first, const Cast *second) {
    if (!first || !second)
        return first ? first : second;
    const Evidence *evidence = compose(first->evidence, second->evidence);
    if (evidence == first->evidence)
        return first;
    return NEW(arena, Cast, evidence, first->span, .first = first, .second = second);
}
