// Gathers the tables of source_map.h, and writes them as one block.
#include "gtfl/plan.h"

#include <string.h>

SourceMap *new_source_map(Arena *arena, Strings prefix_maps) {
    SourceMap *map = NEW(arena, SourceMap, arena, prefix_maps, .indices.arena = arena);
#define X(NAME, ROW) PUSH(arena, map->NAME, (ROW){0});
    GTFL_TABLES(X)
#undef X
    PUSH(arena, map->evidence, NULL);
    return map;
}

// The last that matches wins, as in gcc and clang.
const char *mapped_path(const SourceMap *map, const char *path) {
    for (size_t i = map->prefix_maps.count; i-- > 0;) {
        const char *rule = map->prefix_maps.items[i];
        size_t length = strcspn(rule, "=");
        if (strncmp(path, rule, length) == 0)
            return arena_format(map->arena, "%s%s", rule + length + 1, path + length);
    }
    return path;
}

// Returns false if the key has a row already. Otherwise the next row is to be its own.
static bool is_new(SourceMap *map, const void *first, const void *second, size_t next, GtflIndex *index) {
    *index = (GtflIndex)(uintptr_t)map_get(&map->indices, first, second);
    if (*index)
        return false;
    *index = (GtflIndex)next;
    map_put(&map->indices, first, second, integer_key(next));
    return true;
}

GtflIndex add_text(SourceMap *map, const char *text) {
    GtflIndex index = 0;
    if (text && is_new(map, intern(text), &map->text, map->text.count, &index))
        do
            PUSH(map->arena, map->text, *text);
        while (*text++);
    return index;
}

static GtflIndex add_file(SourceMap *map, const Source *source) {
    GtflIndex index;
    if (is_new(map, source, &map->files, map->files.count, &index))
        PUSH(map->arena, map->files,
             {add_text(map, mapped_path(map, source->path)), source->is_library, source->length,
              fingerprint(source->text, source->length)});
    return index;
}

static const void *two_indices(uint32_t high, uint32_t low) {
    return integer_key((size_t)high << 32 | low);
}

GtflIndex add_span(SourceMap *map, Span span) {
    GtflIndex index = 0;
    if (span.source &&
        is_new(map, span.source->text + span.point, two_indices(~span.start, span.end), map->spans.count, &index)) {
        Position position = span_position(span);
        PUSH(map->arena, map->spans,
             {add_file(map, span.source), position.line, position.column, span.start, span.end, span.point});
    }
    return index;
}

GtflIndex add_evidence(SourceMap *map, const Evidence *evidence) {
    GtflIndex index = 0;
    if (evidence && is_new(map, evidence, NULL, map->evidence.count, &index))
        PUSH(map->arena, map->evidence, evidence);
    return index;
}

void set_frame(SourceMap *map, GtflIndex index, Span span, const char *function, GtflIndex caller) {
    while (map->frames.count <= index)
        PUSH(map->arena, map->frames, {0});
    map->frames.items[index] = (GtflFrame){add_span(map, span), add_text(map, function), caller};
}

void write_source_map(Text *out, SourceMap *map, const char *warnings) {
    GtflSourceMap header = {.warnings = add_text(map, warnings)};
    size_t offset = sizeof(header);
#define X(NAME, ROW)                                                                                                   \
    header.NAME = (GtflTable){(uint32_t)offset, (uint32_t)map->NAME.count};                                            \
    offset += map->NAME.count * sizeof(ROW);
    GTFL_TABLES(X)
#undef X
    text_append_bytes(out, (const char *)&header, sizeof(header));
#define X(NAME, ROW) text_append_bytes(out, (const char *)map->NAME.items, map->NAME.count * sizeof(ROW));
    GTFL_TABLES(X)
#undef X
}
