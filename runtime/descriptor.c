// Interned descriptors. Those that the compiler made come first, so that its comparisons of addresses hold.
#include "internal.h"

#include <stdlib.h>

const Evidence *intern_evidence(const Evidence *image) {
    return image ? evidence_of(intern_type(image->left), intern_type(image->right)) : NULL;
}

bool is_erased(const GtflDescriptor *descriptor) {
    return descriptor->shape && descriptor->shape->is_erased;
}

static const void *key_of(const GtflDescriptor *descriptor) {
    static Map keys;
    const Evidence *evidence = intern_evidence(descriptor->evidence);
    const void *rest = descriptor->element ? intern_type(descriptor->element) : integer_key(descriptor->applied);
    const void *key = map_get(&keys, evidence, rest);
    return key ? key : map_put(&keys, evidence, rest, arena_allocate(&permanent, 1));
}

const GtflDescriptor *with_evidence(const GtflDescriptor *descriptor, const Evidence *evidence, uint32_t applied) {
    static Map interned; // (shape, key) -> descriptor; (shape, NULL) once the compiler's are in
    static Arena storage;
    const GtflShape *shape = descriptor->shape;
    assert(shape && evidence->left->kind == descriptor->kind);
    if (!map_get(&interned, shape, NULL)) {
        for (const GtflDescriptor *const *known = shape->descriptors; *known; known++)
            map_put(&interned, shape, key_of(*known), *known);
        map_put(&interned, shape, NULL, shape);
    }
    GtflDescriptor wanted = {descriptor->kind, {applied}, shape, evidence, descriptor->element};
    const void *key = key_of(&wanted);
    const GtflDescriptor *found = map_get(&interned, shape, key);
    return found ? found : map_put(&interned, shape, key, arena_copy(&storage, &wanted, sizeof(wanted)));
}

const GtflDescriptor *try_cast(const GtflDescriptor *descriptor, const Evidence *evidence) {
    if (is_erased(descriptor))
        return descriptor;
    const Evidence *before = intern_evidence(descriptor->evidence), *after = compose(before, evidence);
    if (!after)
        return NULL;
    return after == before ? descriptor : with_evidence(descriptor, after, descriptor->applied);
}

static int compare_label(const void *label, const void *slot) {
    return strcmp(label, ((const GtflSlot *)slot)->label);
}

const GtflSlot *find_slot(const GtflDescriptor *record, const char *label) {
    const GtflShape *shape = record->shape;
    if (record->kind != TYPE_RECORD || !shape->count)
        return NULL;
    return bsearch(label, shape->slots, shape->count, sizeof(GtflSlot), compare_label);
}

// An erased record has no evidence, but its shape has its labels.
static const Type *type_from_shape(const GtflShape *shape) {
    Field *fields = reallocate(NULL, (shape->count + 1) * sizeof(Field));
    for (size_t i = 0; i < shape->count; i++) {
        const GtflDescriptor *fixed = shape->slots[i].fixed;
        const Type *type = fixed ? intern_type(fixed->evidence->right) : unknown_type();
        fields[i] = (Field){intern(shape->slots[i].label), type, LABEL_REQUIRED};
    }
    const Type *type = record_type(fields, shape->count, false);
    free(fields);
    return type;
}

void print_value_type(Text *out, const GtflDescriptor *descriptor) {
    bool has_only_labels = descriptor->kind == TYPE_RECORD && is_erased(descriptor);
    print_type(out, has_only_labels ? type_from_shape(descriptor->shape) : intern_type(descriptor->evidence->right),
               (TypeStyle){.as_source = true});
}
