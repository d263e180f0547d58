// Erases the static types of an elaborated program, which leaves RL.
#include "checker.h"

static void erase_variable(Variable *variable) {
    variable->type = erase(variable->type);
}

void erase_term(Term *term) {
    term->type = erase(term->type);
    EACH (variable, term->binds)
        erase_variable(*variable);
    if (term->kind == TERM_JOIN)
        erase_variable(term->point);
    if (term->kind == TERM_CAST || term->kind == TERM_TEST)
        term->target = erase(term->target);
    if (term->kind == TERM_READ || term->kind == TERM_WRITE)
        term->element = erase(term->element);
    EACH (inner, term->parts)
        erase_term(*inner);
}
