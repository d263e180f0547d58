// What the standard library's containers hold, as plain values. container.h says how each is built.
#include "machine.h"

enum { LEFT, KEY, VALUE, RIGHT }; // of a tree's node

Container container_of(Value value) {
    return value.raw->type->kind == TYPE_DATA ? value.raw->term->constructor->owner->container : CONTAINER_NONE;
}

static Value new_array(Machine *machine, size_t count) {
    return at_unknown(machine, new_value(ground_type(TYPE_ARRAY), count));
}

static Value new_pair(Machine *machine, Value key, Value value) {
    Value pair = new_record(tuple_type((const Type *[]){unknown_type(), unknown_type()}, 2));
    pair.raw->parts[0] = key;
    pair.raw->parts[1] = value;
    return at_unknown(machine, pair);
}

static int compare_arrivals(void *entries, size_t a, size_t b) {
    const Value *tuples = entries;
    return tuples[a].raw->parts[2].raw->literal.integer < tuples[b].raw->parts[2].raw->literal.integer ? -1 : 1;
}

static Value entries_of_heap(Machine *machine, const Object *storage, size_t used) {
    size_t *order = collected((used + 1) * sizeof(size_t));
    sort_indices(order, used, compare_arrivals, storage->parts);
    Value entries = new_array(machine, used);
    for (size_t i = 0; i < used; i++) {
        const Value *tuple = storage->parts[order[i]].raw->parts;
        entries.raw->parts[i] = new_pair(machine, tuple[0], tuple[1]);
    }
    return entries;
}

static Value entries_of(Machine *machine, const Object *storage, size_t used, Container container) {
    const Value *keys = stored_field(storage, intern("keys")).raw->parts;
    const Value *values = stored_field(storage, intern("values")).raw->parts;
    const Value *tags = stored_field(storage, intern("tags")).raw->parts;
    Value entries = new_array(machine, used);
    size_t count = 0;
    for (size_t i = 0; i < used; i++)
        if (tags[i].raw->literal.integer >= 0)
            entries.raw->parts[count++] = container == CONTAINER_SET ? keys[i] : new_pair(machine, keys[i], values[i]);
    entries.raw->count = count;
    return entries;
}

// Without an array it only counts.
static size_t add_nodes(Machine *machine, Object *entries, size_t next, const Object *tree) {
    for (; tree->count; tree = tree->parts[RIGHT].raw, next++) {
        next = add_nodes(machine, entries, next, tree->parts[LEFT].raw);
        if (entries)
            entries->parts[next] = new_pair(machine, tree->parts[KEY], tree->parts[VALUE]);
    }
    return next;
}

Value contents_of(Machine *machine, Value value) {
    Container container = container_of(value);
    const Object *data = container == CONTAINER_SET ? value.raw->parts[0].raw : value.raw;
    if (container == CONTAINER_MAP) {
        Value entries = new_array(machine, add_nodes(machine, NULL, 0, data->parts[0].raw));
        add_nodes(machine, entries.raw, 0, data->parts[0].raw);
        return entries;
    }
    const Object *storage = data->parts[0].raw->parts[0].raw;
    size_t used = (size_t)data->parts[1].raw->parts[0].raw->literal.integer;
    if (container == CONTAINER_BUFFER)
        return at_unknown(machine, string_value(storage->literal.string->bytes, used));
    if (container == CONTAINER_HEAP)
        return entries_of_heap(machine, storage, used);
    if (container != CONTAINER_VECTOR)
        return entries_of(machine, storage, used, container);
    Value elements = new_array(machine, used);
    for (size_t i = 0; i < used; i++)
        elements.raw->parts[i] = storage->parts[i];
    return elements;
}
