// On AArch64, passes the arguments of a tailcc call that find no register through a buffer, and not on the stack.
//
// A tailcc function pops its own arguments, and its caller then moves the stack pointer back. LLVM 19 may put a spill
// or a reload between the two, with an offset that is right only afterwards.
//
// The caller fills the buffer last and the callee reads it first. Nothing runs in between, so one buffer serves all
// calls, and the collector need not look at it.
#include "backend.h"

#include <llvm-c/DebugInfo.h>
#include <llvm-c/Target.h>
#include <string.h>

enum { ARGUMENT_REGISTERS = 8, BUFFER_ALIGNMENT = 16 }; // there are so many for words, and as many for reals

typedef LIST(unsigned) Positions;

typedef struct {
    Positions kept, spare;
    LLVMTypeRef narrowed; // the function type with the kept parameters
    LLVMTypeRef layout;   // of the spare ones in the buffer
} Division;

typedef struct {
    Backend *backend;
    LLVMValueRef buffer; // stands in until the size is known
    size_t size;
} Rewriting;

static Division divide_parameters(const Backend *backend, LLVMTypeRef type) {
    unsigned count = LLVMCountParamTypes(type), words = 0, reals = 0;
    LLVMTypeRef *parameters = NEW_ARRAY(backend->arena, LLVMTypeRef, count);
    LLVMGetParamTypes(type, parameters);
    Division division = {0};
    LIST(LLVMTypeRef) kept = {0}, spare = {0};
    for (unsigned i = 0; i < count; i++) {
        LLVMTypeKind kind = LLVMGetTypeKind(parameters[i]);
        unsigned *used = kind == LLVMIntegerTypeKind || kind == LLVMPointerTypeKind ? &words : &reals;
        if (++*used <= ARGUMENT_REGISTERS) {
            PUSH(backend->arena, division.kept, i);
            PUSH(backend->arena, kept, parameters[i]);
        } else {
            PUSH(backend->arena, division.spare, i);
            PUSH(backend->arena, spare, parameters[i]);
        }
    }
    division.narrowed = LLVMFunctionType(LLVMGetReturnType(type), kept.items, (unsigned)kept.count, false);
    division.layout = LLVMStructTypeInContext(backend->ir.context, spare.items, (unsigned)spare.count, false);
    return division;
}

static bool is_too_wide(const Backend *backend, unsigned convention, LLVMTypeRef type) {
    return convention == TAIL_CALL_CONVENTION && LLVMCountParamTypes(type) > ARGUMENT_REGISTERS &&
           divide_parameters(backend, type).spare.count;
}

static LLVMValueRef spare_address(Rewriting *rewriting, const Division *division, unsigned index) {
    const Ir *ir = &rewriting->backend->ir;
    if (!rewriting->buffer)
        rewriting->buffer = LLVMAddGlobal(ir->module, LLVMInt8TypeInContext(ir->context), "");
    size_t size = LLVMABISizeOfType(LLVMGetModuleDataLayout(ir->module), division->layout);
    rewriting->size = max_size(rewriting->size, size);
    return LLVMBuildStructGEP2(rewriting->backend->builder, division->layout, rewriting->buffer, index, "");
}

static void narrow_call(Rewriting *rewriting, LLVMValueRef call) {
    Backend *backend = rewriting->backend;
    Division division = divide_parameters(backend, LLVMGetCalledFunctionType(call));
    LLVMPositionBuilderBefore(backend->builder, call);
    LLVMSetCurrentDebugLocation2(backend->builder, LLVMInstructionGetDebugLoc(call));
    for (unsigned i = 0; i < division.spare.count; i++) {
        LLVMValueRef argument = LLVMGetOperand(call, division.spare.items[i]);
        LLVMBuildStore(backend->builder, argument, spare_address(rewriting, &division, i));
    }
    LIST(LLVMValueRef) arguments = {0};
    EACH (position, division.kept)
        PUSH(backend->arena, arguments, LLVMGetOperand(call, *position));
    LLVMValueRef narrow = LLVMBuildCall2(backend->builder, division.narrowed, LLVMGetCalledValue(call), arguments.items,
                                         (unsigned)arguments.count, "");
    LLVMSetInstructionCallConv(narrow, TAIL_CALL_CONVENTION);
    LLVMSetTailCallKind(narrow, LLVMGetTailCallKind(call));
    LLVMReplaceAllUsesWith(call, narrow);
    LLVMInstructionEraseFromParent(call);
}

