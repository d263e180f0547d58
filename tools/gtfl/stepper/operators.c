// Arithmetic and comparisons.
#include "machine.h"

static int64_t calculate(Machine *machine, const Term *term, int64_t a, int64_t b) {
    int64_t result = 0;
    bool overflows;
    if ((term->op == OPERATOR_DIVIDE || term->op == OPERATOR_REMAINDER) && !b)
        fail(machine, ERROR_ARITHMETIC, &term->span, "division by zero");
    switch (term->op) {
    case OPERATOR_ADD: overflows = __builtin_add_overflow(a, b, &result); break;
    case OPERATOR_SUBTRACT: overflows = __builtin_sub_overflow(a, b, &result); break;
    case OPERATOR_MULTIPLY: overflows = __builtin_mul_overflow(a, b, &result); break;
    case OPERATOR_DIVIDE:
        if (b != -1)
            return a / b;
        overflows = __builtin_sub_overflow(0, a, &result);
        break;
    default: return b == -1 ? 0 : a % b;
    }
    if (overflows)
        fail(machine, ERROR_ARITHMETIC, &term->span, "integer overflow");
    return result;
}

static double calculate_real(Operator op, double a, double b) {
    return op == OPERATOR_FLOAT_ADD        ? a + b
           : op == OPERATOR_FLOAT_SUBTRACT ? a - b
           : op == OPERATOR_FLOAT_MULTIPLY ? a * b
                                           : a / b;
}

static Value append(const Bytes *a, const Bytes *b) {
    Text text = {0};
    text_append_bytes(&text, a->bytes, a->length);
    text_append_bytes(&text, b->bytes, b->length);
    Value result = string_value(text_string(&text), text.length);
    text_free(&text);
    return result;
}

static bool is_less(TypeKind kind, Literal a, Literal b) {
    if (kind != TYPE_STRING)
        return kind == TYPE_FLOAT ? a.real < b.real : a.integer < b.integer;
    return order_of_strings(a.string, b.string) < 0;
}

static bool compare(Operator op, TypeKind kind, Literal a, Literal b) {
    bool less = is_less(kind, a, b), greater = is_less(kind, b, a);
    bool equal = kind == TYPE_FLOAT ? a.real == b.real : !less && !greater;
    switch (op) {
    case OPERATOR_EQUAL: return equal;
    case OPERATOR_NOT_EQUAL: return !equal;
    case OPERATOR_LESS: return less;
    case OPERATOR_LESS_EQUAL: return less || equal;
    case OPERATOR_GREATER: return greater;
    default: return greater || equal;
    }
}

Value run_operator(Machine *machine, const Term *term, Value left, Value right) {
    Literal a = left.raw->literal, b = right.raw->literal;
    TypeKind kind = left.raw->type->kind;
    switch (operand_kind(term->op)) {
    case TYPE_INT: return literal_value(term->type, (Literal){calculate(machine, term, a.integer, b.integer)});
    case TYPE_FLOAT: return literal_value(term->type, (Literal){.real = calculate_real(term->op, a.real, b.real)});
    case TYPE_STRING: return append(a.string, b.string);
    default:
        if (kind != right.raw->type->kind || !is_comparable(term->op, kind))
            fail(machine, ERROR_TYPE, &term->span, "these values cannot be compared with '%s'",
                 operator_text(term->op));
        return literal_value(term->type, (Literal){compare(term->op, kind, a, b)});
    }
}
