// What the parts of an error's report share.
#ifndef GTFL_REPORT_H
#define GTFL_REPORT_H

#include "../reflection/reflection.h"

typedef LIST(GtflIndex) Indices;

// The running module's source map, opened.
typedef struct {
    Arena arena; // for all that one report needs
    const GtflModule *module;
#define X(NAME, ROW) const ROW *NAME;
    GTFL_TABLES(X)
#undef X
    Map file_texts; // (file, NULL) -> its text, or NULL if that is gone or has changed
} Sources;

// ---- Places and their text (sources.c)

void open_sources(Sources *sources);
void close_sources(Sources *sources);
bool is_in_library(const Sources *sources, GtflIndex span);
bool is_at_place(const Sources *sources, GtflIndex span, GtflPlace place);
bool have_same_point(const Sources *sources, GtflIndex a, GtflIndex b);
bool have_same_line(const Sources *sources, GtflIndex a, GtflIndex b);
void append_place(Text *out, const Sources *sources, GtflIndex span);
// Starts a new line, unless there is nothing to show.
void append_source_line(Text *out, Sources *sources, GtflIndex span);

void append_warnings(Text *out, const Sources *sources);

// ---- The calls in progress (calls.c)

// The frames, innermost first.
Indices frames_of(Sources *sources, const Scene *scene);
// It leaves out a single call on the line that the message starts with.
void append_calls(Text *out, Sources *sources, Indices frames, GtflIndex first_place, bool is_cut);

// ---- Values (abridge.c)

// Shows the start of a value as it is stored, hidden fields included. Unlike show, it takes any value.
void append_abridged(Text *out, GtflValue value);

// ---- Where a value may have come from (origins.c)

// One way for the value to have reached its check. Any member may be none.
typedef struct {
    GtflIndex maker;      // the span that makes it
    GtflIndex call;       // the span of the call in which that happens
    GtflIndex entry;      // the first span at which it is passed on, stored, or loses its type
    GtflIndex culprit;    // the step that has promised another type, or has put the wanted one out of reach
    const Type *promised; // by the culprit
    bool hides;
    bool is_exact; // the maker is a literal, and equal to the value
    bool passes_mark;
    size_t end; // the point of the search's graph at which it ends
} Origin;

// From one question of the search to one that it led to, past a span of the user's or none.
typedef struct {
    size_t from, to;
    GtflIndex span;
} Move;

typedef struct {
    LIST(Origin) ways;
    LIST(Move) moves; // sorted by `from`; point 0 is the check
    size_t point_count;
    bool is_partial; // the search gave up before it had seen all
    GtflIndex check; // its span
    GtflIndex mark;  // the span that the value carries, with -fblame=exact
} Origins;

Origins find_origins(Sources *sources, const Scene *scene, Indices frames, GtflValue value);
// The lines that every way passes, from the maker to the check (route.c).
Indices common_route(Sources *sources, const Origins *origins);

#endif
