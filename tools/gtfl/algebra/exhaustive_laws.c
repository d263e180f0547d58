// Checks the laws on all types and evidence within some bounds, against the sets of static types that they stand for.
#include "algebra.h"

#include <string.h>

enum { SET_WORDS = 3, MOST_STATIC_TYPES = SET_WORDS * 64, MOST_GRADUAL_TYPES = 1000 };

// Of static types, by their place in the universe.
typedef struct {
    uint64_t words[SET_WORDS];
} Set;

// A part of <:, as each type's supertypes.
typedef struct {
    Set rows[MOST_STATIC_TYPES];
} Relation;

typedef struct {
    Trial *trial;
    Alphabet alphabet;
    TypeList statics, graduals;
    Relation subtyping;
    Map meanings; // (type, NULL) -> γ; (evidence, NULL) -> γ<:
    LIST(const Evidence *) evidence;
    Map numbers; // (evidence, NULL) -> its place in that list
} Universe;

static bool has(const Set *set, size_t member) {
    return set->words[member / 64] >> member % 64 & 1;
}

static void add(Set *set, size_t member) {
    set->words[member / 64] |= (uint64_t)1 << member % 64;
}

static void unite(Set *set, const Set *other) {
    for (size_t i = 0; i < SET_WORDS; i++)
        set->words[i] |= other->words[i];
}

static Set intersection(const Set *a, const Set *b) {
    Set set;
    for (size_t i = 0; i < SET_WORDS; i++)
        set.words[i] = a->words[i] & b->words[i];
    return set;
}

static bool are_equal(Set a, const Set *b) {
    return memcmp(&a, b, sizeof(Set)) == 0;
}

static const Set *gamma_of(Universe *universe, const Type *type) {
    Set *set = map_get(&universe->meanings, type, NULL);
    if (set)
        return set;
    set = NEW(universe->trial->arena, Set, {0});
    for (size_t i = 0; i < universe->statics.count; i++)
        if (is_instance(universe->statics.items[i], type))
            add(set, i);
    return map_put(&universe->meanings, type, NULL, set);
}

static const Type *alpha_of(Universe *universe, Set set) {
    char digits[sizeof(Set) * 2]; // the set as a name, for the sake of interning
    for (size_t i = 0; i < sizeof(digits); i++)
        digits[i] = (char)('a' + (set.words[i / 16] >> i % 16 * 4 & 15));
    const char *key = intern_bytes(digits, sizeof(digits));
    const MapEntry *known = map_find(&universe->meanings, key, NULL);
    if (known)
        return known->value;
    const Type *members[MOST_STATIC_TYPES];
    size_t count = 0;
    for (size_t member = 0; member < universe->statics.count; member++)
        if (has(&set, member))
            members[count++] = universe->statics.items[member];
    return map_put(&universe->meanings, key, NULL, abstract_types(universe->alphabet, members, count));
}

// The pairs T₁ <: T₂ that the two types allow.
static void relate(Universe *universe, const Type *left, const Type *right, Relation *relation) {
    *relation = (Relation){0};
    const Set *subtypes = gamma_of(universe, left), *supertypes = gamma_of(universe, right);
    for (size_t member = 0; member < universe->statics.count; member++)
        if (has(subtypes, member))
            relation->rows[member] = intersection(&universe->subtyping.rows[member], supertypes);
}

static const Relation *meaning_of(Universe *universe, const Evidence *evidence) {
    static const Relation nothing;
    Relation *relation = evidence ? map_get(&universe->meanings, evidence, NULL) : NULL;
    if (relation || !evidence)
        return evidence ? relation : &nothing;
    relation = arena_allocate(universe->trial->arena, sizeof(Relation));
    relate(universe, evidence->left, evidence->right, relation);
    return map_put(&universe->meanings, evidence, NULL, relation);
}

// α<:
static const Evidence *abstract_relation(Universe *universe, const Relation *relation) {
    Set subtypes = {0}, supertypes = {0};
    for (size_t i = 0; i < universe->statics.count; i++) {
        if (!are_equal((Set){0}, &relation->rows[i]))
            add(&subtypes, i);
        unite(&supertypes, &relation->rows[i]);
    }
    return are_equal((Set){0}, &subtypes) ? NULL
                                          : evidence_of(alpha_of(universe, subtypes), alpha_of(universe, supertypes));
}

