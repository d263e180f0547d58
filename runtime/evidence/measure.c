// Sizes and heights, and the paper's bound on them.
#include "gtfl/theory.h"

#include <math.h>

uint64_t add_sizes(uint64_t a, uint64_t b) {
    return a > UINT64_MAX - b ? UINT64_MAX : a + b;
}

uint64_t type_size(const Type *type) {
    static Map memo;
    uint64_t size = type ? (uintptr_t)map_get(&memo, type, NULL) : 0;
    if (size || !type)
        return size;
    size = add_sizes(add_sizes(type_size(type->domain), type_size(type->codomain)),
                     add_sizes(type_size(type->element), 1));
    for (size_t i = 0; i < type->field_count; i++)
        size = add_sizes(size, type_size(type->fields[i].type));
    return (uintptr_t)map_put(&memo, type, NULL, integer_key(size));
}

uint64_t evidence_size(const Evidence *evidence) {
    return evidence ? add_sizes(type_size(evidence->left), type_size(evidence->right)) : 1;
}

uint32_t evidence_height(const Evidence *evidence) {
    if (!evidence)
        return 1;
    return evidence->left->height > evidence->right->height ? evidence->left->height : evidence->right->height;
}

static bool is_new(Extent *extent, const void *thing) {
    return thing && !map_get(&extent->seen, thing, NULL) && map_put(&extent->seen, thing, NULL, thing);
}

void include_type(Extent *extent, const Type *type) {
    if (!is_new(extent, type))
        return;
    extent->height = type->height > extent->height ? type->height : extent->height;
    include_type(extent, type->domain);
    include_type(extent, type->codomain);
    include_type(extent, type->element);
    for (size_t i = 0; i < type->field_count; i++) {
        extent->label_count += is_new(extent, type->fields[i].label);
        include_type(extent, type->fields[i].type);
    }
}

void include_evidence(Extent *extent, const Evidence *evidence) {
    include_type(extent, evidence ? evidence->left : NULL);
    include_type(extent, evidence ? evidence->right : NULL);
}

double size_bound(const Extent *extent) {
    return 2 * pow(3 + extent->label_count, 1 + extent->height);
}
