// Groups the applications of a spine f a b c into calls, each with as many arguments as its function takes.
#include "gtfl/runtime.h"
#include "plan.h"

// Follows the evidence of every descriptor that a static call's function can have.
typedef struct {
    Plan *plan;
    const Evidence **evidence;
    size_t count;
} Callees;

// The shape of all these functions, if none of them has been applied.
static const Shape *common_shape(const ValueSet *functions) {
    for (size_t i = 0; i < functions->count; i++)
        if (functions->members[i]->shape != functions->members[0]->shape || functions->members[i]->applied)
            return NULL;
    return functions->count ? functions->members[0]->shape : NULL;
}

// Gives `check` the one evidence that stands for all the callees', if there is one. It is cleared if it does nothing.
static bool agree(Callees callees, const ValueSet *values, const Type *type, Cast check, const Cast **agreed) {
    bool is_idle = true, is_same = true;
    for (size_t i = 0; i < callees.count; i++) {
        is_idle = is_idle && is_idle_cast(callees.plan->flow, values, type, callees.evidence[i]);
        is_same = is_same && callees.evidence[i] == callees.evidence[0];
    }
    check.evidence = callees.evidence[0];
    *agreed = is_idle ? NULL : arena_copy(callees.plan->arena, &check, sizeof(check));
    return is_idle || is_same;
}

static const Type *common_result_type(const Shape *shape) {
    const Type *type = result_after(shape->type, shape_arity(shape));
    EACH (lambda, shape->lambdas)
        if (result_after((*lambda)->type, shape_arity(shape)) != type)
            return NULL;
    return type;
}

static bool derive_checks(Plan *plan, Call *call, const Shape *shape) {
    const ValueSet *functions = call->function->values;
    size_t count = functions->count;
    Callees callees = {plan, NEW_ARRAY(plan->arena, const Evidence *, count), count};
    Callees domains = {plan, NEW_ARRAY(plan->arena, const Evidence *, count), count};
    for (size_t i = 0; i < count; i++)
        callees.evidence[i] = functions->members[i]->evidence;
    for (Step *step = call->steps; step < call->steps + call->count; step++) {
        for (size_t i = 0; i < count; i++) {
            const Evidence *evidence = callees.evidence[i];
            if (step > call->steps && step->cast)
                evidence = compose(evidence, step->cast->cast->evidence);
            if (!evidence)
                return false;
            domains.evidence[i] = idom(evidence);
            callees.evidence[i] = icod(evidence);
        }
        const Term *argument = part(step->apply, 1);
        Cast check = {.span = argument->span, .context = GTFL_IN_ARGUMENT};
        if (!agree(domains, argument->values, argument->type, check, &step->check))
            return false;
    }
    Cast check = {.span = call->steps[call->count - 1].apply->span, .context = GTFL_IN_RESULT};
    return agree(callees, result_set(shape), common_result_type(shape), check, &call->result);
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
    Call *call = NEW(plan->arena, Call, part(steps->apply, 0), steps, available);
    const Shape *shape = common_shape(call->function->values);
    if (shape && shape_arity(shape) <= available) {
        call->count = shape_arity(shape);
        if (shape->is_erased || derive_checks(plan, call, shape)) {
            call->shape = shape;
            return call;
        }
    }
    call->count = dynamic_length(steps, call->count);
    call->result = NULL;
    return call;
}

const Term *application_in(const Term *term) {
    const Term *subject = term->kind == TERM_CAST ? part(term, 0) : term;
    return subject->kind == TERM_APPLY ? subject : NULL;
}

// The first application that is asked about is the outermost of its spine.
const Call *call_of(Plan *plan, const Term *apply) {
    const Call *call = map_get(&plan->calls, apply, NULL);
    if (call)
        return call;
    size_t count = 0;
    for (const Term *inner = apply; inner; inner = application_in(part(inner, 0)))
        count++;
    Step *steps = NEW_ARRAY(plan->arena, Step, count);
    for (size_t i = count; i-- > 0; apply = application_in(part(apply, 0)))
        steps[i] = (Step){apply, part(apply, 0)->kind == TERM_CAST ? part(apply, 0) : NULL, NULL};
    for (size_t done = 0; done < count; done += call->count) {
        call = group(plan, steps + done, count - done);
        map_put(&plan->calls, call->steps[call->count - 1].apply, NULL, call);
    }
    return call;
}

const Cast *check_after_call(Plan *plan, const Term *term) {
    const Term *apply = application_in(term);
    bool has_cast = term != apply && !is_idle_cast(plan->flow, apply->values, apply->type, term->cast->evidence);
    return precompose(plan->arena, call_of(plan, apply)->result, has_cast ? term->cast : NULL);
}
