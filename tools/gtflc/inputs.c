// -emit-inputs: lists all that an executable is made from, so that gtfl run can tell when to build it again.
// The front end has observed the sources. This adds the compiler, the runtime, the linker and the libraries.
#include "gtflc.h"

#include <dirent.h>
#include <elf.h>
#include <fcntl.h>
#include <link.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

typedef struct {
    Arena *arena;
    Observations *observations;
    Strings libraries;                   // by what follows -l
    Strings own_folders, system_folders; // where the linker looks for them
} Inputs;

static bool has_prefix(const char *word, const char *prefix) {
    return strncmp(word, prefix, strlen(prefix)) == 0;
}

static bool makes_only_an_executable(const Options *options) {
    return options->stage == STAGE_LINK && !options->is_library && !options->writes_dependencies &&
           !options->link_script && !options->is_verbose;
}

static int observe_loaded_library(struct dl_phdr_info *library, size_t size, void *observations) {
    (void)size;
    if (strchr(library->dlpi_name, '/'))
        observe_version(observations, library->dlpi_name);
    return 0;
}

static bool observe_runtime(Inputs *inputs) {
    const char *path = installed_path(inputs->arena, "lib");
    DIR *folder = opendir(path);
    if (!folder)
        return false;
    for (const struct dirent *file; (file = readdir(folder));)
        if (has_prefix(file->d_name, "libgtfl"))
            observe_version(inputs->observations, arena_format(inputs->arena, "%s/%s", path, file->d_name));
    closedir(folder);
    return true;
}

// Returns false for an option of the C driver that may bring in files of its own.
static bool observe_link_word(Inputs *inputs, const char *word) {
    static const char *const harmless[] = {"-static", "-pthread", "-s", "-pie", "-no-pie", "-rdynamic", "-flto", "-g"};
    if (has_prefix(word, "-fuse-ld=")) {
        const char *linker = word + strlen("-fuse-ld=");
        observe_program(inputs->observations,
                        strchr(linker, '/') ? linker : arena_format(inputs->arena, "ld.%s", linker));
        return true;
    }
    for (size_t i = 0; i < COUNT_OF(harmless); i++)
        if (strcmp(word, harmless[i]) == 0)
            return true;
    return has_prefix(word, "-O") || has_prefix(word, "-m") || has_prefix(word, "-std=");
}

static bool observe_driver(Inputs *inputs, bool links_bitcode) {
    observe_program(inputs->observations, "ld");
    Strings words = c_driver(inputs->arena, links_bitcode);
    EACH (word, words) {
        bool is_program = **word != '-' && observe_program(inputs->observations, *word) &&
                          (!strchr(*word, '/') || access(*word, X_OK) == 0);
        if (!is_program && !observe_link_word(inputs, *word))
            return false;
    }
    return true;
}

static bool read_link_arguments(Inputs *inputs, Strings words) {
    for (size_t i = 0; i < words.count; i++) {
        const char *word = words.items[i];
        if (!has_prefix(word, "-l") && !has_prefix(word, "-L")) {
            if (!observe_link_word(inputs, word))
                return false;
            continue;
        }
        const char *value = word[2] ? word + 2 : words.items[++i];
        if (*value == '=' || *value == '$') // relative to the linker's system root
            return false;
        Strings *values = word[1] == 'l' ? &inputs->libraries : &inputs->own_folders;
        PUSH(inputs->arena, *values, value);
    }
    return true;
}

static Strings split_folders(Arena *arena, const char *list) {
    Strings folders = {0};
    for (const char *start = list; start;) {
        size_t length = strcspn(start, ":");
        PUSH(arena, folders, length ? arena_string(arena, start, length) : ".");
        start = start[length] ? start + length + 1 : NULL;
    }
    return folders;
}

// GCC also looks in these neighbours of each folder.
static void add_library_path(Inputs *inputs) {
    static const char *const neighbours[] = {".", GTFL_LIBRARY_ARCHITECTURE, "../lib", "../lib64"};
    Strings folders = split_folders(inputs->arena, getenv("LIBRARY_PATH"));
    EACH (folder, folders)
        for (size_t i = 0; i < COUNT_OF(neighbours); i++)
            PUSH(inputs->arena, inputs->own_folders, arena_format(inputs->arena, "%s/%s", *folder, neighbours[i]));
}

// A linker script or a thin archive only names the files that matter.
static bool holds_its_own_code(const char *path) {
    static const char ARCHIVE_MAGIC[] = "!<arch>\n";
    char start[sizeof ARCHIVE_MAGIC] = {0};
    int file = open(path, O_RDONLY | O_CLOEXEC);
    if (file < 0)
        return false;
    read_some(file, start, sizeof start - 1);
    close(file);
    return has_prefix(start, ELFMAG) || has_prefix(start, ARCHIVE_MAGIC);
}

