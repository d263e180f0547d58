// Consistency, consistent subtyping, meets and joins of static types. For plain types they are the paper's.
#include "statics.h"

#include <stdlib.h>

static bool is_unknown_or_hole(const Type *type) {
    return type->kind == TYPE_UNKNOWN || type == hole_type();
}

static bool has_recursive_head(const Type *a, const Type *b) {
    return is_named(a, NAMES_RECURSIVE) || is_named(b, NAMES_RECURSIVE);
}

// ---- The relations are coinductive: a pair that comes round again is taken to hold. Every part must hold, so one
// failure decides the whole question, and no pair needs a second visit.

typedef enum { CONSISTENT, SUBTYPE, RELATION_COUNT } Relation;

typedef struct Claim {
    Relation relation;
    const Type *a, *b;
    const struct Claim *needed_by;
} Claim;

// Claims wait in a queue, since two groups of recursive types can have a path through all their pairs.
typedef struct {
    Arena arena;
    Map assumed[RELATION_COUNT];
    LIST(const Claim *) claims;
    const Claim *current;
} Proof;

static Map verdicts[RELATION_COUNT]; // (a, b) -> the parts to blame, or NULL if it holds

// Returns the parts to blame if it is already known to fail, and otherwise leaves it to be looked into.
static const Evidence *claim(Proof *proof, Relation relation, const Type *a, const Type *b) {
    if (a == b || is_unknown_or_hole(a) || is_unknown_or_hole(b))
        return NULL;
    if (is_plain(a) && is_plain(b)) {
        bool holds = relation == SUBTYPE ? initial_evidence(a, b) != NULL : meet(a, b) != NULL;
        return holds ? NULL : evidence_of(a, b);
    }
    const MapEntry *verdict = map_find(&verdicts[relation], a, b);
    if (verdict)
        return verdict->value;
    if (!map_get(&proof->assumed[relation], a, b)) {
        map_put(&proof->assumed[relation], a, b, a);
        PUSH(&proof->arena, proof->claims, NEW(&proof->arena, Claim, relation, a, b, proof->current));
    }
    return NULL;
}

static const Evidence *claim_fields(Proof *proof, Relation relation, const Type *a, const Type *b) {
    for (size_t i = 0; relation == CONSISTENT && i < a->field_count; i++)
        if (!field_of(b, a->fields[i].label).type)
            return evidence_of(a, b);
    for (size_t i = 0; i < b->field_count; i++) {
        const Type *field = field_of(a, b->fields[i].label).type;
        const Evidence *blame = field ? claim(proof, relation, field, b->fields[i].type) : evidence_of(a, b);
        if (blame)
            return blame;
    }
    return NULL;
}

static const Evidence *claim_parts(Proof *proof, Relation relation, const Type *a, const Type *b) {
    if (has_recursive_head(a, b))
        return claim(proof, relation, unfold(a), unfold(b));
    if (!has_same_head(a, b))
        return evidence_of(a, b);
    if (a->kind == TYPE_RECORD)
        return claim_fields(proof, relation, a, b);
    if (a->kind == TYPE_FUNCTION) {
        const Evidence *blame = claim(proof, relation, b->domain, a->domain);
        return blame ? blame : claim(proof, relation, a->codomain, b->codomain);
    }
    const Evidence *blame = NULL;
    for (size_t i = 0; !blame && i < type_part_count(a); i++)
        blame = claim(proof, CONSISTENT, type_part(a, i), type_part(b, i));
    return blame;
}

static void record_verdict(const Claim *decided, const Evidence *blame) {
    map_put(&verdicts[decided->relation], decided->a, decided->b, blame);
}

// The parts to blame, or NULL if the relation holds.
static const Evidence *refute(Relation relation, const Type *a, const Type *b) {
    Proof proof = {0};
    for (size_t i = 0; i < RELATION_COUNT; i++)
        proof.assumed[i].arena = &proof.arena;
    const Evidence *blame = claim(&proof, relation, a, b);
    for (size_t i = 0; !blame && i < proof.claims.count; i++) {
        const Claim *next = proof.current = proof.claims.items[i];
        blame = claim_parts(&proof, next->relation, next->a, next->b);
    }
    if (blame) {
        for (const Claim *failed = proof.current; failed; failed = failed->needed_by)
            record_verdict(failed, blame);
    } else {
        EACH (proved, proof.claims)
            record_verdict(*proved, NULL);
    }
    arena_free(&proof.arena);
    return blame;
}

