// The forms of values, and the layouts of the objects that hold them.
#include "gtfl/plan.h"

#include <stdlib.h>

typedef struct {
    size_t popularity;
    uint32_t slot;
} Placement;

// Labels that many shapes have come first, so that records of different shapes tend to agree on their offsets.
static int compare_placements(const void *a, const void *b) {
    const Placement *x = a, *y = b;
    if (x->popularity != y->popularity)
        return x->popularity > y->popularity ? -1 : 1;
    return (x->slot > y->slot) - (x->slot < y->slot);
}

// An object that can hold its own like is boxed, which ends the recursion.
static const Layout *place(Plan *plan, Layout *layout) {
    layout->must_box |= layout->state == BEING_PLACED;
    if (layout->state != UNPLACED)
        return layout;
    layout->state = BEING_PLACED;
    Placement *order = NEW_ARRAY(plan->arena, Placement, layout->slot_count);
    for (uint32_t i = 0; i < layout->slot_count; i++)
        order[i] =
            (Placement){layout->labels ? (size_t)map_get(&plan->label_counts, layout->labels[i].label, NULL) : 0, i};
    qsort(order, layout->slot_count, sizeof(Placement), compare_placements);
    layout->offsets = NEW_ARRAY(plan->arena, uint32_t, layout->slot_count);
    layout->size = layout->header_size;
    for (size_t i = 0; i < layout->slot_count; i++) {
        const ValueSet *slot = layout->slots[order[i].slot];
        const Layout *container = inline_container(plan, layout, order[i].slot);
        if (container) {
            layout->offsets[order[i].slot] = layout->size;
            layout->size += container->size;
            if (container->contents != GTFL_NO_POINTERS && layout->contents != GTFL_CELLS)
                layout->contents = container->contents;
            continue;
        }
        bool is_cell = is_inline(layout, order[i].slot);
        const Form *form = form_of(plan, is_cell ? only_member(slot)->shape->slots[0] : slot);
        layout->offsets[order[i].slot] = layout->size;
        layout->size += (uint32_t)max_size(form->count, is_cell) * GTFL_WORD;
        if (is_traced(form) && layout->contents != GTFL_CELLS)
            layout->contents = is_cell ? GTFL_CELLS : GTFL_FIELDS;
        for (size_t j = 0; j < form->count && layout->form.count < MAX_WORDS; j++)
            layout->form.words[layout->form.count++] = form->words[j];
    }
    size_t most_words = layout->holder_count > 1 ? MAX_COPIED_WORDS : MAX_WORDS;
    layout->is_flat =
        !layout->must_box && layout->size <= most_words * GTFL_WORD && (!layout->should_box || !layout->size);
    layout->state = PLACED;
    return layout;
}

static Layout *environment(Plan *plan, Closure *closure) {
    Layout *layout = &closure->layout;
    if (layout->slots)
        return layout;
    layout->slot_count = (uint32_t)closure->captured.count;
    layout->slots = NEW_ARRAY(plan->arena, const ValueSet *, layout->slot_count);
    for (size_t i = 0; i < layout->slot_count; i++)
        layout->slots[i] = closure->captured.items[i]->values;
    return layout;
}

bool has_tagged_closures(const Shape *shape) {
    return shape->lambdas.count > 1 && shape->lambdas.count <= MAX_TAGGED_LAMBDAS;
}

// Where a few lambdas share a shape, the low bits of a closure's address say which it is. With more, it starts with its
// code.
static Layout *function_layout(Plan *plan, const Shape *shape) {
    if (shape->lambdas.count == 1)
        return environment(plan, function_of(plan, shape->lambdas.items[0])->closure);
    if (map_get(&plan->layouts, shape, shape))
        return NULL;
    map_put(&plan->layouts, shape, shape, shape);
    EACH (lambda, shape->lambdas) {
        Layout *layout = environment(plan, function_of(plan, *lambda)->closure);
        layout->header_size = has_tagged_closures(shape) ? 0 : GTFL_WORD;
        layout->must_box = true;
    }
    return NULL;
}

bool has_pointer_tags(const DataType *data) {
    return data->constructors.count <= GTFL_POINTER_TAGS;
}

// A type's only constructor needs no tag, so it can be flat as a record can.
static Layout *fields_layout(Plan *plan, const Shape *shape, const Constructor *constructor) {
    Layout *layout = map_get(&plan->layouts, constructor, shape);
    if (layout)
        return layout;
    const DataType *data = constructor->owner;
    layout =
        NEW(plan->arena, Layout, shape->slots + constructor->first_field, NULL, (uint32_t)constructor->fields.count,
            has_pointer_tags(data) ? 0 : GTFL_WORD, .must_box = data->constructors.count > 1);
    return map_put(&plan->layouts, constructor, shape, layout);
}

