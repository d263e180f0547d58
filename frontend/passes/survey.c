// Warns, before a program runs, of the checks that no value can pass and of the fields that a join hides.
#include "gtfl/passes.h"

typedef struct {
    Flow *flow;
    Diagnostics *diagnostics;
    TypeStyle style;
} Surveyor;

// Replays the leaves in order, and returns the one that fails. `*value` is then the evidence that reached it.
static const Cast *failing_leaf(const Cast *cast, const Evidence **value) {
    for (; cast->first; cast = cast->second) {
        const Evidence *next = compose(*value, cast->first->evidence);
        if (!next)
            return failing_leaf(cast->first, value);
        *value = next;
    }
    return cast;
}

static Diagnostic *warn_of_failure(Surveyor *surveyor, Span span, const char *what, const Evidence *value,
                                   const Evidence *check) {
    Text text = {0};
    print_type(&text, check->right, surveyor->style);
    text_append(&text, ", found ");
    print_type(&text, value->right, surveyor->style);
    Diagnostic *warning =
        report_warning(surveyor->diagnostics, "failing-cast", span, "%s: expected %s", what, text_string(&text));
    text_truncate(&text, 0);
    if (warning && explain_composition_failure(&text, value, check))
        add_note(surveyor->diagnostics, warning, "%s", text_string(&text));
    text_free(&text);
    return warning;
}

static void warn_of_cast(Surveyor *surveyor, const Cast *cast, const Evidence *value, bool may_pass) {
    const Cast *leaf = failing_leaf(cast, &value);
    // An if without else is meant for its effect, so even one value that fails is a mistake.
    if (may_pass && !(leaf->reason && leaf->reason->kind == REASON_MISSING_ELSE))
        return;
    const char *what = may_pass ? "this cast can fail" : "this cast fails whenever it is reached";
    Diagnostic *warning = warn_of_failure(surveyor, leaf->span, what, value, leaf->evidence);
    if (leaf->reason && leaf->reason->advice)
        add_note(surveyor->diagnostics, warning, "%s", leaf->reason->advice);
}

static void warn_of_comparison(Surveyor *surveyor, const Term *term, Verdict verdict) {
    Text types = {0};
    print_type(&types, verdict.found->right, surveyor->style);
    text_append(&types, " with ");
    print_type(&types, verdict.evidence->right, surveyor->style);
    report_warning(surveyor->diagnostics, "failing-cast", term->span,
                   "this comparison fails whenever it is reached: cannot compare %s", text_string(&types));
    text_free(&types);
}

static void warn_of_verdict(Surveyor *surveyor, const Term *term, Verdict verdict) {
    if (verdict.kind == CHECK_CAST && verdict.found && term->cast->evidence)
        warn_of_cast(surveyor, term->cast, verdict.found, verdict.may_pass);
    if (verdict.kind == CHECK_CAST || verdict.may_pass || !verdict.evidence)
        return;
    if (verdict.kind == CHECK_OPERANDS)
        warn_of_comparison(surveyor, term, verdict);
    else
        warn_of_failure(surveyor, verdict.kind == CHECK_ARGUMENT ? argument_of(term)->span : term->span,
                        "this check fails whenever it is reached", verdict.found, verdict.evidence);
}

static void warn_by_flow(Surveyor *surveyor, const Term *term) {
    EACH (inner, term->parts)
        warn_by_flow(surveyor, *inner);
    Verdict verdicts[MOST_CHECKS_OF_A_TERM];
    for (size_t i = 0, count = judge_checks(surveyor->flow, term, verdicts); i < count; i++)
        warn_of_verdict(surveyor, term, verdicts[i]);
}

// The first label of the literal, or of one inside it, that is out of view at this type.
static const char *hidden_label(const Term *literal, const Type *seen_at) {
    for (size_t i = 0; literal->kind == TERM_RECORD && seen_at->kind == TYPE_RECORD && i < literal->parts.count; i++) {
        const Type *field = field_of(seen_at, literal->labels[i]).type;
        const char *hidden = field ? hidden_label(part(literal, i), field) : literal->labels[i];
        if (hidden)
            return hidden;
    }
    return NULL;
}

static const char *name_of_join(const Reason *reason) {
    switch (reason->kind) {
    case REASON_IF: return "branches";
    case REASON_MATCH: return "arms";
    case REASON_ELEMENTS: return "elements";
    case REASON_ANNOTATION:
    case REASON_PARAMETER:
    case REASON_DECLARATION:
    case REASON_MISSING_ELSE: return NULL;
    }
    UNREACHABLE();
}

// The first leaf that hides a field of the literal.
static const Cast *first_hider(const Cast *cast, const Term *literal) {
    if (!cast->first)
        return hidden_label(literal, cast->evidence->right) ? cast : NULL;
    const Cast *hider = first_hider(cast->first, literal);
    return hider ? hider : first_hider(cast->second, literal);
}

static void warn_of_hidden_field(Surveyor *surveyor, const Term *literal, const Cast *cast) {
    const Cast *hider = first_hider(cast, literal);
    const char *parts = hider && hider->reason && hider->reason->is_inferred ? name_of_join(hider->reason) : NULL;
    if (!parts)
        return;
    const char *label = hidden_label(literal, hider->evidence->right);
    Diagnostic *warning = report_warning(surveyor->diagnostics, "hidden-field", literal->span,
                                         "%s %s is lost here, since not all the %s have it",
                                         tuple_size(label) ? "part" : "field", label_text(label), parts);
    add_note(surveyor->diagnostics, warning, "to keep it, give all the %s the same fields, or write %s", parts,
             hider->reason->kind == REASON_ELEMENTS ? "':: Array ?' after the array" : "':: ?' after each of them");
}

// These hold whatever reaches them, so they are also found in code that nothing uses.
static void warn_by_types(Surveyor *surveyor, const Term *term) {
    EACH (inner, term->parts)
        warn_by_types(surveyor, *inner);
    if (term->kind == TERM_CAST && !term->cast->evidence)
        warn_of_cast(surveyor, term->cast, identity_evidence(subject_of(term)->type), false);
    else if (term->kind == TERM_CAST && subject_of(term)->kind == TERM_RECORD)
        warn_of_hidden_field(surveyor, subject_of(term), term->cast);
}

static Program copy_program(const Program *program) {
    Program copy = *program;
    Map renaming = {0};
    copy.body = copy_term(program->arena, program->body, &renaming);
    copy.exports.items = arena_copy(program->arena, program->exports.items, program->exports.count * sizeof(Export));
    EACH (export, copy.exports)
        export->variable = map_get(&renaming, export->variable, NULL);
    map_free(&renaming);
    return copy;
}

Survey survey_checks(const Program *program, Diagnostics *diagnostics) {
    Program copy = copy_program(program);
    propagate(&copy, PROPAGATES_NAMES);
    saturate(&copy);
    prune(&copy, false);
    Surveyor surveyor = {
        analyse_flow(&copy, FLOW_SURVEY), diagnostics, {.as_source = true, .aliases = &program->aliases}};
    warn_by_types(&surveyor, program->body);
    warn_by_flow(&surveyor, copy.body);
    return (Survey){copy.body, surveyor.flow};
}
