// Gives each use of a polymorphic function a copy of its own, so that the flow analysis keeps their values apart.
//
// Copies are made generously, from the last declaration to the first so that a copy's callees are copied in turn. Those
// that a second analysis finds to be alike are then merged again.
#include "gtfl/passes.h"

// In terms. What a function may add depends only on itself and its uses, so it is the same in a program of any size:
// a fixed amount, or if it is small, a few copies for each use that the source has.
enum { GROWTH_PER_FUNCTION = 8000, LARGEST_COPIED_FOR_ALL = 400, COPIES_PER_USE = 4 };
// Only a program that is made to defeat that reaches this limit on the whole.
enum { BASIC_GROWTH = 30000, GROWTH_PER_TERM = 8 };

typedef struct {
    Arena *arena;
    Diagnostics *remarks;
    size_t allowance;
    Map use_counts; // (variable, NULL) -> how often it was used before any copy was made
    Map uses;       // (variable, NULL) -> the terms that use it, of those visited
    Map blurred;    // (shape, NULL) -> itself if its values have more than one layout of contents, or code
    Families families;
} Specialiser;

static bool is_blurred(Specialiser *specialiser, const Shape *shape);

static bool is_polymorphic(Specialiser *specialiser, const ValueSet *set) {
    return set->is_any || set->count > 1 || (set->count && is_blurred(specialiser, set->members[0]->shape));
}

// Unless it holds anything, all values of a data type share their slots, whichever function makes them.
static bool is_blurred(Specialiser *specialiser, const Shape *shape) {
    if (!shape || has_one_descriptor(shape->type))
        return false;
    if (map_find(&specialiser->blurred, shape, NULL))
        return map_get(&specialiser->blurred, shape, NULL);
    map_put(&specialiser->blurred, shape, NULL, NULL);
    bool found = shape->lambdas.count > 1;
    for (size_t i = 0; !found && i < shape->slot_count; i++)
        found = is_polymorphic(specialiser, shape->slots[i]);
    return map_put(&specialiser->blurred, shape, NULL, found ? shape : NULL);
}

static Terms uses_worth_copies(Specialiser *specialiser, const Term *declaration) {
    Terms uses = {0};
    bool is_wanted = false;
    size_t written_uses = 0;
    EACH (variable, declaration->binds) {
        const Terms *known = map_get(&specialiser->uses, *variable, NULL);
        for (size_t i = 0; known && i < known->count; i++)
            PUSH(specialiser->arena, uses, known->items[i]);
        written_uses += (size_t)map_get(&specialiser->use_counts, *variable, NULL);
        is_wanted = is_wanted || is_polymorphic(specialiser, (*variable)->values);
    }
    if (!is_wanted || uses.count < 2)
        return (Terms){0};
    size_t size = term_size(declaration), growth = (uses.count - 1) * size;
    bool is_modest = size <= LARGEST_COPIED_FOR_ALL && uses.count <= COPIES_PER_USE * written_uses;
    bool is_too_large = growth > GROWTH_PER_FUNCTION && !is_modest;
    if (is_too_large || growth > specialiser->allowance) {
        const Variable *variable = declaration->binds.items[0];
        if (specialiser->remarks)
            report_remark(specialiser->remarks, "checks", variable->span,
                          "'%s' %s for each of its %zu uses, so their values mix", variable->name,
                          is_too_large ? "is too large to copy" : "comes after too many other copies to be copied",
                          uses.count);
        return (Terms){0};
    }
    specialiser->allowance -= growth;
    return uses;
}

static Terms copy_for_uses(Specialiser *specialiser, Term *declaration) {
    Terms family = {0}, uses = uses_worth_copies(specialiser, declaration);
    PUSH(specialiser->arena, family, declaration);
    if (uses.count && !map_get(&specialiser->families, declaration, NULL))
        map_put(&specialiser->families, declaration, NULL, declaration);
    for (size_t i = 1; i < uses.count; i++) {
        Map renaming = {0};
        PUSH(specialiser->arena, family, copy_term(specialiser->arena, declaration, &renaming));
        uses.items[i]->variable = map_get(&renaming, uses.items[i]->variable, NULL);
        map_put(&specialiser->families, family.items[i], NULL, map_get(&specialiser->families, declaration, NULL));
        map_free(&renaming);
    }
    return family;
}

