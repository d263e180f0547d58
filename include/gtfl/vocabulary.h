// Literals and operators, which the syntax tree and RL have in common.
#ifndef GTFL_VOCABULARY_H
#define GTFL_VOCABULARY_H

#include "gtfl/support.h"

typedef struct {
    const char *bytes;
    size_t length;
} Bytes;

// Its type says which member holds; a Bool is 0 or 1, and () is 0.
typedef union {
    int64_t integer;
    double real;
    const Bytes *string;
} Literal;

// X(name, text, type of the operands), with UNKNOWN for a comparison
// clang-format off
#define OPERATORS(X) \
    X(ADD, "+", INT) X(SUBTRACT, "-", INT) X(MULTIPLY, "*", INT) X(DIVIDE, "/", INT) X(REMAINDER, "%", INT) \
    X(FLOAT_ADD, "+.", FLOAT) X(FLOAT_SUBTRACT, "-.", FLOAT) X(FLOAT_MULTIPLY, "*.", FLOAT) \
    X(FLOAT_DIVIDE, "/.", FLOAT) X(APPEND, "++", STRING) \
    X(EQUAL, "=", UNKNOWN) X(NOT_EQUAL, "!=", UNKNOWN) X(LESS, "<", UNKNOWN) X(LESS_EQUAL, "<=", UNKNOWN) \
    X(GREATER, ">", UNKNOWN) X(GREATER_EQUAL, ">=", UNKNOWN)
// clang-format on

typedef enum {
#define X(NAME, TEXT, OPERAND) OPERATOR_##NAME,
    OPERATORS(X)
#undef X
} Operator;

static inline bool is_additive(Operator op) {
    return op == OPERATOR_ADD || op == OPERATOR_SUBTRACT;
}

static inline bool is_equality(Operator op) {
    return op == OPERATOR_EQUAL || op == OPERATOR_NOT_EQUAL;
}

#endif
