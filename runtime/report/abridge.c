// Shows enough of a value to recognise it. The compiler has not prepared it for reflection, so parts may be out of
// reach.
#include "report.h"

// In bytes: no part starts after the first, and no label is longer than the second.
enum { LONGEST_VALUE = 100, LONGEST_LABEL = 40, DEEPEST_PART = 4 };

typedef struct {
    Text *out;
    size_t end;
} Abridger;

static void abridge(Abridger *abridger, GtflValue value, int depth, bool is_argument);

// Writes what comes before a part, and returns whether there is room for it.
static bool start_part(Abridger *abridger, size_t index, const char *separator) {
    text_append(abridger->out, index ? separator : "");
    bool has_room = abridger->out->length < abridger->end;
    text_append(abridger->out, has_room ? "" : "...");
    return has_room;
}

static void abridge_dictionary(Abridger *abridger, const Dictionary *others, size_t before, int depth) {
    for (size_t i = 0; i < others->count && start_part(abridger, before + i, ", "); i++) {
        const GtflString *label = others->entries[i].label;
        text_append_label(abridger->out, label->bytes, min_size((size_t)label->length, LONGEST_LABEL));
        text_append(abridger->out, " = ");
        abridge(abridger, others->entries[i].value, depth, false);
    }
}

static void abridge_record(Abridger *abridger, GtflValue record, int depth) {
    const GtflShape *shape = record.descriptor->shape;
    bool is_tuple = shape->count && tuple_size(shape->slots[0].label);
    const Dictionary *others = NULL;
    size_t shown = 0;
    text_append(abridger->out, is_tuple ? "(" : "[");
    for (size_t i = 0; i < shape->count; i++) {
        const GtflSlot *slot = &shape->slots[i];
        if (strcmp(slot->label, OTHER_LABELS) == 0) {
            others = stored_part(slot, record.payload, 0).payload;
            continue;
        }
        if (!start_part(abridger, shown++, ", "))
            break;
        if (!is_tuple)
            text_format(abridger->out, "%s = ", label_text(intern(slot->label)));
        abridge(abridger, any_part(slot, record.payload, 0), depth, false);
    }
    if (others && (!shown || abridger->out->length < abridger->end))
        abridge_dictionary(abridger, others, shown, depth);
    text_append(abridger->out, is_tuple ? ")" : "]");
}

static void abridge_cells(Abridger *abridger, GtflValue cells, int depth, bool is_argument) {
    bool is_array = cells.descriptor->kind == TYPE_ARRAY;
    text_append(abridger->out, is_array ? "[|" : is_argument ? "(ref " : "ref ");
    for (size_t i = 0; i < cell_count(cells) && start_part(abridger, i, ", "); i++)
        abridge(abridger, any_part(cells.descriptor->shape->slots, cells.payload, i), depth, !is_array);
    text_append(abridger->out, is_array ? "|]" : is_argument ? ")" : "");
}

static void abridge_data(Abridger *abridger, GtflValue data, int depth, bool is_argument) {
    Variant variant = variant_of(data);
    if (container_of(data)) {
        text_format(abridger->out, "%s%s ", is_argument ? "(" : "", variant.constructor->name);
        abridge(abridger, contents_of(data), depth - 1, true);
        text_append(abridger->out, is_argument ? ")" : "");
        return;
    }
    is_argument = is_argument && variant.constructor->slot_count;
    text_format(abridger->out, "%s%s", is_argument ? "(" : "", variant.constructor->name);
    for (size_t i = 0; i < variant.constructor->slot_count && start_part(abridger, 1, " "); i++)
        abridge(abridger, any_part(&variant.slots[i], variant.object, 0), depth, true);
    text_append(abridger->out, is_argument ? ")" : "");
}

static void abridge(Abridger *abridger, GtflValue value, int depth, bool is_argument) {
    const GtflString *string = value.payload;
    if (!value.descriptor || (value.descriptor->shape && depth == DEEPEST_PART)) {
        text_append(abridger->out, "...");
        return;
    }
    switch ((TypeKind)value.descriptor->kind) {
    case TYPE_STRING: text_append_abridged(abridger->out, string->bytes, (size_t)string->length); break;
    case TYPE_RECORD: abridge_record(abridger, value, depth + 1); break;
    case TYPE_ARRAY:
    case TYPE_REF: abridge_cells(abridger, value, depth + 1, is_argument); break;
    case TYPE_DATA: abridge_data(abridger, value, depth + 1, is_argument); break;
    default: append_scalar(abridger->out, value, is_argument); break;
    }
}

void append_abridged(Text *out, GtflValue value) {
    abridge(&(Abridger){out, out->length + LONGEST_VALUE}, value, 0, false);
}
