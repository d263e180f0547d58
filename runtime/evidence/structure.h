// What the operations on pairs of types have in common: lining up their heads, and their labels.
#ifndef GTFL_EVIDENCE_STRUCTURE_H
#define GTFL_EVIDENCE_STRUCTURE_H

#include "gtfl/evidence.h"

// Replaces a lone ? by the least precise type with the other's head. Returns whether the heads then agree.
bool align_heads(const Type **a, const Type **b);

// Visits, in order, the labels that either record lists, with each record's mapping in `m` and `n`.
typedef struct {
    const Type *a, *b;
    size_t next_in_a, next_in_b;
    Field m, n;
} LabelWalk;

bool next_label(LabelWalk *walk);

// Collects the fields of a result. A builder must end in finish_record, which gives NULL unless `is_defined`.
typedef struct {
    Field *fields;
    size_t count;
} RecordBuilder;

RecordBuilder start_record(const LabelWalk *walk);
void add_field(RecordBuilder *builder, Field field);
const Type *finish_record(RecordBuilder *builder, bool is_row, bool is_defined);

static inline Field absent_field(const char *label) {
    return (Field){label, NULL, LABEL_ABSENT};
}

// The paper's D(*).
static inline Field default_field(bool is_row, const char *label) {
    return is_row ? (Field){label, unknown_type(), LABEL_OPTIONAL} : absent_field(label);
}

#endif
