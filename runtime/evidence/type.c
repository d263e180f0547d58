// Building and interning gradual types.
#include "structure.h"

#include <stdlib.h>
#include <string.h>

static Arena storage;

#define SIMPLE(KIND, NAME) [KIND] = {.kind = (KIND), .height = 1, .is_static = (KIND) != TYPE_UNKNOWN, .name = (NAME)}
static const Type simple_types[] = {
    SIMPLE(TYPE_UNKNOWN, "?"),      SIMPLE(TYPE_INT, "Int"),       SIMPLE(TYPE_BOOL, "Bool"),
    SIMPLE(TYPE_FLOAT, "Float"),    SIMPLE(TYPE_STRING, "String"), SIMPLE(TYPE_UNIT, "Unit"),
    SIMPLE(TYPE_C_POINTER, "CPtr"),
};
#undef SIMPLE

const Type *simple_type(TypeKind kind) {
    assert(kind != TYPE_DATA && !is_compound(kind));
    return &simple_types[kind];
}

const Type *simple_type_named(const char *name) {
    for (size_t i = 0; i < COUNT_OF(simple_types); i++)
        if (simple_types[i].name && strcmp(name, simple_types[i].name) == 0)
            return &simple_types[i];
    return NULL;
}

static void include_part(Type *type, const Type *part) {
    type->is_static &= part->is_static;
    if (part->height >= type->height)
        type->height = part->height + 1;
}

static Type *new_type(TypeKind kind) {
    return NEW(&storage, Type, .kind = kind, .height = 1, .is_static = true);
}

const Type *data_type(const char *name, const void *identity) {
    Type *type = new_type(TYPE_DATA);
    type->name = intern(name);
    type->identity = identity;
    return type;
}

const Type *function_type(const Type *domain, const Type *codomain) {
    static Map interned;
    Type *type = map_get(&interned, domain, codomain);
    if (type)
        return type;
    type = new_type(TYPE_FUNCTION);
    type->domain = domain;
    type->codomain = codomain;
    include_part(type, domain);
    include_part(type, codomain);
    return map_put(&interned, domain, codomain, type);
}

const Type *cells_type(TypeKind kind, const Type *element) {
    static Map interned;
    Type *type = map_get(&interned, element, integer_key(kind));
    if (type)
        return type;
    type = new_type(kind);
    type->element = element;
    include_part(type, element);
    return map_put(&interned, element, integer_key(kind), type);
}

static int compare_labels(const void *a, const void *b) {
    return strcmp(((const Field *)a)->label, ((const Field *)b)->label);
}

static bool same_field(Field a, Field b) {
    return a.label == b.label && a.type == b.type && a.presence == b.presence;
}

static size_t make_canonical(Field *fields, size_t count, bool is_row) {
    size_t kept = 0;
    bool is_sorted = true;
    for (size_t i = 0; i < count; i++) {
        if (same_field(fields[i], default_field(is_row, fields[i].label)))
            continue;
        is_sorted = is_sorted && (kept == 0 || compare_labels(&fields[kept - 1], &fields[i]) < 0);
        fields[kept++] = fields[i];
    }
    if (!is_sorted)
        qsort(fields, kept, sizeof(Field), compare_labels);
    return kept;
}

static bool has_fields(const Type *record, const Field *fields, size_t count, bool is_row) {
    if (record->field_count != count || record->is_row != is_row)
        return false;
    for (size_t i = 0; i < count; i++)
        if (!same_field(record->fields[i], fields[i]))
            return false;
    return true;
}

static const Type *new_record(const Field *fields, size_t count, bool is_row) {
    Type *type = new_type(TYPE_RECORD);
    type->is_row = is_row;
    type->is_static = !is_row;
    type->field_count = (uint32_t)count;
    type->fields = arena_copy(&storage, fields, count * sizeof(Field));
    for (size_t i = 0; i < count; i++) {
        type->is_static &= fields[i].presence == LABEL_REQUIRED;
        if (fields[i].type)
            include_part(type, fields[i].type);
    }
    return type;
}

