// Collects errors, warnings and remarks, and suggests spellings for them.
#include "gtfl/source.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum { LONGEST_SPELLING = 64 };

static PRINTF_LIKE(2, 0) const char *format_message(Arena *arena, const char *format, va_list arguments) {
    Text text = {0};
    text_vformat(&text, format, arguments);
    return text_finish(&text, arena);
}

static PRINTF_LIKE(3, 0) Diagnostic *report(Diagnostics *diagnostics, Diagnostic diagnostic, const char *format,
                                            va_list arguments) {
    size_t room = MAX_DIAGNOSTICS + diagnostics->extra_room;
    if (diagnostic.severity == SEVERITY_ERROR && diagnostics->error_count++ >= room)
        return NULL;
    if (diagnostic.severity == SEVERITY_WARNING && diagnostics->warning_count++ >= room)
        return NULL;
    diagnostic.message = format_message(diagnostics->arena, format, arguments);
    // Passes copy terms, so the same thing can come up twice.
    const void *place = diagnostic.span.source->text + diagnostic.span.point;
    diagnostics->seen.arena = diagnostics->arena;
    if (map_get(&diagnostics->seen, place, intern(diagnostic.message)))
        return NULL;
    Diagnostic *kept = arena_copy(diagnostics->arena, &diagnostic, sizeof(diagnostic));
    PUSH(diagnostics->arena, diagnostics->reported, kept);
    return map_put(&diagnostics->seen, place, intern(diagnostic.message), kept);
}

Diagnostic *report_error(Diagnostics *diagnostics, Span span, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    Diagnostic *error = report(diagnostics, (Diagnostic){.severity = SEVERITY_ERROR, .span = span}, format, arguments);
    va_end(arguments);
    return error;
}

Diagnostic *report_warning(Diagnostics *diagnostics, const char *rule, Span span, const char *format, ...) {
    EACH (ignored, diagnostics->ignored_rules)
        if (strcmp(*ignored, rule) == 0)
            return NULL;
    if (diagnostics->ignores_warnings || span.source->is_library)
        return NULL;
    Severity severity = diagnostics->warnings_are_errors ? SEVERITY_ERROR : SEVERITY_WARNING;
    va_list arguments;
    va_start(arguments, format);
    Diagnostic *warning =
        report(diagnostics, (Diagnostic){.severity = severity, .rule = rule, .span = span}, format, arguments);
    va_end(arguments);
    return warning;
}

Diagnostic *report_remark(Diagnostics *diagnostics, const char *rule, Span span, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    Diagnostic *remark =
        report(diagnostics, (Diagnostic){.severity = SEVERITY_REMARK, .rule = rule, .span = span}, format, arguments);
    va_end(arguments);
    return remark;
}

Diagnostic *report_note(Diagnostics *diagnostics, Span span, const char *format, ...) {
    if (diagnostics->ignores_warnings)
        return NULL;
    va_list arguments;
    va_start(arguments, format);
    Diagnostic *note = report(diagnostics, (Diagnostic){.severity = SEVERITY_NOTE, .span = span}, format, arguments);
    va_end(arguments);
    return note;
}

void add_note(Diagnostics *diagnostics, Diagnostic *diagnostic, const char *format, ...) {
    if (!diagnostic)
        return;
    va_list arguments;
    va_start(arguments, format);
    const char *note = format_message(diagnostics->arena, format, arguments);
    va_end(arguments);
    PUSH(diagnostics->arena, diagnostic->notes, note);
}

void add_fix(Diagnostics *diagnostics, Diagnostic *diagnostic, const char *title, Span span, const char *format, ...) {
    if (!diagnostic)
        return;
    va_list arguments;
    va_start(arguments, format);
    const char *replacement = format_message(diagnostics->arena, format, arguments);
    va_end(arguments);
    if (!title)
        title = arena_format(diagnostics->arena, "Change to '%s'", replacement);
    PUSH(diagnostics->arena, diagnostic->fixes, {title, span, replacement});
}

Diagnostics muted_diagnostics(Arena *arena) {
    return (Diagnostics){.arena = arena, .ignores_warnings = true, .error_count = MAX_DIAGNOSTICS};
}

typedef struct {
    Diagnostic *diagnostic;
    size_t file, arrival;
} Ranked;

static int compare_ranked(const void *first, const void *second) {
    const Ranked *a = first, *b = second;
    size_t keys[][2] = {{a->diagnostic->severity, b->diagnostic->severity},
                        {a->file, b->file},
                        {a->diagnostic->span.point, b->diagnostic->span.point},
                        {a->arrival, b->arrival}};
    for (size_t i = 0; i < COUNT_OF(keys); i++)
        if (keys[i][0] != keys[i][1])
            return keys[i][0] < keys[i][1] ? -1 : 1;
    return 0;
}

// Files keep the order in which they first came up.
void sort_diagnostics(Diagnostics *diagnostics) {
    size_t count = diagnostics->reported.count;
    Ranked *ranked = NEW_ARRAY(diagnostics->arena, Ranked, count + 1);
    Map files = {.arena = diagnostics->arena};
    for (size_t i = 0; i < count; i++) {
        Diagnostic *diagnostic = diagnostics->reported.items[i];
        if (!map_find(&files, diagnostic->span.source, NULL))
            map_put(&files, diagnostic->span.source, NULL, integer_key(i));
        ranked[i] = (Ranked){diagnostic, (size_t)map_get(&files, diagnostic->span.source, NULL), i};
    }
    qsort(ranked, count, sizeof(Ranked), compare_ranked);
    for (size_t i = 0; i < count; i++)
        diagnostics->reported.items[i] = ranked[i].diagnostic;
}

void drop_warnings(Diagnostics *diagnostics) {
    size_t kept = 0;
    EACH (each, diagnostics->reported)
        if ((*each)->severity == SEVERITY_ERROR || (*each)->severity == SEVERITY_REMARK)
            diagnostics->reported.items[kept++] = *each;
    diagnostics->reported.count = kept;
}

// Counts insertions, deletions, replacements and swaps of neighbours, but not changes of case.
static size_t edit_distance(const char *a, size_t a_length, const char *b, size_t b_length) {
    size_t cost[LONGEST_SPELLING + 1][LONGEST_SPELLING + 1];
    for (size_t i = 0; i <= a_length; i++)
        for (size_t j = 0; j <= b_length; j++) {
            if (!i || !j) {
                cost[i][j] = i + j;
                continue;
            }
            bool differs = tolower((unsigned char)a[i - 1]) != tolower((unsigned char)b[j - 1]);
            cost[i][j] = min_size(cost[i - 1][j - 1] + differs, min_size(cost[i - 1][j], cost[i][j - 1]) + 1);
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                cost[i][j] = min_size(cost[i][j], cost[i - 2][j - 2] + 1);
        }
    return cost[a_length][b_length];
}

void offer_spelling(Spelling *spelling, const char *candidate) {
    size_t length = strlen(spelling->word), candidate_length = strlen(candidate);
    if (length > LONGEST_SPELLING || candidate_length > LONGEST_SPELLING)
        return;
    size_t distance = edit_distance(spelling->word, length, candidate, candidate_length);
    if (distance <= (length + 1) / 3 && (!spelling->best || distance < spelling->distance)) {
        spelling->best = candidate;
        spelling->distance = distance;
    }
}
