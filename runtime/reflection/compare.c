// equal, compare and hash, which go by structure, over what show shows and in its order.
#include "reflection.h"

#include <limits.h>

// The cells that a walk is inside. Only a deep walk needs a table.
enum { LISTED_CELLS = 16 };

typedef struct {
    GtflPlace place;
    bool orders;
    size_t depth;
    const void *listed[LISTED_CELLS];
} Walk;

static Map deep_cells; // (cells, NULL) -> whether the walk is inside them

static void enter_cells(Walk *walk, const void *cells) {
    bool is_inside = walk->depth > LISTED_CELLS && map_get(&deep_cells, cells, NULL);
    for (size_t i = 0; i < min_size(walk->depth, LISTED_CELLS); i++)
        is_inside |= walk->listed[i] == cells;
    if (is_inside)
        fail_with(ERROR_RANGE, walk->place, "a value holds itself");
    if (walk->depth < LISTED_CELLS)
        walk->listed[walk->depth] = cells;
    else
        map_put(&deep_cells, cells, NULL, cells);
    walk->depth++;
}

static void leave_cells(Walk *walk, const void *cells) {
    if (--walk->depth >= LISTED_CELLS)
        map_put(&deep_cells, cells, NULL, NULL);
}

static void start_walk(Walk *walk, bool orders, GtflPlace place) {
    if (deep_cells.count)
        map_free(&deep_cells);
    walk->place = place;
    walk->orders = orders;
    walk->depth = 0;
}

static int order_of_sizes(size_t a, size_t b) {
    return (a > b) - (a < b);
}

static int compare_reals(double a, double b) {
    if (__builtin_isunordered(a, b))
        return !!__builtin_isnan(a) - !!__builtin_isnan(b);
    return (a > b) - (a < b);
}

static int compare(Walk *walk, GtflValue a, GtflValue b);

static int of_different_types(const Walk *walk, GtflValue a, GtflValue b) {
    if (!walk->orders)
        return 1;
    start_error(ERROR_TYPE, walk->place);
    text_append(&error_message, "cannot order ");
    print_value_type(&error_message, a.descriptor);
    text_append(&error_message, " against ");
    print_value_type(&error_message, b.descriptor);
    throw_error();
}

static bool have_same_labels(FieldCursor a, FieldCursor b) {
    if (a.view == b.view && !a.others)
        return true;
    while (next_field(&a))
        if (!next_field(&b) || a.view->tuple_size != b.view->tuple_size || !are_equal_strings(a.label, b.label))
            return false;
    return !next_field(&b);
}

static int compare_records(Walk *walk, GtflValue a, GtflValue b) {
    FieldCursor left = fields_of(a), right = fields_of(b);
    if (!have_same_labels(left, right))
        return of_different_types(walk, a, b);
    int order = 0;
    while (!order && next_field(&left) && next_field(&right)) {
        GtflValue field = field_or_fail(&left, walk->place);
        order = compare(walk, field, field_or_fail(&right, walk->place));
    }
    return order;
}

static int compare_cells(Walk *walk, GtflValue a, GtflValue b) {
    enter_cells(walk, a.payload);
    Part *left = view_of(a.descriptor, unknown_type())->parts, *right = view_of(b.descriptor, unknown_type())->parts;
    int by_length = order_of_sizes(cell_count(a), cell_count(b)), order = 0;
    size_t count = walk->orders || !by_length ? min_size(cell_count(a), cell_count(b)) : 0;
    for (size_t i = 0; !order && i < count; i++) {
        GtflValue element = fetch_or_fail(left, a.payload, i, walk->place);
        order = compare(walk, element, fetch_or_fail(right, b.payload, i, walk->place));
    }
    leave_cells(walk, a.payload);
    return order ? order : by_length;
}

// A generic type has several descriptors, but one image.
static bool have_same_type(GtflValue a, GtflValue b) {
    return a.descriptor->kind == b.descriptor->kind &&
           (a.descriptor->kind != TYPE_DATA || a.descriptor->evidence->left == b.descriptor->evidence->left);
}

