// Writes out a syntax tree without its places. Each list starts with its length, and each optional part with a flag.
#include "outline.h"

#include <string.h>

static void outline_expression(Text *out, const Expr *expr);

static void outline_number(Text *out, uint64_t number) {
    enum { DIGIT_BITS = 7, MORE = 1 << DIGIT_BITS };
    for (; number >= MORE; number >>= DIGIT_BITS)
        text_append_byte(out, (char)(number | MORE));
    text_append_byte(out, (char)number);
}

static bool outline_presence(Text *out, const void *part) {
    outline_number(out, part != NULL);
    return part;
}

static void outline_bytes(Text *out, const Bytes *bytes) {
    if (!outline_presence(out, bytes))
        return;
    outline_number(out, bytes->length);
    text_append_bytes(out, bytes->bytes, bytes->length);
}

static void outline_name(Text *out, Name name) {
    outline_bytes(out, name.module ? &(Bytes){name.module, strlen(name.module)} : NULL);
    outline_bytes(out, name.text ? &(Bytes){name.text, strlen(name.text)} : NULL);
}

#define OUTLINE_ALL(out, list, outline)                                                                                \
    do {                                                                                                               \
        outline_number(out, (list).count);                                                                             \
        EACH (each, list)                                                                                              \
            outline(out, *each);                                                                                       \
    } while (0)

static void outline_type(Text *out, const TypeSyntax *type) {
    if (!outline_presence(out, type))
        return;
    outline_number(out, type->kind);
    outline_number(out, type->is_row);
    outline_name(out, type->name);
    OUTLINE_ALL(out, type->labels, outline_name);
    OUTLINE_ALL(out, type->parts, outline_type);
}

static void outline_pattern(Text *out, const Pattern *pattern) {
    if (!outline_presence(out, pattern))
        return;
    outline_number(out, pattern->kind);
    outline_name(out, pattern->name);
    outline_type(out, pattern->type);
    outline_expression(out, pattern->literal);
    OUTLINE_ALL(out, pattern->labels, outline_name);
    OUTLINE_ALL(out, pattern->parts, outline_pattern);
}

static void outline_binding(Text *out, Binding binding) {
    outline_name(out, binding.name);
    OUTLINE_ALL(out, binding.parameters, outline_pattern);
    outline_type(out, binding.result);
    outline_expression(out, binding.body);
}

static void outline_arm(Text *out, Arm arm) {
    outline_number(out, arm.takes);
    OUTLINE_ALL(out, arm.alternatives, outline_pattern);
    outline_expression(out, arm.guard);
    outline_expression(out, arm.body);
}

// What an expression has besides its parts.
static void outline_details(Text *out, const Expr *expr) {
    switch (expr->kind) {
    case EXPR_LITERAL:
        outline_number(out, expr->literal_kind);
        if (expr->literal_kind == LITERAL_STRING)
            outline_bytes(out, expr->literal.string);
        else
            outline_number(out, (uint64_t)expr->literal.integer);
        break;
    case EXPR_NAME:
    case EXPR_PROJECT:
    case EXPR_FOR:
    case EXPR_TABULATE:
    case EXPR_LET_PATTERN:
        outline_name(out, expr->name);
        outline_number(out, (uint64_t)expr->step);
        outline_pattern(out, expr->pattern);
        break;
    case EXPR_ASCRIBE: outline_type(out, expr->annotation); break;
    case EXPR_FUNCTION:
    case EXPR_LET:
    case EXPR_LET_REC: OUTLINE_ALL(out, expr->bindings, outline_binding); break;
    case EXPR_RECORD:
    case EXPR_REPLACE:
    case EXPR_EXTEND: OUTLINE_ALL(out, expr->labels, outline_name); break;
    case EXPR_BINARY: outline_number(out, expr->op); break;
    case EXPR_MATCH: OUTLINE_ALL(out, expr->arms, outline_arm); break;
    case EXPR_INTERPOLATION:
    case EXPR_APPLY:
    case EXPR_IF:
    case EXPR_PIPE:
    case EXPR_AND:
    case EXPR_OR:
    case EXPR_BLOCK:
    case EXPR_WHILE:
    case EXPR_REF:
    case EXPR_ARRAY:
    case EXPR_MAKE_ARRAY:
    case EXPR_INDEX:
    case EXPR_DEREF:
    case EXPR_ASSIGN: break;
    }
}

static void outline_expression(Text *out, const Expr *expr) {
    if (!outline_presence(out, expr))
        return;
    outline_number(out, expr->kind);
    outline_details(out, expr);
    OUTLINE_ALL(out, expr->parts, outline_expression);
}

static void outline_constructor(Text *out, ConstructorSyntax constructor) {
    outline_name(out, constructor.name);
    OUTLINE_ALL(out, constructor.fields, outline_type);
}

static void outline_declaration(Text *out, TypeDeclaration declaration) {
    outline_name(out, declaration.name);
    OUTLINE_ALL(out, declaration.parameters, outline_name);
    outline_type(out, declaration.body);
    OUTLINE_ALL(out, declaration.constructors, outline_constructor);
}

static void outline_item(Text *out, Item item) {
    outline_number(out, item.kind);
    outline_number(out, item.is_exported);
    outline_expression(out, item.expr);
    outline_name(out, item.name);
    outline_type(out, item.type);
    outline_bytes(out, item.string);
    OUTLINE_ALL(out, item.types, outline_declaration);
}

void outline_items(Text *out, Items items) {
    OUTLINE_ALL(out, items, outline_item);
}
