// Paths in the syntax of depfiles, which Make and Ninja read.
#include "tool.h"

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

Strings read_prerequisites(Arena *arena, const char *rule) {
    Strings paths = {0};
    Text path = {0};
    const char *colon = strchr(rule, ':');
    for (const char *byte = colon ? colon + 1 : ""; *byte; byte++) {
        bool is_escaped = (*byte == '\\' && byte[1] && strchr(" \t#:", byte[1])) || (*byte == '$' && byte[1] == '$');
        byte += is_escaped || (*byte == '\\' && byte[1] == '\n');
        if (is_escaped || !strchr(" \t\n", *byte))
            text_append_byte(&path, *byte);
        else if (path.length)
            PUSH(arena, paths, text_finish(&path, arena));
    }
    if (path.length)
        PUSH(arena, paths, text_finish(&path, arena));
    return paths;
}
