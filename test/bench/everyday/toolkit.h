// What a C programmer has in place of a standard library: strings, vectors, a hash index and a sort, on the arena.
#ifndef TOOLKIT_H
#define TOOLKIT_H

#include "arena.h"

#include <stdbool.h>
#include <stdio.h>

#define NEW(type, count) ((type *)arena_allocate(sizeof(type) * (count)))

#define VECTOR(type)                                                                                                   \
    struct {                                                                                                           \
        typeof(type) *items;                                                                                           \
        long size, capacity;                                                                                           \
    }

#define RESERVE(vector, more)                                                                                          \
    do {                                                                                                               \
        if ((vector).size + (more) > (vector).capacity) {                                                              \
            size_t width = sizeof(typeof(*(vector).items));                                                            \
            (vector).capacity = 2 * (vector).size + (more) + 3;                                                        \
            (vector).items = (typeof((vector).items))arena_grow((void *)(vector).items, (vector).size * width,         \
                                                                (vector).capacity * width);                            \
        }                                                                                                              \
    } while (0)

#define PUSH(vector, ...)                                                                                              \
    do {                                                                                                               \
        RESERVE(vector, 1);                                                                                            \
        (vector).items[(vector).size++] = __VA_ARGS__;                                                                 \
    } while (0)

typedef struct {
    const char *bytes;
    long length;
} Text;

#define TEXT(literal) ((Text){literal, sizeof(literal) - 1})

static inline Text text_of(const char *string) {
    return (Text){string, (long)strlen(string)};
}

static inline bool text_equal(Text left, Text right) {
    return left.length == right.length && memcmp(left.bytes, right.bytes, left.length) == 0;
}

static inline int text_compare(Text left, Text right) {
    int order = memcmp(left.bytes, right.bytes, left.length < right.length ? left.length : right.length);
    return order ? order : (int)(left.length - right.length);
}

static inline uint64_t text_hash(Text text) {
    uint64_t hash = 14695981039346656037u;
    for (long i = 0; i < text.length; i++)
        hash = (hash ^ (unsigned char)text.bytes[i]) * 1099511628211u;
    return hash;
}

typedef VECTOR(char) Buffer;

static inline void buffer_add(Buffer *buffer, Text text) {
    RESERVE(*buffer, text.length + 1);
    memcpy(buffer->items + buffer->size, text.bytes, text.length);
    buffer->size += text.length;
}

static inline void buffer_add_number(Buffer *buffer, long number) {
    char digits[24], *end = digits + sizeof digits, *start = end;
    for (long rest = labs(number); rest || start == end; rest /= 10)
        *--start = (char)('0' + rest % 10);
    if (number < 0)
        *--start = '-';
    buffer_add(buffer, (Text){start, end - start});
}

static inline Text buffer_text(Buffer buffer) {
    return (Text){buffer.items, buffer.size};
}

// Numbers distinct keys from 0, in the order of their arrival. The caller keeps the keys and values in vectors.
typedef struct {
    uint32_t hash, successor;
} IndexSlot;
typedef struct {
    IndexSlot *slots;
    uint32_t size, capacity;
} HashIndex;

static inline void index_enlarge(HashIndex *index) {
    uint32_t capacity = index->capacity ? 2 * index->capacity : 16;
    IndexSlot *slots = NEW(IndexSlot, capacity);
    for (uint32_t i = 0; i < index->capacity; i++) {
        if (!index->slots[i].successor)
            continue;
        uint32_t place = index->slots[i].hash & (capacity - 1);
        while (slots[place].successor)
            place = (place + 1) & (capacity - 1);
        slots[place] = index->slots[i];
    }
    *index = (HashIndex){slots, index->size, capacity};
}

// Sets `number` to that of the key for which `matches` holds; failing that, to a new one if `adds`, or else to -1.
#define INDEX_FIND(index, key_hash, adds, number, matches)                                                             \
    do {                                                                                                               \
        if (2 * (index).size >= (index).capacity)                                                                      \
            index_enlarge(&(index));                                                                                   \
        uint32_t mixed = (uint64_t)(key_hash) * 0x9e3779b97f4a7c15u >> 32;                                             \
        for (uint32_t probe = mixed;; probe++) {                                                                       \
            IndexSlot *probed = &(index).slots[probe & ((index).capacity - 1)];                                        \
            if (!probed->successor && (adds))                                                                          \
                *probed = (IndexSlot){mixed, ++(index).size}, (number) = (index).size - 1;                             \
            else if ((number) = (long)probed->successor - 1,                                                           \
                     probed->successor && !(probed->hash == mixed && (matches)))                                       \
                continue;                                                                                              \
            break;                                                                                                     \
        }                                                                                                              \
    } while (0)

// Defines a stable merge sort, in which the comparison `before` of the items `a` and `b` is inlined.
#define DEFINE_SORT(name, type, before)                                                                                \
    static void name##_with(typeof(type) *items, long count, typeof(type) *spare) {                                    \
        if (count < 2)                                                                                                 \
            return;                                                                                                    \
        long half = count / 2, left = 0, right = half, out = 0;                                                        \
        name##_with(items, half, spare);                                                                               \
        name##_with(items + half, count - half, spare);                                                                \
        for (long i = 0; i < half; i++)                                                                                \
            spare[i] = items[i];                                                                                       \
        while (left < half && right < count) {                                                                         \
            type a = items[right];                                                                                     \
            type b = spare[left];                                                                                      \
            items[out++] = (before) ? items[right++] : spare[left++];                                                  \
        }                                                                                                              \
        while (left < half)                                                                                            \
            items[out++] = spare[left++];                                                                              \
    }                                                                                                                  \
    static void name(typeof(type) *items, long count) {                                                                \
        name##_with(items, count, NEW(type, count / 2));                                                               \
    }

static inline long read_size(void) {
    char line[32];
    return fgets(line, sizeof line, stdin) ? strtol(line, NULL, 10) : 0;
}

// Lehmer's generator, whose products are exact in JavaScript's numbers too.
static inline long random_below(long *state, long limit) {
    *state = *state * 48271 % 2147483647;
    return *state % limit;
}

static inline long checksum_add(long total, long number) {
    return (total * 31 + labs(number)) % 1000000007;
}

static inline long checksum_add_text(long total, Text text) {
    for (long i = 0; i < text.length; i++)
        total = checksum_add(total, (unsigned char)text.bytes[i]);
    return total;
}

#endif
