// Casts, accesses, calls and allocation as compiled code does them. This folder is compiled to bitcode, which every
// module starts from, and each function is inlined where it is called.
#include "../fast_paths.h"

const GtflDescriptor *gtfl_cast(const GtflDescriptor *descriptor, void *payload, GtflCheck *check) {
    return cast(descriptor, payload, check);
}

const GtflDescriptor *gtfl_test(const GtflDescriptor *descriptor, GtflCheck *check) {
    return test(descriptor, check);
}

// Applies evidence that may not be there, such as the pending evidence of a function that has its value.
const GtflDescriptor *gtfl_resolve(const GtflDescriptor *descriptor, void *payload, GtflCheck *check) {
    return check ? cast(descriptor, payload, check) : descriptor;
}

// RL⁺: ε₁ (ε₂ e) → (ε₂ ; ε₁) e
GtflCheck *gtfl_defer(GtflCheck *check, GtflCheck *pending) {
    if (!check || !pending)
        return check ? check : pending;
    const GtflCacheEntry *entry = home_entry(&check->merges, pending);
    return LIKELY(entry->key == pending) ? entry->value : gtfl_defer_slowly(check, pending);
}

uint32_t gtfl_kind_of(const GtflDescriptor *descriptor) {
    return descriptor->kind;
}

const GtflAccess *gtfl_plan_access(const GtflDescriptor *descriptor, void *payload, GtflSite *site) {
    const GtflCacheEntry *entry = home_entry(&site->plans, descriptor);
    return LIKELY(entry->key == descriptor) ? entry->value : gtfl_plan_access_slowly(descriptor, payload, site);
}

char *gtfl_slot_address(const GtflAccess *access, char *object, int64_t index) {
    return object + access->offset + (size_t)index * access->stride;
}

const GtflDescriptor *gtfl_load_descriptor(const GtflAccess *access, const char *slot) {
    return gtfl_resolve(load_descriptor(access->fixed, slot), load_payload(access->stride, slot), access->check);
}

void *gtfl_load_payload(const GtflAccess *access, const char *slot) {
    return load_payload(access->stride, slot);
}

void gtfl_store(const GtflAccess *access, char *slot, const GtflDescriptor *descriptor, void *payload) {
    descriptor = gtfl_resolve(descriptor, payload, access->check);
    if (!access->fixed)
        store_word(slot, descriptor);
    if (access->stride >= sizeof(void *))
        store_word(slot + access->stride - sizeof(void *), payload);
    else if (access->stride)
        *slot = (char)(uintptr_t)payload;
}

const GtflCallPlan *gtfl_plan_call(const GtflDescriptor *descriptor, GtflSite *site) {
    return plan_call(descriptor, site);
}

const void *gtfl_planned_entry(const GtflCallPlan *plan) {
    return plan->entry;
}

GtflCheck *gtfl_planned_result(const GtflCallPlan *plan) {
    return plan->result;
}

const GtflDescriptor *gtfl_check_argument(const GtflCallPlan *plan, int64_t index, const GtflDescriptor *descriptor,
                                          void *payload) {
    return gtfl_resolve(descriptor, payload, plan->arguments[index]);
}

// Volatile keeps these accesses from moving past an allocation, which LLVM takes to be blind to them.
static volatile GtflCall *const call = &gtfl_call;

void gtfl_pass_argument(int64_t index, const GtflDescriptor *descriptor, void *payload) {
    call->arguments[index].descriptor = descriptor;
    call->arguments[index].payload = payload;
}

const GtflDescriptor *gtfl_argument_descriptor(int64_t index) {
    return call->arguments[index].descriptor;
}

void *gtfl_argument_payload(int64_t index) {
    return call->arguments[index].payload;
}

void *gtfl_prepared_closure(void) {
    return call->closure;
}

GtflCheck *gtfl_prepared_result(void) {
    return call->result;
}

int gtfl_compare_strings(const GtflString *a, const GtflString *b) {
    return compare_strings(a, b);
}

bool gtfl_strings_equal(const GtflString *a, const GtflString *b) {
    return are_equal_strings(a, b);
}

// Compiled code calls these only where its size matters more than its speed.
#define CHECKED(name, builtin)                                                                                         \
    int64_t gtfl_##name(int64_t a, int64_t b, GtflPlace place) {                                                       \
        int64_t result;                                                                                                \
        if (builtin(a, b, &result))                                                                                    \
            gtfl_overflow(place);                                                                                      \
        return result;                                                                                                 \
    }

CHECKED(add, __builtin_add_overflow)
CHECKED(subtract, __builtin_sub_overflow)
CHECKED(multiply, __builtin_mul_overflow)

void gtfl_check_bounds(int64_t index, int64_t length, GtflPlace place) {
    if ((uint64_t)index >= (uint64_t)length)
        gtfl_out_of_bounds(index, length, place);
}

// One test lets all the usual divisors pass.
static bool is_minus_one(int64_t divisor, GtflPlace place) {
    if (LIKELY((uint64_t)divisor + 1 > 1))
        return false;
    if (divisor == 0)
        gtfl_divided_by_zero(place);
    return true;
}

int64_t gtfl_divide(int64_t dividend, int64_t divisor, GtflPlace place) {
    if (is_minus_one(divisor, place) && dividend == INT64_MIN)
        gtfl_overflow(place);
    return dividend / divisor;
}

int64_t gtfl_remainder(int64_t dividend, int64_t divisor, GtflPlace place) {
    return is_minus_one(divisor, place) ? 0 : dividend % divisor;
}

int64_t gtfl_array_size(int64_t length, int64_t stride, GtflPlace place) {
    if (UNLIKELY((uint64_t)length > UINT32_MAX))
        gtfl_out_of_range("array length", length, place);
    return (int64_t)array_size(length, (size_t)stride);
}

// Saturates, since a length that large is an error anyway.
int64_t gtfl_range_length(int64_t low, int64_t high) {
    uint64_t distance = (uint64_t)high - (uint64_t)low;
    return high < low ? 0 : distance < INT64_MAX ? (int64_t)distance + 1 : INT64_MAX;
}

// What an allocation becomes once the optimiser has had its chance to delete it.
void *gtfl_allocate_now(size_t size, GtflContents contents) {
    return allocate(size, contents);
}

void gtfl_check_stack(void) {
    check_stack();
}

// Gives the bitcode the declarations of the functions that only compiled code calls.
void *const gtfl_declarations[] = {
    (void *)gtfl_main,
    (void *)gtfl_enter,
    (void *)gtfl_prepare_call,
    (void *)gtfl_count_check,
    (void *)gtfl_cast_failed,
    (void *)gtfl_projection_failed,
    (void *)gtfl_append,
    (void *)gtfl_string_from_c,
    (void *)gtfl_string_to_c,
    (void *)gtfl_string_for_caller,
    (void *)gtfl_start_profile,
    (void *)&gtfl_no_entry,
    (void *)gtfl_try,
    (void *)gtfl_take_error,
    (void *)gtfl_update,
    (void *)gtfl_parts_fit,
    (void *)gtfl_compare_operands,
    (void *)gtfl_clear_dead_stack,
};
