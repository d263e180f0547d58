// The whole-program flow analysis: which descriptors each term, variable and heap slot can have.
//
// Allocation sites whose values meet, and that could share a layout, form one shape. A shape is *erased* if nothing can
// observe its values' evidence: no cast on them fails, and no cast derived from that evidence (on a field, a cell, an
// argument or a result) has an effect. Its values then have a single descriptor, and casts leave them alone. Where a
// set has one member, no descriptor is stored or passed at all.
#ifndef GTFL_FLOW_H
#define GTFL_FLOW_H

#include "gtfl/rl.h"

typedef struct ValueSet ValueSet;

typedef struct {
    TypeKind kind;
    uint32_t index;
    const Type *type; // one with a record's labels, or the data type
    bool is_erased;
    bool is_escaped;   // code that knows nothing of this shape may use its values
    bool is_reflected; // the runtime may read its slots
    // A record's fields by label; the element; a function's parameters and then its result; all constructors' fields.
    const ValueSet **slots;
    uint32_t slot_count;
    Terms lambdas;
} Shape;

// What the runtime knows of a value beside its payload. Interned.
typedef struct {
    TypeKind kind;
    uint32_t index;
    const Shape *shape; // NULL for a base type other than data
    const Evidence *evidence;
    const Type *element; // at which cells were made
    uint32_t applied;    // how many arguments a function has been given
} Descriptor;

// Interned. The set of any value has no members listed; its values' shapes have all escaped.
struct ValueSet {
    bool is_any;
    uint32_t count;
    const Descriptor **members;
};

typedef struct {
    Arena *arena;
    LIST(Shape *) shapes;
    Map data_shapes; // (type, NULL) -> shape; for a generic type, that of its values that have escaped
    Map updates;     // (update, shape of its subject) -> that of its result; (update, NULL) unless the runtime does it
    Map descriptors, sets;
    uint32_t descriptor_count;
    const ValueSet *any, *none;
    LIST(Span) troubles; // the top-level items at which the analysis ran out of time, and settled for coarser sets
} Flow;

typedef enum {
    FLOW_GLOBAL, // falls back on the local one if a program would take it too long
    FLOW_SURVEY, // global, and cells share a shape only if they meet, since no code is to be made from it
    FLOW_LOCAL,  // follows a value only up to the first place where it meets another
    FLOW_MARKED, // local, and a value of a base type has a descriptor wherever it is passed, to say where it came in
} FlowKind;

// Sets `values` in every term and variable of a saturated program.
Flow *analyse_flow(Program *program, FlowKind kind);

const Descriptor *intern_descriptor(Flow *flow, Descriptor wanted);
// NULL if the cast fails.
const Descriptor *cast_descriptor(Flow *flow, const Descriptor *descriptor, const Evidence *evidence);
// The same for a test, which unlike a cast may fail on an erased shape: for its kind or for lack of a label.
const Descriptor *test_descriptor(Flow *flow, const Descriptor *descriptor, const Evidence *evidence);
// NULL for a tuple, which never gets to an update.
const Descriptor *updated_descriptor(Flow *flow, const Descriptor *record, const Term *update);
// Whether a value that was made at this type has the kind and the labels that `wanted` asks for.
bool has_outline(const Type *made_at, const Type *wanted);
// Sorts `members` and ignores repetitions.
const ValueSet *set_of(Flow *flow, const Descriptor **members, size_t count);
// All that a term of this type can be; for a generic data type, all that an escaped value can be.
const ValueSet *values_of_type(Flow *flow, const Type *type);
// Whether the cast leaves every one of these values, whose static type is `type` (or NULL), as it is.
bool is_idle_cast(Flow *flow, const ValueSet *values, const Type *type, const Evidence *evidence);

// ---- What becomes of the checks that a term makes (checks.c)

typedef enum {
    CHECK_CAST,
    CHECK_LABEL,   // a projection's, of its record
    CHECK_FETCHED, // these three are derived from evidence: of a field, a cell or a call's result
    CHECK_ARGUMENT,
    CHECK_WRITTEN,
    CHECK_OPERANDS, // a comparison's at ?, or what a match has no arm for
} CheckKind;

// With `evidence` and `found`, it is an example of a failure.
typedef struct {
    CheckKind kind;
    bool may_pass, may_fail;
    const Evidence *evidence, *found;
} Verdict;

enum { MOST_CHECKS_OF_A_TERM = 2 };

// Returns how many it has filled in, in the order in which they are made.
size_t judge_checks(Flow *flow, const Term *term, Verdict verdicts[MOST_CHECKS_OF_A_TERM]);

// An analysed copy of a program, from which messages are made.
typedef struct {
    const Term *body;
    Flow *flow;
} Survey;

// A data type that holds anything has a shape for each use, so that a List Int and a List String do not blur each
// other.
static inline bool has_one_descriptor(const Type *type) {
    const DataType *data = type->kind == TYPE_DATA ? type->identity : NULL;
    return is_base(type->kind) && !(data && data->holds_anything);
}

static inline const Descriptor *only_member(const ValueSet *set) {
    return set->count == 1 ? set->members[0] : NULL;
}

static inline bool is_empty_set(const ValueSet *set) {
    return !set->is_any && !set->count;
}

// The shape that an allocating term gives its value.
static inline const Shape *shape_made_by(const Term *term) {
    return term->values->members[0]->shape;
}

static inline uint32_t shape_arity(const Shape *function) {
    return function->slot_count - 1;
}

#endif
