// The two orders on gradual types: precision with its meet, and consistent subtyping with its join and meet.
#include "structure.h"

// A label that may be missing is absent if no type is left for it; one that is required makes the whole undefined.
static bool add_combined(RecordBuilder *record, const char *label, const Type *type, bool is_required) {
    add_field(record, type ? (Field){label, type, is_required ? LABEL_REQUIRED : LABEL_OPTIONAL} : absent_field(label));
    return type || !is_required;
}

// Figure "Gradual Meet for BRR".
static const Type *meet_records(const Type *a, const Type *b) {
    LabelWalk walk = {.a = a, .b = b};
    RecordBuilder record = start_record(&walk);
    bool is_defined = true;
    while (is_defined && next_label(&walk)) {
        const Type *type = walk.m.type && walk.n.type ? meet(walk.m.type, walk.n.type) : NULL;
        bool is_required = walk.m.presence == LABEL_REQUIRED || walk.n.presence == LABEL_REQUIRED;
        is_defined = add_combined(&record, walk.m.label, type, is_required);
    }
    return finish_record(&record, a->is_row && b->is_row, is_defined);
}

static const Type *partial_function(const Type *domain, const Type *codomain) {
    return domain && codomain ? function_type(domain, codomain) : NULL;
}

const Type *meet(const Type *a, const Type *b) {
    static Map memo;
    if (a == b || b->kind == TYPE_UNKNOWN)
        return a;
    if (a->kind == TYPE_UNKNOWN)
        return b;
    if (a->kind != b->kind || is_base(a->kind))
        return NULL;
    const MapEntry *known = map_find(&memo, a, b);
    if (known)
        return known->value;
    if (a->kind == TYPE_FUNCTION)
        return map_put(&memo, a, b, partial_function(meet(a->domain, b->domain), meet(a->codomain, b->codomain)));
    if (a->kind == TYPE_RECORD)
        return map_put(&memo, a, b, meet_records(a, b));
    const Type *element = meet(a->element, b->element);
    return map_put(&memo, a, b, element ? cells_type(a->kind, element) : NULL);
}

bool is_as_precise(const Type *a, const Type *b) {
    return meet(a, b) == a;
}

// Figure "Consistent Subtype Extrema".
static const Type *extremum_gr_records(Extremum which, const Type *a, const Type *b) {
    LabelWalk walk = {.a = a, .b = b};
    RecordBuilder record = start_record(&walk);
    bool is_row = which == SUBTYPE_JOIN ? a->is_row && b->is_row : a->is_row || b->is_row;
    bool is_defined = true;
    while (is_defined && next_label(&walk)) {
        Field m = walk.m, n = walk.n;
        if (which == SUBTYPE_JOIN && (m.presence != LABEL_REQUIRED || n.presence != LABEL_REQUIRED)) {
            is_row = is_row || (m.type && n.type); // a row may hold the label that only the other side lists
            continue;
        }
        const Type *type = !m.type ? n.type : !n.type ? m.type : extremum_gr(which, m.type, n.type);
        is_defined = add_combined(&record, m.label, type, true);
    }
    return finish_record(&record, is_row, is_defined);
}

// Figure "Consistent Subtype Extrema with BRR".
static const Type *extremum_brr_records(Extremum which, const Type *a, const Type *b) {
    LabelWalk walk = {.a = a, .b = b};
    RecordBuilder record = start_record(&walk);
    bool is_join = which == SUBTYPE_JOIN, is_defined = true;
    while (is_defined && next_label(&walk)) {
        Field m = walk.m, n = walk.n;
        int required = (m.presence == LABEL_REQUIRED) + (n.presence == LABEL_REQUIRED);
        if (m.type && n.type)
            is_defined = add_combined(&record, m.label, extremum_brr(which, m.type, n.type), required > is_join);
        else
            add_field(&record, is_join ? absent_field(m.label) : m.type ? m : n);
    }
    return finish_record(&record, is_join ? a->is_row && b->is_row : a->is_row || b->is_row, is_defined);
}

// The two abstractions differ only at records.
typedef struct {
    const Type *(*of_records)(Extremum which, const Type *a, const Type *b);
    Map memo[2];
} Extrema;

static const Type *extremum(Extrema *extrema, Extremum which, const Type *a, const Type *b) {
    if (!align_heads(&a, &b))
        return NULL;
    if (a == b)
        return a;
    if (is_cells(a->kind))
        return meet(a, b);
    const MapEntry *known = map_find(&extrema->memo[which], a, b);
    if (known)
        return known->value;
    Extremum dual = which == SUBTYPE_JOIN ? SUBTYPE_MEET : SUBTYPE_JOIN;
    const Type *result = a->kind == TYPE_RECORD ? extrema->of_records(which, a, b)
                                                : partial_function(extremum(extrema, dual, a->domain, b->domain),
                                                                   extremum(extrema, which, a->codomain, b->codomain));
    return map_put(&extrema->memo[which], a, b, result);
}

const Type *extremum_gr(Extremum which, const Type *a, const Type *b) {
    static Extrema extrema = {.of_records = extremum_gr_records};
    return extremum(&extrema, which, a, b);
}

const Type *extremum_brr(Extremum which, const Type *a, const Type *b) {
    static Extrema extrema = {.of_records = extremum_brr_records};
    return extremum(&extrema, which, a, b);
}
