// Static calls, which go straight to a function's code, and the choice between them and dynamic ones.
#include "emitter.h"

static Value *emit_arguments(Emitter *e, const Call *call) {
    Parked *parked = NEW_ARRAY(e->arena, Parked, call->count + 1);
    parked[call->count] = park(e, emit(e, call->function));
    for (size_t i = 0; i < call->count; i++) {
        const Term *argument = part(call->steps[i].apply, 1);
        parked[i] =
            park(e, emit_cast(e, emit(e, argument), argument->type, call->steps[i].check, call->shape->slots[i]));
    }
    debug_position(e, call->steps[call->count - 1].apply->span);
    if (needs_own_frame(e, call->shape))
        clear_saved_registers(e);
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
    LLVMValueRef code = shape->lambdas.count == 1 ? lambda_code(e, shape->lambdas.items[0])
                                                  : load_word(e, payload_of(e, arguments[shape_arity(shape)]),
                                                              (Word){WORD_POINTER}, named_tag(e, "field"));

    LLVMValueRef call = LLVMBuildCall2(e->builder, code_type(e, shape), code, words.items, (unsigned)words.count, "");
    LLVMSetInstructionCallConv(call, calling_convention(e, shape));
    if (needs_own_frame(e, shape))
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
    LLVMValueRef made = call_shape(e, call->shape, emit_arguments(e, call), NULL);
    // Endless recursion must overflow the stack even where nothing is left to do after the call.
    if (call->shape == e->frame.shape)
        LLVMSetTailCallKind(made, LLVMTailCallKindNoTail);
    Value result = call_result(e, call->shape, made);
    return emit_cast(e, result, NULL, call->result, apply->values);
}

// RL⁺: the casts around a tail call join the evidence that is already waiting.
static LLVMValueRef pending_for(Emitter *e, const Term *term) {
    const Cast *check = e->frame.pending ? check_after_call(e->plan, term) : NULL;
    if (!check)
        return e->frame.pending;

    if (e->options->remarks_on_checks)
        report_remark(e->diagnostics, "checks", check->span,
                      "the result of this tail call is checked at run time, as pending evidence");
    return CALL_RUNTIME(e, "gtfl_defer", check_object(e, check), e->frame.pending);
}

void emit_tail_call(Emitter *e, const Term *term) {
    const Call *call = call_of(e->plan, application_in(term));
    debug_position(e, term->span);
    if (!call->shape) {
        emit_dynamic_call(e, call, pending_for(e, term));
        return;
    }
    const Value *arguments = emit_arguments(e, call);
    LLVMValueRef pending = pending_for(e, term);
    if (!is_loop(e->plan, e->frame.shape, call->shape)) {
        return_tail_call(e, call_shape(e, call->shape, arguments, pending));
        return;
    }
    Operands words = spread(e, call->shape, arguments, pending);
    for (size_t i = 0; i < words.count; i++)
        add_incoming(e, e->frame.parameters.items[i], words.items[i]);
    LLVMBuildBr(e->builder, e->frame.loop);
}
