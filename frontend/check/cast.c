// The premises of the typing rules, consistent subtyping and joins, and the casts that they elaborate to.
#include "checker.h"

Term *error_term(Checker *checker, Span span) {
    return new_term(checker->arena, TERM_CONSTANT, unknown_type(), span);
}

Term *cast_term(Checker *checker, Term *subject, const Type *target, Span span) {
    Term *cast = NEW_TERM(checker->arena, TERM_CAST, target, span, subject);
    cast->target = target;
    return cast;
}

Term *because(Checker *checker, Term *cast, Reason reason) {
    cast->reason = arena_copy(checker->arena, &reason, sizeof(reason));
    return cast;
}

Reason reason_for_join(ReasonKind kind, Span span, Terms parts, const Type *expected) {
    const Term *narrowest = NULL;
    EACH (each, parts)
        if ((*each)->type->kind == TYPE_RECORD &&
            (!narrowest || (*each)->type->field_count < narrowest->type->field_count))
            narrowest = *each;
    bool is_asked_for = is_determined(expected) && unfold(expected)->kind == TYPE_RECORD && !unfold(expected)->is_row;
    return (Reason){kind, span, !is_asked_for, narrowest ? narrowest->span : (Span){0}};
}

Term *viewed_at(Checker *checker, Term *term, const Type *type) {
    if (erase(term->type) != erase(type))
        return cast_term(checker, term, type, term->span);
    term->type = type;
    return term;
}

const Type *opened_type(const Type *type) {
    type = unfold(type);
    return type == hole_type() ? unknown_type() : type;
}

Term *opened(Checker *checker, Term *term) {
    return opened_type(term->type) == term->type ? term : viewed_at(checker, term, opened_type(term->type));
}

static void explain_mismatch(Checker *checker, Diagnostic *error, const Type *found, const Type *expected) {
    Text detail = {0};
    TypeStyle style = {.as_source = true, .aliases = &checker->module->aliases};
    const Evidence *parts =
        is_plain(found) && is_plain(expected) ? evidence_of(found, expected) : mismatch_within(found, expected);
    bool is_inside = parts->left != unfold(found) && parts->right != unfold(expected);
    if (is_inside)
        text_format(&detail, "within them, %s does not fit %s", type_text(checker, parts->left),
                    type_text(checker, parts->right));
    else if (!has_same_head(parts->left, parts->right) || is_plain(parts->left) || is_plain(parts->right))
        explain_subtype_failure(&detail, parts->left, parts->right, style);
    else
        explain_subtype_failure(&detail, erase(parts->left), erase(parts->right), style);
    if (detail.length)
        add_note(checker->diagnostics, error, "%s", text_string(&detail));
    text_free(&detail);
    const Type *variable = is_named(parts->left, NAMES_VARIABLE) ? parts->left : parts->right;
    if (!is_named(variable, NAMES_VARIABLE))
        return;
    add_note(checker->diagnostics, error, "'%s' is a type variable: each caller chooses what it stands for",
             variable->name);
}

static Diagnostic *report_mismatch(Checker *checker, const Term *subject, const Type *expected, Span span) {
    const Type *found = subject->type;
    Span value = subject->span;
    Diagnostic *error = report_error(checker->diagnostics, span, "expected %s, found %s", type_text(checker, expected),
                                     type_text(checker, found));
    if (error)
        explain_mismatch(checker, error, found, expected);
    if (found->kind == TYPE_FUNCTION && expected->kind != TYPE_FUNCTION)
        add_note(checker->diagnostics, error, "this is a function; is an argument missing?");
    if (found->kind == TYPE_INT && expected->kind == TYPE_FLOAT) {
        add_note(checker->diagnostics, error, "write 1.0 for 1, or convert with to_float");
        offer_conversion_to_float(checker, error, value);
    }
    if (found->kind == TYPE_REF && is_subtype(found->element, expected)) {
        add_note(checker->diagnostics, error, "the contents of a ref are read with '!'");
        offer_reading(checker, error, value);
    }
    return error;
}

Term *cast_or_report(Checker *checker, Term *subject, const Type *target, Span span, Diagnostic **error) {
    if (!is_subtype(subject->type, target)) {
        *error = report_mismatch(checker, subject, target, span);
        const Term *result = subject;
        while (result->kind == TERM_BLOCK)
            result = last_part(result);
        if (span_position(result->span).line != span_position(span).line)
            add_note(checker->diagnostics, *error, "the value comes from line %u", span_position(result->span).line);
    }
    return cast_term(checker, subject, target, span);
}

