// Turns any value into text, by the layouts that its descriptors give.
#include "reflection.h"

static Text text;
static Map open_cells; // (cells, NULL) -> whether they are being shown

static void show(GtflValue value, bool is_argument);

static void show_part(GtflValue value, bool is_argument) {
    if (value.descriptor)
        show(value, is_argument);
    else
        text_append(&text, "<error>");
}

static void show_tuple(GtflValue tuple, const View *view) {
    const GtflShape *shape = tuple.descriptor->shape;
    for (size_t i = 0, next = 0; i < shape->count; i++) {
        text_append(&text, i ? ", " : "(");
        if (next < view->count && view->parts[next].slot == &shape->slots[i])
            show_part(fetch_part(&view->parts[next++], tuple.payload, 0), false);
        else
            text_append(&text, "_");
    }
    text_append(&text, ")");
}

static void show_record(GtflValue record) {
    FieldCursor cursor = fields_of(record);
    if (cursor.view->tuple_size) {
        show_tuple(record, cursor.view);
        return;
    }
    text_append(&text, "[");
    for (const char *separator = ""; next_field(&cursor); separator = ", ") {
        text_append(&text, separator);
        text_append_label(&text, cursor.label->bytes, (size_t)cursor.label->length);
        text_append(&text, " = ");
        show_part(fetch_field(&cursor), false);
    }
    text_append(&text, "]");
}

static void show_cells(GtflValue cells, bool is_argument) {
    if (map_get(&open_cells, cells.payload, NULL)) {
        text_append(&text, "<cycle>");
        return;
    }
    Part *element = view_of(cells.descriptor, unknown_type())->parts;
    bool is_array = cells.descriptor->kind == TYPE_ARRAY;
    map_put(&open_cells, cells.payload, NULL, cells.payload);
    text_append(&text, is_array ? "[|" : is_argument ? "(ref " : "ref ");
    for (size_t i = 0; i < cell_count(cells); i++) {
        text_append(&text, i ? ", " : "");
        show_part(fetch_part(element, cells.payload, i), !is_array);
    }
    text_append(&text, is_array ? "|]" : is_argument ? ")" : "");
    map_put(&open_cells, cells.payload, NULL, NULL);
}

static void show_container(GtflValue container, bool is_argument) {
    const void *identity = identity_of(container);
    if (identity && map_get(&open_cells, identity, NULL)) {
        text_append(&text, "<cycle>");
        return;
    }
    if (identity)
        map_put(&open_cells, identity, NULL, identity);
    text_format(&text, "%s%s ", is_argument ? "(" : "", variant_of(container).constructor->name);
    show(contents_of(container), true);
    text_append(&text, is_argument ? ")" : "");
    if (identity)
        map_put(&open_cells, identity, NULL, NULL);
}

static void show_data(GtflValue data, bool is_argument) {
    Variant variant = variant_of(data);
    is_argument = is_argument && variant.constructor->slot_count;
    text_append(&text, is_argument ? "(" : "");
    text_append(&text, variant.constructor->name);
    for (size_t i = 0; i < variant.constructor->slot_count; i++) {
        text_append(&text, " ");
        show(stored_part(&variant.slots[i], variant.object, 0), true);
    }
    text_append(&text, is_argument ? ")" : "");
}

static void append_number(Text *out, GtflValue number, bool is_argument) {
    double real = payload_real(number.payload);
    bool is_int = number.descriptor->kind == TYPE_INT;
    is_argument = is_argument && (intptr_t)number.payload < 0 && (is_int || !__builtin_isnan(real));
    text_append(out, is_argument ? "(" : "");
    if (is_int) {
        char buffer[INTEGER_DIGITS];
        const char *digits = format_integer(buffer, (intptr_t)number.payload);
        text_append_bytes(out, digits, (size_t)(buffer + INTEGER_DIGITS - digits));
    } else {
        text_append_float(out, real);
    }
    text_append(out, is_argument ? ")" : "");
}

void append_scalar(Text *out, GtflValue value, bool is_argument) {
    switch ((TypeKind)value.descriptor->kind) {
    case TYPE_INT:
    case TYPE_FLOAT: append_number(out, value, is_argument); break;
    case TYPE_BOOL: text_append(out, value.payload ? "true" : "false"); break;
    case TYPE_UNIT: text_append(out, "()"); break;
    case TYPE_C_POINTER: text_append(out, value.payload ? "<pointer>" : "<null>"); break;
    case TYPE_FUNCTION: text_append(out, "<fun>"); break;
    case TYPE_STRING:
    case TYPE_DATA:
    case TYPE_ARRAY:
    case TYPE_REF:
    case TYPE_RECORD:
    case TYPE_UNKNOWN: UNREACHABLE();
    }
}

static void show(GtflValue value, bool is_argument) {
    check_stack();
    const GtflString *string = value.payload;
    switch ((TypeKind)value.descriptor->kind) {
    case TYPE_STRING: text_append_quoted(&text, string->bytes, (size_t)string->length); break;
    case TYPE_DATA: (container_of(value) ? show_container : show_data)(value, is_argument); break;
    case TYPE_ARRAY:
    case TYPE_REF: show_cells(value, is_argument); break;
    case TYPE_RECORD: show_record(value); break;
    default: append_scalar(&text, value, is_argument); break;
    }
}

const Text *shown(GtflValue value) {
    text_truncate(&text, 0);
    map_free(&open_cells);
    show(value, false);
    return &text;
}

GtflString *gtfl_show(const GtflDescriptor *descriptor, void *payload) {
    if (descriptor->kind == TYPE_INT) {
        char buffer[INTEGER_DIGITS];
        const char *digits = format_integer(buffer, (intptr_t)payload);
        return new_string(digits, (size_t)(buffer + INTEGER_DIGITS - digits));
    }
    const Text *result = shown((GtflValue){descriptor, payload});
    return new_string(text_string(result), result->length);
}
