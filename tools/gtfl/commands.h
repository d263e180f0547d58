// The subcommands of gtfl. Each returns its exit status.
#ifndef GTFL_COMMANDS_H
#define GTFL_COMMANDS_H

#include "../tool.h"
#include "gtfl/theory.h"

int run_command(Arguments *arguments);
int check_command(Arguments *arguments);
int doc_command(Arguments *arguments);
int annotate_command(Arguments *arguments);
int bindgen_command(Arguments *arguments);
int fmt_command(Arguments *arguments);
int repl_command(Arguments *arguments);
int trace_command(Arguments *arguments);
int evidence_command(Arguments *arguments);
int laws_command(Arguments *arguments);
int lsp_command(Arguments *arguments);
int test_command(Arguments *arguments);

// Compiles the program on standard input into `executable`, through the cache of gtfl run. `text` is that program.
// Returns gtflc's exit status. Its messages, warnings included, go to standard error.
int build_standard_input(Arena *arena, const char *text, Strings options, int executable);

// Prints the help and exits if the next argument asks for it. `more` may be empty.
void take_help(Arguments *arguments, const char *help, const char *more);
bool take_abstraction(Arguments *arguments, const Abstraction **abstraction);

#endif
