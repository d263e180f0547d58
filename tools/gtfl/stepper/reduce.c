// The notions of reduction: the paper's, and those of the rest of the language.
#include "machine.h"

#include <inttypes.h>
#include <string.h>

static Value unit(void) {
    return new_value(simple_type(TYPE_UNIT), 0);
}

static int64_t integer(Value value) {
    return value.raw->literal.integer;
}

// Takes the step, and leaves the frame.
static void contract(Machine *machine, const char *rule) {
    count_step(machine, rule, 1);
    machine->frames = machine->frames->outer;
}

static Value with_argument(const Object *function, Value argument) {
    Value result = new_value(function->type->codomain, function->count + 1);
    result.raw->term = function->term;
    memcpy(result.raw->parts, function->parts, function->count * sizeof(Value));
    result.raw->parts[function->count] = argument;
    return result;
}

// ε₁(λx.e) ε₂u ⇝ icod(ε₁) [(ε₂ ; idom(ε₁))u / x]e
static void apply(Machine *machine, const Term *term, Value function, Value argument) {
    const Object *raw = function.raw;
    const Term *code = raw->term;
    bool is_last = code->kind == TERM_PRIMITIVE && raw->count + 1 == code->primitive->arity;
    contract(machine, is_last ? "δ" : "app");
    argument = cast_value(machine, argument, idom(function.evidence), raw->type->domain, argument_of(term)->span);
    push_cast(machine, icod(function.evidence), term->type, term->span);
    machine->frames->call = term->span.source->is_library ? NULL : term;
    if (code->kind != TERM_LAMBDA) {
        Value more = with_argument(raw, argument);
        give(machine, is_last ? run_primitive(machine, code->primitive, more.raw->parts, term->span) : more);
        return;
    }
    Environment *environment = bind_variable(raw->environment, code->binds.items[raw->count], argument);
    if (raw->count + 1 == code->binds.count) {
        evaluate(machine, body_of(code), environment);
        return;
    }
    Value rest = new_value(raw->type->codomain, 0);
    *rest.raw = (Object){rest.type, .term = code, .environment = environment, .count = raw->count + 1};
    give(machine, rest);
}

// ε[l = v, …].l ⇝ iproj(ε, l) v
static void project(Machine *machine, const Term *term, Value record) {
    contract(machine, "proj");
    push_cast(machine, iproj(record.evidence, term->label), term->type, term->span);
    give(machine, stored_field(record.raw, term->label));
}

static void enter_arm(Machine *machine, const Term *arm, Environment *environment, const Value *values) {
    for (size_t i = 0; i < arm->binds.count; i++)
        environment = bind_variable(environment, arm->binds.items[i], values[i]);
    evaluate(machine, body_of(arm), environment);
}

static void match(Machine *machine, const Frame *frame) {
    contract(machine, "match");
    const Object *subject = frame->values[0].raw;
    Term *const *arm = arms_of(frame->term).items;
    while ((*arm)->constructor && (*arm)->constructor != subject->term->constructor)
        arm++;
    enter_arm(machine, *arm, frame->environment, subject->parts);
}

static void test(Machine *machine, const Frame *frame) {
    Value value = frame->values[0];
    bool passes = passes_test(machine, frame->term, &value);
    contract(machine, passes ? "test-true" : "test-false");
    if (passes)
        enter_arm(machine, then_of(frame->term), frame->environment, &value);
    else
        evaluate(machine, else_of(frame->term), frame->environment);
}

// The frame is gone before an arm runs, so the arms are outside the catch, and are tail positions.
static void leave_catch(Machine *machine, const Frame *frame) {
    contract(machine, frame->has_error ? "catch" : "no-error");
    enter_arm(machine, frame->has_error ? error_arm_of(frame->term) : value_arm_of(frame->term), frame->environment,
              frame->values);
}

// It stands in tail position within its join, so there are no frames to drop.
static void jump(Machine *machine, const Frame *frame) {
    contract(machine, "jump");
    const Object *join = find_variable(machine, frame->environment, frame->term->point)->raw;
    enter_arm(machine, landing_of(join->term), join->environment, frame->values);
}

static void access_cell(Machine *machine, const Term *term, const Value *operands) {
    contract(machine, term->kind == TERM_READ ? "read" : "write");
    Object *cells = operands[0].raw;
    int64_t index = cells->type->kind == TYPE_ARRAY ? integer(operands[1]) : 0;
    if (index < 0 || (size_t)index >= cells->count)
        fail(machine, ERROR_RANGE, &term->span, "index %" PRId64 " is out of bounds for length %zu", index,
             cells->count);
    const Type *via = operands[0].evidence->left->element;
    if (term->kind == TERM_WRITE)
        cells->parts[index] =
            cast_through(machine, operands[term->parts.count - 1], via, cells->type->element, &term->span);
    give(machine, term->kind == TERM_WRITE
                      ? unit()
                      : cast_through(machine, cells->parts[index], via, term->element, &term->span));
}

