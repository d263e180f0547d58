// The order of all passes, from a checked program to an object.
#include "backend.h"
#include "gtfl/passes.h"

static void verify_after(const char *pass, const Program *program, Promises promises, const CodegenOptions *options) {
    const char *problem = options->verifies_rl ? verify_rl(program, promises) : NULL;
    if (problem)
        internal_error("invalid RL after %s\n%s", pass, problem);
}

// Runs a pass over RL if it is wanted. `promises` is what holds from then on.
#define PASS(is_wanted, call, promises)                                                                                \
    do {                                                                                                               \
        if (is_wanted) {                                                                                               \
            call;                                                                                                      \
            verify_after(#call, program, promises, options);                                                           \
        }                                                                                                              \
    } while (0)

static Backend start_backend(Arena *arena, const CodegenOptions *options, Ir ir) {
    return (Backend){arena,
                     options,
                     ir,
                     LLVMCreateBuilderInContext(ir.context),
                     LLVMPointerTypeInContext(ir.context, 0),
                     .part_count = 1,
                     .frame_numbers.arena = arena};
}

static const char *finish_backend(Backend *backend, const char *problem) {
    if (backend->machine)
        LLVMDisposeTargetMachine(backend->machine);
    LLVMDisposeBuilder(backend->builder);
    LLVMContextDispose(backend->ir.context);
    return problem;
}

static const char *deferred_warnings(Diagnostics *diagnostics) {
    sort_diagnostics(diagnostics);
    Text text = {0};
    render_diagnostics(&text, diagnostics, false);
    if (!text.length)
        return NULL;
    text_truncate(&text, text.length - 1);
    return text_finish(&text, diagnostics->arena);
}

// From the IR of a whole program, or of one part, to its object.
static const char *generate(Backend *backend, Text *out) {
    const CodegenOptions *options = backend->options;
    if (options->level)
        optimise(backend);
    if (marks_calls(options))
        mark_calls(backend);
    define_source_map(&backend->ir, backend->warnings);
    lower_handlers(backend);
    keep_indexed_objects_alive(backend);
    expand_allocations(&backend->ir);
    tidy_up(backend);
    gather_roots(backend);
    if (is_aarch64(LLVMGetTarget(backend->ir.module)))
        keep_arguments_off_the_stack(backend);
    else if (backend->moves_return_addresses)
        anchor_frames(backend);
    if (may_be_optimised_again(backend))
        pin_tail_callers(backend);
    const char *problem = options->verifies_rl ? verify_ir(backend) : NULL;
    return problem ? problem : write_module(backend, out);
}

const char *compile_program(Objects *out, Program *program, const CodegenOptions *options, Diagnostics *diagnostics) {
    int level = options->level;

    // RL → simplified RL
    verify_after("elaboration", program, RL_ELABORATED, options);
    PASS(true, find_reasons(program), RL_ELABORATED);
    PASS(true, simplify(program), RL_SIMPLIFIED);

    // → warnings, and the tables that explain errors
    Survey survey = survey_checks(program, diagnostics);
    if (diagnostics->error_count || options->format == FORMAT_RL)
        return NULL;
    SourceMap *map = new_source_map(program->arena, options->prefix_maps);
    add_outline(map, survey);
    const char *warnings = options->defers_warnings ? deferred_warnings(diagnostics) : NULL;

    // → saturated RL
    PASS(!options->export_prefix, show_result(program), RL_SIMPLIFIED);
    PASS(true, propagate(program, level || !options->has_debug_info ? PROPAGATES_ALL : PROPAGATES_IMPORTED),
         RL_SIMPLIFIED);
    PASS(true, saturate(program), RL_SATURATED);
    PASS(true, prune(program, !level), RL_SATURATED);
    bool is_huge = term_size(program->body) > HUGE_SIZE;
    PASS(is_huge, fragment(program, HUGE_SIZE), RL_SATURATED);
    PASS(level, cut_long_sequences(program), RL_SATURATED);

    // → flow. The global analysis saves more time in LLVM than it takes, which matters to a huge program even at -O0.
    Flow *flow;
    FlowKind kind = level || is_huge ? FLOW_GLOBAL : FLOW_LOCAL;
    kind = options->marks_values ? FLOW_MARKED : kind;
    bool specialises = level > 1 && kind == FLOW_GLOBAL;
    Diagnostics *remarks = options->remarks_on_checks ? diagnostics : NULL;
    Families families = {0};
    PASS(specialises, families = copy_library(program, remarks), RL_SATURATED);
    PASS(true, flow = analyse_flow(program, kind), RL_ANALYSED);
    PASS(specialises, flow = specialise(program, flow, families, remarks), RL_ANALYSED);
    PASS(specialises, flow = split_arities(program, flow), RL_ANALYSED);
    for (size_t i = 0; remarks && i < flow->troubles.count; i++)
        report_remark(remarks, "checks", flow->troubles.items[i],
                      "the analysis ran out of time here, and follows these values less closely");

    // → plan → LLVM IR
    Plan *plan = plan_program(program, flow, level > 0);
    Backend backend = start_backend(program->arena, options, emit_module(program, plan, map, options, diagnostics));
    const char *problem = verify_ir(&backend);
    if (problem || options->format == FORMAT_NOTHING || (problem = create_machine(&backend, is_huge)))
        return finish_backend(&backend, problem);

    // → objects. A debugger wants a variable and the code that uses it in one.
    backend.warnings = warnings;
    backend.moves_return_addresses = may_move_return_addresses(&backend);
    CallGraph graph = find_call_graph(&backend);
    limit_inlining(&backend, &graph);
    if (options->format == FORMAT_OBJECT && !options->has_debug_info && !options->stays_whole)
        backend.part_count = divide_into_parts(&graph);
    problem = backend.part_count > 1 ? generate_in_parts(&backend, &graph, generate, out)
                                     : generate(&backend, add_object(&backend, out));
    return finish_backend(&backend, problem);
}
