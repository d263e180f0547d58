// The words of the language.
#ifndef GTFL_LEXER_H
#define GTFL_LEXER_H

#include "gtfl/source.h"
#include "gtfl/vocabulary.h"

// clang-format off
#define KEYWORDS(X) \
    X(LET, "let") X(REC, "rec") X(AND, "and") X(IN, "in") X(FUN, "fun") X(IF, "if") X(THEN, "then") X(ELSE, "else") \
    X(TRUE, "true") X(FALSE, "false") X(MATCH, "match") X(WITH, "with") X(END, "end") X(FOR, "for") X(TO, "to") \
    X(DOWNTO, "downto") X(DO, "do") X(DONE, "done") X(WHILE, "while") X(TYPE, "type") X(DATA, "data") \
    X(IMPORT, "import") X(AS, "as") X(EXPORT, "export") X(EXTERN, "extern") X(REF, "ref") X(MAKE_ARRAY, "make_array")

// A sign stands before those that are a prefix of it.
#define SIGNS(X) \
    X(OPEN_ARRAY, "[|") X(CLOSE_ARRAY, "|]") X(PIPE, "|>") \
    X(ARROW, "->") X(FAT_ARROW, "=>") X(ASCRIBE, "::") X(ASSIGN, ":=") \
    X(EQUAL_EQUAL, "==") X(NOT_EQUAL, "!=") X(LESS_EQUAL, "<=") X(GREATER_EQUAL, ">=") X(AND_ALSO, "&&") \
    X(OR_ELSE, "||") X(PLUS_PLUS, "++") X(PLUS_DOT, "+.") X(MINUS_DOT, "-.") X(STAR_DOT, "*.") X(SLASH_DOT, "/.") \
    X(PLUS, "+") X(MINUS, "-") X(STAR, "*") X(SLASH, "/") X(PERCENT, "%") X(EQUAL, "=") X(LESS, "<") X(GREATER, ">") \
    X(OPEN_PAREN, "(") X(CLOSE_PAREN, ")") X(OPEN_BRACKET, "[") X(CLOSE_BRACKET, "]") X(COMMA, ",") X(DOT, ".") \
    X(COLON, ":") X(SEMICOLON, ";") X(QUESTION, "?") X(BAR, "|") X(BANG, "!") X(LAMBDA, "λ")
// clang-format on

typedef enum {
    TOKEN_END_OF_FILE,
    TOKEN_INVALID, // already reported
    TOKEN_INTEGER,
    TOKEN_FLOAT,
    TOKEN_BYTE,
    TOKEN_STRING,
    TOKEN_TEXT_START,  // of an interpolation: $"text{
    TOKEN_TEXT_MIDDLE, // }text{
    TOKEN_TEXT_END,    // }text"
    TOKEN_NAME,
    TOKEN_UPPER_NAME,
#define X(NAME, TEXT) TOKEN_##NAME,
    KEYWORDS(X) SIGNS(X)
#undef X
        TOKEN_KIND_COUNT
} TokenKind;

typedef struct {
    TokenKind kind;
    uint32_t start, end;
    bool starts_line;  // no token precedes it on its line
    bool is_in_margin; // in column 1
    bool is_unclosed;  // an opening bracket that nothing closes
    union {
        const char *name;
        uint64_t magnitude; // of an integer or byte; UINT64_MAX if it is larger
        double real;
        const Bytes *string;
    };
} Token;

// The tokens, on the heap and ending in TOKEN_END_OF_FILE. Each one is counted against `allowance`.
Token *tokenize(const Source *source, Diagnostics *diagnostics, size_t *allowance);

// The first comment between two tokens of a source without errors. If there is none, the span has no source.
Span first_comment(const Source *source, uint32_t start, uint32_t end);

// "'let'", "a name", ...
const char *token_description(TokenKind kind);
// NULL unless it is a keyword.
const char *keyword_text(TokenKind kind);
// The token that closes a bracket, which may be do or match; TOKEN_END_OF_FILE for other tokens.
TokenKind closer_of(TokenKind opener);

#endif