bool is_subtype(const Type *a, const Type *b) {
    return !refute(SUBTYPE, a, b);
}

const Evidence *mismatch_within(const Type *a, const Type *b) {
    return refute(SUBTYPE, a, b);
}

// ---- A meet or join is ? where it comes round to a pair that it is inside.
//
// Strictly that depends on the path to the pair, and a group of many types has exponentially many paths. So after this
// many unfoldings, a pair keeps the first result that was found for it.
enum { EXACT_UNFOLDINGS = 5000 };

// Two groups that are wired differently have a path through all their pairs. What lies beyond this many unfoldings in
// all, or would make an inner result taller than this, is ? as well.
enum { MOST_UNFOLDINGS = 30000, TALLEST_UNFOLDING = 1000 };

typedef enum { PRECISION_MEET, GREATEST_SUBTYPE, LEAST_SUPERTYPE, OPERATION_COUNT } Operation;

typedef struct {
    Arena arena;
    Unknowns unknowns;
    Map inside[OPERATION_COUNT], results[OPERATION_COUNT];
    size_t depth, unfoldings; // of recursive types
} Combiner;

static const Type *combine(Combiner *combiner, Operation operation, const Type *a, const Type *b);

static Operation dual(Operation operation) {
    if (operation == PRECISION_MEET)
        return operation;
    return operation == LEAST_SUPERTYPE ? GREATEST_SUBTYPE : LEAST_SUPERTYPE;
}

// What becomes of a label that only one side lists. Returns false if the whole is then undefined.
static bool add_lone_field(Combiner *combiner, Operation operation, Field field, const Type *other, Type *result) {
    if (operation == LEAST_SUPERTYPE) {
        result->is_row |= other->is_row;
        return true;
    }
    if (operation == PRECISION_MEET && (!other->is_row || combiner->unknowns == UNKNOWN_STAYS))
        return other->is_row;
    if (operation == GREATEST_SUBTYPE && other->is_row)
        field.type = combine(combiner, operation, field.type, unknown_type());
    ((Field *)result->fields)[result->field_count++] = field;
    return field.type;
}

static const Type *combine_records(Combiner *combiner, Operation operation, const Type *a, const Type *b) {
    Field *fields = NEW_ARRAY(&combiner->arena, Field, a->field_count + b->field_count);
    bool either_makes_row =
        operation == GREATEST_SUBTYPE || (operation == PRECISION_MEET && combiner->unknowns == UNKNOWN_STAYS);
    Type result = {.fields = fields, .is_row = either_makes_row ? a->is_row || b->is_row : a->is_row && b->is_row};
    for (size_t i = 0; i < a->field_count; i++) {
        Field field = a->fields[i];
        ptrdiff_t other = field_index(b, field.label);
        if (other < 0) {
            if (!add_lone_field(combiner, operation, field, b, &result))
                return NULL;
            continue;
        }
        if (!(field.type = combine(combiner, operation, field.type, b->fields[other].type)))
            return NULL;
        fields[result.field_count++] = field;
    }
    for (size_t i = 0; i < b->field_count; i++)
        if (field_index(a, b->fields[i].label) < 0 && !add_lone_field(combiner, operation, b->fields[i], a, &result))
            return NULL;
    return record_type(fields, result.field_count, result.is_row);
}

static const Type *combine_parts(Combiner *combiner, Operation operation, const Type *a, const Type *b) {
    const Type **parts = NEW_ARRAY(&combiner->arena, const Type *, type_part_count(a));
    for (size_t i = 0; i < type_part_count(a); i++) {
        Operation inner = a->kind == TYPE_FUNCTION && i == 0 ? dual(operation) : operation;
        if (!(parts[i] = combine(combiner, inner, type_part(a, i), type_part(b, i))))
            return NULL;
    }
    return with_type_parts(a, parts);
}

static bool has_consistent_arguments(const Type *a, const Type *b) {
    for (size_t i = 0; has_same_head(a, b) && i < type_part_count(a); i++)
        if (refute(CONSISTENT, type_part(a, i), type_part(b, i)))
            return false;
    return has_same_head(a, b);
}

