// A small-step reducer for elaborated RL. It shares the evidence algebra with compiled code, and nothing else.
//
// A state is a term with an environment, or a value, inside a stack of frames: the paper's evaluation context, inside
// out. Moving to the next redex is not a step. reify() turns a state into the term that the paper would write.
#ifndef GTFL_MACHINE_H
#define GTFL_MACHINE_H

#include "../../tool.h"
#include "gtfl/theory.h"

#include <setjmp.h>
#include <signal.h>
#include <stdio.h>

typedef struct Object Object;

// u, or ε u. The type is the one that the context gives it.
typedef struct {
    const Evidence *evidence;
    const Type *type;
    Object *raw;
} Value;

typedef struct Environment {
    const Variable *variable;
    Value value;
    struct Environment *outer;
} Environment;

// A raw value. Its type's kind says which members matter.
struct Object {
    const Type *type;
    Literal literal;
    const Term *term; // the lambda, primitive, constructor or record that made it, if one did
    Environment *environment;
    const Variable *name; // by which a declared function is shown
    size_t count;         // of parts, or of the arguments that a lambda has been given
    Value *parts;         // fields, elements, or the arguments of a primitive so far
    const char **labels;  // of a record's parts
};

// ε □, or a term with a hole for its part `index`. A frame that has been left is overwritten by the next push.
typedef struct Frame {
    struct Frame *outer;
    size_t depth;
    const Term *term; // NULL for ε □
    union {
        struct {
            const Type *type;
            Span span;
            const Evidence *evidence;
            const Evidence *clash[2]; // that made it ⊥
            const Term *call;         // the latest outside the standard library whose result it waits for
        };
        struct {
            Environment *environment;
            size_t index;
            Value *values;       // of the earlier parts
            Value few_values[2]; // where those lie, if they fit
            int64_t counter;     // of a range
            Object *array;       // that the range is filling
            bool has_error;      // the value that comes to this catch was raised
        };
    };
} Frame;

// Why a jump leaves the step at hand.
enum { MACHINE_STOPS = 1, MACHINE_GOES_ON };
enum { EXIT_INTERRUPTED = 128 + SIGINT };

typedef struct Machine {
    const Abstraction *abstraction;
    bool composes_early; // RL⁺
    uint64_t step_limit;
    // Called before each step, whose redex takes in this many frames, and with no rule for the final value.
    void (*observe)(struct Machine *machine, const char *rule, size_t frame_count);
    void *observer;
    Reader *(*input)(struct Machine *machine);
    FILE *output;
    const char *const *arguments;
    // Without this, reaching an extern or a native is fatal.
    Value (*call_c)(struct Machine *machine, const Primitive *primitive, const Value *arguments, Span span);
    // With this, an uncaught error from within that folder is reported at the call that led there.
    const char *library_folder;
    volatile sig_atomic_t is_interrupted; // a signal handler may set it

    const Program *program;
    const Term *term; // NULL when the state is `value`
    Environment *environment;
    Value value;
    Frame *frames;
    Frame *latest_segment; // of the stack; it is used again when the stack comes back to its depth
    Environment *top_level;
    Map globals; // (variable, NULL) -> its entry in `top_level`
    uint64_t steps;
    bool is_mid_line; // of the output

    int status;
    Text message;
    Span blamed; // the place in the message, if it is known as a span
    jmp_buf way_out;
    const Object *raised; // the latest error that reached a handler
    Span raised_at;
} Machine;

// ---- Values and casts (value.c)

// The collector must be started on the thread that runs machines.
void start_collector(void);
void *collected(size_t size);
Value new_value(const Type *type, size_t part_count);
Value literal_value(const Type *type, Literal literal);
// Its bytes directly follow their Bytes, and are padded with NULs to whole words, as the runtime's strings are.
Value string_value(const char *bytes, size_t length);
// NULL for a variable that is bound inside the term at hand.
const Value *find_variable(const Machine *machine, const Environment *environment, const Variable *variable);

// Composition over BRR is memoised.
static inline const Evidence *compose_for(const Machine *machine, const Evidence *first, const Evidence *second) {
    return machine->abstraction->has_bounds ? compose(first, second) : compose_in(machine->abstraction, first, second);
}

// Returns false, and leaves the value alone, if the evidence does not compose.
bool try_cast(const Machine *machine, Value *value, const Evidence *evidence, const Type *type);
Value cast_value(Machine *machine, Value value, const Evidence *evidence, const Type *type, Span span);
Value at_unknown(Machine *machine, Value value);

// With a span, a failure of these is an error. Without one, they give false, or a value without `raw`.
bool cast_at(Machine *machine, Value *value, const Evidence *evidence, const Type *type, const Span *span);
// Takes a value to `via` and on to `target`, as reads and writes do.
Value cast_through(Machine *machine, Value value, const Type *via, const Type *target, const Span *span);
Value element_at(Machine *machine, Value cells, size_t index, const Type *target, const Span *span);

