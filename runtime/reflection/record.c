// Records whose shape the compiler could not know, and the update of a record whose shape it did not.
#include "reflection.h"

// Where each field of the result comes from: the slot of the old record, or without one, the next written field.
typedef struct {
    const GtflDescriptor *result;
    const GtflSlot *sources[];
} UpdatePlan;

static const GtflShape *shape_for(const Type *labels) {
    static Map shapes;
    static const GtflDescriptor *const no_descriptors[] = {NULL};
    const GtflShape *known = map_get(&shapes, labels, NULL);
    if (known)
        return known;
    GtflSlot *slots = NEW_ARRAY(&permanent, GtflSlot, labels->field_count);
    for (size_t i = 0; i < labels->field_count; i++)
        slots[i] = (GtflSlot){NULL, labels->fields[i].label, i * sizeof(GtflValue)};
    return map_put(&shapes, labels, NULL,
                   NEW(&permanent, GtflShape, slots, .descriptors = no_descriptors, .count = labels->field_count));
}

const GtflDescriptor *record_descriptor(const Type *type, const Evidence *evidence) {
    return with_evidence(&(GtflDescriptor){TYPE_RECORD, .shape = shape_for(labels_of(type))}, evidence, 0);
}

GtflValue new_record(const GtflDescriptor *descriptor, const GtflValue *fields) {
    size_t size = descriptor->shape->count * sizeof(GtflValue);
    return (GtflValue){descriptor, size ? memcpy(allocate(size, GTFL_FIELDS), fields, size) : NULL};
}

GtflValue new_array(size_t count) {
    static const GtflSlot slot = {.offset = GTFL_ELEMENTS_OFFSET};
    static const GtflDescriptor *const no_descriptors[] = {NULL};
    static const GtflShape shape = {&slot, .descriptors = no_descriptors, .count = 1};
    static const GtflDescriptor *descriptor;
    if (UNLIKELY(!descriptor))
        descriptor = with_evidence(&(GtflDescriptor){TYPE_ARRAY, .shape = &shape, .element = unknown_type()},
                                   identity_evidence(ground_type(TYPE_ARRAY)), 0);
    if (UNLIKELY(count > UINT32_MAX))
        fail_for_memory();
    char *array = allocate(array_size((int64_t)count, sizeof(GtflValue)), GTFL_CELLS);
    memcpy(array, &count, sizeof(count));
    return (GtflValue){descriptor, array};
}

void gtfl_refuse_tuple(const GtflDescriptor *record, GtflPlace place) {
    if (record->shape->count && tuple_size(record->shape->slots[0].label))
        fail_with(ERROR_TYPE, place, "a tuple cannot be given a field");
}

static const UpdatePlan *plan_update(const GtflDescriptor *record, const Type *written) {
    const GtflShape *shape = record->shape;
    Field *fields = NEW_ARRAY(&permanent, Field, shape->count);
    for (size_t i = 0; i < shape->count; i++)
        fields[i] = (Field){intern(shape->slots[i].label), unknown_type(), LABEL_REQUIRED};
    const Type *type = record_with(record_type(fields, shape->count, false), written);
    UpdatePlan *plan = arena_allocate(&permanent, sizeof(UpdatePlan) + type->field_count * sizeof(GtflSlot *));
    plan->result = record_descriptor(type, updated_evidence(intern_evidence(record->evidence), written));
    for (size_t i = 0; i < type->field_count; i++)
        if (field_index(written, type->fields[i].label) < 0)
            plan->sources[i] = find_slot(record, type->fields[i].label);
    return plan;
}

void gtfl_update(GtflValue *values, GtflUpdate *site) {
    const GtflDescriptor *record = values->descriptor;
    assert(!is_erased(record));
    const UpdatePlan *plan = cache_get(&site->plans, record);
    if (UNLIKELY(!plan))
        plan = cache_put(&site->plans, record, plan_update(record, intern_type(site->written)));
    size_t count = plan->result->shape->count;
    GtflValue *fields = allocate(count * sizeof(GtflValue), GTFL_FIELDS);
    const GtflValue *written = values + 1;
    for (size_t i = 0; i < count; i++)
        fields[i] = plan->sources[i] ? stored_part(plan->sources[i], values->payload, 0) : *written++;
    *values = (GtflValue){plan->result, fields};
}