Term *cast_to(Checker *checker, Term *subject, const Type *target) {
    return cast_or_report(checker, subject, target, subject->span, &(Diagnostic *){0});
}

Term *cast_to_kind(Checker *checker, Term *subject, TypeKind kind, Diagnostic **error) {
    subject = opened(checker, subject);
    if (subject->type->kind == kind || subject->type->kind == TYPE_UNKNOWN)
        return cast_term(checker, subject, subject->type->kind == kind ? subject->type : ground_type(kind),
                         subject->span);
    const char *noun = kind == TYPE_FUNCTION ? "a function" : kind == TYPE_ARRAY ? "an array" : "a ref";
    *error = report_error(checker->diagnostics, subject->span, "expected %s (%s), found %s", noun,
                          type_text(checker, ground_type(kind)), type_text(checker, subject->type));
    return NULL;
}

const Type *join_or_report(Checker *checker, const Type *a, const Type *b, Span span, const char *what) {
    const Type *join = static_extremum(SUBTYPE_JOIN, a, b, UNKNOWN_YIELDS);
    if (join)
        return within_height(checker, join, span);
    Diagnostic *error = report_error(checker->diagnostics, span, "the %s have types %s and %s, which have no join",
                                     what, type_text(checker, a), type_text(checker, b));
    add_note(checker->diagnostics, error, "for a result that is really mixed, write ':: ?' on each of them");
    return NULL;
}

// One side of an if. The evidence aims at the join of the erasures over BRR, which has their join over gradual rows for
// its type, and is then seen at the static join.
typedef struct {
    const Type *type, *erased, *target;
    const Type *other;
} BranchJoin;

static BranchJoin join_at(const Type *type, const Type *first, const Type *rest) {
    const Type *erased = extremum_gr(SUBTYPE_JOIN, erase(first), erase(rest));
    const Type *tight = extremum_brr(SUBTYPE_JOIN, erase(first), erase(rest));
    erased = erased ? erased : erase(type);
    return (BranchJoin){type, erased, tight ? tight : erased, first};
}

static const char *advice_on_unknown_branch(Checker *checker, BranchJoin join, ReasonKind kind) {
    if (kind == REASON_MISSING_ELSE)
        return "an 'if' without 'else' must give (); to drop the result, write 'then (...; ())'";
    return arena_format(checker->arena,
                        "this branch is checked against its join with one of type %s; for a result that is really "
                        "mixed, write ':: ?' on both branches",
                        type_text(checker, join.other));
}

static Term *cast_branch(Checker *checker, Term *branch, BranchJoin join, Reason reason) {
    Term *cast = cast_term(checker, branch, join.target, branch->span);
    cast->type = join.erased;
    if (branch->type->kind == TYPE_UNKNOWN && join.type->kind != TYPE_UNKNOWN)
        reason.advice = advice_on_unknown_branch(checker, join, reason.kind);
    return viewed_at(checker, because(checker, cast, reason), join.type);
}

static bool is_identity_on(BranchJoin join, const Type *type) {
    return join.type == type && join.erased == erase(type) && join.target == join.erased;
}

const Type *join_branches(Checker *checker, Term **branches, size_t count, Reason reason) {
    // joins[i] is that of the if whose first branch is i, as its second branch sees it.
    BranchJoin *joins = NEW_ARRAY(checker->arena, BranchJoin, count);
    const Type *rest = branches[count - 1]->type;
    for (size_t i = count - 1; i-- > 0;) {
        const Type *first = branches[i]->type, *type = join_or_report(checker, first, rest, reason.span, "branches");
        if (!type)
            return unknown_type();
        BranchJoin join = joins[i] = join_at(type, first, rest);
        join.other = rest;
        branches[i] = cast_branch(checker, branches[i], join, reason);
        rest = type;
    }
    if (count > 1)
        branches[count - 1] = cast_branch(checker, branches[count - 1], joins[count - 2], reason);
    // Each branch also takes the casts around the inner ifs. Leaving out identities keeps a long match linear.
    LIST(BranchJoin) outer = {0};
    for (size_t i = 1; i < count; i++) {
        if (i < count - 1 && !is_identity_on(joins[i - 1], joins[i].type))
            PUSH(checker->arena, outer, joins[i - 1]);
        for (size_t j = outer.count; j-- > 0;)
            branches[i] = cast_branch(checker, branches[i], outer.items[j], reason);
    }
    return rest;
}
