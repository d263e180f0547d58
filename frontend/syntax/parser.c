// Moving over tokens, and reporting syntax errors.
#include "parser.h"

#include <string.h>

Span token_span(const Parser *parser, const Token *token) {
    return (Span){parser->source, token->start, token->end, token->start};
}

Span span_from(const Parser *parser, const Token *first) {
    return (Span){parser->source, first->start, parser->next[-1].end, first->start};
}

const Token *advance(Parser *parser) {
    const Token *token = parser->next++;
    size_t depth = parser->open_brackets.count;
    if (closer_of(token->kind))
        PUSH(parser->arena, parser->open_brackets, token);
    else if (depth && closer_of(parser->open_brackets.items[depth - 1]->kind) == token->kind)
        parser->open_brackets.count--;
    return token;
}

const Token *accept(Parser *parser, TokenKind kind) {
    return at(parser, kind) ? advance(parser) : NULL;
}

void abandon_item(Parser *parser) {
    longjmp(parser->recovery, 1);
}

static const Token *unclosed_bracket(const Parser *parser) {
    for (size_t i = parser->open_brackets.count; i-- > 0;)
        if (parser->open_brackets.items[i]->is_unclosed)
            return parser->open_brackets.items[i];
    return NULL;
}

// Whether the item so far has the word "try", which is no keyword, and so may have been taken for a function.
static bool follows_try(const Parser *parser) {
    for (const Token *token = parser->next; token > parser->tokens && !token->is_in_margin; token--)
        if (token[-1].kind == TOKEN_NAME && token[-1].name == intern("try"))
            return true;
    return false;
}

static void offer_fixes(Parser *parser, Diagnostic *error) {
    const Token *found = parser->next;
    if (found == parser->tokens)
        return;
    Span span = token_span(parser, found),
         pair = span_at(parser->source, found[-1].start, found->end - found[-1].start);
    Span gap = span_at(parser->source, found[-1].end, 0);
    if (parser->wanted == TOKEN_FAT_ARROW && found->kind == TOKEN_ARROW)
        add_fix(parser->diagnostics, error, NULL, span, "=>");
    else if (parser->wanted == TOKEN_FAT_ARROW && found->kind == TOKEN_NAME && found->name == intern("when"))
        add_fix(parser->diagnostics, error, NULL, span, "if");
    else if (parser->wanted == TOKEN_EQUAL && found->kind == TOKEN_COLON)
        add_fix(parser->diagnostics, error, "Change to '='", span, "%s=", gap.start == span.start ? " " : "");
    else if (found[-1].kind == TOKEN_LESS && found->kind == TOKEN_GREATER)
        add_fix(parser->diagnostics, error, NULL, pair, "!=");
    else if (found[-1].kind == TOKEN_SEMICOLON && found->kind == TOKEN_SEMICOLON)
        add_fix(parser->diagnostics, error, "Remove ';;'", pair, "%s", "");
    else if (parser->wanted == TOKEN_SEMICOLON)
        add_fix(parser->diagnostics, error, "Insert ';'", gap, ";");
    else if (parser->wanted == TOKEN_IN && found->starts_line && !found->is_in_margin)
        add_fix(parser->diagnostics, error, "Insert 'in'", gap, " in");
}

// It leaves the item at once if the error has an earlier cause.
static Diagnostic *report_wanting(Parser *parser, TokenKind wanted, const char *expected, const char *advice) {
    parser->wanted = wanted;
    bool is_after_handled = at(parser, TOKEN_WITH) || at(parser, TOKEN_COLON) || at(parser, TOKEN_FAT_ARROW);
    if (is_after_handled && follows_try(parser))
        advice = ADVICE_ON_TRY;
    const Token *found = parser->next, *opener = unclosed_bracket(parser);
    parser->diagnostics->is_cut_off |= found->kind == TOKEN_END_OF_FILE && !parser->diagnostics->error_count;
    if (found->kind == TOKEN_INVALID)
        abandon_item(parser);
    if (opener) {
        report_error(parser->diagnostics, token_span(parser, opener), "unclosed %s: no %s matches it",
                     token_description(opener->kind), token_description(closer_of(opener->kind)));
        abandon_item(parser);
    }
    Span span = token_span(parser, found);
    if (found->kind == TOKEN_END_OF_FILE && found != parser->tokens)
        span.start = span.point = span.end = found[-1].end;
    bool is_name = found->kind == TOKEN_NAME || found->kind == TOKEN_UPPER_NAME;
    Diagnostic *error =
        is_name ? report_error(parser->diagnostics, span, "expected %s, found '%.80s'", expected, found->name)
                : report_error(parser->diagnostics, span, "expected %s, found %s", expected,
                               token_description(found->kind));
    if (advice)
        add_note(parser->diagnostics, error, "%s", advice);
    offer_fixes(parser, error);
    return error;
}

