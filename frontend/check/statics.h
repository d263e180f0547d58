// The static types that evidence does not know: type variables, data types with arguments, recursive types, and the
// hole that stands for a type argument which nothing has determined.
//
// They are leaves of the same interned `Type`s that evidence is made of, with their arguments as fields, so functions,
// cells and records of them come for free. A type without any is *plain*, and the evidence algebra answers for it.
// The checker elaborates to terms with static types, and erases those at the end.
#ifndef GTFL_STATICS_H
#define GTFL_STATICS_H

#include "gtfl/check.h"

typedef enum { NAMES_HOLE, NAMES_VARIABLE, NAMES_DATA, NAMES_RECURSIVE } Named;

// What the name of a leaf stands for. Like the types, it lasts as long as the process.
typedef struct TypeName {
    Named kind;
    const char *text;
    Types parameters;
    const Type *erased;           // of a data type
    const Type *body;             // of a recursive type, once its group has been resolved
    const struct TypeName *group; // the first of that group
} TypeName;

// ---- Building and taking apart (statics.c)

TypeName *new_type_name(Named kind, const char *text, Types parameters);
const Type *applied_name(const TypeName *name, const Type *const *arguments);
const Type *type_variable(const char *text);
const Type *hole_type(void);
// NULL unless the type is such a leaf.
const TypeName *name_of_type(const Type *type);
bool is_named(const Type *type, Named kind);
// Whether both are functions, both records, or both the same name, and so on.
bool has_same_head(const Type *a, const Type *b);

// A function's domain and codomain, the element, the fields or the arguments.
size_t type_part_count(const Type *type);
const Type *type_part(const Type *type, size_t index);
const Type *with_type_parts(const Type *type, const Type *const *parts);

bool is_plain(const Type *type);
bool has_variables(const Type *type);
// Whether it has no hole. NULL is not determined.
bool is_determined(const Type *type);
// Whether it has no ?, however far it is unfolded.
bool is_fully_static(const Type *type);

const Type *substitute_unknown(const Type *type, Types variables);
// With ? for each hole.
const Type *settled(const Type *type);
// Counts the distinct parts that have a variable in them, however far it is unfolded. An instance copies each.
bool has_more_generic_parts(const Type *type, size_t limit);

// ---- Relations (relations.c). The partial operations return NULL where they are undefined.

bool is_subtype(const Type *a, const Type *b);
// For two types of which is_subtype does not hold, the innermost parts that are to blame.
const Evidence *mismatch_within(const Type *a, const Type *b);

// Whether a ? on one side gives way to the other side, or stays.
typedef enum { UNKNOWN_YIELDS, UNKNOWN_STAYS } Unknowns;

const Type *static_meet(const Type *a, const Type *b, Unknowns unknowns);
const Type *static_extremum(Extremum which, const Type *a, const Type *b, Unknowns unknowns);

#endif
