// Splits a source into tokens.
#include "lexer.h"
#include "gtfl/syntax.h"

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
    static const char *const descriptions[] = {"the end of the file",
                                               "an invalid token",
                                               "a number",
                                               "a number",
                                               "a byte",
                                               "a string",
                                               "'$\"'",
                                               "'}'",
                                               "'}'",
                                               "a name",
                                               "a capitalised name",
                                               KEYWORDS(X) SIGNS(X)};
#undef X
    return descriptions[kind];
}

const char *keyword_text(TokenKind kind) {
    for (size_t i = 0; i < COUNT_OF(keywords); i++)
        if (keywords[i].kind == kind)
            return keywords[i].text;
    return NULL;
}

TokenKind closer_of(TokenKind opener) {
    static const TokenKind closers[TOKEN_KIND_COUNT] = {[TOKEN_OPEN_PAREN] = TOKEN_CLOSE_PAREN,
                                                        [TOKEN_OPEN_BRACKET] = TOKEN_CLOSE_BRACKET,
                                                        [TOKEN_OPEN_ARRAY] = TOKEN_CLOSE_ARRAY,
                                                        [TOKEN_TEXT_START] = TOKEN_TEXT_END,
                                                        [TOKEN_DO] = TOKEN_DONE,
                                                        [TOKEN_MATCH] = TOKEN_END};
    return closers[opener];
}

