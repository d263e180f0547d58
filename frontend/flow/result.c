// Runs the flow analysis, and turns its graph into shapes and sets of descriptors.
#include "graph.h"

#include <stdlib.h>

// A fraction of a second, and for each term about what LLVM will spend on it.
enum { BASIC_BUDGET = 40000000, BUDGET_PER_TERM = 600, BUDGET_AFTER_TROUBLE = BASIC_BUDGET / 8 };
// The members that a node may have: what a large interpreter needs, what can still be compared inline, and one.
enum { USUAL_SET_LIMIT = 512, TROUBLED_SET_LIMIT = 12, LOCAL_SET_LIMIT = 1 };

// The evidence of a container matters if it changes evidence that matters.
static void spread_observation(Graph *graph) {
    LIST(Site *) observed = {0};
    EACH (entry, graph->sites) {
        Site *site = *entry, *root = class_of(site);
        root->is_observed |= site->is_observed;
        root->is_reflected |= site->is_reflected;
    }
    EACH (site, graph->sites)
        if (class_of(*site) == *site && (*site)->is_observed)
            PUSH(&graph->arena, observed, *site);
    EACH (root, observed) {
        Site *first = *root, *site = first;
        do {
            EACH (observer, site->observers) {
                if (!class_of(*observer)->is_observed)
                    PUSH(&graph->arena, observed, class_of(*observer));
                class_of(*observer)->is_observed = true;
            }
        } while ((site = site->next) != first);
    }
}

// The one base type that these cells hold, if they are erased.
static const Type *sole_element(const Site *site) {
    if (!is_cells(site->type->kind) || site->is_observed || site->slots[0]->is_any ||
        site->slots[0]->members.count != 1)
        return NULL;
    const Type *element = site->slots[0]->members.items[0].own;
    return has_one_descriptor(element) ? element : NULL;
}

// Cells that are made at a base type and cells that merely hold it are not united where they meet. If there are both,
// they all get one shape. Otherwise each class keeps its own, which tells LLVM that they do not alias.
static const Type *shared_cells_type(const Map *raw_cells, const Site *root) {
    const Type *element = sole_element(root), *type = element ? cells_type(root->type->kind, element) : NULL;
    return type && map_get(raw_cells, type, element) && map_get(raw_cells, type, NULL) ? type : NULL;
}

static void make_shapes(Flow *flow, Graph *graph) {
    Map raw_cells = {.arena = &graph->arena}; // (type, layout) -> a site; (type, type) -> the shared shape
    EACH (site, graph->sites) {
        const Site *root = class_of(*site);
        if (sole_element(root) && graph->kind != FLOW_SURVEY)
            map_put(&raw_cells, cells_type(root->type->kind, sole_element(root)), root->layout, root);
    }
    EACH (entry, graph->sites) {
        Site *site = *entry, *root = class_of(site);
        TypeKind kind = root->type->kind;
        const Type *shared = shared_cells_type(&raw_cells, root);
        if (!root->shape && shared)
            root->shape = map_get(&raw_cells, shared, shared);
        if (!root->shape) {
            root->shape = NEW(flow->arena, Shape, kind, (uint32_t)flow->shapes.count, root->type,
                              .is_erased = !root->is_observed && kind != TYPE_DATA, .is_escaped = root->is_escaped,
                              .slot_count = root->slot_count);
            PUSH(flow->arena, flow->shapes, root->shape);
        }
        root->shape->is_reflected |= root->is_reflected;
        if (shared)
            map_put(&raw_cells, shared, shared, root->shape);
        const Node *usual = kind == TYPE_DATA ? map_get(&graph->nodes, root->type, NULL) : NULL;
        if (usual && usual->members.items[0].site == site)
            map_put(&flow->data_shapes, root->type, NULL, root->shape);
        if (site->lambda)
            PUSH(flow->arena, root->shape->lambdas, site->lambda);
    }
}

