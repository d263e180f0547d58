// The order in which a plan is made.
#include "plan.h"

enum { SPLITTING_ROUNDS = 3 };

Plan *plan_program(Program *program, int level) {
    Arena *arena = program->arena;
    saturate(program);
    prune(program, !level);
    // The global analysis saves more time in LLVM than it takes, which matters to a huge program even at -O0.
    bool is_huge = term_size(program->body) > HUGE_SIZE;
    if (is_huge)
        fragment(program, HUGE_SIZE);
    if (level)
        cut_long_sequences(program);
    Flow *flow = level > 1 ? specialise(program) : analyse_flow(program, level || is_huge);
    for (int round = 0; level > 1 && round < SPLITTING_ROUNDS && split_arities(program, flow); round++)
        flow = analyse_flow(program, true);
    Plan *plan = NEW(arena, Plan, arena, flow, level > 0, is_huge,
                     .conventions = NEW_ARRAY(arena, Convention, flow->shapes.count));
    Map empty = {.arena = arena};
    plan->function_of = plan->bindings = plan->calls = plan->accesses = empty;
    plan->layouts = plan->forms = plan->label_counts = empty;
    find_functions(plan, program);
    decide_boxing(plan, program);
    return plan;
}
