// Finds the refs that can lie inside the record or constructor that they are made for.
//
// In [count = ref 0], the field would point to a second object. If every site of the shape makes that ref on the spot,
// the cell can take the pointer's place, and the ref is then just an address inside the record. That saves an
// allocation and a load, and the collector follows such addresses anyway.
//
// A container is a constructor with such refs. In [items = vector.make ()] nothing else has seen it yet, so it can be
// moved into the record in the same way.
#include "gtfl/plan.h"

typedef struct {
    Plan *plan;
    TermKind kind; // of the allocations to look at
    LIST(Layout *) layouts;
    Map barred; // (layout, NULL), for those that are made or read in some other way
} Finder;

static bool is_made_in_place(const Term *field, const ValueSet *slot) {
    const Descriptor *ref = only_member(slot);
    field = without_casts((Term *)field);
    return ref && ref->kind == TYPE_REF && ref->shape->is_erased && field->kind == TERM_CELLS &&
           shape_made_by(field) == ref->shape;
}

static const Term *result_of(const Term *term) {
    term = without_casts((Term *)term);
    return term->kind == TERM_BLOCK ? result_of(last_part(term)) : term;
}

// The layout of the container that this field makes, at once or as the last act of a function. Otherwise NULL.
static Layout *new_container(Plan *plan, const Term *field, const ValueSet *slot) {
    field = result_of(field);
    const Shape *callee = field->kind == TERM_APPLY ? call_of(plan, field)->shape : NULL;
    if (callee && callee->lambdas.count == 1)
        field = result_of(body_of(callee->lambdas.items[0]));
    const Descriptor *member = only_member(slot);
    if (!member || field->kind != TERM_CONSTRUCT || !field->values->count || shape_made_by(field) != member->shape)
        return NULL;
    Layout *layout = unplaced_layout(plan, member->shape);
    return layout && layout->is_inline ? layout : NULL;
}

static void visit_allocation(Finder *finder, const Term *term) {
    Layout *layout = unplaced_fields(finder->plan, term);
    if (shape_made_by(term)->is_escaped && term->kind == TERM_RECORD)
        return;
    bool is_first = !layout->is_inline;
    if (is_first) {
        layout->is_inline = NEW_ARRAY(finder->plan->arena, bool, layout->slot_count + 1);
        PUSH(finder->plan->arena, finder->layouts, layout);
    }
    for (size_t i = 0; i < term->parts.count; i++) {
        size_t slot = term->kind == TERM_RECORD ? (size_t)field_index(term->type, term->labels[i]) : i;
        layout->is_inline[slot] =
            (is_first || layout->is_inline[slot]) &&
            (is_made_in_place(part(term, i), layout->slots[slot]) ||
             (term->kind == TERM_RECORD && new_container(finder->plan, part(term, i), layout->slots[slot])));
    }
}

static void bar(Finder *finder, const ValueSet *records) {
    for (size_t i = 0; i < records->count; i++)
        if (records->members[i]->kind == TYPE_RECORD)
            map_put(&finder->barred, unplaced_layout(finder->plan, records->members[i]->shape), NULL, finder);
}

static void visit(Finder *finder, const Term *term) {
    if (term->kind == finder->kind)
        visit_allocation(finder, term);
    // An update shares the refs of the old record, and a cache gives only the place of a payload.
    if (term->kind == TERM_UPDATE)
        bar(finder, term->values);
    if (term->kind == TERM_PROJECT && access_of(finder->plan, term)->dispatch != DISPATCH_CASES)
        bar(finder, subject_of(term)->values);
    EACH (inner, term->parts)
        visit(finder, *inner);
}

static void inline_into(Plan *plan, const Program *program, TermKind kind) {
    Finder finder = {plan, kind, .barred.arena = plan->arena};
    visit(&finder, program->body);
    EACH (each, finder.layouts) {
        Layout *layout = *each;
        bool has_one = false;
        for (size_t i = 0; i < layout->slot_count; i++)
            has_one |= layout->is_inline[i];
        if (!has_one || map_get(&finder.barred, layout, NULL))
            layout->is_inline = NULL;
        layout->must_box |= layout->is_inline != NULL;
    }
}

void inline_refs(Plan *plan, const Program *program) {
    inline_into(plan, program, TERM_CONSTRUCT);
    inline_into(plan, program, TERM_RECORD);
}
