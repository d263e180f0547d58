// Chooses how functions are called, from the cycles among tail calls.
//
// A cast on a call's result would make the caller wait for it, and a loop of such calls would fill the stack. RL⁺
// composes the waiting casts into one instead. Here that one is an extra argument, the pending evidence: a tail call
// composes its own cast into it and jumps, and whichever function has a value at last applies it.
//
// That costs a register and a boxed result, so it is kept to where it is needed. A tail call that lies on no cycle
// keeps its frame, which an error can then name, since only a bounded number of those can pile up. So only the
// functions of a cycle need guaranteed tail calls, and only those of a cycle with a cast on it need pending evidence.
#include "gtfl/plan.h"

typedef struct Vertex Vertex;

typedef struct {
    Vertex *callee;
    bool is_free; // nothing is left to do once it returns
} Edge;

// A function shape, or without one, whatever a dynamic call reaches.
struct Vertex {
    const Shape *shape;
    LIST(Edge) edges;
    size_t number, lowest;
    const Vertex *component;
};

typedef struct {
    Plan *plan;
    Vertex *vertices, unknown;
    LIST(Vertex *) stack;
    size_t visited;
} Search;

static bool is_free(Plan *plan, const Shape *caller, const Term *term) {
    const Shape *callee = call_of(plan, application_in(term))->shape;
    Checks checks = checks_after_call(plan, term);
    if (!callee || checks.usual || checks.unusual.count)
        return false;
    return result_set(caller) == result_set(callee) ||
           (is_pair_set(result_set(caller)) && is_pair_set(result_set(callee)));
}

bool is_self_jump(const Plan *plan, const Shape *caller, const Shape *callee) {
    return plan->is_optimising && caller == callee && caller->lambdas.count == 1;
}

bool is_tail_call(Plan *plan, const Shape *caller, const Term *term) {
    const Shape *callee = call_of(plan, application_in(term))->shape;
    Convention from = *convention_of(plan, caller), to = callee ? *convention_of(plan, callee) : (Convention){0};
    if (from.cycle != (callee ? to.cycle : plan->dynamic_cycle))
        return false;
    if (from.takes_pending)
        return !callee || to.takes_pending;
    return !to.takes_pending && is_free(plan, caller, term) &&
           (is_self_jump(plan, caller, callee) || (from.is_tail_callable && to.is_tail_callable));
}

static void add_tail_calls(Search *search, Vertex *caller, const Term *term) {
    if (application_in(term)) {
        const Shape *callee = call_of(search->plan, application_in(term))->shape;
        PUSH(
            search->plan->arena, caller->edges,
            {callee ? &search->vertices[callee->index] : &search->unknown, is_free(search->plan, caller->shape, term)});
    }
    for (size_t i = 0; i < term->parts.count; i++)
        if (passes_value_of(term, i))
            add_tail_calls(search, caller, part(term, i));
}

static void settle_component(Search *search, Vertex *root) {
    size_t end = search->stack.count;
    do
        search->stack.items[--search->stack.count]->component = root;
    while (search->stack.items[search->stack.count] != root);
    bool needs_pending = false, needs_jumps = !search->plan->is_optimising;
    for (size_t i = search->stack.count; i < end; i++) {
        const Vertex *caller = search->stack.items[i];
        EACH (edge, caller->edges) {
            if (edge->callee->component != root)
                continue;
            needs_pending |= !edge->is_free;
            needs_jumps |= !edge->is_free || !is_self_jump(search->plan, caller->shape, edge->callee->shape);
        }
    }
    for (size_t i = search->stack.count; i < end; i++) {
        const Shape *shape = search->stack.items[i]->shape;
        if (!shape) {
            search->plan->dynamic_cycle = root;
        } else {
            convention_of(search->plan, shape)->cycle = root;
            convention_of(search->plan, shape)->takes_pending = needs_pending;
            convention_of(search->plan, shape)->is_tail_callable = needs_jumps;
        }
    }
}

// Tarjan's algorithm.
static void visit(Search *search, Vertex *vertex) {
    vertex->number = vertex->lowest = ++search->visited;
    PUSH(search->plan->arena, search->stack, vertex);
    EACH (edge, vertex->edges) {
        if (!edge->callee->number)
            visit(search, edge->callee);
        if (!edge->callee->component && edge->callee->lowest < vertex->lowest)
            vertex->lowest = edge->callee->lowest;
    }
    if (vertex->lowest == vertex->number)
        settle_component(search, vertex);
}

void choose_conventions(Plan *plan) {
    Search search = {plan, NEW_ARRAY(plan->arena, Vertex, plan->flow->shapes.count)};
    EACH (entry, plan->flow->shapes) {
        const Shape *shape = *entry;
        Vertex *vertex = &search.vertices[shape->index];
        vertex->shape = shape;
        EACH (lambda, shape->lambdas)
            add_tail_calls(&search, vertex, body_of(*lambda));
        if (convention_of(plan, shape)->is_dynamic)
            PUSH(plan->arena, search.unknown.edges, {vertex, false});
    }
    for (size_t i = 0; i < plan->flow->shapes.count; i++)
        if (!search.vertices[i].number)
            visit(&search, &search.vertices[i]);
}
