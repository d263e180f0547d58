// Finds the refs that can lie inside the record or constructor that they are made for.
//
// In [count = ref 0], the field would point to a second object. If every site of the shape makes that ref on the spot,
// the cell can take the pointer's place, and the ref is then just an address inside the record. That saves an
// allocation and a load, and the collector follows such addresses anyway.
#include "gtfl/plan.h"

typedef struct {
    Plan *plan;
    LIST(Layout *) layouts;
    Map barred; // (layout, NULL), for those that are made or read in some other way
} Finder;

static bool is_made_in_place(const Term *field, const ValueSet *slot) {
    const Descriptor *ref = only_member(slot);
    field = without_casts((Term *)field);
    return ref && ref->kind == TYPE_REF && ref->shape->is_erased && field->kind == TERM_CELLS &&
           shape_made_by(field) == ref->shape;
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
        layout->is_inline[slot] = (is_first || layout->is_inline[slot]) && is_made_in_place(part(term, i), layout->slots[slot]);
    }
}

static void bar(Finder *finder, const ValueSet *records) {
    for (size_t i = 0; i < records->count; i++)
        if (records->members[i]->kind == TYPE_RECORD)
            map_put(&finder->barred, unplaced_layout(finder->plan, records->members[i]->shape), NULL, finder);
}

static void visit(Finder *finder, const Term *term) {
    if (term->kind == TERM_RECORD || term->kind == TERM_CONSTRUCT)
        visit_allocation(finder, term);
    // An update shares the refs of the old record, and a cache gives only the place of a payload.
    if (term->kind == TERM_UPDATE)
        bar(finder, term->values);
    if (term->kind == TERM_PROJECT && access_of(finder->plan, term)->dispatch != DISPATCH_CASES)
        bar(finder, subject_of(term)->values);
    EACH (inner, term->parts)
        visit(finder, *inner);
}

void inline_refs(Plan *plan, const Program *program) {
    Finder finder = {plan, .barred.arena = plan->arena};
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
