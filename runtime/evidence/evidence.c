// Evidence over bounded records and rows: initial evidence, consistent transitivity and the inversions.
#include "structure.h"

const Evidence *evidence_of(const Type *left, const Type *right) {
    static Arena storage;
    static Map interned;
    if (!left || !right)
        return NULL;
    const Evidence *evidence = map_get(&interned, left, right);
    return evidence ? evidence : map_put(&interned, left, right, NEW(&storage, Evidence, left, right));
}

// I(M ≲ M). The paper's figure lacks the case of an absent label against an optional one, which is <∅, ∅>.
static bool add_initial_mapping(RecordBuilder *left, RecordBuilder *right, Field m, Field n) {
    const Evidence *evidence = m.type && n.type ? initial_evidence(m.type, n.type) : NULL;
    if (n.presence == LABEL_REQUIRED && !evidence)
        return false;
    add_field(left, n.presence == LABEL_REQUIRED ? (Field){m.label, evidence->left, LABEL_REQUIRED} : m);
    add_field(right, evidence ? (Field){n.label, evidence->right, n.presence} : absent_field(n.label));
    return true;
}

static const Evidence *initial_of_records(const Type *subtype, const Type *supertype) {
    LabelWalk walk = {.a = subtype, .b = supertype};
    RecordBuilder left = start_record(&walk), right = start_record(&walk);
    bool is_defined = true;
    while (is_defined && next_label(&walk))
        is_defined = add_initial_mapping(&left, &right, walk.m, walk.n);
    return evidence_of(finish_record(&left, subtype->is_row, is_defined),
                       finish_record(&right, subtype->is_row && supertype->is_row, is_defined));
}

// Figure "Definition of Initial Evidence for Bounded Rows".
const Evidence *initial_evidence(const Type *subtype, const Type *supertype) {
    static Map memo;
    if (!align_heads(&subtype, &supertype))
        return NULL;
    if (!is_compound(subtype->kind) || is_cells(subtype->kind))
        return evidence_of(meet(subtype, supertype), meet(subtype, supertype));
    const MapEntry *known = map_find(&memo, subtype, supertype);
    if (known)
        return known->value;
    const Evidence *evidence = subtype->kind == TYPE_RECORD
                                   ? initial_of_records(subtype, supertype)
                                   : function_evidence(initial_evidence(supertype->domain, subtype->domain),
                                                       initial_evidence(subtype->codomain, supertype->codomain));
    return map_put(&memo, subtype, supertype, evidence);
}

const Evidence *identity_evidence(const Type *type) {
    return evidence_of(type, type);
}

const Evidence *function_evidence(const Evidence *domain, const Evidence *codomain) {
    if (!domain || !codomain)
        return NULL;
    return evidence_of(function_type(domain->right, codomain->left), function_type(domain->left, codomain->right));
}

const Evidence *transitivity(InitialEvidence *initial, const Evidence *first, const Evidence *second) {
    const Type *middle = first && second ? meet(first->right, second->left) : NULL;
    const Evidence *lower = middle ? initial(first->left, middle) : NULL;
    const Evidence *upper = lower ? initial(middle, second->right) : NULL;
    return upper ? initial(lower->left, upper->right) : NULL;
}

const Evidence *compose(const Evidence *first, const Evidence *second) {
    static Map memo;
    if (!first || !second)
        return NULL;
    const MapEntry *known = map_find(&memo, first, second);
    return known ? known->value : map_put(&memo, first, second, transitivity(initial_evidence, first, second));
}

const Evidence *idom(const Evidence *function) {
    return evidence_of(function->right->domain, function->left->domain);
}

const Evidence *icod(const Evidence *function) {
    return evidence_of(function->left->codomain, function->right->codomain);
}

const Evidence *iproj(const Evidence *record, const char *label) {
    return evidence_of(field_of(record->left, label).type, field_of(record->right, label).type);
}

const Evidence *updated_evidence(const Evidence *record, const Type *added) {
    return evidence_of(record_with(record->left, added), record_with(record->right, added));
}

static const Type *only_field(Field field) {
    return record_type(&field, 1, false);
}

const Evidence *projection_evidence(const char *label, const Type *field) {
    return identity_evidence(only_field((Field){label, field, LABEL_REQUIRED}));
}

// Composition works label by label, and the labels that a projection drops can never make it fail.
const Evidence *field_evidence(const Evidence *record, const char *label, const Type *field) {
    const Evidence *narrow =
        evidence_of(only_field(field_of(record->left, label)), only_field(field_of(record->right, label)));
    const Evidence *projected = compose(narrow, projection_evidence(label, field));
    return projected ? iproj(projected, label) : NULL;
}

static const Evidence *through(const Type *from, const Type *via, const Type *to) {
    return compose(initial_evidence(from, via), initial_evidence(via, to));
}

const Evidence *read_evidence(const Evidence *cells, const Type *made_at, const Type *seen_at) {
    return through(made_at, cells->left->element, seen_at);
}

const Evidence *write_evidence(const Evidence *cells, const Type *made_at, const Type *seen_at) {
    return through(seen_at, cells->left->element, made_at);
}
