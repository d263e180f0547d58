// LLVM's passes, and what has to happen around them.
#include "backend.h"

#include <llvm-c/Analysis.h>
#include <llvm-c/Transforms/PassBuilder.h>

const char *verify_ir(Backend *backend) {
    char *message = NULL;
    bool is_broken = LLVMVerifyModule(backend->ir.module, LLVMReturnStatusAction, &message);
    const char *report = take_message(backend->arena, message);
    return is_broken ? arena_format(backend->arena, "internal error: invalid IR\n%s", report) : NULL;
}

static void run_passes(Backend *backend, const char *passes) {
    LLVMPassBuilderOptionsRef options = LLVMCreatePassBuilderOptions();
    LLVMPassBuilderOptionsSetSLPVectorization(options, backend->options->level > 1);
    LLVMErrorRef error = LLVMRunPasses(backend->ir.module, passes, backend->machine, options);
    LLVMDisposePassBuilderOptions(options);
    if (error)
        internal_error("LLVM refuses the passes %s: %s", passes, LLVMGetErrorMessage(error));
}

void optimise(Backend *backend) {
    drop_unused_runtime(&backend->ir);
    pin_tail_callers(backend);
    run_passes(backend, arena_format(backend->arena, "default<O%d>", backend->options->level));
    unpin_tail_callers(backend);
}

void tidy_up(Backend *backend) {
    if (backend->options->level)
        run_passes(backend, "always-inline,function(early-cse,simplifycfg),globaldce");
    else
        drop_unused_runtime(&backend->ir);
}

// This waits for the optimiser, which splits globals and leaves alone those that have a section.
void gather_roots(Backend *backend) {
    for (LLVMValueRef global = LLVMGetFirstGlobal(backend->ir.module); global; global = LLVMGetNextGlobal(global)) {
        if (LLVMGetLinkage(global) != LLVMInternalLinkage || LLVMIsGlobalConstant(global))
            continue;
        LLVMSetSection(global, "gtfl_roots");
        if (LLVMGetAlignment(global) < GTFL_WORD)
            LLVMSetAlignment(global, GTFL_WORD);
    }
}
