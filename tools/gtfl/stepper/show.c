// Showing a value that has been cast to ?. A part is taken out as a program would take it, and may fail to come.
#include "machine.h"

#include <errno.h>
#include <inttypes.h>
#include <math.h>
#include <string.h>

typedef struct {
    Machine *machine;
    Text *out;
    size_t limit;
    Map open_cells;
    size_t depth;
} Shower;

static void show(Shower *shower, Value value, bool is_argument);

static void show_tuple(Shower *shower, Value tuple) {
    const Type *type = tuple.raw->type;
    for (size_t i = 0; i < type->field_count; i++) {
        const char *label = type->fields[i].label;
        text_append(shower->out, i ? ", " : "(");
        if (is_visible(tuple, label))
            show(shower, field_at_unknown(shower->machine, tuple, label, NULL), false);
        else
            text_append(shower->out, "_");
    }
    text_append(shower->out, ")");
}

static void show_record(Shower *shower, Value record) {
    const Type *type = record.raw->type;
    const char *separator = "";
    text_append(shower->out, "[");
    for (size_t i = 0; i < type->field_count; i++) {
        const char *label = type->fields[i].label;
        if (!is_visible(record, label))
            continue;
        text_format(shower->out, "%s%s = ", separator, label_text(label));
        separator = ", ";
        show(shower, field_at_unknown(shower->machine, record, label, NULL), false);
    }
    text_append(shower->out, "]");
}

static void show_cells(Shower *shower, Value cells) {
    bool is_array = cells.raw->type->kind == TYPE_ARRAY;
    map_put(&shower->open_cells, cells.raw, NULL, cells.raw);
    text_append(shower->out, is_array ? "[|" : "ref ");
    for (size_t i = 0; i < cells.raw->count && shower->out->length <= shower->limit; i++) {
        text_append(shower->out, i ? ", " : "");
        show(shower, element_at(shower->machine, cells, i, unknown_type(), NULL), !is_array);
    }
    text_append(shower->out, is_array ? "|]" : "");
    map_put(&shower->open_cells, cells.raw, NULL, NULL);
}

static void show_data(Shower *shower, const Object *data) {
    text_append(shower->out, data->term->constructor->name);
    for (size_t i = 0; i < data->count; i++) {
        text_append(shower->out, " ");
        show(shower, cast_through(shower->machine, data->parts[i], unknown_type(), unknown_type(), NULL), true);
    }
}

static void show_container(Shower *shower, Value container) {
    map_put(&shower->open_cells, container.raw, NULL, container.raw);
    text_format(shower->out, "%s ", container.raw->term->constructor->name);
    show(shower, contents_of(shower->machine, container), true);
    map_put(&shower->open_cells, container.raw, NULL, NULL);
}

static bool needs_parentheses(const Object *raw) {
    switch (raw->type->kind) {
    case TYPE_INT: return raw->literal.integer < 0;
    case TYPE_FLOAT: return signbit(raw->literal.real) && !isnan(raw->literal.real);
    case TYPE_DATA: return raw->count;
    default: return raw->type->kind == TYPE_REF;
    }
}

static void show(Shower *shower, Value value, bool is_argument) {
    Text *out = shower->out;
    check_interruption(shower->machine);
    if (out->length > shower->limit)
        return;
    if (!value.raw || map_get(&shower->open_cells, value.raw, NULL)) {
        text_append(out, value.raw ? "<cycle>" : "<error>");
        return;
    }
    if (++shower->depth > DEEPEST_WALK)
        halt(shower->machine, EXIT_RUNTIME_ERROR, "stack overflow");
    Literal literal = value.raw->literal;
    is_argument = is_argument && needs_parentheses(value.raw);
    text_append(out, is_argument ? "(" : "");
    switch (value.raw->type->kind) {
    case TYPE_INT: text_format(out, "%" PRId64, literal.integer); break;
    case TYPE_BOOL: text_append(out, literal.integer ? "true" : "false"); break;
    case TYPE_FLOAT: text_append_float(out, literal.real); break;
    case TYPE_STRING: text_append_quoted(out, literal.string->bytes, literal.string->length); break;
    case TYPE_C_POINTER: text_append(out, literal.integer ? "<pointer>" : "<null>"); break;
    case TYPE_DATA:
        if (container_of(value))
            show_container(shower, value);
        else
            show_data(shower, value.raw);
        break;
    case TYPE_ARRAY:
    case TYPE_REF: show_cells(shower, value); break;
    case TYPE_RECORD: (is_tuple(value.raw->type) ? show_tuple : show_record)(shower, value); break;
    default: text_append(out, value.raw->type->kind == TYPE_UNIT ? "()" : "<fun>");
    }
    text_append(out, is_argument ? ")" : "");
    shower->depth--;
}

void show_start_of_value(Machine *machine, Text *out, Value value, size_t limit) {
    Shower shower = {machine, out, limit};
    show(&shower, value, false);
    map_free(&shower.open_cells);
}

void show_value(Machine *machine, Text *out, Value value) {
    show_start_of_value(machine, out, value, SIZE_MAX);
}

void append_as_text(Machine *machine, Text *out, Value value) {
    if (value.raw->type->kind == TYPE_STRING)
        text_append_bytes(out, value.raw->literal.string->bytes, value.raw->literal.string->length);
    else
        show_value(machine, out, value);
}

void write_line(Machine *machine, Value value, bool shows_strings, bool ends_line) {
    static Text text;
    text_truncate(&text, 0);
    (shows_strings ? show_value : append_as_text)(machine, &text, value);
    text_append(&text, ends_line ? "\n" : "");
    if (fwrite(text_string(&text), 1, text.length, machine->output) != text.length)
        fail(machine, ERROR_IO, NULL, "cannot write to standard output: %s", strerror(errno));
    machine->is_mid_line = text.length ? text.bytes[text.length - 1] != '\n' : machine->is_mid_line;
}
