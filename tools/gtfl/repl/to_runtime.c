// Lays the stepper's values out as the runtime reads them, as the compiler does for constants: no slot is fixed, and
// types and evidence are images, which the runtime interns for itself.
#include "repl.h"

#include <stddef.h>
#include <string.h>

// The runtime caches by the addresses of shapes and descriptors, so they are never freed.
static Arena permanent;

// ---- Shapes and descriptors

static GtflSlot *new_slots(size_t count, size_t first_offset) {
    GtflSlot *slots = NEW_ARRAY(&permanent, GtflSlot, count);
    for (size_t i = 0; i < count; i++)
        slots[i].offset = (uint32_t)(first_offset + i * sizeof(GtflValue));
    return slots;
}

static size_t tag_size(const DataType *data) {
    return data->constructors.count > GTFL_POINTER_TAGS ? GTFL_WORD : 0;
}

static GtflShape shape_of_data(const DataType *data) {
    GtflSlot *slots = NEW_ARRAY(&permanent, GtflSlot, data->field_count);
    GtflConstructor *constructors = NEW_ARRAY(&permanent, GtflConstructor, data->constructors.count);
    EACH (constructor, data->constructors) {
        constructors[constructor->index] =
            (GtflConstructor){constructor->name, constructor->first_field, (uint32_t)constructor->fields.count};
        for (size_t i = 0; i < constructor->fields.count; i++)
            slots[constructor->first_field + i].offset = (uint32_t)(tag_size(data) + i * sizeof(GtflValue));
    }
    return (GtflShape){slots, constructors, .count = (uint32_t)data->constructors.count, .container = data->container};
}

static GtflShape shape_of_record(const Type *type) {
    GtflSlot *slots = new_slots(type->field_count, 0);
    for (size_t i = 0; i < type->field_count; i++)
        slots[i].label = type->fields[i].label;
    return (GtflShape){slots, .count = type->field_count};
}

static const GtflShape *shape_of(const Type *type) {
    static const GtflDescriptor *const no_descriptors[] = {NULL};
    static Map shapes = {&permanent};
    const GtflShape *known = map_get(&shapes, type, NULL);
    if (known || (is_base(type->kind) && type->kind != TYPE_DATA))
        return known;
    GtflShape shape = {0};
    if (type->kind == TYPE_DATA)
        shape = shape_of_data(type->identity);
    else if (type->kind == TYPE_RECORD)
        shape = shape_of_record(type);
    else if (is_cells(type->kind))
        shape = (GtflShape){new_slots(1, type->kind == TYPE_ARRAY ? GTFL_ELEMENTS_OFFSET : 0), .count = 1};
    shape.descriptors = no_descriptors;
    return map_put(&shapes, type, NULL, arena_copy(&permanent, &shape, sizeof(shape)));
}

static const GtflDescriptor *descriptor_of(const Type *type, const Evidence *evidence) {
    static Map descriptors = {&permanent};
    evidence = evidence ? evidence : identity_evidence(type);
    const GtflDescriptor *known = map_get(&descriptors, type, evidence);
    return known
               ? known
               : map_put(&descriptors, type, evidence,
                         NEW(&permanent, GtflDescriptor, type->kind, .shape = shape_of(type), evidence, type->element));
}

const GtflDescriptor *descriptor_of_base(TypeKind kind) {
    return descriptor_of(simple_type(kind), NULL);
}

// ---- Values

// A string that the stepper has made is already laid out rightly. Copying it would make a scan of it quadratic.
const GtflString *string_to_runtime(Arena *arena, const Bytes *string) {
    _Static_assert(offsetof(Bytes, length) + sizeof(GtflString) == sizeof(Bytes), "the bytes follow the length");
    if (string->bytes == (const char *)(string + 1))
        return (const GtflString *)&string->length;
    GtflString *copy = arena_allocate(arena, sizeof(GtflString) + round_up(string->length + 1, GTFL_WORD));
    copy->length = (int64_t)string->length;
    memcpy(copy->bytes, string->bytes, string->length);
    return copy;
}

typedef struct {
    const Object *original;
    GtflValue *slots;
} Unfilled;

// Objects are filled from a list, since a value may be very deep, or hold itself.
typedef struct {
    Arena *arena;
    Map payloads; // (object, NULL) -> that of its copy
    LIST(Unfilled) unfilled;
} Copier;

static char *new_object(Copier *copier, const Object *original, bool has_header, size_t header) {
    size_t start = has_header ? GTFL_WORD : 0;
    char *object = arena_allocate(copier->arena, GTFL_WORD + original->count * sizeof(GtflValue));
    memcpy(object, &header, start);
    PUSH(copier->arena, copier->unfilled, {original, (GtflValue *)(object + start)});
    return object;
}

static void *new_payload(Copier *copier, const Object *raw) {
    if (raw->type->kind == TYPE_STRING)
        return (void *)string_to_runtime(copier->arena, raw->literal.string);
    if (raw->type->kind != TYPE_DATA)
        return new_object(copier, raw, raw->type->kind == TYPE_ARRAY, raw->count);
    const Constructor *constructor = raw->term->constructor;
    bool has_header = tag_size(constructor->owner);
    return new_object(copier, raw, has_header, constructor->index) + (has_header ? 0 : constructor->index);
}

static void *payload_of(Copier *copier, const Object *raw) {
    switch (raw->type->kind) {
    case TYPE_INT:
    case TYPE_BOOL:
    case TYPE_FLOAT:
    case TYPE_UNIT:
    case TYPE_C_POINTER: return (void *)(intptr_t)raw->literal.integer;
    case TYPE_UNKNOWN:
    case TYPE_FUNCTION: return NULL; // no native calls one
    case TYPE_STRING:
    case TYPE_DATA:
    case TYPE_ARRAY:
    case TYPE_REF:
    case TYPE_RECORD: break;
    }
    void *known = map_get(&copier->payloads, raw, NULL);
    return known ? known : map_put(&copier->payloads, raw, NULL, new_payload(copier, raw));
}

static GtflValue copy_of(Copier *copier, Value value) {
    return (GtflValue){descriptor_of(value.raw->type, value.evidence), payload_of(copier, value.raw)};
}

GtflValue value_to_runtime(Arena *arena, Value value) {
    Copier copier = {arena, .payloads.arena = arena};
    GtflValue copy = copy_of(&copier, value);
    while (copier.unfilled.count) {
        Unfilled next = copier.unfilled.items[--copier.unfilled.count];
        const Object *raw = next.original;
        for (size_t i = 0; i < raw->count; i++) {
            size_t slot = raw->type->kind == TYPE_RECORD ? (size_t)field_index(raw->type, raw->labels[i]) : i;
            next.slots[slot] = copy_of(&copier, raw->parts[i]);
        }
    }
    return copy;
}
