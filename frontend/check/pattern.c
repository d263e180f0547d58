// The typing of patterns.
#include "pattern.h"

#include <stdlib.h>
#include <string.h>

const Type *pattern_annotation(Checker *checker, const Pattern *typed) {
    const Type *known = map_get(&checker->resolved, typed, NULL);
    return known ? known : map_put(&checker->resolved, typed, NULL, resolve_type(checker, typed->type));
}

const Meaning *pattern_constructor(Checker *checker, const Pattern *pattern) {
    const MapEntry *known = map_find(&checker->resolved, pattern, NULL);
    if (known)
        return known->value;
    index_focus(checker, FOCUS_PATTERN, pattern->name, NULL);
    const Meaning *meaning = look_up(checker, SPACE_VALUE, pattern->name);
    if (meaning && !meaning->constructor) {
        add_note(checker->diagnostics,
                 report_error(checker->diagnostics, pattern->name.span, "'%s' is not a constructor", meaning->name),
                 "a constant is compared in a guard, as in | code if code = %s => ...", meaning->name);
        meaning = NULL;
    }
    size_t count = meaning ? meaning->constructor->fields.count : 0;
    if (meaning && count != pattern->parts.count) {
        Diagnostic *error =
            report_error(checker->diagnostics, pattern->name.span, "'%s' has %zu field%s, but this pattern names %zu",
                         meaning->name, count, count == 1 ? "" : "s", pattern->parts.count);
        if (count > 1 && pattern->parts.count == 1 && pattern->parts.items[0]->parts.count == count)
            add_note(checker->diagnostics, error, "fields are separated by spaces, as in Node left right");
        meaning = NULL;
    }
    return map_put(&checker->resolved, pattern, NULL, meaning);
}

static bool is_tuple_pattern(const Pattern *pattern) {
    return pattern->labels.count && tuple_size(pattern->labels.items[0].text);
}

// Without types, each field has ?.
static const Type *record_of_labels(Checker *checker, Names labels, const Type *const *types, bool is_row) {
    Field *fields = NEW_ARRAY(checker->arena, Field, labels.count);
    for (size_t i = 0; i < labels.count; i++)
        fields[i] = (Field){labels.items[i].text, types ? types[i] : unknown_type(), LABEL_REQUIRED};
    return record_type(fields, labels.count, is_row);
}

// If it is `whole`, any ? that the pattern implies ends up in the parameter's type.
static const Type *least_type(Checker *checker, const Pattern *pattern, bool is_whole) {
    if (pattern->kind == PATTERN_TYPED)
        return pattern_annotation(checker, pattern);
    Types parts = {NEW_ARRAY(checker->arena, const Type *, pattern->parts.count), pattern->parts.count};
    for (size_t i = 0; i < parts.count; i++)
        parts.items[i] = least_type(checker, pattern->parts.items[i], is_whole && pattern->kind != PATTERN_CONSTRUCTOR);
    switch (pattern->kind) {
    case PATTERN_NAME:
        return is_whole ? resolve_annotation(checker, NULL, pattern->span, "this parameter") : unknown_type();
    case PATTERN_LITERAL: return literal_type(pattern->literal->literal_kind);
    case PATTERN_ARRAY: return ground_type(TYPE_ARRAY);
    case PATTERN_TYPED:
    case PATTERN_AS: return parts.items[0];
    case PATTERN_RECORD:
        if (is_whole && !is_tuple_pattern(pattern))
            require_static(checker, pattern->span, "without an annotation this parameter's type is a gradual row");
        return record_of_labels(checker, pattern->labels, parts.items, !is_tuple_pattern(pattern));
    case PATTERN_CONSTRUCTOR: {
        const Meaning *constructor = pattern_constructor(checker, pattern);
        const Type *type = constructor ? data_type_for_fields(checker, constructor, parts) : unknown_type();
        if (is_whole && constructor && !type->is_static)
            require_static(checker, pattern->span, "without an annotation this parameter's type has ? in it");
        return type;
    }
    }
    UNREACHABLE();
}

const Type *parameter_type(Checker *checker, const Pattern *pattern) {
    return within_height(checker, least_type(checker, pattern, true), pattern->span);
}

// ---- Steps

typedef struct {
    Matcher *matcher;
    Checker *checker;
    Alternative alternative;
} Typer;

