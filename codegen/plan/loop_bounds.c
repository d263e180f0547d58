// Finds the bounds and overflow checks of a for loop that can be made once, before it starts.
//
// A term that is linear in the index lies between its values in the first and the last turn. If it neither overflows
// nor is out of bounds in those two, it does so in none, and a copy of the loop without those checks can run.
#include "gtfl/plan.h"

// In terms. The loop is written twice, and a longer body gains too little from losing its checks.
enum { LARGEST_BODY = 400 };

// How a term's value depends on the turn, as a rank: a term varies at least as much as its parts do.
typedef enum { STEADY = 1, LINEAR = 2, VARYING = 3 } Variation;

typedef struct {
    Plan *plan;
    LoopBounds *bounds;
    Map variations; // (variable, NULL), for those bound in the loop
    Map written;    // (shape, NULL)
    bool may_write_anything, has_inner_loop, has_long_call, is_worthwhile;
} LoopSurvey;

static bool calls_only_short_code(Plan *plan, const Term *apply) {
    const ValueSet *callees = callee_of(apply)->values;
    for (size_t i = 0; i < callees->count; i++)
        if (may_run_long(plan, callees->members[i]->shape))
            return false;
    return !callees->is_any;
}

static void find_effects(LoopSurvey *survey, const Term *term) {
    survey->has_inner_loop |= is_loop(term) || term->kind == TERM_LAMBDA;
    survey->may_write_anything |= effect_of(term) == EFFECT_ANYTHING;
    survey->has_long_call |= term->kind == TERM_APPLY && !calls_only_short_code(survey->plan, term);
    survey->bounds->may_recover |= term->kind == TERM_CATCH || term->kind == TERM_JUMP;
    const ValueSet *cells = effect_of(term) == EFFECT_WRITES ? subject_of(term)->values : survey->plan->flow->none;
    survey->may_write_anything |= cells->is_any;
    for (size_t i = 0; i < cells->count; i++)
        map_put(&survey->written, cells->members[i]->shape, NULL, cells);
    EACH (variable, term->binds)
        map_put(&survey->variations, *variable, NULL, integer_key(VARYING));
    EACH (inner, term->parts)
        find_effects(survey, *inner);
}

// Whether it gives the same in every turn, and fails at most for its bounds.
static bool is_steady_access(LoopSurvey *survey, const Term *term) {
    const Access *access = access_of(survey->plan, term);
    if (access->cases.count != 1 || !access->cases.items[0].shape || access->cases.items[0].check)
        return false;
    return term->kind == TERM_PROJECT ||
           (!survey->may_write_anything && !map_get(&survey->written, access->cases.items[0].shape, NULL));
}

// The term's variation, given the greatest among its parts and how many of them are linear.
static Variation combine(LoopSurvey *survey, const Term *term, Variation greatest, size_t linear_count) {
    if (is_empty_set(term->values))
        return VARYING;
    switch (term->kind) {
    case TERM_CONSTANT: return STEADY;
    case TERM_VARIABLE: {
        Variation known = (Variation)(uintptr_t)map_get(&survey->variations, term->variable, NULL);
        return known ? known : STEADY;
    }
    case TERM_CAST:
        return is_idle_cast(survey->plan->flow, subject_of(term)->values, subject_of(term)->type, term->cast->evidence)
                   ? greatest
                   : VARYING;
    case TERM_BINARY:
        return is_additive(term->op) || (term->op == OPERATOR_MULTIPLY && linear_count < 2) ? greatest : VARYING;
    case TERM_PROJECT:
    case TERM_READ: return greatest == STEADY && is_steady_access(survey, term) ? STEADY : VARYING;
    case TERM_PRIMITIVE: return greatest == STEADY && term->primitive->role == ROLE_MEASURES ? STEADY : VARYING;
    default: return VARYING; // which is safe for any kind
    }
}

static void prove(LoopSurvey *survey, const Term *term) {
    map_put(&survey->bounds->proven, term, NULL, term);
}

// Only what runs in every turn is looked at: a check under a condition may well be meant to fail at the ends.
static Variation visit(LoopSurvey *survey, const Term *term) {
    Arena *arena = survey->plan->arena;
    Variation first = VARYING, second = VARYING, greatest = STEADY;
    size_t linear_count = 0, mark = survey->bounds->probes.count;
    size_t count = parts_that_always_run(term);
    for (size_t i = 0; i < count; i++) {
        Variation variation = visit(survey, part(term, i));
        first = i == 0 ? variation : first;
        second = i == 1 ? variation : second;
        greatest = variation > greatest ? variation : greatest;
        linear_count += variation == LINEAR;
    }
    Variation variation = combine(survey, term, greatest, linear_count);
    bool is_declared = term->kind == TERM_LET && first != VARYING;
    if (variation != VARYING || is_declared) {
        survey->bounds->probes.count = mark;
        PUSH(arena, survey->bounds->probes, {term, false});
        prove(survey, term);
    } else if (index_of(term) && first == STEADY && second != VARYING) {
        PUSH(arena, survey->bounds->probes, {term, true});
        prove(survey, term);
        survey->is_worthwhile |= second == LINEAR;
    }
    if (is_declared)
        map_put(&survey->variations, term->binds.items[0], NULL, integer_key(first));
    return variation;
}

const LoopBounds *loop_bounds(Plan *plan, const Term *loop) {
    const Term *body = last_part(loop);
    if (!plan->is_optimising || term_size(body) > LARGEST_BODY)
        return NULL;
    Map empty = {.arena = plan->arena};
    LoopSurvey survey = {plan, NEW(plan->arena, LoopBounds, .proven = empty), empty, empty};
    find_effects(&survey, body);
    map_put(&survey.variations, loop->binds.items[0], NULL, integer_key(LINEAR));
    if (!survey.has_inner_loop && !survey.has_long_call)
        visit(&survey, body);
    return survey.is_worthwhile ? survey.bounds : NULL;
}
