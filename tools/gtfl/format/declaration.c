// The layout of declarations, and of a file.
#include "writer.h"

// The rest of a header is indented further than the body below it.
enum { HEADER_INDENT = 2 * INDENT };

// From the ':' on.
static void write_annotation(Writer *writer, const TypeSyntax *type) {
    open_hang(writer, type->kind == TYPE_SYNTAX_RECORD ? HANG_HUG_IF_LONG : HANG_OPERAND, HEADER_INDENT);
    write_token(writer);
    write_joint(writer, JOINT_SPACE);
    write_type(writer, type);
    close_region(writer);
}

static void write_value(Writer *writer, const Expr *value) {
    write_word(writer);
    write_body(writer, value);
    end_sequence(writer, value);
}

static void write_binding(Writer *writer, const Binding *binding) {
    write_word(writer);
    EACH (parameter, binding->parameters) {
        open_hang(writer, HANG_HUG_IF_LONG, HEADER_INDENT);
        write_pattern(writer, *parameter);
        close_region(writer);
    }
    if (binding->result)
        write_annotation(writer, binding->result);
    write_value(writer, binding->body);
}

// The comments before it belong to the declaration that it ends.
static void write_in(Writer *writer) {
    if (!next_is(writer, TOKEN_IN))
        return;
    open_nest(writer, INDENT);
    write_last_comments(writer);
    close_region(writer);
    write_closing_joint(writer, JOINT_CLOSING);
    write_token(writer);
}

void write_let(Writer *writer, const Expr *let) {
    open_bracket(writer);
    if (let->kind == EXPR_LET_PATTERN) {
        write_joint(writer, JOINT_SPACE);
        write_bound_pattern(writer, let->pattern);
        write_value(writer, let->parts.items[0]);
    } else {
        if (let->kind == EXPR_LET_REC)
            write_word(writer);
        EACH (binding, let->bindings) {
            if (binding_index) {
                write_joint(writer, JOINT_BREAK);
                write_token(writer);
            }
            write_binding(writer, binding);
        }
    }
    write_in(writer);
    close_region(writer);
}

static void write_constructors(Writer *writer, const TypeDeclaration *data) {
    open_nest(writer, INDENT);
    EACH (constructor, data->constructors) {
        write_bar(writer, !constructor_index, constructor_index ? JOINT_SERIES : JOINT_KEPT_LINE);
        open_bracket(writer);
        write_type_arguments(writer, constructor->fields);
        close_region(writer);
    }
    close_region(writer);
}

// From the keyword before its name on.
static void write_type_declaration(Writer *writer, const TypeDeclaration *declaration) {
    open_bracket(writer);
    while (!next_is(writer, TOKEN_EQUAL))
        write_word(writer);
    write_word(writer);
    if (declaration->body) {
        TypeSyntaxKind kind = declaration->body->kind;
        open_hang(writer, kind == TYPE_SYNTAX_RECORD || kind == TYPE_SYNTAX_EXTENSION ? HANG_HUG : HANG_BODY, INDENT);
        write_type(writer, declaration->body);
        close_region(writer);
    } else {
        write_constructors(writer, declaration);
    }
    close_region(writer);
}

static void write_extern(Writer *writer, const Item *item) {
    write_token(writer);
    write_word(writer);
    write_annotation(writer, item->type);
    if (!item->string)
        return;
    write_word(writer);
    open_hang(writer, HANG_BODY, INDENT);
    write_token(writer);
    close_region(writer);
}

static void write_words(Writer *writer, size_t count) {
    write_token(writer);
    while (--count)
        write_word(writer);
}

// The statements of a sequence cannot stand in column 1. After "in" the first need not either, so they line up.
static void write_item(Writer *writer, const Item *item, bool is_after_in) {
    bool is_indented = is_after_in && item->kind == ITEM_EXPRESSION && is_bare_block(item->expr);
    open_nest(writer, is_indented ? INDENT : 0);
    write_joint(writer, JOINT_BREAK);
    if (item->is_exported) {
        write_token(writer);
        write_joint(writer, JOINT_SPACE);
    }
    switch (item->kind) {
    case ITEM_EXPRESSION: write_sequence(writer, item->expr); break;
    case ITEM_LET: write_let(writer, item->expr); break;
    case ITEM_TYPE:
    case ITEM_TYPE_REC:
    case ITEM_DATA:
        EACH (declaration, item->types) {
            if (declaration_index)
                write_joint(writer, JOINT_BREAK);
            write_type_declaration(writer, declaration);
        }
        break;
    case ITEM_IMPORT: write_words(writer, item->name.text ? 4 : 2); break;
    case ITEM_LIBRARY:
    case ITEM_C_SOURCE: write_words(writer, 3); break;
    case ITEM_C_TYPE: write_words(writer, item->string ? 5 : 3); break;
    case ITEM_C_CONSTANT:
        write_words(writer, 3);
        write_joint(writer, JOINT_SPACE);
        write_sequence(writer, item->expr);
        break;
    case ITEM_C_STRUCT:
        open_group(writer);
        write_words(writer, 4);
        open_hang(writer, item->type->kind == TYPE_SYNTAX_RECORD ? HANG_HUG : HANG_BODY, INDENT);
        write_type(writer, item->type);
        close_region(writer);
        close_region(writer);
        break;
    case ITEM_EXTERN: write_extern(writer, item); break;
    case ITEM_BROKEN: UNREACHABLE();
    }
    if (item->kind != ITEM_LET && next_is(writer, TOKEN_IN))
        write_word(writer);
    close_region(writer);
}

void write_items(Writer *writer, Items items) {
    EACH (item, items)
        write_item(writer, item, item_index && writer->next[-1].kind == TOKEN_IN);
    write_last_comments(writer);
    if (items.count || writer->comments.count)
        write_margin(writer);
}
