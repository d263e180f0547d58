// Replaces names by the atoms that they stand for. This is what makes m.f, for an imported m, a known function.
#include "gtfl/passes.h"

typedef struct {
    Arena *arena;
    Propagation propagation;
    Map atoms; // (variable, NULL) -> its value; (variable, label) -> that field of its value
} Propagator;

static bool is_atom(const Term *term) {
    return !term->parts.count && (term->kind == TERM_CONSTANT || term->kind == TERM_VARIABLE ||
                                  term->kind == TERM_PRIMITIVE || term->kind == TERM_CONSTRUCT);
}

static void remember(Propagator *propagator, const Variable *variable, const Term *value) {
    if (propagator->propagation == PROPAGATES_IMPORTED && !variable->is_imported)
        return;
    if (is_atom(value))
        map_put(&propagator->atoms, variable, NULL, value);
    for (size_t i = 0; value->kind == TERM_RECORD && i < value->parts.count; i++)
        if (is_atom(part(value, i)))
            map_put(&propagator->atoms, variable, value->labels[i], part(value, i));
}

static void rewrite(Propagator *propagator, Term *term) {
    EACH (inner, term->parts)
        rewrite(propagator, *inner);
    const Term *atom = NULL;
    if (term->kind == TERM_LET)
        remember(propagator, term->binds.items[0], value_of(term));
    else if (term->kind == TERM_VARIABLE)
        atom = map_get(&propagator->atoms, term->variable, NULL);
    else if (term->kind == TERM_PROJECT && subject_of(term)->kind == TERM_VARIABLE)
        atom = map_get(&propagator->atoms, subject_of(term)->variable, term->label);
    if (atom && !(propagator->propagation == PROPAGATES_NAMES && atom->kind == TERM_CONSTANT)) {
        Span span = term->span;
        *term = *atom;
        term->span = span;
    }
}

void propagate(Program *program, Propagation propagation) {
    Propagator propagator = {program->arena, propagation};
    rewrite(&propagator, program->body);
    map_free(&propagator.atoms);
}
