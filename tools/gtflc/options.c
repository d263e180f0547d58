// The options of gtflc, which follow clang's.
#include "gtflc.h"

#include <stdio.h>
#include <string.h>

static const char HELP[] =
    "Usage: gtflc [OPTION]... FILE.gtfl [FILE.c | FILE.o | FILE.a]...\n"
    "Compiles a GTFL program to a native executable. A FILE of - is standard input.\n\n"
    "Output:\n"
    "  -o FILE                     Write to FILE; - is standard output (default: the source's stem)\n"
    "  -c, -S                      Stop at an object file, or at assembly\n"
    "  -emit-llvm                  Write LLVM IR: as bitcode with -c, otherwise as text\n"
    "  -emit-rl                    Print RL: at -O0 with all its evidence, above that with what is left\n"
    "  -fsyntax-only               Only check the program\n"
    "  -emit-inputs=FILE           Also write all that the executable depends on, for the cache of gtfl run\n"
    "  -MD, -MF FILE, -MT TARGET   Also write a depfile; -MQ quotes the target, -MP adds phony ones\n\n"
    "Code:\n"
    "  -O0, -O1, -O2, -O3          Optimise (default: -O2)\n"
    "  -g                          Add DWARF debug information\n"
    "  -fno-omit-frame-pointer     Keep frame pointers, for profilers\n"
    "  --target=TRIPLE             Compile for this machine's triple, or for aarch64-linux-gnu\n"
    "  -march=CPU, -mcpu=CPU       Use all instructions of CPU, of 'native', or of a version such as armv8.2-a\n"
    "  -fPIC                       Allow linking into a shared library\n"
    "  -flto                       Write objects as bitcode, and link with clang and lld\n"
    "  -Rchecks                    List the runtime type checks that remain\n"
    "  -fprofile-checks            Make the program report its busiest checks at exit\n"
    "  -fblame=exact               Have values carry where they came in, for errors; it is slower\n"
    "  -fdefer-warnings            Have the program show its warnings if it fails, instead of now\n"
    "  -ffile-prefix-map=OLD=NEW   In the output, let paths that start with OLD start with NEW\n"
    "  -verify-rl                  Check the compiler's own work after every pass over RL\n\n"
    "Libraries and linking:\n"
    "  -no-main                    Make a library whose exports C can call\n"
    "  -emit-header[=FILE]         Write that library's C header; with -c or -S, beside the output\n"
    "  -emit-link-script=FILE      Write the libraries that the sources name, as an input for the linker\n"
    "  -l LIB, -L DIR, -Wl,ARGS, -static, -shared, -fuse-ld=LINKER\n"
    "                              Pass on to the C driver, which is $CC or cc\n"
    "  --sysroot=DIR               Take the target's C library, and its other libraries, from DIR\n"
    "  -print-link-flags           Print what a C driver needs to link GTFL objects\n"
    "  -print-compile-flags        Print what a C compiler needs to find gtfl.h\n\n"
    "Checking:\n";

static const char LAST_HELP[] = "\n  -v                          Show the commands that are run\n"
                                "  --help, --version\n\n"
                                "Exit status: 0, 1 if the program is rejected, 2 for any other failure.\n";

static const char *extension_of(const char *path) {
    const char *name = strrchr(path, '/') ? strrchr(path, '/') + 1 : path, *dot = strrchr(name, '.');
    return dot && dot > name ? dot : name + strlen(name);
}

const char *with_extension(Arena *arena, const char *path, const char *extension) {
    return arena_format(arena, "%.*s%s", (int)(extension_of(path) - path), path, extension);
}

const char *stem_of(Arena *arena, const char *path) {
    return strcmp(path, "-") == 0 ? "a" : with_extension(arena, strrchr(path, '/') ? strrchr(path, '/') + 1 : path, "");
}

static void add_input(Options *options, const char *path) {
    const char *extension = extension_of(path);
    const char *word = arena_format(options->arena, " %s ", extension);
    bool has_version = strstr(path, ".so.") && extension[0] && !extension[1 + strspn(extension + 1, "0123456789")];
    bool is_library = has_version || strstr(" .a .so ", word);
    if (!is_library && !strstr(" .c .cc .cpp .s .S .ll .bc .o ", word)) {
        PUSH(options->arena, options->sources, path);
        PUSH(options->arena, options->link_objects, NULL);
        return;
    }
    Strings *group = is_library ? &options->link_arguments : &options->link_objects;
    // The C driver would take these for an option and for a file of options.
    PUSH(options->arena, *group, *path == '-' || *path == '@' ? arena_format(options->arena, "./%s", path) : path);
    PUSH(options->arena, options->link_inputs, path);
}

