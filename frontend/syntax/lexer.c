// Splits a source into tokens.
#include "lexer.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    const char *text;
    TokenKind kind;
} Word;

#define X(NAME, TEXT) {TEXT, TOKEN_##NAME},
static const Word keywords[] = {KEYWORDS(X){"True", TOKEN_TRUE}, {"False", TOKEN_FALSE}};
static const Word signs[] = {SIGNS(X){"\\", TOKEN_LAMBDA}, {"→", TOKEN_ARROW}};
#undef X

const char *token_description(TokenKind kind) {
#define X(NAME, TEXT) "'" TEXT "'",
    static const char *const descriptions[] = {
        "the end of the file", "an invalid token",  "a number", "a number", "a byte", "a string", "a name",
        "a capitalised name",  KEYWORDS(X) SIGNS(X)};
#undef X
    return descriptions[kind];
}

bool is_keyword(TokenKind kind) {
    for (size_t i = 0; i < COUNT_OF(keywords); i++)
        if (keywords[i].kind == kind)
            return true;
    return false;
}

TokenKind closer_of(TokenKind opener) {
    static const TokenKind closers[TOKEN_KIND_COUNT] = {[TOKEN_OPEN_PAREN] = TOKEN_CLOSE_PAREN,
                                                        [TOKEN_OPEN_BRACKET] = TOKEN_CLOSE_BRACKET,
                                                        [TOKEN_OPEN_ARRAY] = TOKEN_CLOSE_ARRAY,
                                                        [TOKEN_DO] = TOKEN_DONE,
                                                        [TOKEN_MATCH] = TOKEN_END};
    return closers[opener];
}

typedef struct {
    const Source *source;
    Diagnostics *diagnostics;
    const char *at, *end;
    bool at_line_start;
} Lexer;

static Span span_between(const Lexer *lexer, const char *start, const char *end) {
    uint32_t offset = (uint32_t)(start - lexer->source->text);
    return (Span){lexer->source, offset, offset + (uint32_t)(end - start), offset};
}

static bool starts_with(const char *text, const char *prefix) {
    return *text == *prefix && strncmp(text, prefix, strlen(prefix)) == 0;
}

static bool take(Lexer *lexer, const char *text) {
    bool is_there = starts_with(lexer->at, text);
    lexer->at += is_there ? strlen(text) : 0;
    return is_there;
}

static bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

static bool is_name_character(char c) {
    return (c > 0 && c < 127 && isalnum(c)) || c == '_' || c == '\'';
}

static void skip_line(Lexer *lexer) {
    while (lexer->at < lexer->end && *lexer->at != '\n')
        lexer->at++;
}

static bool skip_block_comment(Lexer *lexer) {
    const char *start = lexer->at - 2;
    for (size_t depth = 1; lexer->at < lexer->end;) {
        if (take(lexer, "/*"))
            depth++;
        else if (!take(lexer, "*/"))
            lexer->at_line_start |= *lexer->at++ == '\n';
        else if (--depth == 0)
            return true;
    }
    Diagnostic *error = report_error(lexer->diagnostics, span_between(lexer, start, start + 2), "unclosed comment");
    add_note(lexer->diagnostics, error, "comments nest, so each '/*' needs its own '*/'");
    return false;
}

// Returns false after an unclosed comment.
static bool skip_blanks(Lexer *lexer) {
    static const char *const blanks[] = {" ", "\t", "\f", "\u00a0", "\u2007", "\u202f"};
    for (const char *before = NULL; before != lexer->at;) {
        before = lexer->at;
        for (size_t i = 0; i < COUNT_OF(blanks); i++)
            while (take(lexer, blanks[i]))
                continue;
        lexer->at_line_start |= take(lexer, "\n");
        if (take(lexer, "//") || (lexer->at == lexer->source->text && take(lexer, "#!")))
            skip_line(lexer);
        else if (take(lexer, "/*") && !skip_block_comment(lexer))
            return false;
    }
    return true;
}

static int digit_value(char c, int base) {
    if (is_digit(c))
        return c - '0';
    char lower = (char)(c | ('a' - 'A'));
    return base == 16 && lower >= 'a' && lower <= 'f' ? lower - 'a' + 10 : -1;
}

static uint64_t scan_digits(Lexer *lexer, int base) {
    uint64_t value = 0;
    for (; *lexer->at == '_' || digit_value(*lexer->at, base) >= 0; lexer->at++)
        if (*lexer->at != '_' && (__builtin_mul_overflow(value, base, &value) ||
                                  __builtin_add_overflow(value, digit_value(*lexer->at, base), &value)))
            value = UINT64_MAX;
    return value;
}

