// Values in memory: loads and stores, with what LLVM may assume about them, and immutable objects.
#include "emitter.h"

#include <string.h>

static LLVMValueRef tag_type(Emitter *e, const char *name, LLVMValueRef parent) {
    LLVMValueRef operands[] = {LLVMMDStringInContext(e->context, name, (unsigned)strlen(name)), parent,
                               int64_constant(e, 0)};
    return LLVMMDNodeInContext(e->context, operands, parent ? COUNT_OF(operands) : 1);
}

// The tags share clang's root, so they can be told from those in the runtime's bitcode.
AliasTag named_tag(Emitter *e, const char *name) {
    LLVMValueRef known = map_get(&e->made, intern(name), e->context);
    if (known)
        return known;
    LLVMValueRef any = tag_type(e, "omnipotent char", tag_type(e, "Simple C/C++ TBAA", NULL));
    return map_put(&e->made, intern(name), e->context, tag_type(e, name, any));
}

AliasTag cells_tag(Emitter *e, const Shape *shape) {
    LLVMValueRef all = named_tag(e, "cells");
    if (!shape)
        return all;
    LLVMValueRef known = map_get(&e->made, shape, all);
    return known ? known
                 : map_put(&e->made, shape, all, tag_type(e, arena_format(e->arena, "cells %u", shape->index), all));
}

LLVMValueRef load_word(Emitter *e, LLVMValueRef address, Word word, AliasTag tag) {
    LLVMValueRef load = LLVMBuildLoad2(e->builder, word.kind == WORD_BOOL ? e->i8 : word_type(e, word), address, "");
    set_metadata(e, load, "tbaa", OPERANDS(tag, tag, int64_constant(e, 0)));
    uint32_t size = e->options->level ? readable_size(e->plan, word) : 0;
    if (size) {
        set_metadata(e, load, "dereferenceable", OPERANDS(int64_constant(e, size)));
        set_metadata(e, load, "align", OPERANDS(int64_constant(e, GTFL_WORD)));
    }
    if (word.kind != WORD_BOOL)
        return load;
    set_metadata(e, load, "range", OPERANDS(LLVMConstInt(e->i8, 0, false), LLVMConstInt(e->i8, 2, false)));
    return LLVMBuildTrunc(e->builder, load, e->i1, "");
}

void store_word(Emitter *e, LLVMValueRef address, LLVMValueRef word, AliasTag tag) {
    if (LLVMTypeOf(word) == e->i1)
        word = LLVMBuildZExt(e->builder, word, e->i8, "");
    set_metadata(e, LLVMBuildStore(e->builder, word, address), "tbaa", OPERANDS(tag, tag, int64_constant(e, 0)));
}

Value load_value(Emitter *e, LLVMValueRef address, const ValueSet *set, AliasTag tag) {
    if (is_empty_set(set))
        return no_value(e);
    Value value = {set};
    const Form *form = form_for(e, set);
    for (uint32_t i = 0; i < form->count; i++)
        value.words[i] = load_word(e, offset_address(e, address, (int64_t)i * GTFL_WORD), form->words[i], tag);
    return value;
}

void store_value(Emitter *e, LLVMValueRef address, Value value, AliasTag tag) {
    for (uint32_t i = 0; i < form_for(e, value.set)->count; i++)
        store_word(e, offset_address(e, address, (int64_t)i * GTFL_WORD), value.words[i], tag);
}

LLVMValueRef allocate(Emitter *e, LLVMValueRef size, GtflContents contents) {
    return CALL_RUNTIME(e, "gtfl_allocate", size, int32_constant(e, contents));
}

// NULL unless every word is a constant.
static LLVMValueRef constant_object(Emitter *e, LLVMValueRef *words, unsigned count) {
    for (size_t i = 0; i < count; i++)
        if (!LLVMIsConstant(words[i]))
            return NULL;
    LLVMValueRef contents = LLVMConstStructInContext(e->context, words, count, false);
    LLVMValueRef object = map_get(&e->made, contents, NULL);
    if (object)
        return object;
    object = new_constant(e, "constant object", contents);
    LLVMSetAlignment(object, GTFL_WORD);
    return map_put(&e->made, contents, NULL, object);
}

