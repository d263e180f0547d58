// Lays out a document as gtfl fmt does.
#include "../format/format.h"
#include "query.h"

#include <string.h>

// The lines that stay as they are at either end are left out of the edit, so that the editor keeps its marks in them.
static json_t *edit_towards(Query *query, const Source *source, const Text *wanted) {
    const char *old = source->text, *new = text_string(wanted);
    size_t shorter = min_size(source->length, wanted->length), head = 0, tail = 0;
    while (head < shorter && old[head] == new[head])
        head++;
    if (head == source->length && head == wanted->length)
        return json_array();
    while (head && old[head - 1] != '\n')
        head--;
    while (head + tail < shorter && old[source->length - 1 - tail] == new[wanted->length - 1 - tail])
        tail++;
    while (tail && (tail == source->length || old[source->length - 1 - tail] != '\n'))
        tail--;
    return json_pack("[o]", edit_json(query, span_at(source, (uint32_t)head, source->length - tail - head),
                                      arena_string(query->arena, new + head, wanted->length - tail - head)));
}

// A syntax error is on show already, and is no reason to interrupt someone whose editor formats at each save.
json_t *answer_formatting(Query *query) {
    const Source *source = requested_source(query);
    Text formatted = {0};
    Diagnostics diagnostics = {.arena = query->arena, .ignores_warnings = true};
    if (source->is_too_large || !format_source(query->arena, source, &formatted, &diagnostics))
        return NULL;
    if (strlen(text_string(&formatted)) != formatted.length)
        refuse(query, ERROR_REQUEST_FAILED, "the document has a NUL character");
    return edit_towards(query, source, &formatted);
}
