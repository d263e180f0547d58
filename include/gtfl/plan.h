// What is decided about a program before any IR is written: its functions and their closures, how each call and each
// access is dispatched, calling conventions, and the forms that values take in registers and in memory.
#ifndef GTFL_PLAN_H
#define GTFL_PLAN_H

#include "gtfl/flow.h"
#include "gtfl/runtime.h"

enum {
    MAX_WORDS = 6,          // of a record or closure that is passed in registers
    MAX_COPIED_WORDS = 3,   // of one that is flat although several places hold it, each of which has a copy
    HUGE_SIZE = 20000,      // in terms: LLVM's optimiser takes too long over a function that is larger
    MAX_TAGGED_LAMBDAS = 4, // that share a shape: beyond this, an indirect call is cheaper than a choice of direct ones
    MAX_COMPARISONS = 6,    // of descriptors at one site; a site that needs more uses a cache
    COMPARISONS_BEFORE_OFFSET_CACHE = 2, // a cache that only gives an offset is cheaper, and so wins sooner
};

typedef enum { WORD_INT, WORD_FLOAT, WORD_BOOL, WORD_POINTER } WordKind;

typedef struct {
    WordKind kind;
    bool is_traced;           // may point into the heap
    const Descriptor *target; // what it points to, if that is known
} Word;

// The words of a value. If its set has one member they are the value itself, and otherwise a descriptor and a payload.
typedef struct {
    uint32_t count;
    Word words[MAX_WORDS];
} Form;

// An immutable object: a record, a closure's environment, or a constructor's fields. A flat one is its words, with no
// object, for as long as its descriptor is known; it is boxed where it has to be a payload.
typedef struct {
    const ValueSet **slots;
    const Field *labels; // of a record
    uint32_t slot_count;
    uint32_t header_size;  // for a code pointer or a tag
    bool must_box;         // something reads it through a pointer
    bool should_box;       // it would be boxed again and again
    uint32_t holder_count; // of the slots in memory that hold just this
    // For each slot, or NULL: whether its ref or container lies inside the object, which is then never flat.
    bool *is_inline;
    enum { UNPLACED, BEING_PLACED, PLACED } state;
    uint32_t *offsets;
    uint32_t size;
    bool is_flat;
    bool is_transparent; // a constructor whose one field is an address, which takes the tag in place of an object
    GtflContents contents;
    Form form; // if it is flat
} Layout;

// The environment of a lambda, which the lambdas of one let rec share.
typedef struct {
    Variables captured;
    const Variable *self; // stands for all the names of a let rec
    Layout layout;
} Closure;

// A lambda, or a run of top-level statements.
typedef struct Function {
    const Term *term;
    Closure *closure;
    struct Function *outer;
    const struct Usage *usage; // of the let that names it
    size_t loop_depth;         // at the term being visited
    size_t size;
    bool makes_calls, has_loop;
} Function;

// Where a variable is bound, and how it is used.
typedef struct Usage {
    const Function *home;
    const Closure *group; // if a let rec binds it
    bool is_top_level;
    bool is_global;  // a top-level variable that other functions use
    bool is_aliased; // it is used other than to read or write it as a ref in its own function
    bool is_new_ref; // its let makes the ref
    size_t use_count;
    const Term *last_use;
    const Function *caller; // that calls it outside any loop
} Usage;

// The casts that a static call derives from its function's evidence. NULL is a cast that does nothing.
typedef struct {
    const Descriptor *callee;
    const Cast *cast;
} CalleeCheck;

typedef struct {
    const Cast *usual;
    LIST(CalleeCheck) unusual;
} Checks;

typedef struct {
    const Term *apply;
    const Term *cast; // between the previous application and this one
    Checks checks;    // of the argument
} Step;

// A run of applications that is made as one call. With a shape it is static: it goes straight to that shape's code.
typedef struct {
    const Term *function;
    Step *steps;
    size_t count;
    const Shape *shape;
    Checks result;
} Call;

// How all the lambdas of a function shape are called.
typedef struct {
    bool is_dynamic;    // calls that know nothing of it can reach it
    bool takes_pending; // and returns a descriptor and a payload, with the pending evidence applied
    bool is_tail_callable;
    const void *cycle; // the same for shapes that can reach each other by tail calls
} Convention;

// What an access does for some of its subject's descriptors. Without a shape, it fails.
typedef struct {
    LIST(const Descriptor *) members;
    const Shape *shape;
    uint32_t slot;
    const Cast *check;
} AccessCase;

typedef enum {
    DISPATCH_CASES,  // compares descriptors; the last case is the default
    DISPATCH_OFFSET, // a cache gives the place of the slot, and the cases agree on all else
    DISPATCH_CACHE,
} Dispatch;

typedef struct {
    Dispatch dispatch;
    LIST(AccessCase) cases;
} Access;

typedef struct {
    Arena *arena;
    Flow *flow;
    bool is_optimising;
    bool has_handlers;               // without any, an error ends all that is running
    bool has_library;                // some function is the standard library's
    bool has_callbacks, keeps_errno; // each adds to every call of C
    LIST(Function *) functions, chunks;
    Convention *conventions;   // by shape
    const void *dynamic_cycle; // that of whatever a dynamic call reaches
    // These are keyed by (lambda, NULL), (variable, NULL) and so on.
    Map function_of, usages, calls, accesses, layouts, forms, label_counts, looks, run_lengths;
} Plan;

Plan *plan_program(const Program *program, Flow *flow, bool is_optimising);

