// The code of lambdas: its signature, its start and its returns.
//
// Code takes the words of its arguments, then those of its closure, and then, if it needs it, the pending evidence.
#include "emitter.h"

#include <string.h>

const ValueSet *parameter_set(const Shape *shape, size_t index) {
    return index < shape_arity(shape) ? shape->slots[index] : shape->lambdas.items[0]->values;
}

static LLVMTypeRef result_type(Emitter *e, const Shape *shape) {
    if (convention_of(e->plan, shape)->takes_pending)
        return e->pair;
    const Form *form = form_for(e, result_set(shape));
    LLVMTypeRef words[MAX_WORDS] = {e->void_type};
    for (size_t i = 0; i < form->count; i++)
        words[i] = word_type(e, form->words[i]);
    return form->count > 1 ? LLVMStructTypeInContext(e->context, words, form->count, false) : words[0];
}

LLVMTypeRef code_type(Emitter *e, const Shape *shape) {
    LLVMTypeRef known = map_get(&e->made, shape, e->void_type);
    if (known)
        return known;
    LIST(LLVMTypeRef) parameters = {0};
    for (size_t i = 0; i <= shape_arity(shape); i++) {
        const Form *form = form_for(e, parameter_set(shape, i));
        for (size_t j = 0; j < form->count; j++)
            PUSH(e->arena, parameters, word_type(e, form->words[j]));
    }
    if (convention_of(e->plan, shape)->takes_pending)
        PUSH(e->arena, parameters, e->ptr);
    return map_put(&e->made, shape, e->void_type,
                   LLVMFunctionType(result_type(e, shape), parameters.items, (unsigned)parameters.count, false));
}

unsigned calling_convention(const Emitter *e, const Shape *shape) {
    return convention_of(e->plan, shape)->is_tail_callable ? TAIL_CALL_CONVENTION : LLVMFastCallConv;
}

static const char *name_of(const Term *lambda) {
    return lambda->name ? lambda->name : "lambda";
}

static void emit_function(Emitter *e, Job job);

LLVMValueRef lambda_code(Emitter *e, const Term *lambda) {
    LLVMValueRef code = map_get(&e->made, lambda, NULL);
    if (code)
        return code;
    const Shape *shape = shape_made_by(lambda);
    code = new_function(e, name_of(lambda), code_type(e, shape));
    LLVMSetFunctionCallConv(code, calling_convention(e, shape));
    add_attribute(e, code, "nobuiltin", 0); // a function called tan is not C's
    PUSH(e->arena, e->jobs, {emit_function, code, shape, function_of(e->plan, lambda)});
    return map_put(&e->made, lambda, NULL, code);
}

static void return_result_of(Emitter *e, LLVMValueRef call) {
    if (LLVMTypeOf(call) == e->void_type)
        LLVMBuildRetVoid(e->builder);
    else
        LLVMBuildRet(e->builder, call);
}

size_t lambda_tag(const Term *lambda) {
    size_t tag = 0;
    while (shape_made_by(lambda)->lambdas.items[tag] != lambda)
        tag++;
    return tag;
}

// Passes its arguments on to the lambda that the closure's tag names.
static void emit_dispatcher(Emitter *e, Job job) {
    const Terms *lambdas = &job.shape->lambdas;
    start_function(e, job.code, NULL);
    debug_function(e, "dispatch", lambdas->items[0]->span);
    unsigned count = LLVMCountParams(job.code);
    LLVMValueRef *parameters = NEW_ARRAY(e->arena, LLVMValueRef, count);
    LLVMGetParams(job.code, parameters);
    Convention convention = *convention_of(e->plan, job.shape);
    LLVMValueRef tag = read_tag(e, parameters[count - 1 - convention.takes_pending]);
    for (size_t i = 0; i < lambdas->count; i++) {
        LLVMBasicBlockRef other = NULL;
        if (i + 1 < lambdas->count)
            other = branch(e, LLVMBuildICmp(e->builder, LLVMIntEQ, tag, int64_constant(e, (int64_t)i), ""),
                           name_of(lambdas->items[i]), "other");
        LLVMValueRef call = call_function(e, lambda_code(e, lambdas->items[i]), parameters, count);
        (convention.is_tail_callable ? return_tail_call : return_result_of)(e, call);
        if (other)
            enter_block(e, other);
    }
}

LLVMValueRef shape_code(Emitter *e, const Shape *shape) {
    if (!has_tagged_closures(shape))
        return shape->lambdas.count == 1 ? lambda_code(e, shape->lambdas.items[0]) : NULL;
    LLVMValueRef code = map_get(&e->made, shape, e->i1);
    if (code)
        return code;
    code =
        new_function(e, arena_format(e->arena, "%s.dispatch", name_of(shape->lambdas.items[0])), code_type(e, shape));
    LLVMSetFunctionCallConv(code, calling_convention(e, shape));
    PUSH(e->arena, e->jobs, {emit_dispatcher, code, shape});
    return map_put(&e->made, shape, e->i1, code);
}

// A piece of a function goes by that function's name.
static const char *name_in_messages(Emitter *e, const Function *function) {
    while (function->outer && is_piece(function->term))
        function = function->outer;
    if (!function->outer)
        return "the top level";
    const Term *lambda = function->term;
    if (lambda->origin != ORIGIN_SOURCE)
        return NULL;
    return lambda->name ? arena_string(e->arena, lambda->name, strcspn(lambda->name, ".")) : "a lambda";
}

