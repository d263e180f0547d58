// Uses of generic functions and constructors: what each type variable becomes, and the casts between erasures.
//
// Matching a parameter's type against its argument's, or the result's against the expected type, gives bounds on the
// variables. Nothing is unified and nothing is solved later: each use is decided from what is written there.
#include "checker.h"

typedef enum { UPPER = -1, EXACT = 0, LOWER = 1 } Side;

typedef struct {
    Side side;
    const Type *type;
    size_t argument;
} Bound;

typedef LIST(Bound) Bounds;

typedef struct {
    Arena *arena;
    Types variables;
    Map indices;    // (variable, NULL) -> its bounds
    Bounds *bounds; // by variable
    size_t argument;
    Map visited; // (wanted, given) -> a bit for each side, for the argument at hand
} Collector;

static Collector new_collector(Arena *arena, Types variables) {
    Collector collector = {
        arena, variables, {arena}, NEW_ARRAY(arena, Bounds, variables.count), .visited.arena = arena};
    for (size_t i = 0; i < variables.count; i++)
        map_put(&collector.indices, variables.items[i], NULL, &collector.bounds[i]);
    return collector;
}

static bool is_first_visit(Collector *collector, const Type *wanted, const Type *given, Side side) {
    size_t sides = (size_t)map_get(&collector->visited, wanted, given), bit = 1U << (side + 1);
    map_put(&collector->visited, wanted, given, integer_key(sides | bit));
    return !(sides & bit);
}

static const Type *given_part(const Type *wanted, const Type *given, size_t index) {
    if (given->kind == TYPE_UNKNOWN)
        return given;
    if (given->kind != TYPE_RECORD)
        return type_part(given, index);
    const Type *field = field_of(given, wanted->fields[index].label).type;
    return field ? field : hole_type();
}

static Side side_of_part(const Type *type, size_t index, Side side) {
    if (type->kind == TYPE_FUNCTION)
        return index == 0 ? -side : side;
    return type->kind == TYPE_RECORD ? side : EXACT;
}

static void collect(Collector *collector, const Type *wanted, const Type *given, Side side) {
    if (!has_variables(wanted) || given == hole_type() || !is_first_visit(collector, wanted, given, side))
        return;
    if (is_named(wanted, NAMES_VARIABLE)) {
        Bounds *bounds = map_get(&collector->indices, wanted, NULL);
        if (bounds)
            PUSH(collector->arena, *bounds, {side, given, collector->argument});
    } else if (given->kind == TYPE_UNKNOWN || has_same_head(wanted, given)) {
        for (size_t i = 0; i < type_part_count(wanted); i++)
            collect(collector, type_part(wanted, i), given_part(wanted, given, i), side_of_part(wanted, i, side));
    } else if (is_named(wanted, NAMES_RECURSIVE) || is_named(given, NAMES_RECURSIVE)) {
        collect(collector, unfold(wanted), unfold(given), side);
    }
}

static const Type *combine_bounds(Side side, const Type *a, const Type *b) {
    if (side == EXACT)
        return static_meet(a, b, UNKNOWN_STAYS);
    return static_extremum(side == LOWER ? SUBTYPE_JOIN : SUBTYPE_MEET, a, b, UNKNOWN_STAYS);
}

// Where the bounds conflict, any one serves: checking the arguments against it then fails. NULL without any.
static const Type *solve_side(Bounds bounds, Side side) {
    const Type *solution = NULL;
    EACH (bound, bounds) {
        const Type *both = bound->side == side && solution ? combine_bounds(side, solution, bound->type) : bound->type;
        solution = bound->side == side && both ? both : solution;
    }
    return solution;
}

static const Type *solve_exactly(Bounds bounds) {
    const Type *solution = solve_side(bounds, EXACT);
    return solution ? solution : hole_type();
}

static const Type *solve(Bounds bounds) {
    const Type *solution = solve_side(bounds, EXACT);
    EACH (bound, bounds)
        if (!solution && bound->side == UPPER && bound->type->kind == TYPE_UNKNOWN)
            solution = bound->type; // an untyped function is held to nothing
    solution = solution ? solution : solve_side(bounds, LOWER);
    solution = solution ? solution : solve_side(bounds, UPPER);
    return solution ? solution : hole_type();
}

