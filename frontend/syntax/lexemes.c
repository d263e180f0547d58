// A text's tokens and comments, for tools that need no tree.
#include "gtfl/syntax.h"
#include "lexer.h"

#include <stdlib.h>
#include <string.h>

static LexemeKind kind_of(TokenKind kind) {
    switch (kind) {
    case TOKEN_INVALID: return LEXEME_INVALID;
    case TOKEN_INTEGER:
    case TOKEN_FLOAT:
    case TOKEN_BYTE: return LEXEME_NUMBER;
    case TOKEN_STRING:
    case TOKEN_TEXT_START:
    case TOKEN_TEXT_MIDDLE:
    case TOKEN_TEXT_END: return LEXEME_STRING;
    case TOKEN_NAME:
    case TOKEN_UPPER_NAME: return LEXEME_NAME;
    default: return keyword_text(kind) ? LEXEME_KEYWORD : LEXEME_SIGN;
    }
}

// Whatever lies between two tokens and is not blank is a comment.
static void add_comments(Arena *arena, Lexemes *lexemes, const char *text, uint32_t start, uint32_t end) {
    while ((start += (uint32_t)strspn(text + start, " \t\f\n")) < end) {
        const char *line_end = memchr(text + start, '\n', end - start);
        uint32_t stop = line_end ? (uint32_t)(line_end - text) : end;
        while (!line_end && text[end] && strchr(" \t", text[stop - 1]) && stop > start + 1)
            stop--;
        PUSH(arena, *lexemes, {LEXEME_COMMENT, start, stop});
        start = stop;
    }
}

Lexemes find_lexemes(Arena *arena, const Source *source) {
    Diagnostics muted = muted_diagnostics(arena);
    Token *tokens = tokenize(source, &muted, &(size_t){MAX_TOKENS});
    Lexemes lexemes = {0};
    for (const Token *token = tokens;; token++) {
        add_comments(arena, &lexemes, source->text, token == tokens ? 0 : token[-1].end, token->start);
        if (token->kind == TOKEN_END_OF_FILE)
            break;
        PUSH(arena, lexemes, {kind_of(token->kind), token->start, token->end});
    }
    free(tokens);
    return lexemes;
}

Strings all_keywords(Arena *arena) {
    Strings keywords = {0};
    for (TokenKind kind = 0; kind < TOKEN_KIND_COUNT; kind++)
        if (keyword_text(kind))
            PUSH(arena, keywords, keyword_text(kind));
    return keywords;
}
