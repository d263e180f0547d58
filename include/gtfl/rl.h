// RL, the paper's runtime language, with the rest of GTFL added.
//
// Every term keeps its subterms in `parts`, in the order of evaluation, and the variables that it binds in `binds`.
// A pass therefore handles only the kinds of term that it cares about, and loops over the rest with what parts.h says
// of each kind. Variables are renamed apart: two occurrences mean the same variable exactly when they have the same
// address.
#ifndef GTFL_RL_H
#define GTFL_RL_H

#include "gtfl/container.h"
#include "gtfl/source.h"
#include "gtfl/theory.h"
#include "gtfl/vocabulary.h"

typedef struct Term Term;
typedef struct Variable Variable;
typedef LIST(Term *) Terms;
typedef LIST(Variable *) Variables;
typedef LIST(const Type *) Types;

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
    Span span;
    Types declared_fields; // not erased
} Constructor;

// A data type's Type has this as its identity.
struct DataType {
    const Type *type;
    LIST(Constructor) constructors;
    uint32_t field_count;
    Types parameters; // that the declared fields mention
    bool is_generic;
    bool holds_anything; // it is generic or a field has a ?, so its uses may hold very different things
    Container container;
    const char *c_tag; // of an extern type, whose one constructor holds the pointer and has no name in the language
};

// What analyses must know about a primitive beyond its type.
typedef enum {
    ROLE_PLAIN,
    ROLE_MEASURES,      // gives the length of an array, which never changes
    ROLE_SHOWS,         // looks at all that its argument holds
    ROLE_STOPS,         // never returns
    ROLE_READS_STRINGS, // reads the elements of its argument
    ROLE_MAKES_STRINGS, // allocates its result
    ROLE_MAKES_CELLS,   // allocates an array whose cells hold no value yet
    ROLE_CLEARS,        // makes a cell like that again, or lets C write to them all
    ROLE_DESCRIBES,     // looks only at the shape of its argument
    ROLE_REFUSES,       // reports its argument as a type error
    ROLE_REBUILDS,      // puts the parts of its argument into a value that the runtime lays out
    ROLE_RAISES,        // gives its argument to any handler, and never returns
    ROLE_EXTERN,        // a C function of the user's
    ROLE_NATIVE,        // a function of the runtime's that the standard library declares; see docs/development.md
} Role;

typedef enum { VISIBLE_TO_ALL, VISIBLE_TO_LIBRARY, VISIBLE_TO_NONE } Visibility;

// How a value crosses to C. Those up to C_BYTES are a word on both sides, and the code generator converts them. The
// others reach it as a pointer, for which the checker writes the glue.
typedef enum {
    C_VOID,
    C_BOOL,
    C_INTEGER,
    C_REAL,
    C_POINTER,
    C_STRING,
    C_BYTES,    // a String that may hold NUL
    C_BUFFER,   // of std/bytes, which C may write to
    C_HANDLE,   // an extern type
    C_NULLABLE, // an Option of its one part
    C_REF,      // the address of a copy of its one part
    C_ELEMENTS, // an Array, as the address of its elements
    C_FUNCTION, // the parameters and then the result
    C_STRUCT,   // a record, by value
    C_CHARS,    // a String in an array of char inside a struct
    C_ARRAY,    // any other array inside a struct
    C_NONE,
} CKind;

typedef struct CType {
    CKind kind;
    const Type *type; // in GTFL, not erased
    uint64_t size, alignment;
    LIST(const struct CType *) parts;
    Strings labels;    // of a struct, in C's order
    uint64_t *offsets; // likewise
    const char *tag;   // of the struct that a handle points to
    bool is_signed;
    bool is_scoped;                // a callback that C uses only until the call returns
    bool is_readable, is_writable; // in C's memory
    uint64_t field_count;          // at every depth, with an array's counted once
} CType;

static inline bool is_c_word(const CType *type) {
    return type->kind <= C_BYTES;
}

static inline const CType *c_result(const CType *function) {
    return function->parts.items[function->parts.count - 1];
}

// How a function looks from C. Without a name, it is the primitive that makes a callback of this type.
typedef struct {
    const char *name;
    const CType *type;
} CSignature;

typedef enum {
#define PREDEFINED(NAME, ...) PREDEFINED_##NAME,
#include "gtfl/predefined.def"
    PREDEFINED_COUNT
} Predefined;

// A predefined name or an extern.
typedef struct {
    const char *name;
    const Type *type;
    uint32_t arity;
    Role role;
    CSignature c;     // of an extern
    Predefined which; // of any other
    Visibility visibility;
} Primitive;

static inline bool is_written_in_c(const Primitive *primitive) {
    return primitive->role == ROLE_EXTERN || primitive->role == ROLE_NATIVE;
}

// Its argument is a function from the frame of a callback's arguments to ().
static inline bool makes_callback(const Primitive *primitive) {
    return primitive->role == ROLE_EXTERN && !primitive->c.name;
}

static inline bool never_returns(const Primitive *primitive) {
    return primitive->role == ROLE_STOPS || primitive->role == ROLE_REFUSES || primitive->role == ROLE_RAISES;
}

typedef enum {
    REASON_ANNOTATION,
    REASON_PARAMETER,
    REASON_DECLARATION, // of the name that is called or assigned to
    REASON_IF,
    REASON_MISSING_ELSE,
    REASON_MATCH,
    REASON_ELEMENTS,
} ReasonKind;

// What in the source asks for a cast's type. Messages point at it.
typedef struct {
    ReasonKind kind;
    Span span;
    bool is_inferred;   // of a join: nothing around it asks for a type of its own
    Span narrowest;     // of a join of records: the part that has the fewest fields
    const char *advice; // for when the cast fails
} Reason;

