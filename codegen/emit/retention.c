// Keeps dead pointers out of the frames of code that runs once, such as the top level.
//
// The collector takes any word in a register or on the stack for a root, and a dead one that points to the head of a
// stream keeps all of the stream alive. A loop soon overwrites its own dead words, but the frames that started it stay
// for as long as it runs. There, a pointer to linked values waits in a stack slot that is cleared at its last use.
#include "emitter.h"

#include <string.h>

// How each processor clears the registers that a callee saves. On AArch64, LLVM may also keep a pointer in d8 to d15.
static const struct {
    const char *triple_start, *code, *clobbers;
} CLEARINGS[] = {
    {"x86_64-", "xorl %ebx, %ebx; xorl %r12d, %r12d; xorl %r13d, %r13d; xorl %r14d, %r14d; xorl %r15d, %r15d",
     "~{rbx},~{r12},~{r13},~{r14},~{r15},~{flags}"},
    {"aarch64-",
     "mov x19, xzr; mov x20, xzr; mov x21, xzr; mov x22, xzr; mov x23, xzr; "
     "mov x24, xzr; mov x25, xzr; mov x26, xzr; mov x27, xzr; mov x28, xzr; "
     "fmov d8, xzr; fmov d9, xzr; fmov d10, xzr; fmov d11, xzr; "
     "fmov d12, xzr; fmov d13, xzr; fmov d14, xzr; fmov d15, xzr",
     "~{x19},~{x20},~{x21},~{x22},~{x23},~{x24},~{x25},~{x26},~{x27},~{x28},"
     "~{d8},~{d9},~{d10},~{d11},~{d12},~{d13},~{d14},~{d15}"},
};

static bool may_link_on(Word word) {
    return word.is_traced && !(word.target && (word.target->kind == TYPE_STRING || word.target->kind == TYPE_ARRAY));
}

Parked park(Emitter *e, Value value) {
    Parked parked = {value};
    const Form *form = form_for(e, value.set);
    for (size_t i = 0; e->frame.runs_once && i < form->count; i++) {
        if (!may_link_on(form->words[i]) || LLVMIsConstant(value.words[i]) || LLVMIsAAllocaInst(value.words[i]))
            continue;
        parked.slots[i] = stack_slot(e, e->ptr, "parked");
        LLVMSetVolatile(LLVMBuildStore(e->builder, value.words[i], parked.slots[i]), true);
    }
    return parked;
}

// A loop keeps the value in a register, where LLVM can reason about it.
Value fetch(Emitter *e, const Parked *parked, bool is_last_use) {
    Value value = parked->value;
    for (size_t i = 0; e->frame.runs_once && i < MAX_WORDS; i++) {
        if (!parked->slots[i])
            continue;
        value.words[i] = LLVMBuildLoad2(e->builder, e->ptr, parked->slots[i], "");
        LLVMSetVolatile(value.words[i], true);
        if (is_last_use)
            LLVMSetVolatile(LLVMBuildStore(e->builder, null_pointer(e), parked->slots[i]), true);
    }
    return value;
}

// The callee's frames would keep what they save of the registers, and what their padding happens to cover.
void clear_dead_words(Emitter *e) {
    call_function(e, runtime_symbol(e, "gtfl_clear_dead_stack"), NULL, 0);
    LLVMTypeRef type = LLVMFunctionType(e->void_type, NULL, 0, false);
    for (size_t i = 0; i < COUNT_OF(CLEARINGS); i++) {
        const char *start = CLEARINGS[i].triple_start, *code = CLEARINGS[i].code, *clobbers = CLEARINGS[i].clobbers;
        if (strncmp(LLVMGetTarget(e->module), start, strlen(start)) != 0)
            continue;
        LLVMValueRef clear = LLVMGetInlineAsm(type, code, strlen(code), clobbers, strlen(clobbers), true, false,
                                              LLVMInlineAsmDialectATT, false);
        LLVMBuildCall2(e->builder, type, clear, NULL, 0, "");
    }
}

bool needs_own_frame(Emitter *e, const Shape *callee) {
    for (size_t i = 0; e->frame.runs_once && i < callee->slot_count; i++) {
        const Form *form = form_for(e, callee->slots[i]);
        for (size_t j = 0; j < form->count; j++)
            if (may_link_on(form->words[j]))
                return true;
    }
    return false;
}

void keep_alive(LLVMBuilderRef builder, LLVMValueRef object) {
    LLVMTypeRef pointer = LLVMTypeOf(object);
    LLVMTypeRef type = LLVMFunctionType(LLVMVoidTypeInContext(LLVMGetTypeContext(pointer)), &pointer, 1, false);
    LLVMValueRef use = LLVMGetInlineAsm(type, "", 0, "r", 1, true, false, LLVMInlineAsmDialectATT, false);
    LLVMBuildCall2(builder, type, use, &object, 1, "");
}