void fail_wanting(Parser *parser, TokenKind wanted, const char *expected, const char *advice) {
    report_wanting(parser, wanted, expected, advice);
    abandon_item(parser);
}

void fail_expecting(Parser *parser, const char *expected, const char *advice) {
    fail_wanting(parser, TOKEN_END_OF_FILE, expected, advice);
}

// The token after a match's subject or an arm's pattern, if it is on this line.
static const Token *end_of_bare_tuple(const Parser *parser, TokenKind closer) {
    Parser scanner = {parser->arena, .next = parser->next};
    for (; !at(&scanner, TOKEN_END_OF_FILE) && !scanner.next->starts_line; advance(&scanner)) {
        bool ends_pattern = closer == TOKEN_FAT_ARROW && (at(&scanner, TOKEN_IF) || at(&scanner, TOKEN_BAR));
        if (!scanner.open_brackets.count && (at(&scanner, closer) || ends_pattern))
            return scanner.next;
    }
    return NULL;
}

void refuse_bare_tuple(Parser *parser, const Token *first, TokenKind closer, const char *advice) {
    if (!at(parser, TOKEN_COMMA))
        return;
    Diagnostic *error = report_wanting(parser, TOKEN_END_OF_FILE, token_description(closer), advice);
    const Token *end = end_of_bare_tuple(parser, closer);
    if (end) {
        Span tuple = span_at(parser->source, first->start, end[-1].end - first->start);
        add_fix(parser->diagnostics, error, "Add parentheses", tuple, "(%.*s)", (int)(tuple.end - tuple.start),
                parser->source->text + tuple.start);
    }
    abandon_item(parser);
}

// For habits from other languages.
static const char *advice_on(TokenKind expected, TokenKind found) {
    if (expected == TOKEN_TEXT_END && found == TOKEN_COLON)
        return "a hole has no format; for digits after the point, write {format_float x 2}";
    if (expected == TOKEN_FAT_ARROW && found == TOKEN_ARROW)
        return "'->' is for types; functions and arms take '=>'";
    if (expected == TOKEN_EQUAL && found == TOKEN_COLON)
        return "a record's value is written [x = 1], and its type [x: Int]";
    if (expected == TOKEN_NAME && found == TOKEN_UPPER_NAME)
        return "only types and constructors start with a capital";
    if (expected == TOKEN_NAME && keyword_text(found))
        return "a keyword cannot be a name";
    return NULL;
}

const char *advice_on_pair(const Parser *parser) {
    static const struct {
        TokenKind first, second;
        const char *advice;
    } pairs[] = {
        {TOKEN_OPEN_PAREN, TOKEN_STAR, "comments are written // ... or /* ... */"},
        {TOKEN_SEMICOLON, TOKEN_SEMICOLON, "items need no separator"},
        {TOKEN_LESS, TOKEN_GREATER, "write '!='"},
        {TOKEN_PLUS, TOKEN_EQUAL, "a ref is increased with x := !x + 1"},
        {TOKEN_MINUS, TOKEN_EQUAL, "a ref is decreased with x := !x - 1"},
        {TOKEN_NAME, TOKEN_FAT_ARROW, "a function is written fun x => ..."},
    };
    for (size_t i = 0; parser->next > parser->tokens && i < COUNT_OF(pairs); i++)
        if (parser->next[-1].kind == pairs[i].first && at(parser, pairs[i].second))
            return pairs[i].advice;
    return NULL;
}