// Observes each file that the linker could take for the library, whether or not it is there. Returns those that are.
static Strings observe_candidates(Inputs *inputs, Strings folders, const char *name) {
    static const char *const extensions[] = {"so", "a"};
    Strings found = {0};
    EACH (folder, folders) {
        for (size_t i = 0; i < COUNT_OF(extensions); i++) {
            const char *path = arena_format(inputs->arena, "%s/lib%s.%s", *folder, name, extensions[i]);
            if (observe_version(inputs->observations, path))
                PUSH(inputs->arena, found, path);
        }
    }
    return found;
}

// The system's linker scripts are trusted, since a package replaces them together with what they name.
static bool observe_library(Inputs *inputs, const char *name) {
    Strings own = observe_candidates(inputs, inputs->own_folders, name);
    EACH (path, own)
        if (!holds_its_own_code(*path) && strcmp(name, "c") != 0 && strcmp(name, "m") != 0)
            return false;
    return observe_candidates(inputs, inputs->system_folders, name).count || own.count;
}

static bool observe_libraries(Inputs *inputs, const Options *options) {
    if (!read_link_arguments(inputs, options->link_arguments))
        return false;
    add_library_path(inputs);
    inputs->system_folders = split_folders(inputs->arena, GTFL_SYSTEM_LIBRARY_FOLDERS);
    PUSH(inputs->arena, inputs->libraries, "c");
    PUSH(inputs->arena, inputs->libraries, "m");
    EACH (name, options->libraries)
        PUSH(inputs->arena, inputs->libraries, *name);
    EACH (name, inputs->libraries)
        if (!observe_library(inputs, *name))
            return false;
    return true;
}

// A header of the same name that appears in one of these folders might be found first.
static void observe_rivals(Inputs *inputs, Strings folders, const char *header) {
    enum { MOST_NAME_PARTS = 3 };
    int parts = 0;
    for (const char *name = header + strlen(header); name > header && parts < MOST_NAME_PARTS; name--) {
        if (name[-1] != '/')
            continue;
        parts++;
        EACH (folder, folders)
            observe_presence(inputs->observations, arena_format(inputs->arena, "%s/%s", *folder, name));
    }
}

static bool is_older(const char *path, struct timespec time) {
    struct stat status;
    return stat(path, &status) == 0 && (status.st_ctim.tv_sec != time.tv_sec ? status.st_ctim.tv_sec < time.tv_sec
                                                                             : status.st_ctim.tv_nsec < time.tv_nsec);
}

// Its headers are known only once it is compiled, so one that has changed since then spoils the list.
static bool observe_c_source(Inputs *inputs, const Options *options, const CSource *source) {
    Arena *arena = inputs->arena;
    Strings folders = split_folders(arena, getenv("CPATH"));
    const Strings others[] = {split_folders(arena, getenv("C_INCLUDE_PATH")), source->include_folders,
                              options->checking.frontend.include_folders};
    for (size_t i = 0; i < COUNT_OF(others); i++)
        EACH (folder, others[i])
            PUSH(arena, folders, *folder);
    PUSH(arena, folders, arena_format(arena, "%.*s.", (int)(basename(source->path) - source->path), source->path));
    PUSH(arena, folders, "/usr/local/include");
    EACH (path, source->prerequisites) {
        if (!observe_version(inputs->observations, *path) || !is_older(*path, source->compiled_at))
            return false;
        observe_rivals(inputs, folders, *path);
    }
    return source->prerequisites.count;
}

void write_inputs(const Options *options) {
    Inputs inputs = {options->arena, options->checking.frontend.observations};
    dl_iterate_phdr(observe_loaded_library, inputs.observations);
    if (options->codegen.has_debug_info)
        observe_real_path(inputs.observations, ".");
    // Machines may share a cache. The libraries of another system are not looked for.
    bool is_complete =
        makes_only_an_executable(options) && !options->link_inputs.count && !options->target.is_cross &&
        !options->target.sysroot && (!options->codegen.is_for_this_machine || observe_boot(inputs.observations)) &&
        observe_runtime(&inputs) && observe_driver(&inputs, options->uses_lto) && observe_libraries(&inputs, options);
    EACH (source, options->c_sources)
        is_complete = is_complete && observe_c_source(&inputs, options, *source);
    Text log = {inputs.observations->log.items, is_complete ? inputs.observations->log.count : 0};
    write_output(options->arena, options->inputs_list, &log, false);
}
