// Checks a whole program: scopes, types, evidence, and what the passes so far have promised.
#include "gtfl/rl.h"

typedef struct {
    Promises promises;
    Map variables; // (variable, NULL) -> the variable while it is in scope, and then NULL
    Map seen;      // (term, NULL)
    Map joins;     // (point, NULL) -> while jumps may lead there, the term whose tail positions they must stand in
    const Term *culprit;
    const char *problem;
} Verifier;

static void require(Verifier *verifier, bool holds, const Term *term, const char *problem) {
    if (holds || verifier->problem)
        return;
    verifier->culprit = term;
    verifier->problem = problem;
}

static void open_scope(Verifier *verifier, const Term *binder) {
    EACH (variable, binder->binds) {
        require(verifier, !map_find(&verifier->variables, *variable, NULL), binder, "it binds a variable again");
        require(verifier, (*variable)->values || !verifier->promises.is_analysed, binder,
                "its variable has not been analysed");
        map_put(&verifier->variables, *variable, NULL, *variable);
    }
}

static void close_scope(Verifier *verifier, const Term *binder) {
    EACH (variable, binder->binds)
        map_put(&verifier->variables, *variable, NULL, NULL);
}

static void verify_cast(Verifier *verifier, const Term *cast) {
    const Term *subject = subject_of(cast);
    bool is_simplified = verifier->promises.is_simplified;
    const Evidence *evidence = is_simplified ? cast->cast->evidence : initial_evidence(subject->type, cast->target);
    const char *fault = fault_in_evidence(&BOUNDED_ROWS, cast, evidence, is_simplified);
    require(verifier, !fault, cast, fault);
    require(verifier, evidence || is_simplified, cast, "its judgement does not hold");
    require(verifier, !is_simplified || subject->kind != TERM_CAST || cast->kind == TERM_TEST, cast,
            "it has not been composed with its subject");
}

static void verify_saturation(Verifier *verifier, const Term *term) {
    if (term->kind == TERM_PRIMITIVE)
        require(verifier, term->parts.count == term->primitive->arity, term, "it lacks arguments");
    if (term->kind == TERM_CONSTRUCT)
        require(verifier, term->parts.count == term->constructor->fields.count, term, "it lacks fields");
    if (term->kind == TERM_LAMBDA && term->origin != ORIGIN_EXPORT)
        require(verifier, term->binds.count <= MAX_ARITY, term, "it has too many parameters");
}

static void verify_placement(Verifier *verifier, const Term *term, size_t index) {
    const Term *inner = part(term, index);
    if (is_declaration(inner))
        require(verifier, term->kind == TERM_BLOCK && inner != last_part(term), inner, "it is not a statement");
    if (inner->kind == TERM_ARM)
        require(verifier, role_of_part(term, index) == PART_BRANCH, inner, "it is not a branch");
    if (term->kind == TERM_LET_REC)
        require(verifier, inner->kind == TERM_LAMBDA, inner, "it is recursive, but no function");
}

// The term is in tail position within `outermost`.
static void verify(Verifier *verifier, const Term *term, const Term *outermost) {
    require(verifier, !map_get(&verifier->seen, term, NULL), term, "it stands in two places");
    map_put(&verifier->seen, term, NULL, term);
    Scope scope = scope_of(term);
    require(verifier, scope != SCOPE_NONE || !term->binds.count, term, "it binds a variable that has no scope");
    if (scope == SCOPE_PARTS_AND_REST_OF_BLOCK)
        open_scope(verifier, term);
    for (size_t i = 0; i < term->parts.count && !verifier->problem; i++) {
        if (scope == SCOPE_BODY && i + 1 == term->parts.count)
            open_scope(verifier, term);
        verify_placement(verifier, term, i);
        if (term->kind == TERM_JOIN)
            map_put(&verifier->joins, term->point, NULL, part(term, i) == jumper_of(term) ? outermost : NULL);
        verify(verifier, part(term, i), passes_value_of(term, i) ? outermost : part(term, i));
    }
    if (verifier->problem)
        return;
    if (scope == SCOPE_REST_OF_BLOCK)
        open_scope(verifier, term);
    if (scope == SCOPE_BODY)
        close_scope(verifier, term);
    EACH (statement, term->parts)
        if (is_declaration(*statement))
            close_scope(verifier, *statement);

    if (term->kind == TERM_VARIABLE)
        require(verifier, map_get(&verifier->variables, term->variable, NULL), term, "it is not in scope");
    if (term->kind == TERM_JUMP)
        require(verifier, map_get(&verifier->joins, term->point, NULL) == outermost, term,
                "it is not in tail position within its join");
    if (term->kind == TERM_CAST || term->kind == TERM_TEST)
        verify_cast(verifier, term);
    require(verifier, follows_typing_rule(term, verifier->promises.is_simplified), term,
            "its type does not follow from those of its parts");
    if (verifier->promises.is_saturated)
        verify_saturation(verifier, term);
    require(verifier, term->values || !verifier->promises.is_analysed, term, "it has not been analysed");
}

const char *verify_rl(const Program *program, Promises promises) {
    enum { LONGEST_EXCERPT = 400 };
    Verifier verifier = {promises};
    verify(&verifier, program->body, program->body);
    EACH (export, program->exports)
        require(&verifier, map_find(&verifier.variables, export->variable, NULL), program->body, "it lacks an export");
    map_free(&verifier.variables);
    map_free(&verifier.seen);
    map_free(&verifier.joins);
    if (!verifier.problem)
        return NULL;
    Text excerpt = {0};
    print_term(&excerpt, verifier.culprit,
               (TermStyle){.initial = promises.is_simplified ? NULL : initial_evidence, .is_one_line = true});
    Span span = verifier.culprit->span;
    return arena_format(program->arena, "%s:%u:%u: %s: %.*s", span.source->path, span_position(span).line,
                        span_position(span).column, verifier.problem, LONGEST_EXCERPT,
                        text_finish(&excerpt, program->arena));
}
