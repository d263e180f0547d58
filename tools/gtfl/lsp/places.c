// Between the compiler's byte offsets, in text with LF line ends, and the editor's positions in UTF-16.
#include "query.h"

#include <stdlib.h>
#include <string.h>

static const char BYTE_ORDER_MARK[] = "\xef\xbb\xbf";

typedef struct {
    const char *uri, *line_end;
    bool has_mark;           // the editor counts a byte-order mark that the source has lost
    Offsets wide_characters; // those that take two code units
} View;

static const char *line_end_of(const Text *text) {
    const char *end = text_string(text) + strcspn(text_string(text), "\r\n");
    if (*end != '\r')
        return "\n";
    return end[1] == '\n' ? "\r\n" : "\r";
}

static const View *view_of(Query *query, const Source *source) {
    View *view = map_get(&query->views, source, NULL);
    if (view)
        return view;
    const Document *document = document_at(query->workspace, source->path);
    view = NEW(query->arena, View, document ? document->uri : uri_of_path(identity_of(query, source)), "\n");
    if (document) {
        view->line_end = line_end_of(&document->text);
        view->has_mark = strncmp(text_string(&document->text), BYTE_ORDER_MARK, strlen(BYTE_ORDER_MARK)) == 0;
    }
    EACH (offset, source->continuation_bytes)
        if ((unsigned char)source->text[*offset - 1] >= 0xf0)
            PUSH(query->arena, view->wide_characters, *offset - 1);
    return map_put(&query->views, source, NULL, view);
}

static size_t count_before(const Offsets *offsets, uint32_t bound) {
    size_t low = 0, high = offsets->count;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (offsets->items[middle] < bound)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

Place place_of(Query *query, const Source *source, uint32_t offset) {
    const View *view = view_of(query, source);
    offset = (uint32_t)min_size(offset, source->length);
    Position position = source_position(source, offset);
    size_t wide = count_before(&view->wide_characters, offset) -
                  count_before(&view->wide_characters, source->line_starts.items[position.line - 1]);
    return (Place){position.line - 1, position.column - 1 + wide + (view->has_mark && position.line == 1)};
}

uint32_t requested_offset(Query *query, const Source *source, const char *path) {
    Place place;
    if (!read_place(member(query->params, path), &place))
        refuse(query, ERROR_INVALID_PARAMS, "'%s' needs a line and a character, which count from 0", path);
    if (place.line >= source->line_starts.count)
        return source->length;
    uint32_t start = source->line_starts.items[place.line];
    size_t units = place.character - (!place.line && place.character && view_of(query, source)->has_mark);
    return start + (uint32_t)bytes_of_units(source->text + start, source->text + source->length, units);
}

Span requested_range(Query *query, const Source *source) {
    uint32_t start = requested_offset(query, source, "range.start"), end = requested_offset(query, source, "range.end");
    return span_at(source, start, end > start ? end - start : 0);
}

json_t *position_json(Query *query, const Source *source, uint32_t offset) {
    Place place = place_of(query, source, offset);
    return json_pack("{s:i, s:i}", "line", (int)place.line, "character", (int)place.character);
}

json_t *range_json(Query *query, Span span) {
    return json_pack("{s:o, s:o}", "start", position_json(query, span.source, span.start), "end",
                     position_json(query, span.source, span.end));
}

const char *uri_of_source(Query *query, const Source *source) {
    return view_of(query, source)->uri;
}

json_t *location_json(Query *query, Span span) {
    return json_pack("{s:s, s:o}", "uri", uri_of_source(query, span.source), "range", range_json(query, span));
}

json_t *edit_json(Query *query, Span span, const char *text) {
    Text converted = {0};
    for (; *text; text++) {
        if (*text == '\n')
            text_append(&converted, view_of(query, span.source)->line_end);
        else
            text_append_byte(&converted, *text);
    }
    return json_pack("{s:o, s:o}", "range", range_json(query, span), "newText",
                     json_text(text_finish(&converted, query->arena)));
}

void add_edit(Query *query, json_t *changes, Span span, const char *text) {
    const char *uri = uri_of_source(query, span.source);
    if (!json_object_get(changes, uri))
        json_object_set_new(changes, uri, json_array());
    json_array_append_new(json_object_get(changes, uri), edit_json(query, span, text));
}
