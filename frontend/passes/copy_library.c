// Gives each use of the standard library its own copy of the functions that it reaches.
//
// Shared, those functions would mix the values of all their users, and the more so the larger the program is. The
// copies are made before any analysis, so each part of a program is then analysed as if it stood alone.
#include "gtfl/passes.h"

typedef struct {
    Arena *arena;
    Map declarations; // (variable, NULL) -> its declaration, if that is to be copied
    Map copies;       // (declaration, NULL) -> terms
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
    term->variable = copy_of(copier, term->variable, renaming ? renaming : &own);
    map_free(&own);
}

Families copy_library(Program *program) {
    Arena *arena = program->arena;
    Copier copier = {arena, .families.arena = arena};
    EACH (statement, program->body->parts) {
        if (!is_worth_copying(*statement)) {
            redirect_uses(&copier, *statement, NULL);
            continue;
        }
        map_put(&copier.copies, *statement, NULL, NEW(arena, Terms, 0));
        EACH (variable, (*statement)->binds)
            map_put(&copier.declarations, *variable, NULL, *statement);
    }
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
