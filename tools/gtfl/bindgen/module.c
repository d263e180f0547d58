// Puts the module's text together. The formatter lays it out afterwards.
#include "bindgen.h"

#include <string.h>

const char *paragraphs(Bindgen *bindgen, const char *first, const char *second) {
    return FORMAT("%s%s%s", first, *first && *second ? "\n" : "", second);
}

// Short items without comments stand together.
void add_item(Bindgen *bindgen, const char *comment, const char *item) {
    bool stands_alone = *comment || strchr(item, '\n');
    if (stands_alone || bindgen->position != AFTER_LINE)
        text_append_byte(&bindgen->items, '\n');
    append_comment(&bindgen->items, comment);
    text_format(&bindgen->items, "%s\n", item);
    bindgen->position = stands_alone ? AFTER_PARAGRAPH : AFTER_LINE;
    bindgen->uses_bytes |= strstr(item, "bytes.Buffer") != NULL;
}

void leave_out(Bindgen *bindgen, const char *c_name, const char *reason) {
    if (bindgen->position != AFTER_OMISSION)
        text_append_byte(&bindgen->items, '\n');
    append_comment(&bindgen->items, FORMAT("Left out: %s, since %s.", c_name, reason));
    bindgen->position = AFTER_OMISSION;
}

static void write_value(Bindgen *bindgen, const Declaration *value) {
    if (value->kind == DECLARED_MACRO && !value->constant && !value->function) {
        if (value->obstacle)
            leave_out(bindgen, value->c_name, value->obstacle);
    } else if (!value->name) {
        leave_out(bindgen, value->c_name, "GTFL has no such name");
    } else if (value->constant) {
        const char *remark = value->is_wrapped ? "It is unsigned in C, with these 64 bits; see --wrap-uint64.\n" : "";
        add_item(bindgen, paragraphs(bindgen, comment_of(bindgen, value), remark),
                 FORMAT("export extern %s = %s", value->name, value->constant));
    } else if (value->kind == DECLARED_VARIABLE) {
        write_variable(bindgen, value);
    } else {
        write_function(bindgen, value, value->function ? value->function : value);
    }
}

static void write_declaration(Bindgen *bindgen, Declaration *declaration) {
    switch (declaration->kind) {
    case DECLARED_FUNCTION:
    case DECLARED_VARIABLE:
    case DECLARED_ENUMERATOR:
    case DECLARED_MACRO: write_value(bindgen, declaration); break;
    case DECLARED_TYPEDEF:
    case DECLARED_ENUM: write_alias(bindgen, declaration); break;
    case DECLARED_RECORD: write_record(bindgen, declaration); break;
    }
}

static void write_directive(Text *out, const char *kind, const char *value) {
    text_format(out, "extern %s ", kind);
    text_append_quoted(out, value, strlen(value));
    text_append_byte(out, '\n');
}

// It names no folder, so that it is the same wherever it is made.
static void write_opening(Bindgen *bindgen, Text *out) {
    const Options *options = &bindgen->options;
    const char *headers = "";
    EACH (header, options->headers)
        headers =
            FORMAT("%s%s%s", headers, header_index ? ", " : "", is_header_path(*header) ? basename(*header) : *header);
    append_comment(out, FORMAT("Declarations of %s%s, written by `gtfl bindgen`.\n"
                               "A name with a prime, such as `f'`, is the same function with CPtr for every pointer.",
                               headers, options->target.is_cross ? " for " CROSS_TRIPLE : ""));
    text_append(out, "\n");
    text_append(out, bindgen->uses_bytes ? "import \"std/bytes\" as bytes\n" : "");
    text_append(out, bindgen->uses_c ? "import \"std/c\" as c\n" : "");
    text_append(out, "\n");
    EACH (library, options->libraries)
        write_directive(out, "library", *library);
    if (bindgen->wrapper_prefix)
        write_directive(out, "source", FORMAT("%s.c", basename(options->output)));
}

void write_module(Bindgen *bindgen, Text *out) {
    find_uses_by_value(bindgen);
    EACH (declaration, bindgen->declarations)
        if ((*declaration)->is_selected && !(*declaration)->named)
            write_declaration(bindgen, *declaration);
    EACH (record, bindgen->announced)
        write_record(bindgen, *record);
    write_opening(bindgen, out);
    text_append(out, text_string(&bindgen->items));
}