const Token *expect(Parser *parser, TokenKind kind) {
    if (!at(parser, kind))
        fail_wanting(parser, kind, token_description(kind), advice_on(kind, parser->next->kind));
    return advance(parser);
}

bool list_continues(Parser *parser, size_t count, TokenKind closer) {
    if (count && !accept(parser, TOKEN_COMMA) && !at(parser, closer))
        fail_wanting(parser, at_atom(parser) ? TOKEN_COMMA : closer,
                     arena_format(parser->arena, "',' or %s", token_description(closer)), NULL);
    return !accept(parser, closer);
}

void check_count(Parser *parser, size_t count, size_t limit, const char *what) {
    if (count <= limit)
        return;
    report_error(parser->diagnostics, token_span(parser, parser->next), "too many %s: the limit is %zu", what, limit);
    abandon_item(parser);
}

void enter_nesting(Parser *parser) {
    check_count(parser, ++parser->nesting, MAX_NESTING, "levels of nesting");
}

void leave_nesting(Parser *parser) {
    parser->nesting--;
}

Name expect_name(Parser *parser, TokenKind kind) {
    const Token *token = expect(parser, kind);
    return (Name){.text = token->name, .span = token_span(parser, token)};
}

bool at_label(const Parser *parser) {
    return at(parser, TOKEN_NAME) || at(parser, TOKEN_STRING) || keyword_text(parser->next->kind);
}

bool at_field(const Parser *parser, TokenKind separator) {
    return at_label(parser) && parser->next[1].kind == separator;
}

// label = name | keyword | string
Name parse_label(Parser *parser) {
    if (!at_label(parser))
        fail_wanting(parser, TOKEN_NAME, "a label",
                     at(parser, TOKEN_UPPER_NAME) ? "a label that starts with a capital goes in double quotes" : NULL);
    const Token *token = parser->next++; // as a label, a keyword is no bracket
    Name label = {.span = token_span(parser, token)};
    if (token->kind == TOKEN_STRING)
        label.text = label_of_bytes(token->string->bytes, token->string->length);
    else
        label.text = token->kind == TOKEN_NAME ? token->name : intern(keyword_text(token->kind));
    return label;
}

Names tuple_labels(Parser *parser, size_t size, Span span) {
    Names labels = {0};
    for (size_t i = 0; i < size; i++)
        PUSH(parser->arena, labels, {.text = tuple_label(i, size), .span = span});
    return labels;
}

bool at_qualified_name(const Parser *parser) {
    return at(parser, TOKEN_UPPER_NAME) ||
           (at(parser, TOKEN_NAME) && parser->next[1].kind == TOKEN_DOT && parser->next[2].kind == TOKEN_UPPER_NAME);
}

// QName = [name "."] Name
Name parse_qualified_name(Parser *parser) {
    const Token *first = parser->next, *module = accept(parser, TOKEN_NAME);
    if (module)
        expect(parser, TOKEN_DOT);
    const char *text = expect(parser, TOKEN_UPPER_NAME)->name;
    return (Name){module ? module->name : NULL, text, span_from(parser, first)};
}

void check_distinct(Parser *parser, Names names, const char *what) {
    Map seen = {0};
    const Name *repeated = NULL;
    for (size_t i = 0; i < names.count && !repeated; i++) {
        if (parser->is_mending && map_get(&seen, names.items[i].text, NULL))
            names.items[i].text = intern(arena_format(parser->arena, "_'%zu", i));
        repeated = map_get(&seen, names.items[i].text, NULL) ? &names.items[i] : NULL;
        map_put(&seen, names.items[i].text, NULL, &names.items[i]);
    }
    map_free(&seen);
    if (repeated) {
        const char *text = strcmp(what, "label") == 0 ? label_text(repeated->text) : repeated->text;
        report_error(parser->diagnostics, repeated->span, "the %s '%s' is repeated", what, text);
        abandon_item(parser);
    }
}
