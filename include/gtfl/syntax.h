// The syntax tree.
#ifndef GTFL_SYNTAX_H
#define GTFL_SYNTAX_H

#include "gtfl/source.h"
#include "gtfl/vocabulary.h"

typedef struct {
    const char *module; // the m of m.Name
    const char *text;
    Span span;
    bool is_punned; // it is a label too, as in the pattern [x]
} Name;

typedef LIST(Name) Names;

typedef struct TypeSyntax TypeSyntax;
typedef LIST(TypeSyntax *) TypeSyntaxes;

typedef enum {
    TYPE_SYNTAX_NAME, // arguments
    TYPE_SYNTAX_VARIABLE,
    TYPE_SYNTAX_UNKNOWN,
    TYPE_SYNTAX_COUNT,     // the first argument of CChars or CArray
    TYPE_SYNTAX_EXTENSION, // base, the record of what is added
    TYPE_SYNTAX_FUNCTION,  // domain, codomain
    TYPE_SYNTAX_ARRAY,     // element
    TYPE_SYNTAX_REF,       // element
    TYPE_SYNTAX_RECORD,    // fields, or the parts of a tuple
} TypeSyntaxKind;

typedef enum { LITERAL_INT, LITERAL_FLOAT, LITERAL_BOOL, LITERAL_STRING, LITERAL_UNIT } LiteralKind;

struct TypeSyntax {
    Span span;
    Name name;
    TypeSyntaxKind kind;
    TypeSyntaxes parts;
    Names labels;
    bool is_row;
    uint32_t count;
};

typedef struct Expr Expr;
typedef LIST(Expr *) Exprs;

typedef enum {
    PATTERN_NAME, // or _
    PATTERN_LITERAL,
    PATTERN_CONSTRUCTOR, // fields
    PATTERN_RECORD,      // fields, or the parts of a tuple
    PATTERN_ARRAY,       // elements
    PATTERN_TYPED,       // pattern
    PATTERN_AS,          // pattern
} PatternKind;

typedef struct Pattern Pattern;
typedef LIST(Pattern *) Patterns;

struct Pattern {
    PatternKind kind;
    Span span;
    Patterns parts;
    Name name; // that it binds, or its constructor
    Names labels;
    TypeSyntax *type;
    const Expr *literal;
};

// Also an anonymous function, which has no name and no result type.
typedef struct {
    Name name;
    Patterns parameters;
    TypeSyntax *result;
    Expr *body;
    uint32_t end_of_parameters; // with any parentheses, which a pattern's span leaves out
} Binding;

typedef enum { TAKES_VALUE, TAKES_ERROR, TAKES_TYPE_ERROR } Takes;

typedef struct {
    Takes takes;
    Patterns alternatives;
    Expr *guard; // NULL without one
    Expr *body;
} Arm;

typedef enum {
    EXPR_LITERAL,
    EXPR_INTERPOLATION, // texts and holes
    EXPR_NAME,
    EXPR_ASCRIBE,     // subject
    EXPR_FUNCTION,    // in `bindings`
    EXPR_APPLY,       // function, argument
    EXPR_IF,          // test, yes, and perhaps no
    EXPR_RECORD,      // fields, or the parts of a tuple
    EXPR_REPLACE,     // record, the fields after "with"
    EXPR_EXTEND,      // record, the fields after "and"
    EXPR_PIPE,        // argument, function
    EXPR_PROJECT,     // record
    EXPR_BINARY,      // left, right
    EXPR_AND,         // left, right
    EXPR_OR,          // left, right
    EXPR_BLOCK,       // lets and expressions, the last of them an expression
    EXPR_LET,         // only in a block or as an item
    EXPR_LET_REC,     // likewise
    EXPR_LET_PATTERN, // likewise: value
    EXPR_WHILE,       // test, body
    EXPR_FOR,         // first, last, body; or with a pattern: array, body
    EXPR_TABULATE,    // likewise
    EXPR_REF,         // value
    EXPR_ARRAY,       // elements
    EXPR_MAKE_ARRAY,  // length, value
    EXPR_INDEX,       // array, index
    EXPR_DEREF,       // ref
    EXPR_ASSIGN,      // an EXPR_INDEX or EXPR_DEREF, value
    EXPR_MATCH,       // subject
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
            Pattern *pattern;
        };
        TypeSyntax *annotation;
        LIST(Binding) bindings;
        Names labels;
        Operator op;
        LIST(Arm) arms;
    };
};

typedef struct {
    Name name;
    TypeSyntaxes fields;
} ConstructorSyntax;

// It has either a body or constructors.
typedef struct {
    Name name;
    Names parameters;
    TypeSyntax *body;
    LIST(ConstructorSyntax) constructors;
} TypeDeclaration;

typedef enum {
    ITEM_EXPRESSION,
    ITEM_LET,
    ITEM_TYPE,
    ITEM_TYPE_REC,
    ITEM_DATA,
    ITEM_IMPORT,
    ITEM_EXTERN,
    ITEM_LIBRARY,
    ITEM_C_SOURCE,
    ITEM_C_CONSTANT,
    ITEM_C_TYPE,
    ITEM_C_STRUCT,
    ITEM_BROKEN
} ItemKind;

// A broken item had a syntax error; it has a name if it got as far as declaring one.
typedef struct Item {
    ItemKind kind;
    bool is_exported;
    Span span;
    Expr *expr;
    Name name;           // of an extern, or an import's alias
    TypeSyntax *type;    // of an extern function or struct
    const Bytes *string; // a path, an extern's name in C, or a library's name
    LIST(TypeDeclaration) types;
    Span extent;         // from its first token through its last
    bool is_mended;      // it had a syntax error, and this is a guess at what is meant
    bool may_hide_names; // of a mended item: it may have been meant to declare more
} Item;

typedef LIST(Item) Items;

static const char ADVICE_ON_TRY[] =
    "errors are caught by the arms of a match, as in match f x with catch [message] => ... end";

// Reports what it cannot parse and goes on with the next item. Tokens are counted against `allowance`.
Items parse(Arena *arena, const Source *source, Diagnostics *diagnostics, size_t *allowance);
// The same for text that is being written: an item with a syntax error is mended if it can be, with _ for what it
// lacks. A dot that stands apart from a keyword, or before column 1, is taken to lack its label. The grammar allows
// both, so that error sets `*is_in_doubt`.
Items parse_draft(Arena *arena, const Source *source, Diagnostics *diagnostics, size_t *allowance, bool *is_in_doubt);

// ---- A text as an editor colours it (lexemes.c)

typedef enum {
    LEXEME_NAME,
    LEXEME_KEYWORD,
    LEXEME_NUMBER,
    LEXEME_STRING, // or the text between an interpolation's holes
    LEXEME_COMMENT,
    LEXEME_SIGN,
    LEXEME_INVALID
} LexemeKind;

// A comment of several lines is a lexeme for each.
typedef struct {
    LexemeKind kind;
    uint32_t start, end;
} Lexeme;

typedef LIST(Lexeme) Lexemes;

Lexemes find_lexemes(Arena *arena, const Source *source);
Strings all_keywords(Arena *arena);

#endif
