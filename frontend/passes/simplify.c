// Moves every cast inward to the terms that produce a value, composing it with the casts that it meets, and drops
// those that can change nothing. Composition is associative, so this keeps what a program does.
#include "gtfl/passes.h"

// The casts around a term, composed, and the type that they give it. Without a cast there are none.
typedef struct {
    const Cast *cast;
    const Type *type;
} Enclosing;

// A cast from a function's or record's type to another type stays even if it is an identity, since the static type is
// what says that a later use needs no check of its own.
static Term *apply_casts(Arena *arena, Term *term, Enclosing enclosing) {
    if (!enclosing.cast)
        return term;
    const Evidence *evidence = enclosing.cast->evidence;
    if (evidence &&
        (is_base(term->type->kind) || (enclosing.type == term->type && evidence == identity_evidence(term->type))))
        return term;
    Term *cast = NEW_TERM(arena, TERM_CAST, enclosing.type, enclosing.cast->span, term);
    cast->target = enclosing.type;
    cast->cast = enclosing.cast;
    return cast;
}

static Term *simplify_term(Arena *arena, Term *term, Enclosing enclosing) {
    for (; term->kind == TERM_CAST; term = subject_of(term)) {
        const Type *source = subject_of(term)->type;
        if (source == term->target && source == term->type)
            continue;
        const Cast *leaf = NEW(arena, Cast, initial_evidence(source, term->target), term->span, term->reason);
        enclosing = (Enclosing){precompose(arena, leaf, enclosing.cast), enclosing.cast ? enclosing.type : term->type};
    }
    if (term->kind == TERM_PROJECT)
        set_subject(term, subject_of(subject_of(term)));
    if (term->kind == TERM_TEST)
        term->cast = NEW(arena, Cast, initial_evidence(subject_of(term)->type, term->target), term->span);
    for (size_t i = 0; i < term->parts.count; i++)
        term->parts.items[i] =
            simplify_term(arena, part(term, i), passes_value_of(term, i) ? enclosing : (Enclosing){0});
    // A jump has no value. The casts around it have also gone to where it lands.
    bool is_passive = term->kind == TERM_JUMP || (term->parts.count && passes_value_of(term, term->parts.count - 1));
    if (!is_passive)
        return apply_casts(arena, term, enclosing);
    if (enclosing.cast)
        term->type = enclosing.type;
    return term;
}

void simplify(Program *program) {
    simplify_term(program->arena, program->body, (Enclosing){0});
}
