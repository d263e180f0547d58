// What the flow analysis knows, for people: the values that reach a place, the checks that remain, and the annotations
// that a program justifies.
#ifndef GTFL_ANNOTATE_H
#define GTFL_ANNOTATE_H

#include "gtfl/check.h"

// ---- Questions about one program (analysis.c, questions.c)

typedef struct Analysis Analysis;

// Checks the program afresh and analyses it. NULL if it has errors. Spans are then matched by path and offsets.
Analysis *analyse_program(Arena *arena, const Source *root, const FrontendOptions *options);

// What reaches the variable that is bound at `span`, or else the expression that it covers, as types joined by " | ".
// NULL if the analysis has no such place, as in code that nothing uses.
const char *describe_values_at(const Analysis *analysis, Span span);

typedef struct {
    Span span;
    const char *what; // such as "Int" for a cast, or ".name" for a projection
} RemainingCheck;

typedef LIST(RemainingCheck) RemainingChecks;

// The checks in one file that the analysis cannot decide, in the order of the source.
RemainingChecks remaining_checks(const Analysis *analysis, const char *path);

// ---- Inference (search.c)

typedef struct {
    Span span; // that `text` replaces; it is empty for an insertion
    const char *text;
    Span function; // the name of the function that it belongs to, or else its parameter
} Edit;

// Parameters, the results of recursive functions, and written results.
typedef struct {
    const Source *source;
    LIST(Edit) edits; // in the order of the source
    size_t places, typed_before, typed_after;
} FileAnnotations;

typedef LIST(FileAnnotations) Annotations;

// For the file at `path`, as the program spells it, or with NULL for all but the standard library's. The program must
// have no errors. With the edits made, it still has none, gets no new warnings, and behaves as before.
Annotations infer_annotations(Arena *arena, const Source *root, const FrontendOptions *options, const char *path);

#endif
