// Reduces a program to how its values are made and passed on, for runtime/report/origins.c to search.
//
// Every term becomes a step, but only those that a check which can fail depends on are written out. A program without
// such checks has no outline.
#include "gtfl/plan.h"

typedef struct Node Node;

struct Node {
    GtflStepKind kind;
    Span span;
    const Term *term;
    const Reason *reason;
    const Evidence *evidence;
    uint32_t number; // the detail, unless the term has it
    Node *lambda;
    LIST(Node *) inputs;
    GtflIndex index;
};

typedef struct {
    Span span;
    Node *value, *recipient;
    const Evidence *evidence;
    bool is_derived;
} Suspect;

typedef struct {
    Arena *arena;
    Flow *flow;
    Map nodes; // (variable, NULL); (shape or kind, position) -> all that is passed or written there
    Node *lambda;
    uint32_t group_count;
    LIST(Suspect) suspects;
    LIST(Node *) needed;
} Outliner;

static Node *new_node(Outliner *outliner, GtflStepKind kind, const Term *term) {
    return NEW(outliner->arena, Node, kind, term->span, term, .evidence = identity_evidence(term->type),
               .lambda = outliner->lambda);
}

static Node *with_input(Outliner *outliner, Node *node, Node *input) {
    PUSH(outliner->arena, node->inputs, input);
    return node;
}

static Node *bind_node(Outliner *outliner, const Variable *variable, Node *node) {
    return map_put(&outliner->nodes, variable, NULL, node);
}

// All that is given to the values of a shape. Without a shape, all that unknown values of this kind are given.
static Node *gathering(Outliner *outliner, const Shape *shape, TypeKind kind, size_t position) {
    const void *key = shape ? (const void *)shape : ground_type(kind);
    Node *node = map_get(&outliner->nodes, key, integer_key(position));
    return node ? node
                : map_put(&outliner->nodes, key, integer_key(position), NEW(outliner->arena, Node, GTFL_STEP_ANY_OF));
}

static void take_what_is_given(Outliner *outliner, Node *node, const Shape *shape, size_t position) {
    with_input(outliner, node, gathering(outliner, shape, shape->kind, position));
    if (shape->is_escaped)
        with_input(outliner, node, gathering(outliner, NULL, shape->kind, position));
}

// `position` is that among the arguments as written, which stands in where the function is unknown.
static void give(Outliner *outliner, Node *node, const Term *recipient, size_t position) {
    const ValueSet *values = recipient->values;
    if (values->is_any)
        with_input(outliner, gathering(outliner, NULL, recipient->type->kind, position), node);
    for (size_t i = 0; i < values->count; i++) {
        const Descriptor *member = values->members[i];
        Node *all = gathering(outliner, member->shape, member->kind, member->applied);
        if (!all->inputs.count || all->inputs.items[all->inputs.count - 1] != node)
            with_input(outliner, all, node);
    }
}

static Node *outline(Outliner *outliner, const Term *term, bool is_tail);

static Node *with_parts_of(Outliner *outliner, Node *node, const Term *term) {
    EACH (inner, term->parts)
        with_input(outliner, node, outline(outliner, *inner, false));
    return node;
}

static Node *outline_lambda(Outliner *outliner, Node *node, uint32_t group) {
    const Term *lambda = node->term;
    node->number = group;
    Node *outer = outliner->lambda;
    outliner->lambda = node;
    for (size_t i = 0; i < lambda->binds.count; i++) {
        const Variable *variable = lambda->binds.items[i];
        Node *parameter = NEW(outliner->arena, Node, GTFL_STEP_PARAMETER, variable->span,
                              .evidence = identity_evidence(variable->type), (uint32_t)i, node);
        take_what_is_given(outliner, parameter, shape_made_by(lambda), i);
        with_input(outliner, node, bind_node(outliner, variable, parameter));
    }
    with_input(outliner, node, outline(outliner, body_of(lambda), true));
    outliner->lambda = outer;
    return node;
}

static void outline_let_rec(Outliner *outliner, const Term *term) {
    uint32_t group = ++outliner->group_count;
    for (size_t i = 0; i < term->parts.count; i++)
        bind_node(outliner, term->binds.items[i], new_node(outliner, GTFL_STEP_LAMBDA, part(term, i)));
    EACH (variable, term->binds)
        outline_lambda(outliner, map_get(&outliner->nodes, *variable, NULL), group);
}

