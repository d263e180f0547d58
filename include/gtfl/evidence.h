// Gradual types and evidence over bounded records and rows (BRR), after sections 2 and 5 of the paper.
//
// Types and evidence are interned and never freed, so equality is a pointer comparison, and every operation is
// memoised on addresses. A type is therefore a DAG that no operation walks as a tree. A partial operation returns
// NULL where it is undefined; for evidence, NULL is also the latent failure ⊥.
#ifndef GTFL_EVIDENCE_H
#define GTFL_EVIDENCE_H

#include "gtfl/support.h"

typedef enum {
    TYPE_UNKNOWN,
    TYPE_INT,
    TYPE_BOOL,
    TYPE_FLOAT,
    TYPE_STRING,
    TYPE_UNIT,
    TYPE_C_POINTER,
    TYPE_DATA,
    TYPE_FUNCTION,
    TYPE_ARRAY,
    TYPE_REF,
    TYPE_RECORD,
} TypeKind;

typedef struct Type Type;

typedef enum { LABEL_ABSENT, LABEL_OPTIONAL, LABEL_REQUIRED } Presence;

// A label with the paper's mapping M. An absent label has no type.
typedef struct {
    const char *label;
    const Type *type;
    Presence presence;
} Field;

struct Type {
    TypeKind kind;
    uint32_t height;
    uint32_t field_count;
    bool is_row;
    bool is_static;       // no ? occurs in it
    const char *name;     // of ? and of a base type
    const void *identity; // of a data type, which is nominal
    const Type *domain, *codomain;
    const Type *element;
    const Field
        *fields; // sorted by label, without those that only repeat the default; or, for the checker, a name's arguments
};

typedef struct {
    const Type *left, *right;
} Evidence;

// ---- Types (type.c)

// For ?, and the base types other than data.
const Type *simple_type(TypeKind kind);
// NULL if there is none.
const Type *simple_type_named(const char *name);
const Type *data_type(const char *name, const void *identity);
const Type *function_type(const Type *domain, const Type *codomain);
const Type *cells_type(TypeKind kind, const Type *element);
// The labels must be interned and distinct. The array is used as scratch space.
const Type *record_type(Field *fields, size_t count, bool is_row);
// The record with the fields of `added` put in, or in the place of its own.
const Type *record_with(const Type *record, const Type *added);
// The record with the same labels, each at ?.
const Type *labels_of(const Type *record);
// Whether it gives a field or an element a type other than ?.
bool has_typed_parts(const Type *type);
const Type *tuple_type(const Type *const *parts, size_t count);
// The least precise type of this kind: ? -> ?, Array ?, Ref ? or [?].
const Type *ground_type(TypeKind kind);
// The interned equal of a type that was laid out as constant data.
const Type *intern_type(const Type *image);

// The label's mapping, which is the default (absent in a record, optional at ? in a row) if it is not listed.
Field field_of(const Type *record, const char *label);
// The label's position among the record's fields, or -1.
ptrdiff_t field_index(const Type *record, const char *label);

static inline const Type *unknown_type(void) {
    return simple_type(TYPE_UNKNOWN);
}

// A base type has the one piece of evidence <B, B>.
static inline bool is_base(TypeKind kind) {
    switch (kind) {
    case TYPE_INT:
    case TYPE_BOOL:
    case TYPE_FLOAT:
    case TYPE_STRING:
    case TYPE_UNIT:
    case TYPE_C_POINTER:
    case TYPE_DATA: return true;
    case TYPE_UNKNOWN:
    case TYPE_FUNCTION:
    case TYPE_ARRAY:
    case TYPE_REF:
    case TYPE_RECORD: return false;
    }
    UNREACHABLE();
}

// A function, cells or a record.
static inline bool is_compound(TypeKind kind) {
    return kind != TYPE_UNKNOWN && !is_base(kind);
}

static inline bool is_cells(TypeKind kind) {
    return kind == TYPE_ARRAY || kind == TYPE_REF;
}

static inline bool is_tuple(const Type *type) {
    return type->kind == TYPE_RECORD && type->field_count && tuple_size(type->fields[0].label);
}

// ---- The lattices (lattice.c)

const Type *meet(const Type *a, const Type *b);
bool is_as_precise(const Type *a, const Type *b);

typedef enum { SUBTYPE_MEET, SUBTYPE_JOIN } Extremum;

// The consistent subtype join or meet, over gradual rows and over BRR.
const Type *extremum_gr(Extremum which, const Type *a, const Type *b);
const Type *extremum_brr(Extremum which, const Type *a, const Type *b);

// ---- Evidence (evidence.c)

const Evidence *evidence_of(const Type *left, const Type *right);
const Evidence *initial_evidence(const Type *subtype, const Type *supertype);
// I(S ≲ S): the evidence of a fresh value, and a unit of composition.
const Evidence *identity_evidence(const Type *type);
// Consistent transitivity, made total: `first` is applied first, and ⊥ absorbs.
const Evidence *compose(const Evidence *first, const Evidence *second);

// Composition in terms of the meet and an abstraction's initial evidence.
typedef const Evidence *InitialEvidence(const Type *subtype, const Type *supertype);
const Evidence *transitivity(InitialEvidence *initial, const Evidence *first, const Evidence *second);

// The evidence whose idom and icod these are.
const Evidence *function_evidence(const Evidence *domain, const Evidence *codomain);
const Evidence *idom(const Evidence *function);
const Evidence *icod(const Evidence *function);
const Evidence *iproj(const Evidence *record, const char *label);

// That of a record once the fields of `added` have been written into it.
const Evidence *updated_evidence(const Evidence *record, const Type *added);
// What a projection asks of a record: I([label: field] ≲ [label: field]).
const Evidence *projection_evidence(const char *label, const Type *field);
// iproj(record ; I(T ≲ [label: field]), label) in time that does not grow with the record's width.
const Evidence *field_evidence(const Evidence *record, const char *label, const Type *field);
// What a value goes through on its way out of, or into, cells that were made at one element type and are seen at
// another.
const Evidence *read_evidence(const Evidence *cells, const Type *made_at, const Type *seen_at);
const Evidence *write_evidence(const Evidence *cells, const Type *made_at, const Type *seen_at);

// ---- Printing (print.c) and explaining failures (conflict.c)

typedef struct {
    bool as_source;     // leaves out what source programs cannot write: absent labels and optional marks
    const Map *aliases; // (type, NULL) -> name
    size_t limit;       // parts that would start past this many bytes become "..."; 0 is a default for messages
} TypeStyle;

void print_type(Text *out, const Type *type, TypeStyle style);
void print_evidence(Text *out, const Evidence *evidence, size_t limit);

// Each appends a clause such as "in field pos.x: expected Float, found Int", or nothing and returns false if the
// two types as wholes say it all.
bool explain_subtype_failure(Text *out, const Type *found, const Type *expected, TypeStyle style);
bool explain_composition_failure(Text *out, const Evidence *value, const Evidence *cast);

#endif