static void narrow_calls_in(Rewriting *rewriting, LLVMValueRef function) {
    for (LLVMBasicBlockRef block = LLVMGetFirstBasicBlock(function); block; block = LLVMGetNextBasicBlock(block)) {
        for (LLVMValueRef each = LLVMGetFirstInstruction(block), next; each; each = next) {
            next = LLVMGetNextInstruction(each);
            if (LLVMIsACallInst(each) &&
                is_too_wide(rewriting->backend, LLVMGetInstructionCallConv(each), LLVMGetCalledFunctionType(each)))
                narrow_call(rewriting, each);
        }
    }
}

static void move_body(Rewriting *rewriting, LLVMValueRef wide, LLVMValueRef narrow, const Division *division) {
    LLVMBuilderRef builder = rewriting->backend->builder;
    for (LLVMBasicBlockRef block; (block = LLVMGetFirstBasicBlock(wide));) {
        LLVMRemoveBasicBlockFromParent(block);
        LLVMAppendExistingBasicBlock(narrow, block);
    }
    copy_metadata(wide, narrow);
    LLVMBasicBlockRef entry = LLVMGetEntryBasicBlock(narrow);
    LLVMPositionBuilderBeforeInstrAndDbgRecords(builder, LLVMGetFirstInstruction(entry));
    LLVMSetCurrentDebugLocation2(builder, NULL);
    for (unsigned i = 0; i < division->kept.count; i++)
        LLVMReplaceAllUsesWith(LLVMGetParam(wide, division->kept.items[i]), LLVMGetParam(narrow, i));
    for (unsigned i = 0; i < division->spare.count; i++) {
        LLVMValueRef parameter = LLVMGetParam(wide, division->spare.items[i]);
        LLVMValueRef address = spare_address(rewriting, division, i);
        LLVMReplaceAllUsesWith(parameter, LLVMBuildLoad2(builder, LLVMTypeOf(parameter), address, ""));
    }
}

static void narrow_function(Rewriting *rewriting, LLVMValueRef wide) {
    Division division = divide_parameters(rewriting->backend, LLVMGlobalGetValueType(wide));
    LLVMValueRef narrow = declare_successor(rewriting->backend, wide, division.narrowed);
    LLVMSetLinkage(narrow, LLVMGetLinkage(wide));
    if (!LLVMIsDeclaration(wide))
        move_body(rewriting, wide, narrow, &division);
    LLVMDeleteFunction(wide);
}

// As a common symbol it gets the largest size that any part or module in the link asks for.
static void define_buffer(const Rewriting *rewriting) {
    const Ir *ir = &rewriting->backend->ir;
    LLVMTypeRef type = LLVMArrayType2(LLVMInt8TypeInContext(ir->context), rewriting->size);
    LLVMValueRef buffer = LLVMAddGlobal(ir->module, type, "gtfl.spare_arguments");
    LLVMSetInitializer(buffer, LLVMConstNull(type));
    LLVMSetLinkage(buffer, LLVMCommonLinkage);
    LLVMSetVisibility(buffer, LLVMHiddenVisibility);
    LLVMSetAlignment(buffer, BUFFER_ALIGNMENT);
    LLVMReplaceAllUsesWith(rewriting->buffer, buffer);
    LLVMDeleteGlobal(rewriting->buffer);
}

// What LLVM has inferred about the memory that functions touch leaves out the buffer.
static void forget_effects(const Backend *backend) {
    unsigned memory = LLVMGetEnumAttributeKindForName("memory", strlen("memory"));
    for (LLVMValueRef function = LLVMGetFirstFunction(backend->ir.module); function;
         function = LLVMGetNextFunction(function))
        if (LLVMGetFunctionCallConv(function) != LLVMCCallConv || !LLVMIsDeclaration(function))
            LLVMRemoveEnumAttributeAtIndex(function, LLVMAttributeFunctionIndex, memory);
}

void keep_arguments_off_the_stack(Backend *backend) {
    Rewriting rewriting = {backend};
    for (LLVMValueRef function = LLVMGetFirstFunction(backend->ir.module); function;
         function = LLVMGetNextFunction(function))
        narrow_calls_in(&rewriting, function);
    for (LLVMValueRef function = LLVMGetFirstFunction(backend->ir.module), next; function; function = next) {
        next = LLVMGetNextFunction(function);
        if (is_too_wide(backend, LLVMGetFunctionCallConv(function), LLVMGlobalGetValueType(function)))
            narrow_function(&rewriting, function);
    }
    if (!rewriting.buffer)
        return;
    define_buffer(&rewriting);
    forget_effects(backend);
}
