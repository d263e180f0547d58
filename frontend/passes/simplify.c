// Moves every cast inward to the terms that produce a value, composing it with the casts that it meets, and drops
// those that can change nothing. Composition is associative, so this keeps what a program does.
#include "gtfl/passes.h"

typedef struct {
    Program *program;
    Diagnostics *diagnostics;
} Simplifier;

// The casts around a term, composed, and the type that they give it. Without a cast there are none.
typedef struct {
    const Cast *cast;
    const Type *type;
} Enclosing;

// Replays the leaves in order, and returns the one that fails. `*value` is then the evidence that reached it.
static const Cast *failing_leaf(const Cast *cast, const Evidence **value) {
    for (; cast->first; cast = cast->second) {
        const Evidence *next = compose(*value, cast->first->evidence);
        if (!next)
            return failing_leaf(cast->first, value);
        *value = next;
    }
    return cast;
}

static void warn_of_failure(Simplifier *simplifier, const Cast *cast, const Type *subject) {
    const Evidence *value = identity_evidence(subject);
    const Cast *leaf = failing_leaf(cast, &value);
    TypeStyle style = {.as_source = true, .aliases = &simplifier->program->aliases};
    Text text = {0};
    print_type(&text, leaf->evidence->right, style);
    text_append(&text, ", found ");
    print_type(&text, value->right, style);
    Diagnostic *warning = report_warning(simplifier->diagnostics, "failing-cast", leaf->span,
                                         "this cast fails whenever it is reached: expected %s", text_string(&text));
    text_truncate(&text, 0);
    if (warning && explain_composition_failure(&text, value, leaf->evidence))
        add_note(simplifier->diagnostics, warning, "%s", text_string(&text));
    if (leaf->advice)
        add_note(simplifier->diagnostics, warning, "%s", leaf->advice);
    text_free(&text);
}

// A cast from a function's or record's type to another type stays even if it is an identity, since the static type is
// what says that a later use needs no check of its own.
static Term *apply_casts(Simplifier *simplifier, Term *term, Enclosing enclosing) {
    if (!enclosing.cast)
        return term;
    const Evidence *evidence = enclosing.cast->evidence;
    if (evidence &&
        (is_base(term->type->kind) || (enclosing.type == term->type && evidence == identity_evidence(term->type))))
        return term;
    if (!evidence)
        warn_of_failure(simplifier, enclosing.cast, term->type);
    Term *cast = NEW_TERM(simplifier->program->arena, TERM_CAST, enclosing.type, enclosing.cast->span, term);
    cast->target = enclosing.type;
    cast->cast = enclosing.cast;
    return cast;
}

static Term *simplify_term(Simplifier *simplifier, Term *term, Enclosing enclosing) {
    Arena *arena = simplifier->program->arena;
    for (; term->kind == TERM_CAST; term = subject_of(term)) {
        const Type *source = subject_of(term)->type;
        if (source == term->target && source == term->type)
            continue;
        const Cast *leaf = NEW(arena, Cast, initial_evidence(source, term->target), term->span, .advice = term->advice);
        enclosing = (Enclosing){precompose(arena, leaf, enclosing.cast), enclosing.cast ? enclosing.type : term->type};
    }
    if (term->kind == TERM_PROJECT)
        set_subject(term, subject_of(subject_of(term)));
    if (term->kind == TERM_TEST)
        term->cast = NEW(arena, Cast, initial_evidence(subject_of(term)->type, term->target), term->span);
    for (size_t i = 0; i < term->parts.count; i++)
        term->parts.items[i] =
            simplify_term(simplifier, part(term, i), passes_value_of(term, i) ? enclosing : (Enclosing){0});
    // A jump has no value. The casts around it have also gone to where it lands.
    bool is_passive = term->kind == TERM_JUMP || (term->parts.count && passes_value_of(term, term->parts.count - 1));
    if (!is_passive)
        return apply_casts(simplifier, term, enclosing);
    if (enclosing.cast)
        term->type = enclosing.type;
    return term;
}

void simplify(Program *program, Diagnostics *diagnostics) {
    simplify_term(&(Simplifier){program, diagnostics}, program->body, (Enclosing){0});
}
