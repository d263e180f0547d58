// gtfl run: puts the executable into a file in memory, from the cache or by running gtflc, and becomes that program.
// Nothing is executed from the cache's folder, so it may be mounted noexec, and an entry may be removed at any time.
#include "cache.h"
#include "commands.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

static const char HELP[] = "Usage: gtfl run [OPTION]... FILE [ARGS]...\n"
                           "Compiles and runs a program. Warnings are shown only if the program fails.\n"
                           "The options are gtflc's, such as -O0, -I DIR, -lLIB, -Werror and -fstatic-types.\n\n"
                           "An unchanged program starts from a cache in $XDG_CACHE_HOME/gtfl or ~/.cache/gtfl.\n"
                           "GTFL_CACHE=DIR in the environment moves the cache, and GTFL_CACHE=off turns it off.\n";

// These change what the compiler or the linker loads, writes or says. Of PATH, only the programs that it finds matter.
static const char *const BUILD_VARIABLES[] = {"CC",
                                              "CPATH",
                                              "C_INCLUDE_PATH",
                                              "LIBRARY_PATH",
                                              "COMPILER_PATH",
                                              "GCC_EXEC_PREFIX",
                                              "CCC_OVERRIDE_OPTIONS",
                                              "LD_RUN_PATH",
                                              "LD_LIBRARY_PATH",
                                              "LD_PRELOAD",
                                              "LDEMULATION",
                                              "GNUTARGET",
                                              "NIX_LDFLAGS",
                                              "LANG",
                                              "LANGUAGE",
                                              "LC_ALL",
                                              "LC_MESSAGES"};

typedef struct {
    Arena *arena;
    const char *compiler, *file;
    Strings options;
    int executable;
    const char *input; // the text of the file "-", if that is known
} Script;

static void read_command_line(Script *script, Arguments *arguments) {
    while (next_argument(arguments) && !(script->file = take_operand(arguments))) {
        take_help(arguments, HELP, "");
        char **option = arguments->next;
        if (!take_value(arguments, "-I") && !take_value(arguments, "-L") && !take_value(arguments, "-l") &&
            !take_native_target_option(arguments, "run"))
            arguments->next++;
        while (option < arguments->next)
            PUSH(script->arena, script->options, *option++);
    }
    const char *file = script->file;
    if (!file)
        die("no file to run; see --help");
    if (strlen(file) > 2 && (strcmp(file + strlen(file) - 2, ".c") == 0 || strcmp(file + strlen(file) - 2, ".o") == 0))
        die("%s is not a GTFL program; gtflc can link one with C files", file);
    if (strcmp(file, "-") != 0 && access(file, R_OK) != 0)
        die("cannot read %s: %s", file, strerror(errno));
}

// Returns the wait status. The user's options come after `defaults`, and so override them.
static int compile(const Script *script, Strings defaults, int errors) {
    Strings command = {0};
    PUSH(script->arena, command, script->compiler);
    EACH (option, defaults)
        PUSH(script->arena, command, *option);
    EACH (option, script->options)
        PUSH(script->arena, command, *option);
    if (!script->input) // that caller shows the warnings itself
        PUSH(script->arena, command, "-fdefer-warnings");
    const char *rest[] = {"-o", "-", "--", script->file};
    for (size_t i = 0; i < COUNT_OF(rest); i++)
        PUSH(script->arena, command, rest[i]);
    return run_redirected(script->arena, command, script->executable, errors, "the compiler");
}

// The working folder only keeps scripts of the same name apart. Where it reaches the executable, it is observed.
static void write_key(Text *key, const Script *script) {
    const char *folder = *script->file == '/' ? "" : observe_real_path(NULL, ".");
    text_format(key, "%s%c%s%c%s%c%d", script->compiler, 0, folder, 0, script->file, 0, wants_colour(STDERR_FILENO));
    for (size_t i = 0; i < COUNT_OF(BUILD_VARIABLES); i++) {
        const char *value = getenv(BUILD_VARIABLES[i]);
        text_format(key, "%c%s%s", 0, value ? "=" : "", value ? value : "");
    }
    EACH (option, script->options)
        text_format(key, "%c%s", 0, *option);
    if (script->input)
        text_format(key, "%c%s", 0, script->input);
}