static Node *outline_leaves(Outliner *outliner, const Cast *cast, Node *value, bool may_fail) {
    for (; cast->first; cast = cast->second)
        value = outline_leaves(outliner, cast->first, value, may_fail);
    Node *node = NEW(outliner->arena, Node, GTFL_STEP_CAST, cast->span, .reason = cast->reason, cast->evidence,
                     .lambda = outliner->lambda);
    if (may_fail)
        PUSH(outliner->arena, outliner->suspects, {cast->span, node, .evidence = cast->evidence});
    return with_input(outliner, node, value);
}

static Node *outline_fields(Outliner *outliner, const Term *term) {
    bool is_update = term->kind == TERM_UPDATE;
    const Type *type = is_update ? written_fields(term) : term->type;
    Node *node =
        with_parts_of(outliner, new_node(outliner, is_update ? GTFL_STEP_UPDATE : GTFL_STEP_RECORD, term), term);
    Node **written = node->inputs.items;
    node->evidence = identity_evidence(type);
    node->inputs.items = NEW_ARRAY(outliner->arena, Node *, node->inputs.capacity);
    for (size_t i = 0; i < type->field_count; i++)
        node->inputs.items[field_index(type, term->labels[i])] = written[i + is_update];
    if (is_update)
        node->inputs.items[type->field_count] = written[0];
    return node;
}

static Node *outline_cells(Outliner *outliner, const Term *term) {
    Node *node = with_parts_of(outliner, new_node(outliner, GTFL_STEP_CELLS, term), term);
    if (term->kind != TERM_CELLS) {
        node->inputs.items[0] = node->inputs.items[node->inputs.count - 1];
        node->inputs.count = 1;
    }
    take_what_is_given(outliner, node, shape_made_by(term), 0);
    return node;
}

static void bind_arm(Outliner *outliner, const Term *term, const Term *arm, Node *subject) {
    for (size_t i = 0; arm->kind == TERM_ARM && i < arm->binds.count; i++) {
        Node *node = subject;
        if (term->kind == TERM_MATCH) {
            node = with_input(outliner, new_node(outliner, GTFL_STEP_SLOT, arm), subject);
            node->number = arm->constructor->first_field + (uint32_t)i;
        } else if (term->kind == TERM_TEST) {
            node = outline_leaves(outliner, term->cast, subject, false);
        } else if (arm == error_arm_of(term)) {
            node = new_node(outliner, GTFL_STEP_VALUE, term);
            node->evidence = identity_evidence(unknown_type());
        }
        bind_node(outliner, arm->binds.items[i], node);
    }
}

// A term whose value is that of one of its parts.
static Node *outline_choice(Outliner *outliner, const Term *term, bool is_tail) {
    Node *node = new_node(outliner, GTFL_STEP_ANY_OF, term), *subject = NULL;
    bool has_arms = term->kind == TERM_MATCH || term->kind == TERM_TEST || term->kind == TERM_CATCH;
    if (term->kind == TERM_JOIN) {
        map_put(&outliner->nodes, term->point, NULL, landing_of(term));
        EACH (variable, landing_of(term)->binds)
            bind_node(outliner, *variable, new_node(outliner, GTFL_STEP_ANY_OF, term));
    }
    for (size_t i = 0; i < term->parts.count; i++) {
        if (has_arms && i)
            bind_arm(outliner, term, part(term, i), subject);
        Node *inner = outline(outliner, part(term, i), is_tail && passes_value_of(term, i));
        subject = i ? subject : inner;
        if (passes_value_of(term, i))
            with_input(outliner, node, inner);
    }
    return node->inputs.count == 1 ? node->inputs.items[0] : node;
}

static Node *outline_jump(Outliner *outliner, const Term *term) {
    const Term *landing = map_get(&outliner->nodes, term->point, NULL);
    for (size_t i = 0; i < term->parts.count; i++)
        with_input(outliner, map_get(&outliner->nodes, landing->binds.items[i], NULL),
                   outline(outliner, part(term, i), false));
    return new_node(outliner, GTFL_STEP_ANY_OF, term);
}

static void add_suspects(Outliner *outliner, const Term *term, Node *node, Verdict verdict) {
    Node **parts = node->inputs.items;
    Suspect suspect = {term->span, .is_derived = true};
    switch (verdict.kind) {
    case CHECK_CAST: return; // each leaf has its own
    case CHECK_LABEL:
        suspect = (Suspect){term->span, parts[0], .evidence = projection_evidence(term->label, term->type)};
        break;
    case CHECK_FETCHED:
        suspect.value = term->kind == TERM_PRIMITIVE
                            ? with_input(outliner, new_node(outliner, GTFL_STEP_READ, term), parts[0])
                            : node;
        break;
    case CHECK_ARGUMENT: suspect = (Suspect){argument_of(term)->span, parts[1], parts[0], .is_derived = true}; break;
    case CHECK_WRITTEN:
        suspect = (Suspect){term->span, parts[node->inputs.count - 1], parts[0], .is_derived = true};
        break;
    case CHECK_OPERANDS:
        EACH (operand, node->inputs)
            PUSH(outliner->arena, outliner->suspects, {term->span, *operand});
        return;
    }
    PUSH(outliner->arena, outliner->suspects, suspect);
}

