// Operators.
#include "emitter.h"

#include <string.h>

static const struct {
    LLVMIntPredicate of_ints;
    LLVMRealPredicate of_floats;
    unsigned orders; // a bit for each GtflOrder that makes it true
} comparisons[] = {
#define ORDER(order) (1U << ((order) - GTFL_LESS))
    [OPERATOR_EQUAL] = {LLVMIntEQ, LLVMRealOEQ, ORDER(GTFL_EQUAL)},
    [OPERATOR_NOT_EQUAL] = {LLVMIntNE, LLVMRealUNE, ORDER(GTFL_LESS) | ORDER(GTFL_GREATER) | ORDER(GTFL_UNORDERED)},
    [OPERATOR_LESS] = {LLVMIntSLT, LLVMRealOLT, ORDER(GTFL_LESS)},
    [OPERATOR_LESS_EQUAL] = {LLVMIntSLE, LLVMRealOLE, ORDER(GTFL_LESS) | ORDER(GTFL_EQUAL)},
    [OPERATOR_GREATER] = {LLVMIntSGT, LLVMRealOGT, ORDER(GTFL_GREATER)},
    [OPERATOR_GREATER_EQUAL] = {LLVMIntSGE, LLVMRealOGE, ORDER(GTFL_GREATER) | ORDER(GTFL_EQUAL)},
#undef ORDER
};

static const struct {
    const char *intrinsic, *function;
    __typeof__(LLVMBuildNSWAdd) *build_unchecked;
} checked_operators[] = {
    [OPERATOR_ADD] = {"llvm.sadd.with.overflow", "gtfl_add", LLVMBuildNSWAdd},
    [OPERATOR_SUBTRACT] = {"llvm.ssub.with.overflow", "gtfl_subtract", LLVMBuildNSWSub},
    [OPERATOR_MULTIPLY] = {"llvm.smul.with.overflow", "gtfl_multiply", LLVMBuildNSWMul},
};

static LLVMValueRef checked(Emitter *e, const Term *term, LLVMValueRef a, LLVMValueRef b) {
    if (is_proven(e, term))
        return checked_operators[term->op].build_unchecked(e->builder, a, b, "");
    if (e->frame.is_compact)
        return CALL_RUNTIME(e, checked_operators[term->op].function, a, b, place_constant(e, term->span));
    const char *intrinsic = checked_operators[term->op].intrinsic;
    LLVMValueRef function =
        LLVMGetIntrinsicDeclaration(e->module, LLVMLookupIntrinsicID(intrinsic, strlen(intrinsic)), &e->i64, 1);
    LLVMValueRef outcome = call_function(e, function, OPERANDS(a, b));
    LLVMValueRef fits = LLVMBuildNot(e->builder, LLVMBuildExtractValue(e->builder, outcome, 1, ""), "");
    fail_unless(e, fits, "gtfl_overflow", OPERANDS(place_constant(e, term->span)));
    return LLVMBuildExtractValue(e->builder, outcome, 0, "");
}

static LLVMValueRef calculate(Emitter *e, const Term *term, LLVMValueRef a, LLVMValueRef b) {
    switch (term->op) {
    case OPERATOR_ADD:
    case OPERATOR_SUBTRACT:
    case OPERATOR_MULTIPLY: return checked(e, term, a, b);
    case OPERATOR_DIVIDE: return CALL_RUNTIME(e, "gtfl_divide", a, b, place_constant(e, term->span));
    case OPERATOR_REMAINDER: return CALL_RUNTIME(e, "gtfl_remainder", a, b, place_constant(e, term->span));
    case OPERATOR_FLOAT_ADD: return LLVMBuildFAdd(e->builder, a, b, "");
    case OPERATOR_FLOAT_SUBTRACT: return LLVMBuildFSub(e->builder, a, b, "");
    case OPERATOR_FLOAT_MULTIPLY: return LLVMBuildFMul(e->builder, a, b, "");
    case OPERATOR_FLOAT_DIVIDE: return LLVMBuildFDiv(e->builder, a, b, "");
    default: return CALL_RUNTIME(e, "gtfl_append", a, b);
    }
}

