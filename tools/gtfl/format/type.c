// The layout of types.
#include "writer.h"

void write_name(Writer *writer, Name name) {
    while (writer->next->start < name.span.end)
        write_token(writer);
}

// A variable that started a line could be read as the start of an item, so no line breaks before one.
void write_type_arguments(Writer *writer, TypeSyntaxes arguments) {
    EACH (argument, arguments) {
        if ((*argument)->kind == TYPE_SYNTAX_VARIABLE) {
            write_joint(writer, JOINT_SPACE);
            write_type(writer, *argument);
            continue;
        }
        open_hang(writer, (*argument)->kind == TYPE_SYNTAX_RECORD ? HANG_HUG : HANG_OPERAND, INDENT);
        write_type(writer, *argument);
        close_region(writer);
    }
}

// What follows the opening bracket, or the "and" of an extension.
static void write_fields(Writer *writer, const TypeSyntax *record, Joint first) {
    bool is_tuple = record->labels.count && tuple_size(record->labels.items[0].text);
    EACH (part, record->parts) {
        start_element(writer, part_index, first);
        if (!is_tuple) {
            write_token(writer);
            write_token(writer);
            write_joint(writer, JOINT_SPACE);
        }
        write_type(writer, *part);
    }
    if (record->is_row) {
        start_element(writer, record->parts.count, first);
        write_token(writer);
    }
    close_list(writer, record->parts.count + record->is_row);
}

static void write_arrows(Writer *writer, const TypeSyntax *type) {
    open_group(writer);
    write_type(writer, type->parts.items[0]);
    for (bool continues = true; continues;) {
        type = type->parts.items[1];
        open_hang(writer, HANG_OPERAND, INDENT);
        write_token(writer);
        write_joint(writer, JOINT_SPACE);
        continues = type->kind == TYPE_SYNTAX_FUNCTION && type->span.start == writer->next->start;
        write_type(writer, continues ? type->parts.items[0] : type);
        close_region(writer);
    }
    close_region(writer);
}

void write_type(Writer *writer, const TypeSyntax *type) {
    // The span of a type starts after the parentheses that wrap it, so all that come before it do.
    size_t parentheses = open_parentheses(writer, (Span){.start = type->span.start});
    switch (type->kind) {
    case TYPE_SYNTAX_UNKNOWN:
    case TYPE_SYNTAX_COUNT:
    case TYPE_SYNTAX_VARIABLE: write_token(writer); break;
    case TYPE_SYNTAX_NAME:
    case TYPE_SYNTAX_ARRAY:
    case TYPE_SYNTAX_REF:
        open_group(writer);
        write_token(writer);
        write_name(writer, type->name);
        write_type_arguments(writer, type->parts);
        close_region(writer);
        break;
    case TYPE_SYNTAX_FUNCTION: write_arrows(writer, type); break;
    case TYPE_SYNTAX_RECORD:
        open_bracket(writer);
        write_fields(writer, type, JOINT_KEPT_EDGE);
        break;
    case TYPE_SYNTAX_EXTENSION:
        open_bracket(writer);
        write_type(writer, type->parts.items[0]);
        write_word(writer);
        write_fields(writer, type->parts.items[1], JOINT_KEPT_LINE);
        break;
    }
    close_parentheses(writer, parentheses);
}