static bool take_stage(Arguments *arguments, Options *options) {
    static const struct {
        const char *flag;
        Stage stage;
    } earliest_first[] = {
        {"-fsyntax-only", STAGE_CHECK}, {"-emit-rl", STAGE_RL}, {"-S", STAGE_ASSEMBLY}, {"-c", STAGE_OBJECT}};
    bool has_earlier = false;
    for (size_t i = 0; i < COUNT_OF(earliest_first); i++) {
        has_earlier |= options->stage == earliest_first[i].stage;
        if (take_flag(arguments, earliest_first[i].flag)) {
            options->stage = has_earlier ? options->stage : earliest_first[i].stage;
            return true;
        }
    }
    return false;
}

static bool take_level(Arguments *arguments, Options *options) {
    static const struct {
        const char *flag;
        int level;
    } levels[] = {{"-O0", 0}, {"-O1", 1}, {"-O2", 2}, {"-O3", 3}, {"-O", 1}, {"-Og", 1}, {"-Os", 2}, {"-Oz", 2}};
    for (size_t i = 0; i < COUNT_OF(levels); i++) {
        if (take_flag(arguments, levels[i].flag)) {
            options->codegen.level = levels[i].level;
            return true;
        }
    }
    return false;
}

static bool take_switch(Arguments *arguments, Options *options) {
    const struct {
        const char *flag;
        bool *setting;
    } switches[] = {
        {"-emit-llvm", &options->emits_llvm},
        {"-emit-header", &options->emits_header},
        {"-no-main", &options->is_library},
        {"-flto", &options->uses_lto},
        {"-flto=full", &options->uses_lto},
        {"-flto=thin", &options->uses_lto},
        {"-shared", &options->makes_shared_library},
        {"-v", &options->is_verbose},
        {"-MD", &options->writes_dependencies},
        {"-MMD", &options->writes_dependencies},
        {"-MP", &options->has_phony_targets},
        {"-g", &options->codegen.has_debug_info},
        {"-g1", &options->codegen.has_debug_info},
        {"-g2", &options->codegen.has_debug_info},
        {"-g3", &options->codegen.has_debug_info},
        {"-ggdb", &options->codegen.has_debug_info},
        {"-fno-omit-frame-pointer", &options->codegen.keeps_frame_pointers},
        {"-fPIC", &options->codegen.is_shareable},
        {"-fpic", &options->codegen.is_shareable},
        {"-fdefer-warnings", &options->codegen.defers_warnings},
        {"-verify-rl", &options->codegen.verifies_rl},
        {"-Rchecks", &options->codegen.remarks_on_checks},
        {"-fprofile-checks", &options->codegen.profiles_checks},
    };
    for (size_t i = 0; i < COUNT_OF(switches); i++)
        if (take_flag(arguments, switches[i].flag))
            return *switches[i].setting = true;
    bool *cleared = take_flag(arguments, "-g0")        ? &options->codegen.has_debug_info
                    : take_flag(arguments, "-fno-lto") ? &options->uses_lto
                                                       : NULL;
    if (cleared)
        *cleared = false;
    // All code is position-independent, and nothing but the link is another process.
    return cleared || take_flag(arguments, "-fPIE") || take_flag(arguments, "-fpie") || take_flag(arguments, "-pipe");
}

static bool take_link_option(Arguments *arguments, Options *options) {
    char **start = arguments->next;
    bool is_taken = take_value(arguments, "-l") || take_value(arguments, "-L") || take_value(arguments, "-fuse-ld") ||
                    take_flag(arguments, "-static") || take_flag(arguments, "-pthread") || take_flag(arguments, "-s") ||
                    take_flag(arguments, "-pie") || take_flag(arguments, "-no-pie") ||
                    take_flag(arguments, "-rdynamic") || take_value(arguments, "-Xlinker");
    if (!is_taken && strncmp(*start, "-Wl,", strlen("-Wl,")) == 0)
        is_taken = ++arguments->next;
    while (start < arguments->next)
        PUSH(options->arena, options->link_arguments, *start++);
    return is_taken;
}

static void add_prefix_map(Options *options, const char *rule) {
    if (!strchr(rule, '='))
        die("-ffile-prefix-map takes OLD=NEW, not '%s'", rule);
    PUSH(options->arena, options->codegen.prefix_maps, rule);
}

static bool take_setting(Arguments *arguments, Options *options) {
    const char *value;
    if ((value = take_value(arguments, "-o")))
        options->output = value;
    else if ((value = take_value(arguments, "-emit-header")))
        options->header = value;
    else if ((value = take_value(arguments, "-emit-link-script")))
        options->link_script = value;
    else if ((value = take_value(arguments, "-emit-inputs")))
        options->inputs_list = value;
    else if ((value = take_value(arguments, "-MF")))
        options->depfile = value;
    else if ((value = take_value(arguments, "-MT")))
        PUSH(options->arena, options->depfile_targets, value);
    else if ((value = take_value(arguments, "-MQ")))
        PUSH(options->arena, options->depfile_targets, quote_for_make(options->arena, value));
    else if ((value = take_value(arguments, "-ffile-prefix-map")))
        add_prefix_map(options, value);
    else if ((value = take_value(arguments, "-march")))
        options->architecture = value;
    else if ((value = take_value(arguments, "-mcpu")))
        options->cpu = value;
    return value || take_choice(arguments, "-fblame", "default", "exact", &options->codegen.marks_values);
}

