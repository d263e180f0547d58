// Turns any value into text, by the layouts that its descriptors give.
#include "internal.h"

static Text text;
static Map open_cells; // (cells, NULL) -> whether they are being shown

static void show(GtflValue value, bool is_argument);

// An object that holds nothing is a null pointer.
static const char *slot_address(const char *object, const GtflSlot *slot) {
    return object ? object + slot->offset : "";
}

static void show_part(const GtflDescriptor *whole, GtflValue value, const Evidence *evidence, bool is_argument) {
    if (!is_erased(whole))
        value.descriptor = try_cast(value.descriptor, evidence);
    if (value.descriptor)
        show(value, is_argument);
    else
        text_append(&text, "<error>");
}

static void show_record(GtflValue record) {
    const GtflShape *shape = record.descriptor->shape;
    const Evidence *evidence = intern_evidence(record.descriptor->evidence);
    const char *separator = "";
    text_append(&text, "[");
    for (size_t i = 0; i < shape->count; i++) {
        const GtflSlot *slot = &shape->slots[i];
        const char *label = intern(slot->label);
        if (!field_of(evidence->right, label).type)
            continue;
        text_append(&text, separator);
        text_append(&text, label);
        text_append(&text, " = ");
        show_part(record.descriptor, load_slot(slot->fixed, slot_address(record.payload, slot)),
                  field_evidence(evidence, label, unknown_type()), false);
        separator = ", ";
    }
    text_append(&text, "]");
}

static void show_cells(GtflValue cells, bool is_argument) {
    if (map_get(&open_cells, cells.payload, NULL)) {
        text_append(&text, "<cycle>");
        return;
    }
    const GtflDescriptor *descriptor = cells.descriptor;
    const GtflSlot *slot = descriptor->shape->slots;
    const Evidence *evidence =
        read_evidence(intern_evidence(descriptor->evidence), intern_type(descriptor->element), unknown_type());
    bool is_array = descriptor->kind == TYPE_ARRAY;
    size_t length = is_array ? (size_t)(uintptr_t)load_word(cells.payload) : 1;
    map_put(&open_cells, cells.payload, NULL, cells.payload);
    text_append(&text, is_array ? "[|" : is_argument ? "(ref " : "ref ");
    for (size_t i = 0; i < length; i++) {
        text_append(&text, i ? ", " : "");
        const char *cell = (char *)cells.payload + slot->offset + i * slot_size(slot->fixed);
        show_part(descriptor, load_slot(slot->fixed, cell), evidence, !is_array);
    }
    text_append(&text, is_array ? "|]" : is_argument ? ")" : "");
    map_put(&open_cells, cells.payload, NULL, NULL);
}

static void show_data(GtflValue data, bool is_argument) {
    const GtflShape *shape = data.descriptor->shape;
    bool is_tagged = shape->count <= GTFL_POINTER_TAGS;
    uintptr_t tag = is_tagged ? (uintptr_t)data.payload % GTFL_POINTER_TAGS : (uintptr_t)load_word(data.payload);
    const GtflConstructor *constructor = &shape->constructors[tag];
    is_argument = is_argument && constructor->slot_count;
    text_append(&text, is_argument ? "(" : "");
    text_append(&text, constructor->name);
    for (size_t i = 0; i < constructor->slot_count; i++) {
        const GtflSlot *slot = &shape->slots[constructor->first_slot + i];
        text_append(&text, " ");
        show(load_slot(slot->fixed, slot_address((void *)((uintptr_t)data.payload - (is_tagged ? tag : 0)), slot)),
             true);
    }
    text_append(&text, is_argument ? ")" : "");
}

static void show_number(GtflValue number, bool is_argument) {
    double real = payload_real(number.payload);
    bool is_int = number.descriptor->kind == TYPE_INT;
    is_argument = is_argument && (intptr_t)number.payload < 0 && (is_int || !__builtin_isnan(real));
    text_append(&text, is_argument ? "(" : "");
    if (is_int) {
        char buffer[INTEGER_DIGITS];
        const char *digits = format_integer(buffer, (intptr_t)number.payload);
        text_append_bytes(&text, digits, (size_t)(buffer + INTEGER_DIGITS - digits));
    } else {
        text_append_float(&text, real);
    }
    text_append(&text, is_argument ? ")" : "");
}

static void show(GtflValue value, bool is_argument) {
    check_stack();
    const GtflString *string = value.payload;
    switch ((TypeKind)value.descriptor->kind) {
    case TYPE_INT:
    case TYPE_FLOAT: show_number(value, is_argument); break;
    case TYPE_BOOL: text_append(&text, value.payload ? "true" : "false"); break;
    case TYPE_STRING: text_append_quoted(&text, string->bytes, (size_t)string->length); break;
    case TYPE_UNIT: text_append(&text, "()"); break;
    case TYPE_C_POINTER: text_append(&text, value.payload ? "<pointer>" : "<null>"); break;
    case TYPE_DATA: show_data(value, is_argument); break;
    case TYPE_FUNCTION: text_append(&text, "<fun>"); break;
    case TYPE_ARRAY:
    case TYPE_REF: show_cells(value, is_argument); break;
    case TYPE_RECORD: show_record(value); break;
    case TYPE_UNKNOWN: UNREACHABLE();
    }
}

const Text *shown(GtflValue value) {
    text_truncate(&text, 0);
    map_free(&open_cells);
    show(value, false);
    return &text;
}

GtflString *gtfl_show(const GtflDescriptor *descriptor, void *payload) {
    const Text *result = shown((GtflValue){descriptor, payload});
    return new_string(text_string(result), result->length);
}
