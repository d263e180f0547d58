// Dispatches on a term's kind, and writes control flow.
#include "emitter.h"

Value *emit_parts(Emitter *e, const Term *term) {
    Value *values = NEW_ARRAY(e->arena, Value, term->parts.count);
    for (size_t i = 0; i < term->parts.count; i++)
        values[i] = emit(e, part(term, i));
    debug_position(e, term->span);
    return values;
}

static Value emit_constant(Emitter *e, const Term *term) {
    switch (term->type->kind) {
    case TYPE_INT: return word_value(e, term->type, int64_constant(e, term->literal.integer));
    case TYPE_BOOL: return word_value(e, term->type, bool_constant(e, term->literal.integer));
    case TYPE_FLOAT: return word_value(e, term->type, LLVMConstReal(e->f64, term->literal.real));
    case TYPE_STRING: return word_value(e, term->type, string_constant(e, term->literal.string));
    default: return unit_value(e);
    }
}

static void emit_statements(Emitter *e, const Term *block) {
    for (size_t i = 0; i + 1 < block->parts.count; i++)
        emit(e, part(block, i));
}

static Value emit_block(Emitter *e, const Term *block) {
    size_t scope = debug_scope(e);
    emit_statements(e, block);
    Value value = emit(e, last_part(block));
    restore_debug_scope(e, scope);
    return value;
}

static void emit_repetition(Emitter *e, const Term *term) {
    LLVMBasicBlockRef test = new_block(e, "while");
    LLVMBuildBr(e->builder, test);
    enter_block(e, test);
    LLVMBasicBlockRef done = branch(e, emit(e, condition_of(term)).words[0], "do", "done");
    emit(e, body_of(term));
    debug_position(e, term->span);
    LLVMBuildBr(e->builder, test);
    enter_block(e, done);
}

// The limit is the last count that passes the test, or one beyond it.
static void probe_counts(Emitter *e, Copies *copies) {
    const Term *test = copies->bounds->test;
    LLVMValueRef first = emit(e, part(test, 0)).words[0], limit = emit(e, part(test, 1)).words[0];
    int excess = (test->op == OPERATOR_LESS) - (test->op == OPERATOR_GREATER);
    LLVMValueRef last = LLVMBuildSub(e->builder, limit, int64_constant(e, excess), "");
    finish_probes(e, copies, emit(e, test).words[0], first, last);
}

static Value emit_while(Emitter *e, const Term *term) {
    Copies copies = start_probes(e, term);
    if (copies.bounds) {
        probe_counts(e, &copies);
        emit_repetition(e, term);
        start_checked_copy(e, &copies);
    }
    emit_repetition(e, term);
    finish_copies(e, &copies);
    return unit_value(e);
}

void emit_arm(Emitter *e, const Term *arm, const Value *values, Merge *merge) {
    size_t scope = debug_scope(e);
    for (size_t i = 0; i < arm->binds.count; i++) {
        bind_value(e, arm->binds.items[i], values[i]);
        debug_variable(e, arm->binds.items[i], 0);
    }
    emit_into(e, body_of(arm), merge);
    restore_debug_scope(e, scope);
}

static void emit_test(Emitter *e, const Term *term, Merge *merge) {
    LLVMBasicBlockRef otherwise = new_block(e, "otherwise");
    Value tested = emit_tested_cast(e, emit(e, subject_of(term)), term, otherwise);
    emit_arm(e, then_of(term), &tested, merge);
    enter_block(e, otherwise);
    emit_into(e, else_of(term), merge);
}

void emit_into(Emitter *e, const Term *term, Merge *merge) {
    size_t scope = debug_scope(e);
    for (; term->kind == TERM_IF || term->kind == TERM_BLOCK; term = last_part(term)) {
        if (term->kind == TERM_BLOCK) {
            emit_statements(e, term);
            continue;
        }
        LLVMBasicBlockRef otherwise = branch(e, emit(e, condition_of(term)).words[0], "then", "else");
        emit_into(e, then_of(term), merge);
        enter_block(e, otherwise);
    }
    if (term->kind == TERM_MATCH)
        emit_match(e, term, merge);
    else if (term->kind == TERM_TEST)
        emit_test(e, term, merge);
    else if (term->kind == TERM_CATCH)
        emit_catch(e, term, merge);
    else if (term->kind == TERM_JOIN)
        emit_join(e, term, merge);
    else if (term->kind == TERM_JUMP)
        emit_jump(e, term);
    else if (merge)
        jump_to(e, merge, emit(e, term));
    else if (application_in(term) && is_tail_call(e->plan, e->frame.shape, term))
        emit_tail_call(e, term);
    else
        emit_return(e, emit(e, term));
    restore_debug_scope(e, scope);
}

