// Records whose labels are decided at run time, and the fetching of fields that no projection names.
#include "machine.h"

Value new_record(const Type *type) {
    Value record = new_value(type, type->field_count);
    record.raw->labels = collected(type->field_count * sizeof(char *));
    for (size_t i = 0; i < type->field_count; i++)
        record.raw->labels[i] = type->fields[i].label;
    return record;
}

Value stored_field(const Object *record, const char *label) {
    // Only a literal has its fields out of the order of its type.
    size_t index = record->term ? 0 : (size_t)field_index(record->type, label);
    while (record->labels[index] != label)
        index++;
    return record->parts[index];
}

bool is_visible(Value record, const char *label) {
    return field_of(record.evidence->right, label).type;
}

Value field_at_unknown(Machine *machine, Value record, const char *label, const Span *span) {
    const Type *wanted = projection_evidence(label, unknown_type())->left;
    Value field = stored_field(record.raw, label);
    bool comes = cast_at(machine, &record, machine->abstraction->initial(unknown_type(), wanted), wanted, span) &&
                 cast_at(machine, &field, iproj(record.evidence, label), unknown_type(), span);
    return comes ? field : (Value){0};
}

// [ε[l = u, …] and l = v] ⇝ ε'[l = v, …], where ε' is ε with l at v's type on both sides
Value updated_record(const Term *update, const Value *operands) {
    const Type *written = written_fields(update);
    const Object *old = operands[0].raw;
    Object *record = new_record(record_with(old->type, written)).raw;
    for (size_t i = 0; i < old->count; i++)
        record->parts[field_index(record->type, old->labels[i])] = old->parts[i];
    for (size_t i = 1; i < update->parts.count; i++)
        record->parts[field_index(record->type, update->labels[i - 1])] = operands[i];
    return (Value){updated_evidence(operands[0].evidence, written), update->type, record};
}

static Value name_of_label(const char *label) {
    Text text = {0};
    decode_label(&text, label);
    Value name = string_value(text_string(&text), text.length);
    text_free(&text);
    return name;
}

Value pairs_of_record(Machine *machine, Value record, const Type *pairs, Span span) {
    const Type *type = record.raw->type;
    Value array = new_value(pairs, type->field_count);
    array.raw->count = 0;
    for (size_t i = 0; i < type->field_count; i++) {
        const char *label = type->fields[i].label;
        if (!is_visible(record, label))
            continue;
        Value pair = new_record(pairs->element);
        pair.raw->parts[0] = name_of_label(label);
        pair.raw->parts[1] = field_at_unknown(machine, record, label, &span);
        array.raw->parts[array.raw->count++] = pair;
    }
    return array;
}

static Value part_of_pair(Machine *machine, Value pair, size_t index, Span span) {
    Field field = pair.type->fields[index];
    return cast_value(machine, stored_field(pair.raw, field.label), iproj(pair.evidence, field.label), field.type,
                      span);
}

// The type with each of the labels, some of which may be equal, at ?.
static const Type *type_with_labels(const char *const *labels, size_t count) {
    Field *fields = collected(count * sizeof(Field));
    Map seen = {0};
    size_t distinct = 0;
    for (size_t i = 0; i < count; i++)
        if (!map_get(&seen, labels[i], NULL))
            fields[distinct++] = (Field){map_put(&seen, labels[i], NULL, labels[i]), unknown_type(), LABEL_REQUIRED};
    map_free(&seen);
    return record_type(fields, distinct, false);
}

Value record_of_fields(Machine *machine, const char *const *labels, const Value *values, size_t count, Span span) {
    Value record = new_record(type_with_labels(labels, count));
    for (size_t i = 0; i < count; i++)
        record.raw->parts[field_index(record.type, labels[i])] = values[i];
    const Type *row = ground_type(TYPE_RECORD);
    return cast_value(machine, record, machine->abstraction->initial(record.type, row), row, span);
}

Value record_of_pairs(Machine *machine, Value pairs, Span span) {
    size_t count = pairs.raw->count;
    const char **labels = collected(count * sizeof(char *));
    Value *values = collected(count * sizeof(Value));
    for (size_t i = 0; i < count; i++) {
        Value pair = element_at(machine, pairs, i, pairs.type->element, &span);
        const Bytes *name = part_of_pair(machine, pair, 0, span).raw->literal.string;
        labels[i] = label_of_bytes(name->bytes, name->length);
        values[i] = part_of_pair(machine, pair, 1, span);
    }
    return record_of_fields(machine, labels, values, count, span);
}
