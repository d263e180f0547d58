// Builds the constraint graph of a program.
#include "graph.h"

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

// Cells of a uniform type are united only with their like, so they stay raw whatever code they pass through.
static Node *allocate_cells(Graph *graph, const Type *type) {
    bool is_raw = is_uniform(graph, type->element);
    Site *site = new_site(graph, type, is_raw ? type->element : NULL, 1);
    site->slots[0]->is_raw = is_raw;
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
    Site *site = new_record_site(graph, term->type);
    for (size_t i = 0; i < term->parts.count; i++)
        add_flow(graph, constrain(graph, part(term, i)), site->slots[field_index(term->type, term->labels[i])]);
    return allocate(graph, site);
}

static Node *constrain_update(Graph *graph, const Term *term) {
    Update *update =
        NEW(&graph->arena, Update, term, NEW_ARRAY(&graph->arena, Node *, term->parts.count), new_node(graph));
    for (size_t i = 0; i < term->parts.count; i++)
        update->parts[i] = constrain(graph, part(term, i));
    PUSH(&graph->arena, graph->updates, update);
    if (graph->set_limit == 1)
        leave_to_runtime(graph, update);
    else
        add_use(graph, update->parts[0], (Use){USE_UPDATE, .update = update});
    return update->result;
}

static Node *constrain_cells(Graph *graph, const Term *term) {
    Node *cells = allocate_cells(graph, term->type);
    for (size_t i = 0; i < term->parts.count; i++) {
        Node *node = constrain(graph, part(term, i));
        if ((term->kind == TERM_CELLS || i + 1 == term->parts.count) && !is_uniform(graph, term->type->element))
            add_flow(graph, node, site_of(cells)->slots[0]);
    }
    return cells;
}

static Node *constrain_construction(Graph *graph, const Term *term) {
    const DataType *data = term->constructor->owner;
    Node *node = is_uniform(graph, data->type) ? node_of_type(graph, data->type)
                                               : allocate(graph, new_site(graph, data->type, data, data->field_count));
    for (size_t i = 0; i < term->parts.count; i++)
        add_flow(graph, constrain(graph, part(term, i)), site_of(node)->slots[term->constructor->first_field + i]);
    return node;
}

static void call_back(Graph *graph, Node *handler) {
    const Type *frame = simple_type(TYPE_C_POINTER), *unit = simple_type(TYPE_UNIT);
    add_use(graph, handler,
            (Use){USE_APPLY, .target = node_of_type(graph, unit), .type = unit, .operand = node_of_type(graph, frame),
                  .operand_type = frame});
}

static Node *constrain_primitive(Graph *graph, const Term *term) {
    Role role = term->primitive->role;
    EACH (argument, term->parts) {
        Node *node = constrain(graph, *argument);
        if (role == ROLE_SHOWS || role == ROLE_READS_STRINGS || role == ROLE_NATIVE)
            add_flow(graph, node, &graph->shown);
        if (role == ROLE_READS_STRINGS)
            add_use(graph, node, (Use){USE_READ, .target = node_of_type(graph, term->type), .type = term->type});
        if (makes_callback(term->primitive))
            call_back(graph, node);
        if (role == ROLE_RAISES || role == ROLE_REBUILDS)
            add_flow(graph, node, &graph->escaped);
    }
    Node *result = makes_array(term) ? allocate_cells(graph, term->type) : node_of_type(graph, term->type);
    if (makes_any_value(term))
        add_any(graph, result, NULL);
    return result;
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
    }
    return result;
}

static Node *bind_fresh(Graph *graph, Variable *variable) {
    return bind_node(graph, variable, node_of_type(graph, variable->type));
}

static void bind_fields(Graph *graph, const Term *arm, Node *subject) {
    for (size_t i = 0; i < arm->binds.count; i++) {
        Variable *variable = arm->binds.items[i];
        size_t slot = arm->constructor->first_field + i;
        if (subject->is_fixed)
            bind_to_slot(graph, variable, site_of(subject)->slots[slot]);
        else
            add_use(graph, subject,
                    (Use){USE_SLOT, .target = bind_fresh(graph, variable), .type = variable->type, .slot = slot});
    }
}

static void bind_tested(Graph *graph, const Term *test, Node *subject) {
    Node *tested = bind_fresh(graph, then_of(test)->binds.items[0]);
    add_use(graph, subject, (Use){USE_TEST, .has_cast = true, .target = tested, .evidence = test->cast->evidence});
    if (test->is_deep && has_typed_parts(test->target))
        add_use(graph, tested, (Use){USE_LOOK, .type = test->target, .operand = tested});
}

// A match, a test or a catch: its subject decides what its arms bind.
static Node *constrain_choice(Graph *graph, const Term *term) {
    Node *result = node_of_type(graph, term->type), *subject = constrain(graph, subject_of(term));
    if (term->kind == TERM_TEST)
        bind_tested(graph, term, subject);
    if (term->kind == TERM_CATCH) {
        bind_node(graph, value_arm_of(term)->binds.items[0], subject);
        add_any(graph, bind_fresh(graph, error_arm_of(term)->binds.items[0]), NULL);
    }
    for (size_t i = 1; i < term->parts.count; i++) {
        if (term->kind == TERM_MATCH)
            bind_fields(graph, part(term, i), subject);
        add_flow(graph, constrain(graph, part(term, i)), result);
    }
    return result;
}

static Node *constrain_join(Graph *graph, const Term *term) {
    map_put(&graph->landings, term->point, NULL, landing_of(term));
    EACH (variable, landing_of(term)->binds)
        bind_fresh(graph, *variable);
    return constrain_parts(graph, term);
}

static Node *constrain_jump(Graph *graph, const Term *term) {
    const Term *landing = map_get(&graph->landings, term->point, NULL);
    for (size_t i = 0; i < term->parts.count; i++)
        add_flow(graph, constrain(graph, part(term, i)), map_get(&graph->nodes, landing->binds.items[i], NULL));
    return node_of_type(graph, term->type);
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
    case TERM_UPDATE: return constrain_update(graph, term);
    case TERM_CONSTRUCT: return constrain_construction(graph, term);
    case TERM_MATCH:
    case TERM_TEST:
    case TERM_CATCH: return constrain_choice(graph, term);
    case TERM_JOIN: return constrain_join(graph, term);
    case TERM_JUMP: return constrain_jump(graph, term);
    case TERM_ARM:
    case TERM_CONSTANT:
    case TERM_IF:
    case TERM_BINARY:
    case TERM_BLOCK:
    case TERM_LET:
    case TERM_WHILE: return constrain_parts(graph, term);
    }
    UNREACHABLE();
}

Node *constrain(Graph *graph, Term *term) {
    Node *node = constrain_by_kind(graph, term);
    PUSH(&graph->arena, graph->answers, {node, &term->values});
    return node;
}

void constrain_exports(Graph *graph, const Program *program) {
    EACH (export, program->exports)
        escape(graph, site_of(map_get(&graph->nodes, export->variable, NULL)));
}
