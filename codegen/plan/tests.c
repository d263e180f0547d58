// Finds the deep tests whose answer is known once their cast has succeeded.
#include "gtfl/plan.h"

// What a whole's evidence says of one part. That of an erased whole says nothing.
static bool part_may_fail(Plan *plan, const Descriptor *whole, size_t slot, const Evidence *evidence,
                          const Type *type) {
    const ValueSet *stored = whole->shape->slots[slot];
    if (whole->shape->is_erased)
        return has_typed_parts(type) && needs_look(plan, stored, type);
    if (stored->is_any)
        return true;
    const Descriptor **fetched = NEW_ARRAY(plan->arena, const Descriptor *, stored->count);
    for (size_t i = 0; i < stored->count; i++)
        if (!(fetched[i] = test_descriptor(plan->flow, stored->members[i], evidence)))
            return true;
    return needs_look(plan, set_of(plan->flow, fetched, stored->count), type);
}

static bool may_fail_inside(Plan *plan, const Descriptor *whole, const Type *type) {
    if (!whole->shape || !has_outline(whole->shape->type, type))
        return true;
    if (is_cells(type->kind))
        return part_may_fail(plan, whole, 0, read_evidence(whole->evidence, whole->element, type->element),
                             type->element);
    for (size_t i = 0; i < type->field_count; i++) {
        Field field = type->fields[i];
        if (field.type->kind != TYPE_UNKNOWN &&
            part_may_fail(plan, whole, (size_t)field_index(whole->shape->type, field.label),
                          field_evidence(whole->evidence, field.label, field.type), field.type))
            return true;
    }
    return false;
}

bool needs_look(Plan *plan, const ValueSet *values, const Type *type) {
    if (!has_typed_parts(type))
        return false;
    const MapEntry *known = map_find(&plan->looks, values, type);
    if (known)
        return known->value;
    bool is_needed = values->is_any;
    for (size_t i = 0; !is_needed && i < values->count; i++)
        is_needed = may_fail_inside(plan, values->members[i], type);
    return map_put(&plan->looks, values, type, is_needed ? values : NULL);
}
