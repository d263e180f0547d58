// The types of the predefined names.
#include "gtfl/rl.h"

// Zero ends a signature.
enum { INT = 1, BOOL, FLOAT, STRING, UNIT, ANY, ANY_ARRAY, STRINGS, LONGEST_SIGNATURE = 4 };

static const struct {
    const char *name;
    Role role;
    int signature[LONGEST_SIGNATURE + 1];
} rows[] = {
#define PREDEFINED(NAME, ROLE, ...) {#NAME, ROLE_##ROLE, {__VA_ARGS__}},
#include "gtfl/predefined.def"
    PREDEFINED(show_result, SHOWS, ANY, UNIT)
#undef PREDEFINED
};

static const Type *type_of_code(int code) {
    static const TypeKind kinds[] = {
        [INT] = TYPE_INT,   [BOOL] = TYPE_BOOL,   [FLOAT] = TYPE_FLOAT,       [STRING] = TYPE_STRING,
        [UNIT] = TYPE_UNIT, [ANY] = TYPE_UNKNOWN, [ANY_ARRAY] = TYPE_UNKNOWN, [STRINGS] = TYPE_STRING};
    return code >= ANY_ARRAY ? cells_type(TYPE_ARRAY, simple_type(kinds[code])) : simple_type(kinds[code]);
}

size_t predefined_count(void) {
    return COUNT_OF(rows) - 1;
}

const Primitive *predefined(size_t index) {
    static Primitive interned[COUNT_OF(rows)];
    Primitive *primitive = &interned[index];
    if (primitive->name)
        return primitive;
    const int *signature = rows[index].signature;
    *primitive = (Primitive){.name = intern(rows[index].name), .role = rows[index].role};
    while (signature[primitive->arity + 1])
        primitive->arity++;
    primitive->type = type_of_code(signature[primitive->arity]);
    for (size_t i = primitive->arity; i-- > 0;)
        primitive->type = function_type(type_of_code(signature[i]), primitive->type);
    return primitive;
}

// The result is not cast to ? first: that cast cannot fail, and does not change what is shown.
void show_result(Program *program) {
    Term *result = last_part(program->body);
    if (result->type->kind == TYPE_UNIT)
        return;
    const Primitive *primitive = predefined(predefined_count());
    Term *function = new_term(program->arena, TERM_PRIMITIVE, primitive->type, result->span);
    function->primitive = primitive;
    program->body->type = primitive->type->codomain;
    program->body->parts.items[program->body->parts.count - 1] =
        NEW_TERM(program->arena, TERM_APPLY, program->body->type, result->span, function, result);
}
