// Works around LLVM 19's dead-argument elimination, which may drop the unused result of a function that makes a
// musttail call and so leave IR that cannot be compiled. It leaves alone what llvm.compiler.used lists.
#include "backend.h"

static const char LIST_NAME[] = "llvm.compiler.used";

static bool returns_through_tail_call(LLVMValueRef function) {
    for (LLVMBasicBlockRef block = LLVMGetFirstBasicBlock(function); block; block = LLVMGetNextBasicBlock(block)) {
        LLVMValueRef last = LLVMGetBasicBlockTerminator(block), call = LLVMGetPreviousInstruction(last);
        if (LLVMIsAReturnInst(last) && LLVMGetNumOperands(last) && LLVMIsACallInst(call) &&
            LLVMGetTailCallKind(call) == LLVMTailCallKindMustTail)
            return true;
    }
    return false;
}

void pin_tail_callers(Backend *backend) {
    LIST(LLVMValueRef) pinned = {0};
    for (LLVMValueRef function = LLVMGetFirstFunction(backend->ir.module); function;
         function = LLVMGetNextFunction(function))
        if (returns_through_tail_call(function))
            PUSH(backend->arena, pinned, function);
    if (!pinned.count)
        return;
    LLVMValueRef list = LLVMAddGlobal(backend->ir.module, LLVMArrayType2(backend->ptr, pinned.count), LIST_NAME);
    LLVMSetInitializer(list, LLVMConstArray2(backend->ptr, pinned.items, pinned.count));
    LLVMSetLinkage(list, LLVMAppendingLinkage);
    LLVMSetSection(list, "llvm.metadata");
}

void unpin_tail_callers(Backend *backend) {
    LLVMValueRef list = LLVMGetNamedGlobal(backend->ir.module, LIST_NAME);
    if (list)
        LLVMDeleteGlobal(list);
}
