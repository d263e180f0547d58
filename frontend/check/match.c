// Typing and elaboration of a match that is not simple, with its catch arms.
#include "pattern.h"

static const BoundName *find_name(const Alternative *alternative, const char *name) {
    EACH (bound, alternative->names)
        if (bound->name.text == name)
            return bound;
    return NULL;
}

// Puts the alternative's names into the order of the first one's.
static void align_names(Checker *checker, Alternative *alternative, const Alternative *first) {
    if (alternative->has_error || first->has_error)
        return;
    Alternative aligned = {0};
    EACH (bound, alternative->names)
        if (!find_name(first, bound->name.text))
            report_error(checker->diagnostics, bound->name.span, "'%s' is not bound by the first alternative",
                         bound->name.text);
    EACH (wanted, first->names) {
        const BoundName *bound = find_name(alternative, wanted->name.text);
        if (!bound)
            report_error(checker->diagnostics, alternative->span,
                         "this alternative does not bind '%s', as the first does", wanted->name.text);
        else if (settled(bound->value->type) != settled(wanted->value->type))
            report_error(checker->diagnostics, bound->name.span,
                         "'%s' has type %s here, but %s in the first alternative", bound->name.text,
                         type_text(checker, bound->value->type), type_text(checker, wanted->value->type));
        else
            PUSH(checker->arena, aligned.names, *bound);
    }
    alternative->names = aligned.names;
}

static TypedArm type_arm(Matcher *matcher, const Arm *arm, const Type *expected) {
    Checker *checker = matcher->checker;
    TypedArm typed = {0};
    Alternative first = type_pattern(matcher, arm->alternatives.items[0], arm->takes);
    PUSH(checker->arena, typed.alternatives, first);
    for (size_t i = 1; i < arm->alternatives.count; i++) {
        Alternative alternative = type_pattern(matcher, arm->alternatives.items[i], arm->takes);
        align_names(checker, &alternative, &first);
        PUSH(checker->arena, typed.alternatives, alternative);
    }
    size_t mark = checker->module->entries.count;
    EACH (bound, first.names)
        PUSH(checker->arena, typed.variables, declare_variable(checker, bound->name, bound->value->type)->variable);
    EACH (alternative, typed.alternatives)
        EACH (bound, alternative->names)
            if (find_name(&first, bound->name.text))
                index_use(checker, find_meaning(checker, SPACE_VALUE, bound->name.text), bound->name);
    typed.guard = arm->guard ? check(checker, arm->guard, simple_type(TYPE_BOOL)) : NULL;
    typed.body = infer_for(checker, arm->body, expected);
    leave_scope(checker, mark);
    return typed;
}

// An arm that is a call of fail or exit does not count. A callee has one cast, unless it is under an ascription.
static const Type *counted_type(const Term *body) {
    const Term *callee = body->kind == TERM_APPLY ? subject_of(callee_of(body)) : body;
    bool stops = callee != body && callee->kind == TERM_PRIMITIVE && callee->primitive->role == ROLE_STOPS;
    return stops ? hole_type() : body->type;
}

static const Type *common_type(Checker *checker, Terms bodies, const Type *subject, Span span) {
    bool joins = is_fully_static(subject);
    EACH (body, bodies)
        if (counted_type(*body)->kind == TYPE_UNKNOWN)
            return unknown_type();
    const Type *type = hole_type();
    EACH (body, bodies) {
        const Type *next = counted_type(*body);
        const Type *both =
            joins ? static_extremum(SUBTYPE_JOIN, type, next, UNKNOWN_STAYS) : static_meet(type, next, UNKNOWN_STAYS);
        if (!both && joins)
            add_note(checker->diagnostics,
                     report_error(checker->diagnostics, (*body)->span,
                                  "the arms have types %s and %s, which have no join", type_text(checker, type),
                                  type_text(checker, next)),
                     "for a result that is really mixed, write ':: ?' after the match");
        if (!both)
            return unknown_type();
        type = both;
    }
    return within_height(checker, type, span);
}

typedef struct {
    Variable *value, *error;
    TypedArms by_kind[TAKES_TYPE_ERROR + 1];
    TypedArms catching; // both kinds, in their order
    Terms bodies;
} Match;

