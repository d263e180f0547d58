// Checks the laws on larger types, with arrays and refs. Their meanings are too large to list, so they are sampled.
#include "algebra.h"

enum { DEPTH = 3, CHAIN_LENGTH = 6, SAMPLES = 4, ATTEMPTS = 20 };

typedef struct {
    Trial *trial;
    Random random;
    TypeFamily family;
} Sampler;

static bool relates(const Evidence *evidence, const Type *subtype, const Type *supertype) {
    return evidence && is_instance(subtype, evidence->left) && is_instance(supertype, evidence->right) &&
           is_static_subtype(subtype, supertype);
}

// Often a supertype of `near`, and often an instance of `type`.
static const Type *sample_near(Sampler *sampler, const Type *near, const Type *type) {
    const Type *sample = near;
    for (int i = 0; i < ATTEMPTS && (i == 0 || !is_instance(sample, type) || !is_static_subtype(near, sample)); i++)
        sample =
            i % 2 ? random_instance(&sampler->random, type) : random_neighbour(&sampler->random, STATIC_TYPES, near);
    return sample;
}

static void check_types(Sampler *sampler, const Type *a, const Type *b) {
    Trial *trial = sampler->trial;
    const Type *met = meet(a, b);
    const Evidence *initial = trial->abstraction->initial(a, b);
    uint64_t size = type_size(a) + type_size(b);
    if (initial)
        describe(judge(trial, LAW_WELL_FORMED, is_well_formed(trial->abstraction, initial), size), "I(%T ≲ %T) = %E", a,
                 b, initial);
    for (int i = 0; i < SAMPLES; i++) {
        const Type *lower = random_instance(&sampler->random, i % 2 && met            ? met
                                                              : i % 2 == 0 && initial ? initial->left
                                                                                      : a);
        const Type *upper = sample_near(sampler, lower, b);
        describe(judge(trial, LAW_GALOIS, is_instance(lower, b) == is_as_precise(lower, b), size), "C = {%T}\nS = %T",
                 lower, b);
        describe(judge(trial, LAW_MEET,
                       (met && is_instance(lower, met)) == (is_instance(lower, a) && is_instance(lower, b)), size),
                 "%T ⊓ %T = %T\nthis is wrong about %T", a, b, met, lower);
        describe(
            judge(trial, LAW_INITIAL, relates(initial, lower, upper) == relates(evidence_of(a, b), lower, upper), size),
            "I(%T ≲ %T) = %E\nthis is wrong about %T <: %T", a, b, initial, lower, upper);
    }
}

static void check_composition(Sampler *sampler, const Evidence *first, const Evidence *second) {
    const Evidence *composed = compose_in(sampler->trial->abstraction, first, second);
    for (int i = 0; first && second && i < SAMPLES; i++) {
        const Type *lower = random_instance(&sampler->random, first->left);
        const Type *middle = sample_near(sampler, lower, first->right),
                   *upper = sample_near(sampler, middle, second->right);
        if (relates(first, lower, middle) && relates(second, middle, upper))
            describe(judge(sampler->trial, LAW_COMPOSITION, relates(composed, lower, upper),
                           evidence_size(first) + evidence_size(second)),
                     "%E ; %E = %E\nthis leaves out %T <: %T <: %T", first, second, composed, lower, middle, upper);
    }
    check_bounds(sampler->trial, first, second);
}

// The next cast in a program: to a consistent supertype, or as a branch, to a join.
static const Evidence *next_cast(Sampler *sampler, const Type **type) {
    const Abstraction *abstraction = sampler->trial->abstraction;
    const Type *from = *type;
    for (int i = 0; i < ATTEMPTS; i++) {
        const Type *other = random_neighbour(&sampler->random, sampler->family, from), *target = other;
        check_types(sampler, from, other);
        *type = other;
        if (sampler->family == SOURCE_TYPES && random_below(&sampler->random, 4) == 0) {
            *type = extremum_gr(SUBTYPE_JOIN, from, other);
            target = *type ? abstraction->extremum(SUBTYPE_JOIN, from, other) : NULL;
        }
        if (target && abstraction->initial(from, target))
            return abstraction->initial(from, target);
    }
    *type = from;
    return abstraction->initial(from, from);
}

static const Evidence *compose_all(const Trial *trial, const Evidence *const *chain, size_t start, size_t end) {
    const Evidence *composed = chain[start];
    while (++start < end)
        composed = compose_in(trial->abstraction, composed, chain[start]);
    return composed;
}

void check_at_random(Trial *trial, uint64_t seed, uint64_t count) {
    Sampler sampler = {
        trial, {seed}, trial->ranges_over_all && trial->abstraction->has_bounds ? BOUNDED_TYPES : SOURCE_TYPES};
    for (uint64_t done = 0; done < count; show_progress(trial, "random chains of casts", ++done, count)) {
        const Type *type = random_type(&sampler.random, sampler.family, DEPTH);
        const Evidence *chain[CHAIN_LENGTH];
        for (size_t i = 0; i < CHAIN_LENGTH; i++)
            chain[i] = next_cast(&sampler, &type);
        for (size_t first_cut = 1; first_cut + 1 < CHAIN_LENGTH; first_cut++) {
            size_t second_cut = first_cut + 1 + random_below(&sampler.random, CHAIN_LENGTH - first_cut - 1);
            const Evidence *a = compose_all(trial, chain, 0, first_cut),
                           *b = compose_all(trial, chain, first_cut, second_cut);
            check_composition(&sampler, a, b);
            const Evidence *c = compose_all(trial, chain, second_cut, CHAIN_LENGTH);
            check_associativity(trial, (const Evidence *[]){a, b, c},
                                compose_in(trial->abstraction, compose_in(trial->abstraction, a, b), c),
                                compose_in(trial->abstraction, a, compose_in(trial->abstraction, b, c)));
        }
    }
}
