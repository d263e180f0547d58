// Source files, places in them, and the diagnostics that point at those places.
#ifndef GTFL_SOURCE_H
#define GTFL_SOURCE_H

#include "gtfl/support.h"

// The limits that docs/limits.md states.
enum {
    MAX_SOURCE_BYTES = 16 << 20,
    MAX_TOKENS = 2000000, // over all files of a program
    MAX_NESTING = 4000,
    MAX_CHAIN = 120000,
    MAX_TYPE_HEIGHT = 5000,
    MAX_PARAMETERS = 2000,
    MAX_FIELDS = 20000,
    MAX_PATTERN_PARTS = 4000,
    MAX_ALTERNATIVES = 20000,     // in a match that is not simple
    MAX_COVERAGE_STEPS = 4000000, // of the search for a value that a match misses
    MAX_IMPORT_DEPTH = 20000,
    MAX_DIAGNOSTICS = 20, // errors, and again warnings, that one run shows
};

typedef LIST(uint32_t) Offsets;

// The text is UTF-8 with LF line ends, however the file was saved, and is followed by a NUL.
typedef struct {
    const char *path;
    const char *text;
    uint32_t length;
    bool is_library;       // part of the standard library
    bool is_too_large;     // and therefore left empty
    uint32_t lines_before; // of the stream that it is a piece of
    Offsets line_starts;
    Offsets continuation_bytes; // lets a column be found without scanning a long line
} Source;

// The bytes from `start` up to `end`. Messages name the position of `point`.
typedef struct {
    const Source *source;
    uint32_t start, end, point;
} Span;

// Both count from 1, and a column counts characters.
typedef struct {
    uint32_t line, column;
} Position;

// Reads a file, or standard input for "-". On failure it returns NULL and sets errno.
Source *read_source(Arena *arena, const char *path);
Source *source_from_bytes(Arena *arena, const char *path, const char *bytes, size_t length);
Position source_position(const Source *source, uint32_t offset);

static inline Position span_position(Span span) {
    return source_position(span.source, span.point);
}

static inline Span span_at(const Source *source, uint32_t start, size_t length) {
    return (Span){source, start, start + (uint32_t)length, start};
}

typedef enum { SEVERITY_ERROR, SEVERITY_WARNING, SEVERITY_NOTE, SEVERITY_REMARK } Severity;

// A change to the source that follows a diagnostic's advice. An empty span is an insertion.
typedef struct {
    const char *title;
    Span span;
    const char *replacement;
} Fix;

typedef struct {
    Severity severity;
    const char *rule; // names the kind of a warning or remark
    Span span;
    const char *message;
    Strings notes;
    LIST(Fix) fixes; // alternatives, the likeliest first
} Diagnostic;

typedef struct {
    Arena *arena;
    bool ignores_warnings, warnings_are_errors;
    Strings ignored_rules;
    size_t error_count, warning_count;
    bool is_cut_off;   // the first error is only that the text ends too soon
    size_t extra_room; // for this many of each beyond MAX_DIAGNOSTICS
    LIST(Diagnostic *) reported;
    Map seen;
} Diagnostics;

// These return NULL for a diagnostic that is dropped, and add_note accepts that.
Diagnostic *report_error(Diagnostics *diagnostics, Span span, const char *format, ...) PRINTF_LIKE(3, 4);
Diagnostic *report_warning(Diagnostics *diagnostics, const char *rule, Span span, const char *format, ...)
    PRINTF_LIKE(4, 5);
Diagnostic *report_remark(Diagnostics *diagnostics, const char *rule, Span span, const char *format, ...)
    PRINTF_LIKE(4, 5);
Diagnostic *report_note(Diagnostics *diagnostics, Span span, const char *format, ...) PRINTF_LIKE(3, 4);
void add_note(Diagnostics *diagnostics, Diagnostic *diagnostic, const char *format, ...) PRINTF_LIKE(3, 4);

// Without a title, it is named after its replacement.
void add_fix(Diagnostics *diagnostics, Diagnostic *diagnostic, const char *title, Span span, const char *format, ...)
    PRINTF_LIKE(5, 6);
// They keep nothing, and say that there has been an error.
Diagnostics muted_diagnostics(Arena *arena);

// The gravest come first, and those of one severity in the order of the source.
void sort_diagnostics(Diagnostics *diagnostics);
// Forgets the warnings, and the notes that stand alone.
void drop_warnings(Diagnostics *diagnostics);

void render_diagnostics(Text *out, const Diagnostics *diagnostics, bool in_colour);
void render_sarif(Text *out, const Diagnostics *diagnostics, const char *tool, const char *version);

// Finds the likeliest intended word: offer each candidate, then read `best`.
typedef struct {
    const char *word;
    const char *best;
    size_t distance;
} Spelling;

void offer_spelling(Spelling *spelling, const char *candidate);

#endif
