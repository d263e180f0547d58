// Seeded properties of the evidence algebra that the compiler relies on, beyond the paper's laws.
#include "../../tools/gtfl/algebra/algebra.h"

#include <stdio.h>
#include <stdlib.h>

typedef struct {
    const Type *a, *b, *c;
    const Evidence *value; // of a value that is seen at b, or ⊥
} Sample;

static const Type *partial_meet(const Type *a, const Type *b) {
    return a && b ? meet(a, b) : NULL;
}

static bool meet_is_a_semilattice(Sample s) {
    return meet(s.a, s.a) == s.a && meet(s.a, s.b) == meet(s.b, s.a) &&
           partial_meet(meet(s.a, s.b), s.c) == partial_meet(s.a, meet(s.b, s.c));
}

static bool identity_is_a_unit(Sample s) {
    return compose(identity_evidence(s.a), s.value) == s.value && compose(s.value, identity_evidence(s.b)) == s.value;
}

static bool ground_casts_test_only_the_kind(Sample s) {
    TypeKind kind = s.value ? s.value->left->kind : TYPE_UNKNOWN;
    const Evidence *at_unknown = compose(s.value, initial_evidence(s.b, unknown_type()));
    return !is_compound(kind) || compose(at_unknown, identity_evidence(ground_type(kind))) == at_unknown;
}

static bool field_evidence_is_a_shortcut(Sample s) {
    const char *label = intern("a");
    const Type *field = s.b->kind == TYPE_RECORD ? field_of(s.b, label).type : NULL;
    if (!s.value || !field)
        return true;
    const Evidence *cast = compose(s.value, initial_evidence(s.b, projection_evidence(label, field)->left));
    return field_evidence(s.value, label, field) == (cast ? iproj(cast, label) : NULL);
}

static bool joins_are_upper_bounds(Sample s) {
    const Type *join = extremum_gr(SUBTYPE_JOIN, s.a, s.b), *tight = extremum_brr(SUBTYPE_JOIN, s.a, s.b);
    return !join ||
           (tight && is_as_precise(tight, join) && initial_evidence(s.a, tight) && initial_evidence(s.b, tight));
}

static bool loosening_keeps_subtyping(Sample s) {
    const Type *tighter = meet(s.a, s.c);
    return !tighter || !initial_evidence(tighter, s.b) || initial_evidence(s.a, s.b);
}

static bool notation_reads_back(Sample s) {
    Text text = {0};
    describe(&text, "%E", s.value);
    NotationError error;
    bool holds = read_evidence_object(text_string(&text), &error) == s.value && !error.problem;
    text_free(&text);
    return holds;
}

#define PROPERTY(name) {#name, name}

static const struct {
    const char *name;
    bool (*holds)(Sample sample);
} properties[] = {
    PROPERTY(meet_is_a_semilattice),        PROPERTY(identity_is_a_unit),     PROPERTY(ground_casts_test_only_the_kind),
    PROPERTY(field_evidence_is_a_shortcut), PROPERTY(joins_are_upper_bounds), PROPERTY(loosening_keeps_subtyping),
    PROPERTY(notation_reads_back),
};

// usage: evidence_properties SEED COUNT
int main(int count, char **arguments) {
    if (count != 3)
        return 2;
    Random random = {strtoull(arguments[1], NULL, 10)};
    size_t defined = 0;
    for (unsigned long left = strtoul(arguments[2], NULL, 10); left; left--) {
        Sample s = {random_type(&random, SOURCE_TYPES, 3)};
        s.c = random_neighbour(&random, SOURCE_TYPES, s.a);
        s.b = random_neighbour(&random, SOURCE_TYPES, s.c);
        s.value = compose(initial_evidence(s.a, s.c), initial_evidence(s.c, s.b));
        defined += s.value != NULL;
        for (size_t i = 0; i < COUNT_OF(properties); i++) {
            if (properties[i].holds(s))
                continue;
            Text text = {0};
            describe(&text, "%s fails for\n  a = %T\n  b = %T\n  c = %T\n", properties[i].name, s.a, s.b, s.c);
            fputs(text_string(&text), stderr);
            text_free(&text);
            return 1;
        }
    }
    printf("%zu samples had evidence\n", defined);
    return 0;
}
