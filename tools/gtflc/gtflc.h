// The compiler's driver.
#ifndef GTFL_GTFLC_H
#define GTFL_GTFLC_H

#include "../tool.h"
#include "gtfl/backend.h"

#include <stdio.h>
#include <time.h>

// Where the driver stops. Of several that are asked for, the earliest wins.
typedef enum { STAGE_CHECK, STAGE_RL, STAGE_HEADER, STAGE_ASSEMBLY, STAGE_OBJECT, STAGE_LINK } Stage;

static inline bool makes_code(Stage stage) {
    return stage == STAGE_ASSEMBLY || stage == STAGE_OBJECT || stage == STAGE_LINK;
}

// A file that 'extern source' names, once it is compiled.
typedef struct {
    const char *path, *object;
    Strings include_folders; // that it names itself
    Strings prerequisites;   // the file, and the headers that it includes
    struct timespec compiled_at;
} CSource;

typedef LIST(CSource *) CSources;

typedef struct {
    Arena *arena;
    Checking checking;
    CodegenOptions codegen;
    Target target;
    const char *architecture, *cpu; // -march and -mcpu
    Stage stage;
    Strings sources;
    // Each is in the user's order. Objects go first, since a library serves only what comes before it.
    Strings link_objects;   // and C files; NULL stands for the next source's object
    Strings link_arguments; // libraries and options
    Strings link_inputs;    // the files among both that are not GTFL
    Strings libraries;      // that the sources name
    CSources c_sources;     // likewise
    const char *output, *header, *link_script, *inputs_list;
    bool is_library, emits_llvm, emits_header, uses_lto, makes_shared_library, is_verbose;
    bool writes_dependencies, has_phony_targets;
    const char *depfile;
    Strings depfile_targets; // as they are to be written
} Options;

// ---- The command line (options.c)

// Returns false if an option such as --help has said all there is to say.
bool read_options(Options *options, char **arguments);
// The path without its folder and its extension.
const char *stem_of(Arena *arena, const char *path);
const char *with_extension(Arena *arena, const char *path, const char *extension);

// ---- The list of inputs (inputs.c)

// Comes before the link, so that a library that changes meanwhile is seen to have changed. The list is left empty if
// the command does more than make an executable, or depends on files that cannot be listed.
void write_inputs(const Options *options);

// ---- The C files that the sources name (c_sources.c)

// Returns those of this program, or none if the output cannot hold them.
CSources compile_c_sources(Options *options, const Program *program);
Text weak_object(const CSource *source);

// ---- Depfiles (depfile.c) and linking (linking.c)

void write_depfile(Text *out, const Options *options, const Program *program, CSources c_sources, const char *output);

void print_words(FILE *stream, Strings words);
void add_compile_flags(const Options *options, Strings *command);

// Appends the executable to `out`.
// Makes one object of the parts of a program, and frees them.
Text join_objects(const Options *options, Objects objects);
void link_objects(Text *out, const Options *options, Strings objects);
// Names the libraries, in a form that a linker takes as an input.
void write_link_script(Text *out, const Options *options);
void print_flags(const Options *options, bool for_linking);

// ---- What links for the target (toolchain.c). These fail with advice if it is not installed.

const char *runtime_library(const Options *options);
Strings link_driver(const Options *options);
// For joining the parts of a program. It is empty if there is none.
Strings join_driver(const Options *options);

#endif