LLVMValueRef box(Emitter *e, const Layout *layout, LLVMValueRef *words) {
    unsigned count = layout->size / GTFL_WORD;
    // A Bool fills its word, or the collector would take what is left there for a pointer.
    LLVMValueRef *whole = NEW_ARRAY(e->arena, LLVMValueRef, count);
    for (unsigned i = 0; i < count; i++)
        whole[i] = LLVMTypeOf(words[i]) == e->i1 ? LLVMBuildZExt(e->builder, words[i], e->i64, "") : words[i];
    LLVMValueRef object = count ? constant_object(e, whole, count) : null_pointer(e);
    if (object)
        return object;
    object = allocate(e, int64_constant(e, layout->size), layout->contents);
    for (unsigned i = 0; i < count; i++)
        store_word(e, offset_address(e, object, (int64_t)i * GTFL_WORD), whole[i], named_tag(e, "field"));
    return object;
}

static const Shape *inline_ref(Emitter *e, const Layout *layout, size_t slot) {
    bool is_ref = is_inline(layout, slot) && !inline_container(e->plan, layout, slot);
    return is_ref ? only_member(layout->slots[slot])->shape : NULL;
}

// For a ref that lies inside the object, `slots` has its contents.
static LLVMValueRef object_with_cells(Emitter *e, const Layout *layout, LLVMValueRef header, const Value *slots) {
    Value *stored = NEW_ARRAY(e->arena, Value, layout->slot_count);
    for (size_t i = 0; i < layout->slot_count; i++) {
        const Shape *ref = inline_ref(e, layout, i);
        stored[i] = convert(e, slots[i], ref ? ref->slots[0] : layout->slots[i]);
    }
    LLVMValueRef object = allocate(e, int64_constant(e, layout->size), layout->contents);
    if (layout->header_size)
        store_word(e, object, header, named_tag(e, "field"));
    for (size_t i = 0; i < layout->slot_count; i++) {
        LLVMValueRef address = offset_address(e, object, layout->offsets[i]);
        const Layout *container = inline_container(e->plan, layout, i);
        const Shape *ref = inline_ref(e, layout, i);
        if (container)
            LLVMBuildMemCpy(e->builder, address, GTFL_WORD, stored[i].words[0], GTFL_WORD,
                            int64_constant(e, container->size));
        else
            store_value(e, address, stored[i], ref ? cells_tag(e, ref) : named_tag(e, "field"));
    }
    return object;
}

Value new_object(Emitter *e, const ValueSet *set, const Layout *layout, LLVMValueRef header, const Value *slots) {
    if (layout->is_transparent)
        return (Value){set, {convert(e, slots[0], layout->slots[0]).words[0]}};
    if (layout->is_inline)
        return (Value){set, {object_with_cells(e, layout, header, slots)}};
    Value object = {set};
    LLVMValueRef *words = layout->is_flat ? object.words : NEW_ARRAY(e->arena, LLVMValueRef, layout->size / GTFL_WORD);
    if (layout->header_size)
        words[0] = header;
    for (size_t i = 0; i < layout->slot_count; i++) {
        Value slot = convert(e, slots[i], layout->slots[i]);
        for (size_t j = 0; j < form_for(e, slot.set)->count; j++)
            words[layout->offsets[i] / GTFL_WORD + j] = slot.words[j];
    }
    if (!layout->is_flat)
        object.words[0] = box(e, layout, words);
    return object;
}

Value slot_value(Emitter *e, Value object, const Layout *layout, size_t slot) {
    Value value = {layout->slots[slot]};
    if (is_inline(layout, slot) || layout->is_transparent)
        return (Value){value.set, {offset_address(e, payload_of(e, object), layout->offsets[slot])}};
    if (!flat_layout(e->plan, object.set) || is_empty_set(value.set))
        return load_value(e, offset_address(e, payload_of(e, object), layout->offsets[slot]), value.set,
                          named_tag(e, "field"));
    for (size_t i = 0; i < form_for(e, value.set)->count; i++)
        value.words[i] = object.words[layout->offsets[slot] / GTFL_WORD + i];
    return value;
}

LLVMValueRef add_tag(Emitter *e, LLVMValueRef object, const Layout *layout, size_t tag) {
    return layout->size ? offset_address(e, object, (int64_t)tag)
                        : LLVMConstIntToPtr(int64_constant(e, (int64_t)tag), e->ptr);
}

LLVMValueRef remove_tag(Emitter *e, LLVMValueRef pointer, const Layout *layout, size_t tag) {
    return layout->size ? offset_address(e, pointer, -(int64_t)tag) : pointer;
}

LLVMValueRef read_tag(Emitter *e, LLVMValueRef pointer) {
    LLVMValueRef bits = LLVMBuildPtrToInt(e->builder, pointer, e->i64, "");
    return LLVMBuildAnd(e->builder, bits, int64_constant(e, GTFL_POINTER_TAGS - 1), "tag");
}
