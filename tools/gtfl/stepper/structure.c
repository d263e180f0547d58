// equal, compare and hash: walks over what show would show, which fail where that would write <error> or <cycle>.
#include "machine.h"

#include <math.h>
#include <string.h>

typedef struct {
    Machine *machine;
    Span span;
    bool is_ordering; // so values of different types are an error, and not just unequal
    size_t depth;
} Walk;

// It is static so that an error on the way leaks nothing.
static Map open_cells;

static bool can_hold_itself(Object *raw) {
    return is_cells(raw->type->kind) || container_of((Value){.raw = raw});
}

static void enter(Walk *walk, Object *raw) {
    check_interruption(walk->machine);
    if (map_get(&open_cells, raw, NULL))
        fail(walk->machine, ERROR_RANGE, &walk->span, "a value holds itself");
    if (++walk->depth > DEEPEST_WALK)
        halt(walk->machine, EXIT_RUNTIME_ERROR, "stack overflow");
    if (can_hold_itself(raw))
        map_put(&open_cells, raw, NULL, raw);
}

static void leave(Walk *walk, Object *raw) {
    walk->depth--;
    if (can_hold_itself(raw))
        map_put(&open_cells, raw, NULL, NULL);
}

static void refuse_function(const Walk *walk, Value value, const char *verb) {
    if (value.raw->type->kind == TYPE_FUNCTION)
        fail(walk->machine, ERROR_TYPE, &walk->span, "cannot %s a function", verb);
}

// The first part from `index` on that is not hidden, or the end. A record's parts are counted by its type.
static size_t next_part(Value value, size_t index) {
    const Type *type = value.raw->type;
    while (type->kind == TYPE_RECORD && index < type->field_count && !is_visible(value, type->fields[index].label))
        index++;
    return index;
}

static bool has_part(Value value, size_t index) {
    return index < value.raw->count;
}

static Value fetch(const Walk *walk, Value value, size_t index) {
    const Type *type = value.raw->type;
    if (type->kind == TYPE_RECORD)
        return field_at_unknown(walk->machine, value, type->fields[index].label, &walk->span);
    if (is_cells(type->kind))
        return element_at(walk->machine, value, index, unknown_type(), &walk->span);
    return cast_through(walk->machine, value.raw->parts[index], unknown_type(), unknown_type(), &walk->span);
}

static bool has_same_labels(Value a, Value b) {
    size_t i = next_part(a, 0), j = next_part(b, 0);
    for (; has_part(a, i) && has_part(b, j); i = next_part(a, i + 1), j = next_part(b, j + 1))
        if (a.raw->type->fields[i].label != b.raw->type->fields[j].label)
            return false;
    return has_part(a, i) == has_part(b, j);
}

static bool is_same_sort(Value a, Value b) {
    const Type *left = a.raw->type, *right = b.raw->type;
    if (left->kind != right->kind || is_base(left->kind))
        return left == right;
    return left->kind != TYPE_RECORD || has_same_labels(a, b);
}

#define ORDER(a, b) (((a) > (b)) - ((a) < (b)))

int order_of_strings(const Bytes *a, const Bytes *b) {
    int order = memcmp(a->bytes, b->bytes, min_size(a->length, b->length));
    return order ? ORDER(order, 0) : ORDER(a->length, b->length);
}

static int order_of_reals(double a, double b) {
    return isnan(a) || isnan(b) ? ORDER(isnan(a) != 0, isnan(b) != 0) : ORDER(a, b);
}

// What two values of one sort say before any part is fetched.
static int order_of_heads(const Walk *walk, const Object *a, const Object *b) {
    switch (a->type->kind) {
    case TYPE_INT:
    case TYPE_C_POINTER:
    case TYPE_BOOL: return ORDER(a->literal.integer, b->literal.integer);
    case TYPE_FLOAT: return order_of_reals(a->literal.real, b->literal.real);
    case TYPE_STRING: return order_of_strings(a->literal.string, b->literal.string);
    case TYPE_DATA: return ORDER(a->term->constructor->index, b->term->constructor->index);
    case TYPE_ARRAY: return !walk->is_ordering && a->count != b->count;
    case TYPE_UNIT:
    case TYPE_REF:
    case TYPE_RECORD: return 0;
    case TYPE_UNKNOWN:
    case TYPE_FUNCTION: break;
    }
    UNREACHABLE();
}

