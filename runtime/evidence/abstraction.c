// The gradual-row evidence of Garcia, Clark and Tanter, and well-formedness for both abstractions.
#include "gtfl/theory.h"
#include "structure.h"

static const Evidence *initial_gr(const Type *subtype, const Type *supertype);

static const Evidence *initial_gr_of_records(const Type *subtype, const Type *supertype) {
    LabelWalk walk = {.a = subtype, .b = supertype};
    RecordBuilder left = start_record(&walk), right = start_record(&walk);
    bool is_defined = true;
    while (is_defined && next_label(&walk)) {
        if (walk.n.presence != LABEL_REQUIRED) {
            add_field(&left, walk.m);
            continue;
        }
        const Evidence *evidence = walk.m.type ? initial_gr(walk.m.type, walk.n.type) : NULL;
        is_defined = evidence;
        add_field(&left, (Field){walk.m.label, evidence ? evidence->left : NULL, LABEL_REQUIRED});
        add_field(&right, (Field){walk.m.label, evidence ? evidence->right : NULL, LABEL_REQUIRED});
    }
    bool is_row = supertype->is_row && (subtype->is_row || left.count > right.count);
    return evidence_of(finish_record(&left, subtype->is_row, is_defined), finish_record(&right, is_row, is_defined));
}

// Figure "Definition of Initial Evidence".
static const Evidence *initial_gr(const Type *subtype, const Type *supertype) {
    static Map memo;
    if (!align_heads(&subtype, &supertype))
        return NULL;
    if (subtype->kind != TYPE_FUNCTION && subtype->kind != TYPE_RECORD)
        return initial_evidence(subtype, supertype);
    const MapEntry *known = map_find(&memo, subtype, supertype);
    if (known)
        return known->value;
    return map_put(&memo, subtype, supertype,
                   subtype->kind == TYPE_RECORD
                       ? initial_gr_of_records(subtype, supertype)
                       : function_evidence(initial_gr(supertype->domain, subtype->domain),
                                           initial_gr(subtype->codomain, supertype->codomain)));
}

const Abstraction BOUNDED_ROWS = {"brr", true, initial_evidence, extremum_brr};
const Abstraction GRADUAL_ROWS = {"gr", false, initial_gr, extremum_gr};

const Evidence *compose_in(const Abstraction *abstraction, const Evidence *first, const Evidence *second) {
    return transitivity(abstraction->initial, first, second);
}

bool has_only_required_labels(const Type *type) {
    static Map memo;
    if (!type || map_find(&memo, type, NULL))
        return !type || map_get(&memo, type, NULL);
    bool holds = has_only_required_labels(type->domain) && has_only_required_labels(type->codomain) &&
                 has_only_required_labels(type->element);
    for (size_t i = 0; holds && i < type->field_count; i++)
        holds = type->fields[i].presence == LABEL_REQUIRED && has_only_required_labels(type->fields[i].type);
    return map_put(&memo, type, NULL, holds ? type : NULL);
}

// "Well-formed Mappings". For an optional label, the witness that the rule asks for is the initial evidence's left.
static bool is_well_formed_mapping(const Abstraction *abstraction, Field m, Field n) {
    if (n.presence == LABEL_REQUIRED)
        return m.presence == LABEL_REQUIRED && is_well_formed(abstraction, evidence_of(m.type, n.type));
    if (n.presence == LABEL_ABSENT || !abstraction->has_bounds)
        return true;
    const Evidence *witness = m.type ? initial_evidence(m.type, n.type) : NULL;
    return witness && is_well_formed(abstraction, evidence_of(witness->left, n.type));
}

static bool is_well_formed_record(const Abstraction *abstraction, const Type *left, const Type *right) {
    bool hides_field = !abstraction->has_bounds && left->field_count > right->field_count;
    if (!left->is_row && right->is_row && !hides_field)
        return false;
    for (LabelWalk walk = {.a = left, .b = right}; next_label(&walk);)
        if (!is_well_formed_mapping(abstraction, walk.m, walk.n))
            return false;
    return true;
}

// The figures "Runtime Language Static Semantics" and "BRR's definition of well-formed evidence".
bool is_well_formed(const Abstraction *abstraction, const Evidence *evidence) {
    static Map memo;
    const Type *left = evidence->left, *right = evidence->right;
    if (!abstraction->has_bounds && !(has_only_required_labels(left) && has_only_required_labels(right)))
        return false;
    if (left->kind != right->kind || (left->kind != TYPE_FUNCTION && left->kind != TYPE_RECORD))
        return left == right;
    if (map_find(&memo, evidence, abstraction))
        return map_get(&memo, evidence, abstraction);
    bool holds = left->kind == TYPE_RECORD
                     ? is_well_formed_record(abstraction, left, right)
                     : is_well_formed(abstraction, idom(evidence)) && is_well_formed(abstraction, icod(evidence));
    return map_put(&memo, evidence, abstraction, holds ? evidence : NULL);
}
