// gtfl trace: runs the stepper, and reports on its steps.
#include "commands.h"
#include "stepper/machine.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { EXIT_ILL_TYPED_STEP = 70, LONGEST_SUMMARY = 100 };

static const char HELP[] =
    "Usage: gtfl trace [OPTION]... FILE [-- ARGS...]\n"
    "Reduces a program by the paper's rules. Each line has a step's number, its rule, and the term before it, with\n"
    "the redex between « and ». The exit status is the program's, or 5 at the step limit.\n\n"
    "  --semantics=rl|rl+          Compose evidence when a value arrives, or at once (default: rl+)\n"
    "  --evidence=gr|brr           Gradual rows, or bounded records and rows (default: brr)\n"
    "  --quiet                     Print only what the program prints\n"
    "  --max-steps=N               Stop after N steps\n"
    "  --space                     Print each step's space as CSV; the program prints to standard error\n"
    "  --check                     Check the types of every step\n"
    "  --compare                   Run all four modes, and say where they differ\n";

typedef struct {
    bool is_quiet, measures_space, checks_types, compares, in_colour;
    double bound;
    Reader reader;
    bool has_all_input;
    Text all_input;
} Tracer;

static void print_space(const Machine *machine, Tracer *tracer, const char *rule, Space space) {
    if (tracer->bound == 0) {
        puts("step,rule,space,space_without_evidence,evidence_in_a_row,largest_evidence,evidence_bound");
        tracer->bound = evidence_bound(machine);
    }
    printf("%" PRIu64 ",%s,%" PRIu64 ",%" PRIu64 ",%zu,%" PRIu64 ",%.15g\n", machine->steps + !rule,
           rule ? rule : "value", space.with_evidence, space.without_evidence, longest_run_of_evidence(machine),
           space.largest_evidence, tracer->bound);
}

static void check_step(Machine *machine, Arena *arena, const Term *whole) {
    const char *problem = NULL;
    const Term *culprit = retype(machine->abstraction, arena, whole, &problem);
    if (!culprit && whole->type == machine->program->body->type)
        return;
    Text text = {0};
    print_term(&text, culprit ? culprit : whole, (TermStyle){.is_one_line = true});
    halt(machine, EXIT_ILL_TYPED_STEP, "step %" PRIu64 " is ill typed, since %s: %s", machine->steps,
         culprit ? problem : "the program's type has changed", text_finish(&text, arena));
}

static void observe(Machine *machine, const char *rule, size_t frame_count) {
    static Arena arena;
    Tracer *tracer = machine->observer;
    if (!tracer->is_quiet)
        print_step(machine, rule, reify(machine, &arena, frame_count, true), tracer->in_colour);
    const Term *whole =
        tracer->checks_types || tracer->measures_space ? reify(machine, &arena, frame_count, false).whole : NULL;
    if (tracer->measures_space)
        print_space(machine, tracer, rule, measure_space(&arena, whole));
    if (tracer->checks_types)
        check_step(machine, &arena, whole);
    arena_free(&arena);
    if (ferror(stdout))
        finish_output(0);
}

static void flush_standard_output(void) {
    fflush(stdout);
}

// To compare modes, each must read the same input. It is read only if the program asks for some.
static Reader *input(Machine *machine) {
    Tracer *tracer = machine->observer;
    if (!tracer->compares || tracer->reader.has_ended)
        return &tracer->reader;
    if (!tracer->has_all_input && !text_read_file(&tracer->all_input, STDIN_FILENO, SIZE_MAX))
        die("cannot read standard input: %s", strerror(errno));
    tracer->has_all_input = true;
    tracer->reader = (Reader){.bytes = tracer->all_input.bytes, .end = tracer->all_input.length, .has_ended = true};
    return &tracer->reader;
}

typedef struct {
    const char *mode;
    char *output;
    size_t length;
    int status;
    bool is_cut_short;
} Outcome;

static void print_outcome(const Outcome *outcome, const Text *message) {
    size_t end = outcome->length - (outcome->length && outcome->output[outcome->length - 1] == '\n'), start = end;
    while (start && outcome->output[start - 1] != '\n' && end - start < LONGEST_SUMMARY)
        start--;
    printf("%-14s exit %d  %s%.*s%s%.*s\n", outcome->mode, outcome->status, start ? "... " : "", (int)(end - start),
           outcome->output + start, end && message->length ? "; then " : "", (int)strcspn(text_string(message), "\n"),
           text_string(message));
}

static bool print_difference(const Outcome *outcome, const Outcome *standard) {
    size_t same = 0, line = 1;
    while (same < outcome->length && same < standard->length && outcome->output[same] == standard->output[same])
        line += outcome->output[same++] == '\n';
    bool has_same_output = same == outcome->length && same == standard->length;
    if (has_same_output && outcome->status == standard->status)
        return false;
    printf("%s differs from %s", outcome->mode, standard->mode);
    if (outcome->status != standard->status)
        printf(" in its exit status%s", has_same_output ? "\n" : ", and");
    if (!has_same_output)
        printf(" from line %zu of the output\n", line);
    return true;
}

