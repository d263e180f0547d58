// Takes a program through the last RL passes and LLVM's, and writes it out.
#include "emitter.h"

#include <llvm-c/Analysis.h>
#include <llvm-c/BitWriter.h>
#include <llvm-c/ErrorHandling.h>
#include <llvm-c/Target.h>
#include <llvm-c/TargetMachine.h>
#include <llvm-c/Transforms/PassBuilder.h>
#include <llvm/Config/llvm-config.h>
#include <string.h>

static const char *take_message(Arena *arena, char *message) {
    const char *copy = arena_format(arena, "%s", message);
    LLVMDisposeMessage(message);
    return copy;
}

const char *llvm_version(void) {
    return LLVM_VERSION_STRING;
}

const char *target_triple(Arena *arena) {
    return take_message(arena, LLVMGetDefaultTargetTriple());
}

bool choose_cpu(Arena *arena, CodegenOptions *options, const char *name) {
    bool is_native = strcmp(name, "native") == 0;
    options->cpu = is_native ? take_message(arena, LLVMGetHostCPUName()) : name;
    options->cpu_features = is_native ? take_message(arena, LLVMGetHostCPUFeatures()) : "";
    return is_native || (!strchr(name, ' ') && strstr(" " GTFL_CPU_NAMES " ", arena_format(arena, " %s ", name)));
}

// std::set_new_handler. Without one, LLVM aborts when it runs out of memory.
void *set_new_handler(void (*handler)(void)) __asm__("_ZSt15set_new_handlerPFvvE");

void set_codegen_failure_handler(void (*handler)(const char *reason)) {
    LLVMInstallFatalErrorHandler(handler);
    set_new_handler(out_of_memory);
}

static const char *create_machine(Emitter *e, LLVMTargetMachineRef *machine) {
    // Even at -O0 registers are allocated properly: a value left in a stack slot can keep a whole stream alive.
    static const LLVMCodeGenOptLevel levels[] = {LLVMCodeGenLevelLess, LLVMCodeGenLevelLess, LLVMCodeGenLevelDefault,
                                                 LLVMCodeGenLevelAggressive};
    const CodegenOptions *options = e->options;
    bool is_hurried = !options->level && (options->has_debug_info || e->plan->is_huge);
    LLVMInitializeNativeTarget();
    LLVMInitializeNativeAsmPrinter();
    LLVMInitializeNativeAsmParser();
    LLVMTargetRef target;
    char *message;
    if (LLVMGetTargetFromTriple(LLVMGetTarget(e->module), &target, &message))
        return take_message(e->arena, message);
    *machine = LLVMCreateTargetMachine(
        target, LLVMGetTarget(e->module), options->cpu ? options->cpu : "", options->cpu ? options->cpu_features : "",
        is_hurried ? LLVMCodeGenLevelNone : levels[options->level], LLVMRelocPIC, LLVMCodeModelDefault);
    return NULL;
}

static const char *run_passes(Emitter *e, LLVMTargetMachineRef machine, const char *passes) {
    LLVMPassBuilderOptionsRef options = LLVMCreatePassBuilderOptions();
    LLVMPassBuilderOptionsSetSLPVectorization(options, e->options->level > 1);
    LLVMErrorRef error = LLVMRunPasses(e->module, passes, machine, options);
    LLVMDisposePassBuilderOptions(options);
    if (!error)
        return NULL;
    char *message = LLVMGetErrorMessage(error);
    const char *copy = arena_format(e->arena, "%s", message);
    LLVMDisposeErrorMessage(message);
    return copy;
}

static const char *optimise(Emitter *e, LLVMTargetMachineRef machine) {
    int level = e->options->level;
    if (!level) {
        keep_indexed_objects_alive(e);
        expand_allocations(e);
        drop_unused_runtime(e);
        return NULL;
    }
    drop_unused_runtime(e);
    pin_tail_callers(e);
    const char *problem = run_passes(e, machine, arena_format(e->arena, "default<O%d>", level));
    unpin_tail_callers(e);
    keep_indexed_objects_alive(e);
    expand_allocations(e);
    return problem ? problem : run_passes(e, machine, "always-inline,function(early-cse,simplifycfg),globaldce");
}

