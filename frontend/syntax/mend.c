// Makes items of tokens that have a syntax error, so that an editor can look into half-written code.
//
// The grammar is not told to be lenient. The tokens are changed until it accepts them: where the parser stops, what it
// wanted is put in, and if that does not get it past the token at which it stopped, that token is taken out instead.
#include "parser.h"

#include <string.h>

enum { MOST_ATTEMPTS = 300, MOST_INSERTIONS_AT_A_TOKEN = 60 };

typedef struct {
    LIST(Token) tokens;    // ending in TOKEN_END_OF_FILE
    size_t stop, inserted; // the last place of an error, and how many tokens have been put in there
} Patient;

typedef struct {
    bool is_parsed;
    size_t stop;
    TokenKind wanted;
} Attempt;

static uint32_t column_of(const Parser *parser, const Token *token) {
    return source_position(parser->source, token->start).column;
}

// Column 1 may be used freely inside brackets that are closed, but a declaration there is seldom part of an expression.
static const Token *end_of_broken_item(const Parser *parser, const Token *first, const Token *reached) {
    Parser scanner = *parser;
    size_t depth = 0;
    for (scanner.next = first; !at(&scanner, TOKEN_END_OF_FILE); scanner.next++) {
        const Token *token = scanner.next;
        bool is_declaration =
            token->starts_line && at_declaration(&scanner) && column_of(parser, token) <= column_of(parser, first);
        if (token > reached && (is_declaration || (token->is_in_margin && !depth && at_expression(&scanner))))
            break;
        bool is_closer = token->kind == TOKEN_CLOSE_PAREN || token->kind == TOKEN_CLOSE_BRACKET ||
                         token->kind == TOKEN_CLOSE_ARRAY || token->kind == TOKEN_TEXT_END ||
                         token->kind == TOKEN_DONE || token->kind == TOKEN_END;
        depth += closer_of(token->kind) && !token->is_unclosed;
        depth -= is_closer && depth;
    }
    return scanner.next;
}

static bool parses(Parser *parser, Items *items) {
    if (setjmp(parser->recovery))
        return false;
    parse_whole_items(parser, items);
    return true;
}

static Attempt attempt(Arena *arena, const Source *source, const Token *tokens, Items *items) {
    Diagnostics muted = muted_diagnostics(arena);
    Parser parser = {arena, source, &muted, tokens, tokens, .is_draft = true, .is_mending = true};
    bool is_parsed = parses(&parser, items);
    return (Attempt){is_parsed, (size_t)(parser.next - tokens), parser.wanted};
}

// It takes no room in the text, and stands right after the token before it.
static void insert_token(Arena *arena, Patient *patient, size_t index, TokenKind kind) {
    static const Bytes empty = {"", 0};
    uint32_t place = index ? patient->tokens.items[index - 1].end : patient->tokens.items[0].start;
    Token token = {kind, place, place, .name = intern("_")};
    if (kind == TOKEN_STRING || kind == TOKEN_TEXT_END)
        token.string = &empty;
    PUSH(arena, patient->tokens, token);
    Token *at_index = patient->tokens.items + index;
    memmove(at_index + 1, at_index, (patient->tokens.count - 1 - index) * sizeof(Token));
    *at_index = token;
}

static void remove_tokens(Patient *patient, size_t index, size_t count) {
    Token *at_index = patient->tokens.items + index;
    patient->tokens.count -= count;
    memmove(at_index, at_index + count, (patient->tokens.count - index) * sizeof(Token));
}

static void treat(Arena *arena, Patient *patient, Attempt failure) {
    if (!patient->inserted || failure.stop > patient->stop + patient->inserted) {
        patient->stop = failure.stop;
        patient->inserted = 0;
    }
    bool took_insertions = failure.stop == patient->stop + patient->inserted;
    if (failure.wanted && took_insertions && patient->inserted < MOST_INSERTIONS_AT_A_TOKEN) {
        insert_token(arena, patient, failure.stop, failure.wanted);
        patient->inserted++;
        return;
    }
    remove_tokens(patient, patient->stop, patient->inserted);
    patient->inserted = 0;
    if (patient->tokens.count > 1)
        remove_tokens(patient, min_size(patient->stop, patient->tokens.count - 2), 1);
}

// Returns whether the tokens now parse.
static bool cure(Parser *parser, Arena *arena, Patient *patient) {
    for (size_t i = 0; i < MOST_ATTEMPTS && parser->mending_allowance > patient->tokens.count; i++) {
        parser->mending_allowance -= patient->tokens.count;
        Arena scratch = {0};
        Attempt result = attempt(&scratch, parser->source, patient->tokens.items, &(Items){0});
        arena_free(&scratch);
        if (result.is_parsed)
            return true;
        treat(arena, patient, result);
    }
    return false;
}

bool mend_items(Parser *parser, const Token *first, const Token *reached, Items *items) {
    if (parser->mending_allowance < MOST_ATTEMPTS)
        return false;
    const Token *end = end_of_broken_item(parser, first, reached);
    Arena scratch = {0};
    Patient patient = {0};
    bool has_lost_text = false;
    for (const Token *token = first; token < end; token++) {
        PUSH(&scratch, patient.tokens, *token);
        has_lost_text |= token->kind == TOKEN_INVALID;
    }
    PUSH(&scratch, patient.tokens, {TOKEN_END_OF_FILE, end->start, end->start});
    // What the parser has read beyond the end will be read again.
    size_t cost = max_size(patient.tokens.count, (size_t)(parser->next - first));
    parser->mending_allowance -= min_size(parser->mending_allowance, cost);
    bool is_cured = cure(parser, &scratch, &patient);
    if (is_cured) {
        attempt(parser->arena, parser->source, patient.tokens.items, items);
        parser->next = end;
    }
    EACH (item, *items) {
        item->is_mended = true;
        item->may_hide_names = has_lost_text || (item->kind != ITEM_LET && item->kind != ITEM_EXPRESSION);
    }
    arena_free(&scratch);
    return is_cured;
}
