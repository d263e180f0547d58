// Dependencies in the syntax that Make and Ninja read.
#include "gtflc.h"

#include <string.h>

void write_depfile(Text *out, const Options *options, const Program *program, CSources c_sources, const char *output) {
    EACH (target, options->depfile_targets)
        text_format(out, "%s%s", out->length ? " " : "", *target);
    text_format(out, "%s:", out->length ? "" : quote_for_make(options->arena, output));
    EACH (source, program->sources)
        if (*source != program->root || strcmp(options->sources.items[0], "-") != 0)
            text_format(out, "%s %s", *source == program->root ? "" : " \\\n ",
                        quote_for_make(options->arena, (*source)->path));
    EACH (source, c_sources)
        EACH (path, (*source)->prerequisites)
            text_format(out, " \\\n  %s", quote_for_make(options->arena, *path));
    text_append(out, "\n");
    EACH (source, c_sources)
        EACH (path, (*source)->prerequisites)
            if (options->has_phony_targets)
                text_format(out, "\n%s:\n", quote_for_make(options->arena, *path));
    EACH (source, program->sources)
        if (options->has_phony_targets && *source != program->root)
            text_format(out, "\n%s:\n", quote_for_make(options->arena, (*source)->path));
}
