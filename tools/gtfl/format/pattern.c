// The layout of patterns.
#include "writer.h"

void write_literal(Writer *writer, const Expr *literal) {
    if (literal->literal_kind == LITERAL_UNIT) {
        open_bracket(writer);
        close_list(writer, 0);
        return;
    }
    if (next_is(writer, TOKEN_MINUS))
        write_token(writer);
    write_token(writer);
}

static void write_list(Writer *writer, const Pattern *list) {
    bool may_have_labels = next_is(writer, TOKEN_OPEN_BRACKET);
    open_bracket(writer);
    EACH (part, list->parts) {
        start_element(writer, part_index, JOINT_KEPT_EDGE);
        if (may_have_labels && writer->next[1].kind == TOKEN_EQUAL) {
            write_token(writer);
            write_word(writer);
            write_joint(writer, JOINT_SPACE);
        }
        write_pattern(writer, *part);
    }
    close_list(writer, list->parts.count);
}

static void write_constructor(Writer *writer, const Pattern *pattern) {
    open_group(writer);
    write_name(writer, pattern->name);
    EACH (field, pattern->parts) {
        open_hang(writer, (*field)->kind == PATTERN_RECORD ? HANG_HUG : HANG_OPERAND, INDENT);
        write_pattern(writer, *field);
        close_region(writer);
    }
    close_region(writer);
}

static void write_any_pattern(Writer *writer, const Pattern *pattern, Joint before_colon) {
    size_t parentheses = open_parentheses(writer, pattern->span);
    switch (pattern->kind) {
    case PATTERN_NAME: write_token(writer); break;
    case PATTERN_LITERAL: write_literal(writer, pattern->literal); break;
    case PATTERN_CONSTRUCTOR: write_constructor(writer, pattern); break;
    case PATTERN_RECORD:
    case PATTERN_ARRAY: write_list(writer, pattern); break;
    case PATTERN_TYPED:
        write_pattern(writer, pattern->parts.items[0]);
        write_joint(writer, parentheses ? JOINT_TIGHT : before_colon);
        write_token(writer);
        write_joint(writer, JOINT_SPACE);
        write_type(writer, pattern->type);
        break;
    case PATTERN_AS:
        write_pattern(writer, pattern->parts.items[0]);
        write_word(writer);
        write_word(writer);
        break;
    }
    close_parentheses(writer, parentheses);
}

void write_pattern(Writer *writer, const Pattern *pattern) {
    write_any_pattern(writer, pattern, JOINT_TIGHT);
}

void write_bound_pattern(Writer *writer, const Pattern *pattern) {
    write_any_pattern(writer, pattern, JOINT_SPACE);
}
