// The native of std/unicode that normalises. utf8proc_map would refuse invalid bytes, and it sorts marks in quadratic
// time. Working memory is on the collected heap, so that an error leaks nothing.
#include "utf8.h"

#include <stdlib.h>

enum { LONGEST_DECOMPOSITION = 18, CODE_BITS = 21, CLASS_SHIFT = 55, OLD_HANGUL_VOWEL = 0x11a7 };

// Gives the number of code points, and without `codes` does nothing else.
static size_t decompose(int32_t *codes, const GtflString *text, utf8proc_option_t options) {
    size_t count = 0;
    for (int64_t at = 0; at < text->length;) {
        int32_t spare[LONGEST_DECOMPOSITION], *parts = codes ? codes + count : spare;
        int32_t code = parts[0] = take_code(text, &at);
        count += code < ASCII_END ? 1 : (size_t)utf8proc_decompose_char(code, parts, COUNT_OF(spare), options, NULL);
    }
    return count;
}

static uint64_t class_of(int32_t code) {
    return code < ASCII_END ? 0 : (uint64_t)utf8proc_get_property(code)->combining_class;
}

static int compare_keys(const void *left, const void *right) {
    uint64_t a = *(const uint64_t *)left, b = *(const uint64_t *)right;
    return (a > b) - (a < b);
}

// A key has the mark's index, so that marks of one class keep their order.
static void sort_marks(int32_t *marks, size_t count) {
    uint64_t *keys = (void *)gtfl_allocate_string(count * sizeof(*keys))->bytes;
    for (size_t i = 0; i < count; i++)
        keys[i] = class_of(marks[i]) << CLASS_SHIFT | i << CODE_BITS | (uint64_t)marks[i];
    qsort(keys, count, sizeof(*keys), compare_keys);
    for (size_t i = 0; i < count; i++)
        marks[i] = (int32_t)(keys[i] & ((1U << CODE_BITS) - 1));
}

static void order_marks(int32_t *codes, size_t count) {
    for (size_t start = 0, stop = 0; start < count; start = stop + 1) {
        bool is_sorted = true;
        for (stop = start; stop < count && class_of(codes[stop]); stop++)
            is_sorted = is_sorted && (stop == start || class_of(codes[stop - 1]) <= class_of(codes[stop]));
        if (!is_sorted)
            sort_marks(codes + start, stop - start);
    }
}

// utf8proc sees neither invalid bytes nor U+11A7, which version 2.8 drops after a syllable. Gives the new count.
static size_t join_marks(int32_t *codes, size_t count) {
    size_t kept = 0;
    for (size_t at = 0; at < count;) {
        size_t start = kept;
        while (at < count && codes[at] >= 0 && codes[at] != OLD_HANGUL_VOWEL)
            codes[kept++] = codes[at++];
        kept = start + (size_t)utf8proc_normalize_utf32(codes + start, (utf8proc_ssize_t)(kept - start),
                                                        UTF8PROC_COMPOSE | UTF8PROC_STABLE);
        if (at < count)
            codes[kept++] = codes[at++];
    }
    return kept;
}

static size_t encode(GtflString *out, const int32_t *codes, size_t count) {
    size_t size = 0;
    for (size_t i = 0; i < count; i++)
        size += put_code(out, size, codes[i]);
    return size;
}

GtflString *gtfl_unicode_normalise(const GtflString *text, bool composes, bool is_compatible) {
    utf8proc_option_t options = UTF8PROC_DECOMPOSE | (is_compatible ? UTF8PROC_COMPAT : 0);
    size_t count = decompose(NULL, text, options);
    int32_t *codes = (void *)gtfl_allocate_string((count + LONGEST_DECOMPOSITION) * sizeof(*codes))->bytes;
    decompose(codes, text, options);
    order_marks(codes, count);
    if (composes)
        count = join_marks(codes, count);
    GtflString *result = gtfl_allocate_string(encode(NULL, codes, count));
    encode(result, codes, count);
    return result;
}
