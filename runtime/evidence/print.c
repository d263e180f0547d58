// Types and evidence in the notation of the language reference.
#include "gtfl/evidence.h"

#include <string.h>

enum { MESSAGE_LIMIT = 200 };

typedef struct {
    Text *out;
    TypeStyle style;
    size_t end; // a type's tree may be exponential in its source, so printing stops here
} Printer;

static const char *name_of(const Printer *printer, const Type *type) {
    return type->name || !printer->style.aliases ? type->name : map_get(printer->style.aliases, type, NULL);
}

// Whether it is written as a name with arguments.
static bool is_applied(const Printer *printer, const Type *type) {
    const char *name = name_of(printer, type);
    return name ? strchr(name, ' ') || (type->kind == TYPE_DATA && type->field_count) : is_cells(type->kind);
}

static bool is_arrow(const Printer *printer, const Type *type) {
    return type->kind == TYPE_FUNCTION && !name_of(printer, type);
}

static void print(Printer *printer, const Type *type);

static void print_operand(Printer *printer, const Type *type, bool needs_parentheses) {
    text_append(printer->out, needs_parentheses ? "(" : "");
    print(printer, type);
    text_append(printer->out, needs_parentheses ? ")" : "");
}

static void print_argument(Printer *printer, const Type *type) {
    text_append(printer->out, " ");
    print_operand(printer, type, is_arrow(printer, type) || is_applied(printer, type));
}

// A part that is hidden, or not asked for, is _.
static void print_tuple(Printer *printer, const Type *tuple) {
    size_t size = tuple_size(tuple->fields[0].label);
    for (size_t i = 0; i < size; i++) {
        text_append(printer->out, i ? ", " : "(");
        if (printer->out->length > printer->end) {
            text_append(printer->out, "...");
            break;
        }
        Field field = field_of(tuple, tuple_label(i, size));
        if (field.type)
            print(printer, field.type);
        else
            text_append(printer->out, "_");
    }
    text_append(printer->out, ")");
}

// Evidence shows every mapping, which a tuple's notation cannot.
static bool is_printed_as_tuple(const Printer *printer, const Type *record) {
    if (!is_tuple(record))
        return false;
    size_t size = tuple_size(record->fields[0].label);
    bool is_whole = !record->is_row && record->field_count == size;
    for (size_t i = 0; i < record->field_count; i++) {
        if (tuple_size(record->fields[i].label) != size)
            return false;
        is_whole &= record->fields[i].presence == LABEL_REQUIRED;
    }
    return is_whole || printer->style.as_source;
}

static void print_record(Printer *printer, const Type *record) {
    const char *separator = "";
    text_append(printer->out, "[");
    for (size_t i = 0; i < record->field_count; i++) {
        Field field = record->fields[i];
        if (printer->style.as_source && !field.type)
            continue;
        if (printer->out->length > printer->end) {
            text_format(printer->out, "%s...", separator);
            break;
        }
        if (printer->style.as_source && strcmp(field.label, OTHER_LABELS) == 0) {
            text_format(printer->out, "%s...", separator);
            separator = ", ";
            continue;
        }
        bool is_marked = field.presence == LABEL_OPTIONAL && !printer->style.as_source;
        text_format(printer->out, "%s%s%s: ", separator, label_text(field.label), is_marked ? "?" : "");
        if (field.type)
            print(printer, field.type);
        else
            text_append(printer->out, "_");
        separator = ", ";
    }
    text_format(printer->out, "%s%s]", record->is_row ? separator : "", record->is_row ? "?" : "");
}

static void print(Printer *printer, const Type *type) {
    const char *name = name_of(printer, type);
    if (name) {
        text_append(printer->out, name);
        for (size_t i = 0; type->kind == TYPE_DATA && i < type->field_count; i++) {
            if (printer->out->length > printer->end) {
                text_append(printer->out, " ...");
                break;
            }
            print_argument(printer, type->fields[i].type);
        }
    } else if (printer->out->length > printer->end) {
        text_append(printer->out, "...");
    } else if (type->kind == TYPE_FUNCTION) {
        print_operand(printer, type->domain, is_arrow(printer, type->domain));
        text_append(printer->out, " -> ");
        print(printer, type->codomain);
    } else if (is_cells(type->kind)) {
        text_append(printer->out, type->kind == TYPE_ARRAY ? "Array" : "Ref");
        print_argument(printer, type->element);
    } else if (is_printed_as_tuple(printer, type)) {
        print_tuple(printer, type);
    } else {
        print_record(printer, type);
    }
}

void print_type(Text *out, const Type *type, TypeStyle style) {
    print(&(Printer){out, style, out->length + (style.limit ? style.limit : MESSAGE_LIMIT)}, type);
}

void print_evidence(Text *out, const Evidence *evidence, size_t limit) {
    if (!evidence) {
        text_append(out, "⊥");
        return;
    }
    text_append(out, "<");
    print_type(out, evidence->left, (TypeStyle){.limit = limit});
    text_append(out, ", ");
    print_type(out, evidence->right, (TypeStyle){.limit = limit});
    text_append(out, ">");
}