static Value emit_branches(Emitter *e, const Term *term) {
    Merge merge = new_merge(e, term->values, term->kind == TERM_IF ? "end_if" : "end_match");
    emit_into(e, term, &merge);
    return enter_merge(e, &merge);
}

static Value emit_by_kind(Emitter *e, const Term *term) {
    switch (term->kind) {
    case TERM_CONSTANT: return emit_constant(e, term);
    case TERM_VARIABLE: return emit_variable(e, term);
    case TERM_CAST: return emit_cast(e, emit(e, subject_of(term)), subject_of(term)->type, term->cast, term->values);
    case TERM_LAMBDA: return emit_lambda(e, term);
    case TERM_APPLY: return emit_call(e, term);
    case TERM_IF:
    case TERM_TEST:
    case TERM_CATCH:
    case TERM_JOIN:
    case TERM_MATCH: return emit_branches(e, term);
    case TERM_UPDATE: return emit_update(e, term);
    case TERM_RECORD: return emit_record(e, term);
    case TERM_PROJECT:
    case TERM_READ:
    case TERM_WRITE: return emit_access(e, term);
    case TERM_BINARY: return emit_binary(e, term);
    case TERM_BLOCK: return emit_block(e, term);
    case TERM_LET:
    case TERM_LET_REC: emit_declaration(e, term); return unit_value(e);
    case TERM_WHILE: return emit_while(e, term);
    case TERM_FOR:
    case TERM_TABULATE: return emit_range(e, term);
    case TERM_CELLS: return emit_cells(e, term);
    case TERM_FILL: return emit_fill(e, term);
    case TERM_CONSTRUCT: return emit_construction(e, term);
    case TERM_PRIMITIVE: return (term->primitive->role == ROLE_EXTERN ? emit_extern_call : emit_primitive)(e, term);
    case TERM_JUMP:
    case TERM_ARM: break;
    }
    UNREACHABLE();
}

// Whether a failure's arguments only put its message together. In exit (main ()), all the work is an argument.
static bool is_cheap_to_reach(const Term *term) {
    EACH (inner, term->parts)
        if (!is_cheap_to_reach(*inner))
            return false;
    return term->kind != TERM_APPLY && !is_loop(term);
}

static void mark_value(Emitter *e, const Term *term, Value *value) {
    const Descriptor *known = only_member(value->set);
    bool allocates = term->kind == TERM_RECORD || term->kind == TERM_LAMBDA || term->kind == TERM_CELLS ||
                     term->kind == TERM_FILL || term->kind == TERM_TABULATE;
    if (allocates && term->values->count)
        mark_shape(e, term);
    else if (known && is_base(known->kind) && !value->maker)
        value->maker = term;
}

Value emit(Emitter *e, const Term *term) {
    enum { TERMS_PER_BLOCK = 200 }; // instruction selection is quadratic in a block's length
    if (e->frame.is_compact && ++e->frame.term_count % TERMS_PER_BLOCK == 0) {
        LLVMBasicBlockRef next = new_block(e, "more");
        LLVMBuildBr(e->builder, next);
        enter_block(e, next);
    }
    if (term->kind != TERM_BLOCK)
        debug_position(e, term->span);
    bool runs_once = e->frame.runs_once, is_failing = e->frame.is_failing;
    e->frame.is_failing |= term->kind == TERM_PRIMITIVE && never_returns(term->primitive) && is_cheap_to_reach(term);
    e->frame.runs_once &= !is_loop(term);
    Value value = emit_by_kind(e, term);
    e->frame.runs_once = runs_once;
    e->frame.is_failing = is_failing;
    if (e->options->marks_values)
        mark_value(e, term, &value);
    return convert(e, value, term->values);
}
