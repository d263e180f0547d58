// The natives of std/regex, over PCRE2. Nothing tells when a value dies, so compiled code lives in a bounded cache.
#include "exports.h"

#define PCRE2_CODE_UNIT_WIDTH 8
#include <pcre2.h>
#include <stdlib.h>
#include <string.h>

enum {
    BUCKET_COUNT = 4096,
    CACHE_BYTES = 16 << 20, // of compiled code, which is that of some thousands of patterns
    LEAST_STEPS = 10000000,
    STEPS_PER_BYTE = 100,
    FIRST_STACK = 32 << 10,
    MOST_MEMORY = 256 << 20,
    LONGEST_MESSAGE = 256,
};

// As in std/regex. PCRE2 leaves its machine code aside if it is told of an anchor only at the time of a match.
typedef enum { ANYWHERE, AT_START, WHOLE } Anchoring;

typedef struct Entry {
    struct Entry *next;
    pcre2_code *code;
    size_t weight; // in bytes
    int64_t length, anchoring;
    char pattern[];
} Entry;

static Entry *buckets[BUCKET_COUNT];
static size_t cached_bytes;
static pcre2_compile_context *compile_context;
static pcre2_match_context *match_context;
static pcre2_jit_stack *stack;
static pcre2_match_data *match;
static int compile_error;
static PCRE2_SIZE compile_error_offset;

static void make_contexts(void) {
    if (!compile_context && !(compile_context = pcre2_compile_context_create(NULL)))
        gtfl_fail_for_memory();
    if (!match_context && !(match_context = pcre2_match_context_create(NULL)))
        gtfl_fail_for_memory();
    pcre2_set_newline(compile_context, PCRE2_NEWLINE_ANYCRLF);
    pcre2_set_heap_limit(match_context, MOST_MEMORY >> 10);
}

static uint32_t count_of(const pcre2_code *code, uint32_t what) {
    uint32_t count = 0;
    pcre2_pattern_info(code, what, &count);
    return count;
}

static size_t size_of(const pcre2_code *code, uint32_t what) {
    size_t size = 0;
    pcre2_pattern_info(code, what, &size);
    return size;
}

static bool holds(const Entry *entry, const GtflString *pattern, int64_t anchoring) {
    return entry->length == pattern->length && entry->anchoring == anchoring &&
           memcmp(entry->pattern, pattern->bytes, (size_t)pattern->length) == 0;
}

static uint32_t options_for(int64_t anchoring) {
    // Looking ahead for a character that every match needs would cost a tokeniser all of the text for each token.
    uint32_t anchored = PCRE2_ANCHORED | PCRE2_NO_START_OPTIMIZE;
    return PCRE2_UTF | PCRE2_UCP | PCRE2_MATCH_INVALID_UTF | PCRE2_NEVER_BACKSLASH_C |
           (anchoring == AT_START ? anchored : 0) | (anchoring == WHOLE ? PCRE2_ANCHORED | PCRE2_ENDANCHORED : 0);
}

// NULL if the pattern is wrong.
static Entry *new_entry(const GtflString *pattern, int64_t anchoring) {
    make_contexts();
    size_t length = (size_t)pattern->length;
    pcre2_code *code = pcre2_compile((PCRE2_SPTR)pattern->bytes, length, options_for(anchoring), &compile_error,
                                     &compile_error_offset, compile_context);
    if (!code)
        return NULL;
    Entry *entry = malloc(sizeof(Entry) + length);
    if (!entry) {
        pcre2_code_free(code);
        gtfl_fail_for_memory();
    }
    // If this fails, PCRE2 interprets the pattern.
    pcre2_jit_compile(code, PCRE2_JIT_COMPLETE);
    size_t weight = sizeof(Entry) + length + size_of(code, PCRE2_INFO_SIZE) + size_of(code, PCRE2_INFO_JITSIZE);
    *entry = (Entry){NULL, code, weight, pattern->length, anchoring};
    memcpy(entry->pattern, pattern->bytes, length);
    return entry;
}

// Buckets are emptied in turn. Dropping the least recently used would miss every time in a cycle of too many patterns.
static void trim_cache(void) {
    static size_t next_bucket;
    for (; cached_bytes > CACHE_BYTES; next_bucket = (next_bucket + 1) % BUCKET_COUNT) {
        for (Entry *entry; (entry = buckets[next_bucket]);) {
            buckets[next_bucket] = entry->next;
            cached_bytes -= entry->weight;
            pcre2_code_free(entry->code);
            free(entry);
        }
    }
}

