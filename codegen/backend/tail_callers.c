// Works around two passes of LLVM 19 that may change what a function returns after a musttail call, and so leave IR
// that cannot be compiled.
//
// Dead-argument elimination drops an unused result. It leaves alone what llvm.compiler.used lists.
//
// Tail-recursion elimination turns even `f x; 0` and `1 + f x` into loops, by putting a select or an accumulator before
// every return of f. It leaves alone a function with "disable-tail-calls", which does not affect musttail. The pass is
// also what makes a loop of a cycle of tail calls, so it is disabled only where inlining might give a function an
// ordinary call of itself.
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

typedef struct {
    Map leads_to_tail_caller; // the functions from which direct calls reach one
    Map may_recurse;          // those from which they reach an indirect call, or an ordinary call of one of the above
} Callers;

static bool is_new_in(Map *set, LLVMValueRef function) {
    return !map_get(set, function, NULL) && map_put(set, function, NULL, function);
}

static LLVMValueRef direct_call_at(LLVMUseRef use) {
    LLVMValueRef call = LLVMIsACallInst(LLVMGetUser(use));
    return call && LLVMGetCalledValue(call) == LLVMGetUsedValue(use) ? call : NULL;
}

static LLVMValueRef caller_of(LLVMValueRef call) {
    return LLVMGetBasicBlockParent(LLVMGetInstructionParent(call));
}

static void mark_may_recurse(Callers *callers, LLVMValueRef function) {
    if (!is_new_in(&callers->may_recurse, function))
        return;
    for (LLVMUseRef use = LLVMGetFirstUse(function); use; use = LLVMGetNextUse(use))
        if (direct_call_at(use))
            mark_may_recurse(callers, caller_of(direct_call_at(use)));
}

static void mark_leads_to_tail_caller(Callers *callers, LLVMValueRef function) {
    if (!is_new_in(&callers->leads_to_tail_caller, function))
        return;
    for (LLVMUseRef use = LLVMGetFirstUse(function); use; use = LLVMGetNextUse(use)) {
        LLVMValueRef call = direct_call_at(use);
        if (!call)
            continue;
        mark_leads_to_tail_caller(callers, caller_of(call));
        if (LLVMGetTailCallKind(call) != LLVMTailCallKindMustTail)
            mark_may_recurse(callers, caller_of(call));
    }
}

// The optimiser may find out which function such a call reaches.
static bool calls_gtfl_indirectly(LLVMValueRef function) {
    for (LLVMBasicBlockRef block = LLVMGetFirstBasicBlock(function); block; block = LLVMGetNextBasicBlock(block))
        for (LLVMValueRef each = LLVMGetFirstInstruction(block); each; each = LLVMGetNextInstruction(each))
            if (LLVMIsACallInst(each) && LLVMGetInstructionCallConv(each) != LLVMCCallConv &&
                !LLVMIsAFunction(LLVMGetCalledValue(each)))
                return true;
    return false;
}

static void keep_ordinary_recursion(Backend *backend, const LLVMValueRef *tail_callers, size_t count) {
    Callers callers = {{backend->arena}, {backend->arena}};
    for (LLVMValueRef function = LLVMGetFirstFunction(backend->ir.module); function;
         function = LLVMGetNextFunction(function))
        if (calls_gtfl_indirectly(function))
            mark_may_recurse(&callers, function);
    for (size_t i = 0; i < count; i++)
        mark_leads_to_tail_caller(&callers, tail_callers[i]);
    for (size_t i = 0; i < count; i++)
        if (map_get(&callers.may_recurse, tail_callers[i], NULL))
            LLVMAddTargetDependentFunctionAttr(tail_callers[i], "disable-tail-calls", "true");
}

void pin_tail_callers(Backend *backend) {
    LIST(LLVMValueRef) pinned = {0};
    for (LLVMValueRef function = LLVMGetFirstFunction(backend->ir.module); function;
         function = LLVMGetNextFunction(function))
        if (returns_through_tail_call(function))
            PUSH(backend->arena, pinned, function);
    if (!pinned.count)
        return;
    keep_ordinary_recursion(backend, pinned.items, pinned.count);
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

// ---- Unwinding
//
// A tail call between functions with different amounts of arguments on the stack moves the return address. The tables
// of the frame above then no longer say where that frame is, unless it has a frame pointer.

static bool is_tail_callable(LLVMValueRef function) {
    return LLVMGetFunctionCallConv(function) == TAIL_CALL_CONVENTION;
}

bool may_move_return_addresses(const Backend *backend) {
    enum { LEAST_ARGUMENT_REGISTERS = 6 };
    for (LLVMValueRef function = LLVMGetFirstFunction(backend->ir.module); function;
         function = LLVMGetNextFunction(function))
        if (is_tail_callable(function) && LLVMCountParams(function) > LEAST_ARGUMENT_REGISTERS)
            return true;
    return false;
}

static bool calls_tail_callable(LLVMValueRef function) {
    for (LLVMBasicBlockRef block = LLVMGetFirstBasicBlock(function); block; block = LLVMGetNextBasicBlock(block))
        for (LLVMValueRef each = LLVMGetFirstInstruction(block); each; each = LLVMGetNextInstruction(each))
            if (LLVMIsACallInst(each) && LLVMGetInstructionCallConv(each) == TAIL_CALL_CONVENTION)
                return true;
    return false;
}

void anchor_frames(Backend *backend) {
    for (LLVMValueRef function = LLVMGetFirstFunction(backend->ir.module); function;
         function = LLVMGetNextFunction(function))
        if (calls_tail_callable(function))
            LLVMAddTargetDependentFunctionAttr(function, "frame-pointer", "all");
}
