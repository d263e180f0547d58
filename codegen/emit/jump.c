// Control that leaves a term early: the jumps of a match to its next arms, and errors to their handler.
//
// A catch is written with LLVM's invoke and landingpad, so the optimiser knows which values a handler sees, and can
// inline into the subject. No unwinder ever runs: backend/handlers.c replaces the invokes that are left.
#include "emitter.h"

void emit_join(Emitter *e, const Term *term, Merge *merge) {
    const Term *arm = landing_of(term);
    Landing *landing =
        NEW(e->arena, Landing, new_block(e, term->point->name), NEW_ARRAY(e->arena, Value, arm->binds.count));
    for (size_t i = 0; i < arm->binds.count; i++)
        landing->values[i] = new_phis(e, landing->block, arm->binds.items[i]->values);
    map_put(&e->frame.values, term->point, NULL, landing);
    emit_into(e, jumper_of(term), merge);
    enter_block(e, landing->block);
    emit_arm(e, arm, landing->values, merge);
}

void emit_jump(Emitter *e, const Term *term) {
    const Landing *landing = map_get(&e->frame.values, term->point, NULL);
    Value *values = emit_parts(e, term);
    for (size_t i = 0; i < term->parts.count; i++)
        values[i] = convert(e, values[i], landing->values[i].set);
    for (size_t i = 0; i < term->parts.count; i++)
        add_to_phis(e, landing->values[i], values[i]);
    LLVMBuildBr(e->builder, landing->block);
}

static Value take_error(Emitter *e) {
    LLVMValueRef personality = runtime_symbol(e, "gtfl_try"); // LLVM wants one, and any will do
    LLVMSetPersonalityFn(e->frame.code, personality);
    LLVMAddClause(LLVMBuildLandingPad(e->builder, e->pair, NULL, 1, ""), null_pointer(e));
    e->makes_records = true;
    LLVMValueRef slot = new_result_slot(e);
    CALL_RUNTIME(e, "gtfl_take_error", slot);
    return load_result(e, slot);
}

void emit_catch(Emitter *e, const Term *term, Merge *merge) {
    LLVMBasicBlockRef outer = e->frame.handler, handler = e->frame.handler = new_block(e, "catch");
    Value value = emit(e, subject_of(term));
    e->frame.handler = outer;
    emit_arm(e, value_arm_of(term), &value, merge);
    enter_block(e, handler);
    debug_position(e, term->span);
    Value error = take_error(e);
    emit_arm(e, error_arm_of(term), &error, merge);
}
