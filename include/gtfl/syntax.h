// The syntax tree.
#ifndef GTFL_SYNTAX_H
#define GTFL_SYNTAX_H

#include "gtfl/source.h"
#include "gtfl/vocabulary.h"

typedef struct {
    const char *module; // the m of m.Name
    const char *text;
    Span span;
} Name;

typedef LIST(Name) Names;

typedef struct TypeSyntax TypeSyntax;
typedef LIST(TypeSyntax *) TypeSyntaxes;

typedef enum {
    TYPE_SYNTAX_NAME,
    TYPE_SYNTAX_UNKNOWN,
    TYPE_SYNTAX_UNIT,     // of the parameter ()
    TYPE_SYNTAX_FUNCTION, // domain, codomain
    TYPE_SYNTAX_ARRAY,    // element
    TYPE_SYNTAX_REF,      // element
    TYPE_SYNTAX_RECORD,   // fields
} TypeSyntaxKind;

typedef enum { LITERAL_INT, LITERAL_FLOAT, LITERAL_BOOL, LITERAL_STRING, LITERAL_UNIT } LiteralKind;

struct TypeSyntax {
    Span span;
    Name name;
    TypeSyntaxKind kind;
    TypeSyntaxes parts;
    Names labels;
    bool is_row;
};

typedef struct Expr Expr;
typedef LIST(Expr *) Exprs;

typedef struct {
    Name name;
    TypeSyntax *type; // NULL without an annotation
} Parameter;

// Also an anonymous function, which has no name and no result type.
typedef struct {
    Name name;
    LIST(Parameter) parameters;
    TypeSyntax *result;
    Expr *body;
} Binding;

typedef struct {
    Name constructor; // without text for _
    Names fields;
} Pattern;

typedef enum {
    EXPR_LITERAL,
    EXPR_NAME,
    EXPR_ASCRIBE,    // subject
    EXPR_FUNCTION,   // in `bindings`
    EXPR_APPLY,      // function, argument
    EXPR_IF,         // test, yes, and perhaps no
    EXPR_RECORD,     // fields
    EXPR_PROJECT,    // record
    EXPR_BINARY,     // left, right
    EXPR_AND,        // left, right
    EXPR_OR,         // left, right
    EXPR_BLOCK,      // lets and expressions, the last of them an expression
    EXPR_LET,        // only in a block or as an item
    EXPR_LET_REC,    // likewise
    EXPR_WHILE,      // test, body
    EXPR_FOR,        // first, last, body
    EXPR_TABULATE,   // first, last, body
    EXPR_REF,        // value
    EXPR_ARRAY,      // elements
    EXPR_MAKE_ARRAY, // length, value
    EXPR_INDEX,      // array, index
    EXPR_DEREF,      // ref
    EXPR_ASSIGN,     // an EXPR_INDEX or EXPR_DEREF, value
    EXPR_MATCH,      // subject, one body per pattern
} ExprKind;

struct Expr {
    ExprKind kind;
    uint32_t height;
    bool starts_line;
    Span span;
    Exprs parts;
    union {
        struct {
            LiteralKind literal_kind;
            Literal literal;
        };
        struct {
            Name name; // the name itself, a projection's label or a range's index
            int step;
        };
        TypeSyntax *annotation;
        LIST(Binding) bindings;
        Names labels;
        Operator op;
        LIST(Pattern) patterns;
    };
};

typedef struct {
    Name name;
    TypeSyntaxes fields;
} ConstructorSyntax;

typedef struct {
    Name name;
    LIST(ConstructorSyntax) constructors;
} DataSyntax;

typedef enum { ITEM_EXPRESSION, ITEM_LET, ITEM_TYPE, ITEM_DATA, ITEM_IMPORT, ITEM_EXTERN, ITEM_BROKEN } ItemKind;

// A broken item had a syntax error; it has a name if it got as far as declaring one.
typedef struct {
    ItemKind kind;
    bool is_exported;
    Span span;
    Expr *expr;
    Name name;           // of a type or an extern, or an import's alias
    TypeSyntax *type;    // of a type or an extern
    const Bytes *string; // an import's path or an extern's name in C
    LIST(DataSyntax) data;
} Item;

typedef LIST(Item) Items;

// Reports what it cannot parse and goes on with the next item. Tokens are counted against `allowance`.
Items parse(Arena *arena, const Source *source, Diagnostics *diagnostics, size_t *allowance);

#endif