static void add_arm(Checker *checker, Match *match, Takes takes, TypedArm arm) {
    PUSH(checker->arena, match->bodies, arm.body);
    PUSH(checker->arena, match->by_kind[takes], arm);
    if (takes != TAKES_VALUE)
        PUSH(checker->arena, match->catching, arm);
}

static void type_arms(Checker *checker, const Expr *expr, Match *match, const Type *expected) {
    Matcher values = new_matcher(checker, match->value, true), errors = new_matcher(checker, match->error, true);
    size_t count = 0;
    EACH (arm, expr->arms) {
        if (count <= MAX_ALTERNATIVES && (count += arm->alternatives.count) > MAX_ALTERNATIVES)
            report_error(checker->diagnostics, expr->span, "too many arms and alternatives: the limit is %d",
                         MAX_ALTERNATIVES);
        add_arm(checker, match, arm->takes, type_arm(arm->takes == TAKES_VALUE ? &values : &errors, arm, expected));
    }
    for (size_t i = 0; i < COUNT_OF(match->by_kind); i++)
        warn_of_unreachable_arms(checker, match->by_kind[i]);
}

// `last` takes the value if no arm does.
static Term *choose_arm(Checker *checker, TypedArms arms, Variable *subject, Predefined last, const Type *type,
                        Reason reason) {
    Span span = reason.span;
    EACH (arm, arms)
        arm->body = because(checker, cast_to(checker, arm->body, type), reason);
    if (checker->diagnostics->error_count)
        return cast_term(checker, error_term(checker, span), type, span);
    Term *refusal = call_predefined(checker, last, variable_term(checker->arena, subject, span), span);
    return decision_tree(checker, arms, cast_term(checker, refusal, type, span));
}

static void require_coverage(Checker *checker, TypedArms arms, const Expr *match) {
    Span span = match->span;
    const char *missing = missing_value(checker, arms, span);
    if (!missing)
        return;
    Diagnostic *error = report_error(checker->diagnostics, span, "this match has no arm for %s", missing);
    bool has_guard = false;
    EACH (arm, arms)
        has_guard |= arm->guard != NULL;
    add_note(checker->diagnostics, error, "add the missing arm, or end with '| _ => ...'%s",
             has_guard ? "; an arm with a guard does not count" : "");
    if (checker->options->index)
        offer_arms(checker, error, match, (Strings){&missing, is_usable_pattern(checker, missing)});
}

Term *infer_match(Checker *checker, const Expr *expr, const Type *expected) {
    if (is_simple_match(checker, expr))
        return infer_simple_match(checker, expr, expected);
    Arena *arena = checker->arena;
    bool passes_value = true;
    EACH (arm, expr->arms)
        passes_value &= arm->takes != TAKES_VALUE;
    Term *subject = infer_expecting(checker, expr->parts.items[0], passes_value ? expected : NULL);
    Match match = {new_variable(arena, "subject", subject->type, subject->span),
                   new_variable(arena, "error", unknown_type(), expr->span)};
    Term *passed = passes_value ? variable_term(arena, match.value, subject->span) : NULL;
    if (passed)
        PUSH(arena, match.bodies, viewed_at(checker, passed, settled(subject->type)));
    type_arms(checker, expr, &match, expected);
    if (!passed)
        require_coverage(checker, match.by_kind[TAKES_VALUE], expr);

    const Type *type =
        is_determined(expected) ? expected : common_type(checker, match.bodies, subject->type, expr->span);
    Reason reason = reason_for_join(REASON_MATCH, expr->span, match.bodies, expected);
    Term *on_value =
        passed ? cast_to(checker, passed, type)
               : choose_arm(checker, match.by_kind[TAKES_VALUE], match.value, PREDEFINED_no_arm, type, reason);
    if (!match.catching.count)
        return NEW_TERM(arena, TERM_BLOCK, type, expr->span, let_term(arena, match.value, subject), on_value);
    Term *on_error = choose_arm(checker, match.catching, match.error, PREDEFINED_raise_again, type, reason);
    return NEW_TERM(arena, TERM_CATCH, type, expr->span, subject, arm_term(arena, match.value, on_value),
                    arm_term(arena, match.error, on_error));
}