// Casts the value as the test asks, and returns whether it passes.
bool passes_test(Machine *machine, const Term *test, Value *value);

// ---- Records (record.c)

// Its parts, which the caller sets, are in the order of the type's fields.
Value new_record(const Type *type);
Value stored_field(const Object *record, const char *label);
bool is_visible(Value record, const char *label);
// What projecting a visible field from a record at ? would give. The span is as for cast_through.
Value field_at_unknown(Machine *machine, Value record, const char *label, const Span *span);
Value updated_record(const Term *update, const Value *operands);
Value pairs_of_record(Machine *machine, Value record, const Type *pairs, Span span);
// Of equal labels the last counts. The values are at ?, and the result is at [?].
Value record_of_fields(Machine *machine, const char *const *labels, const Value *values, size_t count, Span span);
Value record_of_pairs(Machine *machine, Value pairs, Span span);

// ---- The standard library's containers (contents.c)

Container container_of(Value value);
// At ?, a new array of its elements or of its pairs of key and value; for a buffer, a string.
Value contents_of(Machine *machine, Value value);

// ---- Comparing and hashing (structure.c)

// Of the values that are shown, compared or hashed. The stack has room for this.
enum { DEEPEST_WALK = 1100000 };

int order_of_strings(const Bytes *a, const Bytes *b);
// -1, 0 or 1. Unless it is ordering, only whether that is 0 means anything.
int compare_values(Machine *machine, Value a, Value b, bool is_ordering, Span span);
int64_t hash_value(Machine *machine, Value value, Span span);

// ---- Errors (error.c)

typedef enum { ERROR_FAIL, ERROR_ARITHMETIC, ERROR_RANGE, ERROR_PARSE, ERROR_IO, ERROR_TYPE } ErrorKind;

const Type *error_type(void);
bool is_type_error(Value error);
// These go on at the nearest catch, if there is one. An error without a span has an empty place.
_Noreturn void raise_value(Machine *machine, Value error, const Span *span);
_Noreturn void raise_again(Machine *machine, Value error, const Span *span);
_Noreturn void fail(Machine *machine, ErrorKind kind, const Span *span, const char *format, ...) PRINTF_LIKE(4, 5);
_Noreturn void fail_with(Machine *machine, ErrorKind kind, const Span *span, Value message);
_Noreturn void fail_to_compose(Machine *machine, const Evidence *first, const Evidence *second, Span span);
// Nothing catches these.
_Noreturn void stop(Machine *machine, int status);
_Noreturn void halt(Machine *machine, int status, const char *format, ...) PRINTF_LIKE(3, 4);

static inline void check_interruption(Machine *machine) {
    if (machine->is_interrupted)
        halt(machine, EXIT_INTERRUPTED, "interrupted");
}

// ---- Running (machine.c), the notions of reduction (reduce.c), primitives (primitives.c) and showing (show.c)

// Returns the exit status, and leaves any error in `message`, which the caller frees.
int run_machine(Machine *machine, const Program *program);
// Runs a program that may use the top-level variables of earlier ones, and leaves its result in `value`. Returns false
// if it stopped short, with `status` and `message` set.
bool continue_machine(Machine *machine, const Program *program);
void evaluate(Machine *machine, const Term *term, Environment *environment);
void give(Machine *machine, Value value);
void push_cast(Machine *machine, const Evidence *evidence, const Type *type, Span span);
const Evidence *evidence_for(const Machine *machine, const Term *cast);
void count_step(Machine *machine, const char *rule, size_t frame_count);
Environment *bind_variable(Environment *outer, const Variable *variable, Value value);

// The top frame's term has all the values that it needs.
void reduce(Machine *machine);
Value run_primitive(Machine *machine, const Primitive *primitive, const Value *arguments, Span span);
Value run_operator(Machine *machine, const Term *term, Value left, Value right);
// What print would write.
void append_as_text(Machine *machine, Text *out, Value value);
void write_line(Machine *machine, Value value, bool shows_strings, bool ends_line);
void show_value(Machine *machine, Text *out, Value value);
// Stops soon after `out` has more than `limit` bytes.
void show_start_of_value(Machine *machine, Text *out, Value value, size_t limit);

// ---- Looking at a state (reify.c, print_step.c, retype.c, space.c)

typedef struct {
    Term *whole, *redex;
} Snapshot;

// An abridged term has "..." for what would not fit a screen.
Snapshot reify(const Machine *machine, Arena *arena, size_t frame_count, bool is_abridged);
// A line of a trace. Without a rule, it is that of the final value.
void print_step(Machine *machine, const char *rule, Snapshot snapshot, bool in_colour);
// Returns a subterm that breaks a typing rule, with the rule in `problem`, or NULL.
const Term *retype(const Abstraction *abstraction, Arena *arena, const Term *term, const char **problem);

typedef struct {
    uint64_t with_evidence, without_evidence, largest_evidence;
} Space;

Space measure_space(Arena *arena, const Term *term);
size_t longest_run_of_evidence(const Machine *machine);
double evidence_bound(const Machine *machine);

#endif