static const Type *combine_recursive(Combiner *combiner, Operation operation, const Type *a, const Type *b) {
    if (operation == PRECISION_MEET && has_consistent_arguments(a, b))
        return combine_parts(combiner, operation, a, b);
    if (operation != PRECISION_MEET && is_fully_static(a) && is_fully_static(b)) {
        if (is_subtype(a, b))
            return operation == LEAST_SUPERTYPE ? b : a;
        if (is_subtype(b, a))
            return operation == LEAST_SUPERTYPE ? a : b;
    }
    if (combiner->depth && combiner->unfoldings > MOST_UNFOLDINGS)
        return unknown_type();
    combiner->unfoldings++;
    combiner->depth++;
    map_put(&combiner->inside[operation], a, b, a);
    const Type *result = combine(combiner, operation, unfold(a), unfold(b));
    map_put(&combiner->inside[operation], a, b, NULL);
    combiner->depth--;
    return result && combiner->depth && result->height > TALLEST_UNFOLDING ? unknown_type() : result;
}

static const Type *ground_of(const Type *type) {
    return is_compound(type->kind) ? ground_type(type->kind) : type;
}

static bool is_invariant(const Type *type) {
    return is_cells(type->kind) || name_of_type(type);
}

static const Type *combine_by_head(Combiner *combiner, Operation operation, const Type *a, const Type *b) {
    if (operation == PRECISION_MEET && (a->kind == TYPE_UNKNOWN || b->kind == TYPE_UNKNOWN))
        return a->kind == TYPE_UNKNOWN ? b : a;
    if (has_recursive_head(a, b))
        return combine_recursive(combiner, operation, a, b);
    if (operation != PRECISION_MEET && (is_invariant(a) || is_invariant(b)))
        return static_meet(a, b, combiner->unknowns);
    a = a->kind == TYPE_UNKNOWN ? ground_of(b) : a;
    b = b->kind == TYPE_UNKNOWN ? ground_of(a) : b;
    if (!has_same_head(a, b))
        return NULL;
    return (a->kind == TYPE_RECORD ? combine_records : combine_parts)(combiner, operation, a, b);
}

static const Type *combine(Combiner *combiner, Operation operation, const Type *a, const Type *b) {
    if (a == b || a == hole_type() || b == hole_type())
        return a == hole_type() ? b : a;
    bool has_unknown = a->kind == TYPE_UNKNOWN || b->kind == TYPE_UNKNOWN;
    if ((has_unknown && combiner->unknowns == UNKNOWN_STAYS) || map_get(&combiner->inside[operation], a, b))
        return unknown_type();
    if (combiner->unknowns == UNKNOWN_YIELDS && is_plain(a) && is_plain(b))
        return operation == PRECISION_MEET
                   ? meet(a, b)
                   : extremum_gr(operation == LEAST_SUPERTYPE ? SUBTYPE_JOIN : SUBTYPE_MEET, a, b);
    bool is_shared = !combiner->depth || combiner->unfoldings > EXACT_UNFOLDINGS;
    const MapEntry *known = is_shared ? map_find(&combiner->results[operation], a, b) : NULL;
    if (known)
        return known->value;
    const Type *result = combine_by_head(combiner, operation, a, b);
    return is_shared ? map_put(&combiner->results[operation], a, b, result) : result;
}

static const Type *start_combining(Operation operation, const Type *a, const Type *b, Unknowns unknowns) {
    Combiner combiner = {.unknowns = unknowns};
    for (size_t i = 0; i < OPERATION_COUNT; i++)
        combiner.inside[i].arena = combiner.results[i].arena = &combiner.arena;
    const Type *result = combine(&combiner, operation, a, b);
    arena_free(&combiner.arena);
    return result;
}

const Type *static_meet(const Type *a, const Type *b, Unknowns unknowns) {
    return start_combining(PRECISION_MEET, a, b, unknowns);
}

const Type *static_extremum(Extremum which, const Type *a, const Type *b, Unknowns unknowns) {
    return start_combining(which == SUBTYPE_JOIN ? LEAST_SUPERTYPE : GREATEST_SUBTYPE, a, b, unknowns);
}
