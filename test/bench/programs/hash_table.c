// Fills a large chained hash table, then looks keys up in it: much live data, written into an old array.
#include "support.h"

typedef struct Entry {
    int64_t key, value;
    struct Entry *rest;
} Entry;

typedef struct {
    Entry **buckets;
    int64_t bucket_count;
} Table;

static void add(Table *table, int64_t key, int64_t value) {
    Entry **bucket = &table->buckets[key % table->bucket_count];
    Entry *entry = arena_allocate(sizeof *entry);
    *entry = (Entry){key, value, *bucket};
    *bucket = entry;
}

static int64_t find_or_zero(const Table *table, int64_t key) {
    for (const Entry *entry = table->buckets[key % table->bucket_count]; entry; entry = entry->rest)
        if (entry->key == key)
            return entry->value;
    return 0;
}

int main(void) {
    int64_t size = read_int();
    Table table = {arena_allocate((size + 1) * sizeof(Entry *)), size + 1};
    for (int64_t i = 1; i <= size; i++)
        add(&table, 3 * i + i % 7, i);
    int64_t total = 0;
    for (int64_t key = 1; key <= 3 * size; key++)
        total += find_or_zero(&table, key);
    print_int(total);
}
