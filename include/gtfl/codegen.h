// What the tools choose and get from code generation, none of which needs LLVM's headers.
#ifndef GTFL_CODEGEN_H
#define GTFL_CODEGEN_H

#include "gtfl/rl.h"

// FORMAT_RL stops once casts have been simplified, and FORMAT_NOTHING once the IR has been verified. Both write
// nothing.
typedef enum { FORMAT_RL, FORMAT_NOTHING, FORMAT_IR, FORMAT_BITCODE, FORMAT_ASSEMBLY, FORMAT_OBJECT } OutputFormat;

typedef struct {
    int level; // of optimisation, 0 to 3
    OutputFormat format;
    bool is_cross;                  // for AArch64, on a machine that is not one
    bool stays_whole;               // nothing could join the parts of a large program
    const char *cpu, *cpu_features; // NULL for the target's baseline
    bool is_for_this_machine;       // these are its own
    const char *export_prefix;      // makes a library, without main, whose C functions start with this
    bool is_shareable;              // may be linked into a shared library
    bool has_debug_info, keeps_frame_pointers;
    bool remarks_on_checks, profiles_checks;
    bool verifies_rl;
    bool marks_values;    // with where they came in, for -fblame=exact
    bool defers_warnings; // to when the program fails
    Strings prefix_maps;  // each is OLD=NEW, for the paths that the output holds
} CodegenOptions;

// IR as text is for reading, so it is left without the marks by which an error finds the calls in progress.
static inline bool marks_calls(const CodegenOptions *options) {
    return options->format != FORMAT_IR;
}

// ---- Libraries (emit/header.c)

// The C identifier that stands for a file's stem.
const char *export_prefix_for(Arena *arena, const char *stem);
void write_c_header(Text *out, const Program *program, const char *prefix);

#endif
