// What passes need to know about each kind of term.
#include "gtfl/rl.h"

PartRole role_of_part(const Term *term, size_t index) {
    bool is_last = index + 1 == term->parts.count;
    switch (term->kind) {
    case TERM_LAMBDA: return PART_DEFERRED;
    case TERM_IF:
    case TERM_TEST:
    case TERM_CATCH:
    case TERM_MATCH: return index == 0 ? PART_OPERAND : PART_BRANCH;
    case TERM_JOIN: return is_last ? PART_BRANCH : PART_RESULT;
    case TERM_BLOCK:
    case TERM_ARM: return is_last ? PART_RESULT : PART_OPERAND;
    case TERM_WHILE: return PART_REPEATED;
    case TERM_FOR:
    case TERM_TABULATE: return is_last ? PART_REPEATED : PART_OPERAND;
    case TERM_CONSTANT:
    case TERM_VARIABLE:
    case TERM_CAST:
    case TERM_APPLY:
    case TERM_RECORD:
    case TERM_PROJECT:
    case TERM_BINARY:
    case TERM_LET:
    case TERM_LET_REC:
    case TERM_CELLS:
    case TERM_FILL:
    case TERM_READ:
    case TERM_WRITE:
    case TERM_CONSTRUCT:
    case TERM_UPDATE:
    case TERM_JUMP:
    case TERM_PRIMITIVE: return PART_OPERAND;
    }
    UNREACHABLE();
}

Effect effect_of(const Term *term) {
    switch (term->kind) {
    case TERM_CONSTANT:
    case TERM_VARIABLE:
    case TERM_LAMBDA:
    case TERM_IF:
    case TERM_RECORD:
    case TERM_BLOCK:
    case TERM_LET:
    case TERM_LET_REC:
    case TERM_CELLS:
    case TERM_MATCH:
    case TERM_ARM:
    case TERM_UPDATE:
    case TERM_TEST:
    case TERM_CATCH:
    case TERM_JOIN:
    case TERM_JUMP:
    case TERM_CONSTRUCT: return EFFECT_NONE;
    case TERM_CAST:
    case TERM_PROJECT:
    case TERM_BINARY:
    case TERM_WHILE:
    case TERM_FOR:
    case TERM_TABULATE:
    case TERM_FILL:
    case TERM_READ: return EFFECT_MAY_STOP;
    case TERM_WRITE: return EFFECT_WRITES;
    case TERM_APPLY: return EFFECT_ANYTHING;
    case TERM_PRIMITIVE:
        if (term->primitive->role == ROLE_CLEARS && term->parts.count)
            return EFFECT_WRITES;
        return term->primitive->role == ROLE_EXTERN ? EFFECT_ANYTHING : EFFECT_MAY_STOP;
    }
    UNREACHABLE();
}

Scope scope_of(const Term *term) {
    switch (term->kind) {
    case TERM_LET: return SCOPE_REST_OF_BLOCK;
    case TERM_LET_REC: return SCOPE_PARTS_AND_REST_OF_BLOCK;
    case TERM_LAMBDA:
    case TERM_FOR:
    case TERM_TABULATE:
    case TERM_ARM: return SCOPE_BODY;
    case TERM_CONSTANT:
    case TERM_VARIABLE:
    case TERM_CAST:
    case TERM_APPLY:
    case TERM_IF:
    case TERM_RECORD:
    case TERM_PROJECT:
    case TERM_BINARY:
    case TERM_BLOCK:
    case TERM_WHILE:
    case TERM_CELLS:
    case TERM_FILL:
    case TERM_READ:
    case TERM_WRITE:
    case TERM_MATCH:
    case TERM_CONSTRUCT:
    case TERM_UPDATE:
    case TERM_TEST:
    case TERM_CATCH:
    case TERM_JOIN:
    case TERM_JUMP:
    case TERM_PRIMITIVE: return SCOPE_NONE;
    }
    UNREACHABLE();
}

static bool always_runs(PartRole role) {
    return role == PART_OPERAND || role == PART_RESULT;
}

size_t parts_that_always_run(const Term *term) {
    if (term->parts.count && always_runs(role_of_part(term, term->parts.count - 1)))
        return term->parts.count;
    size_t count = 0;
    while (count < term->parts.count && always_runs(role_of_part(term, count)))
        count++;
    return count;
}

bool passes_value_of(const Term *term, size_t index) {
    PartRole role = role_of_part(term, index);
    return role == PART_RESULT || role == PART_BRANCH;
}

bool is_loop(const Term *term) {
    return term->parts.count && role_of_part(term, term->parts.count - 1) == PART_REPEATED;
}

bool is_declaration(const Term *term) {
    return scope_of(term) == SCOPE_REST_OF_BLOCK || scope_of(term) == SCOPE_PARTS_AND_REST_OF_BLOCK;
}

bool declares_functions(const Term *term) {
    return is_declaration(term) && value_of(term)->kind == TERM_LAMBDA;
}
