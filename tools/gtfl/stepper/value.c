// The stepper's values, casts on them, and its ways of stopping.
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
    Bytes *string = GC_malloc_atomic(sizeof(Bytes) + length + 1);
    if (!string)
        out_of_memory();
    char *copy = memcpy(string + 1, bytes, length);
    copy[length] = '\0';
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
        evidence = compose_in(machine->abstraction, value->evidence, evidence);
    if (evidence)
        *value = (Value){evidence, type, value->raw};
    return evidence;
}

Value cast_value(Machine *machine, Value value, const Evidence *evidence, const Type *type, Span span) {
    if (!try_cast(machine, &value, evidence, type))
        fail_to_compose(machine, value.evidence, evidence, span);
    return value;
}

Value cast_through(Machine *machine, Value value, const Type *via, const Type *target, const Span *span) {
    const Type *stops[] = {via, target};
    for (size_t i = 0; i < COUNT_OF(stops); i++) {
        const Evidence *evidence = machine->abstraction->initial(value.type, stops[i]);
        if (span)
            value = cast_value(machine, value, evidence, stops[i], *span);
        else if (!try_cast(machine, &value, evidence, stops[i]))
            return (Value){0};
    }
    return value;
}

void halt(Machine *machine, int status, const Span *span, const char *format, ...) {
    if (span)
        text_format(&machine->message, "%s:%u:%u: ", span->source->path, span_position(*span).line,
                    span_position(*span).column);
    if (*format)
        text_append(&machine->message, status == EXIT_TYPE_ERROR      ? "runtime type error: "
                                       : status == EXIT_RUNTIME_ERROR ? "runtime error: "
                                                                      : "gtfl: ");
    va_list arguments;
    va_start(arguments, format);
    text_vformat(&machine->message, format, arguments);
    va_end(arguments);
    machine->status = status;
    longjmp(machine->way_out, 1);
}

void fail_to_compose(Machine *machine, const Evidence *first, const Evidence *second, Span span) {
    static Text text;
    text_truncate(&text, 0);
    if (!first || !second)
        halt(machine, EXIT_TYPE_ERROR, &span, "the types that this value goes through have nothing in common");
    text_append(&text, "expected ");
    print_type(&text, second->right, (TypeStyle){.as_source = true});
    text_append(&text, ", found ");
    print_type(&text, first->right, (TypeStyle){.as_source = true});
    size_t length = text.length;
    text_append(&text, "\nnote: ");
    if (!explain_composition_failure(&text, first, second))
        text_truncate(&text, length);
    text_append(&text, "\nnote: ");
    print_evidence(&text, first, 0);
    text_append(&text, " ; ");
    print_evidence(&text, second, 0);
    halt(machine, EXIT_TYPE_ERROR, &span, "%s is undefined", text_string(&text));
}
