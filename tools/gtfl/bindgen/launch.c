// gtfl bindgen: becomes the generator, which is a program of its own so that no other command has to load libclang.
#include "../commands.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

int bindgen_command(Arguments *arguments) {
    const char *path = installed_path(arguments->arena, "libexec/gtfl-bindgen");
    execv(path, arguments->next - 1);
    if (errno == ENOENT)
        die("this GTFL was built without bindgen, which needs libclang; install libclang-19-dev and build it again");
    die("cannot run %s: %s", path, strerror(errno));
}
