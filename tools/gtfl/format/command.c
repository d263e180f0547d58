// gtfl fmt: formats files, folders or standard input.
#include "../commands.h"
#include "format.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static const char HELP[] =
    "Usage: gtfl fmt [--check] PATH...\n"
    "Rewrites files in the one style. A folder stands for the .gtfl files below it that are not\n"
    "hidden, and - copies standard input to standard output.\n\n"
    "  --check                     Write nothing; name the files that would change, and exit 1 if any\n";

static const char EXTENSION[] = ".gtfl";

typedef struct {
    Arena *arena;
    bool only_checks;
    int status;
} Run;

static void note_status(Run *run, int status) {
    run->status = status > run->status ? status : run->status;
}

// The other files are still formatted.
static void complain(Run *run, const char *action, const char *path) {
    fprintf(stderr, "%s: error: cannot %s %s: %s\n", tool_name(), action, path, strerror(errno));
    note_status(run, EXIT_USAGE);
}

static bool is_standard_input(const char *path) {
    return strcmp(path, "-") == 0;
}

static bool read_bytes(const char *path, Text *bytes) {
    if (is_standard_input(path))
        return text_read_file(bytes, STDIN_FILENO, MAX_SOURCE_BYTES);
    int file = open(path, O_RDONLY | O_CLOEXEC);
    if (file < 0)
        return false;
    bool is_read = text_read_file(bytes, file, MAX_SOURCE_BYTES);
    int reason = errno;
    close(file);
    errno = reason;
    return is_read;
}

// Of the parser's warnings it shows those about indentation, since formatting takes away what they point at.
static bool format_bytes(const char *name, const Text *saved, Text *result) {
    Arena arena = {0};
    Checking checking = {.diagnostics.arena = &arena, .in_colour = wants_colour(STDERR_FILENO)};
    PUSH(&arena, checking.diagnostics.ignored_rules, "discarded");
    Text text = {0};
    const Source *source = source_from_bytes(&arena, name, text_string(saved), saved->length);
    bool is_formatted = format_source(&arena, source, &text, &checking.diagnostics);
    show_diagnostics(&checking);
    save_like(result, &text, saved);
    text_free(&text);
    arena_free(&arena);
    return is_formatted;
}

static void deliver(Run *run, const char *path, const char *name, const Text *saved, const Text *result) {
    bool has_changed =
        saved->length != result->length || memcmp(text_string(saved), text_string(result), saved->length) != 0;
    if (run->only_checks && has_changed) {
        puts(name);
        note_status(run, EXIT_REJECTED);
    } else if (!run->only_checks && is_standard_input(path)) {
        write_output(run->arena, path, result, false);
    } else if (has_changed && !rewrite_file(run->arena, path, result)) {
        complain(run, "write", path);
    }
}

static void format_file(Run *run, const char *path) {
    const char *name = is_standard_input(path) ? "<stdin>" : path;
    Text saved = {0}, result = {0};
    if (!read_bytes(path, &saved))
        complain(run, "read", name);
    else if (format_bytes(name, &saved, &result))
        deliver(run, path, name, &saved, &result);
    else
        note_status(run, EXIT_REJECTED);
    text_free(&saved);
    text_free(&result);
}

static bool has_extension(const char *path) {
    const char *dot = strrchr(path, '.');
    return dot && strcmp(dot, EXTENSION) == 0;
}

static int is_visible(const struct dirent *entry) {
    return entry->d_name[0] != '.';
}

static int compare_names(const struct dirent **a, const struct dirent **b) {
    return strcmp((*a)->d_name, (*b)->d_name);
}

static void format_folder(Run *run, const char *folder);

// A link to a folder is not followed, as it may lead in a circle.
static void format_entry(Run *run, const char *path) {
    struct stat status;
    if (lstat(path, &status) != 0)
        complain(run, "read", path);
    else if (S_ISDIR(status.st_mode))
        format_folder(run, path);
    else if (has_extension(path) && stat(path, &status) == 0 && S_ISREG(status.st_mode))
        format_file(run, path);
}

static void format_folder(Run *run, const char *folder) {
    struct dirent **entries;
    int count = scandir(folder, &entries, is_visible, compare_names);
    if (count < 0) {
        complain(run, "read", folder);
        return;
    }
    const char *slash = folder[strlen(folder) - 1] == '/' ? "" : "/";
    for (int i = 0; i < count; i++) {
        format_entry(run, arena_format(run->arena, "%s%s%s", folder, slash, entries[i]->d_name));
        free(entries[i]);
    }
    free((void *)entries);
}

static void format_path(Run *run, const char *path) {
    struct stat status = {0};
    if (!is_standard_input(path) && stat(path, &status) != 0)
        complain(run, "read", path);
    else if (S_ISDIR(status.st_mode))
        format_folder(run, path);
    else if (is_standard_input(path) || S_ISREG(status.st_mode) || run->only_checks)
        format_file(run, path);
    else
        die("%s is not a regular file; to filter, write 'gtfl fmt - < FILE'", path);
}

int fmt_command(Arguments *arguments) {
    Run run = {arguments->arena};
    Strings paths = {0};
    while (next_argument(arguments)) {
        take_help(arguments, HELP, "");
        const char *operand = take_operand(arguments);
        if (operand)
            PUSH(run.arena, paths, operand);
        else if (take_flag(arguments, "--check"))
            run.only_checks = true;
        else
            reject_argument(arguments);
    }
    if (!paths.count)
        die("no file or folder to format; 'gtfl fmt .' formats this folder");
    EACH (path, paths)
        format_path(&run, *path);
    return run.status;
}
