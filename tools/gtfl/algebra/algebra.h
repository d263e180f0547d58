// The meaning of gradual types as sets of static types, over a bounded universe, and the laws that rest on it.
//
// Nothing here uses meet, initial evidence or composition to find out what they should be, so it is an oracle for them.
#ifndef GTFL_ALGEBRA_H
#define GTFL_ALGEBRA_H

#include "gtfl/theory.h"

typedef LIST(const Type *) TypeList;

// Int and Bool, and what can be built from them in `depth` levels. In a static type, one more label, OTHER_LABEL,
// stands for all those that a row may have beyond the named ones.
typedef struct {
    uint32_t depth;
    Strings labels;       // of the outermost records
    Strings inner_labels; // of those within
    bool has_functions;
} Bounds;

#define OTHER_LABEL "_other"

typedef enum { STATIC_TYPES, SOURCE_TYPES, BOUNDED_TYPES } TypeFamily;

// ---- universe.c

// Returns false if there would be more than `limit`.
bool enumerate_types(Arena *arena, Bounds bounds, TypeFamily family, size_t limit, TypeList *types);
// T ∈ γ(S)
bool is_instance(const Type *static_type, const Type *gradual_type);
// T₁ <: T₂
bool is_static_subtype(const Type *subtype, const Type *supertype);

// What α may use: a row must say which of the universe's labels it cannot have.
typedef struct {
    const Abstraction *abstraction;
    Bounds bounds;
} Alphabet;

// α, or NULL for no types.
const Type *abstract_types(Alphabet alphabet, const Type *const *types, size_t count);

// ---- random_types.c

typedef struct {
    uint64_t state;
} Random;

size_t random_below(Random *random, size_t bound);
const Type *random_type(Random *random, TypeFamily family, uint32_t depth);
// One that has much in common with `type`, so that casts between them often succeed in part.
const Type *random_neighbour(Random *random, TypeFamily family, const Type *type);
const Type *random_instance(Random *random, const Type *type);

// ---- The laws (exhaustive_laws.c, random_laws.c)

typedef enum {
    LAW_GALOIS,
    LAW_MEET,
    LAW_INITIAL,
    LAW_WELL_FORMED,
    LAW_COMPOSITION,
    LAW_FORWARD_COMPLETE,
    LAW_ASSOCIATIVE,
    LAW_HEIGHT,
    LAW_SIZE,
    LAW_COUNT
} Law;

typedef struct {
    uint64_t cases, failures;
    uint64_t smallest; // the size of the counterexample
    Text counterexample;
} Verdict;

typedef struct {
    Arena *arena;
    const Abstraction *abstraction;
    bool ranges_over_all; // well-formed evidence, and not only what programs reach
    bool shows_progress;
    Verdict verdicts[LAW_COUNT];
    const Evidence *documented[3]; // the triple in docs/semantics.md
    Text documented_failure;       // once the search has come upon it
} Trial;

// Counts a case. If it is the smallest failure so far, this returns the text in which to describe it.
Text *judge(Trial *trial, Law law, bool holds, uint64_t size);
// %T is a type, %E is evidence and %s is a string. It does nothing without a text.
void describe(Text *out, const char *format, ...);
void show_progress(const Trial *trial, const char *stage, size_t done, size_t total);
void check_bounds(Trial *trial, const Evidence *first, const Evidence *second);
// `left` is (a ; b) ; c, and `right` is a ; (b ; c).
void check_associativity(Trial *trial, const Evidence *const triple[3], const Evidence *left, const Evidence *right);

void check_exhaustively(Trial *trial, Bounds bounds, const char *stage);
void check_at_random(Trial *trial, uint64_t seed, uint64_t count);

#endif