// What the expected type says of a variable in which the result is invariant, or NULL.
static const Type *fixed_by(Bounds asked) {
    bool is_invariant = solve_side(asked, EXACT) || (solve_side(asked, LOWER) && solve_side(asked, UPPER));
    return is_invariant && is_determined(solve(asked)) ? solve(asked) : NULL;
}

const Type *data_type_for_fields(Checker *checker, const Meaning *constructor, Types fields) {
    Collector collector = new_collector(checker->arena, constructor->parameters);
    const Type *type = constructor->type;
    for (size_t i = 0; type->kind == TYPE_FUNCTION; i++, type = type->codomain)
        if (i < fields.count)
            collect(&collector, type->domain, fields.items[i], EXACT);
    const Type **solutions = NEW_ARRAY(checker->arena, const Type *, collector.variables.count);
    for (size_t i = 0; i < collector.variables.count; i++)
        solutions[i] = settled(solve(collector.bounds[i]));
    return substitute(type, collector.variables, solutions);
}

// ---- A use

typedef struct {
    Checker *checker;
    const Expr *head;
    Exprs applications; // as many as the name has parameters
    const Type *type;   // of the name, with fresh variables, since a function may use itself at other types
    Collector asked, found;
    const Type **fixed, **solutions; // by variable
    Term **arguments;
} Use;

static const Expr *argument_at(const Use *use, size_t index) {
    return use->applications.items[index]->parts.items[1];
}

// Such an argument comes last, so that it sees what the others say.
static bool is_generic_and_lacks_arguments(Checker *checker, const Expr *expr) {
    size_t count = 0;
    for (; expr->kind == EXPR_APPLY; expr = expr->parts.items[0])
        count++;
    const Meaning *meaning = generic_meaning(checker, expr);
    const Type *type = meaning ? meaning->type : unknown_type();
    for (; count && type->kind == TYPE_FUNCTION; count--)
        type = type->codomain;
    return type->kind == TYPE_FUNCTION;
}

static void infer_arguments(Use *use, bool are_late) {
    Types variables = use->found.variables;
    const Type *function = use->type;
    for (size_t i = 0; i < use->applications.count; i++, function = function->codomain) {
        if (is_generic_and_lacks_arguments(use->checker, argument_at(use, i)) != are_late)
            continue;
        for (size_t j = 0; !is_plain(function->domain) && j < variables.count; j++)
            use->solutions[j] =
                use->fixed[j] ? use->fixed[j] : (are_late ? solve : solve_exactly)(use->found.bounds[j]);
        const Type *so_far = substitute(function->domain, variables, use->solutions);
        use->arguments[i] = infer_for(use->checker, argument_at(use, i), so_far);
        use->found.argument = i;
        map_free(&use->found.visited);
        collect(&use->found, function->domain, use->arguments[i]->type, LOWER);
    }
}

static void report_disagreement(const Use *use, const Type *variable, Bound a, Bound b) {
    Checker *checker = use->checker;
    Bound first = a.argument <= b.argument ? a : b, second = a.argument <= b.argument ? b : a;
    Span span = argument_at(use, second.argument)->span;
    const char *one = type_text(checker, first.type), *other = type_text(checker, second.type);
    Diagnostic *error = first.argument == second.argument
                            ? report_error(checker->diagnostics, span, "argument %zu would make '%s' both %s and %s",
                                           first.argument + 1, variable->name, one, other)
                            : report_error(checker->diagnostics, span,
                                           "the arguments disagree on '%s': %s in argument %zu, but %s in argument %zu",
                                           variable->name, one, first.argument + 1, other, second.argument + 1);
    add_note(checker->diagnostics, error, "'%s' has type %s", use->head->name.text, type_text(checker, use->type));
    note_missing_capital(checker, error, variable->name);
}

static bool satisfies(const Type *type, Bound bound) {
    return bound.side == UPPER ? is_subtype(type, bound.type) : is_subtype(bound.type, type);
}