// The evidence that a cast term applies. One cast of the elaboration is a leaf; pre-composition makes trees, which
// are kept so that a failure can be traced to its leaf.
typedef struct Cast {
    const Evidence *evidence; // NULL is ⊥
    Span span;
    const Reason *reason; // NULL if the term around it says enough, as an operator does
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
    TERM_UPDATE,    // record, the fields as written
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
    TERM_TEST,      // subject, an arm for the value if its cast succeeds, otherwise
    TERM_CATCH,     // subject, an arm for its value, an arm for its error
    TERM_JOIN,      // a term that may jump, an arm for where it jumps to
    TERM_JUMP,      // the values that the arm binds; it stands in tail position within its join
    TERM_ARM,       // body; binds what its parent gives it, such as a constructor's fields
    TERM_CONSTRUCT, // no parts as a curried value, or all the fields
    TERM_PRIMITIVE, // no parts as a curried value, or all the arguments
} TermKind;

// Why a lambda exists.
typedef enum {
    ORIGIN_SOURCE,
    ORIGIN_EXPORT,   // C calls it, and nothing else does, so it may have any number of parameters
    ORIGIN_STAND_IN, // for a known function where that is used as a value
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
                const Reason *reason;
            };
            // A test has a target and a cast too. A deep one also fetches every part that the target gives a type.
            bool is_deep;
        };
        struct {
            const char *name; // of a lambda
            Origin origin;
        };
        const char *label;   // of a projection
        const char **labels; // of the fields of a record or an update
        Variable *point;     // names a join, and has a function's type from the types of what it binds
        Operator op;
        int step;                       // of a range: 1 or -1
        const Type *element;            // at which a read or write sees the cells
        const Constructor *constructor; // NULL in any other arm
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

// With a type as the checker knows it, before erasure.
typedef struct {
    const char *name;
    const Type *type;
} Typing;

// A value or type that the root file exports, as a reader is told of it.
typedef struct {
    const char *name;
    Span span; // of the name
    const char *signature;
    const Type *type; // a value's, or the one that is named
} Description;

// A name by which a file can write a type, from the end of the item that declares or imports it.
typedef struct {
    const char *name;
    const Type *type; // not erased
    bool is_generic, is_from_library;
    Span item;
} NamedType;

typedef struct {
    Arena *arena;
    Term *body; // a block of all files' items, ending in the result
    const Source *root;
    LIST(const Source *) sources;
    LIST(Typing) names;      // the root file's top-level names
    const Type *result_type; // likewise not erased
    bool has_result;         // the last item is an expression
    LIST(Export) exports;
    LIST(Description) interface;
    LIST(NamedType) type_names;
    Variables exported; // the values that the root file offers to others
    Strings libraries;  // of the system, that its files ask to be linked with
    Strings c_sources;  // likewise
    Map aliases;        // (type, NULL) -> the root file's name for it
} Program;

#include "gtfl/parts.h"

// ---- Building and copying terms (term.c)

Term *new_term(Arena *arena, TermKind kind, const Type *type, Span span);
Term *with_parts(Arena *arena, Term *term, size_t count, Term *const *parts);
#define NEW_TERM(arena, kind, type, span, ...)                                                                         \
    with_parts(arena, new_term(arena, kind, type, span), COUNT_OF(((Term *[]){__VA_ARGS__})), (Term *[]){__VA_ARGS__})

Variable *new_variable(Arena *arena, const char *name, const Type *type, Span span);
Term *variable_term(Arena *arena, Variable *variable, Span span);
Term *let_term(Arena *arena, Variable *variable, Term *value);
Term *unit_term(Arena *arena, Span span);
Term *int_term(Arena *arena, int64_t number, Span span);
// As a curried value.
Term *primitive_term(Arena *arena, const Primitive *primitive, Span span);
// It binds one variable, or none for NULL.
Term *arm_term(Arena *arena, Variable *bound, Term *body);

// The record type of the fields that an update writes.
const Type *written_fields(const Term *update);
const Type *result_after(const Type *function, size_t argument_count);
// Leaves the lambda its first `count` parameters, and moves any others to a lambda in its body.
void curry_after(Arena *arena, Term *lambda, size_t count);
size_t term_size(const Term *term);
// Gives the copy fresh variables, and adds (old, NULL) -> new to `renaming` for each.
Term *copy_term(Arena *arena, const Term *term, Map *renaming);

// ---- Predefined names (predefined.c)

const Primitive *predefined(Predefined which);

// ---- The typing rules (typing.c) and the verifier (verify.c)

enum { MAX_ARITY = 24 };

// What the passes so far have promised. Each stage includes the earlier ones.
typedef struct {
    // Casts have their evidence, and stand neither on a cast nor on a term that passes on a part's value. A cast that
    // only takes a base type to ? is left out, as is that of a projection.
    bool is_simplified;
    // Primitives and constructors have all their arguments, and lambdas at most MAX_ARITY parameters.
    bool is_saturated;
    // Every term and variable has its `values`.
    bool is_analysed;
} Promises;

static const Promises RL_ELABORATED = {0}, RL_SIMPLIFIED = {true}, RL_SATURATED = {true, true},
                      RL_ANALYSED = {true, true, true};

// Whether the term's type follows from those of its parts. A cast's depends on its evidence instead.
bool follows_typing_rule(const Term *term, bool is_simplified);
// Why this is not evidence for the cast's judgement, or NULL.
const char *fault_in_evidence(const Abstraction *abstraction, const Term *cast, const Evidence *evidence,
                              bool is_simplified);
// What is wrong with the program, and where, or NULL.
const char *verify_rl(const Program *program, Promises promises);
// ---- Printing (print.c)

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