void describe_code(Emitter *e, const Function *function) {
    e->frame.has_source = true;
    e->frame.name = name_in_messages(e, function);
    e->frame.runs_once = runs_once(function);
    e->frame.is_compact = is_compact(function);
    if (is_bulk(function) || e->frame.is_compact || (function->outer && function->term->origin == ORIGIN_STRETCH))
        add_attribute(e, e->frame.code, "noinline", 0);
    if (e->frame.is_compact)
        add_attribute(e, e->frame.code, "optnone", 0);
}

static void take_parameters(Emitter *e) {
    Frame *frame = &e->frame;
    LLVMBasicBlockRef entry = LLVMGetInsertBlock(e->builder);
    if (is_self_jump(e->plan, frame->shape, frame->shape)) {
        frame->loop = new_block(e, "start");
        LLVMBuildBr(e->builder, frame->loop);
        enter_block(e, frame->loop);
    }
    for (LLVMValueRef given = LLVMGetFirstParam(frame->code); given; given = LLVMGetNextParam(given)) {
        LLVMValueRef parameter = frame->loop ? LLVMBuildPhi(e->builder, LLVMTypeOf(given), "") : given;
        if (frame->loop)
            LLVMAddIncoming(parameter, &given, &entry, 1);
        PUSH(e->arena, frame->parameters, parameter);
    }
    if (convention_of(e->plan, frame->shape)->takes_pending) {
        frame->pending = frame->parameters.items[frame->parameters.count - 1];
        LLVMSetValueName2(frame->pending, "pending", sizeof("pending") - 1);
    }
}

static Value next_parameter(Emitter *e, size_t index, unsigned *position) {
    Value value = {parameter_set(e->frame.shape, index)};
    const Form *form = form_for(e, value.set);
    for (size_t i = 0; i < form->count; i++) {
        value.words[i] = e->frame.parameters.items[(*position)++];
        uint32_t size = e->options->level ? readable_size(e->plan, form->words[i]) : 0;
        if (size) {
            LLVMAddAttributeAtIndex(e->frame.code, *position, attribute(e, "dereferenceable", size));
            LLVMAddAttributeAtIndex(e->frame.code, *position, attribute(e, "align", GTFL_WORD));
        }
    }
    return value;
}

// Everything is read out of the closure at once, so that the closure does not keep it alive.
static void open_closure(Emitter *e, const Function *function, Value value) {
    Closure *closure = function->closure;
    const Layout *layout = closure_layout(e->plan, closure);
    if (has_tagged_closures(e->frame.shape))
        value.words[0] = remove_tag(e, value.words[0], layout, lambda_tag(function->term));
    for (size_t i = 0; i < closure->captured.count; i++)
        bind_value(e, closure->captured.items[i], slot_value(e, value, layout, i));
    value.set = closure->self ? closure->self->values : NULL;
    if (closure->self)
        bind_value(e, closure->self, value);
}

// The arguments of a function that loops have the names of the phis that they start.
static void name_arguments(Emitter *e) {
    LLVMValueRef given = LLVMGetFirstParam(e->frame.code);
    for (size_t i = 0; e->frame.loop && given; i++, given = LLVMGetNextParam(given)) {
        size_t length;
        const char *name = LLVMGetValueName2(e->frame.parameters.items[i], &length);
        name = arena_string(e->arena, name, length);
        LLVMSetValueName2(e->frame.parameters.items[i], "", 0);
        LLVMSetValueName2(given, name, length);
        LLVMSetValueName2(e->frame.parameters.items[i], name, length);
    }
}

static void emit_function(Emitter *e, Job job) {
    const Term *lambda = job.function->term;
    start_function(e, job.code, job.shape);
    describe_code(e, job.function);
    const Term *body = without_casts(body_of(lambda));
    if (e->options->level && body->kind == TERM_PRIMITIVE && never_returns(body->primitive) &&
        !job.function->makes_calls && !job.function->has_loop) {
        make_weightless(e, job.code);
        add_attribute(e, job.code, "noinline", 0);
    }
    debug_function(e, name_of(lambda), lambda->span);
    LLVMSetCurrentDebugLocation2(e->builder, NULL); // a breakpoint comes once the parameters can be seen
    if (e->options->export_prefix && job.function->makes_calls)
        call_function(e, runtime_symbol(e, "gtfl_check_stack"), NULL, 0);
    take_parameters(e);
    unsigned position = 0;
    for (size_t i = 0; i < lambda->binds.count; i++) {
        const Variable *parameter = lambda->binds.items[i];
        bind_value(e, parameter, next_parameter(e, i, &position));
        debug_variable(e, parameter, (unsigned)i + 1);
    }
    open_closure(e, job.function, next_parameter(e, lambda->binds.count, &position));
    EACH (captured, job.function->closure->captured)
        debug_variable(e, *captured, 0);
    name_arguments(e);
    emit_into(e, body_of(lambda), NULL);
}

void return_resolved(Emitter *e, Value value, LLVMValueRef pending) {
    LLVMValueRef payload = payload_of(e, value);
    LLVMValueRef descriptor = CALL_RUNTIME(e, "gtfl_resolve", descriptor_of(e, value), payload, pending);
    LLVMBuildAggregateRet(e->builder, OPERANDS(descriptor, payload));
}

void emit_return(Emitter *e, Value value) {
    if (e->frame.pending) {
        return_resolved(e, value, e->frame.pending);
        return;
    }
    value = convert(e, value, result_set(e->frame.shape));
    unsigned count = form_for(e, value.set)->count;
    if (count > 1)
        LLVMBuildAggregateRet(e->builder, value.words, count);
    else if (count)
        LLVMBuildRet(e->builder, value.words[0]);
    else
        LLVMBuildRetVoid(e->builder);
}

void return_tail_call(Emitter *e, LLVMValueRef call) {
    LLVMSetTailCallKind(call, LLVMTailCallKindMustTail);
    return_result_of(e, call);
}
