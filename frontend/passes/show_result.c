// Makes a program show the value of its last item.
#include "gtfl/passes.h"

// The result is not cast to ? first: that cast cannot fail, and does not change what is shown.
void show_result(Program *program) {
    Term *result = last_part(program->body);
    if (result->type->kind == TYPE_UNIT)
        return;
    Primitive *primitive = arena_copy(program->arena, predefined(PREDEFINED_show_result), sizeof(Primitive));
    program->body->type = primitive->type->codomain;
    primitive->type = function_type(result->type, program->body->type);
    Term *function = primitive_term(program->arena, primitive, result->span);
    program->body->parts.items[program->body->parts.count - 1] =
        NEW_TERM(program->arena, TERM_APPLY, program->body->type, result->span, function, result);
}
