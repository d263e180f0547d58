// Finds the bounds and overflow checks of a counting loop that can be made once, before it starts.
//
// A term that is linear in the index lies between its values in the first and the last turn. If it neither overflows
// nor is out of bounds in those two, it does so in none, and a copy of the loop without those checks can run. The same
// holds with short loops inside: a term that is linear in each index, the others being fixed, has its extremes where
// every index is at one of its ends.
#include "gtfl/plan.h"

enum {
    LARGEST_BODY = 400,   // in terms: the loop is written twice, and a longer body gains too little
    LARGEST_FORMULA = 40, // likewise, of a function that is written out in the loop
    MOST_DEPTH = 2,       // of short loops, and of formulas in formulas: each level multiplies the probes
    MOST_SHORT_TURNS = 8, // a longer loop gains more from probes of its own
};

// The set of the indices that a term's value is linear in, as bits.
typedef uint32_t Variation;
static const Variation STEADY = 0, OWN_INDEX = 1, VARYING = UINT32_MAX;

typedef struct {
    Plan *plan;
    LoopBounds *bounds;
    Probes *probes;
    Map variations; // (variable, NULL), for those bound in the loop
    Map written;    // (shape, NULL)
    size_t loop_depth, formula_depth, counter_writes;
    bool may_write_anything, is_unsuitable, is_worthwhile;
} LoopSurvey;

static void set_variation(LoopSurvey *survey, const Variable *variable, Variation variation) {
    map_put(&survey->variations, variable, NULL, integer_key(variation));
}

static const Term *without_idle_casts(Plan *plan, const Term *term) {
    while (term->kind == TERM_CAST &&
           is_idle_cast(plan->flow, subject_of(term)->values, subject_of(term)->type, term->cast->evidence))
        term = subject_of(term);
    return term;
}

static bool is_only_int(const ValueSet *set) {
    return only_member(set) && only_member(set)->kind == TYPE_INT;
}

static bool is_int_constant(const Term *term) {
    return term->kind == TERM_CONSTANT && is_only_int(term->values);
}

static bool is_short_loop(const Term *term) {
    if (term->kind != TERM_FOR || !is_int_constant(first_index_of(term)) || !is_int_constant(last_index_of(term)))
        return false;
    int64_t first = first_index_of(term)->literal.integer, last = last_index_of(term)->literal.integer;
    int64_t low = term->step > 0 ? first : last, high = term->step > 0 ? last : first;
    return low <= high && (uint64_t)high - (uint64_t)low < MOST_SHORT_TURNS;
}

// ---- Counters: while !i < n do ...; i := !i + 1 done

// The variable that this reads or writes as a ref, if any.
static const Variable *ref_in(const Term *access) {
    bool is_access = (access->kind == TERM_READ || access->kind == TERM_WRITE) && !index_of(access);
    const Term *subject = is_access ? without_casts(subject_of(access)) : NULL;
    return subject && subject->kind == TERM_VARIABLE ? subject->variable : NULL;
}

// Whether this reads a ref that holds only Ints, with no check, and that no other code can reach.
static bool reads_counter(Plan *plan, const Term *term) {
    if (term->kind != TERM_READ || !ref_in(term) || usage_of(plan, ref_in(term))->is_aliased)
        return false;
    const Term *ref = without_idle_casts(plan, subject_of(term));
    const Access *access = access_of(plan, term);
    if (ref->kind != TERM_VARIABLE || !only_member(ref->values) || access->cases.count != 1)
        return false;
    const AccessCase *only = access->cases.items;
    return only->shape && !only->check && is_only_int(only->shape->slots[0]) &&
           usage_of(plan, ref->variable)->is_new_ref;
}

// What the last statement adds to the counter, or 0 if it does anything else.
static int64_t stride_in(Plan *plan, const Term *body, const Variable *counter) {
    body = without_idle_casts(plan, body);
    if (body->kind == TERM_BLOCK)
        return stride_in(plan, last_part(body), counter);
    if (body->kind != TERM_WRITE || ref_in(body) != counter)
        return 0;
    const Term *sum = without_idle_casts(plan, last_part(body));
    if (sum->kind != TERM_BINARY || !is_additive(sum->op))
        return 0;
    const Term *old = without_idle_casts(plan, part(sum, 0)), *amount = without_idle_casts(plan, part(sum, 1));
    if (!reads_counter(plan, old) || ref_in(old) != counter || !is_int_constant(amount) || amount->literal.integer <= 0)
        return 0;
    return sum->op == OPERATOR_ADD ? amount->literal.integer : -amount->literal.integer;
}

