// gtfl: chooses a subcommand.
#include "commands.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const char HELP[] = "Usage: gtfl COMMAND [ARGUMENT]...\n\n"
                           "  run FILE [ARGS]    Compile and run a program; 'gtfl FILE [ARGS]' does the same\n"
                           "  check FILE         Print the type of each top-level name and of the result\n"
                           "  repl [FILE]...     Enter declarations and expressions, and see their types and values\n"
                           "  test [PATH]...     Run the tests in the files named *_test.gtfl\n"
                           "  annotate FILE      Print a file with the types that its program justifies\n"
                           "  fmt PATH...        Rewrite files or folders in the one style\n"
                           "  doc MODULE...      Print the reference of a file, or of a module such as std/table\n"
                           "  lsp                Serve an editor by the Language Server Protocol\n"
                           "  bindgen HEADER     Write a module that declares what a C header does\n"
                           "  trace FILE         Reduce a program step by step, by the paper's rules\n"
                           "  evidence OP ARGS   Calculate with gradual types and evidence\n"
                           "  laws               Check the laws of evidence against their definitions\n\n"
                           "Each command has a --help of its own. gtflc is the compiler.\n";

static const struct {
    const char *name;
    int (*run)(Arguments *arguments);
} commands[] = {{"run", run_command},     {"check", check_command},       {"repl", repl_command},
                {"test", test_command},   {"annotate", annotate_command}, {"fmt", fmt_command},
                {"doc", doc_command},     {"lsp", lsp_command},           {"bindgen", bindgen_command},
                {"trace", trace_command}, {"evidence", evidence_command}, {"laws", laws_command}};

void take_help(Arguments *arguments, const char *help, const char *more) {
    if (!take_flag(arguments, "--help") && !take_flag(arguments, "-h"))
        return;
    printf("%s%s", help, more);
    _exit(finish_output(0));
}

bool take_abstraction(Arguments *arguments, const Abstraction **abstraction) {
    bool has_bounds = false;
    if (!take_choice(arguments, "--evidence", GRADUAL_ROWS.name, BOUNDED_ROWS.name, &has_bounds))
        return false;
    *abstraction = has_bounds ? &BOUNDED_ROWS : &GRADUAL_ROWS;
    return true;
}

static int help_command(Arguments *arguments) {
    char *words[] = {*arguments->next, "--help", NULL};
    for (size_t i = 0; words[0] && i < COUNT_OF(commands); i++)
        if (strcmp(words[0], commands[i].name) == 0)
            return commands[i].run(&(Arguments){arguments->arena, words + 1});
    fputs(HELP, stdout);
    return 0;
}

static int gtfl(Arena *arena, char **words) {
    Arguments arguments = {arena, words};
    if (!next_argument(&arguments))
        die("no command or file; see --help");
    take_help(&arguments, HELP, "");
    if (take_flag(&arguments, "help"))
        return help_command(&arguments);
    if (take_flag(&arguments, "--version")) {
        printf("gtfl %s\n", GTFL_VERSION);
        return 0;
    }
    for (size_t i = 0; i < COUNT_OF(commands); i++)
        if (take_flag(&arguments, commands[i].name))
            return commands[i].run(&arguments);
    const char *word = *arguments.next;
    if (word[0] == '-' || strpbrk(word, "./") || access(word, F_OK) == 0)
        return run_command(&arguments);
    if (arguments.spelling.best)
        die("'%s' is no command and no file; did you mean '%s'?", word, arguments.spelling.best);
    die("'%s' is no command and no file; see --help", word);
}

int main(int count, char **arguments) {
    (void)count;
    return run_tool("gtfl", gtfl, arguments);
}
