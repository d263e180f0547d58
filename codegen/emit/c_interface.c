// Calls of C functions, and the functions that C calls.
#include "emitter.h"

static LLVMTypeRef c_type(const Emitter *e, const Type *type, bool is_c_int) {
    switch (type->kind) {
    case TYPE_INT: return is_c_int ? e->i32 : e->i64;
    case TYPE_FLOAT: return e->f64;
    case TYPE_BOOL: return e->i1;
    case TYPE_UNIT: return e->void_type;
    default: return e->ptr;
    }
}

// How the C ABI widens a narrow argument or result, or NULL.
static LLVMAttributeRef extension(const Emitter *e, LLVMTypeRef type) {
    return type == e->i1 ? attribute(e, "zeroext", 0) : type == e->i32 ? attribute(e, "signext", 0) : NULL;
}

static LLVMValueRef to_c(Emitter *e, LLVMValueRef word, const Type *type, bool is_c_int, const char *string_function,
                         Span span) {
    if (type->kind == TYPE_STRING || is_c_int)
        return CALL_RUNTIME(e, is_c_int ? "gtfl_to_c_int" : string_function, word, place_constant(e, span));
    return word;
}

static Value from_c(Emitter *e, LLVMValueRef word, const Type *type, bool is_c_int, Span span) {
    if (type->kind == TYPE_STRING)
        word = CALL_RUNTIME(e, "gtfl_string_from_c", word, place_constant(e, span));
    return word_value(e, type, is_c_int ? LLVMBuildSExt(e->builder, word, e->i64, "") : word);
}

Value emit_extern_call(Emitter *e, const Term *term) {
    CSignature c = term->primitive->c;
    const Value *values = emit_parts(e, term);
    const Type *type = term->primitive->type;
    LLVMValueRef *arguments = NEW_ARRAY(e->arena, LLVMValueRef, term->parts.count);
    LLVMTypeRef *types = NEW_ARRAY(e->arena, LLVMTypeRef, term->parts.count);
    unsigned count = 0;
    for (size_t i = 0; i < term->parts.count; i++, type = type->codomain) {
        if (type->domain->kind == TYPE_UNIT)
            continue;
        arguments[count] =
            to_c(e, values[i].words[0], type->domain, c.is_c_int[i], "gtfl_string_to_c", part(term, i)->span);
        types[count++] = c_type(e, type->domain, c.is_c_int[i]);
    }
    bool returns_c_int = c.is_c_int[term->parts.count];
    LLVMTypeRef signature = LLVMFunctionType(c_type(e, type, returns_c_int), types, count, false);
    LLVMValueRef function = claim_symbol(e, c.name);
    function = function ? function : LLVMAddFunction(e->module, c.name, signature);
    LLVMValueRef call = LLVMBuildCall2(e->builder, signature, function, arguments, count, "");
    debug_call(e, call, NULL);
    LLVMAddCallSiteAttribute(call, LLVMAttributeFunctionIndex, attribute(e, "nobuiltin", 0));
    // An error in a callback reaches C as a status.
    if (e->plan->has_handlers)
        LLVMAddCallSiteAttribute(call, LLVMAttributeFunctionIndex, attribute(e, "nounwind", 0));
    for (unsigned i = 0; i < count; i++)
        if (extension(e, types[i]))
            LLVMAddCallSiteAttribute(call, i + 1, extension(e, types[i]));
    Value result = from_c(e, call, type, returns_c_int, term->span);
    // C may call back while it keeps its only pointer to a string where the collector does not look.
    for (size_t i = 0; i < term->parts.count; i++)
        if (result_after(term->primitive->type, i)->domain->kind == TYPE_STRING)
            keep_alive(e->builder, values[i].words[0]);
    return result;
}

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
        const Type *type = export->parameters.items[i]->type;
        LLVMValueRef word = type->kind == TYPE_UNIT ? NULL : LLVMBuildExtractValue(e->builder, frame, position++, "");
        arguments[i] = from_c(e, word, type, export->c.is_c_int[i], variable->span);
    }
    arguments[count] = variable_value(e, variable);
    const Shape *shape = only_member(variable->values)->shape;
    Value value = call_result(e, shape, call_shape(e, shape, arguments, NULL));
    const Type *type = result_after(variable->type, count);
    if (type->kind != TYPE_UNIT) {
        LLVMValueRef word = convert(e, value, values_of_type(e->flow, type)).words[0];
        word = to_c(e, word, type, export->c.is_c_int[count], "gtfl_string_for_caller", variable->span);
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
    for (size_t i = 0; i < export->parameters.count; i++)
        if (export->parameters.items[i]->type->kind != TYPE_UNIT)
            PUSH(e->arena, types, c_type(e, export->parameters.items[i]->type, export->c.is_c_int[i]));
    if (result_after(export->variable->type, export->parameters.count)->kind != TYPE_UNIT)
        PUSH(e->arena, types, e->ptr);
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
        if (extension(e, types.items[i]))
            LLVMAddAttributeAtIndex(e->frame.code, i + 1, extension(e, types.items[i]));
        LLVMBuildStore(e->builder, LLVMGetParam(e->frame.code, i),
                       LLVMBuildStructGEP2(e->builder, frame_type, frame, i, ""));
    }
    LLVMBuildRet(e->builder, CALL_RUNTIME(e, "gtfl_enter", module_record, body, frame));
}
