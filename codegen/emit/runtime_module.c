// Every module starts as the bitcode of runtime/inline, which declares the runtime and defines its fast paths.
#include "emitter.h"

#include <llvm-c/BitReader.h>
#include <string.h>

extern const char native_bitcode[], aarch64_bitcode[];
extern const size_t native_bitcode_size, aarch64_bitcode_size;

// The C API takes these attributes as LLVM encodes them: two bits of access for each kind of memory, and so on.
enum {
    READS_ALL_MEMORY = 1 | 1 << 2 | 1 << 4,
    CHANGES_INACCESSIBLE_MEMORY = 3 << 2,
    ALLOCATES = 1,
};
static const uint64_t SIZE_IS_FIRST_ARGUMENT = UINT32_MAX;

static const char *name_of(LLVMValueRef value) {
    size_t length;
    const char *name = LLVMGetValueName2(value, &length);
    return intern_bytes(name, length);
}

// Functions inline only into those whose target includes theirs, so all get the same one: clang's, unless one is named.
static void choose_target(Emitter *e) {
    static const char *const keys[] = {"target-cpu", "target-features", "tune-cpu"};
    const char *cpu = e->options->cpu;
    LLVMValueRef sample = LLVMGetNamedFunction(e->module, "gtfl_cast");
    for (size_t i = 0; i < COUNT_OF(keys); i++) {
        unsigned length = (unsigned)strlen(keys[i]);
        const char *value = i == 1 ? e->options->cpu_features : cpu;
        LLVMAttributeRef chosen =
            cpu ? LLVMCreateStringAttribute(e->context, keys[i], length, value, (unsigned)strlen(value))
                : LLVMGetStringAttributeAtIndex(sample, LLVMAttributeFunctionIndex, keys[i], length);
        if (chosen)
            PUSH(e->arena, e->target_attributes, chosen);
    }
}

static void adopt(Emitter *e, LLVMValueRef symbol) {
    const char *name = name_of(symbol);
    map_put(&e->runtime, name, NULL, symbol);
    // Not hidden: a GTFL shared library in the same process must find all of this runtime, or none.
    bool is_program = !e->options->export_prefix && !e->options->is_shareable;
    if (LLVMIsDeclaration(symbol) && is_program && strncmp(name, "gtfl_", strlen("gtfl_")) == 0)
        LLVMSetVisibility(symbol, LLVMProtectedVisibility);
    if (!LLVMIsAFunction(symbol))
        return;
    if (has_attribute(symbol, "nounwind"))
        map_put(&e->sure, name, NULL, symbol);
    else if (marks_calls(e->options))
        add_attribute(e, symbol, "nomerge", 0);
    if (!e->plan->has_handlers)
        add_attribute(e, symbol, "nounwind", 0);
    // A failure changes nothing that the program can see, so the code around it need not expect it to.
    // Nor need it when the stack has grown: a stale limit only makes it ask again.
    if (LLVMIsDeclaration(symbol) && (has_attribute(symbol, "noreturn") || name == intern("gtfl_extend_stack")))
        add_attribute(e, symbol, "memory", READS_ALL_MEMORY | CHANGES_INACCESSIBLE_MEMORY);
    if (LLVMIsDeclaration(symbol) && has_attribute(symbol, "noreturn") && e->options->level)
        make_weightless(e, symbol);
    if (LLVMIsDeclaration(symbol))
        return;
    add_attribute(e, symbol, "alwaysinline", 0);
    EACH (target, e->target_attributes)
        LLVMAddAttributeAtIndex(symbol, LLVMAttributeFunctionIndex, *target);
    if (name != intern("gtfl_allocate_now"))
        LLVMSetLinkage(symbol, LLVMInternalLinkage);
}

// While an allocation is this opaque call, LLVM can delete objects that do not escape.
//
// It must not say what a new object holds, not even that it is uninitialised. GlobalOpt would then replace the one
// allocation that is ever stored in some global by a static object, however often that allocation runs.
static void declare_allocator(Emitter *e) {
    LLVMTypeRef type = LLVMGlobalGetValueType(runtime_symbol(e, "gtfl_allocate_now"));
    LLVMValueRef function = LLVMAddFunction(e->module, "gtfl_allocate", type);
    add_attribute(e, function, "nounwind", 0);
    add_attribute(e, function, "willreturn", 0);
    // A library goes on after memory has run out, and must then see what it had written.
    add_attribute(e, function, "memory",
                  CHANGES_INACCESSIBLE_MEMORY | (e->options->export_prefix ? READS_ALL_MEMORY : 0));
    add_attribute(e, function, "allockind", ALLOCATES);
    add_attribute(e, function, "allocsize", SIZE_IS_FIRST_ARGUMENT);
    LLVMAddTargetDependentFunctionAttr(function, "alloc-family", "gtfl");
    LLVMAddAttributeAtIndex(function, LLVMAttributeReturnIndex, attribute(e, "noalias", 0));
    LLVMAddAttributeAtIndex(function, LLVMAttributeReturnIndex, attribute(e, "nonnull", 0));
    LLVMAddAttributeAtIndex(function, LLVMAttributeReturnIndex, attribute(e, "align", GTFL_WORD));
    map_put(&e->runtime, intern("gtfl_allocate"), NULL, function);
    map_put(&e->sure, intern("gtfl_allocate"), NULL, function);
}

