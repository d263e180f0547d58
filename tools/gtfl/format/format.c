// Formats a source, and makes sure that the result is the same program with the same comments.
#include "format.h"
#include "outline.h"
#include "writer.h"

#include <stdlib.h>
#include <string.h>

// Nearly every source is at rest after one change.
enum { MOST_ROUNDS = 8 };

// A source that has no syntax error.
typedef struct {
    const Source *source;
    Items items;
    Token *tokens;
} Parsed;

static bool parse_whole(Arena *arena, const Source *source, Diagnostics *diagnostics, Parsed *parsed) {
    size_t errors = diagnostics->error_count, allowance = MAX_TOKENS;
    *parsed = (Parsed){source, parse(arena, source, diagnostics, &allowance)};
    if (diagnostics->error_count > errors)
        return false;
    allowance = MAX_TOKENS;
    parsed->tokens = tokenize(source, diagnostics, &allowance);
    return true;
}

static void lay_out(Arena *arena, const Parsed *parsed, Text *out) {
    Writer writer = start_writing(arena, parsed->source, parsed->tokens);
    write_items(&writer, parsed->items);
    print_document(out, &writer.document, MAX_SOURCE_BYTES);
    document_free(&writer.document);
}

static Text outline_of(Arena *arena, const Parsed *parsed) {
    Text outline = {0};
    outline_items(&outline, parsed->items);
    Comments comments = find_comments(arena, parsed->source, parsed->tokens);
    EACH (comment, comments) {
        text_format(&outline, "%u ", comment->end - comment->start);
        text_append_bytes(&outline, parsed->source->text + comment->start, comment->end - comment->start);
    }
    return outline;
}

static bool holds(const Text *text, const char *bytes, size_t length) {
    return text->length == length && memcmp(text_string(text), bytes, length) == 0;
}

// Parses the text into `result`, and returns why it cannot replace the original, or NULL.
static const char *fault_in(Arena *arena, const Text *text, const Parsed *original, Parsed *result) {
    if (text->length > MAX_SOURCE_BYTES)
        return "it would be too large";
    Diagnostics unseen = {arena, .ignores_warnings = true};
    if (!parse_whole(arena, source_from_bytes(arena, "", text_string(text), text->length), &unseen, result))
        return unseen.reported.items[0]->message;
    Text before = outline_of(arena, original), after = outline_of(arena, result);
    bool is_same = holds(&before, text_string(&after), after.length);
    text_free(&before);
    text_free(&after);
    return is_same ? NULL : "its meaning or its comments would change";
}

// A new break may be one that is kept, or leave a comment at the end of a line. So the result is laid out in its turn,
// until it stays as it is. Returns what is wrong, or NULL.
static const char *settle(Arena *arena, Parsed *parsed) {
    const char *fault = NULL;
    bool has_settled = false;
    for (int round = 0; round < MOST_ROUNDS && !has_settled && !fault; round++) {
        Text text = {0};
        lay_out(arena, parsed, &text);
        has_settled = holds(&text, parsed->source->text, parsed->source->length);
        if (!has_settled) {
            Parsed result = {0};
            fault = fault_in(arena, &text, parsed, &result);
            free(parsed->tokens);
            *parsed = result;
        }
        text_free(&text);
    }
    return fault || has_settled ? fault : "its layout does not settle";
}

bool format_source(Arena *arena, const Source *source, Text *out, Diagnostics *diagnostics) {
    if (source->is_too_large) {
        report_error(diagnostics, (Span){source}, "the file is too large: the limit is %d MiB", MAX_SOURCE_BYTES >> 20);
        return false;
    }
    Parsed parsed;
    if (!parse_whole(arena, source, diagnostics, &parsed))
        return false;
    const char *fault = settle(arena, &parsed);
    if (fault)
        report_error(diagnostics, (Span){source}, "cannot format this file: %s", fault);
    else
        text_append_bytes(out, parsed.source->text, parsed.source->length);
    free(parsed.tokens);
    return !fault;
}
