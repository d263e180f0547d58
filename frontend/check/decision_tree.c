// Turns the steps of a match's arms into terms.
//
// Neighbouring arms that start with the same step make it once, and those that test one value for different
// constructors or literals share one choice. When such a group fails, it jumps to the code of the arms after it. So no
// step is copied or reordered, the code is as large as the patterns, and LLVM threads a jump past a test that it knows.
#include "pattern.h"

// A longer run of literals is split, so that a huge match can still be cut into functions.
enum { LONGEST_CHAIN = 200 };

// An arm, with the steps that it has yet to make. Several alternatives are not shared with other arms.
typedef struct {
    const TypedArm *arm;
    const Alternative *alternative;
    size_t next;
    Variable *shared_body; // if it is one of several alternatives, where it jumps to
} Row;

typedef LIST(Row) Rows;

// Where to go on if nothing matches.
typedef struct {
    Variable *point;
    bool is_used;
} Fallback;

typedef struct {
    Checker *checker;
    Arena *arena;
    const Type *type;
    size_t point_count;
} Builder;

static Term *build(Builder *builder, Rows rows, Fallback *fallback, Term *otherwise);

static const PlacedStep *next_step(Row row) {
    return row.alternative && row.next < row.alternative->steps.count ? &row.alternative->steps.items[row.next] : NULL;
}

static Variable *new_point(Builder *builder, Variables parameters, Span span) {
    const Type *type = simple_type(TYPE_UNIT);
    for (size_t i = parameters.count; i-- > 0;)
        type = function_type(parameters.items[i]->type, type);
    return new_variable(builder->arena, arena_format(builder->arena, "next%zu", ++builder->point_count), type, span);
}

static Term *jump_to(Builder *builder, Variable *point, Span span) {
    Term *jump = new_term(builder->arena, TERM_JUMP, builder->type, span);
    jump->point = point;
    return jump;
}

static Term *fall_back(Builder *builder, Fallback *fallback, Span span) {
    fallback->is_used = true;
    return jump_to(builder, fallback->point, span);
}

static Term *join_term(Builder *builder, Term *jumper, Variable *point, Variables parameters, Term *landing) {
    Term *join = NEW_TERM(builder->arena, TERM_JOIN, builder->type, jumper->span, jumper,
                          arm_term(builder->arena, NULL, landing));
    landing_of(join)->binds = parameters;
    join->point = point;
    return join;
}

static Term *if_term(Builder *builder, Term *condition, Term *yes, Term *no) {
    return NEW_TERM(builder->arena, TERM_IF, builder->type, condition->span, condition, yes, no);
}

static Term *guarded_body(Builder *builder, const TypedArm *arm, Fallback *fallback) {
    return arm->guard ? if_term(builder, arm->guard, arm->body, fall_back(builder, fallback, arm->guard->span))
                      : arm->body;
}

// The guard runs once, whichever alternative has matched.
static Term *build_alternatives(Builder *builder, const TypedArm *arm, Fallback *fallback) {
    Variable *point = new_point(builder, arm->variables, arm->body->span);
    Rows rows = {0};
    EACH (alternative, arm->alternatives)
        PUSH(builder->arena, rows, {arm, alternative, 0, point});
    Term *choice = build(builder, rows, fallback, NULL);
    return join_term(builder, choice, point, arm->variables, guarded_body(builder, arm, fallback));
}

static Term *build_leaf(Builder *builder, Row row, Fallback *fallback) {
    if (!row.alternative)
        return build_alternatives(builder, row.arm, fallback);
    Terms values = {0};
    EACH (bound, row.alternative->names)
        PUSH(builder->arena, values, step_term(builder->checker, (PlacedStep){bound->value, bound->name.span}));
    if (row.shared_body) {
        Term *jump = jump_to(builder, row.shared_body, row.alternative->span);
        jump->parts = values;
        return jump;
    }
    for (size_t i = 0; i < values.count; i++)
        values.items[i] = let_term(builder->arena, row.arm->variables.items[i], values.items[i]);
    return block_of(builder->checker, values, guarded_body(builder, row.arm, fallback));
}

static bool is_choice(const Step *step) {
    return step->kind == STEP_CONSTRUCTOR || step->kind == STEP_LITERAL || step->kind == STEP_LENGTH ||
           step->kind == STEP_IS_TYPE_ERROR;
}

// How many rows from the start can share their first step.
static size_t group_length(Rows rows) {
    const PlacedStep *placed = next_step(rows.items[0]);
    const Step *first = placed ? placed->step : NULL;
    size_t length = 1;
    for (; first && length < rows.count && (placed = next_step(rows.items[length])); length++) {
        const Step *step = placed->step;
        bool reads_cells = step->kind == STEP_ELEMENT || step->kind == STEP_DEEP_TEST;
        bool may_have_changed = reads_cells && rows.items[length - 1].arm->guard && !rows.items[length].shared_body;
        bool is_alike =
            step == first || (is_choice(step) && step->kind == first->kind && step->source == first->source);
        if (!is_alike || may_have_changed || (step->kind == STEP_LITERAL && length == LONGEST_CHAIN))
            break;
    }
    return length;
}

// The rows that make one step, past it.
typedef struct {
    PlacedStep placed;
    Rows rows;
} Branch;

typedef LIST(Branch *) Branches;

static Branches sort_into_branches(Builder *builder, Rows rows) {
    Branches branches = {0};
    Map known = {0};
    EACH (row, rows) {
        const PlacedStep *placed = next_step(*row);
        Branch *branch = map_get(&known, placed->step, NULL);
        if (!branch) {
            branch = map_put(&known, placed->step, NULL, NEW(builder->arena, Branch, *placed));
            PUSH(builder->arena, branches, branch);
        }
        PUSH(builder->arena, branch->rows, {row->arm, row->alternative, row->next + 1, row->shared_body});
    }
    map_free(&known);
    return branches;
}

