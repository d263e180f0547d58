// Copies what the runtime has made into the stepper's values. Each of its slots holds a descriptor and a payload.
#include "repl.h"

#include <string.h>

static size_t count_of_elements(const void *array) {
    return (size_t)*(const int64_t *)array;
}

static const void *elements_of(const void *array) {
    return (const char *)array + GTFL_ELEMENTS_OFFSET;
}

Value string_from_runtime(const GtflString *string) {
    return string_value(string->bytes, (size_t)string->length);
}

Value strings_from_runtime(const Type *type, const void *array) {
    const GtflString *const *strings = elements_of(array);
    Value copy = new_value(type, count_of_elements(array));
    for (size_t i = 0; i < copy.raw->count; i++)
        copy.raw->parts[i] = string_from_runtime(strings[i]);
    return copy;
}

Value error_from_runtime(Machine *machine, GtflValue error) {
    const GtflValue *fields = error.payload;
    Value copy = new_record(error_type());
    for (size_t i = 0; i < copy.raw->count; i++)
        copy.raw->parts[i] = string_from_runtime(fields[i].payload);
    return at_unknown(machine, copy);
}

static void replace_by_fields(void *frame) {
    GtflValue *value = frame;
    gtfl_fields(value->descriptor, value->payload, value, NULL);
}

static Value record_from_runtime(Machine *machine, GtflValue record, Span span) {
    GtflValue array = record;
    enter_runtime(machine, replace_by_fields, &array, span);
    size_t count = count_of_elements(array.payload);
    const char **labels = collected(count * sizeof(char *));
    GtflValue *fields = collected(count * sizeof(GtflValue));
    // Nothing keeps the pairs alive, so they are read before the runtime can allocate again.
    for (size_t i = 0; i < count; i++) {
        const GtflValue *pair = ((const GtflValue *)elements_of(array.payload))[i].payload;
        const GtflString *name = pair[0].payload;
        labels[i] = label_of_bytes(name->bytes, (size_t)name->length);
        fields[i] = pair[1];
    }
    Value *values = collected(count * sizeof(Value));
    for (size_t i = 0; i < count; i++)
        values[i] = value_from_runtime(machine, fields[i], span);
    return record_of_fields(machine, labels, values, count, span);
}

static Value array_from_runtime(Machine *machine, const void *array, Span span) {
    const GtflValue *elements = elements_of(array);
    Value copy = new_value(ground_type(TYPE_ARRAY), count_of_elements(array));
    for (size_t i = 0; i < copy.raw->count; i++)
        copy.raw->parts[i] = value_from_runtime(machine, elements[i], span);
    return copy;
}

static Value copy_of(Machine *machine, GtflValue value, Span span) {
    TypeKind kind = value.descriptor->kind;
    switch (kind) {
    case TYPE_INT:
    case TYPE_BOOL:
    case TYPE_FLOAT:
    case TYPE_UNIT:
    case TYPE_C_POINTER: return literal_value(simple_type(kind), (Literal){(intptr_t)value.payload});
    case TYPE_STRING: return string_from_runtime(value.payload);
    case TYPE_ARRAY: return array_from_runtime(machine, value.payload, span);
    case TYPE_RECORD: return record_from_runtime(machine, value, span);
    case TYPE_UNKNOWN:
    case TYPE_DATA:
    case TYPE_FUNCTION:
    case TYPE_REF: break;
    }
    internal_error("a native has given a value that the runtime cannot make");
}

Value value_from_runtime(Machine *machine, GtflValue value, Span span) {
    check_interruption(machine);
    return at_unknown(machine, copy_of(machine, value, span));
}
