// Gives each use of the standard library its own copy of the functions that it reaches.
//
// Shared, those functions would mix the values of all their users, and the more so the larger the program is. The
// copies are made before any analysis, so each part of a program is then analysed as if it stood alone.
//
// A program that does little but call large functions of the library would grow beyond reason. The uses of the function
// that adds most then share one copy, and so on until the rest fits.
#include "gtfl/passes.h"

// In terms. Programs of the usual kind grow by less than half as much.
enum { BASIC_GROWTH = 50000, GROWTH_PER_TERM = 4 };

// A function of the library, as the rest of the program uses it.
typedef struct {
    const Variable *variable;
    size_t use_count;
    size_t size; // with all that it reaches
    bool is_shared;
    Map renaming; // for all its uses, if it is
} Demand;

typedef struct {
    Arena *arena;
    Map declarations; // (variable, NULL) -> its declaration, if that is to be copied
    Map copies;       // (declaration, NULL) -> terms
    Map demand_for;   // (variable, NULL)
    LIST(Demand *) demands;
    Families families;
} Copier;

// Nothing that passes through such a type can be told from anything else that does.
static bool is_plain(const Type *type) {
    return has_one_descriptor(is_cells(type->kind) ? type->element : type);
}

static bool is_worth_copying(const Term *statement) {
    if (!declares_functions(statement) || !value_of(statement)->span.source->is_library)
        return false;
    EACH (lambda, statement->parts) {
        EACH (parameter, (*lambda)->binds)
            if (!is_plain((*parameter)->type))
                return true;
        if (!is_plain(result_after((*lambda)->type, (*lambda)->binds.count)))
            return true;
    }
    return false;
}

static size_t size_reached(const Copier *copier, const Term *term, Map *seen) {
    size_t size = 1;
    EACH (inner, term->parts)
        size += size_reached(copier, *inner, seen);
    const Term *declaration = term->kind == TERM_VARIABLE ? map_get(&copier->declarations, term->variable, NULL) : NULL;
    if (!declaration || map_get(seen, declaration, NULL))
        return size;
    return size + size_reached(copier, map_put(seen, declaration, NULL, declaration), seen);
}

static void count_uses(Copier *copier, const Term *term) {
    EACH (inner, term->parts)
        count_uses(copier, *inner);
    if (term->kind != TERM_VARIABLE || !map_get(&copier->declarations, term->variable, NULL))
        return;
    Demand *demand = map_get(&copier->demand_for, term->variable, NULL);
    if (!demand) {
        Map seen = {0};
        demand = NEW(copier->arena, Demand, term->variable, .size = size_reached(copier, term, &seen),
                     .renaming.arena = copier->arena);
        PUSH(copier->arena, copier->demands, map_put(&copier->demand_for, term->variable, NULL, demand));
        map_free(&seen);
    }
    demand->use_count++;
}

static size_t growth_of(const Demand *demand) {
    return demand->is_shared ? 0 : (demand->use_count - 1) * demand->size;
}

static void share_until_within(Copier *copier, size_t allowance, Diagnostics *remarks) {
    for (;;) {
        size_t total = 0;
        Demand *greatest = NULL;
        EACH (demand, copier->demands) {
            total += growth_of(*demand);
            greatest = !greatest || growth_of(*demand) > growth_of(greatest) ? *demand : greatest;
        }
        if (!greatest || total <= allowance)
            return;
        greatest->is_shared = true;
        if (remarks)
            report_remark(remarks, "checks", greatest->variable->span,
                          "'%s' is too large to copy for each of its %zu uses, so their values mix",
                          greatest->variable->name, greatest->use_count);
    }
}

static void redirect_uses(Copier *copier, Term *term, Map *renaming);

static Variable *copy_of(Copier *copier, const Variable *variable, Map *renaming) {
    if (!map_get(renaming, variable, NULL)) {
        const Term *declaration = map_get(&copier->declarations, variable, NULL);
        Term *copy = copy_term(copier->arena, declaration, renaming);
        PUSH(copier->arena, *(Terms *)map_get(&copier->copies, declaration, NULL), copy);
        map_put(&copier->families, copy, NULL, declaration);
        redirect_uses(copier, copy, renaming);
    }
    return map_get(renaming, variable, NULL);
}

// Without a renaming, each use starts one of its own.
static void redirect_uses(Copier *copier, Term *term, Map *renaming) {
    EACH (inner, term->parts)
        redirect_uses(copier, *inner, renaming);
    if (term->kind != TERM_VARIABLE || !map_get(&copier->declarations, term->variable, NULL))
        return;
    Map own = {0};
    Demand *demand = renaming ? NULL : map_get(&copier->demand_for, term->variable, NULL);
    if (demand)
        renaming = demand->is_shared ? &demand->renaming : &own;
    term->variable = copy_of(copier, term->variable, renaming);
    map_free(&own);
}

Families copy_library(Program *program, Diagnostics *remarks) {
    Arena *arena = program->arena;
    Copier copier = {arena, .demand_for.arena = arena, .families.arena = arena};
    EACH (statement, program->body->parts) {
        if (!is_worth_copying(*statement)) {
            count_uses(&copier, *statement);
            continue;
        }
        map_put(&copier.copies, *statement, NULL, NEW(arena, Terms, 0));
        EACH (variable, (*statement)->binds)
            map_put(&copier.declarations, *variable, NULL, *statement);
    }
    share_until_within(&copier, BASIC_GROWTH + GROWTH_PER_TERM * term_size(program->body), remarks);
    EACH (statement, program->body->parts)
        if (!map_get(&copier.copies, *statement, NULL))
            redirect_uses(&copier, *statement, NULL);
    Terms statements = {0};
    EACH (statement, program->body->parts) {
        const Terms *copies = map_get(&copier.copies, *statement, NULL);
        for (size_t i = 0; i < (copies ? copies->count : 1); i++)
            PUSH(arena, statements, copies ? copies->items[i] : *statement);
    }
    program->body->parts = statements;
    map_free(&copier.declarations);
    map_free(&copier.copies);
    return copier.families;
}