// It goes round for a constructor's last field, so a long list takes no stack.
static int compare(Walk *walk, GtflValue a, GtflValue b) {
    check_stack();
    while (a.descriptor->kind == TYPE_DATA && have_same_type(a, b)) {
        Variant left = variant_of(a), right = variant_of(b);
        size_t count = left.constructor->slot_count;
        int order = order_of_sizes(left.index, right.index);
        for (size_t i = 0; !order && i + 1 < count; i++)
            order = compare(walk, stored_part(&left.slots[i], left.object, 0),
                            stored_part(&right.slots[i], right.object, 0));
        if (order || !count)
            return order;
        a = stored_part(&left.slots[count - 1], left.object, 0);
        b = stored_part(&right.slots[count - 1], right.object, 0);
    }
    if (a.descriptor->kind == TYPE_FUNCTION || b.descriptor->kind == TYPE_FUNCTION)
        fail_with(ERROR_TYPE, walk->place, "cannot compare a function");
    if (!have_same_type(a, b))
        return of_different_types(walk, a, b);
    switch ((TypeKind)a.descriptor->kind) {
    case TYPE_UNIT: return 0;
    case TYPE_INT:
    case TYPE_BOOL:
    case TYPE_C_POINTER:
        return ((intptr_t)a.payload > (intptr_t)b.payload) - ((intptr_t)a.payload < (intptr_t)b.payload);
    case TYPE_FLOAT: return compare_reals(payload_real(a.payload), payload_real(b.payload));
    case TYPE_STRING: return compare_strings(a.payload, b.payload);
    case TYPE_ARRAY:
    case TYPE_REF: return compare_cells(walk, a, b);
    case TYPE_RECORD: return compare_records(walk, a, b);
    case TYPE_UNKNOWN:
    case TYPE_DATA:
    case TYPE_FUNCTION: break;
    }
    UNREACHABLE();
}

int gtfl_compare_values(const GtflDescriptor *left, void *a, const GtflDescriptor *right, void *b, bool orders,
                        GtflPlace place) {
    Walk walk;
    start_walk(&walk, orders, place);
    return compare(&walk, (GtflValue){left, a}, (GtflValue){right, b});
}

// ---- Hashing: each takes the hash so far, and adds a value to it.

static size_t add_value(Walk *walk, size_t hash, GtflValue value);

static size_t add_string(size_t hash, const GtflString *string) {
    size_t length = (size_t)string->length, done = 0, rest = 0;
    for (; done + GTFL_WORD <= length; done += GTFL_WORD)
        hash = hash_combine(hash, (size_t)load_word(string->bytes + done));
    for (; done < length; done++)
        rest = rest << CHAR_BIT | (unsigned char)string->bytes[done];
    return hash_combine(hash + length, rest);
}

// The two zeros are equal, and so are all NaNs.
static size_t add_real(size_t hash, void *payload) {
    double real = payload_real(payload);
    return hash_combine(hash, real == 0 || __builtin_isnan(real) ? 0 : (size_t)payload);
}

static size_t add_record(Walk *walk, size_t hash, GtflValue record) {
    for (FieldCursor cursor = fields_of(record); next_field(&cursor);)
        hash = add_value(walk, cursor.view->tuple_size ? hash : add_string(hash, cursor.label),
                         field_or_fail(&cursor, walk->place));
    return hash;
}

static size_t add_cells(Walk *walk, size_t hash, GtflValue cells) {
    enter_cells(walk, cells.payload);
    Part *element = view_of(cells.descriptor, unknown_type())->parts;
    for (size_t i = 0; i < cell_count(cells); i++)
        hash = add_value(walk, hash, fetch_or_fail(element, cells.payload, i, walk->place));
    leave_cells(walk, cells.payload);
    return hash_combine(hash, cell_count(cells));
}

static size_t add_value(Walk *walk, size_t hash, GtflValue value) {
    check_stack();
    while (value.descriptor->kind == TYPE_DATA) {
        Variant variant = variant_of(value);
        size_t count = variant.constructor->slot_count;
        hash = hash_combine(hash + 1, variant.index);
        for (size_t i = 0; i + 1 < count; i++)
            hash = add_value(walk, hash, stored_part(&variant.slots[i], variant.object, 0));
        if (!count)
            return hash;
        value = stored_part(&variant.slots[count - 1], variant.object, 0);
    }
    switch ((TypeKind)value.descriptor->kind) {
    case TYPE_UNIT: return hash;
    case TYPE_INT:
    case TYPE_BOOL:
    case TYPE_C_POINTER: return hash_combine(hash + 1, (size_t)value.payload);
    case TYPE_FLOAT: return add_real(hash + 1, value.payload);
    case TYPE_STRING: return add_string(hash, value.payload);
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
    return add_value(&walk, 0, (GtflValue){descriptor, payload});
}