Layout *unplaced_layout(Plan *plan, const Shape *shape) {
    if (!shape || is_cells(shape->kind))
        return NULL;
    if (shape->kind == TYPE_FUNCTION)
        return function_layout(plan, shape);
    const DataType *data = shape->type->identity;
    if (data)
        return data->constructors.count == 1 ? fields_layout(plan, shape, data->constructors.items) : NULL;
    Layout *layout = map_get(&plan->layouts, shape, NULL);
    return layout ? layout
                  : map_put(&plan->layouts, shape, NULL,
                            NEW(plan->arena, Layout, shape->slots, shape->type->fields, shape->slot_count));
}

Layout *unplaced_fields(Plan *plan, const Term *allocation) {
    const Shape *shape = shape_made_by(allocation);
    return allocation->kind == TERM_RECORD ? unplaced_layout(plan, shape)
                                           : fields_layout(plan, shape, allocation->constructor);
}

const Layout *shape_layout(Plan *plan, const Shape *shape) {
    Layout *layout = unplaced_layout(plan, shape);
    return layout ? place(plan, layout) : NULL;
}

const Layout *closure_layout(Plan *plan, Closure *closure) {
    return place(plan, environment(plan, closure));
}

// Whether these values are addresses of objects, and have no tag of their own.
static bool are_plain_addresses(Plan *plan, const ValueSet *set) {
    const Descriptor *member = only_member(set);
    if (!member || member->kind != TYPE_RECORD)
        return member && (member->kind == TYPE_STRING || member->kind == TYPE_ARRAY);
    const Layout *layout = shape_layout(plan, member->shape);
    return !layout->is_flat && layout->size;
}

const Layout *constructor_layout(Plan *plan, const Shape *shape, const Constructor *constructor) {
    Layout *layout = fields_layout(plan, shape, constructor);
    place(plan, layout);
    layout->is_transparent = plan->is_optimising && constructor->owner->constructors.count > 1 &&
                             !layout->header_size && layout->slot_count == 1 &&
                             are_plain_addresses(plan, layout->slots[0]);
    return layout;
}

const Layout *inline_container(Plan *plan, const Layout *layout, size_t slot) {
    return is_inline(layout, slot) ? shape_layout(plan, only_member(layout->slots[slot])->shape) : NULL;
}

// What must be boxed is not placed yet, since it may hold a container that is being placed now.
const Layout *flat_layout(Plan *plan, const ValueSet *set) {
    const Descriptor *member = only_member(set);
    Layout *layout = member && !member->applied ? unplaced_layout(plan, member->shape) : NULL;
    return layout && !layout->must_box && place(plan, layout)->is_flat ? layout : NULL;
}

// A CPtr is none, since it may be the address of a struct or a buffer in the heap.
static bool is_scalar(TypeKind kind) {
    return kind == TYPE_INT || kind == TYPE_FLOAT || kind == TYPE_BOOL || kind == TYPE_UNIT;
}

static WordKind word_kind(TypeKind kind) {
    switch (kind) {
    case TYPE_INT: return WORD_INT;
    case TYPE_FLOAT: return WORD_FLOAT;
    case TYPE_BOOL: return WORD_BOOL;
    default: return WORD_POINTER;
    }
}

static Form compute_form(Plan *plan, const ValueSet *set) {
    bool may_point = set->is_any;
    for (size_t i = 0; i < set->count; i++)
        may_point |= !is_scalar(set->members[i]->kind);
    if (is_pair_set(set))
        return (Form){2, {{WORD_POINTER}, {WORD_POINTER, may_point}}};
    const Descriptor *member = only_member(set);
    if (!member || member->kind == TYPE_UNIT)
        return (Form){0};
    const Layout *flat = flat_layout(plan, set);
    if (flat)
        return flat->form;
    return (Form){1, {{word_kind(member->kind), may_point, member}}};
}

const Form *form_of(Plan *plan, const ValueSet *set) {
    const Form *known = map_get(&plan->forms, set, NULL);
    if (known)
        return known;
    Form form = compute_form(plan, set);
    return map_put(&plan->forms, set, NULL, arena_copy(plan->arena, &form, sizeof(form)));
}

bool is_traced(const Form *form) {
    for (size_t i = 0; i < form->count; i++)
        if (form->words[i].is_traced)
            return true;
    return false;
}

uint32_t size_as_cell(const Form *form) {
    return form->count == 1 && form->words[0].kind == WORD_BOOL ? 1 : form->count * GTFL_WORD;
}

uint32_t cell_size(Plan *plan, const ValueSet *element) {
    return size_as_cell(form_of(plan, element));
}

uint32_t readable_size(Plan *plan, Word word) {
    const Descriptor *target = word.target;
    if (!target || target->applied)
        return 0;
    if (target->kind == TYPE_ARRAY || target->kind == TYPE_STRING)
        return GTFL_WORD;
    if (target->kind == TYPE_REF)
        return cell_size(plan, target->shape->slots[0]);
    const Layout *layout = shape_layout(plan, target->shape);
    if (layout)
        return layout->size;
    bool starts_with_code = target->kind == TYPE_FUNCTION && !has_tagged_closures(target->shape);
    return starts_with_code ? GTFL_WORD : 0;
}
