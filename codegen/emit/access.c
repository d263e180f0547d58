// Projections, reads and writes.
#include "emitter.h"

typedef struct {
    const Term *term;
    Value subject, written;
    LLVMValueRef index; // NULL unless the subject is an array
} Operation;

static Value access_case(Emitter *e, const Operation *operation, const AccessCase *known, const Shape *only_shape) {
    const Term *term = operation->term;
    if (!known->shape) {
        LLVMValueRef descriptor = descriptor_of(e, operation->subject), payload = payload_of(e, operation->subject);
        CALL_RUNTIME(e, "gtfl_projection_failed", descriptor, payload, access_site(e, term));
        return no_value(e);
    }
    if (term->kind == TERM_PROJECT) {
        Value field = slot_value(e, operation->subject, shape_layout(e->plan, known->shape), known->slot);
        return emit_cast(e, field, NULL, known->check, term->values);
    }
    const ValueSet *contents = known->shape->slots[0];
    LLVMValueRef cell = cell_address(e, payload_of(e, operation->subject), known->shape, operation->index);
    if (term->kind == TERM_READ)
        return emit_cast(e, load_value(e, cell, contents, cells_tag(e, only_shape)), NULL, known->check, term->values);
    store_value(e, cell, emit_cast(e, operation->written, NULL, known->check, contents), cells_tag(e, only_shape));
    return unit_value(e);
}

// Whether the same instructions serve both.
static bool are_alike(Emitter *e, const AccessCase *a, const AccessCase *b) {
    if (!a->shape || !b->shape || a->check || b->check)
        return a == b;
    if (a->shape->slots[a->slot] != b->shape->slots[b->slot])
        return false;
    if (a->shape->kind != TYPE_RECORD)
        return true;
    const Layout *first = shape_layout(e->plan, a->shape), *second = shape_layout(e->plan, b->shape);
    return first->offsets[a->slot] == second->offsets[b->slot] &&
           is_inline(first, a->slot) == is_inline(second, b->slot);
}

static Value access_by_cases(Emitter *e, const Operation *operation, const Access *access, bool needs_merge) {
    const AccessCase *usual = &access->cases.items[access->cases.count - 1];
    const Shape *only_shape = usual->shape;
    Merge merge = needs_merge ? new_merge(e, operation->term->values, "accessed") : (Merge){0};
    EACH (each, access->cases) {
        if (are_alike(e, each, usual)) {
            only_shape = each->shape == only_shape ? only_shape : NULL;
            continue;
        }
        LLVMValueRef is_case = is_one_of(e, operation->subject.words[0], each->members.items, each->members.count);
        LLVMBasicBlockRef other = branch(e, is_case, "shape", "other_shape");
        jump_to(e, &merge, access_case(e, operation, each, each->shape));
        enter_block(e, other);
    }
    Value value = access_case(e, operation, usual, only_shape);
    if (!needs_merge)
        return value;
    jump_to(e, &merge, value);
    return enter_merge(e, &merge);
}

static Value access_by_cache(Emitter *e, const Operation *operation, const Access *access) {
    const Term *term = operation->term;
    Value subject = operation->subject;
    LLVMValueRef plan = CALL_RUNTIME(e, "gtfl_plan_access", subject.words[0], subject.words[1], access_site(e, term));
    LLVMValueRef slot = CALL_RUNTIME(e, "gtfl_slot_address", plan, subject.words[1],
                                     operation->index ? operation->index : int64_constant(e, 0));
    if (access->dispatch == DISPATCH_OFFSET) {
        const AccessCase *some = access->cases.items + !access->cases.items[0].shape;
        return load_value(e, slot, some->shape->slots[some->slot], named_tag(e, "field"));
    }
    if (term->kind == TERM_WRITE) {
        Value written = convert(e, operation->written, e->flow->any);
        CALL_RUNTIME(e, "gtfl_store", plan, slot, written.words[0], written.words[1]);
        return unit_value(e);
    }
    LLVMValueRef descriptor = CALL_RUNTIME(e, "gtfl_load_descriptor", plan, slot);
    return from_pair(e, descriptor, CALL_RUNTIME(e, "gtfl_load_payload", plan, slot), term->values);
}

static const char *describe(Emitter *e, const Term *term) {
    if (term->kind == TERM_PROJECT)
        return arena_format(e->arena, "the record with field %s", label_text(term->label));
    return term->kind == TERM_READ ? "what is read from here" : "what is written to here";
}

void check_bounds(Emitter *e, const Term *access, Value array, LLVMValueRef index) {
    LLVMValueRef length = array_length(e, payload_of(e, array));
    if (e->frame.is_compact)
        CALL_RUNTIME(e, "gtfl_check_bounds", index, length, place_constant(e, access->span));
    else
        fail_unless(e, LLVMBuildICmp(e->builder, LLVMIntULT, index, length, ""), "gtfl_out_of_bounds",
                    OPERANDS(index, length, place_constant(e, access->span)));
}

Value emit_access(Emitter *e, const Term *term) {
    const Value *parts = emit_parts(e, term);
    Operation operation = {term, parts[0], parts[term->parts.count - 1], NULL};
    if (is_empty_set(operation.subject.set))
        return no_value(e);
    operation.index = index_of(term) ? parts[1].words[0] : NULL;
    if (operation.index && !is_proven(e, term))
        check_bounds(e, term, operation.subject, operation.index);
    const Access *access = access_of(e->plan, term);
    size_t comparisons = 0,
           most = access->dispatch == DISPATCH_OFFSET ? COMPARISONS_BEFORE_OFFSET_CACHE : MAX_COMPARISONS;
    EACH (each, access->cases)
        comparisons += are_alike(e, each, &access->cases.items[access->cases.count - 1]) ? 0 : each->members.count;
    bool is_cached = operation.subject.set->is_any || comparisons > most;
    if (is_cached || comparisons)
        note_check(e, term->span, describe(e, term), operation.subject, is_cached);
    return is_cached ? access_by_cache(e, &operation, access) : access_by_cases(e, &operation, access, comparisons);
}