Matcher new_matcher(Checker *checker, Variable *subject, bool is_testing) {
    Step *step = NEW(checker->arena, Step, STEP_SUBJECT, .type = subject->type, .variable = subject);
    return (Matcher){checker, step, is_testing, {checker->arena}};
}

static Step *add_step(Typer *typer, Step wanted, Span span) {
    Map *steps = &typer->matcher->steps;
    const void *sort = map_get(steps, integer_key(wanted.kind + 1), wanted.key);
    if (!sort)
        sort = map_put(steps, integer_key(wanted.kind + 1), wanted.key, arena_allocate(typer->checker->arena, 1));
    Step *step = map_get(steps, wanted.source, sort);
    if (!step) {
        step = map_put(steps, wanted.source, sort, arena_copy(typer->checker->arena, &wanted, sizeof(wanted)));
        if (step->kind == STEP_PART)
            PUSH(typer->checker->arena, step->source->parts, step);
    }
    // A constructor's test fetches its parts, except outside a match.
    if (wanted.kind != (typer->matcher->is_testing ? STEP_PART : STEP_CONSTRUCTOR))
        PUSH(typer->checker->arena, typer->alternative.steps, {step, span});
    return step;
}

// A value that the steps so far have fetched, at a static type whose erasure is that of the step's.
typedef struct {
    Step *step;
    const Type *type;
} Subject;

static Subject convert(Typer *typer, Subject subject, StepKind kind, const Type *type, Span span) {
    bool is_needed = erase(type) != erase(subject.type) || kind == STEP_DEEP_TEST;
    Step *step =
        is_needed ? add_step(typer, (Step){kind, subject.step, erase(type), {erase(type)}}, span) : subject.step;
    return (Subject){step, type};
}

// Reports a pattern that the static type rules out.
static bool allows(Typer *typer, Subject subject, const Type *asked, const Pattern *pattern) {
    Checker *checker = typer->checker;
    if (is_subtype(subject.type, asked))
        return true;
    typer->alternative.has_error = true;
    const char *found = type_text(checker, subject.type);
    for (size_t i = 0; !is_tuple(subject.type) && subject.type->kind == TYPE_RECORD && i < pattern->labels.count; i++) {
        Name label = pattern->labels.items[i];
        if (!tuple_size(label.text) && !field_of(subject.type, label.text).type) {
            report_error(checker->diagnostics, label.span, "%s has no field '%s'", found, label_text(label.text));
            return false;
        }
    }
    Diagnostic *error =
        report_error(checker->diagnostics, pattern->span, "this pattern is for %s, but the value has type %s",
                     type_text(checker, asked), found);
    if (is_named(subject.type, NAMES_VARIABLE) || pattern->kind == PATTERN_TYPED)
        add_note(checker->diagnostics, error, "only a value at ? can be asked what it is, as in match v :: ? with ...");
    if (subject.type->kind == TYPE_REF)
        add_note(checker->diagnostics, error, "the contents of a ref are read with '!'");
    return false;
}

// Takes a subject of type ? to the type that a pattern needs. One that the pattern's type rules out goes on as ?.
static Subject narrow(Typer *typer, Subject subject, const Type *asked, const Pattern *pattern, Sketch *sketch) {
    if (!allows(typer, subject, asked, pattern))
        return (Subject){subject.step, asked};
    sketch->is_vouched = subject.type->kind != TYPE_UNKNOWN;
    if (sketch->is_vouched)
        return subject;
    return convert(typer, subject, typer->matcher->is_testing ? STEP_TEST : STEP_CAST, asked, pattern->span);
}

static const Sketch *type_at(Typer *typer, const Pattern *pattern, Subject subject);

// _ fetches nothing. A part is fetched at the step's type, and seen at `type`.
static void type_part_pattern(Typer *typer, const Pattern *pattern, Step fetch, const Type *type, Sketch *sketch,
                              const char *label) {
    if (is_wildcard(pattern))
        return;
    Subject fetched = {add_step(typer, fetch, pattern->span), fetch.type};
    const Sketch *part = type_at(typer, pattern, convert(typer, fetched, STEP_CAST, type, pattern->span));
    if (part)
        PUSH(typer->checker->arena, sketch->parts, {label, part});
}

