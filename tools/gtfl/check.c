// gtfl check: prints the types of a program's top-level names.
#include "commands.h"
#include "gtfl/passes.h"

#include <stdio.h>

enum { LONGEST_TYPE = 2000 };

static const char HELP[] = "Usage: gtfl check [OPTION]... FILE\n"
                           "Checks a program, and prints the type of each top-level name and of the result.\n\n";

static void print_typing(const Program *program, const char *name, const Type *type) {
    Text text = {0};
    print_type(&text, type, (TypeStyle){.aliases = &program->aliases, .limit = LONGEST_TYPE});
    printf("%s : %s\n", name, text_string(&text));
    text_free(&text);
}

int check_command(Arguments *arguments) {
    Checking checking = default_checking(arguments->arena);
    const char *file = NULL;
    while (next_argument(arguments)) {
        take_help(arguments, HELP, CHECKING_HELP);
        const char *operand = take_operand(arguments);
        if (operand && file)
            die("check takes one file");
        if (operand)
            file = operand;
        else if (!take_checking_option(arguments, &checking))
            reject_argument(arguments);
    }
    if (!file)
        die("no file to check; see --help");
    Program *program = check_file(&checking, file);
    if (!program)
        return show_diagnostics(&checking);
    simplify(program);
    survey_checks(program, &checking.diagnostics);
    if (show_diagnostics(&checking))
        return EXIT_REJECTED;
    EACH (name, program->names)
        print_typing(program, name->name, name->type);
    if (program->has_result)
        print_typing(program, "-", program->result_type);
    return 0;
}
