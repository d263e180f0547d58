// The tables from which a program explains an error. Nothing reads them until one happens.
//
// They are one block of bytes without addresses, so they cost no relocation when the program starts. Rows refer to one
// another by index, and index 0 of every table is "none".
#ifndef GTFL_SOURCE_MAP_H
#define GTFL_SOURCE_MAP_H

#include <stdint.h>

typedef uint32_t GtflIndex;

typedef struct {
    GtflIndex path;
    uint32_t is_library;
    uint32_t length, fingerprint; // of its text, so that a file that has changed is not quoted
} GtflFile;

typedef struct {
    GtflIndex file;
    uint32_t line, column;
    uint32_t start, end, point;
} GtflSpan;

// A call that may be in progress.
typedef struct {
    GtflIndex span;
    GtflIndex function; // the name of the one that makes it; none for code that the compiler has put in between
    GtflIndex caller;   // the frame that this function has been inlined into
} GtflFrame;

// The steps are an outline of the program: only how values are made and passed on. See runtime/report/origins.c.
typedef enum {
    GTFL_STEP_VALUE,     // makes a value of its type; `detail` is the text of a literal
    GTFL_STEP_RECORD,    // the fields, by label
    GTFL_STEP_UPDATE,    // the written fields by label, then the record; its type has only those fields
    GTFL_STEP_DATA,      // the fields; `detail` is the first one's slot
    GTFL_STEP_CELLS,     // the elements, and the writes that may reach them
    GTFL_STEP_LAMBDA,    // the parameters, then the body; `detail` is the same for all of one let rec
    GTFL_STEP_PARAMETER, // the applications that may give it its argument; `detail` is its position
    GTFL_STEP_APPLY,     // the function and the argument; `detail` says whether it is a tail call
    GTFL_STEP_PROJECT,   // the record; `detail` is the label
    GTFL_STEP_SLOT,      // the value of a data type; `detail` is the slot
    GTFL_STEP_READ,      // the cells
    GTFL_STEP_WRITE,     // the value
    GTFL_STEP_CAST,      // the value; `reason` asks for its type, and `detail` says what that is
    GTFL_STEP_ANY_OF,
} GtflStepKind;

typedef struct {
    uint32_t kind;
    GtflIndex span, reason;
    GtflIndex narrowest; // of a join's cast: the span of the part with the fewest fields
    GtflIndex lambda;    // the step in whose body it stands
    GtflIndex evidence;  // in the module's list; a type is its identity
    uint32_t detail;
    GtflIndex first_input;
    uint32_t input_count;
} GtflStep;

// A check that can fail, and the step that gives it its value.
typedef struct {
    GtflIndex span, value;
    GtflIndex evidence;  // none if the check is derived, or is no cast
    GtflIndex recipient; // the function or the cells that the value is given to
    uint32_t is_derived;
} GtflSuspect;

// X(name, type of a row)
// clang-format off
#define GTFL_TABLES(X) \
    X(files, GtflFile) X(spans, GtflSpan) X(frames, GtflFrame) X(steps, GtflStep) X(inputs, GtflIndex) \
    X(suspects, GtflSuspect) X(text, char)
// clang-format on

typedef struct {
    uint32_t offset, count;
} GtflTable;

typedef struct {
#define X(NAME, ROW) GtflTable NAME;
    GTFL_TABLES(X)
#undef X
    GtflIndex warnings; // what the compiler would have printed, with -fdefer-warnings
} GtflSourceMap;

// The code that follows this address, up to the next mark, makes the call of a frame.
typedef struct {
    int32_t address; // relative to this field
    GtflIndex frame;
} GtflCallMark;

typedef struct {
    int32_t address; // likewise
    uint32_t size;
} GtflCodeRange;

#endif
