// An entry is a header and then its parts. A hash of the key only chooses the file: the key and the sources are stored
// and compared whole, so a collision costs a build and cannot run the wrong program.
#include "cache.h"

#include <string.h>

typedef struct {
    uint64_t checksum; // of all that follows it. Nothing is synced, so a crash may leave any part unwritten
    uint64_t format;
    uint64_t lengths[PART_COUNT];
} Header;

enum { FORMAT = 1 };

// Each step is reversible, so a change within one word always changes the result.
static uint64_t checksum(const char *bytes, size_t length) {
    size_t sum = length, word = 0, at = 0;
    for (; at + sizeof word <= length; at += sizeof word) {
        memcpy(&word, bytes + at, sizeof word);
        sum = hash_combine(sum, word);
    }
    for (; at < length; at++)
        sum = hash_combine(sum, (unsigned char)bytes[at]);
    return sum;
}

static uint64_t checksum_of_file(const Text *file) {
    return checksum(file->bytes + offsetof(Header, format), file->length - offsetof(Header, format));
}

static uint64_t number_of(const Entry *entry) {
    return checksum(entry->parts[PART_KEY].bytes, entry->parts[PART_KEY].length);
}

// The parts point into the file.
static bool split_file(const Text *file, Text parts[PART_COUNT]) {
    Header header;
    if (file->length < sizeof header)
        return false;
    memcpy(&header, file->bytes, sizeof header);
    size_t start = sizeof header;
    for (int part = 0; part < PART_COUNT; part++) {
        if (header.lengths[part] > file->length - start)
            return false;
        parts[part] = (Text){file->bytes + start, header.lengths[part]};
        start += header.lengths[part];
    }
    return header.format == FORMAT && header.checksum == checksum_of_file(file);
}

static bool is_same_text(const Text *a, const Text *b) {
    return a->length == b->length && memcmp(text_string(a), text_string(b), a->length) == 0;
}

bool find_entry(const char *path, Entry *entry) {
    Text file = {0}, parts[PART_COUNT];
    bool is_found = read_cache_file(path, number_of(entry), &file) && split_file(&file, parts) &&
                    is_same_text(&parts[PART_KEY], &entry->parts[PART_KEY]) &&
                    observations_hold(parts[PART_OBSERVATIONS].bytes, parts[PART_OBSERVATIONS].length);
    for (int part = PART_KEY + 1; is_found && part < PART_COUNT; part++)
        text_append_bytes(&entry->parts[part], parts[part].bytes, parts[part].length);
    text_free(&file);
    return is_found;
}

void store_entry(Arena *arena, const char *path, const Entry *entry) {
    Header header = {.format = FORMAT};
    for (int part = 0; part < PART_COUNT; part++)
        header.lengths[part] = entry->parts[part].length;
    Text file = {0};
    text_append_bytes(&file, (const char *)&header, sizeof header);
    for (int part = 0; part < PART_COUNT; part++)
        text_append_bytes(&file, entry->parts[part].bytes, entry->parts[part].length);
    header.checksum = checksum_of_file(&file);
    memcpy(file.bytes, &header, sizeof header);
    write_cache_file(arena, path, number_of(entry), &file);
    text_free(&file);
}

void free_entry(Entry *entry) {
    for (int part = 0; part < PART_COUNT; part++)
        text_free(&entry->parts[part]);
}