// The compiler inherits it. It never takes the place of a standard stream that is closed.
static int new_shared_file(void) {
    int first = memfd_create("gtfl", MFD_CLOEXEC);
    if (first < 0)
        return -1;
    int file = fcntl(first, F_DUPFD, STDERR_FILENO + 1);
    close(first);
    return file;
}

static bool read_from_start(Text *text, int file, size_t limit) {
    return lseek(file, 0, SEEK_SET) == 0 && text_read_file(text, file, limit);
}

// Returns the wait status. The entry is left without observations unless it can stand for this build.
static int compile_into_entry(const Script *script, Entry *entry, int messages, int inputs) {
    Observations *own = new_observations(script->arena);
    observe_version(own, script->compiler);
    Strings defaults = {0};
    PUSH(script->arena, defaults, arena_format(script->arena, "-emit-inputs=/proc/self/fd/%d", inputs));
    PUSH(script->arena, defaults, wants_colour(STDERR_FILENO) ? "-fcolor-diagnostics" : "-fno-color-diagnostics");
    int status = compile(script, defaults, messages);
    Text *log = &entry->parts[PART_OBSERVATIONS];
    bool is_whole = read_from_start(&entry->parts[PART_MESSAGES], messages, SIZE_MAX) && !status &&
                    read_from_start(log, inputs, MOST_ENTRY_BYTES) && log->length &&
                    read_from_start(&entry->parts[PART_EXECUTABLE], script->executable, MOST_ENTRY_BYTES);
    if (is_whole)
        text_append_bytes(log, own->log.items, own->log.count);
    else
        text_free(log);
    return status;
}

static int compile_and_store(const Script *script, const char *cache, Entry *entry) {
    int messages = new_shared_file(), inputs = new_shared_file();
    int status = messages >= 0 && inputs >= 0 ? compile_into_entry(script, entry, messages, inputs) : -1;
    if (messages >= 0)
        close(messages);
    if (inputs >= 0)
        close(inputs);
    if (entry->parts[PART_OBSERVATIONS].length)
        store_entry(script->arena, cache, entry);
    return status < 0 ? compile(script, (Strings){0}, STDERR_FILENO) : status;
}

static int build_through_cache(const Script *script, const char *cache) {
    Entry entry = {0};
    write_key(&entry.parts[PART_KEY], script);
    const Text *executable = &entry.parts[PART_EXECUTABLE], *messages = &entry.parts[PART_MESSAGES];
    int status = 0;
    if (!find_entry(cache, &entry))
        status = compile_and_store(script, cache, &entry);
    else if (!write_fully(script->executable, executable->bytes, executable->length))
        die("cannot write to a file in memory: %s", strerror(errno));
    write_fully(STDERR_FILENO, text_string(messages), messages->length);
    free_entry(&entry);
    return status;
}

// A program from standard input or a pipe can be read only once, so it cannot be compared with an entry.
static bool can_be_read_again(const char *file) {
    return strcmp(file, "-") != 0 && observe_presence(NULL, file);
}

// Returns the compiler's exit status.
static int build(const Script *script, const char *cache) {
    int status = cache ? build_through_cache(script, cache) : compile(script, (Strings){0}, STDERR_FILENO);
    if (WIFSIGNALED(status))
        die("the compiler was ended by signal %d", WTERMSIG(status));
    return WEXITSTATUS(status);
}

int build_standard_input(Arena *arena, const char *text, Strings options, int executable) {
    Script script = {arena, installed_path(arena, "bin/gtflc"), "-", options, executable, text};
    return build(&script, cache_path(arena));
}

int run_command(Arguments *arguments) {
    Script script = {arguments->arena, installed_path(arguments->arena, "bin/gtflc")};
    read_command_line(&script, arguments);
    const char *cache = can_be_read_again(script.file) ? cache_path(script.arena) : NULL;
    script.executable = memfd_create("gtfl", MFD_CLOEXEC);
    if (script.executable < 0)
        die("cannot make a file in memory: %s", strerror(errno));
    int status = build(&script, cache);
    if (status)
        return status;
    fexecve(script.executable, arguments->next - 1, environ);
    die("cannot run the compiled program: %s", strerror(errno));
}
