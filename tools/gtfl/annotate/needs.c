// Finds the parameters that a function only takes fields from, itself or through the functions that it passes them to.
#include "inference.h"

typedef struct Need {
    Strings labels;
    LIST(struct Need *) recipients;
    bool is_whole;
} Need;

struct Needs {
    Arena *arena;
    Map of_variable; // (path, offset) -> need, for all copies of a variable together
};

static Need *need_at(Needs *needs, Span span) {
    Need *need = map_get(&needs->of_variable, file_key(span), integer_key(span.start));
    return need ? need
                : map_put(&needs->of_variable, file_key(span), integer_key(span.start),
                          NEW(needs->arena, Need, .is_whole = false));
}

// NULL unless the term is a variable of the user's.
static Need *need_of(Needs *needs, const Term *term) {
    term = without_casts((Term *)term);
    Span span = term->kind == TERM_VARIABLE ? term->variable->span : (Span){0};
    return span.source && !span.source->is_library ? need_at(needs, span) : NULL;
}

static void add_label(Arena *arena, Strings *labels, const char *label) {
    EACH (known, *labels)
        if (*known == label)
            return;
    PUSH(arena, *labels, label);
}

static void pass_on(Needs *needs, Need *argument, const ValueSet *callees) {
    argument->is_whole |= callees->is_any;
    for (size_t i = 0; i < callees->count; i++) {
        EACH (lambda, callees->members[i]->shape->lambdas) {
            Span parameter = (*lambda)->binds.items[callees->members[i]->applied]->span;
            if (parameter.source->is_library)
                argument->is_whole = true;
            else
                PUSH(needs->arena, argument->recipients, need_at(needs, parameter));
        }
    }
}

static void visit(Needs *needs, const Term *term) {
    Need *own = term->kind == TERM_VARIABLE ? need_of(needs, term) : NULL;
    if (own)
        own->is_whole = true;
    EACH (inner, term->parts) {
        Need *need = need_of(needs, *inner);
        if (need && term->kind == TERM_PROJECT)
            add_label(needs->arena, &need->labels, term->label);
        else if (need && term->kind == TERM_APPLY && *inner == argument_of(term))
            pass_on(needs, need, callee_of(term)->values);
        else
            visit(needs, *inner);
    }
}

Needs *find_needs(const Analysis *analysis) {
    Needs *needs = NEW(analysis->arena, Needs, analysis->arena, {analysis->arena});
    visit(needs, analysis->program->body);
    return needs;
}

bool needed_labels(const Needs *needs, Span parameter, Strings *labels) {
    LIST(const Need *) reached = {0};
    Map seen = {.arena = needs->arena};
    const Need *first = map_get(&needs->of_variable, file_key(parameter), integer_key(parameter.start));
    if (first)
        PUSH(needs->arena, reached, first);
    EACH (each, reached) {
        const Need *need = *each;
        if (need->is_whole)
            return false;
        EACH (label, need->labels)
            add_label(needs->arena, labels, *label);
        EACH (recipient, need->recipients)
            if (!map_get(&seen, *recipient, NULL))
                PUSH(needs->arena, reached, map_put(&seen, *recipient, NULL, *recipient));
    }
    return labels->count;
}
