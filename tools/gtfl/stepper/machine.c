// Contextual reduction: finding the next redex, and the rules for evidence, in which RL and RL⁺ differ.
#include "machine.h"

#include <inttypes.h>

enum { DEEPEST_CONTEXT = 5000000, SEGMENT_FRAMES = 1024 };

static Machine *running;

void evaluate(Machine *machine, const Term *term, Environment *environment) {
    machine->term = term;
    machine->environment = environment;
}

void give(Machine *machine, Value value) {
    machine->term = NULL;
    machine->value = value;
}

// Frames lie in segments, which spares the collector an object for each.
static Frame *place_for_frame(Machine *machine, size_t depth) {
    if (depth % SEGMENT_FRAMES != 1)
        return machine->frames + 1;
    if (!machine->latest_segment || machine->latest_segment->depth != depth)
        machine->latest_segment = collected(SEGMENT_FRAMES * sizeof(Frame));
    return machine->latest_segment;
}

static void push(Machine *machine, Frame frame) {
    frame.outer = machine->frames;
    frame.depth = frame.outer ? frame.outer->depth + 1 : 1;
    if (frame.depth > DEEPEST_CONTEXT)
        halt(machine, EXIT_RUNTIME_ERROR, "stack overflow");
    machine->frames = place_for_frame(machine, frame.depth);
    *machine->frames = frame;
}

void push_cast(Machine *machine, const Evidence *evidence, const Type *type, Span span) {
    push(machine, (Frame){.type = type, .span = span, .evidence = evidence});
}

// A branch's target is the join over BRR, and its type the join over gradual rows.
const Evidence *evidence_for(const Machine *machine, const Term *cast) {
    return machine->abstraction->initial(subject_of(cast)->type,
                                         machine->abstraction->has_bounds ? cast->target : cast->type);
}

void count_step(Machine *machine, const char *rule, size_t frame_count) {
    check_interruption(machine);
    if (machine->steps == machine->step_limit)
        halt(machine, EXIT_STEP_LIMIT, "stopped after %" PRIu64 " steps", machine->steps);
    machine->steps++;
    if (machine->observe)
        machine->observe(machine, rule, frame_count);
}

static Value close_over(const Term *term, Environment *environment) {
    Value value = new_value(term->type, 0);
    value.raw->term = term;
    value.raw->environment = environment;
    return value;
}

// ---- Blocks. The top level keeps its variables in a table, since there may be very many.

static Value *declare(Machine *machine, Frame *block, const Variable *variable, Value value) {
    bool is_top_level = block->term == machine->program->body;
    Environment **environment = is_top_level ? &machine->top_level : &block->environment;
    *environment = bind_variable(*environment, variable, value);
    if (is_top_level)
        map_put(&machine->globals, variable, NULL, *environment);
    return &(*environment)->value;
}

// A declared function keeps its name, so declaring it changes nothing in the rest, and is not counted as a step.
static void declare_functions(Machine *machine, Frame *block, const Term *declaration) {
    for (size_t i = 0; i < declaration->parts.count; i++)
        declare(machine, block, declaration->binds.items[i], close_over(part(declaration, i), NULL))->raw->name =
            declaration->binds.items[i];
    EACH (variable, declaration->binds)
        find_variable(machine, block->environment, *variable)->raw->environment = block->environment;
}

static void start_statement(Machine *machine, Frame *block) {
    while (declares_functions(part(block->term, block->index)))
        declare_functions(machine, block, part(block->term, block->index++));
    const Term *statement = part(block->term, block->index);
    if (block->index + 1 == block->term->parts.count)
        machine->frames = block->outer;
    evaluate(machine, statement->kind == TERM_LET ? value_of(statement) : statement, block->environment);
}

// let x = v in e → [v/x]e        v; e → e
static void finish_statement(Machine *machine, Frame *block) {
    const Term *statement = part(block->term, block->index);
    count_step(machine, statement->kind == TERM_LET ? "let" : "seq", 1);
    if (statement->kind == TERM_LET)
        declare(machine, block, statement->binds.items[0], machine->value);
    block->index++;
    start_statement(machine, block);
}

// Like a declared function, a join point keeps its name. It takes no frame, so the arms within stay tail positions.
static void declare_join(Machine *machine, const Term *join, Environment *environment) {
    count_step(machine, "join", 0);
    evaluate(machine, jumper_of(join), bind_variable(environment, join->point, close_over(join, environment)));
}

// ---- Evidence

// RL⁺: G[ε₁ ε₂ e] → G[(ε₂ ; ε₁) e]
static void compose_frames(Machine *machine, const Frame *inner, Frame *outer) {
    count_step(machine, "compose", 2);
    const Evidence *composed = compose_for(machine, inner->evidence, outer->evidence);
    if (composed == inner->evidence)
        outer->span = inner->span;
    if (!composed && (outer->evidence || !inner->evidence)) {
        outer->clash[0] = inner->evidence ? inner->evidence : inner->clash[0];
        outer->clash[1] = inner->evidence ? outer->evidence : inner->clash[1];
    }
    outer->evidence = composed;
    outer->call = inner->call ? inner->call : outer->call;
    machine->frames = outer;
}

