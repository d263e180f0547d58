// Keeps arrays and strings visible to the collector for as long as they are indexed.
//
// LLVM may turn a.(offset + i) into (a + offset)[i] and drop a, and then no pointer into the array is left. So once it
// has optimised, each indexed access is followed by an empty statement that uses the start of the object.
#include "emitter.h"

// NULL unless the address is computed from another with a variable index.
static LLVMValueRef indexed_object(LLVMValueRef address) {
    bool is_indexed = false;
    for (; LLVMIsAGetElementPtrInst(address); address = LLVMGetOperand(address, 0))
        for (int i = 1; i < LLVMGetNumOperands(address); i++)
            is_indexed |= !LLVMIsConstant(LLVMGetOperand(address, (unsigned)i));
    return is_indexed && !LLVMIsConstant(address) && !LLVMIsAAllocaInst(address) ? address : NULL;
}

static bool may_collect(LLVMValueRef instruction) {
    LLVMValueRef callee = LLVMIsACallInst(instruction) ? LLVMGetCalledValue(instruction) : NULL;
    if (!callee || LLVMIsAInlineAsm(callee) || (LLVMIsAFunction(callee) && LLVMGetIntrinsicID(callee)))
        return false;
    return !LLVMIsAUnreachableInst(LLVMGetNextInstruction(instruction));
}

static bool any_may_collect(LLVMValueRef function) {
    for (LLVMBasicBlockRef block = LLVMGetFirstBasicBlock(function); block; block = LLVMGetNextBasicBlock(block))
        for (LLVMValueRef each = LLVMGetFirstInstruction(block); each; each = LLVMGetNextInstruction(each))
            if (may_collect(each))
                return true;
    return false;
}

// Going backward finds the last access to each object, and one use after that is enough.
static void keep_in_block(Emitter *e, LLVMBasicBlockRef block, Map *kept) {
    LLVMTypeRef type = LLVMFunctionType(e->void_type, &e->ptr, 1, false);
    for (LLVMValueRef each = LLVMGetLastInstruction(block); each; each = LLVMGetPreviousInstruction(each)) {
        bool is_access = LLVMIsALoadInst(each) || LLVMIsAStoreInst(each) || LLVMIsAIntrinsicInst(each);
        for (int i = 0; is_access && i < LLVMGetNumOperands(each); i++) {
            LLVMValueRef object = indexed_object(LLVMGetOperand(each, (unsigned)i));
            if (!object || LLVMTypeOf(object) != e->ptr || map_get(kept, object, block))
                continue;
            map_put(kept, object, block, object);
            LLVMPositionBuilderBefore(e->builder, LLVMGetNextInstruction(each));
            LLVMValueRef use = LLVMGetInlineAsm(type, "", 0, "r", 1, true, false, LLVMInlineAsmDialectATT, false);
            LLVMBuildCall2(e->builder, type, use, &object, 1, "");
        }
    }
}

void keep_indexed_objects_alive(Emitter *e) {
    Map kept = {0};
    bool may_be_inlined = e->options->level && may_be_optimised_again(e);
    LLVMSetCurrentDebugLocation2(e->builder, NULL);
    for (LLVMValueRef function = LLVMGetFirstFunction(e->module); function; function = LLVMGetNextFunction(function))
        if (!LLVMIsDeclaration(function) && (may_be_inlined || any_may_collect(function)))
            for (LLVMBasicBlockRef block = LLVMGetFirstBasicBlock(function); block;
                 block = LLVMGetNextBasicBlock(block))
                keep_in_block(e, block, &kept);
    map_free(&kept);
}
