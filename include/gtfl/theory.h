// What the paper says about evidence but no compiled program needs: the gradual-row evidence that it improves on,
// well-formedness, sizes, and the notation as input.
#ifndef GTFL_THEORY_H
#define GTFL_THEORY_H

#include "gtfl/evidence.h"

// A choice of the types that evidence is made of.
typedef struct {
    const char *name;
    bool has_bounds; // labels may be optional or absent
    InitialEvidence *initial;
    const Type *(*extremum)(Extremum which, const Type *a, const Type *b);
} Abstraction;

// ---- abstraction.c

extern const Abstraction BOUNDED_ROWS, GRADUAL_ROWS;

const Evidence *compose_in(const Abstraction *abstraction, const Evidence *first, const Evidence *second);
bool is_well_formed(const Abstraction *abstraction, const Evidence *evidence);
// Whether a source program could write the type.
bool has_only_required_labels(const Type *type);

// ---- measure.c: the figure "Size and height of a gradual type". An absent label has no type, and adds nothing.

// Sizes saturate, since a type's tree may be exponential in its source.
uint64_t add_sizes(uint64_t a, uint64_t b);
uint64_t type_size(const Type *type);
uint64_t evidence_size(const Evidence *evidence);
uint32_t evidence_height(const Evidence *evidence);

// The height and the labels of some types, which bound the size of all evidence that is composed from them.
typedef struct {
    Map seen;
    uint32_t height, label_count;
} Extent;

void include_type(Extent *extent, const Type *type);
void include_evidence(Extent *extent, const Evidence *evidence);
// The theorem "Bound for evidence compositions in a program".
double size_bound(const Extent *extent);

// ---- notation.c

typedef struct {
    const char *problem; // NULL if the text was read
    size_t offset;
} NotationError;

// Any other capitalised name is a data type.
const Type *read_type(const char *text, NotationError *error);
const Evidence *read_evidence_object(const char *text, NotationError *error);

#endif
