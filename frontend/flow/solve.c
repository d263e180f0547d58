// Passes values on to their uses until nothing changes. Each rule here is a reduction of RL, over sets of values.
#include "graph.h"

static void observe(Site *site) {
    if (site)
        site->is_observed = true;
}

static void add_derived_flow(Graph *graph, Node *from, const Type *type, const Evidence *evidence, Site *owner,
                             Node *to) {
    add_use(graph, from,
            (Use){USE_FLOW, .has_cast = true, .target = to, .type = type, .evidence = evidence, .owner = owner});
}

static void pass_member(Graph *graph, Use use, Member member) {
    if (use.type && !is_as_precise(member.evidence->right, use.type))
        return;
    const Evidence *evidence = use.has_cast ? compose(member.evidence, use.evidence) : member.evidence;
    if (!evidence) {
        observe(member.site);
        observe(use.owner);
        return;
    }
    if (evidence != member.evidence && use.owner && member.site)
        PUSH(&graph->arena, member.site->observers, use.owner);
    member.evidence = evidence;
    if (graph->kind == FLOW_MARKED && is_base(member.own->kind) && !use.target->is_raw)
        add_any(graph, use.target, NULL);
    add_member(graph, use.target, member);
}

static void pass_any(Graph *graph, Use use) {
    if (use.type && is_base(use.type->kind)) {
        pass_member(graph, use, usual_member(graph, use.type));
    } else if (!use.has_cast) {
        add_any(graph, use.target, NULL);
    } else {
        if (!use.type || use.evidence != identity_evidence(use.type))
            observe(use.owner);
        if (use.evidence)
            add_any(graph, use.target, use.evidence->right);
    }
}

static void project(Graph *graph, Member record, const char *label, const Type *type, Node *target) {
    ptrdiff_t index = record.own->kind == TYPE_RECORD ? field_index(record.own, label) : -1;
    const Evidence *evidence = index >= 0 ? field_evidence(record.evidence, label, type) : NULL;
    if (evidence)
        add_derived_flow(graph, record.site->slots[index], record.own->fields[index].type, evidence, record.site,
                         target);
    else
        observe(record.site);
}

static void read_cells(Graph *graph, Member cells, const Type *seen_at, Node *target) {
    const Type *made_at = cells.own->element;
    add_derived_flow(graph, cells.site->slots[0], made_at, read_evidence(cells.evidence, made_at, seen_at), cells.site,
                     target);
}

static void apply(Graph *graph, Member function, Use use) {
    Site *site = function.site;
    add_derived_flow(graph, use.operand, use.operand_type, idom(function.evidence), site,
                     site->slots[function.applied]);
    Member rest = {icod(function.evidence), site, function.own->codomain, function.applied + 1};
    if (rest.applied + 1 < site->slot_count)
        add_member(graph, use.target, rest);
    else
        add_derived_flow(graph, site->slots[rest.applied], rest.own, rest.evidence, site, use.target);
}

// A value of another kind, or without one of the labels, fails whatever its evidence is.
static void test(Graph *graph, Use use, Member member) {
    if (use.evidence && has_outline(member.own, use.evidence->right))
        pass_member(graph, use, member);
}

// One node for each type keeps this linear in a type whose parts are shared.
static Node *parts_seen_at(Graph *graph, const Type *type, Node *tested) {
    Node *parts = map_get(&graph->nodes, type, tested);
    if (parts)
        return parts;
    parts = node_of_type(graph, type);
    if (has_typed_parts(type))
        add_use(graph, parts, (Use){USE_LOOK, .type = type, .operand = tested});
    return map_put(&graph->nodes, type, tested, parts);
}

static void look_inside(Graph *graph, Use use, Member member) {
    const Type *type = use.type;
    member.site->is_reflected = true;
    if (is_cells(type->kind))
        read_cells(graph, member, type->element, parts_seen_at(graph, type->element, use.operand));
    for (size_t i = 0; i < type->field_count; i++) {
        Field field = type->fields[i];
        if (field.type->kind != TYPE_UNKNOWN)
            project(graph, member, field.label, field.type, parts_seen_at(graph, field.type, use.operand));
    }
}

static void use_member(Graph *graph, Use use, Member member) {
    switch (use.kind) {
    case USE_FLOW: pass_member(graph, use, member); break;
    case USE_PROJECT: project(graph, member, use.label, use.type, use.target); break;
    case USE_READ: read_cells(graph, member, use.type, use.target); break;
    case USE_WRITE:
        add_derived_flow(graph, use.operand, use.type, write_evidence(member.evidence, member.own->element, use.type),
                         member.site, member.site->slots[0]);
        break;
    case USE_APPLY: apply(graph, member, use); break;
    case USE_COMPARE: observe(member.site); break;
    case USE_SLOT:
        add_use(graph, member.site->slots[use.slot], (Use){USE_FLOW, .target = use.target, .type = use.type});
        break;
    case USE_TEST: test(graph, use, member); break;
    case USE_LOOK: look_inside(graph, use, member); break;
    case USE_UPDATE: update_member(graph, use.update, member); break;
    }
}

static void use_any(Graph *graph, Use use) {
    assert(use.kind != USE_SLOT);
    if (use.kind == USE_FLOW || use.kind == USE_TEST)
        pass_any(graph, use);
    else if (use.kind == USE_UPDATE)
        leave_to_runtime(graph, use.update);
    else if (use.target)
        add_any(graph, use.target, use.type);
    if (use.kind == USE_WRITE || use.kind == USE_APPLY)
        add_flow(graph, use.operand, &graph->escaped);
}

void show_member(Graph *graph, Member member) {
    if (!member.site || member.own->kind == TYPE_FUNCTION)
        return;
    Site *site = class_of(member.site);
    graph->budget -= (int64_t)site->shown.count;
    EACH (earlier, site->shown)
        if (earlier->evidence == member.evidence && earlier->own == member.own)
            return;
    PUSH(&graph->arena, site->shown, member);
    site->is_reflected = true;
    if (is_cells(member.own->kind))
        read_cells(graph, member, unknown_type(), &graph->shown);
    for (size_t i = 0; i < member.own->field_count; i++)
        project(graph, member, member.own->fields[i].label, unknown_type(), &graph->shown);
    for (size_t i = 0; member.own->kind == TYPE_DATA && i < site->slot_count; i++)
        add_flow(graph, site->slots[i], &graph->shown);
}

// Uses and members are taken by value and by index, since using one may add to either list.
static void update(Graph *graph, Node *node) {
    graph->budget -= (int64_t)node->uses.count;
    if (node->members.count > graph->set_limit && !node->is_fixed)
        add_any(graph, node, NULL);
    for (size_t i = 0; i < node->uses.count && graph->budget >= 0; i++) {
        while (!node->is_any && node->uses.items[i].seen < node->members.count) {
            Member member = node->members.items[node->uses.items[i].seen++];
            use_member(graph, node->uses.items[i], member);
            graph->budget -= COST_OF_USE;
        }
        if (node->is_any && !node->uses.items[i].has_seen_any) {
            node->uses.items[i].has_seen_any = true;
            use_any(graph, node->uses.items[i]);
        }
    }
}

// In rounds, so that a node with many uses takes up its news in batches.
bool solve(Graph *graph) {
    for (; graph->solved < graph->queue.count; graph->solved++) {
        Node *node = graph->queue.items[graph->solved];
        node->is_queued = false;
        update(graph, node);
        if (graph->budget < 0)
            return false;
    }
    graph->queue.count = graph->solved = 0;
    return true;
}
