// What the standard library's containers hold, as plain values. container.h says how each is built.
#include "reflection.h"

enum { LEFT, KEY, VALUE, RIGHT }; // of a tree's node

static GtflValue field_of_data(GtflValue data, size_t index) {
    Variant variant = variant_of(data);
    return any_part(&variant.slots[index], variant.object, 0);
}

static GtflValue cell_of(GtflValue cells, size_t index) {
    return any_part(cells.descriptor->shape->slots, cells.payload, index);
}

static GtflValue column(GtflValue record, const char *label) {
    return any_part(find_slot(record.descriptor, label), record.payload, 0);
}

static GtflValue new_pair(GtflValue key, GtflValue value) {
    static const GtflDescriptor *descriptor;
    if (!descriptor) {
        const Type *type = tuple_type((const Type *[]){unknown_type(), unknown_type()}, 2);
        descriptor = record_descriptor(type, identity_evidence(type));
    }
    return new_record(descriptor, (GtflValue[]){key, value});
}

static int64_t tag_at(GtflValue tags, size_t index) {
    return (intptr_t)cell_of(tags, index).payload;
}

static GtflValue part_of_entry(GtflValue entries, size_t entry, size_t part) {
    GtflValue tuple = cell_of(entries, entry);
    return any_part(&tuple.descriptor->shape->slots[part], tuple.payload, 0);
}

static int compare_arrivals(void *entries, size_t a, size_t b) {
    return (intptr_t)part_of_entry(*(GtflValue *)entries, a, 2).payload <
                   (intptr_t)part_of_entry(*(GtflValue *)entries, b, 2).payload
               ? -1
               : 1;
}

static GtflValue entries_of_heap(GtflValue storage, size_t used) {
    size_t *order = allocate((used + 1) * sizeof(size_t), GTFL_NO_POINTERS);
    sort_indices(order, used, compare_arrivals, &storage);
    GtflValue entries = new_array(used);
    for (size_t i = 0; i < used; i++) {
        GtflValue pair = new_pair(part_of_entry(storage, order[i], 0), part_of_entry(storage, order[i], 1));
        elements_of(entries)[i] = pair;
    }
    return entries;
}

static GtflValue entries_of(GtflValue storage, size_t used, Container container) {
    GtflValue keys = column(storage, "keys"), values = column(storage, "values"), tags = column(storage, "tags");
    size_t count = 0;
    for (size_t i = 0; i < used; i++)
        count += tag_at(tags, i) >= 0;
    GtflValue entries = new_array(count);
    for (size_t entry = 0, next = 0; entry < used; entry++) {
        if (tag_at(tags, entry) < 0)
            continue;
        GtflValue key = cell_of(keys, entry);
        key = container == CONTAINER_SET ? key : new_pair(key, cell_of(values, entry));
        elements_of(entries)[next++] = key;
    }
    return entries;
}

// Without an array it only counts.
static size_t add_nodes(GtflValue entries, size_t next, GtflValue tree) {
    for (; variant_of(tree).constructor->slot_count; tree = field_of_data(tree, RIGHT), next++) {
        next = add_nodes(entries, next, field_of_data(tree, LEFT));
        if (entries.payload) {
            GtflValue pair = new_pair(field_of_data(tree, KEY), field_of_data(tree, VALUE));
            elements_of(entries)[next] = pair;
        }
    }
    return next;
}

GtflValue contents_of(GtflValue value) {
    Container container = container_of(value);
    if (container == CONTAINER_MAP) {
        GtflValue entries = new_array(add_nodes((GtflValue){0}, 0, field_of_data(value, 0)));
        add_nodes(entries, 0, field_of_data(value, 0));
        return entries;
    }
    value = container == CONTAINER_SET ? field_of_data(value, 0) : value;
    GtflValue storage = cell_of(field_of_data(value, 0), 0);
    size_t used = (uintptr_t)cell_of(field_of_data(value, 1), 0).payload;
    if (container == CONTAINER_BUFFER)
        return (GtflValue){storage.descriptor, new_string(((const GtflString *)storage.payload)->bytes, used)};
    if (container == CONTAINER_HEAP)
        return entries_of_heap(storage, used);
    if (container != CONTAINER_VECTOR)
        return entries_of(storage, used, container);
    GtflValue elements = new_array(used);
    for (size_t i = 0; i < used; i++)
        elements_of(elements)[i] = cell_of(storage, i);
    return elements;
}

const void *identity_of(GtflValue value) {
    if (container_of(value) == CONTAINER_SET)
        return identity_of(field_of_data(value, 0));
    return container_of(value) == CONTAINER_MAP ? NULL : field_of_data(value, 0).payload;
}

GtflValue key_of_entry(Container container, GtflValue entry) {
    return container == CONTAINER_SET ? entry : *(const GtflValue *)entry.payload;
}