static const char *literal_text(const Expr *literal) {
    Text text = {0};
    Literal value = literal->literal;
    switch (literal->literal_kind) {
    case LITERAL_INT: text_format(&text, "%lld", (long long)value.integer); break;
    case LITERAL_FLOAT: text_append_float(&text, value.real + 0.0); break; // which makes -0.0 the same as 0.0
    case LITERAL_BOOL: text_append(&text, value.integer ? "true" : "false"); break;
    case LITERAL_STRING: text_append_quoted(&text, value.string->bytes, value.string->length); break;
    case LITERAL_UNIT: text_append(&text, "()"); break;
    }
    const char *interned = intern(text_string(&text));
    text_free(&text);
    return interned;
}

static void type_literal(Typer *typer, const Pattern *pattern, Subject subject, Sketch *sketch) {
    sketch->family = literal_type(pattern->literal->literal_kind);
    subject = narrow(typer, subject, sketch->family, pattern, sketch);
    if (sketch->family->kind == TYPE_UNIT)
        return;
    sketch->key = literal_text(pattern->literal);
    add_step(typer, (Step){STEP_LITERAL, subject.step, NULL, {sketch->key}, pattern->literal}, pattern->span);
}

static int compare_parts(const void *a, const void *b) {
    return strcmp(((const SketchPart *)a)->label, ((const SketchPart *)b)->label);
}

static const Type *family_of(Checker *checker, const Type *type) {
    type = unfold(type);
    if (is_named(type, NAMES_VARIABLE))
        return type;
    if (!is_tuple(type))
        return is_compound(type->kind) ? ground_type(type->kind) : erase(type);
    const Type **parts = NEW_ARRAY(checker->arena, const Type *, type->field_count);
    for (size_t i = 0; i < type->field_count; i++)
        parts[i] = unknown_type();
    return with_type_parts(type, parts);
}

static void type_record(Typer *typer, const Pattern *pattern, Subject subject, Sketch *sketch) {
    Checker *checker = typer->checker;
    const Type *labels = record_of_labels(checker, pattern->labels, NULL, false);
    sketch->family = family_of(checker, labels);
    const Type *type = record_with(ground_type(TYPE_RECORD), labels);
    EACH (label, pattern->labels)
        index_label(checker, subject.type, *label);
    if (allows(typer, subject, is_tuple(labels) && !subject.type->is_row ? labels : type, pattern)) {
        if (subject.type->kind == TYPE_RECORD)
            type = record_with(labels, subject.type);
        sketch->is_vouched = type == subject.type;
        sketch->refinement = sketch->is_vouched || is_tuple(labels) ? NULL : labels;
        subject = convert(typer, subject, typer->matcher->is_testing ? STEP_TEST : STEP_CAST, type, pattern->span);
    }
    for (size_t i = 0; i < pattern->parts.count; i++) {
        const char *label = pattern->labels.items[i].text;
        const Type *field = field_of(type, label).type;
        type_part_pattern(typer, pattern->parts.items[i], (Step){STEP_FIELD, subject.step, erase(field), {label}},
                          field, sketch, label);
    }
    if (sketch->parts.count)
        qsort(sketch->parts.items, sketch->parts.count, sizeof(SketchPart), compare_parts);
}

static void type_array(Typer *typer, const Pattern *pattern, Subject subject, Sketch *sketch) {
    size_t length = pattern->parts.count;
    sketch->family = ground_type(TYPE_ARRAY);
    sketch->key = integer_key(length + 1);
    subject = narrow(typer, subject, sketch->family, pattern, sketch);
    add_step(typer, (Step){STEP_LENGTH, subject.step, .index = length}, pattern->span);
    const Type *element = subject.type->element;
    for (size_t i = 0; i < length; i++)
        type_part_pattern(typer, pattern->parts.items[i],
                          (Step){STEP_ELEMENT, subject.step, erase(element), .index = i}, element, sketch,
                          tuple_label(i, length));
}

