// The same as word_counts.gtfl. A word is hashed while it is scanned, and is copied only the first time that it is
// seen.
#define _DEFAULT_SOURCE
#include "../everyday/arena.h"

#include <stdbool.h>
#include <stdio.h>

enum { FIRST_CAPACITY = 1024 };
static const uint64_t FNV_BASIS = 14695981039346656037u, FNV_PRIME = 1099511628211u;

typedef struct {
    const char *bytes; // NULL in a free slot
    uint32_t length, hash;
    long count;
} Slot;

// Open addressing, at most half full.
typedef struct {
    Slot *slots;
    size_t size, capacity;
} Table;

static void enlarge(Table *table) {
    size_t capacity = table->capacity ? 2 * table->capacity : FIRST_CAPACITY;
    Slot *slots = arena_allocate(capacity * sizeof *slots);
    for (size_t i = 0; i < table->capacity; i++) {
        if (!table->slots[i].bytes)
            continue;
        size_t place = table->slots[i].hash & (capacity - 1);
        while (slots[place].bytes)
            place = (place + 1) & (capacity - 1);
        slots[place] = table->slots[i];
    }
    *table = (Table){slots, table->size, capacity};
}

static void count_word(Table *table, const char *bytes, uint32_t length, uint32_t hash) {
    size_t mask = table->capacity - 1, place = hash & mask;
    for (; table->slots[place].bytes; place = (place + 1) & mask) {
        Slot *slot = &table->slots[place];
        if (slot->hash == hash && slot->length == length && memcmp(slot->bytes, bytes, length) == 0) {
            slot->count++;
            return;
        }
    }
    table->slots[place] = (Slot){memcpy(arena_allocate(length), bytes, length), length, hash, 1};
    if (2 * ++table->size > table->capacity)
        enlarge(table);
}

static bool is_space(char byte) {
    return byte == ' ' || (byte >= '\t' && byte <= '\r');
}

static void count_words(Table *table, const char *next, const char *end) {
    while (next < end) {
        const char *start = next;
        uint64_t hash = FNV_BASIS;
        for (; next < end && !is_space(*next); next++)
            hash = (hash ^ (unsigned char)*next) * FNV_PRIME;
        if (next > start)
            count_word(table, start, (uint32_t)(next - start), (uint32_t)(hash ^ hash >> 32));
        next++;
    }
}

int main(void) {
    Table table = {0};
    enlarge(&table);
    char *line = NULL;
    size_t capacity = 0;
    for (ssize_t length; (length = getline(&line, &capacity, stdin)) > 0;)
        count_words(&table, line, line + length);
    free(line);
    long squares = 0;
    for (size_t i = 0; i < table.capacity; i++)
        squares += table.slots[i].count * table.slots[i].count;
    printf("%zu %ld\n", table.size, squares);
}
