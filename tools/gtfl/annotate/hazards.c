// Lists all that could make a program stop, or see its values, otherwise than one with fewer annotations.
//
// By the gradual guarantee, more precise annotations can do only two things: make a check fail, or change what
// reflection sees, which is hidden fields and the evidence that tests go by. A hazard names one way in which either may
// happen at one place. So if the annotated program has just the hazards of the original, the two behave alike.
#include "inference.h"

typedef struct {
    const Analysis *analysis;
    Arena *arena;
    Flow *flow;
    Hazards found;
    bool tests_functions;
} Finder;

static void add_hazard(Finder *finder, Span span, const char *what, const char *detail) {
    const char *key =
        arena_format(finder->arena, "%s:%u:%u %s %s", span.source->path, span.start, span.end, what, detail);
    PUSH(finder->arena, finder->found, {intern(key), span});
}

// Types are compared as text, since each analysis has data types of its own.
static const char *text_of(Finder *finder, const Type *type) {
    enum { LONGEST_TYPE = 2000 };
    Text text = {0};
    print_type(&text, type, (TypeStyle){.limit = LONGEST_TYPE});
    return text_finish(&text, finder->arena);
}

static bool is_erased(const Descriptor *descriptor) {
    return descriptor->shape && descriptor->shape->is_erased;
}

static const Type *made_at(const Descriptor *descriptor) {
    return descriptor->shape ? descriptor->shape->type : descriptor->evidence->left;
}

static void add_evidence_of(Finder *finder, Span span, const char *what, const Descriptor *value) {
    add_hazard(finder, span, what,
               arena_format(finder->arena, "%s %s", text_of(finder, value->evidence->left),
                            text_of(finder, value->evidence->right)));
}

// ---- Checks

// A value of the wrong kind, or without some label, fails whatever casts it has been through.
static void add_refusals(Finder *finder, Span span, const ValueSet *values, const Evidence *evidence) {
    const char *wanted = evidence ? text_of(finder, evidence->right) : "nothing";
    if (values->is_any)
        add_hazard(finder, span, wanted, "of anything");
    for (size_t i = 0; i < values->count; i++) {
        const Descriptor *value = values->members[i];
        if (cast_descriptor(finder->flow, value, evidence))
            continue;
        if (!is_compound(value->kind))
            add_hazard(finder, span, wanted, made_at(value)->name);
        else if (evidence && has_outline(made_at(value), evidence->right))
            add_evidence_of(finder, span, wanted, value);
        else
            add_hazard(
                finder, span, wanted,
                text_of(finder, value->kind == TYPE_RECORD ? labels_of(made_at(value)) : ground_type(value->kind)));
    }
}

// Such a check is derived from the evidence of its subject, and from the type that the term gives or takes.
static void add_derived_failure(Finder *finder, const Term *term) {
    const ValueSet *subjects = part(term, 0)->values;
    const char *types = arena_format(finder->arena, "%s %s", text_of(finder, term->type),
                                     term->kind == TERM_WRITE ? text_of(finder, term->element) : "");
    add_hazard(finder, term->span, "derived", types);
    for (size_t i = 0; i < subjects->count; i++)
        if (!is_erased(subjects->members[i]))
            add_evidence_of(finder, term->span, "derived", subjects->members[i]);
}

static void add_failure(Finder *finder, const Term *term, CheckKind kind) {
    switch (kind) {
    case CHECK_CAST:
        add_refusals(finder, subject_of(term)->span, subject_of(term)->values, term->cast->evidence);
        break;
    case CHECK_LABEL:
        add_refusals(finder, term->span, subject_of(term)->values, projection_evidence(term->label, term->type));
        break;
    case CHECK_FETCHED:
    case CHECK_ARGUMENT:
    case CHECK_WRITTEN: add_derived_failure(finder, term); break;
    case CHECK_OPERANDS: add_hazard(finder, term->span, "operands", ""); break;
    }
}

// ---- Reflection

// A test may refuse a value for its evidence alone, as with an empty array or a function.
static void add_tested_evidence(Finder *finder, Span span, const ValueSet *values, const Type *type, Map *seen) {
    if (!is_compound(type->kind) || map_get(seen, values, type))
        return;
    map_put(seen, values, type, type);
    finder->tests_functions |= type->kind == TYPE_FUNCTION;
    for (size_t i = 0; i < values->count; i++) {
        const Descriptor *value = values->members[i];
        if (value->kind == type->kind && has_outline(value->shape->type, type) &&
            !cast_descriptor(finder->flow, value, initial_evidence(unknown_type(), type)))
            add_evidence_of(finder, span, "test", value);
    }
    for (size_t i = 0; i < type->field_count; i++) {
        Field field = type->fields[i];
        for (size_t j = 0; field.type && j < values->count; j++)
            if (has_in_view(values->members[j], field.label))
                add_tested_evidence(
                    finder, span,
                    values->members[j]->shape->slots[field_index(values->members[j]->shape->type, field.label)],
                    field.type, seen);
        if (field.type)
            add_tested_evidence(finder, span, finder->flow->none, field.type, seen);
    }
    for (size_t i = 0; is_cells(type->kind) && i <= values->count; i++) {
        bool is_cell = i < values->count && values->members[i]->kind == type->kind;
        add_tested_evidence(finder, span, is_cell ? values->members[i]->shape->slots[0] : finder->flow->none,
                            type->element, seen);
    }
}