// RL: E[F[ε₁ ε₂ u]] → E[F[(ε₂ ; ε₁) u]], or error. RL⁺ composes the same pair, perhaps to ⊥, and G[⊥ u] → error.
static void resolve_cast(Machine *machine, Frame *cast) {
    Value value = machine->value;
    if (value.evidence && machine->composes_early) {
        give(machine, (Value){NULL, value.raw->type, value.raw});
        push_cast(machine, value.evidence, value.type, cast->span);
        return;
    }
    if (value.evidence || !cast->evidence)
        count_step(machine, value.evidence ? "compose" : "⊥", 1);
    if (!cast->evidence)
        fail_to_compose(machine, cast->clash[0], cast->clash[1], cast->span);
    give(machine, cast_value(machine, value, cast->evidence, cast->type, cast->span));
    machine->frames = cast->outer;
}

// ---- The search for a redex

// How many of a term's parts are evaluated before it is reduced.
static size_t operand_count(const Term *term) {
    return term->kind == TERM_WHILE ? 1 : parts_that_always_run(term); // each turn has its test as an operand
}

static void descend(Machine *machine, const Term *term) {
    Environment *environment = machine->environment;
    if (term->kind == TERM_CONSTANT) {
        give(machine, literal_value(term->type, term->literal));
    } else if (term->kind == TERM_VARIABLE) {
        give(machine, *find_variable(machine, environment, term->variable));
    } else if (term->kind == TERM_LAMBDA || term->kind == TERM_PRIMITIVE || term->kind == TERM_CONSTRUCT) {
        give(machine, close_over(term, environment));
    } else if (term->kind == TERM_CAST) {
        push_cast(machine, evidence_for(machine, term), term->type, term->span);
        evaluate(machine, subject_of(term), environment);
    } else if (term->kind == TERM_BLOCK) {
        push(machine, (Frame){.term = term, .environment = environment});
        start_statement(machine, machine->frames);
    } else if (term->kind == TERM_JOIN) {
        declare_join(machine, term, environment);
    } else {
        push(machine, (Frame){.term = term, .environment = environment});
        Frame *frame = machine->frames;
        size_t size = operand_count(term) * sizeof(Value);
        frame->values = size <= sizeof(frame->few_values) ? frame->few_values : collected(size);
        if (term->parts.count)
            evaluate(machine, term->parts.items[0], environment);
        else
            reduce(machine);
    }
}

static void ascend(Machine *machine, Frame *frame) {
    if (!frame->term) {
        resolve_cast(machine, frame);
    } else if (frame->term->kind == TERM_BLOCK) {
        finish_statement(machine, frame);
    } else {
        size_t count = operand_count(frame->term);
        if (frame->index < count)
            frame->values[frame->index] = machine->value;
        if (frame->index + 1 < count)
            evaluate(machine, part(frame->term, ++frame->index), frame->environment);
        else
            reduce(machine);
    }
}

static void run_to_value(Machine *machine) {
    while (machine->term || machine->frames) {
        Frame *top = machine->frames;
        if (machine->composes_early && top && !top->term && top->outer && !top->outer->term)
            compose_frames(machine, top, top->outer);
        else if (machine->term)
            descend(machine, machine->term);
        else
            ascend(machine, top);
    }
}

static void halt_for_memory(void) {
    halt(running, EXIT_RUNTIME_ERROR, "out of memory");
}

static void show_result(Machine *machine) {
    if (machine->observe)
        machine->observe(machine, NULL, 0);
    Value result = at_unknown(machine, machine->value);
    run_primitive(machine, predefined(PREDEFINED_show_result), &result, machine->program->body->span);
}

static void start(Machine *machine, const Program *program) {
    running = machine;
    set_out_of_memory_handler(halt_for_memory);
    machine->program = program;
    evaluate(machine, program->body, NULL);
}

bool continue_machine(Machine *machine, const Program *program) {
    start(machine, program);
    machine->steps = 0;
    if (setjmp(machine->way_out) == MACHINE_STOPS) {
        machine->frames = machine->latest_segment = NULL;
        return false;
    }
    run_to_value(machine);
    if (machine->observe)
        machine->observe(machine, NULL, 0);
    return true;
}

int run_machine(Machine *machine, const Program *program) {
    start(machine, program);
    if (setjmp(machine->way_out) != MACHINE_STOPS) {
        run_to_value(machine);
        show_result(machine);
    }
    map_free(&machine->globals);
    return machine->status;
}