static Term *source_term(Builder *builder, PlacedStep placed) {
    return variable_term(builder->arena, placed.step->source->variable, placed.span);
}

static Term *build_match(Builder *builder, Branches branches, Fallback *fallback) {
    PlacedStep first = branches.items[0]->placed;
    Term *match = NEW_TERM(builder->arena, TERM_MATCH, builder->type, first.span, source_term(builder, first));
    EACH (branch, branches) {
        PlacedStep placed = (*branch)->placed;
        Types types = placed.step->constructor->fields;
        Variables fields = {NEW_ARRAY(builder->arena, Variable *, types.count), types.count, types.count};
        for (size_t i = 0; i < types.count; i++)
            fields.items[i] = new_variable(builder->arena, "part", types.items[i], placed.span);
        EACH (part, placed.step->parts)
            (*part)->variable = fields.items[(*part)->index];
        Term *arm = arm_term(builder->arena, NULL, build(builder, (*branch)->rows, fallback, NULL));
        arm->binds = fields;
        arm->constructor = placed.step->constructor;
        arm->span = placed.span;
        PUSH(builder->arena, match->parts, arm);
    }
    if (branches.count < first.step->constructor->owner->constructors.count)
        PUSH(builder->arena, match->parts, arm_term(builder->arena, NULL, fall_back(builder, fallback, first.span)));
    return match;
}

static Term *condition_for(Builder *builder, PlacedStep placed) {
    Checker *checker = builder->checker;
    const Step *step = placed.step;
    Term *value = source_term(builder, placed), *wanted;
    if (step->kind == STEP_LITERAL) {
        wanted = infer(checker, step->literal);
    } else {
        value = call_predefined(checker, step->kind == STEP_LENGTH ? PREDEFINED_length : PREDEFINED_is_type_error,
                                value, placed.span);
        wanted = int_term(builder->arena, (int64_t)step->index, placed.span);
        wanted->type = value->type;
    }
    Term *comparison = NEW_TERM(builder->arena, TERM_BINARY, simple_type(TYPE_BOOL), placed.span, value, wanted);
    comparison->op = OPERATOR_EQUAL;
    return comparison;
}

static Term *build_chain(Builder *builder, Branches branches, Fallback *fallback) {
    const Step *first = branches.items[0]->placed.step;
    bool is_boolean = first->kind == STEP_IS_TYPE_ERROR || erase(first->source->type)->kind == TYPE_BOOL;
    size_t tested = is_boolean ? 1 : branches.count;
    Term *rest = tested < branches.count ? build(builder, branches.items[tested]->rows, fallback, NULL)
                                         : fall_back(builder, fallback, branches.items[0]->placed.span);
    while (tested--) {
        const Branch *branch = branches.items[tested];
        Term *condition = condition_for(builder, branch->placed);
        rest = if_term(builder, condition, build(builder, branch->rows, fallback, NULL), rest);
    }
    return rest;
}

static Term *build_test(Builder *builder, const Branch *branch, Fallback *fallback) {
    Step *step = branch->placed.step;
    Span span = branch->placed.span;
    Variable *narrowed = step->variable = new_variable(builder->arena, "tested", step->type, span);
    Term *subject = source_term(builder, branch->placed);
    Term *arm = arm_term(builder->arena, narrowed, build(builder, branch->rows, fallback, NULL));
    Term *test =
        NEW_TERM(builder->arena, TERM_TEST, builder->type, span, subject, arm, fall_back(builder, fallback, span));
    test->target = step->type;
    test->is_deep = step->kind == STEP_DEEP_TEST;
    return test;
}

static Term *build_group(Builder *builder, Rows rows, Fallback *fallback) {
    if (!next_step(rows.items[0]))
        return build_leaf(builder, rows.items[0], fallback);
    Branches branches = sort_into_branches(builder, rows);
    Branch *first = branches.items[0];
    Step *step = first->placed.step;
    if (is_choice(step))
        return (step->kind == STEP_CONSTRUCTOR ? build_match : build_chain)(builder, branches, fallback);
    if (step->kind == STEP_TEST || step->kind == STEP_DEEP_TEST)
        return build_test(builder, first, fallback);
    Terms statements = {0};
    step->variable = bind_temporary(builder->checker, &statements, "part", step_term(builder->checker, first->placed));
    return block_of(builder->checker, statements, build(builder, first->rows, fallback, NULL));
}

// After the last group comes `otherwise`, or without that, the fallback.
static Term *build(Builder *builder, Rows rows, Fallback *fallback, Term *otherwise) {
    if (!rows.count)
        return otherwise;
    size_t length = group_length(rows);
    if (length == rows.count && !otherwise)
        return build_group(builder, rows, fallback);
    Fallback next = {new_point(builder, (Variables){0}, rows.items[0].arm->body->span)};
    Term *group = build_group(builder, (Rows){rows.items, length}, &next);
    if (!next.is_used)
        return group;
    Term *rest = build(builder, (Rows){rows.items + length, rows.count - length}, fallback, otherwise);
    return join_term(builder, group, next.point, (Variables){0}, rest);
}

Term *decision_tree(Checker *checker, TypedArms arms, Term *otherwise) {
    Builder builder = {checker, checker->arena, otherwise->type};
    Rows rows = {0};
    EACH (arm, arms)
        PUSH(checker->arena, rows, {arm, arm->alternatives.count == 1 ? arm->alternatives.items : NULL});
    return build(&builder, rows, NULL, otherwise);
}