static void type_constructor(Typer *typer, const Pattern *pattern, Subject subject, Sketch *sketch) {
    Checker *checker = typer->checker;
    const Meaning *meaning = pattern_constructor(checker, pattern);
    if (!meaning) {
        typer->alternative.has_error = true;
        EACH (field, pattern->parts)
            type_at(typer, *field, (Subject){subject.step, unknown_type()});
        return;
    }
    const Constructor *constructor = meaning->constructor;
    sketch->family = constructor->owner->type;
    sketch->key = constructor;
    subject = narrow(typer, subject, data_type_for_fields(checker, meaning, (Types){0}), pattern, sketch);
    const Type **arguments = NEW_ARRAY(checker->arena, const Type *, meaning->parameters.count);
    for (size_t i = 0; i < meaning->parameters.count; i++)
        arguments[i] = type_part(subject.type, i);
    const Type *signature = substitute(meaning->type, meaning->parameters, arguments);
    Step *test = add_step(typer, (Step){STEP_CONSTRUCTOR, subject.step, NULL, {constructor}}, pattern->name.span);
    for (size_t i = 0; i < pattern->parts.count; i++, signature = signature->codomain)
        type_part_pattern(typer, pattern->parts.items[i],
                          (Step){STEP_PART, test, constructor->fields.items[i], .index = i}, signature->domain, sketch,
                          tuple_label(i, pattern->parts.count));
}

// Whether erasing it drops something that it says.
static bool says_more_than_erasure(const Type *type, Map *seen) {
    if (is_plain(type) || map_get(seen, type, NULL))
        return false;
    map_put(seen, type, NULL, type);
    if (name_of_type(type))
        return !is_named(type, NAMES_DATA) || has_typed_parts(type);
    for (size_t i = 0; i < type_part_count(type); i++)
        if (says_more_than_erasure(type_part(type, i), seen))
            return true;
    return false;
}

static void warn_if_partly_tested(Checker *checker, const Pattern *pattern, const Type *subject, const Type *type) {
    if (!says_more_than_erasure(type, &(Map){.arena = checker->arena}) || is_fully_static(subject) ||
        static_meet(subject, unfold(type), UNKNOWN_YIELDS) == subject)
        return;
    add_note(checker->diagnostics,
             report_warning(checker->diagnostics, "erased-test", pattern->type->span,
                            "this tests only for %s, not for %s", type_text(checker, erase(type)),
                            type_text(checker, type)),
             "the rest is checked as the value is used, and is then a runtime type error");
}

static const Sketch *type_typed(Typer *typer, const Pattern *pattern, Subject subject) {
    Checker *checker = typer->checker;
    const Type *type = pattern_annotation(checker, pattern), *erased = erase(type);
    bool is_test = typer->matcher->is_testing && erased->kind != TYPE_UNKNOWN;
    StepKind test = has_typed_parts(erased) ? STEP_DEEP_TEST : STEP_TEST;
    Subject seen = {subject.step, type};
    if (allows(typer, subject, type, pattern)) {
        seen = convert(typer, subject, is_test ? test : STEP_CAST, type, pattern->span);
        if (typer->matcher->is_testing)
            warn_if_partly_tested(checker, pattern, subject.type, type);
    }
    const Sketch *inner = type_at(typer, pattern->parts.items[0], seen);
    if (!inner && type->kind == TYPE_UNKNOWN)
        return NULL;
    Sketch sketch = inner ? *inner : (Sketch){family_of(checker, type)};
    sketch.is_vouched = subject.type->kind != TYPE_UNKNOWN && family_of(checker, subject.type) == sketch.family;
    if (is_test && seen.step != subject.step && erased != sketch.family)
        sketch.refinement = sketch.refinement ? (const void *)pattern : seen.step;
    return arena_copy(checker->arena, &sketch, sizeof(sketch));
}

static void bind_name(Typer *typer, Name name, Subject subject) {
    if (name.text == intern("_"))
        return;
    if (typer->matcher->is_testing)
        index_focus(typer->checker, FOCUS_PATTERN, name, subject.type);
    Step *value = NEW(typer->checker->arena, Step, STEP_SUBJECT, subject.step, subject.type);
    EACH (bound, typer->alternative.names) {
        if (bound->name.text == name.text) {
            *bound = (BoundName){name, value};
            return;
        }
    }
    PUSH(typer->checker->arena, typer->alternative.names, {name, value});
}

