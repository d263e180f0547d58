// Hash tables with open addressing, and the table of interned names.
#include "gtfl/support.h"

#include <stdlib.h>
#include <string.h>

enum { FIRST_CAPACITY = 8 };

static MapEntry *probe(const Map *map, const void *first, const void *second) {
    size_t index = hash_combine(hash_combine(0, (size_t)first), (size_t)second);
    for (;; index++) {
        MapEntry *entry = &map->entries[index & (map->capacity - 1)];
        if (!entry->first || (entry->first == first && entry->second == second))
            return entry;
    }
}

static void grow(Map *map) {
    Map larger = {.arena = map->arena, .count = map->count};
    larger.capacity = map->capacity ? 2 * map->capacity : FIRST_CAPACITY;
    size_t size = larger.capacity * sizeof(MapEntry);
    larger.entries = map->arena ? arena_allocate(map->arena, size) : memset(reallocate(NULL, size), 0, size);
    for (size_t i = 0; i < map->capacity; i++)
        if (map->entries[i].first)
            *probe(&larger, map->entries[i].first, map->entries[i].second) = map->entries[i];
    map_free(map);
    *map = larger;
}

MapEntry *map_find(const Map *map, const void *first, const void *second) {
    MapEntry *entry = map->count ? probe(map, first, second) : NULL;
    return entry && entry->first ? entry : NULL;
}

void *map_get(const Map *map, const void *first, const void *second) {
    MapEntry *entry = map_find(map, first, second);
    return entry ? entry->value : NULL;
}

void *map_put(Map *map, const void *first, const void *second, const void *value) {
    if (3 * (map->count + 1) > 2 * map->capacity)
        grow(map);
    MapEntry *entry = probe(map, first, second);
    map->count += !entry->first;
    *entry = (MapEntry){first, second, (void *)value};
    return entry->value;
}

void map_free(Map *map) {
    if (!map->arena)
        free(map->entries);
    *map = (Map){.arena = map->arena};
}

const char *intern_bytes(const char *bytes, size_t length) {
    static Arena storage;
    static Map names; // (hash, how many earlier names have that hash) -> name
    size_t hash = length;
    for (size_t i = 0; i < length; i++)
        hash = hash_combine(hash, (unsigned char)bytes[i]);
    for (size_t rank = 0;; rank++) {
        const char *name = map_get(&names, integer_key(hash | 1), integer_key(rank));
        if (!name)
            return map_put(&names, integer_key(hash | 1), integer_key(rank), arena_string(&storage, bytes, length));
        if (strncmp(name, bytes, length) == 0 && strlen(name) == length)
            return name;
    }
}

const char *intern(const char *name) {
    return intern_bytes(name, strlen(name));
}