static Value new_array(Machine *machine, const Term *term, uint64_t length) {
    if (length > UINT32_MAX)
        fail(machine, ERROR_RANGE, &term->span, "array length out of range");
    return new_value(term->type, length);
}

static void fill(Machine *machine, const Term *term, const Value *operands) {
    contract(machine, "make_array");
    give(machine, new_array(machine, term, (uint64_t)integer(operands[0])));
    for (size_t i = 0; i < machine->value.raw->count; i++)
        machine->value.raw->parts[i] = operands[1];
}

// A record of values is a value. Cells have an identity, so making them is a step.
static void gather(Machine *machine, const Frame *frame) {
    const Term *term = frame->term;
    if (term->kind == TERM_CELLS)
        count_step(machine, "alloc", 1);
    machine->frames = frame->outer;
    give(machine, new_value(term->type, term->parts.count));
    machine->value.raw->term = term;
    machine->value.raw->labels = term->kind == TERM_RECORD ? term->labels : NULL;
    memcpy(machine->value.raw->parts, frame->values, term->parts.count * sizeof(Value));
}

static void repeat_while(Machine *machine, Frame *frame) {
    if (!frame->index && !integer(frame->values[0])) {
        contract(machine, "while");
        give(machine, unit());
        return;
    }
    count_step(machine, frame->index ? "seq" : "while", 1);
    frame->index = !frame->index;
    evaluate(machine, part(frame->term, frame->index), frame->environment);
}

static void repeat_over_range(Machine *machine, Frame *frame) {
    const Term *term = frame->term;
    count_step(machine, "for", 1);
    int64_t first = integer(frame->values[0]), last = integer(frame->values[1]);
    bool is_starting = frame->index < 2;
    bool is_over = is_starting ? (term->step > 0 ? first > last : first < last) : frame->counter == last;
    uint64_t distance = ((uint64_t)last - (uint64_t)first) * (uint64_t)term->step;
    if (is_starting && term->kind == TERM_TABULATE) {
        frame->array = new_array(machine, term, is_over ? 0 : add_sizes(distance, 1)).raw;
        frame->array->count = 0;
    } else if (frame->array) {
        frame->array->parts[frame->array->count++] = machine->value;
    }
    if (is_over) {
        machine->frames = frame->outer;
        give(machine, frame->array ? (Value){NULL, term->type, frame->array} : unit());
        return;
    }
    frame->counter = is_starting ? first : frame->counter + term->step;
    frame->index = 2;
    Value index = literal_value(simple_type(TYPE_INT), (Literal){frame->counter});
    evaluate(machine, body_of(term), bind_variable(frame->environment, term->binds.items[0], index));
}

void reduce(Machine *machine) {
    Frame *frame = machine->frames;
    const Term *term = frame->term;
    const Value *operands = frame->values;
    switch (term->kind) {
    case TERM_APPLY: apply(machine, term, operands[0], operands[1]); break;
    case TERM_PROJECT: project(machine, term, operands[0]); break;
    case TERM_IF: // if ε₁ true then ε₂ e₂ else ε₃ e₃ ⇝ ε₂ e₂
        contract(machine, integer(operands[0]) ? "if-true" : "if-false");
        evaluate(machine, integer(operands[0]) ? then_of(term) : else_of(term), frame->environment);
        break;
    case TERM_BINARY: // ε₁ n₁ + ε₂ n₂ ⇝ n₃
        contract(machine, operator_text(term->op));
        give(machine, run_operator(machine, term, operands[0], operands[1]));
        break;
    case TERM_MATCH: match(machine, frame); break;
    case TERM_TEST: test(machine, frame); break;
    case TERM_CATCH: leave_catch(machine, frame); break;
    case TERM_JUMP: jump(machine, frame); break;
    case TERM_UPDATE:
        contract(machine, "update");
        give(machine, updated_record(term, operands));
        break;
    case TERM_READ:
    case TERM_WRITE: access_cell(machine, term, operands); break;
    case TERM_FILL: fill(machine, term, operands); break;
    case TERM_RECORD:
    case TERM_CELLS: gather(machine, frame); break;
    case TERM_WHILE: repeat_while(machine, frame); break;
    case TERM_FOR:
    case TERM_TABULATE: repeat_over_range(machine, frame); break;
    case TERM_CONSTANT:
    case TERM_VARIABLE:
    case TERM_CAST:
    case TERM_LAMBDA:
    case TERM_BLOCK:
    case TERM_LET:
    case TERM_LET_REC:
    case TERM_JOIN:
    case TERM_ARM:
    case TERM_CONSTRUCT:
    case TERM_PRIMITIVE: UNREACHABLE(); // the search for a redex takes these apart
    }
}