static const Sketch *type_at(Typer *typer, const Pattern *pattern, Subject subject) {
    if (pattern->kind == PATTERN_NAME || pattern->kind == PATTERN_AS) {
        bind_name(typer, pattern->name, subject);
        return pattern->kind == PATTERN_AS ? type_at(typer, pattern->parts.items[0], subject) : NULL;
    }
    subject = convert(typer, subject, STEP_CAST, opened_type(subject.type), pattern->span);
    Sketch *sketch = NEW(typer->checker->arena, Sketch, unknown_type());
    switch (pattern->kind) {
    case PATTERN_LITERAL: type_literal(typer, pattern, subject, sketch); break;
    case PATTERN_CONSTRUCTOR: type_constructor(typer, pattern, subject, sketch); break;
    case PATTERN_RECORD: type_record(typer, pattern, subject, sketch); break;
    case PATTERN_ARRAY: type_array(typer, pattern, subject, sketch); break;
    case PATTERN_TYPED: return type_typed(typer, pattern, subject);
    case PATTERN_NAME:
    case PATTERN_AS: UNREACHABLE();
    }
    return sketch;
}

Alternative type_pattern(Matcher *matcher, const Pattern *pattern, Takes takes) {
    Typer typer = {matcher, matcher->checker, {.span = pattern->span}};
    size_t errors = matcher->checker->diagnostics->error_count;
    if (takes != TAKES_VALUE)
        add_step(&typer, (Step){STEP_IS_TYPE_ERROR, matcher->subject, .index = takes == TAKES_TYPE_ERROR},
                 pattern->span);
    typer.alternative.sketch = type_at(&typer, pattern, (Subject){matcher->subject, matcher->subject->type});
    typer.alternative.has_error |= errors != matcher->checker->diagnostics->error_count;
    return typer.alternative;
}

// match v with C a b => b end
static Term *part_term(Checker *checker, const Step *step, Span span) {
    Arena *arena = checker->arena;
    const Constructor *constructor = step->source->constructor;
    Variables fields = {0};
    for (size_t i = 0; i <= step->index; i++)
        PUSH(arena, fields, new_variable(arena, i < step->index ? "_" : "part", constructor->fields.items[i], span));
    Term *arm = arm_term(arena, NULL, variable_term(arena, fields.items[step->index], span));
    arm->binds = fields;
    arm->constructor = constructor;
    return NEW_TERM(arena, TERM_MATCH, arm->type, span, variable_term(arena, step->source->source->variable, span),
                    arm);
}

Term *step_term(Checker *checker, PlacedStep placed) {
    const Step *step = placed.step;
    if (step->kind == STEP_PART)
        return part_term(checker, step, placed.span);
    // Steps know only erasures, while the subject's variable may have a recursive type that is still folded.
    Term *value = variable_term(checker->arena, step->source->variable, placed.span);
    value->type = erase(value->type);
    if (step->kind == STEP_ELEMENT)
        return element_term(checker, value, int_term(checker->arena, (int64_t)step->index, placed.span), placed.span);
    if (step->kind == STEP_FIELD)
        return projection_term(checker, value, step->label, placed.span);
    return step->kind == STEP_CAST ? cast_term(checker, value, step->type, placed.span) : value;
}

void destructure(Checker *checker, const Pattern *pattern, Term *value, Terms *statements) {
    if (pattern->kind == PATTERN_NAME) {
        Variable *variable = declare_variable(checker, pattern->name, value->type)->variable;
        PUSH(checker->arena, *statements, let_term(checker->arena, variable, value));
        return;
    }
    Matcher matcher = new_matcher(checker, bind_temporary(checker, statements, "whole", value), false);
    Alternative alternative = type_pattern(&matcher, pattern, TAKES_VALUE);
    TypedArms arms = {&(TypedArm){.alternatives = {&alternative, 1}}, 1};
    const char *missing = missing_value(checker, arms, pattern->span);
    if (missing)
        add_note(checker->diagnostics,
                 report_error(checker->diagnostics, pattern->span, "this pattern does not match %s", missing),
                 "only a 'match' can have an arm for each case");
    bool has_code = !checker->diagnostics->error_count;
    for (size_t i = 0; has_code && i < alternative.steps.count; i++) {
        PlacedStep placed = alternative.steps.items[i];
        placed.step->variable = bind_temporary(checker, statements, "part", step_term(checker, placed));
    }
    EACH (bound, alternative.names) {
        Variable *variable = declare_variable(checker, bound->name, bound->value->type)->variable;
        Term *part = has_code ? step_term(checker, (PlacedStep){bound->value, bound->name.span})
                              : error_term(checker, pattern->span);
        PUSH(checker->arena, *statements, let_term(checker->arena, variable, part));
    }
}
