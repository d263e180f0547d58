// What the files of gtfl annotate share.
#ifndef GTFL_INFERENCE_H
#define GTFL_INFERENCE_H

#include "annotate.h"
#include "gtfl/flow.h"
#include "gtfl/syntax.h"

// ---- Analysing (analysis.c)

typedef struct {
    const Source *source;
    Items items;
} ParsedFile;

struct Analysis {
    Arena *arena;
    Program *program;
    Flow *flow; // NULL if the program has errors
    Diagnostics diagnostics;
    LIST(ParsedFile) files; // but the standard library's
    Map variables;          // (path, offset) -> the variables that are bound there: one for each copy of its function
};

// (path, offset) -> the type to try at a place, as text.
typedef Map Trial;

Analysis *analyse_trial(Arena *arena, const Source *root, const FrontendOptions *options, const Trial *trial);

static inline const void *file_key(Span span) {
    return intern(span.source->path);
}

// ---- Sets of values, as seen through all copies of a function (values.c)

typedef struct {
    bool is_any;
    LIST(const Descriptor *) members;
} Values;

void add_values(Arena *arena, Values *values, const ValueSet *set);
Values values_bound_at(const Analysis *analysis, Span name);
// TYPE_UNKNOWN unless there are some, and all are of one kind, one data type or one size of tuple.
TypeKind common_kind(Values values);
bool has_in_view(const Descriptor *record, const char *label);
// These ignore members of other kinds.
Values field_values(Arena *arena, Values records, const char *label);
Values element_values(Arena *arena, Values cells);
Values argument_values(Arena *arena, Values functions);
Values result_values(Arena *arena, Values functions);
// For each parameter of their data type.
Values *type_arguments(Arena *arena, Values data);

// ---- Places where a type can be written (places.c)

typedef enum {
    PLACE_PARAMETER, // that has no annotation
    PLACE_RESULT,    // likewise
    PLACE_UNKNOWN,   // a ? in an annotation
} PlaceKind;

typedef struct {
    PlaceKind kind;
    Span span;     // of the pattern, of the function's name, or of the ?
    Span owner;    // the parameter's name or pattern, or else the binding's name
    Span function; // the binding's name, or else `owner`
    Span item;     // at the top level, around it
    uint32_t end_of_parameters;
    bool is_whole_parameter;
    bool is_inferred;            // a result that the checker finds by itself
    bool is_argument, is_domain; // in a type, where it may need parentheses
    Values values;
} Place;

// A parameter or a result, and the places in it that have no type yet.
typedef struct {
    const Source *source;
    size_t first_place, place_count;
} Slot;

typedef struct {
    LIST(Place) places;
    LIST(Slot) slots;
} Places;

Places find_places(const Analysis *analysis, const char *path);
// Writes the trial's types into the tree.
void fill_places(Analysis *analysis, Items items, const Trial *trial);

// ---- Which fields a function needs of a parameter (needs.c)

typedef struct Needs Needs;

Needs *find_needs(const Analysis *analysis);
// Returns false if it may need them all.
bool needed_labels(const Needs *needs, Span parameter, Strings *labels);

// ---- From values to types (naming.c)

typedef struct {
    const Analysis *analysis;
    Span place;           // decides which names are in scope
    const Strings *needs; // of a record, the only labels to write; NULL for all
    bool prefers_rows;
    size_t depth; // past which parts are ?
} Naming;

// It is shallower than asked for if it would be too long to read.
const char *type_of_values(Naming naming, Values values);

// ---- What could make two programs behave differently (hazards.c)

typedef struct {
    const char *key; // interned, and the same in each analysis of the program
    Span span;
    bool is_message; // of the compiler's, which may well go away
} Hazard;

typedef LIST(Hazard) Hazards;

Hazards find_hazards(const Analysis *analysis);

#endif
