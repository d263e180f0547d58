// Finds the records and closures that cannot be flat, or would gain nothing by it.
//
// A small immutable object needs no memory of its own: it can travel as its words, in registers and inside whatever
// holds it. That works only while the code knows its layout. Where it meets values of another descriptor it has to be
// a payload, which is one word, and so is boxed; one that would be boxed at every such meeting had better be a pointer
// from the start. And the runtime, which reads slots by tables, takes each slot for one payload, so what it looks at
// must not be spread over its holder's words.
//
// The same walk finds the functions that dynamic calls reach, which is all that conventions wait for.
#include "gtfl/plan.h"

static void prefer_boxes(Plan *plan, const ValueSet *set) {
    if (map_get(&plan->forms, set, plan))
        return;
    map_put(&plan->forms, set, plan, set);
    for (size_t i = 0; i < set->count; i++) {
        Layout *layout = unplaced_layout(plan, set->members[i]->shape);
        if (layout)
            layout->should_box = true;
    }
}

static void note_set(Plan *plan, const ValueSet *set) {
    if (is_pair_set(set))
        prefer_boxes(plan, set);
}

// The runtime takes a slot for one payload.
static void expose_slots(Plan *plan, const Shape *shape) {
    for (size_t i = 0; i < shape->slot_count; i++) {
        const Descriptor *content = only_member(shape->slots[i]);
        Layout *layout = content ? unplaced_layout(plan, content->shape) : NULL;
        if (layout)
            layout->must_box = true;
    }
}

static void visit(Plan *plan, const Term *term);

static void visit_call(Plan *plan, const Call *call) {
    visit(plan, call->function);
    for (size_t i = 0; i < call->count; i++) {
        const Term *apply = call->steps[i].apply;
        visit(plan, argument_of(apply));
        const ValueSet *functions = callee_of(apply)->values;
        for (size_t j = 0; !call->shape && j < functions->count; j++)
            convention_of(plan, functions->members[j]->shape)->is_dynamic = true;
    }
}

static void visit(Plan *plan, const Term *term) {
    note_set(plan, term->values);
    if (term->kind == TERM_APPLY) {
        visit_call(plan, call_of(plan, term));
        return;
    }
    if (term->kind == TERM_PROJECT || term->kind == TERM_READ || term->kind == TERM_WRITE) {
        const Access *access = access_of(plan, term);
        EACH (each, access->cases)
            if (access->dispatch == DISPATCH_CACHE && each->shape)
                expose_slots(plan, each->shape);
    }
    EACH (inner, term->parts)
        visit(plan, *inner);
}

static bool is_one_word(Plan *plan, const ValueSet *set) {
    return only_member(set) && !unplaced_layout(plan, only_member(set)->shape);
}

// A result that does not fit the result registers would need a hidden argument, which a tail call cannot pass on.
// Every target has registers for two words, and for three that are not floats.
static bool fits_result_registers(Plan *plan, const ValueSet *result) {
    enum { ANY_WORDS = 2, INTEGER_WORDS = 3 };
    const Descriptor *member = only_member(result);
    if (!member || member->kind != TYPE_RECORD)
        return false;
    size_t words = 0, most = INTEGER_WORDS;
    for (size_t i = 0; i < member->shape->slot_count; i++) {
        const ValueSet *slot = member->shape->slots[i];
        if (!is_pair_set(slot) && !is_one_word(plan, slot))
            return false;
        words += is_pair_set(slot) ? 2 : 1;
        if (only_member(slot) && only_member(slot)->kind == TYPE_FLOAT)
            most = ANY_WORDS;
    }
    return words <= most;
}

static void visit_shape(Plan *plan, const Shape *shape) {
    Convention convention = *convention_of(plan, shape);
    for (size_t i = 0; i < shape->slot_count; i++)
        (convention.is_dynamic ? prefer_boxes : note_set)(plan, shape->slots[i]);
    if (convention.is_tail_callable && shape->kind == TYPE_FUNCTION &&
        (convention.takes_pending || !fits_result_registers(plan, result_set(shape))))
        prefer_boxes(plan, result_set(shape));
    if (shape->is_reflected && shape->kind != TYPE_FUNCTION)
        expose_slots(plan, shape);
    for (size_t i = 0; shape->kind != TYPE_FUNCTION && shape->kind != TYPE_REF && i < shape->slot_count; i++) {
        Layout *held = only_member(shape->slots[i]) ? unplaced_layout(plan, only_member(shape->slots[i])->shape) : NULL;
        if (held)
            held->holder_count++;
    }
    Layout *layout = unplaced_layout(plan, shape);
    if (layout)
        layout->should_box |= shape->is_escaped || convention.is_dynamic;
    for (size_t i = 0; i < shape->type->field_count; i++) {
        const char *label = shape->type->fields[i].label;
        map_put(&plan->label_counts, label, NULL, integer_key((size_t)map_get(&plan->label_counts, label, NULL) + 1));
    }
}

void decide_boxing(Plan *plan, const Program *program) {
    EACH (shape, plan->flow->shapes)
        convention_of(plan, *shape)->is_dynamic = (*shape)->kind == TYPE_FUNCTION && (*shape)->is_escaped &&
                                                  (*shape)->lambdas.items[0]->origin != ORIGIN_EXPORT;
    visit(plan, program->body);
    choose_conventions(plan);
    EACH (shape, plan->flow->shapes)
        visit_shape(plan, *shape);
}
