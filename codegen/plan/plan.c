// The order in which a plan is made.
#include "gtfl/plan.h"

Plan *plan_program(const Program *program, Flow *flow, bool is_optimising) {
    Arena *arena = program->arena;
    Plan *plan =
        NEW(arena, Plan, arena, flow, is_optimising, .conventions = NEW_ARRAY(arena, Convention, flow->shapes.count));
    Map empty = {.arena = arena};
    plan->function_of = plan->usages = plan->calls = plan->accesses = empty;
    plan->layouts = plan->forms = plan->label_counts = plan->looks = plan->run_lengths = empty;
    find_functions(plan, program);
    decide_boxing(plan, program);
    if (is_optimising)
        inline_refs(plan, program);
    return plan;
}
