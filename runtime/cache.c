// The tables in which sites remember what they have seen.
#include "internal.h"

#include <stdlib.h>

// A table grows until a new key has its home entry to itself, but not beyond this.
enum { MOST_ENTRIES_PER_KEY = 32 };

Arena permanent;
GtflCacheEntry gtfl_no_entry;

GtflCache empty_cache(void) {
    return (GtflCache){.entries = &gtfl_no_entry};
}

static size_t capacity_of(const GtflCache *cache) {
    return cache->mask / sizeof(GtflCacheEntry) + 1;
}

static GtflCacheEntry *probe(const GtflCache *cache, const void *key) {
    GtflCacheEntry *entry = home_entry(cache, key);
    while (entry->key && entry->key != key)
        entry = entry + 1 < cache->entries + capacity_of(cache) ? entry + 1 : cache->entries;
    return entry;
}

static void grow(GtflCache *cache) {
    size_t size = 2 * capacity_of(cache) * sizeof(GtflCacheEntry);
    GtflCache larger = {memset(reallocate(NULL, size), 0, size), size - sizeof(GtflCacheEntry), cache->count};
    for (size_t i = 0; i < capacity_of(cache); i++)
        if (cache->entries[i].key)
            *probe(&larger, cache->entries[i].key) = cache->entries[i];
    if (cache->entries != &gtfl_no_entry)
        free(cache->entries);
    *cache = larger;
}

void *cache_get(const GtflCache *cache, const void *key) {
    return probe(cache, key)->value;
}

void *cache_put(GtflCache *cache, const void *key, const void *value) {
    assert(key && value && !cache_get(cache, key));
    size_t count = cache->count + 1;
    while (2 * count > capacity_of(cache) ||
           (home_entry(cache, key)->key && capacity_of(cache) < MOST_ENTRIES_PER_KEY * count))
        grow(cache);
    cache->count = count;
    *probe(cache, key) = (GtflCacheEntry){key, (void *)value};
    return (void *)value;
}
