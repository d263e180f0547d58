// equal and compare, which go by structure, over what show shows and in its order.
#include "reflection.h"

static Map deep_cells; // (cells, NULL) -> whether the walk is inside them

void enter_cells(Walk *walk, const void *cells) {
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

void leave_cells(Walk *walk, const void *cells) {
    if (--walk->depth >= LISTED_CELLS)
        map_put(&deep_cells, cells, NULL, NULL);
}

void start_walk(Walk *walk, bool orders, GtflPlace place) {
    if (deep_cells.count)
        map_free(&deep_cells);
    walk->place = place;
    walk->orders = orders;
    walk->depth = 0;
}

static int order_of_sizes(size_t a, size_t b) {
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
    throw_type_error((Fault){{a, b}});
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

typedef struct {
    Walk *walk;
    Container container;
    const GtflValue *entries;
    uint64_t *hashes; // keys that only need to be told apart may have no order
} Sorting;

static int compare_keys(void *context, size_t a, size_t b) {
    const Sorting *sorting = context;
    if (sorting->hashes)
        return order_of_sizes(sorting->hashes[a], sorting->hashes[b]);
    return compare(sorting->walk, key_of_entry(sorting->container, sorting->entries[a]),
                   key_of_entry(sorting->container, sorting->entries[b]));
}

static GtflValue comparable_contents(Walk *walk, GtflValue value) {
    GtflValue contents = contents_of(value);
    if (!is_unordered(container_of(value)))
        return contents;
    size_t count = cell_count(contents), *order = allocate((count + 1) * sizeof(size_t), GTFL_NO_POINTERS);
    Sorting sorting = {walk, container_of(value), elements_of(contents),
                       walk->orders ? NULL : allocate((count + 1) * sizeof(uint64_t), GTFL_NO_POINTERS)};
    for (size_t i = 0; sorting.hashes && i < count; i++)
        sorting.hashes[i] = add_to_hash(walk, 0, key_of_entry(sorting.container, sorting.entries[i]));
    sort_indices(order, count, compare_keys, &sorting);
    GtflValue sorted = new_array(count);
    for (size_t i = 0; i < count; i++)
        elements_of(sorted)[i] = sorting.entries[order[i]];
    return sorted;
}

static int compare_containers(Walk *walk, GtflValue a, GtflValue b) {
    const void *identity = identity_of(a);
    if (identity)
        enter_cells(walk, identity);
    GtflValue first = comparable_contents(walk, a);
    int order = compare(walk, first, comparable_contents(walk, b));
    if (identity)
        leave_cells(walk, identity);
    return order;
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
        if (container_of(a))
            return compare_containers(walk, a, b);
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
