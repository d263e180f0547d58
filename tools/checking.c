// The front end as the tools run it: its options, and the showing of its diagnostics.
#include "tool.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

const char CHECKING_HELP[] =
    "  -I DIR                      Look for imports in DIR too\n"
    "  -fstatic-types              Accept only programs without ?\n"
    "  -w, -Wno-NAME, -Werror      Hide all warnings or one kind, or make them errors\n"
    "  -f[no-]color-diagnostics    Colour messages (default: on a terminal, without NO_COLOR)\n"
    "  -fdiagnostics-format=sarif  Write messages as SARIF, to standard error\n";

Checking default_checking(Arena *arena) {
    return (Checking){.frontend.library_folder = installed_path(arena, "share/gtfl"),
                      .diagnostics.arena = arena,
                      .in_colour = wants_colour(STDERR_FILENO)};
}

bool take_checking_option(Arguments *arguments, Checking *checking) {
    const struct {
        const char *flag;
        bool *setting, value;
    } flags[] = {
        {"-fstatic-types", &checking->frontend.requires_static_types, true},
        {"-w", &checking->diagnostics.ignores_warnings, true},
        {"-Werror", &checking->diagnostics.warnings_are_errors, true},
        {"-Wno-error", &checking->diagnostics.warnings_are_errors, false},
        {"-fcolor-diagnostics", &checking->in_colour, true},
        {"-fno-color-diagnostics", &checking->in_colour, false},
        {"-fdiagnostics-color", &checking->in_colour, true},
        {"-fdiagnostics-color=always", &checking->in_colour, true},
        {"-fdiagnostics-color=never", &checking->in_colour, false},
    };
    for (size_t i = 0; i < COUNT_OF(flags); i++) {
        if (take_flag(arguments, flags[i].flag)) {
            *flags[i].setting = flags[i].value;
            return true;
        }
    }
    static const char *const rules[] = {"-Wno-discarded",    "-Wno-erased-test", "-Wno-unreachable",
                                        "-Wno-failing-cast", "-Wno-indentation", "-Wno-partial-application",
                                        "-Wno-unused",       "-Wno-hidden-field"};
    for (size_t i = 0; i < COUNT_OF(rules); i++) {
        if (take_flag(arguments, rules[i])) {
            PUSH(arguments->arena, checking->diagnostics.ignored_rules, rules[i] + strlen("-Wno-"));
            return true;
        }
    }
    const char *folder = take_value(arguments, "-I");
    if (folder)
        PUSH(arguments->arena, checking->frontend.include_folders, folder);
    return folder || take_choice(arguments, "-fdiagnostics-format", "text", "sarif", &checking->as_sarif) ||
           take_flag(arguments, "-Wall") || take_flag(arguments, "-Wextra");
}

Program *check_file(Checking *checking, const char *path) {
    Arena *arena = checking->diagnostics.arena;
    const Source *source = read_source(arena, path);
    if (!source)
        die("cannot read %s: %s", path, strerror(errno));
    if (strcmp(path, "-") != 0) // it cannot be read again, so whoever supplies it must compare it
        observe_text(checking->frontend.observations, source);
    Program *program = elaborate(arena, source, &checking->frontend, &checking->diagnostics);
    return checking->diagnostics.error_count ? NULL : program;
}

int show_diagnostics(Checking *checking) {
    sort_diagnostics(&checking->diagnostics);
    Text text = {0};
    if (checking->as_sarif)
        render_sarif(&text, &checking->diagnostics, tool_name(), GTFL_VERSION);
    else
        render_diagnostics(&text, &checking->diagnostics, checking->in_colour);
    write_fully(STDERR_FILENO, text_string(&text), text.length);
    text_free(&text);
    return checking->diagnostics.error_count ? EXIT_REJECTED : 0;
}
