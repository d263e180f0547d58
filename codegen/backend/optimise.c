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

void drop_what_is_unused(Backend *backend) {
    run_passes(backend, "globaldce");
}

#define COMBINE "instcombine<no-verify-fixpoint>,"
#define BRANCHES "simplifycfg<switch-range-to-icmp>,"

// LLVM's own -O2 does all its work on a function each time that the function is inlined, and repeats most of it in case
// a C++ template needs it. Here the inliner sees functions that have only been tidied, and the rest is done once.
static const char USUAL_PASSES[] =
    // Fold the fast paths, most of whose arguments are constants.
    "always-inline,function<eager-inv>(lower-expect,simplifycfg,sroa<modify-cfg>,early-cse),"
    "ipsccp,globalopt,function<eager-inv>(mem2reg),require<globals-aa>,function(invalidate<aa>),"
    // Inline.
    "cgscc(inline,function<eager-inv;no-rerun>(sroa<modify-cfg>,early-cse<memssa>," COMBINE BRANCHES "tailcallelim),"
    "function-attrs,function(require<should-not-run-function-passes>)),"
    "deadargelim,globalopt,elim-avail-extern,globaldce,"
    // Remove checks by what is known of ranges.
    "function<eager-inv>(jump-threading,correlated-propagation," BRANCHES "reassociate,constraint-elimination,"
    // Simplify loops.
    "loop-mssa(loop-instsimplify,loop-simplifycfg,licm<no-allowspeculation>,loop-rotate,licm<allowspeculation>,"
    "simple-loop-unswitch<no-nontrivial;trivial>)," BRANCHES COMBINE "loop(loop-idiom,indvars,loop-deletion,"
    "loop-unroll-full),"
    // Remove loads, stores and allocations.
    "gvn,sccp," COMBINE "jump-threading,correlated-propagation,adce,dse,loop-mssa(licm<allowspeculation>)," BRANCHES
    // Vectorise and unroll.
    "loop(loop-rotate),loop-vectorize,infer-alignment,simplifycfg<forward-switch-cond;switch-range-to-icmp;"
    "switch-to-lookup;no-keep-loops;hoist-common-insts;sink-common-insts>,slp-vectorizer,loop-unroll<O2>," COMBINE
    "div-rem-pairs,tailcallelim,simplifycfg),globaldce,constmerge";

void optimise(Backend *backend) {
    static const char *const passes[] = {[1] = "default<O1>", [2] = USUAL_PASSES, [3] = "default<O3>"};
    drop_unused_runtime(&backend->ir);
    pin_tail_callers(backend);
    run_passes(backend, passes[backend->options->level]);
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
