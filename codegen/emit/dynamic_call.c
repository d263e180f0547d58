// Calls that go by the function's descriptor, and the entries by which they reach a function's code.
//
// The site's plan for the descriptor says whether the function takes exactly the arguments that the call has. If so,
// they are checked one by one and go to its entry together. If not, each is applied in turn, as in (f a) b.
#include "emitter.h"

static LLVMTypeRef entry_type(const Emitter *e) {
    return LLVMFunctionType(e->pair, (LLVMTypeRef[]){e->ptr, e->ptr}, 2, false);
}

static LLVMValueRef call_entry(Emitter *e, LLVMValueRef entry, LLVMValueRef closure, LLVMValueRef check,
                               LLVMValueRef pending) {
    pending = CALL_RUNTIME(e, "gtfl_defer", check, pending);
    LLVMValueRef call = build_call(e, entry_type(e), entry, NULL, OPERANDS(closure, pending));
    LLVMSetInstructionCallConv(call, TAIL_CALL_CONVENTION);
    return call;
}

static Value passed_argument(Emitter *e, size_t index, const ValueSet *set) {
    LLVMValueRef position = int64_constant(e, (int64_t)index);
    LLVMValueRef descriptor = is_pair_set(set) ? CALL_RUNTIME(e, "gtfl_argument_descriptor", position) : NULL;
    return from_pair(e, descriptor, CALL_RUNTIME(e, "gtfl_argument_payload", position), set);
}

static void emit_shape_entry(Emitter *e, Job job) {
    const Shape *shape = job.shape;
    start_function(e, job.code, NULL);
    LLVMValueRef closure = LLVMGetParam(e->frame.code, 0), pending = LLVMGetParam(e->frame.code, 1);
    size_t arity = shape_arity(shape), length;
    debug_function(e, LLVMGetValueName2(e->frame.code, &length), shape->lambdas.items[0]->span);
    Value *arguments = NEW_ARRAY(e->arena, Value, arity + 1);
    for (size_t i = 0; i < arity; i++)
        arguments[i] = passed_argument(e, i, shape->slots[i]);
    arguments[arity] = from_pair(e, NULL, closure, parameter_set(shape, arity));
    LLVMValueRef call = call_shape(e, shape, arguments, pending);
    if (convention_of(e->plan, shape)->takes_pending)
        return_tail_call(e, call);
    else
        return_resolved(e, call_result(e, shape, call), pending);
}

LLVMValueRef entry_code(Emitter *e, const Shape *shape) {
    const char *name = shape->lambdas.items[0]->name;
    LLVMValueRef code = new_function(e, arena_format(e->arena, "%s.entry", name ? name : "lambda"), entry_type(e));
    LLVMSetFunctionCallConv(code, TAIL_CALL_CONVENTION);
    PUSH(e->arena, e->jobs, {emit_shape_entry, code, shape});
    return code;
}

// gtfl.apply(descriptor, function, argument's descriptor, argument, site, pending). It is IR, not C, for its tail call.
enum { APPLY_PARAMETERS = 6 };

static void emit_apply_stub(Emitter *e, Job job) {
    start_function(e, job.code, NULL);
    LLVMValueRef parameters[APPLY_PARAMETERS];
    LLVMGetParams(e->frame.code, parameters);
    LLVMValueRef pending = parameters[APPLY_PARAMETERS - 1];
    LLVMValueRef entry = call_function(e, runtime_symbol(e, "gtfl_prepare_call"), parameters, APPLY_PARAMETERS - 1);
    LLVMBasicBlockRef partial = branch(e, LLVMBuildIsNotNull(e->builder, entry, ""), "complete", "partial");
    LLVMValueRef closure = call_function(e, runtime_symbol(e, "gtfl_prepared_closure"), NULL, 0);
    LLVMValueRef check = call_function(e, runtime_symbol(e, "gtfl_prepared_result"), NULL, 0);
    return_tail_call(e, call_entry(e, entry, closure, check, pending));
    enter_block(e, partial);
    return_resolved(e, passed_argument(e, 0, e->flow->any), pending);
}

