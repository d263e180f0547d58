// Says of each check whether the values that the analysis sees can pass it, and whether they can fail it.
#include "gtfl/flow.h"

// Past this many compositions for one check, anything is taken to be possible.
enum { MOST_TRIALS = 256 };

typedef struct {
    Flow *flow;
    Verdict *verdict;
    size_t trials;
} Judge;

static bool is_erased(const Descriptor *descriptor) {
    return descriptor->shape && descriptor->shape->is_erased;
}

static void record(Verdict *verdict, bool passes, const Evidence *evidence, const Descriptor *value) {
    verdict->may_pass |= passes;
    if (!passes && !verdict->may_fail) {
        verdict->evidence = evidence;
        verdict->found = value->evidence;
    }
    verdict->may_fail |= !passes;
}

static void give_up(Verdict *verdict) {
    verdict->may_pass = verdict->may_fail = true;
}

static void try_cast(Judge *judge, const ValueSet *values, const Evidence *evidence) {
    if (evidence == identity_evidence(unknown_type()))
        judge->verdict->may_pass = true;
    else if (values->is_any || (judge->trials += values->count) > MOST_TRIALS)
        give_up(judge->verdict);
    else
        for (size_t i = 0; i < values->count; i++)
            record(judge->verdict, cast_descriptor(judge->flow, values->members[i], evidence), evidence,
                   values->members[i]);
}

// NULL if the value has no such field in view.
static const Evidence *evidence_of_field(const Descriptor *record, const Term *projection) {
    if (record->kind != TYPE_RECORD || field_index(record->shape->type, projection->label) < 0)
        return NULL;
    return is_erased(record) ? identity_evidence(unknown_type())
                             : field_evidence(record->evidence, projection->label, projection->type);
}

static void try_label(Judge *judge, const Term *term, const Descriptor *subject) {
    record(judge->verdict, evidence_of_field(subject, term), projection_evidence(term->label, term->type), subject);
}

static void try_field(Judge *judge, const Term *term, const Descriptor *record) {
    if (evidence_of_field(record, term))
        try_cast(judge, record->shape->slots[field_index(record->shape->type, term->label)],
                 evidence_of_field(record, term));
}

static void try_read(Judge *judge, const Term *term, const Descriptor *cells) {
    const Type *seen_at = term->kind == TERM_READ ? term->element : term->type;
    try_cast(judge, cells->shape->slots[0], read_evidence(cells->evidence, cells->element, seen_at));
}

static void try_write(Judge *judge, const Term *term, const Descriptor *cells) {
    try_cast(judge, last_part(term)->values, write_evidence(cells->evidence, cells->element, term->element));
}

static void try_argument(Judge *judge, const Term *term, const Descriptor *function) {
    try_cast(judge, argument_of(term)->values, idom(function->evidence));
}

static void try_result(Judge *judge, const Term *term, const Descriptor *function) {
    (void)term;
    if (function->applied + 1 == shape_arity(function->shape))
        try_cast(judge, function->shape->slots[function->applied + 1], icod(function->evidence));
    else
        judge->verdict->may_pass = true;
}

static Verdict judge_each_subject(Flow *flow, const Term *term, CheckKind kind,
                                  void (*try)(Judge *, const Term *, const Descriptor *)) {
    Verdict verdict = {kind};
    Judge judge = {flow, &verdict};
    const ValueSet *subjects = part(term, 0)->values;
    if (subjects->is_any)
        give_up(&verdict);
    for (size_t i = 0; i < subjects->count && !(verdict.may_pass && verdict.may_fail); i++)
        if (is_erased(subjects->members[i]))
            verdict.may_pass = true;
        else
            try(&judge, term, subjects->members[i]);
    return verdict;
}

static Verdict judge_cast(Flow *flow, const Term *cast) {
    Verdict verdict = {CHECK_CAST};
    try_cast(&(Judge){flow, &verdict}, subject_of(cast)->values, cast->cast->evidence);
    return verdict;
}

static Verdict judge_comparison(const Term *term) {
    const ValueSet *left = left_of(term)->values, *right = right_of(term)->values;
    Verdict verdict = {CHECK_OPERANDS};
    if (left->is_any || right->is_any || (size_t)left->count * right->count > MOST_TRIALS) {
        give_up(&verdict);
        return verdict;
    }
    for (size_t i = 0; i < left->count; i++)
        for (size_t j = 0; j < right->count; j++) {
            const Descriptor *a = left->members[i], *b = right->members[j];
            record(&verdict, a->kind == b->kind && is_comparable(term->op, a->kind), b->evidence, a);
        }
    return verdict;
}

size_t judge_checks(Flow *flow, const Term *term, Verdict verdicts[MOST_CHECKS_OF_A_TERM]) {
    Verdict *next = verdicts;
    switch (term->kind) {
    case TERM_CAST: *next++ = judge_cast(flow, term); break;
    case TERM_PROJECT:
        *next++ = judge_each_subject(flow, term, CHECK_LABEL, try_label);
        *next++ = judge_each_subject(flow, term, CHECK_FETCHED, try_field);
        break;
    case TERM_READ: *next++ = judge_each_subject(flow, term, CHECK_FETCHED, try_read); break;
    case TERM_WRITE: *next++ = judge_each_subject(flow, term, CHECK_WRITTEN, try_write); break;
    case TERM_APPLY:
        *next++ = judge_each_subject(flow, term, CHECK_ARGUMENT, try_argument);
        *next++ = judge_each_subject(flow, term, CHECK_FETCHED, try_result);
        break;
    case TERM_BINARY:
        if (operand_kind(term->op) == TYPE_UNKNOWN)
            *next++ = judge_comparison(term);
        break;
    case TERM_PRIMITIVE:
        if (term->primitive->role == ROLE_READS_STRINGS)
            *next++ = judge_each_subject(flow, term, CHECK_FETCHED, try_read);
        if (term->primitive->role == ROLE_REFUSES)
            *next++ = (Verdict){CHECK_OPERANDS, .may_pass = true, .may_fail = true}; // sets do not know what arms took
        break;
    case TERM_CONSTANT:
    case TERM_VARIABLE:
    case TERM_LAMBDA:
    case TERM_IF:
    case TERM_RECORD:
    case TERM_UPDATE:
    case TERM_BLOCK:
    case TERM_LET:
    case TERM_LET_REC:
    case TERM_WHILE:
    case TERM_FOR:
    case TERM_TABULATE:
    case TERM_CELLS:
    case TERM_FILL:
    case TERM_MATCH:
    case TERM_TEST:
    case TERM_CATCH:
    case TERM_JOIN:
    case TERM_JUMP:
    case TERM_ARM:
    case TERM_CONSTRUCT: break;
    }
    return (size_t)(next - verdicts);
}
