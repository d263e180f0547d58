// From a planned program to LLVM IR.
#ifndef GTFL_EMIT_H
#define GTFL_EMIT_H

#include "gtfl/codegen.h"
#include "gtfl/plan.h"

#include <llvm-c/Core.h>

// Disposing of the context frees it.
typedef struct {
    LLVMContextRef context;
    LLVMModuleRef module;
    Map runtime; // (name, NULL) -> the function or global of the runtime's bitcode
} Ir;

Ir emit_module(const Program *program, Plan *plan, const CodegenOptions *options, Diagnostics *diagnostics);

void drop_unused_runtime(const Ir *ir);
// Replaces the opaque calls that allocate by the fast path.
void expand_allocations(const Ir *ir);
// The collector sees the object at least until the builder's position.
void keep_alive(LLVMBuilderRef builder, LLVMValueRef object);

#endif