static size_t position_in_call(const Term *apply) {
    size_t position = 0;
    while (position < MAX_ARITY && (apply = application_in(callee_of(apply))))
        position++;
    return position;
}

// A term that makes or fetches a value from its operands.
static Node *outline_operation(Outliner *outliner, const Term *term, GtflStepKind kind, bool is_tail) {
    Node *node = new_node(outliner, kind, term);
    for (size_t i = 0; i < term->parts.count; i++)
        with_input(outliner, node, outline(outliner, part(term, i), is_tail && kind == GTFL_STEP_APPLY && !i));
    Verdict verdicts[MOST_CHECKS_OF_A_TERM];
    for (size_t i = 0, count = judge_checks(outliner->flow, term, verdicts); i < count; i++)
        if (verdicts[i].may_fail)
            add_suspects(outliner, term, node, verdicts[i]);
    if (kind == GTFL_STEP_APPLY) {
        node->number = is_tail;
        give(outliner, node, callee_of(term), position_in_call(term));
        return node;
    }
    if (term->kind == TERM_WRITE) {
        Node *write =
            with_input(outliner, new_node(outliner, GTFL_STEP_WRITE, term), node->inputs.items[node->inputs.count - 1]);
        give(outliner, write, subject_of(term), 0);
    }
    node->inputs.count = kind != GTFL_STEP_VALUE;
    if (term->kind == TERM_PRIMITIVE && never_returns(term->primitive))
        node->kind = GTFL_STEP_ANY_OF;
    return node;
}

static Node *outline(Outliner *outliner, const Term *term, bool is_tail) {
    switch (term->kind) {
    case TERM_VARIABLE: {
        // With -fblame=exact, a use may be the place that a value is marked with.
        Node *value = map_get(&outliner->nodes, term->variable, NULL);
        return is_base(term->type->kind) ? with_input(outliner, new_node(outliner, GTFL_STEP_ANY_OF, term), value)
                                         : value;
    }
    case TERM_CAST: {
        Verdict verdicts[MOST_CHECKS_OF_A_TERM];
        judge_checks(outliner->flow, term, verdicts);
        return outline_leaves(outliner, term->cast, outline(outliner, subject_of(term), is_tail), verdicts->may_fail);
    }
    case TERM_LAMBDA:
        return outline_lambda(outliner, new_node(outliner, GTFL_STEP_LAMBDA, term), ++outliner->group_count);
    case TERM_LET: return bind_node(outliner, term->binds.items[0], outline(outliner, value_of(term), false));
    case TERM_LET_REC: outline_let_rec(outliner, term); return NULL;
    case TERM_APPLY: return outline_operation(outliner, term, GTFL_STEP_APPLY, is_tail);
    case TERM_PROJECT: return outline_operation(outliner, term, GTFL_STEP_PROJECT, false);
    case TERM_READ: return outline_operation(outliner, term, GTFL_STEP_READ, false);
    case TERM_RECORD:
    case TERM_UPDATE: return outline_fields(outliner, term);
    case TERM_CONSTRUCT: {
        Node *node = with_parts_of(outliner, new_node(outliner, GTFL_STEP_DATA, term), term);
        node->number = term->constructor->first_field;
        return node;
    }
    case TERM_FOR:
    case TERM_TABULATE:
        bind_node(outliner, term->binds.items[0], new_node(outliner, GTFL_STEP_VALUE, term))->evidence =
            identity_evidence(simple_type(TYPE_INT));
        return term->kind == TERM_FOR ? outline_operation(outliner, term, GTFL_STEP_VALUE, false)
                                      : outline_cells(outliner, term);
    case TERM_CELLS:
    case TERM_FILL: return outline_cells(outliner, term);
    case TERM_JUMP: return outline_jump(outliner, term);
    case TERM_IF:
    case TERM_BLOCK:
    case TERM_MATCH:
    case TERM_TEST:
    case TERM_CATCH:
    case TERM_JOIN:
    case TERM_ARM: return outline_choice(outliner, term, is_tail);
    case TERM_CONSTANT:
    case TERM_BINARY:
    case TERM_WHILE:
    case TERM_WRITE: return outline_operation(outliner, term, GTFL_STEP_VALUE, false);
    case TERM_PRIMITIVE: {
        Node *node = outline_operation(outliner, term, GTFL_STEP_VALUE, false);
        if (term->primitive->role == ROLE_MAKES_CELLS) {
            node->kind = GTFL_STEP_CELLS;
            take_what_is_given(outliner, node, shape_made_by(term), 0);
        }
        return node;
    }
    }
    UNREACHABLE();
}

