// Removes declarations that nothing uses, so that a library costs only what a program takes from it.
#include "gtfl/passes.h"

#include <string.h>

typedef struct {
    Map used; // (variable, NULL)
    bool keeps_root;
} Pruner;

static bool is_allocation(const Term *term) {
    return term->kind == TERM_LAMBDA || term->kind == TERM_RECORD || term->kind == TERM_CELLS ||
           term->kind == TERM_CONSTRUCT;
}

// A fresh value has the identity evidence of its type, so what a cast does to it is known.
static bool must_succeed(const Term *cast) {
    const Term *subject = subject_of(cast);
    return is_allocation(subject) && compose(identity_evidence(subject->type), cast->cast->evidence);
}

static bool has_effect(const Term *term) {
    if (term->kind == TERM_CAST ? !must_succeed(term) : effect_of(term) != EFFECT_NONE)
        return true;
    for (size_t i = 0; i < term->parts.count; i++)
        if (role_of_part(term, i) != PART_DEFERRED && has_effect(part(term, i)))
            return true;
    return false;
}

static bool is_needed(const Pruner *pruner, const Term *statement) {
    if (!is_declaration(statement))
        return true;
    EACH (variable, statement->binds)
        if (map_get(&pruner->used, *variable, NULL) || (pruner->keeps_root && !(*variable)->is_imported))
            return true;
    return has_effect(statement);
}

// Going backward sees every use of a declaration before the declaration.
static void visit(Pruner *pruner, Term *term) {
    if (term->kind == TERM_VARIABLE)
        map_put(&pruner->used, term->variable, NULL, term);
    size_t first_kept = term->parts.count;
    for (size_t i = term->parts.count; i-- > 0;) {
        Term *inner = part(term, i);
        if (!is_needed(pruner, inner))
            continue;
        visit(pruner, inner);
        term->parts.items[--first_kept] = inner;
    }
    if (first_kept) {
        term->parts.count -= first_kept;
        memmove((void *)term->parts.items, (void *)(term->parts.items + first_kept),
                term->parts.count * sizeof(Term *));
    }
}

void prune(Program *program, bool keeps_root) {
    Pruner pruner = {.keeps_root = keeps_root};
    EACH (export, program->exports)
        map_put(&pruner.used, export->variable, NULL, export);
    visit(&pruner, program->body);
    map_free(&pruner.used);
}