static LLVMValueRef compare_words(Emitter *e, Operator op, TypeKind kind, LLVMValueRef a, LLVMValueRef b) {
    if (kind == TYPE_UNIT)
        return bool_constant(e, op == OPERATOR_EQUAL);
    if (kind == TYPE_FLOAT)
        return LLVMBuildFCmp(e->builder, comparisons[op].of_floats, a, b, "");
    if (kind == TYPE_STRING) {
        a = CALL_RUNTIME(e, is_equality(op) ? "gtfl_strings_equal" : "gtfl_compare_strings", a, b);
        b = is_equality(op) ? bool_constant(e, true) : int32_constant(e, 0);
    }
    return LLVMBuildICmp(e->builder, comparisons[op].of_ints, a, b, "");
}

static bool may_be(const ValueSet *set, TypeKind kind) {
    for (size_t i = 0; i < set->count; i++)
        if (set->members[i]->kind == kind)
            return true;
    return set->is_any && kind == TYPE_INT;
}

// Each kind that both sides may have gets a path of its own. The runtime takes the rest, and the errors.
static Value compare_unknown(Emitter *e, const Term *term, Value left, Value right) {
    note_check(e, term->span, "the type of this comparison", is_pair_set(left.set) ? left : right, false);
    Merge merge = new_merge(e, term->values, "compared");
    Value a = convert(e, left, e->flow->any), b = convert(e, right, e->flow->any);
    static const TypeKind kinds[] = {TYPE_INT, TYPE_BOOL, TYPE_FLOAT, TYPE_STRING};
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        TypeKind kind = kinds[i];
        if (!is_comparable(term->op, kind) || !may_be(left.set, kind) || !may_be(right.set, kind))
            continue;
        const ValueSet *set = values_of_type(e->flow, simple_type(kind));
        LLVMValueRef has_kind = is_one_of(e, a.words[0], set->members, 1);
        has_kind = LLVMBuildAnd(e->builder, has_kind, is_one_of(e, b.words[0], set->members, 1), "");
        LLVMBasicBlockRef other = branch(e, has_kind, simple_type(kind)->name, "other_type");
        LLVMValueRef word = convert(e, a, set).words[0];
        jump_to(e, &merge,
                word_value(e, term->type, compare_words(e, term->op, kind, word, convert(e, b, set).words[0])));
        enter_block(e, other);
    }
    LLVMValueRef order = CALL_RUNTIME(e, "gtfl_compare_operands", a.words[0], a.words[1], b.words[0], b.words[1],
                                      bool_constant(e, is_equality(term->op)), place_constant(e, term->span));
    LLVMValueRef bit = LLVMBuildSub(e->builder, order, int32_constant(e, (uint32_t)GTFL_LESS), "");
    LLVMValueRef holds = LLVMBuildLShr(e->builder, int32_constant(e, comparisons[term->op].orders), bit, "");
    jump_to(e, &merge, word_value(e, term->type, LLVMBuildTrunc(e->builder, holds, e->i1, "")));
    return enter_merge(e, &merge);
}

Value emit_binary(Emitter *e, const Term *term) {
    const Value *operands = emit_parts(e, term);
    if (is_empty_set(operands[0].set) || is_empty_set(operands[1].set))
        return no_value(e);
    if (operand_kind(term->op) != TYPE_UNKNOWN)
        return word_value(e, term->type, calculate(e, term, operands[0].words[0], operands[1].words[0]));
    const Descriptor *known = only_member(operands[0].set);
    if (!known || operands[0].set != operands[1].set || !is_comparable(term->op, known->kind))
        return compare_unknown(e, term, operands[0], operands[1]);
    return word_value(e, term->type,
                      compare_words(e, term->op, known->kind, operands[0].words[0], operands[1].words[0]));
}
