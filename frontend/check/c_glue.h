// The glue that is being written: GTFL text, and the module in which it will be checked.
#ifndef GTFL_C_GLUE_H
#define GTFL_C_GLUE_H

#include "checker.h"

typedef struct {
    Checker *checker;
    Module *user, *module;
    Text text;
    Map names; // (type or constructor, NULL) -> its name in the glue
    size_t name_count;
    bool uses_stack;
} Glue;

#define CODE(...) arena_format(glue->checker->arena, __VA_ARGS__)

static inline const CType *inner_of(const CType *type) {
    return type->parts.items[0];
}

// ---- Names (c_conversion.c). The last two also declare theirs in the module.

const char *fresh_name(Glue *glue, const char *stem);
const char *type_name_in_glue(Glue *glue, const Type *type);
const char *primitive_name(Glue *glue, const Primitive *primitive);

// ---- Expressions (c_conversion.c). Each `address` and `value` is an atom, and so is each result but the last.

const char *load_from_c(Glue *glue, const CType *type, const char *address);
const char *store_for_c(Glue *glue, const CType *type, const char *address, const char *value);
const char *from_pointer(Glue *glue, const CType *type, const char *address);
const char *to_pointer(Glue *glue, const CType *type, const char *value);
const char *room_for(Glue *glue, const CType *type);
// Statements that bring back what C has written to a copy.
const char *copy_back(Glue *glue, const CType *type, const char *address, const char *value);

#endif
