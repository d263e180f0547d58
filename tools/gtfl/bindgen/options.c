// The command line of gtfl bindgen.
#include "bindgen.h"

#include <fnmatch.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

static const char HELP[] =
    "Usage: gtfl bindgen [OPTION]... HEADER... [-o FILE.gtfl]\n"
    "Writes a module that declares what C headers do. A header is a path, or a name such as sys/stat.h.\n"
    "Inline functions and variables are reached through FILE.gtfl.c, which is written if there are any.\n\n"
    "  -o FILE                Write the module to FILE (default: standard output, with --no-source)\n"
    "  -l NAME                Link programs that import the module with this library\n"
    "  -I DIR, -isystem DIR   Look for headers in DIR too\n"
    "  -D NAME[=VALUE]        Define a macro\n"
    "  -U NAME                Undefine a macro\n"
    "  --target=TRIPLE        Use the types and headers of x86_64-linux-gnu or aarch64-linux-gnu\n"
    "  --sysroot=DIR          Take the system's headers from under DIR\n"
    "  --only PATTERN         Declare only these names, such as 'gz*', from any included header\n"
    "  --except PATTERN       Do not declare these names\n"
    "  --nullable PLACE       Make it an Option. A place is FUNCTION.PARAMETER, FUNCTION.2,\n"
    "                         FUNCTION.return or STRUCT.FIELD, and may have patterns\n"
    "  --nonnull PLACE        Do not make it an Option\n"
    "  --scoped PLACE         Release this callback when the call returns\n"
    "  --type PLACE=TYPE      Give it this GTFL type\n"
    "  --wrap-uint64          Make unsigned 64-bit numbers Int, negative from 2^63, instead of checking them\n"
    "  --no-source            Write no C file, and leave out what needs one\n"
    "  -MF FILE               List the headers that were read in a depfile\n";

static bool take_into(Arguments *arguments, const char *option, Strings *values) {
    const char *value = take_value(arguments, option);
    if (value)
        PUSH(arguments->arena, *values, value);
    return value;
}

static bool take_setting(Arguments *arguments, const char *option, const char **setting) {
    const char *value = take_value(arguments, option);
    *setting = value ? value : *setting;
    return value;
}

static bool take_switch(Arguments *arguments, const char *flag, bool *setting) {
    bool is_taken = take_flag(arguments, flag);
    *setting |= is_taken;
    return is_taken;
}

// These go into lines of the C file.
static void require_one_line(const char *what, Strings values) {
    EACH (value, values)
        if (strpbrk(*value, "\r\n") || (**value && (*value)[strlen(*value) - 1] == '\\'))
            die("%s cannot have a line end in it, or end in a backslash", what);
}

static bool take_macro(Arguments *arguments, const char *option, Options *options) {
    const char *value = take_value(arguments, option);
    if (value)
        PUSH(arguments->arena, options->macros, arena_format(arguments->arena, "%s%s", option, value));
    return value;
}

static bool take_override(Arguments *arguments, const char *option, OverrideKind kind, Options *options) {
    const char *value = take_value(arguments, option);
    if (!value)
        return false;
    Arena *arena = arguments->arena;
    size_t length = strcspn(value, "="), owner_length = strcspn(value, ".");
    bool has_type = value[length] && value[length + 1];
    if (!owner_length || owner_length + 1 >= length || has_type != (kind == OVERRIDE_TYPE))
        die("%s needs FUNCTION.PARAMETER%s, not '%s'", option, kind == OVERRIDE_TYPE ? "=TYPE" : "", value);
    PUSH(arena, options->overrides,
         {kind, arena_string(arena, value, owner_length),
          arena_string(arena, value + owner_length + 1, length - owner_length - 1),
          has_type ? value + length + 1 : NULL});
    return true;
}

static bool take_option(Arguments *arguments, Options *options) {
    return take_setting(arguments, "-o", &options->output) || take_setting(arguments, "-MF", &options->depfile) ||
           take_target_option(arguments, &options->target) || take_into(arguments, "-l", &options->libraries) ||
           take_into(arguments, "-I", &options->include_folders) ||
           take_into(arguments, "-isystem", &options->include_folders) || take_macro(arguments, "-D", options) ||
           take_macro(arguments, "-U", options) || take_into(arguments, "--only", &options->only) ||
           take_into(arguments, "--except", &options->except) ||
           take_override(arguments, "--nullable", OVERRIDE_NULLABLE, options) ||
           take_override(arguments, "--nonnull", OVERRIDE_NONNULL, options) ||
           take_override(arguments, "--scoped", OVERRIDE_SCOPED, options) ||
           take_override(arguments, "--type", OVERRIDE_TYPE, options) ||
           take_switch(arguments, "--wrap-uint64", &options->wraps_uint64) ||
           take_switch(arguments, "--no-source", &options->has_no_source) ||
           take_flag(arguments, "-pthread"); // pkg-config prints it, and it changes no declaration
}

static void check_options(const Options *options) {
    if (!options->headers.count)
        die("no header to read; see --help");
    require_one_line("a header's name", options->headers);
    require_one_line("a folder of headers", options->include_folders);
    require_one_line("a macro", options->macros);
    EACH (header, options->headers)
        if (strchr(*header, is_header_path(*header) ? '"' : '>'))
            die("C cannot include a header called %s", *header);
    const char *sysroot = options->target.sysroot;
    if (sysroot && access(sysroot, X_OK) != 0)
        die("--sysroot names %s, which is not a folder", sysroot);
    if (options->depfile && strcmp(options->output, "-") == 0)
        die("-MF needs -o, to name what depends on the headers");
}

Options read_options(Arena *arena, char **words) {
    Arguments arguments = {arena, words};
    Options options = {.output = "-"};
    while (next_argument(&arguments)) {
        if (take_flag(&arguments, "--help") || take_flag(&arguments, "-h")) {
            fputs(HELP, stdout);
            _exit(finish_output(0));
        }
        const char *operand = take_operand(&arguments);
        if (operand)
            PUSH(arena, options.headers, operand);
        else if (!take_option(&arguments, &options))
            reject_argument(&arguments);
    }
    check_options(&options);
    // Nothing can lie beside a stream or a device.
    bool is_device = access(options.output, F_OK) == 0 && !observe_presence(NULL, options.output);
    options.has_no_source |=
        strcmp(options.output, "-") == 0 || is_device || fnmatch("/dev/std*", options.output, 0) == 0;
    return options;
}
