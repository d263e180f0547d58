// From a checked program to machine code, and the command that links it.
#ifndef GTFL_BACKEND_H
#define GTFL_BACKEND_H

#include "gtfl/codegen.h"

// The caller frees each.
typedef LIST(Text) Objects;

// Runs every pass, and gives the program in the wanted format. Only a large one in FORMAT_OBJECT comes as several
// objects. Returns what went wrong, or NULL. It stops early if a pass reports an error.
const char *compile_program(Objects *out, Program *program, const CodegenOptions *options, Diagnostics *diagnostics);

const char *llvm_version(void);
const char *target_triple(Arena *arena, const CodegenOptions *options);
// The handler must not return.
void set_codegen_failure_handler(void (*handler)(const char *reason));

// ---- Processors (processors.c)

// Sets the processor from the values of -march and -mcpu, which may be NULL. Returns what is wrong with them, or NULL.
const char *choose_cpu(Arena *arena, CodegenOptions *options, const char *architecture, const char *cpu);

// ---- Linking (link.c)

// What a C driver needs in order to link GTFL objects.
void add_link_flags(Arena *arena, Strings *flags, const char *runtime_library, bool is_executable);
// The words of the CC variable.
Strings named_c_driver(Arena *arena);
// The clang of our LLVM.
const char *clang_path(void);
// The named driver, or else the system's; for bitcode, clang with lld.
Strings c_driver(Arena *arena, bool links_bitcode);

#endif
