// The cache of gtfl run. It never reports a problem: whatever goes wrong, the program is just built again.
#ifndef GTFL_CACHE_H
#define GTFL_CACHE_H

#include "../tool.h"

// ---- The folder (cache_folder.c)

enum { MOST_CACHE_BYTES = 256 << 20, MOST_ENTRY_BYTES = MOST_CACHE_BYTES / 4 };

// NULL if the cache is off, or has no place.
const char *cache_path(Arena *arena);
// Reads the file of this number, and marks it as used.
bool read_cache_file(const char *path, uint64_t number, Text *contents);
// The file appears whole or not at all. Those that were used longest ago then make room for it.
void write_cache_file(Arena *arena, const char *path, uint64_t number, const Text *contents);

// ---- Entries (cache_entry.c)

// A command has one entry, which its latest build replaces.
typedef enum {
    PART_KEY,          // the command and its environment
    PART_OBSERVATIONS, // what the build found in the file system
    PART_MESSAGES,     // what it wrote to standard error
    PART_EXECUTABLE,
    PART_COUNT
} Part;

typedef struct {
    Text parts[PART_COUNT];
} Entry;

// Given an entry's key, fills in the other parts, if the cache has them and the observations still hold.
bool find_entry(const char *path, Entry *entry);
void store_entry(Arena *arena, const char *path, const Entry *entry);
void free_entry(Entry *entry);

#endif
