// Casts. A cast changes at most a descriptor, and what is known of the descriptor decides how little code that takes.
#include "emitter.h"

enum { DESCRIPTORS_SHOWN = 4 };

typedef LIST(const Descriptor *) Descriptors;

// What a cast does to the members of a set.
typedef struct {
    Descriptors passing, failing, changing;
    Descriptors changed; // what becomes of each that changes
} Outcomes;

static void describe_values(Text *out, const ValueSet *set, const Map *aliases) {
    text_append(out, set->is_any ? "any value may get here" : "what may get here: ");
    for (size_t i = 0; i < set->count && i < DESCRIPTORS_SHOWN; i++) {
        const Descriptor *member = set->members[i];
        text_append(out, i ? "; " : "");
        print_type(out, member->shape && member->shape->is_erased ? member->shape->type : member->evidence->right,
                   (TypeStyle){.as_source = true, .aliases = aliases});
    }
    if (set->count > DESCRIPTORS_SHOWN)
        text_format(out, "; and %u more", set->count - DESCRIPTORS_SHOWN);
}

void note_check(Emitter *e, Span span, const char *what, Value subject, bool is_cached) {
    if (is_empty_set(subject.set))
        return;
    if (e->options->profiles_checks)
        CALL_RUNTIME(e, "gtfl_count_check", place_constant(e, span), text_constant(e, what), descriptor_of(e, subject),
                     bool_constant(e, is_cached));
    if (!e->options->remarks_on_checks)
        return;
    Text values = {0};
    describe_values(&values, subject.set, &e->program->aliases);
    add_note(e->diagnostics,
             report_remark(e->diagnostics, "checks", span, "%s is checked at run time, %s", what,
                           is_cached ? "through a cache" : "inline"),
             "%s", text_string(&values));
    text_free(&values);
}

static void note_cast(Emitter *e, const Cast *cast, Value subject, bool is_cached) {
    if (!e->options->profiles_checks && !e->options->remarks_on_checks)
        return;
    Text what = {0};
    text_append(&what, cast->evidence ? "the cast to " : "a failing cast");
    if (cast->evidence)
        print_type(&what, cast->evidence->right, (TypeStyle){.as_source = true, .aliases = &e->program->aliases});
    if (cast->context)
        text_format(&what, " of %s", cast->context);
    note_check(e, cast->span, text_finish(&what, e->arena), subject, is_cached);
}

static Outcomes sort_outcomes(Emitter *e, const ValueSet *set, const Evidence *evidence,
                              __typeof__(cast_descriptor) *outcome_for) {
    Outcomes outcomes = {0};
    for (size_t i = 0; i < set->count; i++) {
        const Descriptor *member = set->members[i], *result = outcome_for(e->flow, member, evidence);
        Descriptors *list = result ? &outcomes.passing : &outcomes.failing;
        PUSH(e->arena, *list, member);
        if (result && result != member) {
            PUSH(e->arena, outcomes.changing, member);
            PUSH(e->arena, outcomes.changed, result);
        }
    }
    return outcomes;
}

// Whether the cast succeeds, or NULL if that cannot be told by a few comparisons.
static LLVMValueRef inline_test(Emitter *e, Value value, const Evidence *evidence, Outcomes outcomes) {
    LLVMValueRef descriptor = descriptor_of(e, value);
    if (!evidence && value.set->is_any)
        return bool_constant(e, false);
    TypeKind kind = evidence ? evidence->right->kind : TYPE_UNKNOWN;
    bool tests_kind = is_compound(kind) && evidence == identity_evidence(ground_type(kind));
    if (value.set->is_any && is_base(kind) && !e->options->marks_values) {
        const ValueSet *expected = values_of_type(e->flow, evidence->right);
        return is_one_of(e, descriptor, expected->members, expected->count);
    }
    // Loading the kind costs about as much as one comparison.
    size_t most = tests_kind ? 1 : MAX_COMPARISONS;
    if (value.set->is_any)
        most = 0;
    if (most && outcomes.passing.count <= most && outcomes.passing.count <= outcomes.failing.count)
        return is_one_of(e, descriptor, outcomes.passing.items, outcomes.passing.count);
    if (most && outcomes.failing.count <= most)
        return LLVMBuildNot(e->builder, is_one_of(e, descriptor, outcomes.failing.items, outcomes.failing.count), "");
    if (!tests_kind)
        return NULL;
    return LLVMBuildICmp(e->builder, LLVMIntEQ, CALL_RUNTIME(e, "gtfl_kind_of", descriptor), int32_constant(e, kind),
                         "");
}

