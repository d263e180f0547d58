// Nodes, sites and the classes that sites form.
#include "graph.h"

Node *new_node(Graph *graph) {
    return NEW(&graph->arena, Node, .is_any = false);
}

Site *new_site(Graph *graph, const Type *type, const void *layout, size_t slot_count) {
    Site *site = NEW(&graph->arena, Site, .class_size = 1, .type = type, .layout = layout,
                     .slots = NEW_ARRAY(&graph->arena, Node *, slot_count), .slot_count = (uint32_t)slot_count);
    site->parent = site->next = site;
    for (size_t i = 0; i < slot_count; i++)
        site->slots[i] = new_node(graph);
    PUSH(&graph->arena, graph->sites, site);
    return site;
}

Site *new_record_site(Graph *graph, const Type *type) {
    return new_site(graph, type, labels_of(type), type->field_count);
}

bool is_uniform(const Graph *graph, const Type *type) {
    return has_one_descriptor(type) || (type->kind == TYPE_DATA && graph->set_limit == 1);
}

static Node *fixed_node(Graph *graph, const Type *base) {
    Node *node = map_get(&graph->nodes, base, NULL);
    if (node)
        return node;
    const DataType *data = base->identity;
    node = NEW(&graph->arena, Node, .is_fixed = true);
    PUSH(&graph->arena, node->members,
         {identity_evidence(base), data ? new_site(graph, base, data, data->field_count) : NULL, base, 0});
    return map_put(&graph->nodes, base, NULL, node);
}

Node *node_of_type(Graph *graph, const Type *type) {
    return is_uniform(graph, type) ? fixed_node(graph, type) : new_node(graph);
}

Member usual_member(Graph *graph, const Type *base) {
    return fixed_node(graph, base)->members.items[0];
}

Site *class_of(Site *site) {
    while (site->parent != site)
        site = site->parent = site->parent->parent;
    return site;
}

static void enqueue(Graph *graph, Node *node) {
    if (!node->is_queued && (node->is_any || node->members.count) && node->uses.count) {
        node->is_queued = true;
        PUSH(&graph->arena, graph->queue, node);
    }
}

void add_use(Graph *graph, Node *node, Use use) {
    // The node of a base type would collect most of a program's uses, and go over them again for each new one.
    if (node->is_fixed) {
        Node *copy = new_node(graph);
        copy->members = node->members;
        node = copy;
    }
    graph->budget -= COST_OF_GROWTH;
    PUSH(&graph->arena, node->uses, use);
    enqueue(graph, node);
}

void add_flow(Graph *graph, Node *from, Node *to) {
    if (!to->is_fixed)
        add_use(graph, from, (Use){USE_FLOW, .target = to});
}

// Unknown code may read every slot, call a function with any arguments, and write any element.
static void escape_site(Graph *graph, Site *site) {
    site->is_escaped = site->is_observed = site->is_reflected = true;
    const Type *type = site->type;
    for (size_t i = 0; i < site->slot_count; i++) {
        if (site->lambda && i + 1 < site->slot_count) {
            add_any(graph, site->slots[i], type->domain);
            type = type->codomain;
        } else {
            add_flow(graph, site->slots[i], &graph->escaped);
        }
    }
    if (is_cells(site->type->kind))
        add_any(graph, site->slots[0], type->element);
}

static void unite(Graph *graph, Site *a, Site *b);

// Only a match takes data apart, and that finds the fields in the slots of the type's usual site.
static void escape_data(Graph *graph, Site *site) {
    Member usual = usual_member(graph, site->type);
    if (class_of(site) != class_of(usual.site))
        unite(graph, class_of(usual.site), class_of(site));
    show_member(graph, usual);
}

void escape(Graph *graph, Site *site) {
    if (site && site->type->kind == TYPE_DATA)
        escape_data(graph, site);
    else
        for (; site && !site->is_escaped; site = site->next)
            escape_site(graph, site);
}

static void unite(Graph *graph, Site *a, Site *b) {
    if (a->is_escaped != b->is_escaped)
        escape(graph, a->is_escaped ? b : a);
    Site *root = a->class_size >= b->class_size ? a : b, *other = root == a ? b : a, *next = root->next;
    other->parent = root;
    root->class_size += other->class_size;
    root->next = other->next;
    other->next = next;
    for (size_t i = 0; i < root->slot_count; i++) {
        add_flow(graph, root->slots[i], other->slots[i]);
        add_flow(graph, other->slots[i], root->slots[i]);
    }
}

static bool is_sink(const Graph *graph, const Node *node) {
    return node == &graph->escaped || node == &graph->shown;
}

void add_any(Graph *graph, Node *node, const Type *type) {
    if (type && is_base(type->kind)) {
        add_member(graph, node, usual_member(graph, type));
    } else if (!node->is_any && !node->is_fixed && !is_sink(graph, node)) {
        node->is_any = true;
        for (size_t i = 0; i < node->members.count; i++)
            escape(graph, node->members.items[i].site);
        enqueue(graph, node);
    }
}

static bool can_unite(Member a, Member b) {
    return a.site && b.site && a.site->layout == b.site->layout && a.site->type->kind == b.site->type->kind &&
           a.applied == b.applied;
}

// Unites the member's class with any that it meets, and returns whether the node has its equal.
static bool meet_members(Graph *graph, const Node *node, Member member) {
    graph->budget -= (int64_t)node->members.count;
    for (size_t i = 0; i < node->members.count; i++) {
        Member other = node->members.items[i];
        bool is_alike = can_unite(member, other);
        if (is_alike && class_of(member.site) != class_of(other.site)) {
            if (graph->set_limit == 1)
                return false;
            unite(graph, class_of(member.site), class_of(other.site));
        }
        if (other.evidence == member.evidence && other.own == member.own && (is_alike || !member.site))
            return true;
    }
    return false;
}

void add_member(Graph *graph, Node *node, Member member) {
    if (node == &graph->shown) {
        show_member(graph, member);
    } else if (node == &graph->escaped || node->is_any) {
        escape(graph, member.site);
    } else if (!node->is_fixed && !meet_members(graph, node, member)) {
        graph->budget -= COST_OF_GROWTH;
        PUSH(&graph->arena, node->members, member);
        if (node->members.count > graph->set_limit)
            add_any(graph, node, NULL);
        enqueue(graph, node);
    }
}
