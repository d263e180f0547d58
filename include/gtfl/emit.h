// From a planned program to LLVM IR.
#ifndef GTFL_EMIT_H
#define GTFL_EMIT_H

#include "gtfl/codegen.h"
#include "gtfl/plan.h"

#include <llvm-c/Core.h>

// The C API has no name for tailcc.
#define TAIL_CALL_CONVENTION 18

// A call in the source.
typedef struct {
    Span span;
    const char *function; // that makes it; NULL if that is one of the compiler's
    bool may_enter_library;
} CallSite;

// Disposing of the context frees it.
typedef struct {
    LLVMContextRef context;
    LLVMModuleRef module;
    Map runtime; // (name, NULL) -> the function or global of the runtime's bitcode
    Map sure;    // (name, NULL), for those that cannot fail
    Map call_sites;
    SourceMap *map;
    const char *marks_section, *code_section;
    LLVMValueRef top_level;
    const char *tag; // a name that no other module in the same link has
} Ir;

Ir emit_module(const Program *program, Plan *plan, SourceMap *map, const CodegenOptions *options,
               Diagnostics *diagnostics);

// The call at a debug location, whatever it has been inlined into, or NULL.
const CallSite *call_site_at(const Ir *ir, LLVMMetadataRef location);
// The module refers to it from the start, but it is complete only once the calls have been marked.
void define_source_map(const Ir *ir, const char *warnings);

bool is_aarch64(const char *triple);
bool has_attribute(LLVMValueRef function, const char *name);
void drop_unused_runtime(const Ir *ir);
// Replaces the opaque calls that allocate by the fast path.
void expand_allocations(const Ir *ir);
// The collector sees the object at least until the builder's position.
void keep_alive(LLVMBuilderRef builder, LLVMValueRef object);

#endif
