// Descriptors and sets of them.
#include "gtfl/flow.h"

#include <stdlib.h>
#include <string.h>

const Descriptor *intern_descriptor(Flow *flow, Descriptor wanted) {
    if (wanted.shape && wanted.shape->is_erased) {
        wanted.evidence = identity_evidence(ground_type(wanted.kind));
        wanted.element = is_cells(wanted.kind) ? unknown_type() : NULL;
    }
    size_t hash = hash_combine(hash_combine((size_t)wanted.shape, (size_t)wanted.evidence), (size_t)wanted.element);
    for (size_t rank = 0;; rank++) {
        const Descriptor *found = map_get(&flow->descriptors, integer_key(hash | 1), integer_key(rank));
        if (!found) {
            wanted.index = flow->descriptor_count++;
            return map_put(&flow->descriptors, integer_key(hash | 1), integer_key(rank),
                           arena_copy(flow->arena, &wanted, sizeof(wanted)));
        }
        if (found->shape == wanted.shape && found->evidence == wanted.evidence && found->element == wanted.element &&
            found->applied == wanted.applied)
            return found;
    }
}

const Descriptor *cast_descriptor(Flow *flow, const Descriptor *descriptor, const Evidence *evidence) {
    if (descriptor->shape && descriptor->shape->is_erased)
        return descriptor;
    Descriptor result = *descriptor;
    result.evidence = compose(descriptor->evidence, evidence);
    if (!result.evidence)
        return NULL;
    return result.evidence == descriptor->evidence ? descriptor : intern_descriptor(flow, result);
}

bool has_outline(const Type *made_at, const Type *wanted) {
    if (wanted->kind != TYPE_UNKNOWN && wanted->kind != made_at->kind)
        return false;
    for (size_t i = 0; i < wanted->field_count; i++)
        if (wanted->fields[i].presence == LABEL_REQUIRED && field_index(made_at, wanted->fields[i].label) < 0)
            return false;
    return true;
}

const Descriptor *test_descriptor(Flow *flow, const Descriptor *descriptor, const Evidence *evidence) {
    if (!evidence || (descriptor->shape && !has_outline(descriptor->shape->type, evidence->right)))
        return NULL;
    return cast_descriptor(flow, descriptor, evidence);
}

const Descriptor *updated_descriptor(Flow *flow, const Descriptor *record, const Term *update) {
    const Shape *shape = map_get(&flow->updates, update, record->shape);
    if (!shape)
        return NULL;
    assert(shape->is_erased || !record->shape->is_erased);
    const Evidence *evidence = updated_evidence(record->evidence, written_fields(update));
    return intern_descriptor(flow, (Descriptor){.kind = TYPE_RECORD, .shape = shape, .evidence = evidence});
}

static int compare_indices(const void *a, const void *b) {
    uint32_t first = (*(const Descriptor *const *)a)->index, second = (*(const Descriptor *const *)b)->index;
    return (first > second) - (first < second);
}

const ValueSet *set_of(Flow *flow, const Descriptor **members, size_t count) {
    if (count > 1)
        qsort((void *)members, count, sizeof(*members), compare_indices);
    size_t kept = 0, hash = 0;
    for (size_t i = 0; i < count; i++)
        if (!kept || members[kept - 1] != members[i])
            hash = hash_combine(hash, (size_t)(members[kept++] = members[i]));
    size_t size = kept * sizeof(*members);
    for (size_t rank = 0;; rank++) {
        const ValueSet *set = map_get(&flow->sets, integer_key(hash | 1), integer_key(rank));
        if (!set)
            return map_put(&flow->sets, integer_key(hash | 1), integer_key(rank),
                           NEW(flow->arena, ValueSet, .count = (uint32_t)kept,
                               .members = arena_copy(flow->arena, (const void *)members, size)));
        if (set->count == kept && (!kept || memcmp((const void *)set->members, (const void *)members, size) == 0))
            return set;
    }
}

const ValueSet *values_of_type(Flow *flow, const Type *type) {
    if (!is_base(type->kind))
        return flow->any;
    const Shape *shape = map_get(&flow->data_shapes, type, NULL);
    if (type->kind == TYPE_DATA && !shape)
        return flow->none;
    const Descriptor *descriptor =
        intern_descriptor(flow, (Descriptor){.kind = type->kind, .shape = shape, .evidence = identity_evidence(type)});
    return set_of(flow, &descriptor, 1);
}

bool is_idle_cast(Flow *flow, const ValueSet *values, const Type *type, const Evidence *evidence) {
    if (evidence == identity_evidence(unknown_type()) || (type && evidence == identity_evidence(type)))
        return true;
    for (size_t i = 0; i < values->count; i++)
        if (cast_descriptor(flow, values->members[i], evidence) != values->members[i])
            return false;
    return !values->is_any;
}
