// Keeps objects visible to the collector for as long as code uses them through a pointer that the collector may miss.
//
// LLVM may turn a.(offset + i) into (a + offset)[i] and drop a, and then no pointer into the array is left. So once it
// has optimised, each indexed access is followed by an empty statement that uses the start of the object. Where
// addresses from several objects meet in a phi or a select, their starts are made to meet in another.
#include "backend.h"

// From the least to the most doubtful.
typedef enum { PLAIN_POINTER, AT_CONSTANT_OFFSET, AT_VARIABLE_OFFSET } Derivation;

typedef struct {
    Backend *backend;
    Map derivations; // (pointer, NULL) -> how it is derived from the start of an object
    Map starts;      // (phi or select, NULL) -> the start of its object
    Map kept;        // (start, block)
} Keeper;

static Derivation derivation_of(const Keeper *keeper, LLVMValueRef pointer) {
    return (Derivation)(uintptr_t)map_get(&keeper->derivations, pointer, NULL);
}

// Whether the result points into the object that its first operand does.
static bool adjusts_pointer(LLVMValueRef value) {
    return LLVMIsAGetElementPtrInst(value) || LLVMIsAFreezeInst(value);
}

static void note_derivation(Keeper *keeper, LLVMValueRef pointer, Derivation derivation) {
    if (LLVMTypeOf(pointer) != keeper->backend->ptr || derivation_of(keeper, pointer) >= derivation)
        return;
    map_put(&keeper->derivations, pointer, NULL, integer_key(derivation));
    for (LLVMUseRef use = LLVMGetFirstUse(pointer); use; use = LLVMGetNextUse(use)) {
        LLVMValueRef user = LLVMGetUser(use);
        if (adjusts_pointer(user) || LLVMIsAPHINode(user) || LLVMIsASelectInst(user))
            note_derivation(keeper, user, derivation);
    }
}

static Derivation own_derivation(LLVMValueRef instruction) {
    if (!LLVMIsAGetElementPtrInst(instruction))
        return PLAIN_POINTER;
    for (int i = 1; i < LLVMGetNumOperands(instruction); i++)
        if (!LLVMIsConstant(LLVMGetOperand(instruction, (unsigned)i)))
            return AT_VARIABLE_OFFSET;
    return AT_CONSTANT_OFFSET;
}

static LLVMValueRef start_of(Keeper *keeper, LLVMValueRef pointer);

static LLVMValueRef start_of_phi(Keeper *keeper, LLVMValueRef phi) {
    Backend *backend = keeper->backend;
    LLVMPositionBuilderBefore(backend->builder, phi);
    LLVMValueRef start = map_put(&keeper->starts, phi, NULL, LLVMBuildPhi(backend->builder, backend->ptr, "start"));
    for (unsigned i = 0; i < LLVMCountIncoming(phi); i++) {
        LLVMValueRef incoming = start_of(keeper, LLVMGetIncomingValue(phi, i));
        LLVMAddIncoming(start, &incoming, &(LLVMBasicBlockRef){LLVMGetIncomingBlock(phi, i)}, 1);
    }
    return start;
}

// The copy is known before its operands are looked for, since they may lead back to it.
static LLVMValueRef start_of_select(Keeper *keeper, LLVMValueRef select) {
    LLVMValueRef start = map_put(&keeper->starts, select, NULL, LLVMInstructionClone(select));
    LLVMPositionBuilderBefore(keeper->backend->builder, select);
    LLVMInsertIntoBuilderWithName(keeper->backend->builder, start, "start");
    for (unsigned i = 1; i <= 2; i++)
        LLVMSetOperand(start, i, start_of(keeper, LLVMGetOperand(select, i)));
    return start;
}

static LLVMValueRef start_of(Keeper *keeper, LLVMValueRef pointer) {
    while (adjusts_pointer(pointer) && derivation_of(keeper, pointer) != PLAIN_POINTER)
        pointer = LLVMGetOperand(pointer, 0);
    if (derivation_of(keeper, pointer) == PLAIN_POINTER)
        return pointer;
    LLVMValueRef known = map_get(&keeper->starts, pointer, NULL);
    if (known)
        return known;
    return LLVMIsAPHINode(pointer) ? start_of_phi(keeper, pointer) : start_of_select(keeper, pointer);
}

static bool may_collect(LLVMValueRef instruction) {
    LLVMValueRef callee = LLVMIsACallInst(instruction) ? LLVMGetCalledValue(instruction) : NULL;
    if (!callee || LLVMIsAInlineAsm(callee) || (LLVMIsAFunction(callee) && LLVMGetIntrinsicID(callee)))
        return false;
    return !LLVMIsAUnreachableInst(LLVMGetNextInstruction(instruction));
}

// Returns whether the function may collect.
static bool survey(Keeper *keeper, LLVMValueRef function) {
    bool collects = false;
    for (LLVMBasicBlockRef block = LLVMGetFirstBasicBlock(function); block; block = LLVMGetNextBasicBlock(block)) {
        for (LLVMValueRef each = LLVMGetFirstInstruction(block); each; each = LLVMGetNextInstruction(each)) {
            collects |= may_collect(each);
            note_derivation(keeper, each, own_derivation(each));
        }
    }
    return collects;
}

// Going backward finds the last access to each object, and one use after that is enough.
static void keep_in_block(Keeper *keeper, LLVMBasicBlockRef block) {
    for (LLVMValueRef each = LLVMGetLastInstruction(block); each; each = LLVMGetPreviousInstruction(each)) {
        bool is_access = LLVMIsALoadInst(each) || LLVMIsAStoreInst(each) || LLVMIsAIntrinsicInst(each);
        for (int i = 0; is_access && i < LLVMGetNumOperands(each); i++) {
            LLVMValueRef address = LLVMGetOperand(each, (unsigned)i);
            if (derivation_of(keeper, address) != AT_VARIABLE_OFFSET)
                continue;
            LLVMValueRef object = start_of(keeper, address);
            if (LLVMIsConstant(object) || LLVMIsAAllocaInst(object) || map_get(&keeper->kept, object, block))
                continue;
            map_put(&keeper->kept, object, block, object);
            LLVMPositionBuilderBefore(keeper->backend->builder, LLVMGetNextInstruction(each));
            keep_alive(keeper->backend->builder, object);
        }
    }
}

void keep_indexed_objects_alive(Backend *backend) {
    bool may_be_inlined = backend->options->level && may_be_optimised_again(backend);
    LLVMSetCurrentDebugLocation2(backend->builder, NULL);
    for (LLVMValueRef function = LLVMGetFirstFunction(backend->ir.module); function;
         function = LLVMGetNextFunction(function)) {
        Keeper keeper = {backend};
        if (survey(&keeper, function) || may_be_inlined)
            for (LLVMBasicBlockRef block = LLVMGetFirstBasicBlock(function); block;
                 block = LLVMGetNextBasicBlock(block))
                keep_in_block(&keeper, block);
        map_free(&keeper.derivations);
        map_free(&keeper.starts);
        map_free(&keeper.kept);
    }
}
