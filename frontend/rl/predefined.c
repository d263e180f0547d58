// The types of the predefined names.
#include "gtfl/rl.h"

// Zero ends a signature.
enum { INT = 1, BOOL, FLOAT, STRING, UNIT, POINTER, ANY, ANY_ARRAY, STRINGS, ANY_RECORD, PAIRS, LONGEST_SIGNATURE = 6 };

static const struct {
    const char *name;
    Role role;
    Visibility visibility;
    int signature[LONGEST_SIGNATURE + 1];
} rows[] = {
#define PREDEFINED(NAME, ROLE, ...) {#NAME, ROLE_##ROLE, VISIBLE_TO_ALL, {__VA_ARGS__}},
#define LIBRARY(NAME, ROLE, ...) {#NAME, ROLE_##ROLE, VISIBLE_TO_LIBRARY, {__VA_ARGS__}},
#define INTERNAL(NAME, ROLE, ...) {#NAME, ROLE_##ROLE, VISIBLE_TO_NONE, {__VA_ARGS__}},
#include "gtfl/predefined.def"
};

static const Type *type_of_code(int code) {
    switch (code) {
    case INT: return simple_type(TYPE_INT);
    case BOOL: return simple_type(TYPE_BOOL);
    case FLOAT: return simple_type(TYPE_FLOAT);
    case STRING: return simple_type(TYPE_STRING);
    case UNIT: return simple_type(TYPE_UNIT);
    case POINTER: return simple_type(TYPE_C_POINTER);
    case ANY_ARRAY: return ground_type(TYPE_ARRAY);
    case STRINGS: return cells_type(TYPE_ARRAY, simple_type(TYPE_STRING));
    case ANY_RECORD: return ground_type(TYPE_RECORD);
    case PAIRS:
        return cells_type(TYPE_ARRAY, tuple_type((const Type *[]){simple_type(TYPE_STRING), unknown_type()}, 2));
    default: return unknown_type();
    }
}

const Primitive *predefined(Predefined which) {
    static Primitive interned[PREDEFINED_COUNT];
    Primitive *primitive = &interned[which];
    if (primitive->name)
        return primitive;
    const int *signature = rows[which].signature;
    *primitive = (Primitive){.name = intern(rows[which].name),
                             .role = rows[which].role,
                             .which = which,
                             .visibility = rows[which].visibility};
    while (signature[primitive->arity + 1])
        primitive->arity++;
    primitive->type = type_of_code(signature[primitive->arity]);
    for (size_t i = primitive->arity; i-- > 0;)
        primitive->type = function_type(type_of_code(signature[i]), primitive->type);
    return primitive;
}
