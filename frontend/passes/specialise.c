// Gives each use of a polymorphic function a copy of its own, so that the flow analysis keeps their values apart.
//
// Copies are made generously, from the last declaration to the first so that a copy's callees are copied in turn. Those
// that a second analysis finds to be alike are then merged again.
#include "gtfl/passes.h"

// In terms. The copies may add this much, and half the program's size, which keeps compile time linear. No one
// function gets more than a fraction of that, so that the others have their turn.
enum { BASIC_GROWTH = 30000, GROWTH_PER_FUNCTION = 8000 };

typedef struct {
    Arena *arena;
    size_t allowance;
    Map uses;             // (variable, NULL) -> the terms that use it, of those visited
    Map blurred;          // (shape, NULL) -> itself if its values have more than one layout of contents, or code
    LIST(Terms) families; // each is a declaration and its copies
} Specialiser;

static bool is_blurred(Specialiser *specialiser, const Shape *shape);

static bool is_polymorphic(Specialiser *specialiser, const ValueSet *set) {
    return set->is_any || set->count > 1 || (set->count && is_blurred(specialiser, set->members[0]->shape));
}

// Unless it is generic, all values of a data type share their slots, whichever function makes them.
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
    EACH (variable, declaration->binds) {
        const Terms *known = map_get(&specialiser->uses, *variable, NULL);
        for (size_t i = 0; known && i < known->count; i++)
            PUSH(specialiser->arena, uses, known->items[i]);
        is_wanted = is_wanted || is_polymorphic(specialiser, (*variable)->values);
    }
    size_t growth = is_wanted && uses.count > 1 ? (uses.count - 1) * term_size(declaration) : 0;
    if (!growth || growth > GROWTH_PER_FUNCTION || growth > specialiser->allowance)
        return (Terms){0};
    specialiser->allowance -= growth;
    return uses;
}

static Terms copy_for_uses(Specialiser *specialiser, Term *declaration) {
    Terms family = {0}, uses = uses_worth_copies(specialiser, declaration);
    PUSH(specialiser->arena, family, declaration);
    for (size_t i = 1; i < uses.count; i++) {
        Map renaming = {0};
        PUSH(specialiser->arena, family, copy_term(specialiser->arena, declaration, &renaming));
        uses.items[i]->variable = map_get(&renaming, uses.items[i]->variable, NULL);
        map_free(&renaming);
    }
    if (family.count > 1)
        PUSH(specialiser->arena, specialiser->families, family);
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

static bool are_alike(const Term *a, const Term *b) {
    for (size_t i = 0; i < a->parts.count; i++) {
        const Shape *x = shape_made_by(part(a, i)), *y = shape_made_by(part(b, i));
        if (x != y && x->lambdas.count + y->lambdas.count > 2)
            return false;
        for (size_t j = 0; j < x->slot_count; j++)
            if (x->slots[j] != y->slots[j])
                return false;
    }
    return true;
}

// A copy's uses go to the first of its family that is like it, which is declared earlier.
static void find_merges(const Terms *family, Map *renaming) {
    for (size_t i = 1; i < family->count; i++) {
        size_t first = 0;
        while (!are_alike(family->items[first], family->items[i]))
            first++;
        for (size_t j = 0; first < i && j < family->items[i]->binds.count; j++)
            map_put(renaming, family->items[i]->binds.items[j], NULL, family->items[first]->binds.items[j]);
    }
}

static void rename_uses(Term *term, const Map *renaming) {
    if (term->kind == TERM_VARIABLE && map_get(renaming, term->variable, NULL))
        term->variable = map_get(renaming, term->variable, NULL);
    EACH (inner, term->parts)
        rename_uses(*inner, renaming);
}

Flow *specialise(Program *program, Flow *flow) {
    Specialiser specialiser = {program->arena, BASIC_GROWTH + term_size(program->body) / 2};
    visit(&specialiser, program->body);
    map_free(&specialiser.uses);
    map_free(&specialiser.blurred);
    if (!specialiser.families.count)
        return flow;
    flow = analyse_flow(program, FLOW_GLOBAL);
    Map renaming = {.arena = program->arena};
    EACH (family, specialiser.families)
        find_merges(family, &renaming);
    if (!renaming.count)
        return flow;
    rename_uses(program->body, &renaming);
    prune(program, false);
    return analyse_flow(program, FLOW_GLOBAL);
}
