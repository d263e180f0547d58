// Judges how a piece of a program starts and ends, with the lexer and the parser themselves.
#include "gtfl/boundary.h"
#include "parser.h"

#include <stdlib.h>

typedef struct {
    Arena arena;
    const Source *source;
    Token *tokens;
    bool ends_in_comment;
} Piece;

static void open_piece(Piece *piece, const char *bytes, size_t length) {
    *piece = (Piece){0};
    Diagnostics diagnostics = {&piece->arena};
    piece->source = source_from_bytes(&piece->arena, "", bytes, length);
    piece->tokens = tokenize(piece->source, &diagnostics, &(size_t){MAX_TOKENS});
    piece->ends_in_comment = diagnostics.is_cut_off;
}

static void close_piece(Piece *piece) {
    free(piece->tokens);
    arena_free(&piece->arena);
}

// Whether an if outside all brackets could still take an else.
static bool lacks_else(const Token *tokens) {
    TokenKind latest = TOKEN_ELSE, closer = TOKEN_END_OF_FILE;
    size_t depth = 0;
    for (const Token *token = tokens; token->kind != TOKEN_END_OF_FILE; token++) {
        if (depth)
            depth = depth + (closer_of(token->kind) == closer) - (token->kind == closer);
        else if ((closer = closer_of(token->kind)))
            depth = 1;
        else if (token->kind == TOKEN_THEN || token->kind == TOKEN_ELSE || token->kind == TOKEN_SEMICOLON)
            latest = token->kind;
    }
    return latest == TOKEN_THEN;
}

static bool invites_more(const Token *tokens) {
    const Token *last = tokens, *last_line = tokens;
    for (; last[1].kind != TOKEN_END_OF_FILE; last++)
        last_line = last[1].starts_line ? last + 1 : last_line;
    if (last_line == tokens)
        return tokens->kind == TOKEN_LET && lacks_else(tokens);
    bool is_constructor = last_line->kind == TOKEN_BAR && last->kind != TOKEN_END;
    return is_constructor || last_line->kind == TOKEN_PIPE || last->kind == TOKEN_SEMICOLON || lacks_else(tokens);
}

static Ending judge_ending(Piece *piece) {
    if (piece->ends_in_comment)
        return ENDING_IN_COMMENT;
    if (piece->tokens->kind == TOKEN_END_OF_FILE)
        return ENDING_EMPTY;
    Diagnostics diagnostics = {&piece->arena, .ignores_warnings = true};
    parse(&piece->arena, piece->source, &diagnostics, &(size_t){MAX_TOKENS});
    if (diagnostics.is_cut_off)
        return ENDING_UNFINISHED;
    return !diagnostics.error_count && invites_more(piece->tokens) ? ENDING_OPEN : ENDING_FINISHED;
}

Ending ending_of(const char *bytes, size_t length) {
    Piece piece;
    open_piece(&piece, bytes, length);
    Ending ending = judge_ending(&piece);
    close_piece(&piece);
    return ending;
}

static bool can_start_item(const Token *token) {
    static const bool starts_item[TOKEN_KIND_COUNT] = {
        [TOKEN_LET] = true,    [TOKEN_TYPE] = true,       [TOKEN_DATA] = true,  [TOKEN_IMPORT] = true,
        [TOKEN_EXPORT] = true, [TOKEN_EXTERN] = true,     [TOKEN_IF] = true,    [TOKEN_MATCH] = true,
        [TOKEN_FOR] = true,    [TOKEN_WHILE] = true,      [TOKEN_FUN] = true,   [TOKEN_LAMBDA] = true,
        [TOKEN_REF] = true,    [TOKEN_MAKE_ARRAY] = true, [TOKEN_MINUS] = true, [TOKEN_MINUS_DOT] = true,
        [TOKEN_INVALID] = true};
    return starts_item[token->kind] || at_atom(&(Parser){.next = token});
}

Opening opening_of(const char *bytes, size_t length) {
    Piece piece;
    open_piece(&piece, bytes, length);
    const Token *first = piece.tokens;
    Opening opening = first->is_in_margin && can_start_item(first) ? OPENING_NEW_ITEM : OPENING_CONTINUES;
    if (first->kind == TOKEN_END_OF_FILE || (first->kind == TOKEN_INVALID && piece.ends_in_comment))
        opening = OPENING_UNKNOWN;
    close_piece(&piece);
    return opening;
}