static bool find_counter(Plan *plan, const Term *loop, LoopBounds *bounds) {
    const Term *test = without_idle_casts(plan, condition_of(loop));
    if (test->kind != TERM_BINARY || operand_kind(test->op) != TYPE_UNKNOWN || is_equality(test->op))
        return false;
    const Term *count = without_idle_casts(plan, part(test, 0));
    if (!reads_counter(plan, count) || !is_only_int(part(test, 1)->values))
        return false;
    int64_t stride = stride_in(plan, body_of(loop), ref_in(count));
    bool is_rising = test->op == OPERATOR_LESS || test->op == OPERATOR_LESS_EQUAL;
    bounds->test = test;
    bounds->counter = ref_in(count);
    bounds->may_recover = stride != 1 && stride != -1; // the last turn may come before the limit
    return is_rising ? stride > 0 : stride < 0;
}

// ---- Formulas: small functions that only calculate

static bool is_formula(Plan *plan, const Term *term, size_t depth);

static bool has_no_checks(const Checks *checks) {
    return !checks->usual && !checks->unusual.count;
}

// NULL unless the call can be replaced by the lambda's body.
static const Term *formula_called_by(Plan *plan, const Term *apply, size_t depth) {
    const Call *call = call_of(plan, apply);
    if (depth == MOST_DEPTH || !call->shape || call->shape->lambdas.count != 1 || !has_no_checks(&call->result) ||
        without_idle_casts(plan, call->function)->kind != TERM_VARIABLE)
        return NULL;
    for (size_t i = 0; i < call->count; i++)
        if (!has_no_checks(&call->steps[i].checks))
            return NULL;
    const Term *lambda = call->shape->lambdas.items[0];
    const Function *function = function_of(plan, lambda);
    bool is_simple = function->size <= LARGEST_FORMULA && !function->closure->captured.count &&
                     lambda->binds.count == call->count && is_formula(plan, body_of(lambda), depth + 1);
    return is_simple ? lambda : NULL;
}

static bool is_formula(Plan *plan, const Term *term, size_t depth) {
    if (term->kind == TERM_APPLY) {
        const Call *call = call_of(plan, term);
        for (size_t i = 0; i < call->count; i++)
            if (!is_formula(plan, argument_of(call->steps[i].apply), depth))
                return false;
        return formula_called_by(plan, term, depth);
    }
    EACH (inner, term->parts)
        if (!is_formula(plan, *inner, depth))
            return false;
    return term->kind == TERM_CONSTANT || term->kind == TERM_VARIABLE || term->kind == TERM_CAST ||
           term->kind == TERM_BINARY || term->kind == TERM_PROJECT;
}

// ---- What the loop does

static void find_effects(LoopSurvey *survey, const Term *term, size_t depth);

static void find_effects_of_call(LoopSurvey *survey, const Term *apply, size_t depth) {
    const Call *call = call_of(survey->plan, apply);
    survey->may_write_anything |= !formula_called_by(survey->plan, apply, 0);
    survey->is_unsuitable |= !call->shape || may_run_long(survey->plan, call->shape);
    find_effects(survey, call->function, depth);
    for (size_t i = 0; i < call->count; i++)
        find_effects(survey, argument_of(call->steps[i].apply), depth);
}

static void find_effects(LoopSurvey *survey, const Term *term, size_t depth) {
    if (term->kind == TERM_APPLY) {
        find_effects_of_call(survey, term, depth);
        return;
    }
    survey->is_unsuitable |=
        term->kind == TERM_LAMBDA || (is_loop(term) && (!is_short_loop(term) || depth == MOST_DEPTH));
    survey->may_write_anything |= effect_of(term) == EFFECT_ANYTHING;
    survey->bounds->may_recover |= term->kind == TERM_CATCH || term->kind == TERM_JUMP;
    survey->counter_writes += term->kind == TERM_WRITE && ref_in(term) && ref_in(term) == survey->bounds->counter;
    const ValueSet *cells = effect_of(term) == EFFECT_WRITES ? subject_of(term)->values : survey->plan->flow->none;
    survey->may_write_anything |= cells->is_any;
    for (size_t i = 0; i < cells->count; i++)
        map_put(&survey->written, cells->members[i]->shape, NULL, cells);
    EACH (variable, term->binds)
        set_variation(survey, *variable, VARYING);
    EACH (inner, term->parts)
        find_effects(survey, *inner, depth + is_loop(term));
}

// ---- How each term varies

// Whether it gives the same in every turn, and fails at most for its bounds.
static bool is_steady_access(LoopSurvey *survey, const Term *term) {
    const Access *access = access_of(survey->plan, term);
    if (access->cases.count != 1 || !access->cases.items[0].shape || access->cases.items[0].check)
        return false;
    return term->kind == TERM_PROJECT ||
           (!survey->may_write_anything && !map_get(&survey->written, access->cases.items[0].shape, NULL));
}

