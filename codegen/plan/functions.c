// Finds a program's functions and the variables that each one captures, and cuts the top level into functions.
#include "gtfl/plan.h"

// LLVM's time grows faster than a function's size does.
enum { CHUNK_SIZE = 3000 };

Function *function_of(const Plan *plan, const Term *lambda) {
    return map_get(&plan->function_of, lambda, NULL);
}

Usage *usage_of(const Plan *plan, const Variable *variable) {
    return map_get(&plan->usages, variable, NULL);
}

bool runs_once(const Function *function) {
    enum { LONGEST_CHAIN = 8 };
    for (int i = 0; i < LONGEST_CHAIN && function && function->outer; i++)
        function = function->usage && function->usage->use_count == 1 ? function->usage->caller : NULL;
    return function && !function->outer;
}

static bool calls_what_may_run_long(Plan *plan, const Term *term) {
    const ValueSet *callees = term->kind == TERM_APPLY ? callee_of(term)->values : plan->flow->none;
    for (size_t i = 0; i < callees->count; i++)
        if (may_run_long(plan, callees->members[i]->shape))
            return true;
    for (size_t i = 0; term->kind != TERM_LAMBDA && i < term->parts.count; i++)
        if (calls_what_may_run_long(plan, part(term, i)))
            return true;
    return false;
}

// While a shape is being looked at it counts as long, which is right if it comes up again.
bool may_run_long(Plan *plan, const Shape *shape) {
    if (map_find(&plan->run_lengths, shape, NULL))
        return map_get(&plan->run_lengths, shape, NULL);
    map_put(&plan->run_lengths, shape, NULL, shape);
    EACH (lambda, shape->lambdas)
        if (function_of(plan, *lambda)->has_loop || calls_what_may_run_long(plan, body_of(*lambda)))
            return true;
    return map_put(&plan->run_lengths, shape, NULL, NULL);
}

bool is_bulk(const Function *function) {
    enum { BULK_SIZE = 1000 }; // in terms; optimising more than this would take longer than running it once
    if (function->outer && function->term->origin == ORIGIN_FRAGMENT)
        return true;
    return runs_once(function) &&
           (function->size > BULK_SIZE || (function->outer && is_compact(function->usage->caller)));
}

bool is_compact(const Function *function) {
    return function->size > HUGE_SIZE || (is_bulk(function) && !function->has_loop);
}

static void declare(Plan *plan, const Variables *variables, Usage usage) {
    EACH (variable, *variables)
        map_put(&plan->usages, *variable, NULL, arena_copy(plan->arena, &usage, sizeof(usage)));
}

static void use(Plan *plan, Function *function, const Term *term, bool is_accessed) {
    Variable *variable = term->variable;
    Usage *usage = usage_of(plan, variable);
    if (usage->group) {
        variable = (Variable *)usage->group->self;
        usage = usage_of(plan, variable);
    }
    usage->use_count++;
    usage->last_use = term;
    usage->is_aliased |= !is_accessed || function != usage->home;
    usage->is_global |= usage->is_top_level && function != usage->home;
    for (; !usage->is_top_level && function != usage->home; function = function->outer) {
        Closure *closure = function->closure;
        if (closure == usage->group || map_get(&plan->usages, variable, closure))
            return;
        map_put(&plan->usages, variable, closure, closure);
        PUSH(plan->arena, closure->captured, variable);
    }
}

static void visit(Plan *plan, Function *function, const Term *term, bool is_top_level);

static void add_function(Plan *plan, Function *outer, const Term *lambda, Closure *closure) {
    Function *function = NEW(plan->arena, Function, lambda, closure, outer);
    PUSH(plan->arena, plan->functions, map_put(&plan->function_of, lambda, NULL, function));
    plan->has_library |= lambda->span.source->is_library;
    if (lambda->origin == ORIGIN_STRETCH)
        function->usage = NEW(plan->arena, Usage, .use_count = 1, .caller = outer->loop_depth ? NULL : outer);
    declare(plan, &lambda->binds, (Usage){.home = function});
    visit(plan, function, body_of(lambda), false);
}

static void visit(Plan *plan, Function *function, const Term *term, bool is_top_level) {
    function->size++;
    plan->has_handlers |= term->kind == TERM_CATCH;
    const Primitive *primitive = term->kind == TERM_PRIMITIVE ? term->primitive : NULL;
    plan->has_callbacks |= primitive && makes_callback(primitive);
    plan->keeps_errno |=
        primitive == predefined(PREDEFINED_saved_errno) || primitive == predefined(PREDEFINED_set_saved_errno);
    function->makes_calls |= term->kind == TERM_APPLY;
    if (term->kind == TERM_LAMBDA) {
        add_function(plan, function, term, NEW(plan->arena, Closure, .self = NULL));
        return;
    }
    Closure *group = term->kind == TERM_LET_REC ? NEW(plan->arena, Closure, .self = term->binds.items[0]) : NULL;
    declare(plan, &term->binds, (Usage){function, group, is_top_level && is_declaration(term)});
    if (term->kind == TERM_VARIABLE)
        use(plan, function, term, false);
    if (term->kind == TERM_APPLY && callee_of(term)->kind == TERM_VARIABLE && !function->loop_depth)
        usage_of(plan, callee_of(term)->variable)->caller = function;
    function->has_loop |= is_loop(term);
    function->loop_depth += is_loop(term);
    for (size_t i = 0; i < term->parts.count; i++) {
        const Term *subject = without_casts(part(term, i));
        if (group)
            add_function(plan, function, part(term, i), group);
        else if (i == 0 && (term->kind == TERM_READ || term->kind == TERM_WRITE) && subject->kind == TERM_VARIABLE)
            use(plan, function, subject, true);
        else
            visit(plan, function, part(term, i), false);
    }
    function->loop_depth -= is_loop(term);
    if (term->kind == TERM_LET)
        usage_of(plan, term->binds.items[0])->is_new_ref = without_casts(value_of(term))->kind == TERM_CELLS;
    if (term->kind == TERM_LET && value_of(term)->kind == TERM_LAMBDA)
        function_of(plan, value_of(term))->usage = usage_of(plan, term->binds.items[0]);
}

void find_functions(Plan *plan, const Program *program) {
    Function *chunk = NULL;
    Term *block = NULL;
    EACH (statement, program->body->parts) {
        if (!chunk || chunk->size > CHUNK_SIZE) {
            block = new_term(plan->arena, TERM_BLOCK, simple_type(TYPE_UNIT), (*statement)->span);
            chunk = NEW(plan->arena, Function, .term = block);
            PUSH(plan->arena, plan->chunks, chunk);
        }
        PUSH(plan->arena, block->parts, *statement);
        visit(plan, chunk, *statement, true);
    }
    EACH (export, program->exports)
        usage_of(plan, export->variable)->is_global = true;
}