static void visit(Specialiser *specialiser, Term *term) {
    if (term->kind == TERM_VARIABLE && term->type->kind == TYPE_FUNCTION) {
        Terms *uses = map_get(&specialiser->uses, term->variable, NULL);
        uses = uses ? uses : map_put(&specialiser->uses, term->variable, NULL, NEW(specialiser->arena, Terms, 0));
        PUSH(specialiser->arena, *uses, term);
    }
    Terms reversed = {0};
    for (size_t i = term->parts.count; i-- > 0;) {
        Terms family = {&term->parts.items[i], 1, 1};
        if (declares_functions(part(term, i)))
            family = copy_for_uses(specialiser, part(term, i));
        for (size_t j = family.count; j-- > 0;) {
            visit(specialiser, family.items[j]);
            if (term->kind == TERM_BLOCK)
                PUSH(specialiser->arena, reversed, family.items[j]);
        }
    }
    if (reversed.count <= term->parts.count)
        return;
    term->parts = (Terms){0};
    while (reversed.count)
        PUSH(specialiser->arena, term->parts, reversed.items[--reversed.count]);
}

static void count_uses(Map *counts, const Term *term) {
    if (term->kind == TERM_VARIABLE && term->type->kind == TYPE_FUNCTION)
        map_put(counts, term->variable, NULL, integer_key((size_t)map_get(counts, term->variable, NULL) + 1));
    EACH (inner, term->parts)
        count_uses(counts, *inner);
}

typedef struct {
    const Families *families;
    Map keys; // (key, one more part of it) -> key; (key, NULL) -> the first declaration that has it
    Map renaming;
} Merger;

static const void *extended_key(Merger *merger, const void *key, const void *part) {
    const void *known = map_get(&merger->keys, key, part);
    return known ? known : map_put(&merger->keys, key, part, arena_allocate(merger->keys.arena, 1));
}

// Copies are alike if they take and give the same values, and meet the same other lambdas.
static const void *key_of(Merger *merger, const Term *block, const Term *declaration) {
    const void *key = extended_key(merger, block, map_get(merger->families, declaration, NULL));
    EACH (lambda, declaration->parts) {
        const Shape *shape = shape_made_by(*lambda);
        if (shape->lambdas.count > 1)
            key = extended_key(merger, key, shape);
        for (size_t i = 0; i < shape->slot_count; i++)
            key = extended_key(merger, key, shape->slots[i]);
    }
    return key;
}

// A copy's uses go to the first of its family that is like it, which is declared earlier.
static void find_merges(Merger *merger, const Term *term) {
    EACH (inner, term->parts) {
        const void *key = map_get(merger->families, *inner, NULL) ? key_of(merger, term, *inner) : NULL;
        const Term *first = key ? map_get(&merger->keys, key, NULL) : NULL;
        for (size_t i = 0; first && i < first->binds.count; i++)
            map_put(&merger->renaming, (*inner)->binds.items[i], NULL, first->binds.items[i]);
        if (key && !first)
            map_put(&merger->keys, key, NULL, *inner);
        if (!first)
            find_merges(merger, *inner);
    }
}

static void rename_uses(Term *term, const Map *renaming) {
    if (term->kind == TERM_VARIABLE && map_get(renaming, term->variable, NULL))
        term->variable = map_get(renaming, term->variable, NULL);
    EACH (inner, term->parts)
        rename_uses(*inner, renaming);
}

Flow *specialise(Program *program, Flow *flow, Families families, Diagnostics *remarks) {
    size_t allowance = BASIC_GROWTH + GROWTH_PER_TERM * term_size(program->body);
    Specialiser specialiser = {program->arena, remarks, allowance, .families = families};
    count_uses(&specialiser.use_counts, program->body);
    visit(&specialiser, program->body);
    map_free(&specialiser.use_counts);
    map_free(&specialiser.uses);
    map_free(&specialiser.blurred);
    if (specialiser.allowance < allowance)
        flow = analyse_flow(program, FLOW_GLOBAL);
    Merger merger = {&specialiser.families, .keys.arena = program->arena, .renaming.arena = program->arena};
    find_merges(&merger, program->body);
    if (!merger.renaming.count)
        return flow;
    rename_uses(program->body, &merger.renaming);
    prune(program, false);
    return analyse_flow(program, FLOW_GLOBAL);
}
