// Writes a loop twice where plan/loop_bounds.c allows: without some checks if its probes pass, and otherwise with them.
#include "emitter.h"

Copies start_probes(Emitter *e, const Term *loop) {
    const LoopBounds *bounds = e->frame.is_compact || e->frame.is_in_copy ? NULL : loop_bounds(e->plan, loop);
    if (!bounds)
        return (Copies){0};
    e->frame.bounds = bounds;
    e->frame.is_in_copy = true;
    e->frame.bail_out = new_block(e, "with_checks");
    return (Copies){loop, bounds, e->frame.bail_out};
}

static void bind_index(Emitter *e, const Term *loop, LLVMValueRef index) {
    bind_value(e, loop->binds.items[0], word_value(e, simple_type(TYPE_INT), index));
}

static void emit_probes(Emitter *e, Probes probes) {
    EACH (probe, probes) {
        const Term *term = probe->term;
        switch (probe->kind) {
        case PROBE_VALUE: emit(e, term); break;
        case PROBE_BOUNDS: {
            Value array = emit(e, subject_of(term));
            check_bounds(e, term, array, emit(e, index_of(term)).words[0]);
            break;
        }
        case PROBE_LOOP:
            bind_index(e, term, emit(e, first_index_of(term)).words[0]);
            emit_probes(e, probe->inner);
            bind_index(e, term, emit(e, last_index_of(term)).words[0]);
            emit_probes(e, probe->inner);
            break;
        }
    }
}

// A counter is given another ref for the while, so that the real one stays as it is.
static void probe_turn(Emitter *e, const Copies *copies, LLVMValueRef index) {
    const Variable *counter = copies->bounds->counter;
    if (!counter) {
        bind_index(e, copies->loop, index);
        emit_probes(e, copies->bounds->probes);
        return;
    }
    Value real = variable_value(e, counter), stand_in = {real.set, {stack_slot(e, e->i64, "probed")}};
    store_word(e, stand_in.words[0], index, cells_tag(e, only_member(real.set)->shape));
    bind_value(e, counter, stand_in);
    emit_probes(e, copies->bounds->probes);
    bind_value(e, counter, real);
}

void finish_probes(Emitter *e, Copies *copies, LLVMValueRef has_turns, LLVMValueRef first, LLVMValueRef last) {
    copies->done = branch(e, has_turns, "probe", "done");
    size_t scope = debug_scope(e);
    probe_turn(e, copies, first);
    probe_turn(e, copies, last);
    restore_debug_scope(e, scope);
    e->frame.bail_out = NULL;
}

void start_checked_copy(Emitter *e, const Copies *copies) {
    e->frame.bounds = NULL;
    LLVMBuildBr(e->builder, copies->done);
    enter_block(e, copies->checked);
}

// LLVM takes code that cannot return for cold, and no longer counts it as part of an outer loop.
void finish_copies(Emitter *e, const Copies *copies) {
    if (!copies->bounds)
        return;
    if (copies->bounds->may_recover) {
        LLVMBuildBr(e->builder, copies->done);
    } else {
        unsigned trap = LLVMLookupIntrinsicID("llvm.trap", sizeof("llvm.trap") - 1);
        call_function(e, LLVMGetIntrinsicDeclaration(e->module, trap, NULL, 0), NULL, 0);
        LLVMBuildUnreachable(e->builder);
    }
    enter_block(e, copies->done);
    e->frame.is_in_copy = false;
}

bool is_proven(const Emitter *e, const Term *term) {
    return !e->frame.bail_out && is_probed(e, term);
}

bool is_probed(const Emitter *e, const Term *term) {
    return e->frame.is_in_formula || (e->frame.bounds && map_get(&e->frame.bounds->proven, term, NULL));
}

// No error can name the function: a probe only bails out, and the copy without checks cannot fail here.
Value emit_formula(Emitter *e, const Call *call) {
    const Term *lambda = call->shape->lambdas.items[0];
    Value *arguments = NEW_ARRAY(e->arena, Value, call->count);
    for (size_t i = 0; i < call->count; i++)
        arguments[i] = emit(e, argument_of(call->steps[i].apply));
    for (size_t i = 0; i < call->count; i++)
        bind_value(e, lambda->binds.items[i], arguments[i]);
    bool was_in_formula = e->frame.is_in_formula;
    e->frame.is_in_formula = true;
    Value result = emit(e, body_of(lambda));
    e->frame.is_in_formula = was_in_formula;
    return result;
}
