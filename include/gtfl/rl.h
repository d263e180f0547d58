// RL, the paper's runtime language, with the rest of GTFL added; and the passes over it.
//
// Every term keeps its subterms in `parts`, in the order of evaluation, and the variables that it binds in `binds`.
// A pass therefore handles only the kinds of term that it cares about and loops over the rest. Variables are renamed
// apart: two occurrences mean the same variable exactly when they have the same address.
#ifndef GTFL_RL_H
#define GTFL_RL_H

#include "gtfl/evidence.h"
#include "gtfl/source.h"

typedef struct Term Term;
typedef struct Variable Variable;
typedef LIST(Term *) Terms;
typedef LIST(Variable *) Variables;
typedef LIST(const Type *) Types;

typedef struct {
    const char *bytes;
    size_t length;
} Bytes;

// The term's type says which member holds; a Bool is 0 or 1, and () is 0.
typedef union {
    int64_t integer;
    double real;
    const Bytes *string;
} Literal;

// clang-format off
#define OPERATORS(X) \
    X(ADD, "+", INT) X(SUBTRACT, "-", INT) X(MULTIPLY, "*", INT) X(DIVIDE, "/", INT) X(REMAINDER, "%", INT) \
    X(FLOAT_ADD, "+.", FLOAT) X(FLOAT_SUBTRACT, "-.", FLOAT) X(FLOAT_MULTIPLY, "*.", FLOAT) \
    X(FLOAT_DIVIDE, "/.", FLOAT) X(APPEND, "++", STRING) \
    X(EQUAL, "=", UNKNOWN) X(NOT_EQUAL, "!=", UNKNOWN) X(LESS, "<", UNKNOWN) X(LESS_EQUAL, "<=", UNKNOWN) \
    X(GREATER, ">", UNKNOWN) X(GREATER_EQUAL, ">=", UNKNOWN)
// clang-format on

typedef enum {
#define X(NAME, TEXT, OPERAND) OPERATOR_##NAME,
    OPERATORS(X)
#undef X
} Operator;

const char *operator_text(Operator op);
// TYPE_UNKNOWN for a comparison.
TypeKind operand_kind(Operator op);
// Whether two values of this kind may be compared with `op`.
bool is_comparable(Operator op, TypeKind kind);

typedef struct DataType DataType;

typedef struct {
    const char *name;
    const DataType *owner;
    uint32_t index;
    uint32_t first_field; // how many fields the earlier constructors have
    Types fields;
} Constructor;

// A data type's Type has this as its identity.
struct DataType {
    const Type *type;
    LIST(Constructor) constructors;
    uint32_t field_count;
};

// What analyses must know about a primitive beyond its type.
typedef enum {
    ROLE_PLAIN,
    ROLE_SHOWS,         // looks at all that its argument holds
    ROLE_STOPS,         // never returns
    ROLE_READS_STRINGS, // reads the elements of its argument
    ROLE_MAKES_STRINGS, // allocates its result
    ROLE_EXTERN,        // a C function of the user's
} Role;

// How a function looks from C: for each parameter and then the result, whether an Int is a CInt.
typedef struct {
    const char *name;
    const bool *is_c_int;
} CSignature;

// A predefined name or an extern.
typedef struct {
    const char *name;
    const Type *type;
    uint32_t arity;
    Role role;
    CSignature c;
} Primitive;

// The evidence that a cast term applies. One cast of the elaboration is a leaf; pre-composition makes trees, which
// are kept so that a failure can be traced to its leaf.
typedef struct Cast {
    const Evidence *evidence; // NULL is ⊥
    Span span;
    const char *advice;
    const struct Cast *first, *second;
    const char *context; // of a cast that is derived from a value's evidence: what it checks
} Cast;

// `first` and then `second`, of which either may be NULL for no cast.
const Cast *precompose(Arena *arena, const Cast *first, const Cast *second);

struct Variable {
    const char *name;
    const Type *type;
    Span span;
    bool is_imported;              // declared at the top level of a file other than the root
    const struct ValueSet *values; // set by the flow analysis
};

typedef enum {
    TERM_CONSTANT,
    TERM_VARIABLE,
    TERM_CAST,      // ε e
    TERM_LAMBDA,    // λ binds... . body
    TERM_APPLY,     // function, argument
    TERM_IF,        // test, yes, no
    TERM_RECORD,    // the fields as written
    TERM_PROJECT,   // record
    TERM_BINARY,    // left, right
    TERM_BLOCK,     // statements..., result
    TERM_LET,       // a statement: binds[0] = value, for the rest of the block
    TERM_LET_REC,   // a statement: binds[i] = lambda i
    TERM_WHILE,     // test, body
    TERM_FOR,       // first, last, body; binds the index
    TERM_TABULATE,  // the same, collecting the body's values in an array
    TERM_CELLS,     // the elements of a new array or ref
    TERM_FILL,      // length, element
    TERM_READ,      // array, index; or ref
    TERM_WRITE,     // array, index, value; or ref, value
    TERM_MATCH,     // subject, arms...
    TERM_ARM,       // body; binds the constructor's fields
    TERM_CONSTRUCT, // no parts as a curried value, or all the fields
    TERM_PRIMITIVE, // no parts as a curried value, or all the arguments
} TermKind;

