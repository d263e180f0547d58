// hash, which gives the same number for values that are equal.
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

static uint64_t load_bytes(const char *bytes, size_t count) {
    uint64_t word = 0;
    memcpy(&word, bytes, count);
    return word;
}

// Two loads that may overlap cover any length up to sixteen, without a loop.
uint64_t gtfl_hash_string(const GtflString *string) {
    enum { HALF = GTFL_WORD / 2, BLOCK = 2 * GTFL_WORD };
    const char *bytes = string->bytes, *end = bytes + string->length;
    uint64_t hash = (uint64_t)string->length, first, last;
    if (string->length >= GTFL_WORD) {
        for (; end - bytes > BLOCK; bytes += BLOCK)
            hash =
                mix_words(load_bytes(bytes, GTFL_WORD), load_bytes(bytes + GTFL_WORD, GTFL_WORD) ^ mix_words(hash, 0));
        first = load_bytes(end - bytes > GTFL_WORD ? bytes : end - GTFL_WORD, GTFL_WORD);
        last = load_bytes(end - GTFL_WORD, GTFL_WORD);
    } else if (string->length >= HALF) {
        first = load_bytes(bytes, HALF);
        last = load_bytes(end - HALF, HALF);
    } else {
        first = (unsigned char)bytes[0] << 8 | (unsigned char)bytes[string->length / 2];
        last = string->length ? (unsigned char)end[-1] : 0;
    }
    return mix_words(mix_words(first, last), hash);
}

// The two zeros are equal, and so are all NaNs.
static uint64_t bits_of_real(void *payload) {
    double real = payload_real(payload);
    return real == 0 ? 0 : __builtin_isnan(real) ? UINT64_MAX : (uintptr_t)payload;
}

// `sort` is a kind or the address of a data type. The key keeps a mark from being any Int that a program could choose.
static uint64_t add_mark(uint64_t hash, uintptr_t sort, uint64_t detail) {
    return mix_words(hash, gtfl_hash_keys[0] + sort + (detail << 32 | detail >> 32));
}

static uint64_t add_constructor(uint64_t hash, GtflValue data, size_t index) {
    return add_mark(hash, (uintptr_t)data.descriptor->evidence->left, index);
}

static uint64_t add_record(Walk *walk, uint64_t hash, GtflValue record) {
    FieldCursor cursor = fields_of(record);
    bool is_whole_tuple = cursor.view->tuple_size && cursor.view->tuple_size == cursor.view->count;
    hash = add_mark(hash, TYPE_RECORD, cursor.view->tuple_size);
    while (next_field(&cursor)) {
        hash = is_whole_tuple ? hash : mix_words(hash, gtfl_hash_string(cursor.label));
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
    case TYPE_FLOAT: return mix_words(add_mark(hash, TYPE_FLOAT, 0), bits_of_real(value.payload));
    case TYPE_STRING: return mix_words(hash, gtfl_hash_string(value.payload));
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