static const char *write_module(Emitter *e, LLVMTargetMachineRef machine, Text *out) {
    OutputFormat format = e->options->format;
    char *message = NULL;
    if (format == FORMAT_IR) {
        message = LLVMPrintModuleToString(e->module);
        text_append(out, message);
        LLVMDisposeMessage(message);
        return NULL;
    }
    LLVMMemoryBufferRef buffer = format == FORMAT_BITCODE ? LLVMWriteBitcodeToMemoryBuffer(e->module) : NULL;
    LLVMCodeGenFileType kind = format == FORMAT_OBJECT ? LLVMObjectFile : LLVMAssemblyFile;
    if (!buffer && LLVMTargetMachineEmitToMemoryBuffer(machine, e->module, kind, &message, &buffer))
        return take_message(e->arena, message);
    text_append_bytes(out, LLVMGetBufferStart(buffer), LLVMGetBufferSize(buffer));
    LLVMDisposeMemoryBuffer(buffer);
    return NULL;
}

static const char *lower(Emitter *e, Text *out) {
    LLVMTargetMachineRef machine = NULL;
    const char *problem = create_machine(e, &machine);
    if (problem)
        return problem;
    problem = optimise(e, machine);
    gather_roots(e);
    if (may_be_optimised_again(e))
        pin_tail_callers(e);
    problem = problem ? problem : write_module(e, machine, out);
    LLVMDisposeTargetMachine(machine);
    return problem;
}

static const char *verify(Emitter *e) {
    char *message = NULL;
    bool is_broken = LLVMVerifyModule(e->module, LLVMReturnStatusAction, &message);
    const char *report = take_message(e->arena, message);
    return is_broken ? arena_format(e->arena, "internal error: invalid IR\n%s", report) : NULL;
}

static void start_module(Emitter *e) {
    LLVMContextRef context = e->context = LLVMContextCreate();
    e->builder = LLVMCreateBuilderInContext(context);
    e->i1 = LLVMInt1TypeInContext(context);
    e->i8 = LLVMInt8TypeInContext(context);
    e->i32 = LLVMInt32TypeInContext(context);
    e->i64 = LLVMInt64TypeInContext(context);
    e->f64 = LLVMDoubleTypeInContext(context);
    e->ptr = LLVMPointerTypeInContext(context, 0);
    e->void_type = LLVMVoidTypeInContext(context);
    e->pair = LLVMStructTypeInContext(context, (LLVMTypeRef[]){e->ptr, e->ptr}, 2, false);
    LLVMContextSetDiscardValueNames(context, e->options->format == FORMAT_OBJECT);
    load_runtime(e);
    // The identifier is printed in a comment, unescaped, so it cannot be the path.
    LLVMSetModuleIdentifier(e->module, "gtfl", strlen("gtfl"));
    LLVMSetSourceFileName(e->module, e->program->root->path, strlen(e->program->root->path));
}

const char *generate_code(Text *out, Program *program, const CodegenOptions *options, Diagnostics *diagnostics) {
    if (!options->export_prefix)
        show_result(program);
    if (options->level || !options->has_debug_info)
        propagate(program);
    Plan *plan = plan_program(program, options->level);
    Emitter e = {program->arena, program, options, diagnostics, plan->flow, plan};
    start_module(&e);
    emit_program(&e);
    const char *problem = verify(&e);
    if (!problem && options->format != FORMAT_NOTHING)
        problem = lower(&e, out);
    LLVMDisposeBuilder(e.builder);
    LLVMContextDispose(e.context);
    map_free(&e.runtime);
    map_free(&e.made);
    map_free(&e.globals);
    return problem;
}
