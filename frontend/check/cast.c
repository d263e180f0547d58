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

static Diagnostic *report_mismatch(Checker *checker, const Type *found, const Type *expected, Span span) {
    Diagnostic *error = report_error(checker->diagnostics, span, "expected %s, found %s", type_text(checker, expected),
                                     type_text(checker, found));
    Text detail = {0};
    TypeStyle style = {.as_source = true, .aliases = &checker->module->aliases};
    if (error && explain_subtype_failure(&detail, found, expected, style))
        add_note(checker->diagnostics, error, "%s", text_string(&detail));
    text_free(&detail);
    if (found->kind == TYPE_FUNCTION && expected->kind != TYPE_FUNCTION)
        add_note(checker->diagnostics, error, "this is a function; is an argument missing?");
    if (found->kind == TYPE_INT && expected->kind == TYPE_FLOAT)
        add_note(checker->diagnostics, error, "write 1.0 for 1, or convert with to_float");
    if (found->kind == TYPE_REF && initial_evidence(found->element, expected))
        add_note(checker->diagnostics, error, "the contents of a ref are read with '!'");
    return error;
}

Term *cast_or_report(Checker *checker, Term *subject, const Type *target, Span span, Diagnostic **error) {
    if (subject->type != target && !initial_evidence(subject->type, target)) {
        *error = report_mismatch(checker, subject->type, target, span);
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
    if (subject->type->kind == kind || subject->type->kind == TYPE_UNKNOWN)
        return cast_term(checker, subject, subject->type->kind == kind ? subject->type : ground_type(kind),
                         subject->span);
    const char *noun = kind == TYPE_FUNCTION ? "a function" : kind == TYPE_ARRAY ? "an array" : "a ref";
    *error = report_error(checker->diagnostics, subject->span, "expected %s (%s), found %s", noun,
                          type_text(checker, ground_type(kind)), type_text(checker, subject->type));
    return NULL;
}

const Type *join_or_report(Checker *checker, const Type *a, const Type *b, Span span, const char *what) {
    const Type *join = extremum_gr(SUBTYPE_JOIN, a, b);
    if (join)
        return join;
    Diagnostic *error = report_error(checker->diagnostics, span, "the %s have types %s and %s, which have no join",
                                     what, type_text(checker, a), type_text(checker, b));
    add_note(checker->diagnostics, error, "for a result that is really mixed, write ':: ?' on each of them");
    return NULL;
}

// One side of an if: the type is the join over gradual rows, and the evidence aims at the join over BRR.
typedef struct {
    const Type *type, *target;
    const Type *other;
} BranchJoin;

static Term *cast_branch(Checker *checker, Term *branch, BranchJoin join) {
    Term *cast = cast_term(checker, branch, join.target, branch->span);
    cast->type = join.type;
    if (branch->type->kind == TYPE_UNKNOWN && join.type->kind != TYPE_UNKNOWN)
        cast->advice = arena_format(checker->arena,
                                    "this branch is checked against its join with one of type %s; for a result that "
                                    "is really mixed, write ':: ?' on both branches",
                                    type_text(checker, join.other));
    return cast;
}

const Type *join_branches(Checker *checker, Term **branches, size_t count, Span span) {
    // joins[i] is that of the if whose first branch is i, as its second branch sees it.
    BranchJoin *joins = NEW_ARRAY(checker->arena, BranchJoin, count);
    const Type *rest = branches[count - 1]->type;
    for (size_t i = count - 1; i-- > 0;) {
        const Type *first = branches[i]->type, *type = join_or_report(checker, first, rest, span, "branches");
        if (!type)
            return unknown_type();
        const Type *tight = extremum_brr(SUBTYPE_JOIN, first, rest);
        joins[i] = (BranchJoin){type, tight ? tight : type, first};
        branches[i] = cast_branch(checker, branches[i], (BranchJoin){type, joins[i].target, rest});
        rest = type;
    }
    if (count > 1)
        branches[count - 1] = cast_branch(checker, branches[count - 1], joins[count - 2]);
    // Each branch also takes the casts around the inner ifs. Leaving out identities keeps a long match linear.
    LIST(BranchJoin) outer = {0};
    for (size_t i = 1; i < count; i++) {
        if (i < count - 1 && (joins[i - 1].type != joins[i].type || joins[i - 1].target != joins[i].type))
            PUSH(checker->arena, outer, joins[i - 1]);
        for (size_t j = outer.count; j-- > 0;)
            branches[i] = cast_branch(checker, branches[i], outer.items[j]);
    }
    return rest;
}
