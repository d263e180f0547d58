// Curries the lambdas that some call gives too few arguments, or that meet lambdas of fewer parameters.
//
// Such a call would go by its function's descriptor, one argument at a time. Once every function that it can reach
// takes the same number of arguments, it goes straight to their code.
#include "gtfl/flow.h"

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
        return survey(part(term, 0), later, limits);
    bool is_application = term->kind == TERM_APPLY;
    for (size_t i = is_application; i < term->parts.count; i++)
        survey(part(term, i), 0, limits);
    if (!is_application)
        return 0;
    size_t covered = survey(part(term, 0), later + 1, limits);
    return (covered ? covered : survey_call(part(term, 0)->values, later + 1, limits)) - 1;
}

bool split_arities(Program *program, const Flow *flow) {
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
