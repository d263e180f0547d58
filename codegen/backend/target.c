// The machine that code is made for, and writing a module out.
#include "backend.h"

#include <llvm-c/BitWriter.h>
#include <llvm-c/ErrorHandling.h>
#include <llvm-c/Support.h>
#include <llvm-c/Target.h>
#include <llvm/Config/llvm-config.h>

const char *take_message(Arena *arena, char *message) {
    const char *copy = arena_format(arena, "%s", message);
    LLVMDisposeMessage(message);
    return copy;
}

const char *llvm_version(void) {
    return LLVM_VERSION_STRING;
}

const char *target_triple(Arena *arena, const CodegenOptions *options) {
    return options->is_cross ? "aarch64-unknown-linux-gnu" : take_message(arena, LLVMGetDefaultTargetTriple());
}

// std::set_new_handler. Without one, LLVM aborts when it runs out of memory.
void *set_new_handler(void (*handler)(void)) __asm__("_ZSt15set_new_handlerPFvvE");

void set_codegen_failure_handler(void (*handler)(const char *reason)) {
    LLVMInstallFatalErrorHandler(handler);
    set_new_handler(out_of_memory);
}

static void initialise_target(const CodegenOptions *options) {
    if (!options->is_cross) {
        LLVMInitializeNativeTarget();
        LLVMInitializeNativeAsmPrinter();
        LLVMInitializeNativeAsmParser();
        return;
    }
#ifdef GTFL_LLVM_HAS_AARCH64 // or else LLVM says that it has no such target
    LLVMInitializeAArch64TargetInfo();
    LLVMInitializeAArch64Target();
    LLVMInitializeAArch64TargetMC();
    LLVMInitializeAArch64AsmPrinter();
    LLVMInitializeAArch64AsmParser();
#endif
}

// A short loop that straddles a 32-byte boundary can take half as long again, and LLVM aligns loops to 16 bytes.
static void align_inner_loops(void) {
    static bool is_set; // an option may be given only once
    static const char *const arguments[] = {"gtflc", "-x86-experimental-pref-innermost-loop-alignment=5"};
    if (is_set)
        return;
    LLVMParseCommandLineOptions(2, arguments, "");
    is_set = true;
}

const char *create_machine(Backend *backend, bool is_huge) {
    // Even at -O0 registers are allocated properly: a value left in a stack slot can keep a whole stream alive.
    static const LLVMCodeGenOptLevel levels[] = {LLVMCodeGenLevelLess, LLVMCodeGenLevelLess, LLVMCodeGenLevelDefault,
                                                 LLVMCodeGenLevelAggressive};
    const CodegenOptions *options = backend->options;
    bool is_hurried = !options->level && (options->has_debug_info || is_huge);
    initialise_target(options);
    if (!is_aarch64(LLVMGetTarget(backend->ir.module)))
        align_inner_loops();
    LLVMTargetRef target;
    char *message;
    if (LLVMGetTargetFromTriple(LLVMGetTarget(backend->ir.module), &target, &message))
        return take_message(backend->arena, message);
    backend->machine = LLVMCreateTargetMachine(
        target, LLVMGetTarget(backend->ir.module), options->cpu ? options->cpu : "",
        options->cpu ? options->cpu_features : "", is_hurried ? LLVMCodeGenLevelNone : levels[options->level],
        LLVMRelocPIC, LLVMCodeModelDefault);
    return NULL;
}

const char *write_module(Backend *backend, Text *out) {
    OutputFormat format = backend->options->format;
    char *message = NULL;
    if (format == FORMAT_IR) {
        message = LLVMPrintModuleToString(backend->ir.module);
        text_append(out, message);
        LLVMDisposeMessage(message);
        return NULL;
    }
    LLVMMemoryBufferRef buffer = format == FORMAT_BITCODE ? LLVMWriteBitcodeToMemoryBuffer(backend->ir.module) : NULL;
    LLVMCodeGenFileType kind = format == FORMAT_OBJECT ? LLVMObjectFile : LLVMAssemblyFile;
    if (!buffer && LLVMTargetMachineEmitToMemoryBuffer(backend->machine, backend->ir.module, kind, &message, &buffer))
        return take_message(backend->arena, message);
    text_append_bytes(out, LLVMGetBufferStart(buffer), LLVMGetBufferSize(buffer));
    LLVMDisposeMemoryBuffer(buffer);
    return NULL;
}
