// What the word before the cursor can become.
#include "repl.h"

#include <stdlib.h>
#include <string.h>

static const char *start_of_name(const char *line, const char *end) {
    while (end > line && is_name_character(end[-1]))
        end--;
    return end;
}

static Strings candidates(Session *session, Arena *arena, const char *line, const char *word) {
    Strings names = {0};
    if (word == line + 1 && *line == ':') {
        for (size_t i = 0; i < COMMAND_COUNT; i++)
            PUSH(arena, names, COMMANDS[i].name);
        return names;
    }
    if (word == line || word[-1] != '.')
        return visible_names(session, arena, NULL);
    const char *owner = start_of_name(line, word - 1);
    return visible_names(session, arena, arena_string(arena, owner, (size_t)(word - 1 - owner)));
}

static int compare_names(const void *a, const void *b) {
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

Completions completions_of(Session *session, Arena *arena, const char *before_cursor) {
    const char *word = start_of_name(before_cursor, before_cursor + strlen(before_cursor)), *previous = "";
    Completions completions = {strlen(word)};
    Strings names = candidates(session, arena, before_cursor, word);
    if (names.count)
        qsort((void *)names.items, names.count, sizeof(const char *), compare_names);
    EACH (name, names) {
        if (strncmp(*name, word, completions.typed) == 0 && strcmp(*name, previous) != 0)
            PUSH(arena, completions.choices, *name);
        previous = *name;
    }
    return completions;
}