static void add_hidden_labels(Finder *finder, Span span, const Descriptor *value, Map *seen);

// As reflection fetches a part, the holder's evidence may hide more of it, or refuse it.
static void add_hidden_within(Finder *finder, Span span, const ValueSet *parts, const Evidence *fetch, Map *seen) {
    if (fetch != identity_evidence(unknown_type()))
        add_refusals(finder, span, parts, fetch);
    for (size_t i = 0; i < parts->count; i++) {
        const Descriptor *fetched = fetch ? cast_descriptor(finder->flow, parts->members[i], fetch) : NULL;
        if (fetched && fetched != parts->members[i])
            add_hidden_labels(finder, span, fetched, seen);
    }
}

static void add_hidden_labels(Finder *finder, Span span, const Descriptor *value, Map *seen) {
    if (!is_compound(value->kind) || is_erased(value) || map_get(seen, value, NULL))
        return;
    map_put(seen, value, NULL, value);
    const Shape *shape = value->shape;
    if (is_cells(value->kind))
        add_hidden_within(finder, span, shape->slots[0], read_evidence(value->evidence, value->element, unknown_type()),
                          seen);
    for (size_t i = 0; i < shape->type->field_count; i++) {
        const char *label = shape->type->fields[i].label;
        if (has_in_view(value, label))
            add_hidden_within(finder, span, shape->slots[i], field_evidence(value->evidence, label, unknown_type()),
                              seen);
        else
            add_hazard(finder, span, "hidden", label_text(label));
    }
}

// Whether evidence with this type in it can refuse what code without annotations does: a write to some cells, an
// argument, or a test for some type of function.
static bool can_refuse(const Finder *finder, const Type *type, size_t depth) {
    enum { MOST_DEPTH = 6 };
    if (!is_compound(type->kind) || depth == MOST_DEPTH)
        return is_compound(type->kind);
    if (is_cells(type->kind))
        return type->element != unknown_type();
    if (type->kind == TYPE_FUNCTION)
        return type->domain != unknown_type() || (finder->tests_functions && type->codomain != unknown_type()) ||
               can_refuse(finder, type->codomain, depth + (type->codomain->kind != TYPE_FUNCTION));
    for (size_t i = 0; i < type->field_count; i++)
        if (type->fields[i].type && can_refuse(finder, type->fields[i].type, depth + 1))
            return true;
    return false;
}

// The analysis does not follow a value that has escaped, so anything may be done with it.
static void add_escaped_evidence(Finder *finder, Span span, const Descriptor *value) {
    if (!is_compound(value->kind) || !value->shape->is_escaped)
        return;
    if (can_refuse(finder, value->evidence->left, 0) || can_refuse(finder, value->evidence->right, 0))
        add_evidence_of(finder, span, "escaped", value);
}

static void visit(Finder *finder, const Term *term) {
    EACH (inner, term->parts)
        visit(finder, *inner);
    Verdict verdicts[MOST_CHECKS_OF_A_TERM];
    for (size_t i = 0, count = judge_checks(finder->flow, term, verdicts); i < count; i++)
        if (verdicts[i].may_fail)
            add_failure(finder, term, verdicts[i].kind);
    Map seen = {0};
    for (size_t i = 0; i < term->values->count; i++) {
        add_hidden_labels(finder, term->span, term->values->members[i], &seen);
        add_escaped_evidence(finder, term->span, term->values->members[i]);
    }
    map_free(&seen);
}

static void visit_tests(Finder *finder, const Term *term) {
    if (term->kind == TERM_TEST)
        add_tested_evidence(finder, term->span, subject_of(term)->values, term->target, &(Map){.arena = finder->arena});
    EACH (inner, term->parts)
        visit_tests(finder, *inner);
}

Hazards find_hazards(const Analysis *analysis) {
    Finder finder = {analysis, analysis->arena, analysis->flow};
    EACH (each, analysis->diagnostics.reported)
        if ((*each)->severity == SEVERITY_ERROR || (*each)->severity == SEVERITY_WARNING)
            add_hazard(&finder, (*each)->span, "diagnostic", (*each)->rule ? (*each)->rule : "");
    EACH (hazard, finder.found)
        hazard->is_message = true;
    if (analysis->flow) {
        visit_tests(&finder, analysis->program->body);
        visit(&finder, analysis->program->body);
    }
    return finder.found;
}
