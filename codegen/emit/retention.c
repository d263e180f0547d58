// Keeps dead pointers out of the frames of code that runs once, such as the top level.
//
// The collector takes any word in a register or on the stack for a root, and a dead one that points to the head of a
// stream keeps all of the stream alive. A loop soon overwrites its own dead words, but the frames that started it stay
// for as long as it runs. There, a pointer to linked values waits in a stack slot that is cleared at its last use.
#include "emitter.h"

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
#ifdef __x86_64__
    static const char code[] =
        "xorl %ebx, %ebx; xorl %r12d, %r12d; xorl %r13d, %r13d; xorl %r14d, %r14d; xorl %r15d, %r15d";
    static const char clobbers[] = "~{rbx},~{r12},~{r13},~{r14},~{r15},~{flags}";
    LLVMTypeRef type = LLVMFunctionType(e->void_type, NULL, 0, false);
    LLVMValueRef clear = LLVMGetInlineAsm(type, code, sizeof(code) - 1, clobbers, sizeof(clobbers) - 1, true, false,
                                          LLVMInlineAsmDialectATT, false);
    LLVMBuildCall2(e->builder, type, clear, NULL, 0, "");
#endif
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
