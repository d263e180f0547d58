// Finds the comments that document a file and its declarations.
#include "gtfl/check.h"

#include <string.h>

// Lines count from 0 here.
static const char *line_text(const Source *source, size_t line) {
    const char *start =
        source->text + (line < source->line_starts.count ? source->line_starts.items[line] : source->length);
    return start + strspn(start, " \t");
}

static bool line_starts_with(const Source *source, size_t line, const char *start) {
    return strncmp(line_text(source, line), start, strlen(start)) == 0;
}

static const char *comment_on_lines(Arena *arena, const Source *source, size_t first, size_t end) {
    Text comment = {0};
    for (size_t line = first; line < end; line++) {
        const char *text = line_text(source, line);
        text += strspn(text, "/");
        text += *text == ' ';
        text_append_bytes(&comment, text, strcspn(text, "\n"));
        text_append(&comment, "\n");
    }
    return text_finish(&comment, arena);
}

const char *comment_above(Arena *arena, Span name) {
    size_t end = span_position(name).line - 1, first = end;
    while (first && line_starts_with(name.source, first - 1, "//"))
        first--;
    return comment_on_lines(arena, name.source, first, end);
}

const char *opening_comment(Arena *arena, const Source *source) {
    size_t first = line_starts_with(source, 0, "#!");
    while (line_starts_with(source, first, "\n"))
        first++;
    size_t end = first;
    while (line_starts_with(source, end, "//"))
        end++;
    return line_starts_with(source, end, "export ") ? "" : comment_on_lines(arena, source, first, end);
}