// ---- Functions and closures (functions.c)

void find_functions(Plan *plan, const Program *program);
Function *function_of(const Plan *plan, const Term *lambda);
Usage *usage_of(const Plan *plan, const Variable *variable);
bool runs_once(const Function *function);
// Whether a call of this shape may reach a loop or a recursion.
bool may_run_long(Plan *plan, const Shape *shape);
// Bulk is never inlined: a fragment, long code that runs once, or a function that only such code calls.
bool is_bulk(const Function *function);
// Compact code is written to compile quickly, and is not optimised.
bool is_compact(const Function *function);

// ---- Calls (calls.c), conventions (conventions.c) and accesses (accesses.c)

const Call *call_of(Plan *plan, const Term *apply);
// The application in a term that is one, or a cast of one.
const Term *application_in(const Term *term);
// All that is left to check once the call in such a term returns. This leaves out a dynamic call's own check.
Checks checks_after_call(Plan *plan, const Term *term);

void choose_conventions(Plan *plan);
// Whether the callee can return straight to the caller's caller.
bool is_tail_call(Plan *plan, const Shape *caller, const Term *term);
// Whether a tail call between these is a jump to the start of the function.
bool is_self_jump(const Plan *plan, const Shape *caller, const Shape *callee);

static inline bool is_same_check(const Cast *a, const Cast *b) {
    return a && b ? a->evidence == b->evidence : a == b;
}

static inline Convention *convention_of(const Plan *plan, const Shape *shape) {
    return &plan->conventions[shape->index];
}

static inline const ValueSet *result_set(const Shape *function) {
    return function->slots[shape_arity(function)];
}

static inline bool is_pair_set(const ValueSet *set) {
    return set->is_any || set->count > 1;
}

// For a projection, a read or a write.
const Access *access_of(Plan *plan, const Term *term);

// Whether a deep test has to fetch the parts of these values, on which its cast has succeeded (tests.c).
bool needs_look(Plan *plan, const ValueSet *values, const Type *type);

// ---- Checks that can be made before a loop (loop_bounds.c)

typedef enum {
    PROBE_VALUE,  // evaluates the term; a call is replaced by the body of its function
    PROBE_BOUNDS, // checks only the bounds of an access
    PROBE_LOOP,   // has probes of its own, for both ends of a short loop
} ProbeKind;

// What to try in the first and in the last turn.
typedef LIST(struct Probe) Probes;

typedef struct Probe {
    ProbeKind kind;
    const Term *term;
    Probes inner;
} Probe;

typedef struct {
    Probes probes;
    Map proven;       // (term, NULL), for those that then need no check
    bool may_recover; // otherwise a probe that fails means that the loop will
    // Of a while loop: the ref that counts its turns, and the comparison of that with a limit.
    const Variable *counter;
    const Term *test;
} LoopBounds;

// NULL if there is too little to gain.
const LoopBounds *loop_bounds(Plan *plan, const Term *loop);

// ---- The tables for messages (source_map.c), and the outline among them (outline.c)

typedef struct {
    Arena *arena;
    Strings prefix_maps; // each is OLD=NEW
#define X(NAME, ROW) LIST(ROW) NAME;
    GTFL_TABLES(X)
#undef X
    LIST(const Evidence *) evidence;
    Map indices;
} SourceMap;

SourceMap *new_source_map(Arena *arena, Strings prefix_maps);
// As a compiled program knows it.
const char *mapped_path(const SourceMap *map, const char *path);
// Equal rows are added once.
GtflIndex add_text(SourceMap *map, const char *text);
GtflIndex add_span(SourceMap *map, Span span);
GtflIndex add_evidence(SourceMap *map, const Evidence *evidence);
void set_frame(SourceMap *map, GtflIndex index, Span span, const char *function, GtflIndex caller);
// Adds the checks that can fail, and the steps that their values can have taken.
void add_outline(SourceMap *map, Survey survey);
void write_source_map(Text *out, SourceMap *map, const char *warnings);

// ---- Layouts (layout.c), and which of them are boxed (boxing.c)

void decide_boxing(Plan *plan, const Program *program);
// Finds the refs that can lie inside the record or constructor that they are made for (inline_refs.c).
void inline_refs(Plan *plan, const Program *program);

static inline bool is_inline(const Layout *layout, size_t slot) {
    return layout->is_inline && layout->is_inline[slot];
}

// That of the fields of a record or a constructor, as a term makes them.
Layout *unplaced_fields(Plan *plan, const Term *allocation);
// NULL for a shape that is always a pointer. It may be marked for boxing until a form is first asked for.
Layout *unplaced_layout(Plan *plan, const Shape *shape);
const Layout *shape_layout(Plan *plan, const Shape *shape);
const Layout *closure_layout(Plan *plan, Closure *closure);
const Layout *constructor_layout(Plan *plan, const Shape *shape, const Constructor *constructor);
// NULL unless the slot has a container inside it.
const Layout *inline_container(Plan *plan, const Layout *layout, size_t slot);
// NULL unless the set's one member is flat.
const Layout *flat_layout(Plan *plan, const ValueSet *set);
const Form *form_of(Plan *plan, const ValueSet *set);
bool is_traced(const Form *form);
uint32_t size_as_cell(const Form *form);
uint32_t cell_size(Plan *plan, const ValueSet *element);
// How many bytes can be read at the word's address.
uint32_t readable_size(Plan *plan, Word word);
bool has_pointer_tags(const DataType *data);
bool has_tagged_closures(const Shape *shape);

#endif
