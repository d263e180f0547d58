// Records, constructors and match.
//
// A value of a data type is a pointer to its constructor's fields with the constructor's index in the low bits, so a
// constructor without fields is just its index. A type with too many constructors for that has the index in a first
// word.
#include "emitter.h"

// In the order of their slots. Of a ref that is to lie inside the object, this gives the contents.
static Value *emit_fields(Emitter *e, const Term *term, const Layout *layout) {
    Value *fields = NEW_ARRAY(e->arena, Value, term->parts.count);
    for (size_t i = 0; i < term->parts.count; i++) {
        size_t slot = term->kind == TERM_RECORD ? (size_t)field_index(term->type, term->labels[i]) : i;
        bool is_cell = is_inline(layout, slot) && !inline_container(e->plan, layout, slot);
        fields[slot] = emit(e, is_cell ? value_of(without_casts(part(term, i))) : part(term, i));
    }
    debug_position(e, term->span);
    return fields;
}

Value emit_record(Emitter *e, const Term *term) {
    const Layout *layout = shape_layout(e->plan, shape_made_by(term));
    return new_object(e, term->values, layout, NULL, emit_fields(e, term, layout));
}

Value emit_construction(Emitter *e, const Term *term) {
    const Constructor *constructor = term->constructor;
    const Layout *layout = constructor_layout(e->plan, shape_made_by(term), constructor);
    LLVMValueRef tag = int64_constant(e, constructor->index);
    Value value = new_object(e, term->values, layout, tag, emit_fields(e, term, layout));
    if (has_pointer_tags(constructor->owner) && !layout->is_flat)
        value.words[0] = add_tag(e, value.words[0], layout, constructor->index);
    return value;
}

static LLVMValueRef tag_of(Emitter *e, LLVMValueRef value, const DataType *data) {
    if (data->constructors.count == 1)
        return int64_constant(e, 0);
    return has_pointer_tags(data) ? read_tag(e, value) : load_word(e, value, (Word){WORD_INT}, named_tag(e, "field"));
}

static void bind_fields(Emitter *e, const Term *arm, Value subject) {
    const Layout *layout = constructor_layout(e->plan, only_member(subject.set)->shape, arm->constructor);
    if (has_pointer_tags(arm->constructor->owner))
        subject.words[0] = remove_tag(e, subject.words[0], layout, arm->constructor->index);
    for (size_t i = 0; i < arm->binds.count; i++) {
        bind_value(e, arm->binds.items[i], slot_value(e, subject, layout, i));
        debug_variable(e, arm->binds.items[i], 0);
    }
}

void emit_match(Emitter *e, const Term *term, Merge *merge) {
    Value subject = emit(e, subject_of(term));
    if (is_empty_set(subject.set)) {
        LLVMBuildUnreachable(e->builder);
        return;
    }
    size_t count = arms_of(term).count;
    Term *const *arms = arms_of(term).items;
    LLVMValueRef tag = tag_of(e, subject.words[0], only_member(subject.set)->shape->type->identity);
    LLVMBasicBlockRef *blocks = NEW_ARRAY(e->arena, LLVMBasicBlockRef, count);
    for (size_t i = 0; i < count; i++)
        blocks[i] = new_block(e, arms[i]->constructor ? arms[i]->constructor->name : "otherwise");
    debug_position(e, term->span);

    LLVMValueRef choice = LLVMBuildSwitch(e->builder, tag, blocks[count - 1], (unsigned)count - 1);
    for (size_t i = 0; i < count; i++) {
        size_t scope = debug_scope(e);
        if (i + 1 < count && arms[i]->constructor)
            LLVMAddCase(choice, int64_constant(e, arms[i]->constructor->index), blocks[i]);
        enter_block(e, blocks[i]);
        debug_position(e, arms[i]->span);
        if (arms[i]->constructor)
            bind_fields(e, arms[i], subject);
        emit_into(e, body_of(arms[i]), merge);
        restore_debug_scope(e, scope);
    }
}