static const ValueSet *values_in(Flow *flow, Graph *graph, Node *node) {
    if (node->is_any || node->set)
        return node->is_any ? flow->any : node->set;
    const Descriptor **members = NEW_ARRAY(&graph->arena, const Descriptor *, node->members.count);
    for (size_t i = 0; i < node->members.count; i++) {
        Member member = node->members.items[i];
        members[i] = intern_descriptor(flow, (Descriptor){.kind = member.own->kind,
                                                          .shape = member.site ? class_of(member.site)->shape : NULL,
                                                          .evidence = member.evidence,
                                                          .element = member.own->element,
                                                          .applied = member.applied});
    }
    return node->set = set_of(flow, members, node->members.count);
}

static void list_updates(Flow *flow, const Graph *graph) {
    EACH (entry, graph->updates) {
        const Update *update = *entry;
        if (update->is_left_to_runtime)
            continue;
        map_put(&flow->updates, update->term, NULL, update->term);
        EACH (each, update->cases)
            map_put(&flow->updates, update->term, class_of(each->source)->shape, class_of(each->result)->shape);
    }
}

static Flow *conclude(Graph *graph, Arena *arena) {
    Flow *flow = NEW(arena, Flow, arena, .data_shapes.arena = arena, .descriptors.arena = arena, .sets.arena = arena,
                     .updates.arena = arena, .any = NEW(arena, ValueSet, .is_any = true));
    flow->none = set_of(flow, NULL, 0);
    spread_observation(graph);
    make_shapes(flow, graph);
    list_updates(flow, graph);
    EACH (site, graph->sites) {
        Shape *shape = class_of(*site)->shape;
        if (shape->slots)
            continue;
        shape->slots = NEW_ARRAY(arena, const ValueSet *, shape->slot_count);
        for (size_t i = 0; i < shape->slot_count; i++)
            shape->slots[i] = values_in(flow, graph, (*site)->slots[i]);
    }
    EACH (answer, graph->answers)
        *answer->values = values_in(flow, graph, answer->node);
    return flow;
}

typedef LIST(Span) Spans;

// The items are solved one by one. If one uses up the budget, only the sets that it is still adding to are coarsened,
// so the rest of the program does not pay for it. Returns false if even that takes too long.
static bool solve_item(Graph *graph, Span span, Spans *troubles) {
    if (solve(graph))
        return true;
    PUSH(&graph->arena, *troubles, span);
    graph->set_limit = TROUBLED_SET_LIMIT;
    graph->budget = BASIC_BUDGET + BUDGET_PER_TERM * (int64_t)graph->answers.count;
    bool is_solved = solve(graph);
    graph->set_limit = USUAL_SET_LIMIT;
    graph->budget = BUDGET_AFTER_TROUBLE;
    return is_solved;
}

static Flow *attempt(Program *program, Graph graph) {
    Spans troubles = {0};
    bool is_solved = true;
    Node *result = NULL;
    for (size_t i = 0; is_solved && i < program->body->parts.count; i++) {
        size_t before = graph.answers.count;
        result = constrain(&graph, part(program->body, i));
        graph.budget += BUDGET_PER_TERM * (int64_t)(graph.answers.count - before);
        if (i + 1 == program->body->parts.count)
            constrain_exports(&graph, program);
        is_solved = solve_item(&graph, part(program->body, i)->span, &troubles);
    }
    PUSH(&graph.arena, graph.answers, {result, &program->body->values});
    Flow *flow = is_solved ? conclude(&graph, program->arena) : NULL;
    for (size_t i = 0; flow && i < troubles.count; i++)
        PUSH(flow->arena, flow->troubles, troubles.items[i]);
    map_free(&graph.nodes);
    map_free(&graph.landings);
    arena_free(&graph.arena);
    return flow;
}

// With a limit of one member a node changes at most twice, so the local analysis needs no budget.
Flow *analyse_flow(Program *program, FlowKind kind) {
    bool is_global = kind == FLOW_GLOBAL || kind == FLOW_SURVEY;
    Flow *flow = is_global ? attempt(program, (Graph){.set_limit = USUAL_SET_LIMIT, BASIC_BUDGET, kind}) : NULL;
    if (flow)
        return flow;
    flow = attempt(program, (Graph){.set_limit = LOCAL_SET_LIMIT, INT64_MAX / 2, kind});
    if (is_global)
        PUSH(flow->arena, flow->troubles, program->body->span);
    return flow;
}