static Value cast_known_value(Emitter *e, Value value, const Cast *cast, const ValueSet *set) {
    const Descriptor *result = cast_descriptor(e->flow, only_member(value.set), cast->evidence);
    if (result) {
        value.set = set_of(e->flow, &result, 1);
        return convert(e, value, set);
    }
    note_cast(e, cast, value, false);
    LLVMValueRef descriptor = descriptor_of(e, value), payload = payload_of(e, value);
    CALL_RUNTIME(e, "gtfl_cast_failed", descriptor, payload, check_object(e, cast));
    return convert(e, no_value(e), set);
}

static bool is_inlined(const Emitter *e, Outcomes outcomes, const ValueSet *results) {
    return !e->frame.is_compact && (outcomes.changing.count <= MAX_COMPARISONS || !is_pair_set(results));
}

static Value with_changed_descriptor(Emitter *e, Value value, Outcomes outcomes, const ValueSet *set) {
    LLVMValueRef before = value.words[0], after = before;
    for (size_t i = 0; is_pair_set(set) && i < outcomes.changing.count; i++) {
        LLVMValueRef result = descriptor_constant(e, outcomes.changed.items[i]);
        after = LLVMBuildSelect(e->builder, is_one_of(e, before, &outcomes.changing.items[i], 1), result, after, "");
    }
    return from_pair(e, after, value.words[1], set);
}

Value emit_cast(Emitter *e, Value value, const Type *type, const Cast *cast, const ValueSet *set) {
    if (!cast || is_idle_cast(e->flow, value.set, type, cast->evidence))
        return convert(e, value, set);
    debug_position(e, cast->span);
    if (only_member(value.set))
        return cast_known_value(e, value, cast, set);
    Outcomes outcomes = sort_outcomes(e, value.set, cast->evidence, cast_descriptor);
    LLVMValueRef before = value.words[0];
    LLVMValueRef succeeds = is_inlined(e, outcomes, set) ? inline_test(e, value, cast->evidence, outcomes) : NULL;
    note_cast(e, cast, value, !succeeds);
    if (!succeeds)
        return from_pair(e, CALL_RUNTIME(e, "gtfl_cast", before, value.words[1], check_object(e, cast)), value.words[1],
                         set);
    if (value.set->is_any || outcomes.failing.count)
        fail_unless(e, succeeds, "gtfl_cast_failed", OPERANDS(before, value.words[1], check_object(e, cast)));
    return with_changed_descriptor(e, value, outcomes, set);
}

static void go_on_if(Emitter *e, LLVMValueRef condition, LLVMBasicBlockRef otherwise) {
    LLVMBasicBlockRef passed = new_block(e, "fits");
    LLVMBuildCondBr(e->builder, condition, passed, otherwise);
    enter_block(e, passed);
}

static Value test_descriptor_of(Emitter *e, Value value, const Cast *cast, const ValueSet *set,
                                LLVMBasicBlockRef otherwise) {
    Outcomes outcomes = sort_outcomes(e, value.set, cast->evidence, test_descriptor);
    if (!is_pair_set(value.set)) {
        go_on_if(e, bool_constant(e, outcomes.passing.count), otherwise);
        if (outcomes.changed.count)
            value.set = set_of(e->flow, outcomes.changed.items, 1);
        return convert(e, outcomes.passing.count ? value : no_value(e), set);
    }
    LLVMValueRef succeeds = is_inlined(e, outcomes, set) ? inline_test(e, value, cast->evidence, outcomes) : NULL;
    if (succeeds) {
        go_on_if(e, succeeds, otherwise);
        return with_changed_descriptor(e, value, outcomes, set);
    }
    note_cast(e, cast, value, true);
    LLVMValueRef after = CALL_RUNTIME(e, "gtfl_test", value.words[0], check_object(e, cast));
    go_on_if(e, LLVMBuildIsNotNull(e->builder, after, ""), otherwise);
    return from_pair(e, after, value.words[1], set);
}

Value emit_tested_cast(Emitter *e, Value value, const Term *test, LLVMBasicBlockRef otherwise) {
    debug_position(e, test->span);
    Value tested = test_descriptor_of(e, value, test->cast, then_of(test)->binds.items[0]->values, otherwise);
    if (!test->is_deep || !needs_look(e->plan, tested.set, test->target))
        return tested;
    note_check(e, test->span, "every part that this pattern gives a type", tested, true);
    LLVMValueRef descriptor = descriptor_of(e, tested), payload = payload_of(e, tested);
    go_on_if(e, CALL_RUNTIME(e, "gtfl_parts_fit", descriptor, payload, type_image(e, test->target)), otherwise);
    return tested;
}
