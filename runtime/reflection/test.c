// The tests of patterns: whether a cast would succeed, and whether the fetching of a value's parts would.
#include "reflection.h"

// The compiler erases a shape only if nothing but its kind and labels can make a test fail.
static bool has_outline(const GtflDescriptor *erased, const Type *wanted) {
    if (wanted->kind != TYPE_UNKNOWN && wanted->kind != erased->kind)
        return false;
    for (size_t i = 0; i < wanted->field_count; i++)
        if (wanted->fields[i].presence == LABEL_REQUIRED && !find_slot(erased, wanted->fields[i].label))
            return false;
    return true;
}

const GtflDescriptor *gtfl_test_slowly(const GtflDescriptor *descriptor, GtflCheck *check) {
    const void *result = cache_get(&check->results, descriptor);
    if (!result) {
        const Evidence *evidence = intern_evidence(check->evidence);
        if (evidence && (!is_erased(descriptor) || has_outline(descriptor, evidence->right)))
            result = try_cast(descriptor, evidence);
        cache_put(&check->results, descriptor, result ? result : check);
    }
    return result == check ? NULL : result;
}

static bool part_fits(Part *part, const char *object, size_t index) {
    GtflValue value = fetch_part(part, object, index);
    if (!value.descriptor || !is_compound(part->type->kind) || !has_typed_parts(part->type))
        return value.descriptor;
    return gtfl_parts_fit(value.descriptor, value.payload, part->type);
}

bool gtfl_parts_fit(const GtflDescriptor *descriptor, void *payload, const Type *type) {
    check_stack();
    const View *view = view_of(descriptor, type);
    if (descriptor->kind == TYPE_RECORD) {
        for (size_t i = 0; i < view->count; i++)
            if (view->parts[i].type->kind != TYPE_UNKNOWN && !part_fits(&view->parts[i], payload, 0))
                return false;
        return true;
    }
    size_t count = cell_count((GtflValue){descriptor, payload});
    bool are_alike = view->parts->slot->fixed && !has_typed_parts(view->parts->type);
    for (size_t i = 0; i < (are_alike ? min_size(count, 1) : count); i++)
        if (!part_fits(view->parts, payload, i))
            return false;
    return true;
}