static LLVMValueRef apply_one(Emitter *e, Value function, Value argument, LLVMValueRef site, LLVMValueRef pending) {
    LLVMValueRef stub = runtime_symbol(e, "gtfl.apply");
    if (!stub) {
        LLVMTypeRef parameters[APPLY_PARAMETERS] = {e->ptr, e->ptr, e->ptr, e->ptr, e->ptr, e->ptr};
        stub = new_function(e, "gtfl.apply", LLVMFunctionType(e->pair, parameters, APPLY_PARAMETERS, false));
        LLVMSetFunctionCallConv(stub, TAIL_CALL_CONVENTION);
        add_attribute(e, stub, "noinline", 0);
        PUSH(e->arena, e->jobs, {emit_apply_stub, map_put(&e->runtime, intern("gtfl.apply"), NULL, stub)});
    }
    return call_function(
        e, stub, OPERANDS(function.words[0], function.words[1], argument.words[0], argument.words[1], site, pending));
}

static Value returned_pair(Emitter *e, LLVMValueRef call) {
    Value value = {e->flow->any};
    for (unsigned i = 0; i < 2; i++)
        value.words[i] = LLVMBuildExtractValue(e->builder, call, i, "");
    return value;
}

static void deliver(Emitter *e, LLVMValueRef call, Merge *merge) {
    if (merge)
        jump_to(e, merge, returned_pair(e, call));
    else
        return_tail_call(e, call);
}

static Value checked_argument(Emitter *e, LLVMValueRef plan, size_t index, Value argument) {
    argument.words[0] = CALL_RUNTIME(e, "gtfl_check_argument", plan, int64_constant(e, (int64_t)index),
                                     argument.words[0], argument.words[1]);
    return argument;
}

Value emit_dynamic_call(Emitter *e, const Call *call, LLVMValueRef pending) {
    const ValueSet *any = e->flow->any;
    size_t last = call->count - 1;
    const Term *apply = call->steps[last].apply;
    LLVMValueRef *sites = NEW_ARRAY(e->arena, LLVMValueRef, call->count);
    for (size_t i = 0; i <= last; i++)
        sites[i] = call_site(e, call->steps[i].apply, NULL, 1);
    Value known = emit(e, call->function), function = convert(e, known, any), partial = function;
    debug_position(e, apply->span);
    note_check(e, apply->span, "the function of this call", known, true);
    LLVMValueRef plan =
        CALL_RUNTIME(e, "gtfl_plan_call", function.words[0], last ? call_site(e, apply, sites, call->count) : *sites);
    LLVMValueRef entry = CALL_RUNTIME(e, "gtfl_planned_entry", plan),
                 is_exact = LLVMBuildIsNotNull(e->builder, entry, "is_exact");

    Value *arguments = NEW_ARRAY(e->arena, Value, call->count);
    for (size_t i = 0; i < last; i++) {
        Value argument = convert(e, emit(e, argument_of(call->steps[i].apply)), any);
        debug_position(e, call->steps[i].apply->span);
        // The merge carries the checked argument one way, and the function that is left the other.
        Merge next = new_merge(e, any, "next_argument");
        LLVMBasicBlockRef inexact = branch(e, is_exact, "exact", "one_by_one");
        jump_to(e, &next, checked_argument(e, plan, i, argument));
        enter_block(e, inexact);
        Value result = returned_pair(e, apply_one(e, partial, argument, sites[i], null_pointer(e)));
        const Term *cast = call->steps[i + 1].cast;
        if (cast) {
            LLVMValueRef kind = CALL_RUNTIME(e, "gtfl_kind_of", result.words[0]);
            fail_unless(e, LLVMBuildICmp(e->builder, LLVMIntEQ, kind, int32_constant(e, TYPE_FUNCTION), ""),
                        "gtfl_cast_failed", OPERANDS(result.words[0], result.words[1], check_object(e, cast->cast)));
        }
        jump_to(e, &next, result);
        partial = arguments[i] = enter_merge(e, &next);
    }

    Value argument = convert(e, emit(e, argument_of(apply)), any);
    debug_position(e, apply->span);
    Merge returned = pending ? (Merge){0} : new_merge(e, any, "returned"), *merge = pending ? NULL : &returned;
    pending = pending ? pending : null_pointer(e);
    LLVMBasicBlockRef inexact = branch(e, is_exact, "exact", "one_by_one");
    arguments[last] = checked_argument(e, plan, last, argument);
    for (size_t i = 0; i <= last; i++)
        CALL_RUNTIME(e, "gtfl_pass_argument", int64_constant(e, (int64_t)i), arguments[i].words[0],
                     arguments[i].words[1]);
    deliver(e, call_entry(e, entry, function.words[1], CALL_RUNTIME(e, "gtfl_planned_result", plan), pending), merge);
    enter_block(e, inexact);
    deliver(e, apply_one(e, partial, argument, sites[last], pending), merge);
    return merge ? enter_merge(e, merge) : (Value){e->flow->none};
}
