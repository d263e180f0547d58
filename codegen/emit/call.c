// Static calls, which go straight to a function's code, and the choice between them and dynamic ones.
#include "emitter.h"

static Value emit_checks(Emitter *e, Value callee, Value value, const Checks *checks, const ValueSet *set) {
    if (!checks->unusual.count)
        return emit_cast(e, value, NULL, checks->usual, set);
    Merge merge = new_merge(e, set, "checked");
    EACH (each, checks->unusual) {
        LLVMBasicBlockRef other = branch(e, is_one_of(e, callee.words[0], &each->callee, 1), "callee", "other_callee");
        jump_to(e, &merge, emit_cast(e, value, NULL, each->cast, set));
        enter_block(e, other);
    }
    jump_to(e, &merge, emit_cast(e, value, NULL, checks->usual, set));
    return enter_merge(e, &merge);
}

static Value *emit_arguments(Emitter *e, const Call *call) {
    Parked *parked = NEW_ARRAY(e->arena, Parked, call->count + 1);
    parked[call->count] = park(e, emit(e, call->function));
    for (size_t i = 0; i < call->count; i++) {
        Value argument = emit(e, argument_of(call->steps[i].apply));
        parked[i] =
            park(e, emit_checks(e, parked[call->count].value, argument, &call->steps[i].checks, call->shape->slots[i]));
    }
    debug_position(e, call->steps[call->count - 1].apply->span);
    if (needs_own_frame(e, call->shape))
        clear_dead_words(e);
    Value *values = NEW_ARRAY(e->arena, Value, call->count + 1);
    for (size_t i = 0; i <= call->count; i++)
        values[i] = fetch(e, &parked[i], true);
    return values;
}

static Operands spread(Emitter *e, const Shape *shape, const Value *arguments, LLVMValueRef pending) {
    Operands words = {0};
    for (size_t i = 0; i <= shape_arity(shape); i++) {
        Value value = convert(e, arguments[i], parameter_set(shape, i));
        for (size_t j = 0; j < form_for(e, value.set)->count; j++)
            PUSH(e->arena, words, value.words[j]);
    }
    if (convention_of(e->plan, shape)->takes_pending)
        PUSH(e->arena, words, pending ? pending : null_pointer(e));
    return words;
}

LLVMValueRef call_shape(Emitter *e, const Shape *shape, const Value *arguments, LLVMValueRef pending) {
    Operands words = spread(e, shape, arguments, pending);
    LLVMValueRef code = shape_code(e, shape);
    if (!code)
        code = load_word(e, payload_of(e, arguments[shape_arity(shape)]), (Word){WORD_POINTER}, named_tag(e, "field"));

    LLVMValueRef call = build_call(e, code_type(e, shape), code, shape, words.items, (unsigned)words.count);
    LLVMSetInstructionCallConv(call, calling_convention(e, shape));
    // Inside a catch, each call that the inlined code makes would need a handler of its own.
    if (needs_own_frame(e, shape) || (e->frame.handler && may_run_long(e->plan, shape)))
        LLVMAddCallSiteAttribute(call, LLVMAttributeFunctionIndex, attribute(e, "noinline", 0));
    return call;
}

Value call_result(Emitter *e, const Shape *shape, LLVMValueRef call) {
    Value result = {result_set(shape), {call}};
    if (convention_of(e->plan, shape)->takes_pending) {
        LLVMValueRef descriptor = LLVMBuildExtractValue(e->builder, call, 0, "");
        return from_pair(e, descriptor, LLVMBuildExtractValue(e->builder, call, 1, ""), result.set);
    }
    unsigned count = form_for(e, result.set)->count;
    for (unsigned i = 0; count > 1 && i < count; i++)
        result.words[i] = LLVMBuildExtractValue(e->builder, call, i, "");
    return is_empty_set(result.set) ? no_value(e) : result;
}

Value emit_call(Emitter *e, const Term *apply) {
    const Call *call = call_of(e->plan, apply);
    if (!call->shape)
        return emit_dynamic_call(e, call, NULL);
    if (is_probed(e, apply))
        return emit_formula(e, call);
    const Value *arguments = emit_arguments(e, call);
    LLVMValueRef made = call_shape(e, call->shape, arguments, NULL);
    // Endless recursion must overflow the stack even where nothing is left to do after the call.
    if (call->shape == e->frame.shape && LLVMIsACallInst(made))
        LLVMSetTailCallKind(made, LLVMTailCallKindNoTail);
    Value result = call_result(e, call->shape, made);
    return emit_checks(e, arguments[call->count], result, &call->result, apply->values);
}

// RL⁺: the casts around a tail call join the evidence that is already waiting.
static LLVMValueRef pending_for(Emitter *e, const Term *term, const Value *callee) {
    Checks checks = checks_after_call(e->plan, term);
    if (!checks.usual && !checks.unusual.count)
        return e->frame.pending;
    if (e->options->remarks_on_checks)
        report_remark(e->diagnostics, "checks", term->span,
                      "the result of this tail call is checked at run time, as pending evidence");
    LLVMValueRef check = check_object(e, checks.usual);
    EACH (each, checks.unusual) {
        LLVMValueRef is_callee = is_one_of(e, callee->words[0], &each->callee, 1);
        check = LLVMBuildSelect(e->builder, is_callee, check_object(e, each->cast), check, "");
    }
    return CALL_RUNTIME(e, "gtfl_defer", check, e->frame.pending);
}

void emit_tail_call(Emitter *e, const Term *term) {
    const Call *call = call_of(e->plan, application_in(term));
    debug_position(e, term->span);
    if (!call->shape) {
        emit_dynamic_call(e, call, pending_for(e, term, NULL));
        return;
    }
    const Value *arguments = emit_arguments(e, call);
    LLVMValueRef pending = pending_for(e, term, &arguments[call->count]);
    if (!is_self_jump(e->plan, e->frame.shape, call->shape)) {
        return_tail_call(e, call_shape(e, call->shape, arguments, pending));
        return;
    }
    Operands words = spread(e, call->shape, arguments, pending);
    for (size_t i = 0; i < words.count; i++)
        add_incoming(e, e->frame.parameters.items[i], words.items[i]);
    LLVMBuildBr(e->builder, e->frame.loop);
}