typedef struct {
    const Source *source;
    Diagnostics *diagnostics;
    const char *at, *end;
    bool at_line_start;
    size_t open_holes;      // of interpolations on this line
    const char *first_text; // where the outermost of those starts
    bool is_after_try;      // the last token is that name
    bool has_stray_brace;   // one has been reported, so a closing one is no news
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

static bool is_small_letter(char c) {
    return c >= 'a' && c <= 'z';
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
    lexer->diagnostics->is_cut_off |= !lexer->diagnostics->error_count;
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

Span first_comment(const Source *source, uint32_t start, uint32_t end) {
    Lexer lexer = {source, NULL, source->text + start, source->text + end};
    while (lexer.at < lexer.end && *lexer.at != '/' && *lexer.at != '#')
        lexer.at++;
    if (lexer.at == lexer.end)
        return (Span){0};
    const char *first = lexer.at;
    if (take(&lexer, "/*"))
        skip_block_comment(&lexer);
    else
        skip_line(&lexer);
    return span_between(&lexer, first, lexer.at);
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
    bool lacks_digit = !is_hexadecimal && starts_with(start, "0x");
    report_error(lexer->diagnostics, span_between(lexer, start, lexer->at), "%s",
                 lacks_digit ? "expected a hexadecimal digit after '0x'" : "a number may not run into a letter");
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

// Reads up to a quote, a line end or the start of a hole. Returns false after reporting an error.
static bool scan_text(Lexer *lexer, Token *token, bool has_holes) {
    Text text = {0};
    bool is_valid = true;
    while (lexer->at < lexer->end && *lexer->at != '"' && *lexer->at != '\n') {
        uint32_t code;
        size_t length = decode_utf8(lexer->at, &code);
        if (lexer->at + 1 < lexer->end && lexer->at[1] != '\n' && take(lexer, "\\")) {
            int byte = scan_escape(lexer);
            is_valid = is_valid && byte >= 0;
            text_append_byte(&text, (char)byte);
            continue;
        }
        if (has_holes && (take(lexer, "{{") || take(lexer, "}}"))) {
            text_append_byte(&text, lexer->at[-1]);
            continue;
        }
        if (has_holes && *lexer->at == '{')
            break;
        bool is_stray = has_holes && *lexer->at == '}';
        if (is_stray && is_valid)
            add_note(lexer->diagnostics,
                     report_error(lexer->diagnostics, span_between(lexer, lexer->at, lexer->at + 1),
                                  "this '}' closes no hole"),
                     "a brace is written '}}'");
        if (!length && is_valid)
            report_not_utf8(lexer);
        is_valid = is_valid && length && !is_stray;
        text_append_bytes(&text, lexer->at, length);
        lexer->at += length ? length : 1;
    }
    size_t length = text.length;
    Arena *arena = lexer->diagnostics->arena;
    token->string = NEW(arena, Bytes, text_finish(&text, arena), length);
    return is_valid;
}

// A string that was meant to span lines ends on the next line that has a quote, and leaves an odd number there.
static void skip_rest_of_string(Lexer *lexer) {
    const char *at = memchr(lexer->at, '"', (size_t)(lexer->end - lexer->at));
    bool is_odd = false;
    for (; at && at < lexer->end && *at != '\n'; at++)
        is_odd ^= *at == '"' && at[-1] != '\\';
    if (is_odd)
        lexer->at = at;
}

static TokenKind reject_unclosed_string(Lexer *lexer, const char *start, const char *end, bool has_holes) {
    Diagnostic *error = report_error(lexer->diagnostics, span_between(lexer, start, end), "unclosed string");
    add_note(lexer->diagnostics, error, "%s",
             has_holes ? "a string stays on one line, and each '{' needs its '}'; a brace is written '{{'"
                       : "a string stays on one line; write \\n for a line break");
    lexer->open_holes = 0;
    skip_rest_of_string(lexer);
    return TOKEN_INVALID;
}

static TokenKind scan_string(Lexer *lexer, Token *token) {
    const char *start = lexer->at++;
    bool is_valid = scan_text(lexer, token, false);
    if (!take(lexer, "\""))
        return reject_unclosed_string(lexer, lexer->open_holes ? lexer->first_text : start, lexer->at,
                                      lexer->open_holes);
    return is_valid ? TOKEN_STRING : TOKEN_INVALID;
}

// The text of an interpolation from its start or from the end of a hole. One without holes is just a string.
static TokenKind scan_interpolated(Lexer *lexer, Token *token, bool is_first) {
    if (is_first && !lexer->open_holes)
        lexer->first_text = lexer->at - strlen("$\"");
    lexer->open_holes -= !is_first;
    bool is_valid = scan_text(lexer, token, true), opens_hole = take(lexer, "{");
    lexer->open_holes += opens_hole;
    if (!opens_hole && !take(lexer, "\""))
        return reject_unclosed_string(lexer, lexer->first_text, lexer->at, true);
    if (!is_valid)
        return TOKEN_INVALID;
    if (opens_hole)
        return is_first ? TOKEN_TEXT_START : TOKEN_TEXT_MIDDLE;
    return is_first ? TOKEN_STRING : TOKEN_TEXT_END;
}

// As in 'a or ('key, 'value): a small name follows the quote, and the next quote on the line starts another.
static bool is_like_type_variable(const char *quote) {
    const char *next = quote + 1 + strcspn(quote + 1, "'\n");
    return is_small_letter(quote[1]) && (*next != '\'' || is_small_letter(next[1]));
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
    bool is_like_variable = is_like_type_variable(start);
    lexer->at += strcspn(lexer->at, is_like_variable ? "\n" : "'\n");
    take(lexer, "'");
    if (!is_reported)
        add_note(lexer->diagnostics,
                 report_error(lexer->diagnostics, span_between(lexer, start, lexer->at),
                              "single quotes hold one ASCII character or escape"),
                 "%s",
                 is_like_variable ? "a type variable has no quote, as in List a; a string goes in double quotes"
                                  : "a string goes in double quotes");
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

static const char *advice_on_character(const Lexer *lexer, uint32_t code) {
    if (code == '{' && lexer->is_after_try)
        return ADVICE_ON_TRY;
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
    case '}': return "a record is written [x = 1], an update [p with x = 1], and a block (a; b)";
    case '#': return "a comment starts with //";
    case '^': return "strings are joined with ++";
    default: return code > 127 ? "outside strings and comments, only λ and → are not ASCII" : NULL;
    }
}

static const char *replacement_for(uint32_t code) {
    switch (code) {
    case 0x2018:
    case 0x2019: return "'";
    case 0x201c:
    case 0x201d:
    case 0x201e: return "\"";
    case 0x2013:
    case 0x2014:
    case 0x2212: return "-";
    case '#': return "//";
    case '^': return "++";
    default: return NULL;
    }
}

// The rest of the line is skipped: what follows a stray character, such as a curly quote, is seldom meant as code.
static TokenKind reject_character(Lexer *lexer) {
    uint32_t code;
    size_t length = decode_utf8(lexer->at, &code);
    if (!length) {
        report_not_utf8(lexer);
    } else if (code != '}' || !lexer->has_stray_brace) {
        Span span = span_between(lexer, lexer->at, lexer->at + length);
        Diagnostic *error = code > ' ' && code < 127
                                ? report_error(lexer->diagnostics, span, "unexpected character '%c'", (char)code)
                                : report_error(lexer->diagnostics, span, "unexpected character U+%04X", code);
        const char *advice = advice_on_character(lexer, code);
        if (advice)
            add_note(lexer->diagnostics, error, "%s", advice);
        if (replacement_for(code))
            add_fix(lexer->diagnostics, error, NULL, span, "%s", replacement_for(code));
        lexer->has_stray_brace |= code == '{';
    }
    skip_line(lexer);
    lexer->open_holes = 0;
    return TOKEN_INVALID;
}

static TokenKind scan(Lexer *lexer, Token *token) {
    if (lexer->at == lexer->end)
        return TOKEN_END_OF_FILE;
    if (is_digit(*lexer->at))
        return scan_number(lexer, token);
    if (*lexer->at == '"')
        return scan_string(lexer, token);
    if (take(lexer, "$\""))
        return scan_interpolated(lexer, token, true);
    if (lexer->open_holes && take(lexer, "}"))
        return scan_interpolated(lexer, token, false);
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
    if (lexer->open_holes && (lexer->at_line_start || lexer->at == lexer->end)) {
        const char *line_end = lexer->first_text + strcspn(lexer->first_text, "\n");
        token = (Token){reject_unclosed_string(lexer, lexer->first_text, line_end, true), here.start, here.start};
        return token; // it takes no room, so the next token still starts its line
    }
    token.kind = is_intact ? scan(lexer, &token) : TOKEN_INVALID;
    token.end = span_between(lexer, lexer->at, lexer->at).start;
    lexer->at_line_start = false;
    lexer->is_after_try = token.kind == TOKEN_NAME && strcmp(token.name, "try") == 0;
    return token;
}

// Good enough to tell a label such as "end" from a bracket, which only matters for messages.
static bool looks_like_label(const Token *before, const Token *token) {
    if (!keyword_text(token->kind))
        return false;
    if (before->kind == TOKEN_DOT)
        return before->end == token->start;
    bool may_start_field = before->kind == TOKEN_OPEN_BRACKET || before->kind == TOKEN_COMMA ||
                           before->kind == TOKEN_WITH || before->kind == TOKEN_AND;
    return may_start_field && (token[1].kind == TOKEN_EQUAL || token[1].kind == TOKEN_COLON);
}

static void mark_unclosed_brackets(Token *tokens, size_t count) {
    Token **open = reallocate(NULL, count * sizeof(Token *));
    size_t depth = 0, awaited[TOKEN_KIND_COUNT] = {0};
    for (Token *token = tokens; token->kind != TOKEN_END_OF_FILE; token++) {
        if (token > tokens && looks_like_label(token - 1, token))
            continue;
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
