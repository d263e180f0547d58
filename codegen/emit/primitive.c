// Calls of the predefined names, each of which is the runtime's function gtfl_<name>.
#include "emitter.h"

static void add_pair(Emitter *e, Operands *arguments, Value value) {
    PUSH(e->arena, *arguments, descriptor_of(e, value));
    PUSH(e->arena, *arguments, payload_of(e, value));
}

static void add_argument(Emitter *e, Operands *arguments, Role role, const Type *type, Value value) {
    switch (role) {
    case ROLE_DESCRIBES: PUSH(e->arena, *arguments, descriptor_of(e, value)); break;
    case ROLE_REFUSES:
    case ROLE_SHOWS:
    case ROLE_READS_STRINGS:
    case ROLE_REBUILDS:
    case ROLE_RAISES: add_pair(e, arguments, value); break;
    case ROLE_CLEARS:
    case ROLE_NATIVE:
        if (!is_base(type->kind))
            add_pair(e, arguments, value);
        else if (type->kind != TYPE_UNIT)
            PUSH(e->arena, *arguments, value.words[0]);
        break;
    case ROLE_PLAIN:
    case ROLE_MEASURES:
    case ROLE_STOPS:
    case ROLE_MAKES_STRINGS:
    case ROLE_MAKES_CELLS:
    case ROLE_EXTERN:
        if (type->kind != TYPE_UNIT)
            PUSH(e->arena, *arguments, is_base(type->kind) ? value.words[0] : payload_of(e, value));
        break;
    }
}

static bool may_be_tuple(const ValueSet *records) {
    for (size_t i = 0; i < records->count; i++)
        if (is_tuple(records->members[i]->shape->type))
            return true;
    return records->is_any;
}

// The bitcode does not declare these, so the declaration follows from the arguments.
static LLVMValueRef native_function(Emitter *e, const Term *term, Operands arguments) {
    LLVMValueRef function = claim_symbol(e, term->primitive->c.name);
    if (function)
        return function;
    LLVMTypeRef *types = NEW_ARRAY(e->arena, LLVMTypeRef, arguments.count + 1), result = e->void_type;
    for (size_t i = 0; i < arguments.count; i++)
        types[i] = LLVMTypeOf(arguments.items[i]);
    types[arguments.count] = e->ptr;
    if (!makes_any_value(term) && term->type->kind != TYPE_UNIT)
        result = word_type(e, form_for(e, term->values)->words[0]);
    function = LLVMAddFunction(e->module, term->primitive->c.name,
                               LLVMFunctionType(result, types, (unsigned)arguments.count + 1, false));
    for (unsigned i = 0; i < arguments.count; i++)
        if (types[i] == e->i1)
            LLVMAddAttributeAtIndex(function, i + 1, attribute(e, "zeroext", 0));
    if (!e->plan->has_handlers)
        add_attribute(e, function, "nounwind", 0);
    return function;
}

// A struct in registers is moved a word at a time, which may reach past its end.
static LLVMValueRef reserve_for_c(Emitter *e, uint64_t size) {
    return stack_slot(e, LLVMArrayType2(e->i64, round_up(size, GTFL_WORD) / GTFL_WORD), "copy");
}

Value emit_primitive(Emitter *e, const Term *term) {
    const Primitive *primitive = term->primitive;
    const Value *values = emit_parts(e, term);
    if (primitive->role == ROLE_MAKES_CELLS)
        return emit_blank_cells(e, term, values[0].words[0]);
    if (primitive->which == PREDEFINED_reserve_for_c)
        return word_value(e, term->type, reserve_for_c(e, (uint64_t)part(term, 0)->literal.integer));
    if (primitive->which == PREDEFINED_refuse_tuple && !may_be_tuple(values[0].set))
        return unit_value(e);
    LLVMValueRef known = primitive->role == ROLE_SHOWS ? emit_known_structure(e, primitive->which, values) : NULL;
    if (known)
        return word_value(e, term->type, known);
    Operands arguments = {0};
    for (size_t i = 0; i < term->parts.count; i++)
        add_argument(e, &arguments, primitive->role, result_after(primitive->type, i)->domain, values[i]);
    LLVMValueRef slot = makes_any_value(term) ? new_result_slot(e) : NULL;
    if (slot) {
        PUSH(e->arena, arguments, slot);
        e->makes_records = true;
    }
    LLVMValueRef function = primitive->role == ROLE_NATIVE
                                ? native_function(e, term, arguments)
                                : runtime_symbol(e, arena_format(e->arena, "gtfl_%s", primitive->name));
    if (arguments.count < LLVMCountParams(function))
        PUSH(e->arena, arguments, place_constant(e, term->span));
    LLVMValueRef result = call_function(e, function, arguments.items, (unsigned)arguments.count);
    if (never_returns(primitive))
        return no_value(e);
    return slot ? load_result(e, slot) : (Value){term->values, {result}};
}
