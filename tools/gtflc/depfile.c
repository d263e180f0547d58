// Dependencies in the syntax that Make and Ninja read.
#include "gtflc.h"

#include <string.h>

const char *quote_for_make(Arena *arena, const char *path) {
    if (strpbrk(path, "\r\n"))
        die("a depfile cannot name a path that has a line end in it");
    Text quoted = {0};
    for (const char *byte = path; *byte; byte++) {
        bool is_special = strchr(" \t#:", *byte);
        for (const char *before = byte; is_special && before > path && before[-1] == '\\'; before--)
            text_append_byte(&quoted, '\\');
        text_format(&quoted, "%s%c", is_special ? "\\" : *byte == '$' ? "$" : "", *byte);
    }
    return text_finish(&quoted, arena);
}

void write_depfile(Text *out, const Options *options, const Program *program, const char *output) {
    EACH (target, options->depfile_targets)
        text_format(out, "%s%s", out->length ? " " : "", *target);
    text_format(out, "%s:", out->length ? "" : quote_for_make(options->arena, output));
    EACH (source, program->sources)
        if (*source != program->root || strcmp(options->sources.items[0], "-") != 0)
            text_format(out, "%s %s", *source == program->root ? "" : " \\\n ",
                        quote_for_make(options->arena, (*source)->path));
    text_append(out, "\n");
    EACH (source, program->sources)
        if (options->has_phony_targets && *source != program->root)
            text_format(out, "\n%s:\n", quote_for_make(options->arena, (*source)->path));
}
