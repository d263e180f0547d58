// The command line of gtfl test.
#include "testing.h"

#include <fcntl.h>
#include <sched.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { DEFAULT_SECONDS = 60, MOST_JOBS = 200 }; // so many jobs stay within the usual limit of 1024 open files

static const char HELP[] =
    "Usage: gtfl test [OPTION]... [PATH]...\n"
    "Runs each exported function test_... of the files named *_test.gtfl in these folders (default: .),\n"
    "or of these files, in a process of its own. The exit status is 1 if a test fails or none is found.\n"
    "Other options are gtflc's, such as -O0 and -lLIB; C files and libraries are linked in.\n\n"
    "  --filter TEXT               Run only the tests with TEXT in their name; it may be repeated\n"
    "  --timeout SECONDS           End a test after so long (default: 60; 0 for no limit)\n"
    "  --junit FILE                Also write the results as JUnit XML\n"
    "  -j N                        Run N jobs at once (default: one for each processor)\n";

typedef struct {
    Suite suite;
    Strings paths;
    const char *junit;
} Command;

static size_t processor_count(void) {
    cpu_set_t processors;
    return sched_getaffinity(0, sizeof processors, &processors) == 0 ? (size_t)CPU_COUNT(&processors) : 1;
}

static double seconds_in(const char *text) {
    double seconds = 0;
    if (parse_real(text, strlen(text), &seconds) || !(seconds >= 0))
        die("--timeout needs a number of seconds that is not negative, not '%s'", text);
    return seconds;
}

static bool take_own_option(Arguments *arguments, Command *command) {
    Suite *suite = &command->suite;
    const char *value;
    uint64_t jobs = 0;
    if (take_number(arguments, "-j", &jobs) || take_number(arguments, "--jobs", &jobs)) {
        if (!jobs)
            die("-j needs at least 1");
        suite->most_jobs = min_size(jobs, MOST_JOBS);
        return true;
    }
    if ((value = take_value(arguments, "--filter")))
        PUSH(suite->arena, suite->filters, value);
    else if ((value = take_value(arguments, "--timeout")))
        suite->time_limit = seconds_in(value);
    else if ((value = take_value(arguments, "--junit")))
        command->junit = value;
    return value;
}

static bool has_prefix(const char *word, const char *prefix) {
    return strncmp(word, prefix, strlen(prefix)) == 0;
}

static bool chooses_output(const char *option) {
    return has_prefix(option, "-o") || has_prefix(option, "-emit-") || has_prefix(option, "-M") ||
           has_prefix(option, "-print-") || strcmp(option, "-c") == 0 || strcmp(option, "-S") == 0 ||
           strcmp(option, "-fsyntax-only") == 0 || strcmp(option, "-no-main") == 0 || strcmp(option, "-shared") == 0;
}

// Returns whether only gtflc can tell that the option exists.
static bool take_compiler_option(Arguments *arguments, Suite *suite) {
    char **start = arguments->next;
    bool is_known = take_native_target_option(arguments, "test");
    if (!is_known && has_prefix(*start, "--"))
        reject_argument(arguments);
    if (chooses_output(*start))
        die("%s does not apply to tests, which are compiled and run in memory", *start);
    is_known = is_known || take_checking_option(arguments, &suite->checking) || take_value(arguments, "-L") ||
               take_value(arguments, "-l") || take_value(arguments, "-Xlinker") || take_flag(arguments, "-O0") ||
               take_flag(arguments, "-O1") || take_flag(arguments, "-O2");
    arguments->next += !is_known;
    while (start < arguments->next)
        PUSH(suite->arena, suite->compiler_options, *start++);
    return !is_known;
}

// A wrong option is a mistake in the command, and no failure of each file.
static void ask_compiler(const Suite *suite) {
    Strings command = {0};
    PUSH(suite->arena, command, installed_path(suite->arena, "bin/gtflc"));
    EACH (option, suite->compiler_options)
        PUSH(suite->arena, command, *option);
    PUSH(suite->arena, command, "--version");
    int nowhere = open("/dev/null", O_WRONLY | O_CLOEXEC);
    if (run_program(suite->arena, command, nowhere, "the compiler"))
        _exit(EXIT_USAGE);
    close(nowhere);
}

static bool is_for_linker(const char *path) {
    static const char *const extensions[] = {".c", ".o", ".a", ".so"};
    const char *extension = strrchr(path, '.');
    struct stat status;
    for (size_t i = 0; extension && i < COUNT_OF(extensions); i++)
        if (strcmp(extension, extensions[i]) == 0)
            return stat(path, &status) == 0 && S_ISREG(status.st_mode);
    return false;
}

static void add_operand(Command *command, const char *path) {
    Arena *arena = command->suite.arena;
    if (is_for_linker(path))
        PUSH(arena, command->suite.compiler_options, *path == '-' ? arena_format(arena, "./%s", path) : path);
    else
        PUSH(arena, command->paths, path);
}

static void read_command_line(Command *command, Arguments *arguments) {
    bool has_doubts = false;
    while (next_argument(arguments)) {
        take_help(arguments, HELP, CHECKING_HELP);
        const char *operand = take_operand(arguments);
        if (operand)
            add_operand(command, operand);
        else if (!take_own_option(arguments, command))
            has_doubts |= take_compiler_option(arguments, &command->suite);
    }
    if (has_doubts)
        ask_compiler(&command->suite);
    if (!command->paths.count)
        PUSH(arguments->arena, command->paths, ".");
    if (command->junit && strcmp(command->junit, "-") == 0)
        die("--junit needs a file, since the report goes to standard output");
}

// As in --junit a_test.gtfl, where the file's name has been forgotten.
static void protect_sources(const char *junit) {
    const char *extension = junit ? strrchr(junit, '.') : NULL;
    if (extension && strcmp(extension, ".gtfl") == 0)
        die("--junit would write XML to the source file %s; name another", junit);
}

static void save_junit(const Suite *suite, const char *path) {
    Text xml = {0};
    write_junit(&xml, suite);
    write_output(suite->arena, path, &xml, false);
    text_free(&xml);
}

static void free_results(Suite *suite) {
    EACH (file, suite->files) {
        text_free(&file->messages);
        EACH (test, file->tests) {
            text_free(&test->output);
            text_free(&test->errors);
        }
    }
}

int test_command(Arguments *arguments) {
    Arena *arena = arguments->arena;
    Command command = {{arena, default_checking(arena), .time_limit = DEFAULT_SECONDS,
                        .most_jobs = min_size(processor_count(), MOST_JOBS)}};
    Suite *suite = &command.suite;
    read_command_line(&command, arguments);
    protect_sources(command.junit);
    Strings paths = find_test_files(arena, command.paths);
    EACH (path, paths)
        collect_tests(suite, *path);
    run_suite(suite);
    report_summary(suite);
    if (command.junit)
        save_junit(suite, command.junit);
    free_results(suite);
    return suite->failure_count || !suite->test_count ? EXIT_REJECTED : 0;
}
