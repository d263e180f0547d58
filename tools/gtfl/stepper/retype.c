// Checks the types of a state that has been turned into a term.
#include "machine.h"

typedef struct {
    const Abstraction *abstraction;
    Map checked;
    const char *problem;
} Retyper;

static const Term *check(Retyper *retyper, const Term *term) {
    // Terms that values share have the same parts.
    if (term->parts.count > 1 && map_get(&retyper->checked, term->parts.items, NULL))
        return NULL;
    EACH (inner, term->parts) {
        const Term *culprit = check(retyper, *inner);
        if (culprit)
            return culprit;
    }
    if (term->parts.count > 1)
        map_put(&retyper->checked, term->parts.items, NULL, term);
    if (term->kind == TERM_CAST)
        retyper->problem = fault_in_evidence(retyper->abstraction, term, term->cast->evidence, false);
    else if (!follows_typing_rule(term, false))
        retyper->problem = "its type does not follow from those of its parts";
    return retyper->problem ? term : NULL;
}

const Term *retype(const Abstraction *abstraction, Arena *arena, const Term *term, const char **problem) {
    Retyper retyper = {abstraction, .checked.arena = arena};
    const Term *culprit = check(&retyper, term);
    *problem = retyper.problem;
    return culprit;
}
