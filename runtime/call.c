// Calls of functions that the compiler does not know: plans, and partial applications.
#include "internal.h"

// A function with one more argument than `previous`, which is another of these or the closure.
typedef struct {
    GtflValue argument;
    void *previous;
} Partial;

GtflCall gtfl_call;

const GtflCallPlan *gtfl_plan_call_slowly(const GtflDescriptor *descriptor, GtflSite *site) {
    GtflCallPlan *plan = cache_get(&site->plans, descriptor);
    if (plan)
        return plan;
    const GtflShape *shape = descriptor->shape;
    assert(descriptor->kind == TYPE_FUNCTION && shape->entry && descriptor->applied < shape->count);
    uint32_t count = site->argument_count;
    plan = arena_allocate(&permanent, sizeof(GtflCallPlan) + count * sizeof(GtflCheck *));
    bool is_exact = !descriptor->applied && shape->count == count;
    if (is_exact || count == 1) {
        const Evidence *evidence = intern_evidence(descriptor->evidence);
        for (uint32_t i = 0; i < count && !shape->is_erased; i++, evidence = icod(evidence)) {
            GtflPlace place = (count == 1 ? site : site->steps[i])->argument_place;
            plan->arguments[i] = derive_check(idom(evidence), NULL, place, GTFL_IN_ARGUMENT);
        }
        if (descriptor->applied + count < shape->count)
            plan->partial = with_evidence(descriptor, evidence, descriptor->applied + 1);
        else if (!shape->is_erased)
            plan->result = derive_check(evidence, NULL, site->place, GTFL_IN_RESULT);
    }
    plan->entry = is_exact ? shape->entry : NULL;
    return cache_put(&site->plans, descriptor, plan);
}

const void *gtfl_prepare_call(const GtflDescriptor *descriptor, void *function, const GtflDescriptor *argument,
                              void *payload, GtflSite *site) {
    const GtflCallPlan *plan = plan_call(descriptor, site);
    GtflValue value = {plan->arguments[0] ? cast(argument, payload, plan->arguments[0]) : argument, payload};
    if (plan->partial) {
        Partial *partial = allocate(sizeof(Partial), GTFL_FIELDS);
        *partial = (Partial){value, function};
        gtfl_call.arguments[0] = (GtflValue){plan->partial, partial};
        return NULL;
    }
    gtfl_call.arguments[descriptor->applied] = value;
    for (size_t i = descriptor->applied; i-- > 0; function = ((Partial *)function)->previous)
        gtfl_call.arguments[i] = ((Partial *)function)->argument;
    gtfl_call.closure = function;
    gtfl_call.result = plan->result;
    return descriptor->shape->entry;
}
