// Builds the constraint graph of a program.
#include "graph.h"

static Node *constrain(Graph *graph, Term *term);

static Node *bind_node(Graph *graph, Variable *variable, Node *node) {
    PUSH(&graph->arena, graph->answers, {node, &variable->values});
    return map_put(&graph->nodes, variable, NULL, node);
}

// A slot that united sites share may also hold values of other types than this variable's.
static void bind_to_slot(Graph *graph, Variable *variable, Node *slot) {
    Node *node = bind_node(graph, variable, node_of_type(graph, variable->type));
    if (!node->is_fixed)
        add_use(graph, slot, (Use){USE_FLOW, .target = node, .type = variable->type});
}

static Node *allocate(Graph *graph, Site *site) {
    Node *node = new_node(graph);
    add_member(graph, node, (Member){identity_evidence(site->type), site, site->type, 0});
    if (graph->set_limit == 1)
        escape(graph, site);
    return node;
}

static Site *site_of(const Node *allocation) {
    return allocation->members.items[0].site;
}

// Cells of a base type are united only with their like, so they stay raw whatever code they pass through.
static Node *allocate_cells(Graph *graph, const Type *type) {
    bool is_raw = is_base(type->element->kind);
    Site *site = new_site(graph, type, is_raw ? type->element : NULL, 1);
    if (is_raw)
        add_any(graph, site->slots[0], type->element);
    return allocate(graph, site);
}

static Node *allocate_function(Graph *graph, Term *lambda) {
    Site *site = new_site(graph, lambda->type, integer_key(lambda->binds.count), lambda->binds.count + 1);
    site->lambda = lambda;
    return allocate(graph, site);
}

static void constrain_body(Graph *graph, const Site *site) {
    const Term *lambda = site->lambda;
    for (size_t i = 0; i < lambda->binds.count; i++)
        bind_to_slot(graph, lambda->binds.items[i], site->slots[i]);
    add_flow(graph, constrain(graph, body_of(lambda)), site->slots[lambda->binds.count]);
}

static void constrain_let_rec(Graph *graph, const Term *term) {
    for (size_t i = 0; i < term->parts.count; i++) {
        Node *function = bind_node(graph, term->binds.items[i], allocate_function(graph, part(term, i)));
        PUSH(&graph->arena, graph->answers, {function, &part(term, i)->values});
    }
    EACH (variable, term->binds)
        constrain_body(graph, site_of(map_get(&graph->nodes, *variable, NULL)));
}

static Node *constrain_record(Graph *graph, const Term *term) {
    size_t count = term->parts.count;
    Field *labels = NEW_ARRAY(&graph->arena, Field, count);
    for (size_t i = 0; i < count; i++)
        labels[i] = (Field){term->type->fields[i].label, unknown_type(), LABEL_REQUIRED};
    Site *site = new_site(graph, term->type, record_type(labels, count, false), count);
    for (size_t i = 0; i < count; i++)
        add_flow(graph, constrain(graph, part(term, i)), site->slots[field_index(term->type, term->labels[i])]);
    return allocate(graph, site);
}

static Node *constrain_cells(Graph *graph, const Term *term) {
    Node *cells = allocate_cells(graph, term->type);
    for (size_t i = 0; i < term->parts.count; i++) {
        Node *node = constrain(graph, part(term, i));
        if ((term->kind == TERM_CELLS || i + 1 == term->parts.count) && !is_base(term->type->element->kind))
            add_flow(graph, node, site_of(cells)->slots[0]);
    }
    return cells;
}

static Node **field_slots(Graph *graph, const Constructor *constructor) {
    return data_site(graph, constructor->owner->type)->slots + constructor->first_field;
}

static Node *constrain_primitive(Graph *graph, const Term *term) {
    Role role = term->primitive->role;
    EACH (argument, term->parts) {
        Node *node = constrain(graph, *argument);
        if (role == ROLE_SHOWS || role == ROLE_READS_STRINGS)
            add_flow(graph, node, &graph->shown);
        if (role == ROLE_READS_STRINGS)
            add_use(graph, node, (Use){USE_READ, .target = node_of_type(graph, term->type), .type = term->type});
    }
    return role == ROLE_MAKES_STRINGS ? allocate_cells(graph, term->type) : node_of_type(graph, term->type);
}