// NULL if the pattern is wrong. The code lasts until the next call.
static const pcre2_code *try_compile(const GtflString *pattern, int64_t anchoring) {
    Entry **bucket = &buckets[gtfl_hash_string((uint64_t)anchoring, pattern) % BUCKET_COUNT];
    for (const Entry *entry = *bucket; entry; entry = entry->next)
        if (holds(entry, pattern, anchoring))
            return entry->code;
    trim_cache();
    Entry *entry = new_entry(pattern, anchoring);
    if (!entry)
        return NULL;
    entry->next = *bucket;
    *bucket = entry;
    cached_bytes += entry->weight;
    return entry->code;
}

// For a pattern that is known to be right.
static const pcre2_code *compiled(const GtflString *pattern, int64_t anchoring) {
    const pcre2_code *code = try_compile(pattern, anchoring);
    if (!code)
        gtfl_fail_for_memory();
    return code;
}

// Gives 0, or the code of an error.
int64_t gtfl_regex_check(const GtflString *pattern) {
    return try_compile(pattern, ANYWHERE) ? 0 : compile_error;
}

int64_t gtfl_regex_error_offset(void) {
    return (int64_t)compile_error_offset;
}

GtflString *gtfl_regex_error_text(int64_t code) {
    char message[LONGEST_MESSAGE] = "";
    pcre2_get_error_message((int)code, (PCRE2_UCHAR *)message, sizeof(message));
    return gtfl_new_string(message, strlen(message));
}

int64_t gtfl_regex_group_count(const GtflString *pattern) {
    return count_of(compiled(pattern, ANYWHERE), PCRE2_INFO_CAPTURECOUNT);
}

// The first group past `after` that has this name, or -1.
int64_t gtfl_regex_group_named(const GtflString *pattern, const GtflString *name, int64_t after) {
    const pcre2_code *code = compiled(pattern, ANYWHERE);
    PCRE2_SPTR first = NULL, last = NULL;
    int size = pcre2_substring_nametable_scan(code, (PCRE2_SPTR)name->bytes, &first, &last);
    if (size < 0 || strlen(name->bytes) != (size_t)name->length)
        return -1;
    for (PCRE2_SPTR row = first; row <= last; row += size)
        if ((row[0] << 8 | row[1]) > after)
            return row[0] << 8 | row[1];
    return -1;
}

static void make_room_for(uint32_t groups) {
    if (match && pcre2_get_ovector_count(match) >= groups)
        return;
    pcre2_match_data_free(match);
    if (!(match = pcre2_match_data_create(groups, NULL)))
        gtfl_fail_for_memory();
}

// Few patterns need more than PCRE2's own small stack, so address space for a large one is taken only on demand.
static bool enlarge_stack(void) {
    if (stack || !(stack = pcre2_jit_stack_create(FIRST_STACK, MOST_MEMORY, NULL)))
        return false;
    pcre2_jit_stack_assign(match_context, NULL, stack);
    return true;
}

// Gives the number of the pattern's groups plus one, 0 if nothing matches, or the negative code of an error.
int64_t gtfl_regex_search(const GtflString *pattern, int64_t anchoring, const GtflString *text, int64_t start,
                          bool must_advance) {
    const pcre2_code *code = compiled(pattern, anchoring);
    uint32_t groups = count_of(code, PCRE2_INFO_CAPTURECOUNT) + 1;
    make_room_for(groups);
    int64_t steps = LEAST_STEPS + STEPS_PER_BYTE * (text->length - start);
    pcre2_set_match_limit(match_context, steps < INT32_MAX ? (uint32_t)steps : INT32_MAX);
    int status = 0;
    do
        status = pcre2_match(code, (PCRE2_SPTR)text->bytes, (size_t)text->length, (size_t)start,
                             must_advance ? PCRE2_NOTEMPTY_ATSTART : 0, match, match_context);
    while (status == PCRE2_ERROR_JIT_STACKLIMIT && enlarge_stack());
    return status >= 0 ? (int64_t)groups : status == PCRE2_ERROR_NOMATCH ? 0 : status;
}

// In the latest match, group n starts at bound 2n and stops at the next. Both are -1 if it took no part.
int64_t gtfl_regex_bound(int64_t index) {
    return (int64_t)pcre2_get_ovector_pointer(match)[index];
}
