// Casts that miss their cache, the merging of pending evidence, and the message of a cast that fails.
#include "internal.h"

// A few megabytes of merged checks, after which the place of a failure may be that of an equivalent cast.
enum { EXACT_MERGES = 1 << 15 };

const GtflDescriptor *gtfl_cast_slowly(const GtflDescriptor *descriptor, void *payload, GtflCheck *check) {
    const GtflDescriptor *result = cache_get(&check->results, descriptor);
    if (result)
        return result;
    result = try_cast(descriptor, intern_evidence(check->evidence));
    if (!result)
        gtfl_cast_failed(descriptor, payload, check);
    return cache_put(&check->results, descriptor, result);
}

GtflCheck *derive_check(const Evidence *evidence, const Type *type, GtflPlace place, const char *context) {
    if (evidence == identity_evidence(unknown_type()) || (type && evidence == identity_evidence(type)))
        return NULL;
    return NEW(&permanent, GtflCheck, empty_cache(), empty_cache(), evidence, place, context);
}

// A merged check is a list of casts that really are pending, so that a failure can be blamed on one of them. A list
// stands for any longer one with the same evidence, which bounds its length. There can still be very many lists, so
// past a budget one list stands for all with the same first cast and the same evidence.
static GtflCheck *merge(GtflCheck *check, GtflCheck *pending) {
    static Map representatives;
    static size_t merge_count;
    const Evidence *first = intern_evidence(check->evidence);
    const Evidence *evidence = compose(first, intern_evidence(pending->evidence));
    if (evidence == first)
        return check;
    for (GtflCheck *suffix = pending; suffix; suffix = suffix->second)
        if (intern_evidence(suffix->evidence) == evidence)
            return suffix;
    GtflCheck *merged = merge_count < EXACT_MERGES ? NULL : map_get(&representatives, check, evidence);
    if (merged)
        return merged;
    merge_count++;
    merged = NEW(&permanent, GtflCheck, empty_cache(), empty_cache(), evidence, .first = check, .second = pending);
    return map_put(&representatives, check, evidence, merged);
}

GtflCheck *gtfl_defer_slowly(GtflCheck *check, GtflCheck *pending) {
    GtflCheck *merged = cache_get(&check->merges, pending);
    return merged ? merged : cache_put(&check->merges, pending, merge(check, pending));
}

static void add_note(const char *note) {
    if (note && *note)
        text_format(&error_message, "\nnote: %s", note);
}

static const char *advice_on_numbers(TypeKind found, const Evidence *check) {
    if (check && found == TYPE_FLOAT && check->right->kind == TYPE_INT)
        return "arithmetic on Floats is written +. -. *. and /., and truncate converts";
    if (check && found == TYPE_INT && check->right->kind == TYPE_FLOAT)
        return "write 1.0 for 1, or convert with to_float";
    return NULL;
}

void fail_to_compose(GtflValue value, const GtflCheck *leaf) {
    const Evidence *evidence = intern_evidence(leaf->evidence);
    start_error(ERROR_TYPE, leaf->place);
    if (leaf->context)
        text_format(&error_message, "in %s: ", leaf->context);
    if (evidence) {
        text_append(&error_message, "expected ");
        print_type(&error_message, evidence->right, (TypeStyle){.as_source = true});
    } else {
        text_append(&error_message, "the types at which these cells are made and used have no value in common");
    }
    text_append(&error_message, ", found ");
    print_value_type(&error_message, value.descriptor);
    Text detail = {0};
    if (evidence)
        explain_composition_failure(&detail, intern_evidence(value.descriptor->evidence), evidence);
    add_note(detail.bytes);
    text_free(&detail);
    add_note(leaf->advice ? leaf->advice : advice_on_numbers(value.descriptor->kind, evidence));
    throw_type_error((Fault){{value}, evidence, .is_derived = leaf->context != NULL});
}

// Replays the casts one by one, as RL would have applied them.
void gtfl_cast_failed(const GtflDescriptor *descriptor, void *payload, GtflCheck *check) {
    while (check->first) {
        const GtflDescriptor *next = try_cast(descriptor, intern_evidence(check->first->evidence));
        descriptor = next ? next : descriptor;
        check = next ? check->second : check->first;
    }
    fail_to_compose((GtflValue){descriptor, payload}, check);
}

void gtfl_no_arm(const GtflDescriptor *descriptor, void *payload, GtflPlace place) {
    start_error(ERROR_TYPE, place);
    text_append(&error_message, "no pattern here matches a value of type ");
    print_value_type(&error_message, descriptor);
    throw_type_error((Fault){{{descriptor, payload}}});
}

int gtfl_compare_operands(const GtflDescriptor *left, void *a, const GtflDescriptor *right, void *b, bool is_equality,
                          GtflPlace place) {
    TypeKind kind = left->kind == right->kind ? left->kind : TYPE_UNKNOWN;
    if (kind == TYPE_INT)
        return ((intptr_t)a > (intptr_t)b) - ((intptr_t)a < (intptr_t)b);
    if (kind == TYPE_FLOAT) {
        double x = payload_real(a), y = payload_real(b);
        return __builtin_isunordered(x, y) ? GTFL_UNORDERED : (x > y) - (x < y);
    }
    if (kind == TYPE_STRING)
        return compare_strings(a, b);
    if (is_equality && (kind == TYPE_BOOL || kind == TYPE_UNIT))
        return kind == TYPE_UNIT || a == b ? GTFL_EQUAL : GTFL_UNORDERED;
    start_error(ERROR_TYPE, place);
    text_append(&error_message, is_equality ? "cannot compare " : "cannot order ");
    print_value_type(&error_message, left);
    text_append(&error_message, is_equality ? " with " : " against ");
    print_value_type(&error_message, right);
    if (kind == TYPE_RECORD || kind == TYPE_DATA || is_cells(kind))
        add_note(is_equality ? "'equal a b' compares by structure" : "'compare a b' orders by structure");
    throw_type_error((Fault){{{left, a}, {right, b}}});
}