// The first part is the subject of `use`, and the last its operand.
static Node *constrain_use(Graph *graph, const Term *term, Use use) {
    Node *subject = constrain(graph, subject_of(term)), *result = node_of_type(graph, term->type);
    for (size_t i = 1; i < term->parts.count; i++) {
        use.operand = constrain(graph, part(term, i));
        use.operand_type = part(term, i)->type;
    }
    use.target = use.kind == USE_WRITE ? NULL : result;
    add_use(graph, subject, use);
    return result;
}

static Node *constrain_parts(Graph *graph, const Term *term) {
    Node *result = term->kind == TERM_BLOCK || term->kind == TERM_ARM ? NULL : node_of_type(graph, term->type);
    for (size_t i = 0; i < term->parts.count; i++) {
        Node *node = constrain(graph, part(term, i));
        if (passes_value_of(term, i) && !result)
            result = node;
        else if (passes_value_of(term, i))
            add_flow(graph, node, result);
        else if (term->kind == TERM_BINARY && !node->is_fixed)
            add_use(graph, node, (Use){.kind = USE_COMPARE});
        else if (term->kind == TERM_LET)
            bind_node(graph, term->binds.items[0], node);
        else if (term->kind == TERM_CONSTRUCT)
            add_flow(graph, node, field_slots(graph, term->constructor)[i]);
    }
    return result;
}

static Node *constrain_by_kind(Graph *graph, Term *term) {
    switch (term->kind) {
    case TERM_VARIABLE: return map_get(&graph->nodes, term->variable, NULL);
    case TERM_CAST:
        return constrain_use(graph, term, (Use){USE_FLOW, .has_cast = true, .evidence = term->cast->evidence});
    case TERM_PROJECT: return constrain_use(graph, term, (Use){USE_PROJECT, .type = term->type, .label = term->label});
    case TERM_READ: return constrain_use(graph, term, (Use){USE_READ, .type = term->element});
    case TERM_WRITE: return constrain_use(graph, term, (Use){USE_WRITE, .type = term->element});
    case TERM_APPLY: return constrain_use(graph, term, (Use){USE_APPLY, .type = term->type});
    case TERM_LAMBDA: {
        Node *function = allocate_function(graph, term);
        constrain_body(graph, site_of(function));
        return function;
    }
    case TERM_LET_REC: constrain_let_rec(graph, term); return node_of_type(graph, term->type);
    case TERM_RECORD: return constrain_record(graph, term);
    case TERM_PRIMITIVE: return constrain_primitive(graph, term);
    case TERM_FOR:
    case TERM_TABULATE:
        bind_node(graph, term->binds.items[0], node_of_type(graph, simple_type(TYPE_INT)));
        return term->kind == TERM_FOR ? constrain_parts(graph, term) : constrain_cells(graph, term);
    case TERM_CELLS:
    case TERM_FILL: return constrain_cells(graph, term);
    case TERM_ARM:
        for (size_t i = 0; i < term->binds.count; i++)
            bind_to_slot(graph, term->binds.items[i], field_slots(graph, term->constructor)[i]);
        return constrain_parts(graph, term);
    case TERM_CONSTANT:
    case TERM_IF:
    case TERM_BINARY:
    case TERM_BLOCK:
    case TERM_LET:
    case TERM_WHILE:
    case TERM_MATCH:
    case TERM_CONSTRUCT: return constrain_parts(graph, term);
    }
    UNREACHABLE();
}

static Node *constrain(Graph *graph, Term *term) {
    Node *node = constrain_by_kind(graph, term);
    PUSH(&graph->arena, graph->answers, {node, &term->values});
    return node;
}

void constrain_program(Graph *graph, Program *program) {
    constrain(graph, program->body);
    EACH (export, program->exports)
        escape(graph, site_of(map_get(&graph->nodes, export->variable, NULL)));
}
