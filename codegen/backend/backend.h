// What the steps from IR to machine code share.
#ifndef GTFL_BACKEND_INTERNAL_H
#define GTFL_BACKEND_INTERNAL_H

#include "gtfl/backend.h"
#include "gtfl/emit.h"

#include <llvm-c/TargetMachine.h>

typedef struct {
    Arena *arena;
    const CodegenOptions *options;
    Ir ir;
    LLVMBuilderRef builder;
    LLVMTypeRef ptr;
    LLVMTargetMachineRef machine;
} Backend;

// By clang or the linker, which get the module as IR.
static inline bool may_be_optimised_again(const Backend *backend) {
    return backend->options->format == FORMAT_IR || backend->options->format == FORMAT_BITCODE;
}

// ---- The target (target.c). Those that can fail return what went wrong, or NULL.

const char *create_machine(Backend *backend, bool is_huge);
const char *write_module(Backend *backend, Text *out);
// Moves one of LLVM's messages to the arena.
const char *take_message(Arena *arena, char *message);

// ---- LLVM's passes (optimise.c)

const char *verify_ir(Backend *backend);
void optimise(Backend *backend);
// Inlines what has been expanded since the optimiser ran, and drops what is unused.
void tidy_up(Backend *backend);
// Puts the mutable globals where the collector looks.
void gather_roots(Backend *backend);

// Lets an error name the calls that are in progress (marks.c).
void mark_calls(Backend *backend);
// Replaces each invoke by a call through the runtime, which can end it early (handlers.c).
void lower_handlers(Backend *backend);

// ---- Workarounds (keep_alive.c, tail_callers.c)

void keep_indexed_objects_alive(Backend *backend);
void pin_tail_callers(Backend *backend);
void unpin_tail_callers(Backend *backend);

#endif
