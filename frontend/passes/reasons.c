// Finds the declaration that asks for the type of an argument or of a written value, while each still has its own cast.
#include "gtfl/passes.h"

typedef struct {
    Arena *arena;
    Map values; // (variable, NULL) -> the term that a let gives it
} Finder;

// Looks through names for other names, and for the fields of a record such as a module.
static const Term *known_value(const Finder *finder, const Term *term) {
    while (term->kind == TERM_CAST && subject_of(term)->type == term->type)
        term = subject_of(term);
    if (term->kind == TERM_VARIABLE) {
        const Term *value = map_get(&finder->values, term->variable, NULL);
        return value ? value : term;
    }
    const Term *record = term->kind == TERM_PROJECT ? known_value(finder, without_casts(subject_of(term))) : term;
    for (size_t i = 0; record != term && record->kind == TERM_RECORD && i < record->parts.count; i++)
        if (record->labels[i] == term->label)
            return known_value(finder, part(record, i));
    return term;
}

static const Reason *declaration_of(const Finder *finder, Term *term) {
    while (term->kind == TERM_CAST || term->kind == TERM_PROJECT || term->kind == TERM_READ)
        term = subject_of(term);
    return term->kind == TERM_VARIABLE ? NEW(finder->arena, Reason, REASON_DECLARATION, term->variable->span) : NULL;
}

static const Reason *reason_for_argument(const Finder *finder, Term *head, size_t index) {
    const Term *function = known_value(finder, head);
    if (function->kind == TERM_CONSTRUCT)
        return function->constructor->span.source
                   ? NEW(finder->arena, Reason, REASON_DECLARATION, function->constructor->span)
                   : NULL;
    while (function->kind == TERM_LAMBDA && index >= function->binds.count) {
        index -= function->binds.count;
        function = body_of(function);
    }
    return function->kind == TERM_LAMBDA
               ? NEW(finder->arena, Reason, REASON_PARAMETER, function->binds.items[index]->span)
               : declaration_of(finder, head);
}

static bool lacks_reason(const Term *term) {
    return term->kind == TERM_CAST && !term->reason && subject_of(term)->type != term->type;
}

static void visit(Finder *finder, Term *term);

// Returns how many arguments the call has been given, and sets `*head` to its function.
static size_t visit_call(Finder *finder, Term *apply, Term **head) {
    size_t index = 0;
    *head = without_casts(callee_of(apply));
    if ((*head)->kind == TERM_APPLY)
        index = visit_call(finder, *head, head);
    else
        visit(finder, *head);
    Term *argument = argument_of(apply);
    visit(finder, argument);
    // That of a generic function is cast to its instance's type, and then to the erasure.
    for (; argument->kind == TERM_CAST && !argument->reason; argument = subject_of(argument))
        if (lacks_reason(argument))
            argument->reason = reason_for_argument(finder, *head, index);
    return index + 1;
}

static void visit(Finder *finder, Term *term) {
    if (term->kind == TERM_APPLY) {
        visit_call(finder, term, &(Term *){0});
        return;
    }
    for (size_t i = 0; is_declaration(term) && i < term->parts.count; i++) {
        const Term *value = known_value(finder, part(term, i));
        if (value->kind == TERM_LAMBDA || value->kind == TERM_RECORD || value->kind == TERM_CONSTRUCT)
            map_put(&finder->values, term->binds.items[i], NULL, value);
    }
    EACH (inner, term->parts)
        visit(finder, *inner);
    if (term->kind == TERM_WRITE && lacks_reason(last_part(term)))
        last_part(term)->reason = declaration_of(finder, subject_of(term));
}

void find_reasons(Program *program) {
    Finder finder = {.arena = program->arena};
    visit(&finder, program->body);
    map_free(&finder.values);
}