static void settle_target(Options *options) {
    options->codegen.is_cross = options->target.is_cross;
    options->codegen.stays_whole = !join_driver(options).count;
    const char *problem = choose_cpu(options->arena, &options->codegen, options->architecture, options->cpu);
    if (problem)
        die("%s", problem);
}

static void print_version(FILE *stream, const Options *options) {
    fprintf(stream, "gtflc %s\nLLVM version: %s\nTarget: %s\n", GTFL_VERSION, llvm_version(),
            target_triple(options->arena, &options->codegen));
}

static bool take_query(Arguments *arguments, Options *options) {
    bool wants_help = take_flag(arguments, "--help") || take_flag(arguments, "-h");
    bool wants_version = !wants_help && take_flag(arguments, "--version");
    bool wants_link_flags = !wants_help && !wants_version && take_flag(arguments, "-print-link-flags");
    if (!wants_help && !wants_version && !wants_link_flags && !take_flag(arguments, "-print-compile-flags"))
        return false;
    // Of what follows, only the target changes the answer.
    while (!wants_help && next_argument(arguments))
        arguments->next += !take_target_option(arguments, &options->target);
    settle_target(options);
    if (wants_help)
        printf("%s%s%s", HELP, CHECKING_HELP, LAST_HELP);
    else if (wants_version)
        print_version(stdout, options);
    else
        print_flags(options, wants_link_flags);
    return true;
}

static void settle_outputs(Options *options) {
    bool names_header = options->output && strcmp(extension_of(options->output), ".h") == 0;
    if (options->emits_llvm && options->stage == STAGE_LINK)
        options->stage = STAGE_ASSEMBLY;
    if (makes_code(options->stage) && options->emits_header && !options->header &&
        (options->stage == STAGE_LINK || names_header))
        options->stage = STAGE_HEADER;
    if (options->header && options->stage == STAGE_LINK && !options->output && !options->link_inputs.count) {
        options->stage = STAGE_HEADER;
        options->output = options->header;
    }
    options->emits_header |= options->header != NULL;
    options->is_library |= options->emits_header || options->makes_shared_library;
    options->codegen.is_shareable |= options->makes_shared_library;
    options->writes_dependencies |= options->depfile != NULL;
    options->checking.frontend.exports_to_c = options->is_library;
    if (options->inputs_list)
        options->checking.frontend.observations = new_observations(options->arena);
    bool is_ir = options->emits_llvm || options->uses_lto;
    if (!makes_code(options->stage))
        options->codegen.format = FORMAT_RL;
    else if (options->stage == STAGE_ASSEMBLY)
        options->codegen.format = is_ir ? FORMAT_IR : FORMAT_ASSEMBLY;
    else
        options->codegen.format = is_ir ? FORMAT_BITCODE : FORMAT_OBJECT;
}

static void check_inputs(const Options *options) {
    bool links = options->stage == STAGE_LINK;
    if (!options->sources.count && !options->link_inputs.count)
        die("no input files; see --help");
    if (!makes_code(options->stage) && options->codegen.remarks_on_checks)
        die("-Rchecks reports on generated code, so it needs -c, -S or a link");
    if (!links && options->link_inputs.count)
        die("%s is not a GTFL file, and nothing is being linked", options->link_inputs.items[0]);
    if (options->sources.count > 1 && links && !options->is_library)
        die("%s and %s would both be the main program; use import, or -no-main", options->sources.items[0],
            options->sources.items[1]);
    if (options->sources.count > 1 &&
        ((options->output && !links) || options->header || options->depfile || (links && options->writes_dependencies)))
        die("one output file cannot serve several sources");
    if (links && options->is_library && !options->link_inputs.count && !options->makes_shared_library)
        die("a library has no main to link; add -c, -shared or a C file");
}

bool read_options(Options *options, char **words) {
    Arguments arguments = {options->arena, words};
    while (next_argument(&arguments)) {
        const char *input = take_operand(&arguments);
        if (input)
            add_input(options, input);
        else if (take_query(&arguments, options))
            return false;
        else if (!take_stage(&arguments, options) && !take_level(&arguments, options) &&
                 !take_switch(&arguments, options) && !take_checking_option(&arguments, &options->checking) &&
                 !take_setting(&arguments, options) && !take_target_option(&arguments, &options->target) &&
                 !take_link_option(&arguments, options))
            reject_argument(&arguments);
    }
    settle_target(options);
    if (options->is_verbose)
        print_version(stderr, options);
    if (options->is_verbose && !options->link_objects.count && !options->link_arguments.count)
        return false;
    settle_outputs(options);
    check_inputs(options);
    return true;
}