static _Noreturn void refuse_to_order(const Walk *walk, Value a, Value b) {
    static Text text;
    text_truncate(&text, 0);
    print_type(&text, a.evidence->right, (TypeStyle){.as_source = true});
    text_append(&text, " against ");
    print_type(&text, b.evidence->right, (TypeStyle){.as_source = true});
    fail(walk->machine, ERROR_TYPE, &walk->span, "cannot order %s", text_string(&text));
}

static int order_of(Walk *walk, Value a, Value b);
static size_t hash_of(Walk *walk, Value value);

typedef struct {
    Walk *walk;
    Container container;
    const Value *entries;
} Sorting;

// Keys that only need to be told apart may have no order.
static int compare_keys(void *context, size_t i, size_t j) {
    const Sorting *sorting = context;
    Value a = sorting->entries[i], b = sorting->entries[j];
    if (sorting->container != CONTAINER_SET) {
        a = a.raw->parts[0];
        b = b.raw->parts[0];
    }
    if (sorting->walk->is_ordering)
        return order_of(sorting->walk, a, b);
    size_t first = hash_of(sorting->walk, a), second = hash_of(sorting->walk, b);
    return ORDER(first, second);
}

static Value comparable_contents(Walk *walk, Value container) {
    Value contents = contents_of(walk->machine, container);
    if (!is_unordered(container_of(container)))
        return contents;
    size_t count = contents.raw->count, *order = collected((count + 1) * sizeof(size_t));
    Value *entries = memcpy(collected((count + 1) * sizeof(Value)), contents.raw->parts, count * sizeof(Value));
    sort_indices(order, count, compare_keys, &(Sorting){walk, container_of(container), entries});
    for (size_t i = 0; i < count; i++)
        contents.raw->parts[i] = entries[order[i]];
    return contents;
}

static int order_of(Walk *walk, Value a, Value b) {
    refuse_function(walk, a, "compare");
    refuse_function(walk, b, "compare");
    if (!is_same_sort(a, b)) {
        if (walk->is_ordering)
            refuse_to_order(walk, a, b);
        return 1;
    }
    enter(walk, a.raw);
    if (container_of(a)) {
        Value first = comparable_contents(walk, a);
        int order = order_of(walk, first, comparable_contents(walk, b));
        leave(walk, a.raw);
        return order;
    }
    int order = order_of_heads(walk, a.raw, b.raw);
    size_t i = next_part(a, 0), j = next_part(b, 0);
    for (; !order && has_part(a, i) && has_part(b, j); i = next_part(a, i + 1), j = next_part(b, j + 1)) {
        Value first = fetch(walk, a, i);
        order = order_of(walk, first, fetch(walk, b, j));
    }
    leave(walk, a.raw);
    return order ? order : has_part(a, i) - has_part(b, j);
}

int compare_values(Machine *machine, Value a, Value b, bool is_ordering, Span span) {
    map_free(&open_cells);
    return order_of(&(Walk){machine, span, is_ordering}, a, b);
}

static size_t hash_bytes(const void *bytes, size_t length) {
    size_t hash = hash_combine(0, length);
    for (size_t i = 0; i < length; i++)
        hash = hash_combine(hash, ((const unsigned char *)bytes)[i]);
    return hash;
}

static size_t hash_of_head(const Object *raw) {
    Literal literal = raw->literal;
    if (raw->type->kind == TYPE_FLOAT) // every nan is equal, and so are the two zeros
        return isnan(literal.real) ? 0 : hash_bytes(&(double){literal.real + 0.0}, sizeof(double));
    if (raw->type->kind == TYPE_STRING)
        return hash_bytes(literal.string->bytes, literal.string->length);
    return raw->type->kind == TYPE_DATA ? (size_t)raw->term->constructor : (size_t)literal.integer;
}

static size_t hash_of(Walk *walk, Value value) {
    refuse_function(walk, value, "hash");
    enter(walk, value.raw);
    const Type *type = value.raw->type;
    size_t hash = hash_combine(hash_combine(0, type->kind), hash_of_head(value.raw));
    if (container_of(value))
        hash = hash_combine(hash, hash_of(walk, comparable_contents(walk, value)));
    for (size_t i = next_part(value, 0); !container_of(value) && has_part(value, i); i = next_part(value, i + 1)) {
        hash = hash_combine(hash, type->kind == TYPE_RECORD ? (size_t)type->fields[i].label : i);
        hash = hash_combine(hash, hash_of(walk, fetch(walk, value, i)));
    }
    leave(walk, value.raw);
    return hash;
}

int64_t hash_value(Machine *machine, Value value, Span span) {
    map_free(&open_cells);
    return (int64_t)(hash_of(&(Walk){machine, span}, value) >> 1);
}
