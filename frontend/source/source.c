// Turns a file as it was saved into UTF-8 with LF line ends, and finds lines and columns in it.
#include "gtfl/source.h"

static void index_text(Arena *arena, Source *source) {
    PUSH(arena, source->line_starts, 0);
    for (uint32_t at = 0; at < source->length; at++) {
        uint32_t code;
        for (size_t length = decode_utf8(source->text + at, &code); length > 1; length--)
            PUSH(arena, source->continuation_bytes, ++at);
        if (source->text[at] == '\n')
            PUSH(arena, source->line_starts, at + 1);
    }
}

Source *source_from_bytes(Arena *arena, const char *path, const char *bytes, size_t length) {
    Text text = {0};
    text_append_decoded(&text, bytes, length);
    normalise_line_ends(&text);
    Source *source = NEW(arena, Source, .path = path, .length = (uint32_t)text.length);
    source->text = text_finish(&text, arena);
    index_text(arena, source);
    return source;
}

static uint32_t count_below(const Offsets *offsets, uint32_t bound) {
    size_t low = 0, high = offsets->count;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (offsets->items[middle] < bound)
            low = middle + 1;
        else
            high = middle;
    }
    return (uint32_t)low;
}

Position source_position(const Source *source, uint32_t offset) {
    uint32_t line = count_below(&source->line_starts, offset + 1);
    uint32_t start = source->line_starts.items[line - 1];
    uint32_t extra = count_below(&source->continuation_bytes, offset) - count_below(&source->continuation_bytes, start);
    return (Position){source->lines_before + line, offset - start - extra + 1};
}
