// Curries the lambdas that some call gives too few arguments, or that meet lambdas of fewer parameters.
//
// Such a call would go by its function's descriptor, one argument at a time. Once every function that it can reach
// takes the same number of arguments, it goes straight to their code.
#include "gtfl/passes.h"

static void limit_arity(const ValueSet *functions, size_t wanted, size_t *limits) {
    for (size_t i = 0; i < functions->count; i++) {
        const Descriptor *member = functions->members[i];
        if (!member->applied && wanted < limits[member->shape->index])
            limits[member->shape->index] = wanted;
    }
}

// Returns how many arguments the call that starts here takes, of those that are available.
static size_t survey_call(const ValueSet *functions, size_t available, size_t *limits) {
    for (size_t i = 0; i < functions->count; i++) {
        size_t lacking = shape_arity(functions->members[i]->shape) - functions->members[i]->applied;
        available = lacking < available ? lacking : available;
    }
    limit_arity(functions, available, limits);
    return available;
}

// `later` counts the applications that follow this term in its spine. Returns how many of them its own call covers.
static size_t survey(const Term *term, size_t later, size_t *limits) {
    if (term->kind == TERM_CAST)
        return survey(subject_of(term), later, limits);
    bool is_application = term->kind == TERM_APPLY;
    for (size_t i = is_application; i < term->parts.count; i++)
        survey(part(term, i), 0, limits);
    if (!is_application)
        return 0;
    size_t covered = survey(callee_of(term), later + 1, limits);
    return (covered ? covered : survey_call(callee_of(term)->values, later + 1, limits)) - 1;
}

// Returns whether the analysis is now out of date.
static bool split_once(Program *program, const Flow *flow) {
    size_t *limits = NEW_ARRAY(program->arena, size_t, flow->shapes.count);
    EACH (shape, flow->shapes)
        limits[(*shape)->index] = SIZE_MAX;
    survey(program->body, 0, limits);
    bool has_split = false;
    EACH (shape, flow->shapes) {
        EACH (lambda, (*shape)->lambdas) {
            has_split |= (*lambda)->binds.count > limits[(*shape)->index];
            curry_after(program->arena, *lambda, limits[(*shape)->index]);
        }
    }
    return has_split;
}

// A function that has been curried returns a new one, which may meet others in its turn. Longer chains are rare, and
// each round costs an analysis.
Flow *split_arities(Program *program, Flow *flow) {
    enum { MOST_ROUNDS = 3 };
    for (int round = 0; round < MOST_ROUNDS && split_once(program, flow); round++)
        flow = analyse_flow(program, FLOW_GLOBAL);
    return flow;
}