// Reports the first two bounds on the variable that rule each other out. Two of one side that do not combine are
// harmless if the solution satisfies both, as it may where a third has ?.
static bool check_agreement(const Use *use, size_t index) {
    Bounds bounds = use->found.bounds[index];
    EACH (bound, bounds) {
        bool is_unmet = !use->fixed[index] && !satisfies(use->solutions[index], *bound);
        EACH (other, bounds) {
            bool is_below = bound->side != UPPER && other->side != LOWER;
            bool is_rival = is_unmet && bound->side == other->side;
            if ((is_below && !is_subtype(bound->type, other->type)) ||
                (is_rival && !combine_bounds(bound->side, bound->type, other->type))) {
                report_disagreement(use, use->found.variables.items[index], *bound, *other);
                return false;
            }
        }
    }
    return true;
}

static bool report_swapped_arguments(const Use *use, const Type *instance) {
    const Type *first = instance;
    for (size_t i = 0; i < use->applications.count; i++, first = first->codomain) {
        const Type *early = use->arguments[i]->type, *second = first->codomain;
        if (is_subtype(early, first->domain))
            continue;
        for (size_t j = i + 1; j < use->applications.count; j++, second = second->codomain) {
            const Type *late = use->arguments[j]->type;
            if (is_subtype(late, second->domain) || !is_subtype(early, second->domain) ||
                !is_subtype(late, first->domain))
                continue;
            Diagnostic *error = NULL;
            cast_or_report(use->checker, use->arguments[i], first->domain, use->arguments[i]->span, &error);
            add_note(use->checker->diagnostics, error, "arguments %zu and %zu would fit in each other's place", i + 1,
                     j + 1);
            return true;
        }
        return false;
    }
    return false;
}

// The cast from the name's type to its instance is made on the arguments and the result. That is the same, as the
// function itself has never been cast, and it leaves a known function called directly.
static Term *call_instance(const Use *use, Term *call, const Type *instance) {
    Checker *checker = use->checker;
    if (report_swapped_arguments(use, instance))
        return error_term(checker, call->span);
    for (size_t i = 0; i < use->applications.count; i++, instance = instance->codomain) {
        Term *argument = cast_argument(checker, argument_at(use, i), use->arguments[i], instance->domain);
        Term *function = cast_term(checker, call, call->type, call->span);
        call = NEW_TERM(checker->arena, TERM_APPLY, call->type->codomain, use->applications.items[i]->span, function,
                        viewed_at(checker, argument, call->type->domain));
    }
    return viewed_at(checker, call, within_height(checker, instance, call->span));
}

Term *infer_generic_use(Checker *checker, const Expr *head, Exprs applications, const Type *expected, size_t *used) {
    Arena *arena = checker->arena;
    const Meaning *meaning = generic_meaning(checker, head);
    look_up(checker, SPACE_VALUE, (head->kind == EXPR_PROJECT ? head->parts.items[0] : head)->name);
    if (head->kind == EXPR_PROJECT)
        index_projection(checker, head, unknown_type());
    Types variables = {0};
    EACH (parameter, meaning->parameters)
        PUSH(arena, variables, type_variable((*parameter)->name));
    const Type *type = substitute(meaning->type, meaning->parameters, variables.items), *result = type;
    for (*used = 0; *used < applications.count && result->kind == TYPE_FUNCTION; ++*used)
        result = result->codomain;
    Use use = {checker,
               head,
               {applications.items, *used},
               type,
               new_collector(arena, variables),
               new_collector(arena, variables),
               NEW_ARRAY(arena, const Type *, variables.count),
               NEW_ARRAY(arena, const Type *, variables.count),
               NEW_ARRAY(arena, Term *, *used)};

    if (expected && *used == applications.count)
        collect(&use.asked, result, expected, UPPER);
    for (size_t i = 0; i < variables.count; i++)
        use.fixed[i] = fixed_by(use.asked.bounds[i]);
    infer_arguments(&use, false);
    infer_arguments(&use, true);
    for (size_t i = 0; i < variables.count; i++) {
        Bounds bounds = use.found.bounds[i].count ? use.found.bounds[i] : use.asked.bounds[i];
        use.solutions[i] = use.fixed[i] ? use.fixed[i] : solve(bounds);
        if (!check_agreement(&use, i))
            return error_term(checker, head->span);
    }
    return call_instance(&use, meaning_term(checker, meaning, head->span), substitute(type, variables, use.solutions));
}
