// [r with l = v] and [r and l = v]: a copy of the record for each shape that it can have, or the runtime's.
#include "emitter.h"

// The descriptors of one shape, and what the update makes of each.
typedef struct {
    LIST(const Descriptor *) before, after;
} Case;

typedef LIST(Case) Cases;

static Cases sort_by_shape(Emitter *e, const Term *term, const ValueSet *records) {
    Cases cases = {0};
    for (size_t i = 0; i < records->count; i++) {
        const Descriptor *before = records->members[i], *after = updated_descriptor(e->flow, before, term);
        if (!after)
            continue;
        size_t index = 0;
        while (index < cases.count && cases.items[index].before.items[0]->shape != before->shape)
            index++;
        if (index == cases.count)
            PUSH(e->arena, cases, {0});
        PUSH(e->arena, cases.items[index].before, before);
        PUSH(e->arena, cases.items[index].after, after);
    }
    return cases;
}

static Value copy_record(Emitter *e, const Term *term, const Value *parts, const Case *known) {
    const Descriptor *usual = known->after.items[0];
    const Shape *source = known->before.items[0]->shape, *shape = usual->shape;
    Value *fields = NEW_ARRAY(e->arena, Value, shape->slot_count);
    for (size_t i = 1; i < term->parts.count; i++)
        fields[field_index(shape->type, term->labels[i - 1])] = parts[i];
    for (size_t i = 0; i < source->slot_count; i++) {
        Value *field = &fields[field_index(shape->type, source->type->fields[i].label)];
        if (!field->set)
            *field = slot_value(e, parts[0], shape_layout(e->plan, source), i);
    }
    Value copy = new_object(e, set_of(e->flow, &usual, 1), shape_layout(e->plan, shape), NULL, fields);
    copy = convert(e, copy, term->values);
    for (size_t i = 1; i < known->after.count; i++)
        if (known->after.items[i] != usual)
            copy.words[0] = LLVMBuildSelect(e->builder, is_one_of(e, parts[0].words[0], &known->before.items[i], 1),
                                            descriptor_constant(e, known->after.items[i]), copy.words[0], "");
    return copy;
}

static Value update_by_cases(Emitter *e, const Term *term, const Value *parts) {
    Cases cases = sort_by_shape(e, term, parts[0].set);
    if (cases.count <= 1)
        return cases.count ? copy_record(e, term, parts, cases.items) : no_value(e);
    note_check(e, term->span, "the record of this update", parts[0], false);
    Merge merge = new_merge(e, term->values, "updated");
    for (const Case *each = cases.items; each + 1 < cases.items + cases.count; each++) {
        LLVMValueRef is_case = is_one_of(e, parts[0].words[0], each->before.items, each->before.count);
        LLVMBasicBlockRef other = branch(e, is_case, "shape", "other_shape");
        jump_to(e, &merge, copy_record(e, term, parts, each));
        enter_block(e, other);
    }
    jump_to(e, &merge, copy_record(e, term, parts, &cases.items[cases.count - 1]));
    return enter_merge(e, &merge);
}

// The runtime takes the record and then the fields by label, and puts the result in the record's place.
static Value update_by_cache(Emitter *e, const Term *term, const Value *parts) {
    note_check(e, term->span, "the record of this update", parts[0], true);
    const Type *written = written_fields(term);
    LLVMValueRef values = stack_slot(e, LLVMArrayType2(e->pair, term->parts.count), "update");
    for (size_t i = 0; i < term->parts.count; i++) {
        int64_t position = i ? 1 + field_index(written, term->labels[i - 1]) : 0;
        Value value = convert(e, parts[i], e->flow->any);
        store_value(e, offset_address(e, values, position * (int64_t)sizeof(GtflValue)), value, named_tag(e, "field"));
    }
    CALL_RUNTIME(e, "gtfl_update", values, update_site(e, term));
    return load_result(e, values);
}

Value emit_update(Emitter *e, const Term *term) {
    const Value *parts = emit_parts(e, term);
    return (map_get(&e->flow->updates, term, NULL) ? update_by_cases : update_by_cache)(e, term, parts);
}