// Why a lambda exists.
typedef enum {
    ORIGIN_SOURCE,
    ORIGIN_EXPORT,   // C calls it, and nothing else does, so it may have any number of parameters
    ORIGIN_FRAGMENT, // a piece of a huge function
    ORIGIN_STRETCH,  // a piece of a long sequence
} Origin;

struct Term {
    TermKind kind;
    const Type *type;
    Span span;
    Terms parts;
    Variables binds;
    union {
        Literal literal;
        Variable *variable;
        struct {
            // The elaboration says only which judgement a cast stands for: the subject's type ≲ `target`. A branch's
            // target is the join over BRR, and so more precise than the term's type. simplify() sets `cast`.
            const Type *target;
            union {
                const Cast *cast;
                const char *advice;
            };
        };
        struct {
            const char *name; // of a lambda
            Origin origin;
        };
        const char *label;   // of a projection
        const char **labels; // of a record
        Operator op;
        int step;                       // of a range: 1 or -1
        const Type *element;            // at which a read or write sees the cells
        const Constructor *constructor; // NULL in the arm _
        const Primitive *primitive;
    };
    const struct ValueSet *values; // set by the flow analysis
};

// A function of the root file that C can call. The lambda passes its arguments on to the exported value.
typedef struct {
    Variable *variable;
    Variables parameters;
    CSignature c;
} Export;

typedef struct {
    Arena *arena;
    Term *body; // a block of all files' items, ending in the result
    const Source *root;
    LIST(const Source *) sources;
    Variables names; // the root file's top-level names
    bool has_result; // the last item is an expression
    LIST(Export) exports;
    Map aliases; // (type, NULL) -> the root file's name for it
} Program;

// ---- Building and copying terms (rl.c)

Term *new_term(Arena *arena, TermKind kind, const Type *type, Span span);
Term *with_parts(Arena *arena, Term *term, size_t count, Term *const *parts);
#define NEW_TERM(arena, kind, type, span, ...)                                                                         \
    with_parts(arena, new_term(arena, kind, type, span), COUNT_OF(((Term *[]){__VA_ARGS__})), (Term *[]){__VA_ARGS__})

Variable *new_variable(Arena *arena, const char *name, const Type *type, Span span);
Term *variable_term(Arena *arena, Variable *variable, Span span);
Term *let_term(Arena *arena, Variable *variable, Term *value);
Term *unit_term(Arena *arena, Span span);

static inline Term *part(const Term *term, size_t index) {
    return term->parts.items[index];
}

static inline Term *last_part(const Term *term) {
    return term->parts.items[term->parts.count - 1];
}

static inline Term *without_casts(Term *term) {
    while (term->kind == TERM_CAST)
        term = part(term, 0);
    return term;
}

// NULL unless the term reads or writes an array.
static inline Term *index_part(const Term *term) {
    bool is_access = term->kind == TERM_READ || term->kind == TERM_WRITE;
    return is_access && term->parts.count == 2U + (term->kind == TERM_WRITE) ? part(term, 1) : NULL;
}

static inline bool declares_functions(const Term *term) {
    return (term->kind == TERM_LET || term->kind == TERM_LET_REC) && part(term, 0)->kind == TERM_LAMBDA;
}

static inline bool is_loop_term(const Term *term) {
    return term->kind == TERM_WHILE || term->kind == TERM_FOR || term->kind == TERM_TABULATE;
}

// Whether the term's value is that of this part, as with a branch: the tail positions, casts apart.
bool passes_value_of(const Term *term, size_t index);
const Type *result_after(const Type *function, size_t argument_count);
// Leaves the lambda its first `count` parameters, and moves any others to a lambda in its body.
void curry_after(Arena *arena, Term *lambda, size_t count);
size_t term_size(const Term *term);
// Gives the copy fresh variables, and adds (old, NULL) -> new to `renaming` for each.
Term *copy_term(Arena *arena, const Term *term, Map *renaming);

// ---- Predefined names (predefined.c)

size_t predefined_count(void);
const Primitive *predefined(size_t index);
// Makes a simplified program show its result, through a primitive that has no name in the language.
void show_result(Program *program);

// ---- Passes, in their order

// Gives every cast its evidence, moves casts into branches, pre-composes neighbours and drops identities. A
// projection absorbs its cast. Warns of casts that must fail.
void simplify(Program *program, Diagnostics *diagnostics);
// Replaces names for constants, for other names and for a record's known fields by what they stand for.
void propagate(Program *program);
// Makes every use of a primitive, a constructor or a known function a full application, inside a new lambda if need
// be, and splits lambdas that have more than MAX_ARITY parameters.
enum { MAX_ARITY = 24 };
void saturate(Program *program);
// Removes unused declarations that have no effect: all of them, or just the imported ones.
void prune(Program *program, bool keeps_root);
// Cuts each function or top-level item that has more terms than this into small functions.
void fragment(Program *program, size_t largest);
// Cuts each long sequence of statements that may run many times into functions.
void cut_long_sequences(Program *program);

// ---- Printing (print_rl.c)

typedef struct {
    InitialEvidence *initial; // gives casts their evidence; without it they show their `cast`
    bool is_one_line;
    const Term *marked;
    const char *mark_start, *mark_end;
} TermStyle;

void print_term(Text *out, const Term *term, TermStyle style);
// With `is_simplified`, casts show their `cast`; before that, their initial evidence.
void print_program(Text *out, const Program *program, bool is_simplified);

#endif
