// The fast paths that both the runtime and compiled code take.
#ifndef GTFL_FAST_PATHS_H
#define GTFL_FAST_PATHS_H

#include "gtfl/runtime.h"

#include <string.h>

#define LIKELY(condition) __builtin_expect(!!(condition), 1)
#define UNLIKELY(condition) __builtin_expect(!!(condition), 0)

enum { SHORT_STRING = 2 * GTFL_WORD }; // the most bytes that two words cover

// Descriptors are twice as large as entries, so neighbouring descriptors get neighbouring entries.
static inline GtflCacheEntry *home_entry(const GtflCache *cache, const void *key) {
    return (GtflCacheEntry *)((char *)cache->entries + ((uintptr_t)key >> 1 & cache->mask));
}

// The payload is only for a message.
static inline const GtflDescriptor *cast(const GtflDescriptor *descriptor, void *payload, GtflCheck *check) {
    const GtflCacheEntry *entry = home_entry(&check->results, descriptor);
    return LIKELY(entry->key == descriptor) ? entry->value : gtfl_cast_slowly(descriptor, payload, check);
}

// In a test's cache, the check itself stands for a failure.
static inline const GtflDescriptor *test(const GtflDescriptor *descriptor, GtflCheck *check) {
    const GtflCacheEntry *entry = home_entry(&check->results, descriptor);
    if (UNLIKELY(entry->key != descriptor))
        return gtfl_test_slowly(descriptor, check);
    return entry->value == check ? NULL : entry->value;
}

static inline const GtflCallPlan *plan_call(const GtflDescriptor *descriptor, GtflSite *site) {
    const GtflCacheEntry *entry = home_entry(&site->plans, descriptor);
    return LIKELY(entry->key == descriptor) ? entry->value : gtfl_plan_call_slowly(descriptor, site);
}

static inline size_t slot_size(const GtflDescriptor *fixed) {
    if (!fixed)
        return sizeof(GtflValue);
    if (fixed->kind == TYPE_UNIT)
        return 0;
    return fixed->kind == TYPE_BOOL ? 1 : sizeof(void *);
}

// Compiled code has its own alias classes for slots, so these go through bytes.
static inline void *load_word(const char *address) {
    void *word;
    memcpy((void *)&word, address, sizeof(word));
    return word;
}

static inline void store_word(char *address, const void *word) {
    memcpy(address, (const void *)&word, sizeof(word));
}

static inline const GtflDescriptor *load_descriptor(const GtflDescriptor *fixed, const char *slot) {
    return fixed ? fixed : load_word(slot);
}

static inline void *load_payload(size_t size, const char *slot) {
    return size >= sizeof(void *) ? load_word(slot + size - sizeof(void *)) : (void *)(uintptr_t)(size ? *slot : 0);
}

static inline GtflValue load_slot(const GtflDescriptor *fixed, const char *slot) {
    return (GtflValue){load_descriptor(fixed, slot), load_payload(slot_size(fixed), slot)};
}

static inline double payload_real(void *payload) {
    double real;
    memcpy(&real, (const void *)&payload, sizeof(real));
    return real;
}

// A string is aligned, and its NUL is within its last word, so its first word can always be loaded.
__attribute__((no_sanitize("address"))) static inline uint64_t first_bytes(const GtflString *string, int64_t count) {
    uint64_t word;
    __builtin_memcpy(&word, string->bytes, sizeof(word));
    return count < GTFL_WORD ? word & (((uint64_t)1 << count * 8) - 1) : word;
}

static inline int compare_strings(const GtflString *a, const GtflString *b) {
    int64_t shorter = a->length < b->length ? a->length : b->length;
    uint64_t x = __builtin_bswap64(first_bytes(a, shorter)), y = __builtin_bswap64(first_bytes(b, shorter));
    if (x != y)
        return x < y ? -1 : 1;
    int order = shorter > GTFL_WORD ? memcmp(a->bytes, b->bytes, (size_t)shorter) : 0;
    return order ? (order > 0) - (order < 0) : (a->length > b->length) - (a->length < b->length);
}

// The first and the last word of a string of up to two. In a shorter one, these reach back into its length.
static inline uint64_t head_word(const GtflString *string) {
    return (uintptr_t)load_word((const char *)string + (string->length < GTFL_WORD ? string->length : GTFL_WORD));
}

static inline uint64_t tail_word(const GtflString *string) {
    return (uintptr_t)load_word((const char *)string + string->length);
}

// There is no branch on the length of a short string, which a processor could not predict.
static inline bool are_equal_strings(const GtflString *a, const GtflString *b) {
    int64_t length = a->length;
    return length == b->length && !((head_word(a) ^ head_word(b)) | (tail_word(a) ^ tail_word(b))) &&
           (length <= SHORT_STRING || a == b || memcmp(a->bytes, b->bytes, (size_t)length) == 0);
}