// α(C) ⊑ S exactly if C ⊆ γ(S). Here C is γ of another type, or the union of two such sets, which may be no type's γ.
static void check_galois(Universe *universe, const Type *a, const Type *b) {
    Set both = *gamma_of(universe, a);
    unite(&both, gamma_of(universe, b));
    const Type *abstract = alpha_of(universe, both);
    uint64_t size = type_size(a) + type_size(b);
    if (a == b)
        describe(judge(universe->trial, LAW_GALOIS, abstract == a, size), "α(γ(%T)) = %T", a, abstract);
    EACH (bound, universe->graduals) {
        bool is_covered = are_equal(intersection(&both, gamma_of(universe, *bound)), &both);
        describe(
            judge(universe->trial, LAW_GALOIS, is_covered == is_as_precise(abstract, *bound), size + type_size(*bound)),
            "C = γ(%T) ∪ γ(%T)\nα(C) = %T\nS = %T", a, b, abstract, *bound);
    }
}

static void check_types(Universe *universe, const Type *a, const Type *b) {
    Trial *trial = universe->trial;
    uint64_t size = type_size(a) + type_size(b);
    const Type *met = meet(a, b),
               *expected = alpha_of(universe, intersection(gamma_of(universe, a), gamma_of(universe, b)));
    describe(judge(trial, LAW_MEET, met == expected, size), "%T ⊓ %T = %T\nα and γ give %T", a, b, met, expected);
    Relation relation;
    relate(universe, a, b, &relation);
    const Evidence *initial = trial->abstraction->initial(a, b), *least = abstract_relation(universe, &relation);
    describe(judge(trial, LAW_INITIAL, initial == least, size), "I(%T ≲ %T) = %E\nα and γ give %E", a, b, initial,
             least);
    const Evidence *pair = evidence_of(a, b);
    describe(judge(trial, LAW_WELL_FORMED, is_well_formed(trial->abstraction, pair) == (pair == least), size),
             "%E\nthe least pair with its meaning is %E", pair, least);
    uint32_t height = evidence_height(pair);
    describe(judge(trial, LAW_HEIGHT, (!met || met->height <= height) && evidence_height(initial) <= height, size),
             "%T and %T have the meet %T and the initial evidence %E", a, b, met, initial);
    check_galois(universe, a, b);
}

static size_t number_of(Universe *universe, const Evidence *evidence) {
    size_t number = evidence ? (uintptr_t)map_get(&universe->numbers, evidence, NULL) : 0;
    if (number || !evidence)
        return number;
    PUSH(universe->trial->arena, universe->evidence, evidence);
    return (uintptr_t)map_put(&universe->numbers, evidence, NULL, integer_key(universe->evidence.count - 1));
}

// What programs reach is the initial evidence of source types against each other and against their joins, composed.
static void collect_evidence(Universe *universe) {
    const Abstraction *abstraction = universe->trial->abstraction;
    PUSH(universe->trial->arena, universe->evidence, NULL);
    EACH (a, universe->graduals) {
        EACH (b, universe->graduals) {
            if (!universe->trial->ranges_over_all && !(has_only_required_labels(*a) && has_only_required_labels(*b)))
                continue;
            const Type *join = abstraction->extremum(SUBTYPE_JOIN, *a, *b);
            number_of(universe, abstraction->initial(*a, *b));
            number_of(universe, join ? abstraction->initial(*a, join) : NULL);
        }
    }
    for (size_t i = 1; i < universe->evidence.count; i++) {
        for (size_t j = 1; j <= i; j++) {
            number_of(universe, compose_in(abstraction, universe->evidence.items[i], universe->evidence.items[j]));
            number_of(universe, compose_in(abstraction, universe->evidence.items[j], universe->evidence.items[i]));
        }
    }
}

