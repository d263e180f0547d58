// New arrays and refs, and the counting loops that fill arrays or stand alone.
#include "emitter.h"

// Runs from `index` to `last`, which it includes, so that it cannot overflow.
typedef struct {
    LLVMValueRef index, last;
    int step;
    LLVMBasicBlockRef body, done;
} Loop;

// This is the tag that clang gives the runtime's accesses to a length.
static AliasTag length_tag(Emitter *e) {
    return named_tag(e, "long");
}

LLVMValueRef array_length(Emitter *e, LLVMValueRef array) {
    LLVMValueRef length = load_word(e, array, (Word){WORD_INT}, length_tag(e));
    set_metadata(e, length, "range", OPERANDS(int64_constant(e, 0), int64_constant(e, (int64_t)UINT32_MAX + 1)));
    return length;
}

LLVMValueRef cell_address(Emitter *e, LLVMValueRef cells, const Shape *shape, LLVMValueRef index) {
    if (!index)
        return cells;
    LLVMTypeRef cell = LLVMArrayType2(e->i8, cell_size(e->plan, shape->slots[0]));
    return LLVMBuildInBoundsGEP2(e->builder, cell, offset_address(e, cells, GTFL_ELEMENTS_OFFSET), &index, 1, "");
}

static LLVMValueRef allocate_cells(Emitter *e, LLVMValueRef size, const Form *form) {
    return allocate(e, size, is_traced(form) ? GTFL_CELLS : GTFL_NO_POINTERS);
}

static LLVMValueRef new_array(Emitter *e, const Term *term, LLVMValueRef length) {
    const ValueSet *contents = shape_made_by(term)->slots[0];
    debug_position(e, term->span);
    LLVMValueRef size = CALL_RUNTIME(e, "gtfl_array_size", length, int64_constant(e, cell_size(e->plan, contents)),
                                     place_constant(e, term->span));
    LLVMValueRef array = allocate_cells(e, size, form_for(e, contents));
    store_word(e, array, length, length_tag(e));
    return array;
}

static void initialise(Emitter *e, const Term *term, LLVMValueRef cells, LLVMValueRef index, Value value) {
    const Shape *shape = shape_made_by(term);
    value = convert(e, value, shape->slots[0]);
    store_value(e, cell_address(e, cells, shape, index), value, cells_tag(e, shape));
}

static Value emit_ref(Emitter *e, const Term *term) {
    Value contents = convert(e, emit(e, value_of(term)), shape_made_by(term)->slots[0]);
    const Form *form = form_for(e, contents.set);
    LLVMValueRef ref = map_get(&e->frame.values, term, NULL);
    if (!ref)
        ref = allocate_cells(e, int64_constant(e, (int64_t)(form->count ? form->count : 1) * GTFL_WORD), form);
    initialise(e, term, ref, NULL, contents);
    return (Value){term->values, {ref}};
}

// A long literal of constants is copied from a table, not stored element by element.
static bool copy_constants(Emitter *e, const Term *term, LLVMValueRef array) {
    enum { LONG_LITERAL = 32 };
    const ValueSet *contents = shape_made_by(term)->slots[0];
    size_t count = form_for(e, contents)->count, size = term->parts.count * cell_size(e->plan, contents);
    if (term->parts.count < LONG_LITERAL || !count)
        return false;
    EACH (element, term->parts)
        if ((*element)->kind != TERM_CONSTANT)
            return false;
    Operands words = {0};
    EACH (element, term->parts) {
        Value value = convert(e, emit(e, *element), contents);
        for (size_t i = 0; i < count; i++)
            PUSH(e->arena, words,
                 LLVMTypeOf(value.words[i]) == e->i1 ? LLVMBuildZExt(e->builder, value.words[i], e->i8, "")
                                                     : value.words[i]);
    }
    LLVMValueRef table =
        new_constant(e, ".elements", LLVMConstArray2(LLVMTypeOf(words.items[0]), words.items, words.count));
    LLVMBuildMemCpy(e->builder, offset_address(e, array, GTFL_ELEMENTS_OFFSET), GTFL_WORD, table, GTFL_WORD,
                    int64_constant(e, (int64_t)size));
    return true;
}

