// Works out, once for each descriptor, where a value's parts lie and what its evidence says of them.
#include "reflection.h"

static const GtflString *label_string(const char *label) {
    static Map strings;
    static Text bytes;
    const GtflString *known = map_get(&strings, label, NULL);
    if (known)
        return known;
    text_truncate(&bytes, 0);
    decode_label(&bytes, label);
    return map_put(&strings, label, NULL, permanent_string(text_string(&bytes), bytes.length));
}

static Part new_part(const GtflDescriptor *whole, const GtflSlot *slot, const Type *type, const Evidence *evidence) {
    bool is_checked = !is_erased(whole) && evidence != identity_evidence(unknown_type());
    return (Part){slot, type, .is_checked = is_checked, .check = {empty_cache(), empty_cache(), evidence}};
}

static void view_cells(View *view, const GtflDescriptor *cells, const Type *type) {
    const Type *seen_at = type->kind == TYPE_UNKNOWN ? type : type->element;
    const Evidence *evidence = read_evidence(intern_evidence(cells->evidence), intern_type(cells->element), seen_at);
    view->parts = NEW_ARRAY(&permanent, Part, 1);
    view->parts[view->count++] = new_part(cells, cells->shape->slots, seen_at, evidence);
    view->parts->check.context = "an element";
}

static void view_record(View *view, const GtflDescriptor *record, const Type *type) {
    const GtflShape *shape = record->shape;
    const Evidence *evidence = intern_evidence(record->evidence);
    view->parts = NEW_ARRAY(&permanent, Part, shape->count);
    view->tuple_size = shape->count ? tuple_size(shape->slots[0].label) : 0;
    for (size_t i = 0; i < shape->count; i++) {
        const char *label = intern(shape->slots[i].label);
        bool is_seen =
            type->kind == TYPE_UNKNOWN ? !!field_of(evidence->right, label).type : field_index(type, label) >= 0;
        if (is_seen && label == intern(OTHER_LABELS)) {
            view->others = &shape->slots[i];
        } else if (is_seen) {
            const Type *seen_at = type->kind == TYPE_UNKNOWN ? type : field_of(type, label).type;
            Part *part = &view->parts[view->count++];
            *part = new_part(record, &shape->slots[i], seen_at, field_evidence(evidence, label, seen_at));
            part->label = label_string(label);
            part->check.context = arena_format(&permanent, GTFL_IN_FIELD, label_text(label));
        }
    }
}

static const View *new_view(const GtflDescriptor *descriptor, const Type *type) {
    View *view = NEW(&permanent, View, .count = 0);
    (is_cells(descriptor->kind) ? view_cells : view_record)(view, descriptor, intern_type(type));
    return view;
}

const View *view_of(const GtflDescriptor *descriptor, const Type *type) {
    static GtflCache at_unknown = {.entries = &gtfl_no_entry};
    static Map at_other_types;
    if (type->kind != TYPE_UNKNOWN) {
        const View *known = map_get(&at_other_types, descriptor, type);
        return known ? known : map_put(&at_other_types, descriptor, type, new_view(descriptor, type));
    }
    const View *known = cache_get(&at_unknown, descriptor);
    return known ? known : cache_put(&at_unknown, descriptor, new_view(descriptor, type));
}

GtflValue any_part(const GtflSlot *slot, const char *object, size_t index) {
    const GtflDescriptor *fixed = slot->fixed;
    if (fixed && fixed->kind == TYPE_FUNCTION)
        return (GtflValue){fixed};
    if (!fixed || !fixed->shape || !fixed->shape->is_flat)
        return stored_part(slot, object, index);
    const char *inner = fixed->shape->flat_size ? object + slot->offset + index * fixed->shape->flat_size : NULL;
    // The low bits of its address would be taken for a constructor.
    bool is_misaligned = fixed->kind == TYPE_DATA && (uintptr_t)inner % GTFL_POINTER_TAGS;
    return is_misaligned ? (GtflValue){0} : (GtflValue){fixed, (void *)inner};
}

FieldCursor fields_of(GtflValue record) {
    const View *view = view_of(record.descriptor, unknown_type());
    return (FieldCursor){view, record.payload,
                         view->others ? stored_part(view->others, record.payload, 0).payload : NULL};
}

bool next_field(FieldCursor *cursor) {
    Part *part = cursor->next_part < cursor->view->count ? &cursor->view->parts[cursor->next_part] : NULL;
    bool has_other = cursor->others && cursor->next_other < cursor->others->count;
    const GtflString *other = has_other ? cursor->others->entries[cursor->next_other].label : NULL;
    if (part && (!other || compare_strings(part->label, other) < 0)) {
        cursor->next_part++;
        cursor->part = part;
        cursor->label = part->label;
        return true;
    }
    cursor->next_other += has_other;
    cursor->part = NULL;
    cursor->label = other;
    return has_other;
}

GtflValue stored_field(const FieldCursor *cursor) {
    if (cursor->part)
        return stored_part(cursor->part->slot, cursor->object, 0);
    return cursor->others->entries[cursor->next_other - 1].value;
}

GtflValue fetch_field(const FieldCursor *cursor) {
    return cursor->part ? fetch_part(cursor->part, cursor->object, 0) : stored_field(cursor);
}

void fail_to_fetch(const Part *part, GtflValue stored, GtflPlace place) {
    GtflCheck check = part->check;
    check.place = place;
    fail_to_compose(stored, &check);
}
