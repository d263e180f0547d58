// Calls of C functions, and the functions that C calls.
#include "emitter.h"

static LLVMValueRef to_c(Emitter *e, LLVMValueRef word, const CType *type, const char *string_function, Span span) {
    switch (type->kind) {
    case C_STRING: return CALL_RUNTIME(e, string_function, word, place_constant(e, span));
    case C_BYTES: return CALL_RUNTIME(e, "gtfl_pointer_to_bytes", word);
    case C_REAL: return LLVMBuildFPCast(e->builder, word, c_word_type(e, type), "");
    case C_INTEGER:
        if (type->size < GTFL_WORD || !type->is_signed)
            CALL_RUNTIME(e, "gtfl_to_c_integer", word, int64_constant(e, (int64_t)type->size),
                         bool_constant(e, type->is_signed), place_constant(e, span));
        return LLVMBuildIntCast2(e->builder, word, c_word_type(e, type), false, "");
    default: return word;
    }
}

static Value from_c(Emitter *e, LLVMValueRef word, const CType *type, Span span) {
    if (type->kind == C_STRING)
        word = CALL_RUNTIME(e, "gtfl_string_from_c", word, place_constant(e, span));
    else if (type->kind == C_REAL)
        word = LLVMBuildFPCast(e->builder, word, e->f64, "");
    else if (type->kind == C_INTEGER && type->size == GTFL_WORD && !type->is_signed)
        word = CALL_RUNTIME(e, "gtfl_from_c_unsigned", word, place_constant(e, span));
    else if (type->kind == C_INTEGER)
        word = LLVMBuildIntCast2(e->builder, word, e->i64, type->is_signed, "");
    return word_value(e, is_c_word(type) ? type->type : simple_type(TYPE_C_POINTER), word);
}

// ---- Callbacks

static void emit_callback_runner(Emitter *e, Job job) {
    const Term *lambda = job.shape->lambdas.items[0];
    start_function(e, job.code, NULL);
    debug_function(e, "callback", lambda->span);
    LLVMValueRef descriptor = descriptor_of(e, (Value){lambda->values});
    Value arguments[] = {word_value(e, simple_type(TYPE_C_POINTER), LLVMGetParam(job.code, 1)),
                         from_pair(e, descriptor, LLVMGetParam(job.code, 0), lambda->values)};
    call_shape(e, job.shape, arguments, NULL);
    LLVMBuildRetVoid(e->builder);
}

// The frame has a word for each argument, and then one for the result, which stays zero if the callback fails.
static void emit_callback_entry(Emitter *e, Job job) {
    start_function(e, job.code, NULL);
    unsigned count = LLVMCountParams(job.code) - 1;
    LLVMValueRef frame = stack_slot(e, LLVMArrayType2(e->i64, count + 1), "frame");
    for (unsigned i = 0; i < count; i++) {
        LLVMValueRef word = LLVMGetParam(job.code, i + 1);
        word = LLVMTypeOf(word) == e->i1 ? LLVMBuildZExt(e->builder, word, e->i8, "") : word;
        LLVMBuildStore(e->builder, word, offset_address(e, frame, (int64_t)i * GTFL_WORD));
    }
    LLVMValueRef slot = offset_address(e, frame, (int64_t)count * GTFL_WORD);
    LLVMBuildStore(e->builder, int64_constant(e, 0), slot);
    CALL_RUNTIME(e, "gtfl_call_back", LLVMGetParam(job.code, 0), frame);
    const CType *result = c_result(job.c_type);
    if (result->kind == C_VOID)
        LLVMBuildRetVoid(e->builder);
    else if (result->kind == C_BOOL)
        LLVMBuildRet(e->builder, LLVMBuildIsNotNull(e->builder, LLVMBuildLoad2(e->builder, e->i8, slot, ""), ""));
    else
        LLVMBuildRet(e->builder, LLVMBuildLoad2(e->builder, c_word_type(e, result), slot, ""));
}

static LLVMValueRef callback_entry(Emitter *e, const CType *type) {
    LIST(LLVMTypeRef) parameters = {0};
    PUSH(e->arena, parameters, e->ptr);
    for (size_t i = 0; i + 1 < type->parts.count; i++)
        if (type->parts.items[i]->kind != C_VOID)
            PUSH(e->arena, parameters, c_word_type(e, type->parts.items[i]));
    LLVMValueRef entry = new_function(
        e, "callback.entry",
        LLVMFunctionType(c_word_type(e, c_result(type)), parameters.items, (unsigned)parameters.count, false));
    LLVMAddAttributeAtIndex(entry, 1, attribute(e, "nest", 0));
    if (c_extension(e, c_result(type)))
        LLVMAddAttributeAtIndex(entry, LLVMAttributeReturnIndex, c_extension(e, c_result(type)));
    PUSH(e->arena, e->jobs, {emit_callback_entry, entry, .c_type = type});
    return entry;
}

// The glue's own lambda goes nowhere else, so it has a shape to itself.
static Value emit_callback(Emitter *e, const Term *term, Value handler) {
    if (is_empty_set(handler.set))
        return no_value(e);
    LLVMValueRef runner =
        new_function(e, "callback.run", LLVMFunctionType(e->void_type, (LLVMTypeRef[]){e->ptr, e->ptr}, 2, false));
    PUSH(e->arena, e->jobs, {emit_callback_runner, runner, only_member(handler.set)->shape});
    e->makes_records = true; // for its errors
    LLVMValueRef entry = callback_entry(e, term->primitive->c.type), closure = payload_of(e, handler);
    return word_value(e, term->type,
                      CALL_RUNTIME(e, "gtfl_make_callback", entry, runner, closure, place_constant(e, term->span)));
}

