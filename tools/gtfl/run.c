// gtfl run: has gtflc compile into a file in memory, and becomes that program.
#include "commands.h"

#include <errno.h>
#include <signal.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

static const char HELP[] = "Usage: gtfl run [OPTION]... FILE [ARGS]...\n"
                           "Compiles and runs a program, and leaves no files. Warnings are shown only if the program\n"
                           "fails. The options are gtflc's, such as -O0, -I DIR, -lLIB, -Werror and -fstatic-types.\n";

int run_command(Arguments *arguments) {
    Arena *arena = arguments->arena;
    Strings command = {0};
    PUSH(arena, command, installed_path(arena, "bin/gtflc"));
    const char *file = NULL;
    while (next_argument(arguments) && !(file = take_operand(arguments))) {
        take_help(arguments, HELP, "");
        char **option = arguments->next;
        if (!take_value(arguments, "-I") && !take_value(arguments, "-L") && !take_value(arguments, "-l"))
            arguments->next++;
        while (option < arguments->next)
            PUSH(arena, command, *option++);
    }
    if (!file)
        die("no file to run; see --help");
    if (strlen(file) > 2 && (strcmp(file + strlen(file) - 2, ".c") == 0 || strcmp(file + strlen(file) - 2, ".o") == 0))
        die("%s is not a GTFL program; gtflc can link one with C files", file);
    if (strcmp(file, "-") != 0 && access(file, R_OK) != 0)
        die("cannot read %s: %s", file, strerror(errno));
    const char *rest[] = {"-fdefer-warnings", "-o", "-", "--", file};
    for (size_t i = 0; i < COUNT_OF(rest); i++)
        PUSH(arena, command, rest[i]);
    int executable = memfd_create("gtfl", MFD_CLOEXEC);
    if (executable < 0)
        die("cannot make a file in memory: %s", strerror(errno));
    int status = run_program(arena, command, executable, "the compiler");
    if (WIFSIGNALED(status))
        die("the compiler was ended by signal %d", WTERMSIG(status));
    if (status)
        return WEXITSTATUS(status);
    fexecve(executable, arguments->next - 1, environ);
    die("cannot run the compiled program: %s", strerror(errno));
}