// ---- Writing the steps that are needed

static GtflIndex need(Outliner *outliner, Node *node) {
    if (node && !node->index) {
        PUSH(outliner->arena, outliner->needed, node);
        node->index = (GtflIndex)outliner->needed.count;
    }
    return node ? node->index : 0;
}

// As the runtime abridges it.
static const char *literal_text(Arena *arena, const Term *constant) {
    Text text = {0};
    Literal literal = constant->literal;
    switch (constant->type->kind) {
    case TYPE_INT: text_format(&text, "%lld", (long long)literal.integer); break;
    case TYPE_FLOAT: text_append_float(&text, literal.real); break;
    case TYPE_BOOL: text_append(&text, literal.integer ? "true" : "false"); break;
    case TYPE_STRING: text_append_abridged(&text, literal.string->bytes, literal.string->length); break;
    default: text_append(&text, "()"); break;
    }
    return text_finish(&text, arena);
}

static const char *reason_text(ReasonKind kind) {
    switch (kind) {
    case REASON_ANNOTATION: return "this annotation";
    case REASON_PARAMETER: return "this parameter";
    case REASON_DECLARATION: return "the type of this name";
    case REASON_IF: return "the join of this if";
    case REASON_MISSING_ELSE: return "this if without else";
    case REASON_MATCH: return "the type of this match";
    case REASON_ELEMENTS: return "the join of these elements";
    }
    UNREACHABLE();
}

static uint32_t detail_of(SourceMap *map, const Node *node) {
    if (node->reason)
        return add_text(map, reason_text(node->reason->kind));
    if (node->kind == GTFL_STEP_PROJECT)
        return add_text(map, node->term->label);
    if (node->kind == GTFL_STEP_VALUE && node->term->kind == TERM_CONSTANT)
        return add_text(map, literal_text(map->arena, node->term));
    return node->number;
}

static bool has_use_for_type(GtflStepKind kind) {
    switch (kind) {
    case GTFL_STEP_VALUE:
    case GTFL_STEP_RECORD:
    case GTFL_STEP_UPDATE:
    case GTFL_STEP_DATA:
    case GTFL_STEP_CELLS:
    case GTFL_STEP_LAMBDA:
    case GTFL_STEP_PARAMETER:
    case GTFL_STEP_CAST: return true;
    case GTFL_STEP_APPLY:
    case GTFL_STEP_PROJECT:
    case GTFL_STEP_SLOT:
    case GTFL_STEP_READ:
    case GTFL_STEP_WRITE:
    case GTFL_STEP_ANY_OF: return false;
    }
    UNREACHABLE();
}

static void add_step(SourceMap *map, Outliner *outliner, const Node *node) {
    GtflStep step = {node->kind, .first_input = (GtflIndex)map->inputs.count,
                     .input_count = (uint32_t)node->inputs.count};
    step.span = add_span(map, node->span);
    step.reason = node->reason ? add_span(map, node->reason->span) : 0;
    step.narrowest = node->reason ? add_span(map, node->reason->narrowest) : 0;
    step.lambda = need(outliner, node->lambda);
    step.evidence = has_use_for_type(node->kind) ? add_evidence(map, node->evidence) : 0;
    step.detail = detail_of(map, node);
    PUSH(map->arena, map->steps, step);
    EACH (input, node->inputs)
        PUSH(map->arena, map->inputs, need(outliner, *input));
}

void add_outline(SourceMap *map, Survey survey) {
    Arena arena = {0};
    Outliner outliner = {&arena, survey.flow, .nodes.arena = &arena};
    outline(&outliner, survey.body, false);
    EACH (each, outliner.suspects) {
        GtflSuspect suspect = {add_span(map, each->span), .is_derived = each->is_derived};
        suspect.value = need(&outliner, each->value);
        suspect.evidence = add_evidence(map, each->evidence);
        suspect.recipient = need(&outliner, each->recipient);
        PUSH(map->arena, map->suspects, suspect);
    }
    EACH (node, outliner.needed)
        add_step(map, &outliner, *node);
    arena_free(&arena);
}