// ---- Calls of C

static void finish_call(Emitter *e, const Term *term, const Value *values) {
    if (e->plan->keeps_errno)
        call_function(e, runtime_symbol(e, "gtfl_save_errno"), NULL, 0);
    const CType *function = term->primitive->c.type;
    for (size_t i = 0; i + 1 < function->parts.count; i++)
        if (function->parts.items[i]->is_scoped)
            CALL_RUNTIME(e, "gtfl_release_callback", values[i].words[0]);
    if (e->plan->has_callbacks)
        CALL_RUNTIME(e, "gtfl_check_callbacks", place_constant(e, term->span));
}

Value emit_extern_call(Emitter *e, const Term *term) {
    CSignature c = term->primitive->c;
    const Value *values = emit_parts(e, term);
    if (makes_callback(term->primitive))
        return emit_callback(e, term, values[0]);
    Operands words = {0};
    EACH (argument, term->parts) {
        const CType *type = c.type->parts.items[argument_index];
        if (type->kind != C_VOID)
            PUSH(e->arena, words,
                 to_c(e, values[argument_index].words[0], type, "gtfl_string_to_c", (*argument)->span));
    }
    if (e->plan->keeps_errno)
        call_function(e, runtime_symbol(e, "gtfl_restore_errno"), NULL, 0);
    LLVMValueRef call = call_c_function(e, c, words.items);
    finish_call(e, term, values);
    Value result = c_result(c.type)->kind == C_STRUCT ? unit_value(e) : from_c(e, call, c_result(c.type), term->span);
    // C may call back while it keeps its only pointer to an argument where the collector does not look.
    for (size_t i = 0; i < term->parts.count; i++)
        if (c_word_type(e, c.type->parts.items[i]) == e->ptr)
            keep_alive(e->builder, values[i].words[0]);
    return result;
}

// ---- Exports

// Runs on the GTFL stack, with the C function's parameters in a struct.
static void emit_export_body(Emitter *e, const Export *export, LLVMValueRef code, LLVMTypeRef frame_type) {
    const Variable *variable = export->variable;
    start_function(e, code, NULL);
    debug_function(e, variable->name, variable->span);
    LLVMValueRef frame = LLVMBuildLoad2(e->builder, frame_type, LLVMGetParam(code, 0), "");
    size_t count = export->parameters.count;
    Value *arguments = NEW_ARRAY(e->arena, Value, count + 1);
    unsigned position = 0;
    for (size_t i = 0; i < count; i++) {
        const CType *type = export->c.type->parts.items[i];
        LLVMValueRef word = type->kind == C_VOID ? NULL : LLVMBuildExtractValue(e->builder, frame, position++, "");
        arguments[i] = from_c(e, word, type, variable->span);
    }
    arguments[count] = variable_value(e, variable);
    const Shape *shape = only_member(variable->values)->shape;
    Value value = call_result(e, shape, call_shape(e, shape, arguments, NULL));
    const Type *type = result_after(variable->type, count);
    if (type->kind != TYPE_UNIT) {
        LLVMValueRef word = convert(e, value, values_of_type(e->flow, type)).words[0];
        word = to_c(e, word, c_result(export->c.type), "gtfl_string_for_caller", variable->span);
        LLVMValueRef result = LLVMBuildExtractValue(e->builder, frame, position, "result");
        LLVMBasicBlockRef done = branch(e, LLVMBuildIsNotNull(e->builder, result, ""), "wanted", "done");
        LLVMBuildStore(e->builder, type->kind == TYPE_BOOL ? LLVMBuildZExt(e->builder, word, e->i8, "") : word, result);
        LLVMBuildBr(e->builder, done);
        enter_block(e, done);
    }
    LLVMBuildRetVoid(e->builder);
}

void emit_export(Emitter *e, const Export *export, LLVMValueRef module_record) {
    LIST(LLVMTypeRef) types = {0};
    LIST(LLVMAttributeRef) extensions = {0};
    EACH (part, export->c.type->parts) {
        bool is_result = part_index == export->parameters.count;
        if ((*part)->kind == C_VOID)
            continue;
        PUSH(e->arena, types, is_result ? e->ptr : c_word_type(e, *part));
        PUSH(e->arena, extensions, is_result ? NULL : c_extension(e, *part));
    }
    unsigned count = (unsigned)types.count;
    LLVMTypeRef frame_type = LLVMStructTypeInContext(e->context, types.items, count, false);
    const char *name = arena_format(e->arena, "%s_%s", e->options->export_prefix, export->c.name);
    LLVMValueRef body =
        new_function(e, arena_format(e->arena, "%s.body", name), LLVMFunctionType(e->void_type, &e->ptr, 1, false));
    emit_export_body(e, export, body, frame_type);

    start_function(e, new_external_function(e, name, LLVMFunctionType(e->i32, types.items, count, false)), NULL);
    debug_function(e, name, export->variable->span);
    LLVMValueRef frame = stack_slot(e, frame_type, "frame");
    for (unsigned i = 0; i < count; i++) {
        if (extensions.items[i])
            LLVMAddAttributeAtIndex(e->frame.code, i + 1, extensions.items[i]);
        LLVMBuildStore(e->builder, LLVMGetParam(e->frame.code, i),
                       LLVMBuildStructGEP2(e->builder, frame_type, frame, i, ""));
    }
    LLVMBuildRet(e->builder, CALL_RUNTIME(e, "gtfl_enter", module_record, body, frame));
}
