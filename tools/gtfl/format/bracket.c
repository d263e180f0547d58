// Brackets hold their contents on one line, or on indented lines between them.
#include "writer.h"

void open_bracket(Writer *writer) {
    open_group(writer);
    write_token(writer);
}

void open_inside(Writer *writer, Joint joint) {
    open_nest(writer, INDENT);
    write_joint(writer, joint);
}

void close_bracket(Writer *writer, Joint joint) {
    write_last_comments(writer);
    close_region(writer);
    write_closing_joint(writer, joint);
    write_token(writer);
    close_region(writer);
}

void start_element(Writer *writer, size_t index, Joint first) {
    if (!index) {
        open_inside(writer, first);
        return;
    }
    write_separator(writer);
    write_joint(writer, JOINT_ELEMENT);
}

void close_list(Writer *writer, size_t count) {
    if (count)
        write_last_comma(writer);
    else
        open_nest(writer, INDENT);
    close_bracket(writer, count ? JOINT_EDGE : JOINT_TIGHT);
}

size_t open_parentheses(Writer *writer, Span span) {
    size_t count = 0;
    for (; writer->next->start < span.start && writer->closers[writer->next - writer->tokens] >= span.end; count++)
        write_token(writer);
    return count;
}

void close_parentheses(Writer *writer, size_t count) {
    for (; count; count--) {
        drop_token(writer, TOKEN_COMMA);
        write_closer(writer);
    }
}