// Cells start cleared, since they may be filled slowly and a stale pointer in one would keep garbage alive.
static inline void *allocate(size_t size, GtflContents contents) {
    size_t words = (size + GTFL_WORD - 1) / GTFL_WORD;
    uint64_t free = words <= GTFL_SMALL_WORDS ? gtfl_free_slots[contents][words].free : 0;
    if (UNLIKELY(!free))
        return gtfl_allocate_slowly(size, contents);
    GtflSlots *slots = &gtfl_free_slots[contents][words];
    slots->free = free & (free - 1);
    char *object = slots->start + (size_t)__builtin_ctzll(free) * words * GTFL_WORD;
    return contents == GTFL_CELLS ? memset(object, 0, words * GTFL_WORD) : object;
}

// Most strings are short, and two loads that overlap then beat a call. Returns the end of the copy.
static inline char *copy_text(char *target, const char *source, size_t length) {
    enum { HALF = GTFL_WORD / 2 };
    if (length > SHORT_STRING) {
        memcpy(target, source, length);
    } else if (length >= GTFL_WORD) {
        memcpy(target, source, GTFL_WORD);
        memcpy(target + length - GTFL_WORD, source + length - GTFL_WORD, GTFL_WORD);
    } else if (length >= HALF) {
        memcpy(target, source, HALF);
        memcpy(target + length - HALF, source + length - HALF, HALF);
    } else if (length) {
        target[0] = source[0];
        target[length / 2] = source[length / 2];
        target[length - 1] = source[length - 1];
    }
    return target + length;
}

static inline GtflString *allocate_string(size_t length) {
    GtflString *string = allocate(sizeof(GtflString) + length + 1, GTFL_NO_POINTERS);
    string->length = (int64_t)length;
    string->bytes[length] = '\0';
    return string;
}

// Each bit of the result depends on all of both, in a way that cannot be foreseen without the keys.
static inline uint64_t mix_words(uint64_t a, uint64_t b) {
    unsigned __int128 product = (unsigned __int128)(a ^ gtfl_hash_keys[0]) * (b ^ gtfl_hash_keys[1]);
    return (uint64_t)product ^ (uint64_t)(product >> 64);
}

static inline uint64_t load_bytes(const char *bytes, size_t count) {
    uint64_t word = 0;
    memcpy(&word, bytes, count);
    return word;
}

// `sort` is a kind or the address of a data type. The key keeps a mark from being any Int that a program could choose.
static inline uint64_t add_mark(uint64_t hash, uintptr_t sort, uint64_t detail) {
    return mix_words(hash, gtfl_hash_keys[0] + sort + (detail << 32 | detail >> 32));
}

static inline bool is_short_string(const GtflString *string) {
    return string->length <= SHORT_STRING;
}

static inline uint64_t hash_short_string(uint64_t hash, const GtflString *string) {
    return mix_words(mix_words(hash, head_word(string) - gtfl_hash_keys[0]) + (uint64_t)string->length,
                     tail_word(string));
}

static inline uint64_t hash_string(uint64_t hash, const GtflString *string) {
    return LIKELY(is_short_string(string)) ? hash_short_string(hash, string) : gtfl_hash_string(hash, string);
}

// The two zeros are equal, and so are all NaNs.
static inline uint64_t bits_of_real(double real) {
    if (real == 0 || __builtin_isnan(real))
        return real == 0 ? 0 : UINT64_MAX;
    return load_bytes((const char *)&real, sizeof(real));
}

// NaN comes last.
static inline int compare_reals(double a, double b) {
    if (UNLIKELY(__builtin_isunordered(a, b)))
        return !!__builtin_isnan(a) - !!__builtin_isnan(b);
    return a < b ? -1 : a != b;
}

// How far apart the elements of an array lie.
static inline size_t cell_stride(const GtflDescriptor *fixed) {
    return fixed && fixed->shape && fixed->shape->is_flat && !(fixed->kind == TYPE_FUNCTION && fixed->applied)
               ? fixed->shape->flat_size
               : slot_size(fixed);
}

// Optimised code may hold only a pointer just past the last element, so an array has a byte more than it needs.
static inline size_t array_size(int64_t length, size_t stride) {
    return GTFL_ELEMENTS_OFFSET + (size_t)length * stride + 1;
}

static inline void check_stack(void) {
    if (UNLIKELY((char *)__builtin_frame_address(0) < gtfl_stack_limit))
        gtfl_extend_stack();
}

#endif
