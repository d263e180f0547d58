// Groups the applications of a spine f a b c into calls, each with as many arguments as its function takes.
#include "gtfl/plan.h"

// Each call looks at each lambda of its shape, up to this many, which keeps planning linear.
enum { MOST_LAMBDAS_COMPARED = 32 };

// The shape of all these functions, if none of them has been applied.
static const Shape *common_shape(const ValueSet *functions) {
    for (size_t i = 0; i < functions->count; i++)
        if (functions->members[i]->shape != functions->members[0]->shape || functions->members[i]->applied)
            return NULL;
    return functions->count ? functions->members[0]->shape : NULL;
}

// Whether the cast leaves alone whatever a function with this descriptor returns, going by the lambdas that it can be.
static bool is_idle_on_result(Plan *plan, const Descriptor *callee, const Evidence *evidence) {
    const Shape *shape = callee->shape;
    const ValueSet *results = result_set(shape);
    if (shape->lambdas.count > MOST_LAMBDAS_COMPARED)
        return is_idle_cast(plan->flow, results, NULL, evidence);
    EACH (lambda, shape->lambdas) {
        const Type *type = result_after((*lambda)->type, shape_arity(shape));
        if (is_as_precise(callee->evidence->left, (*lambda)->type) &&
            !is_idle_cast(plan->flow, has_one_descriptor(type) ? values_of_type(plan->flow, type) : results, type,
                          evidence))
            return false;
    }
    return true;
}

static void add_check(Plan *plan, Checks *checks, const Descriptor *callee, bool is_idle, Cast check) {
    PUSH(plan->arena, checks->unusual, {callee, is_idle ? NULL : arena_copy(plan->arena, &check, sizeof(check))});
}

// Takes the usual check out of the list of every callee's, and returns whether few are left.
static bool settle(Checks *checks) {
    checks->usual = checks->unusual.items[0].cast;
    EACH (each, checks->unusual)
        checks->usual = each->cast ? checks->usual : NULL;
    size_t kept = 0;
    EACH (each, checks->unusual)
        if (!is_same_check(each->cast, checks->usual))
            checks->unusual.items[kept++] = *each;
    checks->unusual.count = kept;
    return kept <= MAX_COMPARISONS;
}

static bool derive_checks(Plan *plan, Call *call) {
    const ValueSet *functions = call->function->values;
    for (size_t i = 0; i < functions->count; i++) {
        const Descriptor *callee = functions->members[i];
        const Evidence *evidence = callee->evidence;
        for (Step *step = call->steps; step < call->steps + call->count; step++, evidence = icod(evidence)) {
            if (step > call->steps && step->cast)
                evidence = compose(evidence, step->cast->cast->evidence);
            if (!evidence)
                return false;
            const Term *argument = argument_of(step->apply);
            add_check(plan, &step->checks, callee,
                      is_idle_cast(plan->flow, argument->values, argument->type, idom(evidence)),
                      (Cast){idom(evidence), argument->span, .context = GTFL_IN_ARGUMENT});
        }
        add_check(plan, &call->result, callee, is_idle_on_result(plan, callee, evidence),
                  (Cast){evidence, call->steps[call->count - 1].apply->span, .context = GTFL_IN_RESULT});
    }
    for (size_t i = 0; i < call->count; i++)
        if (!settle(&call->steps[i].checks))
            return false;
    return settle(&call->result);
}

// A cast to ? -> ? does nothing to a function that still lacks arguments, so a dynamic call can span it.
static size_t dynamic_length(const Step *steps, size_t most) {
    const Evidence *idle = identity_evidence(ground_type(TYPE_FUNCTION));
    size_t count = 1;
    while (count < most && count < MAX_ARITY && (!steps[count].cast || steps[count].cast->cast->evidence == idle))
        count++;
    return count;
}

static Call *group(Plan *plan, Step *steps, size_t available) {
    Call *call = NEW(plan->arena, Call, callee_of(steps->apply), steps, available);
    const Shape *shape = common_shape(call->function->values);
    if (shape && shape_arity(shape) <= available) {
        call->count = shape_arity(shape);
        if (shape->is_erased || derive_checks(plan, call)) {
            call->shape = shape;
            return call;
        }
    }
    call->count = dynamic_length(steps, call->count);
    call->result = (Checks){0};
    for (size_t i = 0; shape && i < available && i < shape_arity(shape); i++)
        steps[i].checks = (Checks){0};
    return call;
}

const Term *application_in(const Term *term) {
    const Term *subject = term->kind == TERM_CAST ? subject_of(term) : term;
    return subject->kind == TERM_APPLY ? subject : NULL;
}

// The first application that is asked about is the outermost of its spine.
const Call *call_of(Plan *plan, const Term *apply) {
    const Call *call = map_get(&plan->calls, apply, NULL);
    if (call)
        return call;
    size_t count = 0;
    for (const Term *inner = apply; inner; inner = application_in(callee_of(inner)))
        count++;
    Step *steps = NEW_ARRAY(plan->arena, Step, count);
    for (size_t i = count; i-- > 0; apply = application_in(callee_of(apply)))
        steps[i] = (Step){apply, callee_of(apply)->kind == TERM_CAST ? callee_of(apply) : NULL};
    for (size_t done = 0; done < count; done += call->count) {
        call = group(plan, steps + done, count - done);
        map_put(&plan->calls, call->steps[call->count - 1].apply, NULL, call);
    }
    return call;
}

Checks checks_after_call(Plan *plan, const Term *term) {
    const Term *apply = application_in(term);
    bool has_cast = term != apply && !is_idle_cast(plan->flow, apply->values, apply->type, term->cast->evidence);
    const Cast *cast = has_cast ? term->cast : NULL;
    const Checks *result = &call_of(plan, apply)->result;
    Checks checks = {precompose(plan->arena, result->usual, cast)};
    EACH (each, result->unusual)
        PUSH(plan->arena, checks.unusual, {each->callee, precompose(plan->arena, each->cast, cast)});
    return checks;
}