const Type *record_type(Field *fields, size_t count, bool is_row) {
    static Map interned; // (hash, how many earlier records have that hash) -> record
    count = make_canonical(fields, count, is_row);
    size_t hash = is_row;
    for (size_t i = 0; i < count; i++)
        hash = hash_combine(hash_combine(hash, (size_t)fields[i].label), (size_t)fields[i].type + fields[i].presence);
    for (size_t rank = 0;; rank++) {
        const Type *record = map_get(&interned, integer_key(hash | 1), integer_key(rank));
        if (!record)
            return map_put(&interned, integer_key(hash | 1), integer_key(rank), new_record(fields, count, is_row));
        if (has_fields(record, fields, count, is_row))
            return record;
    }
}

const Type *record_with(const Type *record, const Type *added) {
    LabelWalk walk = {.a = record, .b = added};
    RecordBuilder result = start_record(&walk);
    while (next_label(&walk))
        add_field(&result, walk.n.presence == LABEL_REQUIRED ? walk.n : walk.m);
    return finish_record(&result, record->is_row || added->is_row, true);
}

const Type *labels_of(const Type *record) {
    RecordBuilder labels = {.fields = reallocate(NULL, record->field_count * sizeof(Field))};
    for (size_t i = 0; i < record->field_count; i++)
        add_field(&labels, (Field){record->fields[i].label, unknown_type(), LABEL_REQUIRED});
    return finish_record(&labels, false, true);
}

bool has_typed_parts(const Type *type) {
    for (size_t i = 0; i < type->field_count; i++)
        if (type->fields[i].type->kind != TYPE_UNKNOWN)
            return true;
    return is_cells(type->kind) && type->element->kind != TYPE_UNKNOWN;
}

const Type *tuple_type(const Type *const *parts, size_t count) {
    RecordBuilder tuple = {.fields = reallocate(NULL, count * sizeof(Field))};
    for (size_t i = 0; i < count; i++)
        add_field(&tuple, (Field){tuple_label(i, count), parts[i], LABEL_REQUIRED});
    return finish_record(&tuple, false, true);
}

const Type *ground_type(TypeKind kind) {
    if (kind == TYPE_FUNCTION)
        return function_type(unknown_type(), unknown_type());
    return kind == TYPE_RECORD ? record_type(NULL, 0, true) : cells_type(kind, unknown_type());
}

static const Type *intern_record(const Type *image) {
    RecordBuilder record = {.fields = reallocate(NULL, image->field_count * sizeof(Field))};
    for (size_t i = 0; i < image->field_count; i++) {
        Field field = image->fields[i];
        add_field(&record, (Field){intern(field.label), field.type ? intern_type(field.type) : NULL, field.presence});
    }
    return finish_record(&record, image->is_row, true);
}

const Type *intern_type(const Type *image) {
    static Map interned;
    const Type *type = map_get(&interned, image, NULL);
    if (type)
        return type;
    if (image->kind == TYPE_DATA)
        type = data_type(image->name, image);
    else if (image->kind == TYPE_FUNCTION)
        type = function_type(intern_type(image->domain), intern_type(image->codomain));
    else if (is_cells(image->kind))
        type = cells_type(image->kind, intern_type(image->element));
    else if (image->kind == TYPE_RECORD)
        type = intern_record(image);
    else
        type = simple_type(image->kind);
    map_put(&interned, type, NULL, type);
    return map_put(&interned, image, NULL, type);
}

ptrdiff_t field_index(const Type *record, const char *label) {
    Field key = {.label = label};
    const Field *found = bsearch(&key, record->fields, record->field_count, sizeof(Field), compare_labels);
    return found ? found - record->fields : -1;
}

Field field_of(const Type *record, const char *label) {
    ptrdiff_t index = field_index(record, label);
    return index >= 0 ? record->fields[index] : default_field(record->is_row, label);
}