bool is_aarch64(const char *triple) {
    return strncmp(triple, "aarch64-", strlen("aarch64-")) == 0;
}

void load_runtime(Emitter *e) {
    LLVMMemoryBufferRef buffer =
        e->options->is_cross ? LLVMCreateMemoryBufferWithMemoryRange(aarch64_bitcode, aarch64_bitcode_size, "", false)
                             : LLVMCreateMemoryBufferWithMemoryRange(native_bitcode, native_bitcode_size, "", false);
    LLVMParseBitcodeInContext2(e->context, buffer, &e->module);
    LLVMDisposeMemoryBuffer(buffer);
    LLVMDeleteGlobal(LLVMGetNamedGlobal(e->module, "gtfl_declarations"));
    LLVMDeleteGlobal(LLVMGetNamedGlobal(e->module, "gtfl_predefined_declarations"));
    LLVMDeleteGlobal(LLVMGetNamedGlobal(e->module, "gtfl_foreign_declarations"));
    choose_target(e);
    for (LLVMValueRef function = LLVMGetFirstFunction(e->module); function; function = LLVMGetNextFunction(function))
        adopt(e, function);
    for (LLVMValueRef global = LLVMGetFirstGlobal(e->module); global; global = LLVMGetNextGlobal(global))
        adopt(e, global);
    declare_allocator(e);
}

// The tables of declarations leave constants behind that still count as users.
static bool is_used(LLVMValueRef value) {
    for (LLVMUseRef use = LLVMGetFirstUse(value); use; use = LLVMGetNextUse(use)) {
        LLVMValueRef user = LLVMGetUser(use);
        if (!LLVMIsConstant(user) || LLVMIsAGlobalValue(user) || is_used(user))
            return true;
    }
    return false;
}

static bool is_unused_runtime(const Ir *ir, LLVMValueRef symbol) {
    bool is_kept = !LLVMIsDeclaration(symbol) && LLVMGetLinkage(symbol) == LLVMExternalLinkage;
    return !is_kept && map_get(&ir->runtime, name_of(symbol), NULL) == symbol && !is_used(symbol);
}

void drop_unused_runtime(const Ir *ir) {
    for (bool has_dropped = true; has_dropped;) {
        has_dropped = false;
        for (LLVMValueRef next, function = LLVMGetFirstFunction(ir->module); function; function = next) {
            next = LLVMGetNextFunction(function);
            if (is_unused_runtime(ir, function)) {
                LLVMDeleteFunction(function);
                has_dropped = true;
            }
        }
    }
    for (LLVMValueRef next, global = LLVMGetFirstGlobal(ir->module); global; global = next) {
        next = LLVMGetNextGlobal(global);
        if (is_unused_runtime(ir, global))
            LLVMDeleteGlobal(global);
    }
}

// Where the size is not known, the fast path is as long as a call and little faster.
static void call_for_unknown_sizes(const Ir *ir, LLVMValueRef opaque) {
    LLVMValueRef general = NULL;
    for (LLVMUseRef next, use = LLVMGetFirstUse(opaque); use; use = next) {
        next = LLVMGetNextUse(use);
        LLVMValueRef call = LLVMGetUser(use);
        if (LLVMIsConstant(LLVMGetOperand(call, 0)))
            continue;
        general = general ? general : LLVMAddFunction(ir->module, "gtfl_allocate_any", LLVMGlobalGetValueType(opaque));
        LLVMSetOperand(call, LLVMGetNumArgOperands(call), general);
    }
}

// What LLVM has inferred about the memory that functions touch does not cover the free slots.
void expand_allocations(const Ir *ir) {
    LLVMValueRef opaque = LLVMGetNamedFunction(ir->module, "gtfl_allocate");
    LLVMValueRef expanded = LLVMGetNamedFunction(ir->module, "gtfl_allocate_now");
    LLVMSetLinkage(expanded, LLVMInternalLinkage);
    if (!opaque)
        return;
    call_for_unknown_sizes(ir, opaque);
    LLVMReplaceAllUsesWith(opaque, expanded);
    LLVMDeleteFunction(opaque);
    unsigned memory = LLVMGetEnumAttributeKindForName("memory", strlen("memory"));
    for (LLVMValueRef function = LLVMGetFirstFunction(ir->module); function; function = LLVMGetNextFunction(function))
        if (!LLVMIsDeclaration(function))
            LLVMRemoveEnumAttributeAtIndex(function, LLVMAttributeFunctionIndex, memory);
}
