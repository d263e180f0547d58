// From RL to LLVM IR, machine code and C headers.
#ifndef GTFL_CODEGEN_H
#define GTFL_CODEGEN_H

#include "gtfl/flow.h"

// FORMAT_NOTHING stops once the IR has been verified.
typedef enum { FORMAT_NOTHING, FORMAT_IR, FORMAT_BITCODE, FORMAT_ASSEMBLY, FORMAT_OBJECT } OutputFormat;

typedef struct {
    int level; // of optimisation, 0 to 3
    OutputFormat format;
    const char *cpu, *cpu_features; // NULL for the target's baseline
    const char *export_prefix;      // makes a library, without main, whose C functions start with this
    bool is_shareable;              // may be linked into a shared library
    bool has_debug_info, keeps_frame_pointers;
    bool remarks_on_checks, profiles_checks;
} CodegenOptions;

// Runs the passes that follow simplify(), and appends the program in the wanted format to `out`. Returns what went
// wrong, or NULL.
const char *generate_code(Text *out, Program *program, const CodegenOptions *options, Diagnostics *diagnostics);

const char *llvm_version(void);
const char *target_triple(Arena *arena);
// Sets the processor from a value of -march, and returns false if there is no such processor.
bool choose_cpu(Arena *arena, CodegenOptions *options, const char *name);
// The handler must not return.
void set_codegen_failure_handler(void (*handler)(const char *reason));

// ---- Libraries (header.c)

// The C identifier that stands for a file's stem.
const char *export_prefix_for(Arena *arena, const char *stem);
void write_c_header(Text *out, const Program *program, const char *prefix);

// ---- Linking (link.c)

// What a C driver needs in order to link GTFL objects.
void add_link_flags(Arena *arena, Strings *flags, const char *runtime_library, bool is_executable);
// The words of the CC variable, or else the system's C driver; for bitcode, clang with lld.
Strings c_driver(Arena *arena, bool links_bitcode);

#endif
