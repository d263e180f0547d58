// The simple match, on the constructors of one type, which is typed as nested ifs are.
#include "checker.h"

enum { MISSING_SHOWN = 6 };

// NULL unless the pattern is a known constructor followed by names.
static const Constructor *flat_constructor(Checker *checker, const Pattern *pattern) {
    EACH (field, pattern->parts)
        if ((*field)->kind != PATTERN_NAME)
            return NULL;
    const Meaning *meaning = pattern->kind == PATTERN_CONSTRUCTOR ? pattern_constructor(checker, pattern) : NULL;
    return meaning ? meaning->constructor : NULL;
}

bool is_simple_match(Checker *checker, const Expr *expr) {
    const Constructor *first = flat_constructor(checker, expr->arms.items[0].alternatives.items[0]);
    if (!first || first->owner->is_generic)
        return false;
    EACH (arm, expr->arms) {
        if (arm->takes != TAKES_VALUE || arm->guard || arm->alternatives.count > 1)
            return false;
        const Pattern *pattern = arm->alternatives.items[0];
        const Constructor *constructor = flat_constructor(checker, pattern);
        if (!is_wildcard(pattern) && (!constructor || constructor->owner != first->owner))
            return false;
    }
    return true;
}

void warn_of_unreachable_arm(Checker *checker, Span span) {
    report_warning(checker->diagnostics, "unreachable", span, "this arm is unreachable: the earlier ones cover it");
}

static void report_missing(Checker *checker, const DataType *data, const Map *covered, const Expr *match) {
    Span span = match->span;
    Text names = {0};
    size_t count = 0;
    EACH (constructor, data->constructors)
        if (!map_get(covered, constructor, NULL) && count++ <= MISSING_SHOWN)
            text_format(&names, "%s%s", count > 1 ? ", " : "", count > MISSING_SHOWN ? "..." : constructor->name);
    Diagnostic *error = report_error(checker->diagnostics, span, "this match has no arm for %s", text_string(&names));
    add_note(checker->diagnostics, error, "add the missing arm%s, or end with '| _ => ...'", count > 1 ? "s" : "");
    text_free(&names);
    const char *module = match->arms.items[0].alternatives.items[0]->name.module;
    Strings patterns = {0};
    EACH (constructor, data->constructors)
        if (error && !map_get(covered, constructor, NULL))
            PUSH(checker->arena, patterns, constructor_pattern(checker, constructor, module));
    offer_arms(checker, error, match, patterns);
}

// It has no body yet. Its variables are left in scope.
static Term *start_arm(Checker *checker, const Pattern *pattern) {
    Term *arm = new_term(checker->arena, TERM_ARM, NULL, pattern->name.span);
    if (is_wildcard(pattern))
        return arm;
    const Meaning *meaning = pattern_constructor(checker, pattern);
    arm->constructor = meaning->constructor;
    const Type *signature = meaning->type;
    EACH (field, pattern->parts) {
        PUSH(checker->arena, arm->binds, declare_variable(checker, (*field)->name, signature->domain)->variable);
        signature = signature->codomain;
    }
    return arm;
}

Term *infer_simple_match(Checker *checker, const Expr *expr, const Type *expected) {
    size_t count = expr->arms.count;
    const DataType *data = flat_constructor(checker, expr->arms.items[0].alternatives.items[0])->owner;
    Term *subject = cast_to(checker, infer(checker, expr->parts.items[0]), data->type);
    Term **arms = NEW_ARRAY(checker->arena, Term *, count), **bodies = NEW_ARRAY(checker->arena, Term *, count);
    for (size_t i = 0; i < count; i++) {
        size_t mark = checker->module->entries.count;
        arms[i] = start_arm(checker, expr->arms.items[i].alternatives.items[0]);
        bodies[i] = infer_expecting(checker, expr->arms.items[i].body, expected);
        leave_scope(checker, mark);
    }
    const Type *type = join_branches(checker, bodies, count,
                                     reason_for_join(REASON_MATCH, expr->span, (Terms){bodies, count}, expected));
    Term *match = NEW_TERM(checker->arena, TERM_MATCH, type, expr->span, subject);
    Map covered = {.arena = checker->arena}; // (constructor, NULL)
    bool is_complete = false;
    for (size_t i = 0; i < count; i++) {
        const Constructor *constructor = arms[i]->constructor;
        if (is_complete || (constructor && map_get(&covered, constructor, NULL))) {
            warn_of_unreachable_arm(checker, arms[i]->span);
            continue;
        }
        if (constructor)
            map_put(&covered, constructor, NULL, constructor);
        is_complete = !constructor || covered.count == data->constructors.count;
        arms[i]->type = type;
        PUSH(checker->arena, match->parts, with_parts(checker->arena, arms[i], 1, &bodies[i]));
    }
    if (!is_complete)
        report_missing(checker, data, &covered, expr);
    return match;
}
