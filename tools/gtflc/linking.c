// Runs the C driver to link.
#include "gtflc.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

// As a shell or Make would read them.
void print_words(FILE *stream, Strings words) {
    EACH (word, words) {
        for (const unsigned char *byte = (const unsigned char *)*word; *byte; byte++)
            fprintf(stream, isalnum(*byte) || *byte > '~' || strchr("%+,-./:=@_", *byte) ? "%c" : "\\%c", *byte);
        fputc(word == &words.items[words.count - 1] ? '\n' : ' ', stream);
    }
}

static const char *include_flag(Arena *arena) {
    return arena_format(arena, "-I%s", installed_path(arena, "include"));
}

void print_flags(const Options *options, bool for_linking) {
    Arena *arena = options->arena;
    Strings flags = {0};
    if (for_linking)
        add_link_flags(arena, &flags, runtime_library(options), false);
    else
        PUSH(arena, flags, include_flag(arena));
    print_words(stdout, flags);
}

// C files among the inputs are compiled as the GTFL ones are.
void add_compile_flags(const Options *options, Strings *command) {
    Arena *arena = options->arena;
    PUSH(arena, *command, arena_format(arena, "-O%d", options->codegen.level));
    PUSH(arena, *command, include_flag(arena));
    EACH (folder, options->checking.frontend.include_folders)
        PUSH(arena, *command, arena_format(arena, "-I%s", *folder));
    EACH (rule, options->codegen.prefix_maps)
        PUSH(arena, *command, arena_format(arena, "-ffile-prefix-map=%s", *rule));
    if (options->codegen.has_debug_info)
        PUSH(arena, *command, "-g");
    if (options->codegen.is_shareable)
        PUSH(arena, *command, "-fPIC");
}

static Strings link_command(const Options *options, Strings objects, const char *output) {
    Arena *arena = options->arena;
    const char *runtime = runtime_library(options);
    Strings command = link_driver(options);
    if (options->link_inputs.count)
        add_compile_flags(options, &command);
    if (options->makes_shared_library)
        PUSH(arena, command, "-shared");
    EACH (object, options->link_objects)
        PUSH(arena, command, *object ? *object : *objects.items++);
    EACH (source, options->c_sources)
        PUSH(arena, command, (*source)->object);
    EACH (argument, options->link_arguments)
        PUSH(arena, command, *argument);
    add_link_flags(arena, &command, runtime, !options->makes_shared_library);
    EACH (name, options->libraries)
        PUSH(arena, command, arena_format(arena, "-l%s", *name));
    PUSH(arena, command, "-o");
    PUSH(arena, command, output);
    return command;
}

void write_link_script(Text *out, const Options *options) {
    text_append(out, "/* The system libraries that the GTFL sources name. */\n");
    EACH (name, options->libraries)
        text_format(out, "INPUT(-l%s)\n", *name);
}

// The usual reason for a failed link for another machine is that a library is there only for this one.
static const char *advice_on_libraries(const Options *options) {
    static const struct {
        const char *library, *module, *package;
    } known[] = {{"pcre2-8", "std/regex", "libpcre2-dev"}, {"utf8proc", "std/unicode", "libutf8proc-dev"}};
    const char *advice = "";
    for (size_t i = 0; options->target.is_cross && i < COUNT_OF(known); i++) {
        bool is_named = false;
        EACH (name, options->libraries)
            is_named |= strcmp(*name, known[i].library) == 0;
        if (is_named)
            advice = arena_format(options->arena,
                                  "%s\nnote: %s needs lib%s for " CROSS_TRIPLE
                                  ": install Debian's %s:arm64, or say where it is with --sysroot or -L",
                                  advice, known[i].module, known[i].library, known[i].package);
    }
    return advice;
}

static void run_linker(Text *out, const Options *options, Strings command, const char *output) {
    if (options->is_verbose)
        print_words(stderr, command);
    int status = run_program(options->arena, command, STDERR_FILENO, "the linker");
    if (WIFSIGNALED(status))
        die("the linker '%s' was ended by signal %d", command.items[0], WTERMSIG(status));
    if (status)
        die("the linker '%s' failed with exit status %d; -v shows its command%s", command.items[0], WEXITSTATUS(status),
            advice_on_libraries(options));
    int reason = read_whole_file(out, output);
    if (reason)
        die("cannot read what the linker '%s' wrote: %s", command.items[0], strerror(reason));
}

void link_objects(Text *out, const Options *options, Strings objects) {
    const char *output = temporary_file(options->arena, "linked");
    run_linker(out, options, link_command(options, objects, output), output);
}

Text join_objects(const Options *options, Objects objects) {
    if (objects.count < 2)
        return objects.count ? objects.items[0] : (Text){0};
    Arena *arena = options->arena;
    Strings command = join_driver(options);
    const char *output = temporary_file(arena, "joined.o"), *flags[] = {"-r", "-nostdlib", "-o", output};
    for (size_t i = 0; i < COUNT_OF(flags); i++)
        PUSH(arena, command, flags[i]);
    EACH (object, objects) {
        PUSH(arena, command, temporary_file(arena, arena_format(arena, "part%zu.o", object_index)));
        write_output(arena, command.items[command.count - 1], object, false);
        text_free(object);
    }
    Text joined = {0};
    run_linker(&joined, options, command, output);
    return joined;
}
