// gtfl repl: becomes the REPL, which is a program of its own so that no other command has to load its libraries.
#include "../commands.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

int repl_command(Arguments *arguments) {
    const char *path = installed_path(arguments->arena, "libexec/gtfl-repl");
    execv(path, arguments->next - 1);
    die("cannot run %s: %s", path, strerror(errno));
}
