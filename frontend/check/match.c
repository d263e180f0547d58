// Typing and elaboration of match.
#include "checker.h"

enum { MISSING_SHOWN = 6 };

typedef struct {
    const DataType *data; // NULL after an error in the first pattern
    Map covered;          // (constructor, NULL)
    bool is_complete, has_error;
} Coverage;

static void report_in_pattern(Checker *checker, Coverage *coverage, Span span, const char *message) {
    report_error(checker->diagnostics, span, "%s", message);
    coverage->has_error = true;
}

static void cover(Checker *checker, Coverage *coverage, const Pattern *pattern, const Constructor *constructor) {
    Span span = pattern->constructor.span;
    if (constructor && constructor->owner != coverage->data) {
        report_in_pattern(checker, coverage, span,
                          arena_format(checker->arena, "'%s' is a constructor of %s, but the first arm is for %s",
                                       constructor->name, constructor->owner->type->name, coverage->data->type->name));
        return;
    }
    if (coverage->is_complete || (constructor && map_get(&coverage->covered, constructor, NULL)))
        report_in_pattern(checker, coverage, span, "this arm is unreachable: the earlier ones cover it");
    else if (constructor && constructor->fields.count != pattern->fields.count)
        report_in_pattern(checker, coverage, span,
                          arena_format(checker->arena, "'%s' has %zu field%s, but this pattern names %zu",
                                       constructor->name, constructor->fields.count,
                                       constructor->fields.count == 1 ? "" : "s", pattern->fields.count));
    if (constructor)
        map_put(&coverage->covered, constructor, NULL, constructor);
    coverage->is_complete |= !constructor || coverage->covered.count == coverage->data->constructors.count;
}

static const Constructor *resolve_pattern(Checker *checker, Coverage *coverage, const Pattern *pattern, bool is_first) {
    const Meaning *meaning = pattern->constructor.text ? look_up(checker, SPACE_VALUE, pattern->constructor) : NULL;
    const Constructor *constructor = meaning ? meaning->constructor : NULL;
    if (is_first && constructor)
        coverage->data = constructor->owner;
    if (is_first && !pattern->constructor.text)
        report_in_pattern(checker, coverage, pattern->constructor.span, "the first arm must name a constructor");
    if (!coverage->data || (pattern->constructor.text && !constructor))
        coverage->has_error = true;
    else
        cover(checker, coverage, pattern, constructor);
    return constructor;
}

static void report_missing(Checker *checker, const Coverage *coverage, Span span) {
    Text names = {0};
    size_t count = 0;
    EACH (constructor, coverage->data->constructors)
        if (!map_get(&coverage->covered, constructor, NULL) && count++ <= MISSING_SHOWN)
            text_format(&names, "%s%s", count > 1 ? ", " : "", count > MISSING_SHOWN ? "..." : constructor->name);
    Diagnostic *error = report_error(checker->diagnostics, span, "this match has no arm for %s", text_string(&names));
    add_note(checker->diagnostics, error, "add the missing arm%s, or end with '| _ => ...'", count > 1 ? "s" : "");
    text_free(&names);
}

Term *infer_match(Checker *checker, const Expr *expr) {
    size_t count = expr->patterns.count;
    Term *match = NEW_TERM(checker->arena, TERM_MATCH, NULL, expr->span, infer(checker, expr->parts.items[0]));
    Term **bodies = NEW_ARRAY(checker->arena, Term *, count);
    Coverage coverage = {.covered.arena = checker->arena};
    for (size_t i = 0; i < count; i++) {
        const Pattern *pattern = &expr->patterns.items[i];
        Term *arm = new_term(checker->arena, TERM_ARM, NULL, pattern->constructor.span);
        arm->constructor = resolve_pattern(checker, &coverage, pattern, i == 0);
        size_t mark = checker->module->entries.count;
        for (size_t j = 0; j < pattern->fields.count; j++) {
            bool is_known = arm->constructor && j < arm->constructor->fields.count;
            const Type *type = is_known ? arm->constructor->fields.items[j] : unknown_type();
            PUSH(checker->arena, arm->binds, declare_variable(checker, pattern->fields.items[j], type)->variable);
        }
        bodies[i] = infer(checker, expr->parts.items[i + 1]);
        leave_scope(checker, mark);
        PUSH(checker->arena, match->parts, arm);
    }
    if (coverage.data)
        set_subject(match, cast_to(checker, subject_of(match), coverage.data->type));
    if (coverage.data && !coverage.has_error && !coverage.is_complete)
        report_missing(checker, &coverage, expr->span);
    match->type = join_branches(checker, bodies, count, expr->span);
    for (size_t i = 0; i < count; i++)
        with_parts(checker->arena, part(match, i + 1), 1, &bodies[i])->type = match->type;
    return match;
}