static bool scan_fraction_and_exponent(Lexer *lexer) {
    const char *start = lexer->at;
    if (lexer->at[0] == '.' && is_digit(lexer->at[1])) {
        lexer->at++;
        scan_digits(lexer, 10);
    }
    if (*lexer->at == 'e' || *lexer->at == 'E') {
        const char *digits = lexer->at + 1 + (lexer->at[1] == '+' || lexer->at[1] == '-');
        while (is_digit(*digits))
            lexer->at = ++digits;
    }
    return lexer->at != start;
}

static double float_value(const char *start, const char *end) {
    Text digits = {0};
    for (; start < end; start++)
        if (*start != '_')
            text_append_byte(&digits, *start);
    double value = strtod(text_string(&digits), NULL);
    text_free(&digits);
    return value;
}

static TokenKind scan_number(Lexer *lexer, Token *token) {
    const char *start = lexer->at;
    bool is_hexadecimal = starts_with(start, "0x") && digit_value(start[2], 16) >= 0 && take(lexer, "0x");
    token->magnitude = scan_digits(lexer, is_hexadecimal ? 16 : 10);
    bool is_float = !is_hexadecimal && scan_fraction_and_exponent(lexer);
    if (is_float)
        token->real = float_value(start, lexer->at);
    if (!is_name_character(*lexer->at))
        return is_float ? TOKEN_FLOAT : TOKEN_INTEGER;
    while (is_name_character(*lexer->at))
        lexer->at++;
    report_error(lexer->diagnostics, span_between(lexer, start, lexer->at), "a number may not run into a letter");
    return TOKEN_INVALID;
}

// Reads what follows a backslash. Returns the byte, or -1 after reporting an error.
static int scan_escape(Lexer *lexer) {
    static const char letters[] = "nrt0\"'\\", bytes[] = "\n\r\t\0\"'\\";
    const char *at = lexer->at, *letter = *at ? strchr(letters, *at) : NULL;
    if (letter) {
        lexer->at++;
        return bytes[letter - letters];
    }
    if (at[0] == 'x' && digit_value(at[1], 16) >= 0 && digit_value(at[2], 16) >= 0) {
        lexer->at += 3;
        return digit_value(at[1], 16) * 16 + digit_value(at[2], 16);
    }
    Diagnostic *error = report_error(lexer->diagnostics, span_between(lexer, at - 1, at + 1), "unknown escape");
    add_note(lexer->diagnostics, error, "the escapes are \\n \\r \\t \\0 \\\" \\' \\\\ and \\xNN");
    return -1;
}

static void report_not_utf8(Lexer *lexer) {
    Diagnostic *error = report_error(lexer->diagnostics, span_between(lexer, lexer->at, lexer->at + 1),
                                     "byte 0x%02X is not UTF-8", (unsigned char)*lexer->at);
    add_note(lexer->diagnostics, error, "the file may be in Latin-1 or Windows-1252; save it as UTF-8");
}

static TokenKind scan_string(Lexer *lexer, Token *token) {
    const char *start = lexer->at++;
    Text text = {0};
    bool is_valid = true;
    while (lexer->at < lexer->end && *lexer->at != '"' && *lexer->at != '\n') {
        uint32_t code;
        size_t length = decode_utf8(lexer->at, &code);
        if (take(lexer, "\\")) {
            int byte = scan_escape(lexer);
            is_valid = is_valid && byte >= 0;
            text_append_byte(&text, (char)byte);
            continue;
        }
        if (!length && is_valid)
            report_not_utf8(lexer);
        is_valid = is_valid && length;
        text_append_bytes(&text, lexer->at, length);
        lexer->at += length ? length : 1;
    }
    size_t length = text.length;
    Arena *arena = lexer->diagnostics->arena;
    token->string = NEW(arena, Bytes, text_finish(&text, arena), length);
    if (take(lexer, "\""))
        return is_valid ? TOKEN_STRING : TOKEN_INVALID;
    Diagnostic *error = report_error(lexer->diagnostics, span_between(lexer, start, lexer->at), "unclosed string");
    add_note(lexer->diagnostics, error, "a string stays on one line; write \\n for a line break");
    return TOKEN_INVALID;
}

static TokenKind scan_byte(Lexer *lexer, Token *token) {
    const char *start = lexer->at++;
    bool is_escape = take(lexer, "\\");
    int byte = is_escape ? scan_escape(lexer) : -1;
    bool is_reported = is_escape && byte < 0;
    if (!is_escape && *lexer->at >= ' ' && *lexer->at <= '~' && *lexer->at != '\'')
        byte = (unsigned char)*lexer->at++;
    token->magnitude = (uint64_t)byte;
    if (byte >= 0 && take(lexer, "'"))
        return TOKEN_BYTE;
    lexer->at += strcspn(lexer->at, "'\n");
    take(lexer, "'");
    if (!is_reported)
        add_note(lexer->diagnostics,
                 report_error(lexer->diagnostics, span_between(lexer, start, lexer->at),
                              "single quotes hold one ASCII character or escape"),
                 "a string goes in double quotes");
    return TOKEN_INVALID;
}