static int compare_modes(Arena *arena, const Machine *settings, const Program *program) {
    Tracer *tracer = settings->observer;
    Outcome outcomes[4] = {0};
    for (size_t i = 0; i < COUNT_OF(outcomes); i++) {
        Machine machine = *settings;
        machine.abstraction = i < 2 ? &BOUNDED_ROWS : &GRADUAL_ROWS;
        machine.composes_early = i % 2 == 0;
        machine.output = open_memstream(&outcomes[i].output, &outcomes[i].length);
        if (!machine.output)
            out_of_memory();
        tracer->reader = (Reader){0};
        outcomes[i].mode =
            arena_format(arena, "%s with %s", machine.abstraction->name, machine.composes_early ? "rl+" : "rl");
        outcomes[i].status = run_machine(&machine, program);
        outcomes[i].is_cut_short = outcomes[i].status == EXIT_STEP_LIMIT && machine.message.length;
        fclose(machine.output);
        print_outcome(&outcomes[i], &machine.message);
        text_free(&machine.message);
    }
    size_t differences = 0;
    bool is_cut_short = false;
    for (size_t i = 0; i < COUNT_OF(outcomes); i++)
        is_cut_short |= outcomes[i].is_cut_short;
    for (size_t i = COUNT_OF(outcomes); i-- > 0; free(outcomes[i].output))
        differences += !is_cut_short && print_difference(&outcomes[i], &outcomes[0]);
    if (!differences)
        puts(is_cut_short ? "Not every mode finished, so they cannot be compared." : "All four modes agree.");
    text_free(&tracer->all_input);
    return is_cut_short ? EXIT_STEP_LIMIT : 0;
}

static int trace(Machine *machine, const Program *program) {
    Tracer *tracer = machine->observer;
    tracer->reader = (Reader){.file = STDIN_FILENO, .before_waiting = flush_standard_output};
    machine->output = tracer->measures_space ? stderr : stdout;
    int status = run_machine(machine, program);
    if (!tracer->is_quiet && (status == EXIT_TYPE_ERROR || status == EXIT_RUNTIME_ERROR) && machine->message.length)
        printf("%s     error\n", machine->is_mid_line ? "\n" : "");
    fflush(stdout);
    if (machine->message.length)
        fprintf(stderr, "%s\n", text_string(&machine->message));
    text_free(&machine->message);
    free(tracer->reader.bytes);
    return status;
}

static void refuse_externs(const Term *term) {
    if (term->kind == TERM_PRIMITIVE && term->primitive->role == ROLE_EXTERN && !term->span.source->is_library)
        die("%s:%u:%u: the extern '%s' cannot be traced", term->span.source->path, span_position(term->span).line,
            span_position(term->span).column, term->primitive->name);
    EACH (inner, term->parts)
        refuse_externs(*inner);
}

static bool take_option(Arguments *arguments, Machine *machine, Tracer *tracer) {
    bool *flag = take_flag(arguments, "--quiet")     ? &tracer->is_quiet
                 : take_flag(arguments, "--space")   ? &tracer->measures_space
                 : take_flag(arguments, "--check")   ? &tracer->checks_types
                 : take_flag(arguments, "--compare") ? &tracer->compares
                                                     : NULL;
    if (flag)
        return *flag = true;
    if (take_number(arguments, "--max-steps", &machine->step_limit))
        return true;
    return take_choice(arguments, "--semantics", "rl", "rl+", &machine->composes_early) ||
           take_abstraction(arguments, &machine->abstraction);
}

int trace_command(Arguments *arguments) {
    Checking checking = default_checking(arguments->arena);
    checking.diagnostics.ignores_warnings = true;
    Tracer tracer = {.in_colour = wants_colour(STDOUT_FILENO)};
    Machine machine = {&BOUNDED_ROWS, true, UINT64_MAX, .observer = &tracer, .input = input};
    Strings operands = {0};
    while (next_argument(arguments)) {
        take_help(arguments, HELP, CHECKING_HELP);
        const char *operand = take_operand(arguments);
        if (operand)
            PUSH(arguments->arena, operands, operand);
        else if (!take_option(arguments, &machine, &tracer) && !take_checking_option(arguments, &checking))
            reject_argument(arguments);
    }
    if (!operands.count)
        die("no file to trace; see --help");
    if (tracer.compares && tracer.measures_space)
        die("--space measures one mode, so it cannot go with --compare");
    const Program *program = check_file(&checking, operands.items[0]);
    if (!program)
        return show_diagnostics(&checking);
    refuse_externs(program->body);
    const char *fault = tracer.checks_types ? verify_rl(program, RL_ELABORATED) : NULL;
    if (fault)
        internal_error("the elaborated program is not valid RL: %s", fault);
    PUSH(arguments->arena, operands, NULL);
    machine.arguments = operands.items + 1;
    tracer.is_quiet |= tracer.compares || tracer.measures_space;
    machine.observe = !tracer.is_quiet || tracer.measures_space || tracer.checks_types ? observe : NULL;
    start_collector();
    return tracer.compares ? compare_modes(arguments->arena, &machine, program) : trace(&machine, program);
}
