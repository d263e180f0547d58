// Types and evidence in the notation of the language reference.
#include "gtfl/evidence.h"

enum { MESSAGE_LIMIT = 200 };

typedef struct {
    Text *out;
    TypeStyle style;
    size_t end; // a type's tree may be exponential in its source, so printing stops here
} Printer;

static const char *name_of(const Printer *printer, const Type *type) {
    return type->name || !printer->style.aliases ? type->name : map_get(printer->style.aliases, type, NULL);
}

static void print(Printer *printer, const Type *type);

static void print_operand(Printer *printer, const Type *type, bool needs_parentheses) {
    needs_parentheses = needs_parentheses && !name_of(printer, type);
    text_append(printer->out, needs_parentheses ? "(" : "");
    print(printer, type);
    text_append(printer->out, needs_parentheses ? ")" : "");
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
        bool is_marked = field.presence == LABEL_OPTIONAL && !printer->style.as_source;
        text_format(printer->out, "%s%s%s: ", separator, field.label, is_marked ? "?" : "");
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
    } else if (printer->out->length > printer->end) {
        text_append(printer->out, "...");
    } else if (type->kind == TYPE_FUNCTION) {
        print_operand(printer, type->domain, type->domain->kind == TYPE_FUNCTION);
        text_append(printer->out, " -> ");
        print(printer, type->codomain);
    } else if (is_cells(type->kind)) {
        text_append(printer->out, type->kind == TYPE_ARRAY ? "Array " : "Ref ");
        print_operand(printer, type->element, type->element->kind == TYPE_FUNCTION || is_cells(type->element->kind));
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
