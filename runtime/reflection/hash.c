// hash, which gives the same number for values that are equal. codegen/emit/structure.c must agree with it.
//
// Values that differ must collide only by chance, whatever their types: equal lines up the keys of two tables by their
// hashes, and keys that collide in every run would make a table slow. So all but Ints and strings start with a mark.
#include "reflection.h"

#include <sys/auxv.h>

uint64_t gtfl_hash_keys[2];

// The kernel gives each process sixteen random bytes. The C library uses them too, so they are not taken as they are.
void choose_hash_keys(void) {
    uint64_t random[2] = {0};
    if (gtfl_hash_keys[1])
        return;
    if (getauxval(AT_RANDOM))
        memcpy(random, (const void *)getauxval(AT_RANDOM), sizeof(random));
    uint64_t first = hash_combine(hash_combine(1, random[0]), random[1]);
    gtfl_hash_keys[0] = first;
    gtfl_hash_keys[1] = hash_combine(first + 1, first >> 1) | 1;
}

// The last two words may overlap those before them.
uint64_t gtfl_hash_string(uint64_t hash, const GtflString *string) {
    enum { BLOCK = 2 * GTFL_WORD };
    if (is_short_string(string))
        return hash_short_string(hash, string);
    const char *bytes = string->bytes, *end = bytes + string->length;
    hash = add_mark(hash, TYPE_STRING, (uint64_t)string->length);
    for (; end - bytes > BLOCK; bytes += BLOCK)
        hash = mix_words(load_bytes(bytes, GTFL_WORD) ^ hash, load_bytes(bytes + GTFL_WORD, GTFL_WORD));
    return mix_words(load_bytes(end - bytes > GTFL_WORD ? bytes : end - GTFL_WORD, GTFL_WORD) ^ hash,
                     load_bytes(end - GTFL_WORD, GTFL_WORD));
}

static uint64_t add_constructor(uint64_t hash, GtflValue data, size_t index) {
    return add_mark(hash, (uintptr_t)data.descriptor->evidence->left, index);
}

static uint64_t add_record(Walk *walk, uint64_t hash, GtflValue record) {
    FieldCursor cursor = fields_of(record);
    bool is_whole_tuple = cursor.view->tuple_size && cursor.view->tuple_size == cursor.view->count;
    hash = add_mark(hash, TYPE_RECORD, cursor.view->tuple_size);
    while (next_field(&cursor)) {
        if (!is_whole_tuple)
            hash = cursor.part ? mix_words(hash, label_number(cursor.part->slot->label))
                               : gtfl_hash_string(hash, cursor.label);
        hash = add_to_hash(walk, hash, field_or_fail(&cursor, walk->place));
    }
    return is_whole_tuple ? hash : add_mark(hash, TYPE_UNKNOWN, 0);
}

static uint64_t add_cells(Walk *walk, uint64_t hash, GtflValue cells) {
    hash = add_mark(hash, cells.descriptor->kind, cell_count(cells));
    enter_cells(walk, cells.payload);
    Part *element = view_of(cells.descriptor, unknown_type())->parts;
    for (size_t i = 0; i < cell_count(cells); i++)
        hash = add_to_hash(walk, hash, fetch_or_fail(element, cells.payload, i, walk->place));
    leave_cells(walk, cells.payload);
    return hash;
}

// A sum does not depend on the order of its terms.
static uint64_t add_container(Walk *walk, uint64_t hash, GtflValue container) {
    const void *identity = identity_of(container);
    if (identity)
        enter_cells(walk, identity);
    GtflValue contents = contents_of(container);
    uint64_t sum = is_unordered(container_of(container)) ? 0 : add_to_hash(walk, 0, contents);
    for (size_t i = 0; is_unordered(container_of(container)) && i < cell_count(contents); i++)
        sum += add_to_hash(walk, 0, elements_of(contents)[i]);
    if (identity)
        leave_cells(walk, identity);
    return mix_words(add_constructor(hash, container, 0), sum);
}

uint64_t add_to_hash(Walk *walk, uint64_t hash, GtflValue value) {
    check_stack();
    while (value.descriptor->kind == TYPE_DATA) {
        if (container_of(value))
            return add_container(walk, hash, value);
        Variant variant = variant_of(value);
        size_t count = variant.constructor->slot_count;
        hash = add_constructor(hash, value, variant.index);
        for (size_t i = 0; i + 1 < count; i++)
            hash = add_to_hash(walk, hash, stored_part(&variant.slots[i], variant.object, 0));
        if (!count)
            return hash;
        value = stored_part(&variant.slots[count - 1], variant.object, 0);
    }
    switch ((TypeKind)value.descriptor->kind) {
    case TYPE_UNIT: return add_mark(hash, TYPE_UNIT, 0);
    case TYPE_INT: return mix_words(hash, (uintptr_t)value.payload);
    case TYPE_BOOL: return add_mark(hash, TYPE_BOOL, value.payload != NULL);
    case TYPE_C_POINTER: return mix_words(add_mark(hash, TYPE_C_POINTER, 0), (uintptr_t)value.payload);
    case TYPE_FLOAT: return mix_words(add_mark(hash, TYPE_FLOAT, 0), bits_of_real(payload_real(value.payload)));
    case TYPE_STRING: return gtfl_hash_string(hash, value.payload);
    case TYPE_ARRAY:
    case TYPE_REF: return add_cells(walk, hash, value);
    case TYPE_RECORD: return add_record(walk, hash, value);
    case TYPE_FUNCTION: fail_with(ERROR_TYPE, walk->place, "cannot hash a function");
    case TYPE_UNKNOWN:
    case TYPE_DATA: break;
    }
    UNREACHABLE();
}

uint64_t gtfl_hash_value(const GtflDescriptor *descriptor, void *payload, GtflPlace place) {
    Walk walk;
    start_walk(&walk, false, place);
    return add_to_hash(&walk, 0, (GtflValue){descriptor, payload});
}
