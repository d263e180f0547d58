// The options that say which machine a program is for.
#include "tool.h"

#include <string.h>

static const char *processor_in(Arena *arena, const char *triple) {
    const char *name = arena_string(arena, triple, strcspn(triple, "-"));
    return strcmp(name, "arm64") == 0 ? "aarch64" : strcmp(name, "amd64") == 0 ? "x86_64" : name;
}

static bool is_gnu_linux(const char *rest) {
    return rest && (strcmp(rest, "-linux") == 0 || strcmp(rest, "-linux-gnu") == 0);
}

// A triple is PROCESSOR[[-VENDOR]-linux[-gnu]].
static bool is_cross_triple(Arena *arena, const char *triple) {
    const char *processor = processor_in(arena, triple), *rest = strchr(triple, '-');
    bool is_native = strcmp(processor, GTFL_PROCESSOR) == 0;
    if ((!rest || is_gnu_linux(rest) || is_gnu_linux(strchr(rest + 1, '-'))) &&
        (is_native || strcmp(processor, "aarch64") == 0))
        return !is_native;
    if (strcmp(GTFL_PROCESSOR, "aarch64") == 0)
        die("unknown target '%s'; the only one is " CROSS_TRIPLE, triple);
    die("unknown target '%s'; the targets are " GTFL_PROCESSOR "-linux-gnu and " CROSS_TRIPLE, triple);
}

bool take_target_option(Arguments *arguments, Target *target) {
    const char *value;
    if ((value = take_value(arguments, "--target")) || (value = take_value(arguments, "-target")))
        target->is_cross = is_cross_triple(arguments->arena, value);
    else if ((value = take_value(arguments, "--sysroot")))
        target->sysroot = value;
    return value;
}

bool take_native_target_option(Arguments *arguments, const char *command) {
    Target target = {0};
    bool is_taken = take_target_option(arguments, &target);
    if (target.is_cross)
        die("'gtfl %s' runs programs on this machine, which is not " CROSS_TRIPLE
            "; build with 'gtflc --target=" CROSS_TRIPLE "', and run the result there or under qemu-aarch64",
            command);
    return is_taken;
}
