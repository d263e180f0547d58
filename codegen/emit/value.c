// Values in registers: moving between their forms, and merging them where branches meet.
#include "emitter.h"

LLVMTypeRef word_type(const Emitter *e, Word word) {
    switch (word.kind) {
    case WORD_INT: return e->i64;
    case WORD_FLOAT: return e->f64;
    case WORD_BOOL: return e->i1;
    case WORD_POINTER: return e->ptr;
    }
    UNREACHABLE();
}

const Form *form_for(const Emitter *e, const ValueSet *set) {
    return form_of(e->plan, set);
}

Value word_value(Emitter *e, const Type *base, LLVMValueRef word) {
    return (Value){values_of_type(e->flow, base), {word}};
}

Value unit_value(Emitter *e) {
    return word_value(e, simple_type(TYPE_UNIT), NULL);
}

Value no_value(Emitter *e) {
    end_reachable_code(e);
    return (Value){e->flow->none};
}

static Value poison(Emitter *e, const ValueSet *set) {
    Value value = {set};
    const Form *form = form_for(e, set);
    for (size_t i = 0; i < form->count; i++)
        value.words[i] = LLVMGetPoison(word_type(e, form->words[i]));
    return value;
}

LLVMValueRef descriptor_of(Emitter *e, Value value) {
    if (is_empty_set(value.set))
        return LLVMGetPoison(e->ptr);
    if (value.maker && !is_pair_set(value.set))
        return marked_descriptor(e, only_member(value.set), value.maker);
    return is_pair_set(value.set) ? value.words[0] : descriptor_constant(e, only_member(value.set));
}

LLVMValueRef payload_of(Emitter *e, Value value) {
    const Layout *flat = flat_layout(e->plan, value.set);
    if (flat)
        return box(e, flat, value.words);
    const Form *form = form_for(e, value.set);
    if (!form->count)
        return null_pointer(e);
    LLVMValueRef word = value.words[form->count - 1];
    switch (form->words[form->count - 1].kind) {
    case WORD_POINTER: return word;
    case WORD_FLOAT: word = LLVMBuildBitCast(e->builder, word, e->i64, ""); break;
    case WORD_BOOL: word = LLVMBuildZExt(e->builder, word, e->i64, ""); break;
    case WORD_INT: break;
    }
    return LLVMBuildIntToPtr(e->builder, word, e->ptr, "");
}

Value from_pair(Emitter *e, LLVMValueRef descriptor, LLVMValueRef payload, const ValueSet *set) {
    if (is_empty_set(set))
        return no_value(e);
    if (is_pair_set(set))
        return (Value){set, {descriptor, payload}};
    if (flat_layout(e->plan, set))
        return load_value(e, payload, set, named_tag(e, "field"));
    const Form *form = form_for(e, set);
    if (!form->count || form->words[0].kind == WORD_POINTER)
        return (Value){set, {payload}};
    LLVMValueRef bits = LLVMBuildPtrToInt(e->builder, payload, e->i64, "");
    return (Value){set, {LLVMBuildTruncOrBitCast(e->builder, bits, word_type(e, form->words[0]), "")}};
}

// Where the sets have nothing in common, the analysis has shown that the code cannot run.
Value convert(Emitter *e, Value value, const ValueSet *set) {
    if (value.set == set)
        return value;
    if (is_empty_set(value.set))
        return poison(e, set);
    const Descriptor *from = only_member(value.set), *to = only_member(set);
    if (!from || !to)
        return from_pair(e, is_pair_set(set) ? descriptor_of(e, value) : NULL, payload_of(e, value), set);
    if (from->kind != to->kind || from->shape != to->shape || from->applied != to->applied)
        return convert(e, no_value(e), set);
    value.set = set;
    return value;
}

LLVMValueRef is_one_of(Emitter *e, LLVMValueRef descriptor, const Descriptor *const *members, size_t count) {
    LLVMValueRef found = bool_constant(e, false);
    for (size_t i = 0; i < count; i++) {
        LLVMValueRef is_same = LLVMBuildICmp(e->builder, LLVMIntEQ, descriptor, descriptor_constant(e, members[i]), "");
        found = i ? LLVMBuildOr(e->builder, found, is_same, "") : is_same;
    }
    return found;
}

LLVMValueRef new_result_slot(Emitter *e) {
    return stack_slot(e, e->pair, "result");
}

Value load_result(Emitter *e, LLVMValueRef slot) {
    return load_value(e, slot, e->flow->any, named_tag(e, "field"));
}

Value new_phis(Emitter *e, LLVMBasicBlockRef block, const ValueSet *set) {
    LLVMBasicBlockRef current = LLVMGetInsertBlock(e->builder);
    Value phis = {set};
    const Form *form = form_for(e, set);
    LLVMPositionBuilderAtEnd(e->builder, block);
    for (size_t i = 0; i < form->count; i++)
        phis.words[i] = LLVMBuildPhi(e->builder, word_type(e, form->words[i]), "");
    LLVMPositionBuilderAtEnd(e->builder, current);
    return phis;
}

void add_to_phis(Emitter *e, Value phis, Value value) {
    assert(value.set == phis.set || is_empty_set(phis.set));
    for (size_t i = 0; i < form_for(e, phis.set)->count; i++)
        add_incoming(e, phis.words[i], value.words[i]);
}

Merge new_merge(Emitter *e, const ValueSet *set, const char *name) {
    LLVMBasicBlockRef block = new_block(e, name);
    return (Merge){block, new_phis(e, block, set)};
}

void jump_to(Emitter *e, Merge *merge, Value value) {
    add_to_phis(e, merge->value, convert(e, value, merge->value.set));
    LLVMBuildBr(e->builder, merge->block);
}

Value enter_merge(Emitter *e, const Merge *merge) {
    enter_block(e, merge->block);
    return merge->value;
}
