// The file of earlier lines. Each is appended as it is entered, so several REPLs can share it.
#include "repl.h"

#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { PRIVATE_FOLDER = 0700, PRIVATE_FILE = 0600, MOST_LINES = 2 * HISTORY_LENGTH };

static void make_folders_above(char *path) {
    for (char *slash = strchr(path + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        mkdir(path, PRIVATE_FOLDER);
        *slash = '/';
    }
}

const char *history_path(Arena *arena) {
    const char *state = getenv("XDG_STATE_HOME"), *home = getenv("HOME");
    char *path = NULL;
    if (state && *state == '/')
        path = arena_format(arena, "%s/gtfl/history", state);
    else if (home && *home == '/')
        path = arena_format(arena, "%s/.local/state/gtfl/history", home);
    if (path)
        make_folders_above(path);
    return path;
}

static bool write_privately(const char *path, int flags, const Text *text) {
    int file = open(path, O_WRONLY | O_CREAT | O_CLOEXEC | flags, PRIVATE_FILE);
    if (file < 0)
        return false;
    bool is_written = write_fully(file, text->bytes, text->length);
    return close(file) == 0 && is_written;
}

static void replace_history(Arena *arena, const char *path, Strings lines) {
    Text text = {0};
    EACH (line, lines)
        text_format(&text, "%s\n", *line);
    const char *draft = arena_format(arena, "%s.%d", path, getpid());
    if (!write_privately(draft, O_TRUNC, &text) || rename(draft, path) != 0)
        unlink(draft);
    text_free(&text);
}

Strings load_history(Arena *arena, const char *path) {
    Text text = {0};
    read_whole_file(&text, path);
    Strings lines = {0};
    char *rest = text_finish(&text, arena);
    for (const char *line; (line = strsep(&rest, "\n"));)
        if (*line)
            PUSH(arena, lines, line);
    if (lines.count <= HISTORY_LENGTH)
        return lines;
    Strings latest = {lines.items + lines.count - HISTORY_LENGTH, HISTORY_LENGTH};
    if (lines.count > MOST_LINES)
        replace_history(arena, path, latest);
    return latest;
}

void append_to_history(const char *path, const Text *line) {
    write_privately(path, O_APPEND, line);
}
