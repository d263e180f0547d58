// gtfl doc: prints a module's reference, in Markdown.
#include "commands.h"

#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const char HELP[] = "Usage: gtfl doc [OPTION]... MODULE...\n"
                           "Prints a reference in Markdown: the comment that opens a module, then each export's\n"
                           "signature and the // comment right above it. A module is a file, or a name that import\n"
                           "takes, such as std/table.\n\n";

static const char *find_own_file(Arena *arena, const FrontendOptions *options, const char *name) {
    if (strcmp(name, "-") == 0 || access(name, F_OK) == 0)
        return name;
    EACH (folder, options->include_folders) {
        const char *path = arena_format(arena, "%s/%s", *folder, name);
        if (access(path, F_OK) == 0)
            return path;
    }
    return NULL;
}

// Whether the file lies in a folder "std" and has the name of one of the library's, as in a source tree or an
// installation.
static bool is_named_like_library(Arena *arena, const FrontendOptions *options, const char *path) {
    char real[PATH_MAX];
    if (!realpath(path, real) || !strstr(real, "/std/"))
        return false;
    static const char *const folders[] = {"std/", "std/internal/", ""};
    for (size_t i = 0; i < COUNT_OF(folders); i++)
        if (find_library_file(arena, options, arena_format(arena, "%s%s", folders[i], strrchr(real, '/') + 1)))
            return true;
    return false;
}

// A user's file may have such a name too, and import its neighbours, which a module of the library cannot.
static bool needs_library_names(Arena *arena, const FrontendOptions *options, const Source *source) {
    if (!is_named_like_library(arena, options, source->path))
        return false;
    Diagnostics trial = {.arena = arena, .ignores_warnings = true};
    elaborate(arena, source, options, &trial);
    return trial.error_count > 0;
}

static const Source *read_module(Arena *arena, const FrontendOptions *options, const char *name) {
    const char *own = find_own_file(arena, options, name), *path = own ? own : find_library_file(arena, options, name);
    if (!path && find_library_file(arena, options, arena_format(arena, "std/%s", name)))
        die("'%s' is no file and no module; did you mean 'std/%s'?", name, name);
    if (!path)
        die("'%s' is no file and no module", name);
    Source *source = read_source(arena, path);
    if (!source)
        die("cannot read %s: %s", path, strerror(errno));
    source->is_library = !own || needs_library_names(arena, options, source);
    return source;
}

// An indented paragraph is code, for which Markdown wants four spaces.
static void print_comment(const char *comment) {
    bool starts_paragraph = true, is_code = false;
    fputs(*comment ? "\n" : "", stdout);
    for (; *comment; comment = strchr(comment, '\n') + 1) {
        is_code = strncmp(comment, "  ", 2) == 0 && (starts_paragraph || is_code);
        printf("%s%.*s\n", is_code ? "  " : "", (int)strcspn(comment, "\n"), comment);
        starts_paragraph = *comment == '\n';
    }
}

static void print_reference(const Program *program, const char *name) {
    printf("# %s\n", name);
    print_comment(opening_comment(program->arena, program->root));
    EACH (export, program->interface) {
        printf("\n## `%s`\n\n```\n%s\n```\n", export->name, export->signature);
        print_comment(comment_above(program->arena, export->span));
    }
}

int doc_command(Arguments *arguments) {
    Arena *arena = arguments->arena;
    Checking checking = default_checking(arena);
    Strings names = {0};
    while (next_argument(arguments)) {
        take_help(arguments, HELP, CHECKING_HELP);
        const char *operand = take_operand(arguments);
        if (operand)
            PUSH(arena, names, operand);
        else if (!take_checking_option(arguments, &checking))
            reject_argument(arguments);
    }
    if (!names.count)
        die("no module to document; see --help");
    checking.frontend.describes_exports = true;
    LIST(const Program *) programs = {0};
    EACH (name, names)
        PUSH(
            arena, programs,
            elaborate(arena, read_module(arena, &checking.frontend, *name), &checking.frontend, &checking.diagnostics));
    if (show_diagnostics(&checking))
        return EXIT_REJECTED;
    for (size_t i = 0; i < names.count; i++) {
        fputs(i ? "\n" : "", stdout);
        print_reference(programs.items[i], names.items[i]);
    }
    return 0;
}