// The term's variation, given those of its first two parts and of all together.
static Variation combine(LoopSurvey *survey, const Term *term, Variation first, Variation second, Variation all) {
    if (is_empty_set(term->values))
        return VARYING;
    if (survey->bounds->counter && ref_in(term) == survey->bounds->counter && reads_counter(survey->plan, term))
        return OWN_INDEX;
    switch (term->kind) {
    case TERM_CONSTANT: return STEADY;
    case TERM_VARIABLE: return (Variation)(uintptr_t)map_get(&survey->variations, term->variable, NULL);
    case TERM_CAST: return without_idle_casts(survey->plan, term) != term ? all : VARYING;
    case TERM_BINARY:
        return is_additive(term->op) || (term->op == OPERATOR_MULTIPLY && !(first & second)) ? all : VARYING;
    case TERM_PROJECT:
    case TERM_READ: return all == STEADY && is_steady_access(survey, term) ? STEADY : VARYING;
    case TERM_PRIMITIVE: return all == STEADY && term->primitive->role == ROLE_MEASURES ? STEADY : VARYING;
    default: return VARYING; // which is safe for any kind
    }
}

// The probe takes the place of those from `mark` on, which are its parts.
static void prove(LoopSurvey *survey, Probe probe, size_t mark) {
    survey->probes->count = mark;
    PUSH(survey->plan->arena, *survey->probes, probe);
    map_put(&survey->bounds->proven, probe.term, NULL, probe.term);
}

static Variation visit(LoopSurvey *survey, const Term *term);

static Variation visit_call(LoopSurvey *survey, const Term *apply) {
    const Call *call = call_of(survey->plan, apply);
    size_t mark = survey->probes->count;
    Variation *arguments = NEW_ARRAY(survey->plan->arena, Variation, call->count), all = STEADY;
    for (size_t i = 0; i < call->count; i++)
        all |= arguments[i] = visit(survey, argument_of(call->steps[i].apply));
    const Term *formula = all == VARYING ? NULL : formula_called_by(survey->plan, apply, survey->formula_depth);
    if (!formula || is_empty_set(apply->values))
        return VARYING;
    for (size_t i = 0; i < call->count; i++)
        set_variation(survey, formula->binds.items[i], arguments[i]);
    // Another call may use the same body, so nothing in it counts as proven unless all of it is.
    LoopBounds trial = {.proven.arena = survey->plan->arena};
    LoopSurvey inner = *survey;
    inner.bounds = &trial;
    inner.probes = &trial.probes;
    inner.formula_depth++;
    Variation result = visit(&inner, body_of(formula));
    survey->variations = inner.variations;
    if (result != VARYING)
        prove(survey, (Probe){PROBE_VALUE, apply}, mark);
    return result;
}

static void visit_short_loop(LoopSurvey *survey, const Term *loop) {
    Probes *outer = survey->probes, inner = {0};
    survey->probes = &inner;
    set_variation(survey, loop->binds.items[0], OWN_INDEX << ++survey->loop_depth);
    visit(survey, body_of(loop));
    survey->loop_depth--;
    survey->probes = outer;
    PUSH(survey->plan->arena, *outer, {PROBE_LOOP, loop, inner});
}

// Only what runs in every turn is looked at: a check under a condition may well be meant to fail at the ends.
static Variation visit(LoopSurvey *survey, const Term *term) {
    if (term->kind == TERM_APPLY)
        return visit_call(survey, term);
    if (is_short_loop(term)) {
        visit_short_loop(survey, term);
        return VARYING;
    }
    Variation first = VARYING, second = VARYING, all = STEADY;
    size_t mark = survey->probes->count;
    for (size_t i = 0, count = parts_that_always_run(term); i < count; i++) {
        Variation variation = visit(survey, part(term, i));
        first = i == 0 ? variation : first;
        second = i == 1 ? variation : second;
        all |= variation;
    }
    Variation variation = combine(survey, term, first, second, all);
    bool is_declared = term->kind == TERM_LET && first != VARYING;
    if (variation != VARYING || is_declared) {
        prove(survey, (Probe){PROBE_VALUE, term}, mark);
    } else if (index_of(term) && first == STEADY && second != VARYING) {
        prove(survey, (Probe){PROBE_BOUNDS, term}, survey->probes->count);
        survey->is_worthwhile |= second != STEADY;
    }
    if (is_declared)
        set_variation(survey, term->binds.items[0], first);
    return variation;
}

const LoopBounds *loop_bounds(Plan *plan, const Term *loop) {
    if (!plan->is_optimising || term_size(loop) > LARGEST_BODY)
        return NULL;
    Map empty = {.arena = plan->arena};
    LoopBounds *bounds = NEW(plan->arena, LoopBounds, .proven = empty);
    LoopSurvey survey = {plan, bounds, &bounds->probes, empty, empty};
    bool is_while = loop->kind == TERM_WHILE;
    if (is_while && !find_counter(plan, loop, bounds))
        return NULL;
    find_effects(&survey, body_of(loop), 0);
    if (is_while)
        find_effects(&survey, bounds->test, 0);
    else
        set_variation(&survey, loop->binds.items[0], OWN_INDEX);
    if (survey.is_unsuitable ||
        (is_while && (survey.counter_writes != 1 || visit(&survey, part(bounds->test, 1)) != STEADY)))
        return NULL;
    visit(&survey, body_of(loop));
    return survey.is_worthwhile ? bounds : NULL;
}