Value emit_cells(Emitter *e, const Term *term) {
    if (term->type->kind == TYPE_REF)
        return emit_ref(e, term);
    LLVMValueRef array = new_array(e, term, int64_constant(e, (int64_t)term->parts.count));
    if (!copy_constants(e, term, array))
        for (size_t i = 0; i < term->parts.count; i++)
            initialise(e, term, array, int64_constant(e, (int64_t)i), emit(e, part(term, i)));
    return (Value){term->values, {array}};
}

static LLVMValueRef has_turns(Emitter *e, LLVMValueRef first, LLVMValueRef last, int step) {
    return LLVMBuildICmp(e->builder, step > 0 ? LLVMIntSLE : LLVMIntSGE, first, last, "");
}

static Loop start_loop(Emitter *e, LLVMValueRef first, LLVMValueRef last, int step) {
    LLVMBasicBlockRef before = LLVMGetInsertBlock(e->builder);
    LLVMBasicBlockRef done = branch(e, has_turns(e, first, last, step), "for", "done");
    Loop loop = {LLVMBuildPhi(e->builder, e->i64, ""), last, step, LLVMGetInsertBlock(e->builder), done};
    LLVMAddIncoming(loop.index, &first, &before, 1);
    return loop;
}

static void end_loop(Emitter *e, Loop loop) {
    LLVMValueRef goes_on =
        LLVMBuildICmp(e->builder, loop.step > 0 ? LLVMIntSLT : LLVMIntSGT, loop.index, loop.last, "");
    add_incoming(e, loop.index, LLVMBuildNSWAdd(e->builder, loop.index, int64_constant(e, loop.step), "next"));
    LLVMBuildCondBr(e->builder, goes_on, loop.body, loop.done);
    enter_block(e, loop.done);
}

Value emit_fill(Emitter *e, const Term *term) {
    const Value *parts = emit_parts(e, term);
    Value element = convert(e, parts[1], shape_made_by(term)->slots[0]);
    LLVMValueRef length = parts[0].words[0], array = new_array(e, term, length);
    Loop loop = start_loop(e, int64_constant(e, 0), LLVMBuildNSWSub(e->builder, length, int64_constant(e, 1), ""), 1);
    initialise(e, term, array, loop.index, element);
    end_loop(e, loop);
    return (Value){term->values, {array}};
}

// Cells that may hold pointers start cleared, and no other blank cell is looked at.
Value emit_blank_cells(Emitter *e, const Term *term, LLVMValueRef length) {
    return (Value){term->values, {new_array(e, term, length)}};
}

static void emit_turns(Emitter *e, const Term *term, LLVMValueRef first, LLVMValueRef last, LLVMValueRef array) {
    bool is_rising = term->step > 0;
    Loop loop = start_loop(e, first, last, term->step);
    size_t scope = debug_scope(e);
    const Variable *variable = term->binds.items[0];
    bind_value(e, variable, word_value(e, variable->type, loop.index));
    debug_variable(e, variable, 0);
    Value value = emit(e, body_of(term));
    restore_debug_scope(e, scope);
    debug_position(e, term->span);
    if (array)
        initialise(e, term, array,
                   LLVMBuildNSWSub(e->builder, is_rising ? loop.index : first, is_rising ? first : loop.index, ""),
                   value);
    end_loop(e, loop);
}

Value emit_range(Emitter *e, const Term *term) {
    LLVMValueRef first = emit(e, first_index_of(term)).words[0];
    LLVMValueRef last = emit(e, last_index_of(term)).words[0];
    LLVMValueRef array = NULL;
    bool is_rising = term->step > 0;
    if (term->kind == TERM_TABULATE)
        array = new_array(e, term,
                          CALL_RUNTIME(e, "gtfl_range_length", is_rising ? first : last, is_rising ? last : first));
    Copies copies = start_probes(e, term);
    if (copies.bounds) {
        finish_probes(e, &copies, has_turns(e, first, last, term->step), first, last);
        emit_turns(e, term, first, last, array);
        start_checked_copy(e, &copies);
    }
    emit_turns(e, term, first, last, array);
    finish_copies(e, &copies);
    return array ? (Value){term->values, {array}} : unit_value(e);
}
