// What each kind of term does with its parts, and their names. It is a part of rl.h.
//
// kinds.c answers each question in an exhaustive switch, so the C compiler lists what a new kind of term has to say.
#ifndef GTFL_PARTS_H
#define GTFL_PARTS_H

// Those that always run come first.
typedef enum {
    PART_OPERAND,  // runs once, before the term does its own work
    PART_RESULT,   // likewise, and its value is the term's
    PART_BRANCH,   // may run, and its value is then the term's
    PART_REPEATED, // runs any number of times
    PART_DEFERRED, // runs when the function is called
} PartRole;

// What a term may do besides running its parts.
typedef enum {
    EFFECT_NONE,
    EFFECT_MAY_STOP, // it may fail or never end, or does input or output
    EFFECT_WRITES,   // also, it changes a cell of its subject
    EFFECT_ANYTHING, // it runs code that is not among its parts
} Effect;

// Where the variables in `binds` are visible.
typedef enum {
    SCOPE_NONE,
    SCOPE_BODY,
    SCOPE_REST_OF_BLOCK,
    SCOPE_PARTS_AND_REST_OF_BLOCK,
} Scope;

PartRole role_of_part(const Term *term, size_t index);
Effect effect_of(const Term *term);
Scope scope_of(const Term *term);

size_t parts_that_always_run(const Term *term);
// Whether the term's value is that of this part, as with a branch: the tail positions, casts apart.
bool passes_value_of(const Term *term, size_t index);
bool is_loop(const Term *term);
bool is_declaration(const Term *term);
bool declares_functions(const Term *term);

static inline Term *part(const Term *term, size_t index) {
    assert(index < term->parts.count);
    return term->parts.items[index];
}

static inline Term *last_part(const Term *term) {
    return part(term, term->parts.count - 1);
}

#define NAMED_PART(name, index, has_one)                                                                               \
    static inline Term *name(const Term *term) {                                                                       \
        assert(has_one);                                                                                               \
        return part(term, index);                                                                                      \
    }

// What a cast, projection, update, read, write, match, test, catch or application looks at first.
NAMED_PART(subject_of, 0, role_of_part(term, 0) == PART_OPERAND)
NAMED_PART(body_of, term->parts.count - 1, scope_of(term) == SCOPE_BODY || is_loop(term))
// Of a declaration's first variable, or of a new ref.
NAMED_PART(value_of, 0, is_declaration(term) || term->kind == TERM_CELLS)
NAMED_PART(callee_of, 0, term->kind == TERM_APPLY)
NAMED_PART(argument_of, 1, term->kind == TERM_APPLY)
NAMED_PART(condition_of, 0, term->kind == TERM_IF || term->kind == TERM_WHILE)
NAMED_PART(then_of, 1, term->kind == TERM_IF || term->kind == TERM_TEST)
NAMED_PART(else_of, 2, term->kind == TERM_IF || term->kind == TERM_TEST)
NAMED_PART(value_arm_of, 1, term->kind == TERM_CATCH)
NAMED_PART(error_arm_of, 2, term->kind == TERM_CATCH)
NAMED_PART(jumper_of, 0, term->kind == TERM_JOIN)
NAMED_PART(landing_of, 1, term->kind == TERM_JOIN)
NAMED_PART(left_of, 0, term->kind == TERM_BINARY)
NAMED_PART(right_of, 1, term->kind == TERM_BINARY)
NAMED_PART(first_index_of, 0, term->kind == TERM_FOR || term->kind == TERM_TABULATE)
NAMED_PART(last_index_of, 1, term->kind == TERM_FOR || term->kind == TERM_TABULATE)
NAMED_PART(length_of, 0, term->kind == TERM_FILL)

#undef NAMED_PART

static inline void set_subject(Term *term, Term *subject) {
    term->parts.items[0] = subject;
}

static inline Terms arms_of(const Term *match) {
    assert(match->kind == TERM_MATCH);
    return (Terms){match->parts.items + 1, match->parts.count - 1, 0};
}

// For a primitive: whether it is the allocation site of its result, and whether the runtime lays that out instead.
static inline bool makes_array(const Term *call) {
    Role role = call->primitive->role;
    return role == ROLE_MAKES_STRINGS || role == ROLE_MAKES_CELLS ||
           (role == ROLE_NATIVE && call->type->kind == TYPE_ARRAY);
}

static inline bool makes_any_value(const Term *call) {
    Role role = call->primitive->role;
    return role == ROLE_REBUILDS || (role == ROLE_NATIVE && call->type->kind == TYPE_UNKNOWN);
}

// Whether the compiler has cut this lambda out of a larger function.
static inline bool is_piece(const Term *lambda) {
    return lambda->origin == ORIGIN_FRAGMENT || lambda->origin == ORIGIN_STRETCH;
}

// NULL unless the term reads or writes an array.
static inline Term *index_of(const Term *term) {
    bool has_index =
        (term->kind == TERM_READ && term->parts.count == 2) || (term->kind == TERM_WRITE && term->parts.count == 3);
    return has_index ? part(term, 1) : NULL;
}

static inline Term *without_casts(Term *term) {
    while (term->kind == TERM_CAST)
        term = subject_of(term);
    return term;
}

#endif