static TokenKind scan_name(Lexer *lexer, Token *token) {
    const char *start = lexer->at;
    while (is_name_character(*lexer->at))
        lexer->at++;
    token->name = intern_bytes(start, (size_t)(lexer->at - start));
    for (size_t i = 0; i < COUNT_OF(keywords); i++)
        if (*start == *keywords[i].text && strcmp(token->name, keywords[i].text) == 0)
            return keywords[i].kind;
    return *start >= 'A' && *start <= 'Z' ? TOKEN_UPPER_NAME : TOKEN_NAME;
}

static const char *advice_on_character(uint32_t code) {
    switch (code) {
    case 0x2018:
    case 0x2019: return "this is a curly quote; write a straight one, '";
    case 0x201c:
    case 0x201d:
    case 0x201e: return "this is a curly quote; write a straight one, \"";
    case 0x2013:
    case 0x2014:
    case 0x2212: return "this only looks like a minus; write -";
    case '{':
    case '}': return "a record is written [x = 1], and a block (a; b)";
    case '#': return "a comment starts with //";
    case '^': return "strings are joined with ++";
    default: return code > 127 ? "outside strings and comments, only λ and → are not ASCII" : NULL;
    }
}

// The rest of the line is skipped: what follows a stray character, such as a curly quote, is seldom meant as code.
static TokenKind reject_character(Lexer *lexer) {
    uint32_t code;
    size_t length = decode_utf8(lexer->at, &code);
    if (length) {
        Span span = span_between(lexer, lexer->at, lexer->at + length);
        Diagnostic *error = code > ' ' && code < 127
                                ? report_error(lexer->diagnostics, span, "unexpected character '%c'", (char)code)
                                : report_error(lexer->diagnostics, span, "unexpected character U+%04X", code);
        if (advice_on_character(code))
            add_note(lexer->diagnostics, error, "%s", advice_on_character(code));
    } else {
        report_not_utf8(lexer);
    }
    skip_line(lexer);
    return TOKEN_INVALID;
}

static TokenKind scan(Lexer *lexer, Token *token) {
    if (lexer->at == lexer->end)
        return TOKEN_END_OF_FILE;
    if (is_digit(*lexer->at))
        return scan_number(lexer, token);
    if (*lexer->at == '"')
        return scan_string(lexer, token);
    if (*lexer->at == '\'')
        return scan_byte(lexer, token);
    if (is_name_character(*lexer->at))
        return scan_name(lexer, token);
    for (size_t i = 0; i < COUNT_OF(signs); i++)
        if (take(lexer, signs[i].text))
            return signs[i].kind;
    return reject_character(lexer);
}

static Token next_token(Lexer *lexer) {
    bool is_intact = skip_blanks(lexer);
    Span here = span_between(lexer, lexer->at, lexer->at);
    Token token = {.start = here.start, .starts_line = lexer->at_line_start};
    token.is_in_margin = here.start == 0 || lexer->at[-1] == '\n';
    token.kind = is_intact ? scan(lexer, &token) : TOKEN_INVALID;
    token.end = span_between(lexer, lexer->at, lexer->at).start;
    lexer->at_line_start = false;
    return token;
}

static void mark_unclosed_brackets(Token *tokens, size_t count) {
    Token **open = reallocate(NULL, count * sizeof(Token *));
    size_t depth = 0, awaited[TOKEN_KIND_COUNT] = {0};
    for (Token *token = tokens; token->kind != TOKEN_END_OF_FILE; token++) {
        if (closer_of(token->kind)) {
            token->is_unclosed = true;
            awaited[closer_of(token->kind)]++;
            open[depth++] = token;
        }
        for (bool is_matched = !awaited[token->kind]; !is_matched && depth;) {
            Token *opener = open[--depth];
            awaited[closer_of(opener->kind)]--;
            is_matched = closer_of(opener->kind) == token->kind;
            opener->is_unclosed = !is_matched;
        }
    }
    free((void *)open);
}

Token *tokenize(const Source *source, Diagnostics *diagnostics, size_t *allowance) {
    Lexer lexer = {source, diagnostics, source->text, source->text + source->length, true};
    Token *tokens = NULL;
    size_t count = 0, capacity = 0;
    do {
        if (count == capacity)
            tokens = reallocate(tokens, (capacity = 2 * capacity + 256) * sizeof(Token));
        if (*allowance == 0) {
            report_error(diagnostics, span_between(&lexer, lexer.at, lexer.at),
                         "the program is too long: the limit is %d tokens", MAX_TOKENS);
            tokens[0] = (Token){.kind = TOKEN_END_OF_FILE};
            return tokens;
        }
        --*allowance;
        tokens[count] = next_token(&lexer);
    } while (tokens[count++].kind != TOKEN_END_OF_FILE);
    mark_unclosed_brackets(tokens, count);
    return tokens;
}
