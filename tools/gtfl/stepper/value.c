// The stepper's values, and casts on them.
#include "machine.h"

#define GC_THREADS
#define GC_NO_THREAD_REDIRECTS
#include <gc/gc.h>
#include <string.h>

void start_collector(void) {
    enum { FIRST_HEAP_SIZE = 8 << 20 };
    struct GC_stack_base base;
    if (GC_get_stack_base(&base) != GC_SUCCESS)
        die("cannot find the stack");
    GC_set_stackbottom(NULL, &base);
    GC_set_markers_count(1);
    GC_set_warn_proc(GC_ignore_warn_proc);
    GC_init();
    GC_expand_hp(FIRST_HEAP_SIZE);
}

void *collected(size_t size) {
    void *object = GC_malloc(size);
    if (!object)
        out_of_memory();
    return object;
}

Value new_value(const Type *type, size_t part_count) {
    Object *object = collected(sizeof(Object) + part_count * sizeof(Value));
    *object = (Object){type, .count = part_count, .parts = (Value *)(object + 1)};
    return (Value){NULL, type, object};
}

Value literal_value(const Type *type, Literal literal) {
    Value value = new_value(type, 0);
    value.raw->literal = literal;
    return value;
}

Value string_value(const char *bytes, size_t length) {
    size_t padded = round_up(length + 1, sizeof(uint64_t));
    Bytes *string = GC_malloc_atomic(sizeof(Bytes) + padded);
    if (!string)
        out_of_memory();
    char *copy = memcpy(string + 1, bytes, length);
    memset(copy + length, 0, padded - length);
    *string = (Bytes){copy, length};
    return literal_value(simple_type(TYPE_STRING), (Literal){.string = string});
}

Environment *bind_variable(Environment *outer, const Variable *variable, Value value) {
    Environment *environment = collected(sizeof(Environment));
    *environment = (Environment){variable, value, outer};
    return environment;
}

const Value *find_variable(const Machine *machine, const Environment *environment, const Variable *variable) {
    const Environment *global = map_get(&machine->globals, variable, NULL);
    while (!global && environment && environment->variable != variable)
        environment = environment->outer;
    return global ? &global->value : environment ? &environment->value : NULL;
}

bool try_cast(const Machine *machine, Value *value, const Evidence *evidence, const Type *type) {
    if (value->evidence)
        evidence = compose_for(machine, value->evidence, evidence);
    if (evidence)
        *value = (Value){evidence, type, value->raw};
    return evidence;
}

Value cast_value(Machine *machine, Value value, const Evidence *evidence, const Type *type, Span span) {
    if (!try_cast(machine, &value, evidence, type))
        fail_to_compose(machine, value.evidence, evidence, span);
    return value;
}

Value at_unknown(Machine *machine, Value value) {
    return cast_value(machine, value, machine->abstraction->initial(value.type, unknown_type()), unknown_type(),
                      machine->program->body->span);
}

bool cast_at(Machine *machine, Value *value, const Evidence *evidence, const Type *type, const Span *span) {
    if (!span)
        return try_cast(machine, value, evidence, type);
    *value = cast_value(machine, *value, evidence, type, *span);
    return true;
}

Value cast_through(Machine *machine, Value value, const Type *via, const Type *target, const Span *span) {
    const Type *stops[] = {via, target};
    for (size_t i = 0; i < COUNT_OF(stops); i++)
        if (!cast_at(machine, &value, machine->abstraction->initial(value.type, stops[i]), stops[i], span))
            return (Value){0};
    return value;
}

Value element_at(Machine *machine, Value cells, size_t index, const Type *target, const Span *span) {
    return cast_through(machine, cells.raw->parts[index], cells.evidence->left->element, target, span);
}

// Whether every field and element to which the value's type gives a type other than ? can be fetched.
static bool can_fetch_typed_parts(Machine *machine, Value value) {
    const Type *type = value.type;
    for (size_t i = 0; type->kind == TYPE_RECORD && i < type->field_count; i++) {
        Field field = type->fields[i];
        if (field.type == unknown_type())
            continue;
        Value inner = stored_field(value.raw, field.label);
        if (!try_cast(machine, &inner, iproj(value.evidence, field.label), field.type) ||
            !can_fetch_typed_parts(machine, inner))
            return false;
    }
    for (size_t i = 0; is_cells(type->kind) && type->element != unknown_type() && i < value.raw->count; i++) {
        Value inner = element_at(machine, value, i, type->element, NULL);
        if (!inner.raw || !can_fetch_typed_parts(machine, inner))
            return false;
    }
    return true;
}

bool passes_test(Machine *machine, const Term *test, Value *value) {
    return try_cast(machine, value, machine->abstraction->initial(value->type, test->target), test->target) &&
           (!test->is_deep || can_fetch_typed_parts(machine, *value));
}