static void describe_excess(const Universe *universe, Text *out, const Relation *claimed, const Relation *exact) {
    const Type *pair[2] = {NULL, NULL};
    for (size_t i = 0; out && i < universe->statics.count; i++) {
        for (size_t j = 0; j < universe->statics.count; j++) {
            const Type *subtype = universe->statics.items[i], *supertype = universe->statics.items[j];
            if (has(&claimed->rows[i], j) != has(&exact->rows[i], j) &&
                (!pair[0] || type_size(subtype) + type_size(supertype) < type_size(pair[0]) + type_size(pair[1]))) {
                pair[0] = subtype;
                pair[1] = supertype;
            }
        }
    }
    describe(out, "\nthis and the composed relations differ on %T <: %T", pair[0], pair[1]);
}

static const Evidence *check_composition(Universe *universe, const Evidence *first, const Evidence *second) {
    Trial *trial = universe->trial;
    const Evidence *composed = compose_in(trial->abstraction, first, second);
    const Relation *lower = meaning_of(universe, first), *upper = meaning_of(universe, second),
                   *claimed = meaning_of(universe, composed);
    Relation exact = {0};
    for (size_t i = 0; i < universe->statics.count; i++)
        for (size_t word = 0; word < SET_WORDS; word++)
            for (uint64_t middles = lower->rows[i].words[word]; middles; middles &= middles - 1)
                unite(&exact.rows[i], &upper->rows[word * 64 + (size_t)__builtin_ctzll(middles)]);
    uint64_t size = evidence_size(first) + evidence_size(second);
    const Evidence *expected = abstract_relation(universe, &exact);
    describe(judge(trial, LAW_COMPOSITION, composed == expected, size), "%E ; %E = %E\nα and γ give %E", first, second,
             composed, expected);
    Text *excess = judge(trial, LAW_FORWARD_COMPLETE, memcmp(claimed, &exact, sizeof(exact)) == 0, size);
    describe(excess, "%E ; %E = %E", first, second, composed);
    describe_excess(universe, excess, claimed, &exact);
    check_bounds(trial, first, second);
    return composed;
}

// The evidence is closed under composition, so a table of its numbers makes the triples cheap. 0 is ⊥.
static void check_evidence(Universe *universe, const char *stage) {
    Trial *trial = universe->trial;
    size_t count = universe->evidence.count;
    const Evidence **all = universe->evidence.items;
    uint32_t *table = NEW_ARRAY(trial->arena, uint32_t, count *count);
    for (size_t i = 1; i < count; i++) {
        for (size_t j = 1; j < count; j++)
            table[i * count + j] = (uint32_t)number_of(universe, check_composition(universe, all[i], all[j]));
        show_progress(trial, stage, i, count);
    }
    for (size_t i = 1; i < count; i++) {
        for (size_t j = 1; j < count; j++) {
            size_t holding = 0;
            for (size_t k = 1; k < count; k++) {
                uint32_t left = table[table[i * count + j] * count + k],
                         right = table[i * count + table[j * count + k]];
                if (left == right)
                    holding++;
                else
                    check_associativity(trial, (const Evidence *[]){all[i], all[j], all[k]}, all[left], all[right]);
            }
            trial->verdicts[LAW_ASSOCIATIVE].cases += holding;
        }
    }
    show_progress(trial, stage, count, count);
}

void check_exhaustively(Trial *trial, Bounds bounds, const char *stage) {
    Universe *universe = NEW(trial->arena, Universe, trial, {trial->abstraction, bounds},
                             .meanings.arena = trial->arena, .numbers.arena = trial->arena);
    TypeFamily family = trial->abstraction->has_bounds ? BOUNDED_TYPES : SOURCE_TYPES;
    enumerate_types(trial->arena, bounds, STATIC_TYPES, MOST_STATIC_TYPES, &universe->statics);
    enumerate_types(trial->arena, bounds, family, MOST_GRADUAL_TYPES, &universe->graduals);
    for (size_t i = 0; i < universe->statics.count; i++)
        for (size_t j = 0; j < universe->statics.count; j++)
            if (is_static_subtype(universe->statics.items[i], universe->statics.items[j]))
                add(&universe->subtyping.rows[i], j);
    show_progress(trial, stage, 0, 1);
    EACH (a, universe->graduals)
        EACH (b, universe->graduals)
            check_types(universe, *a, *b);
    collect_evidence(universe);
    check_evidence(universe, stage);
}
