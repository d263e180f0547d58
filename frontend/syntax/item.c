// The grammar of a file, and recovery from a syntax error at the next item.
#include "parser.h"

#include <stdlib.h>

enum { MENDING_ALLOWANCE = 1000000 }; // tokens, which keeps a file of nothing but errors quick

// ["|"] Name {tatom} {"|" Name {tatom}}
static void parse_constructors(Parser *parser, TypeDeclaration *data, Names *names) {
    accept(parser, TOKEN_BAR);
    do {
        ConstructorSyntax constructor = {.name = expect_name(parser, TOKEN_UPPER_NAME)};
        while (at_type_argument(parser)) {
            check_count(parser, constructor.fields.count + 1, MAX_PARAMETERS, "fields in a constructor");
            PUSH(parser->arena, constructor.fields, parse_type_atom(parser));
        }
        PUSH(parser->arena, data->constructors, constructor);
        PUSH(parser->arena, *names, constructor.name);
    } while (accept(parser, TOKEN_BAR));
}

// Name {name} "="
static TypeDeclaration parse_type_head(Parser *parser) {
    TypeDeclaration declaration = {.name = expect_name(parser, TOKEN_UPPER_NAME)};
    while (at(parser, TOKEN_NAME)) {
        check_count(parser, declaration.parameters.count + 1, MAX_PARAMETERS, "parameters");
        PUSH(parser->arena, declaration.parameters, expect_name(parser, TOKEN_NAME));
    }
    check_distinct(parser, declaration.parameters, "parameter");
    if (at(parser, TOKEN_LESS) || at(parser, TOKEN_UPPER_NAME))
        fail_expecting(parser, "'='", "a type's parameters are small names after a space, as in List a");
    expect(parser, TOKEN_EQUAL);
    return declaration;
}

// "type" alias | "type" "rec" alias {"and" alias} | "data" data {"and" data}
static ItemKind parse_types(Parser *parser, Item *item, ItemKind kind) {
    Names types = {0}, constructors = {0};
    do {
        TypeDeclaration declaration = parse_type_head(parser);
        parser->type_parameters = declaration.parameters;
        if (kind == ITEM_DATA)
            parse_constructors(parser, &declaration, &constructors);
        else
            declaration.body = parse_type(parser);
        if (at(parser, TOKEN_BAR))
            fail_expecting(parser, "the end of the declaration", "a type with constructors is declared with 'data'");
        if (kind == ITEM_TYPE && at(parser, TOKEN_AND))
            fail_expecting(parser, "the end of the declaration", "'and' continues only a 'type rec'");
        PUSH(parser->arena, item->types, declaration);
        PUSH(parser->arena, types, declaration.name);
    } while (accept(parser, TOKEN_AND));
    check_distinct(parser, types, "type");
    check_distinct(parser, constructors, "constructor");
    return kind;
}

static void parse_string(Parser *parser, Item *item) {
    const Token *token = expect(parser, TOKEN_STRING);
    item->string = token->string;
    item->span = token_span(parser, token);
}

bool at_declaration(const Parser *parser) {
    return at(parser, TOKEN_LET) || at(parser, TOKEN_TYPE) || at(parser, TOKEN_DATA) || at(parser, TOKEN_IMPORT) ||
           at(parser, TOKEN_EXPORT) || at(parser, TOKEN_EXTERN);
}

bool at_expression(const Parser *parser) {
    return at_atom(parser) || at(parser, TOKEN_IF) || at(parser, TOKEN_FOR) || at(parser, TOKEN_WHILE) ||
           at(parser, TOKEN_MATCH);
}

static bool accept_word_before(Parser *parser, const char *word, TokenKind next) {
    return at(parser, TOKEN_NAME) && parser->next->name == intern(word) && parser->next[1].kind == next &&
           advance(parser);
}

static void parse_extern_name(Parser *parser, Item *item, bool is_type) {
    item->name = expect_name(parser, is_type || at(parser, TOKEN_UPPER_NAME) ? TOKEN_UPPER_NAME : TOKEN_NAME);
    item->span = item->name.span;
}

// "extern" ("library" string | "source" string | "type" Name ["=" string] | "struct" Name "=" type
//           | (name | Name) (":" type ["=" string] | "=" (literal | "(" expr ")")))
static ItemKind parse_extern(Parser *parser, Item *item) {
    expect(parser, TOKEN_EXTERN);
    bool is_library = !item->is_exported && accept_word_before(parser, "library", TOKEN_STRING);
    if (is_library || (!item->is_exported && accept_word_before(parser, "source", TOKEN_STRING))) {
        parse_string(parser, item);
        return is_library ? ITEM_LIBRARY : ITEM_C_SOURCE;
    }
    bool is_struct = accept_word_before(parser, "struct", TOKEN_UPPER_NAME),
         is_type = !is_struct && accept(parser, TOKEN_TYPE);
    parse_extern_name(parser, item, is_struct || is_type);
    if (is_struct) {
        expect(parser, TOKEN_EQUAL);
        item->type = parse_type(parser);
        return ITEM_C_STRUCT;
    }
    if (!is_type && accept(parser, TOKEN_EQUAL)) {
        if (!at(parser, TOKEN_MINUS) && !at(parser, TOKEN_INTEGER) && !at(parser, TOKEN_FLOAT) &&
            !at(parser, TOKEN_STRING) && !at(parser, TOKEN_OPEN_PAREN))
            fail_expecting(parser, "a number or a string", "a function is declared as extern name : type");
        item->expr = at(parser, TOKEN_OPEN_PAREN) ? parse_atom(parser) : parse_literal(parser);
        return ITEM_C_CONSTANT;
    }
    if (!is_type) {
        expect(parser, TOKEN_COLON);
        item->type = parse_type(parser);
    }
    if (accept(parser, TOKEN_EQUAL))
        parse_string(parser, item);
    return is_type ? ITEM_C_TYPE : ITEM_EXTERN;
}

// decl = ["export"] (let | a declaration of types | an extern) | "import" string ["as" name]
static ItemKind parse_declaration(Parser *parser, Item *item) {
    item->is_exported = accept(parser, TOKEN_EXPORT);
    if (at(parser, TOKEN_LET)) {
        item->expr = parse_let(parser);
        return ITEM_LET;
    }
    parser->knows_type_variables = true;
    if (accept(parser, TOKEN_TYPE))
        return parse_types(parser, item, accept(parser, TOKEN_REC) ? ITEM_TYPE_REC : ITEM_TYPE);
    if (accept(parser, TOKEN_DATA))
        return parse_types(parser, item, ITEM_DATA);
    if (at(parser, TOKEN_EXTERN))
        return parse_extern(parser, item);
    if (item->is_exported)
        fail_expecting(parser, "'let', 'type', 'data' or 'extern'", NULL);
    expect(parser, TOKEN_IMPORT);
    parse_string(parser, item);
    if (accept(parser, TOKEN_AS))
        item->name = expect_name(parser, TOKEN_NAME);
    return ITEM_IMPORT;
}

static const char *advice_on_item(const Parser *parser) {
    if (at(parser, TOKEN_ELSE) && parser->next[-1].kind != TOKEN_SEMICOLON)
        return "a branch ends at ';'; put its statements in parentheses";
    if (at(parser, TOKEN_COMMA))
        return "a tuple has parentheses, as in (a, b)";
    if (!at_expression(parser))
        return advice_on_pair(parser);
    if (parser->next->starts_line)
        return "an expression item starts in column 1; inside a body, separate statements with ';'";
    return "as an argument this needs parentheses; as a statement, a ';' before it";
}

static _Noreturn void fail_expecting_item(Parser *parser) {
    fail_wanting(parser, at_expression(parser) ? TOKEN_SEMICOLON : TOKEN_END_OF_FILE, "a new item",
                 advice_on_item(parser));
}

static ItemKind parse_item(Parser *parser, Item *item, bool is_after_in) {
    parser->knows_type_variables = false;
    parser->type_parameters = (Names){0};
    if (at_declaration(parser))
        return parse_declaration(parser, item);
    if (!is_after_in && !at_margin(parser))
        fail_expecting_item(parser);
    item->expr = parse_expression(parser);
    return ITEM_EXPRESSION;
}

// Skips to a token in column 1 that surely starts an item.
static void recover(Parser *parser, Item *item, const Token *first) {
    const Token *name = first + (first->kind == TOKEN_EXPORT);
    if (name->kind == TOKEN_LET)
        name += 1 + (name[1].kind == TOKEN_REC);
    if (name > first && name->kind == TOKEN_NAME)
        item->name = (Name){.text = name->name, .span = token_span(parser, name)};
    item->kind = ITEM_BROKEN;
    item->extent = token_span(parser, first);
    // The parser may have read on into later items, if only an unclosed bracket kept them from being items.
    bool is_in_brackets = parser->open_brackets.count;
    if (parser->next == first && !at(parser, TOKEN_END_OF_FILE))
        parser->next++;
    while (!at(parser, TOKEN_END_OF_FILE) &&
           !(parser->next->is_in_margin && (at_declaration(parser) || (!is_in_brackets && at(parser, TOKEN_NAME)))))
        parser->next++;
    parser->open_brackets.count = parser->nesting = 0;
}

// Returns whether "in" follows.
static bool parse_whole_item(Parser *parser, Item *item, bool is_after_in) {
    const Token *first = parser->next;
    *item = (Item){.span = token_span(parser, first)};
    item->kind = parse_item(parser, item, is_after_in);
    item->extent = span_from(parser, first);
    if (item->kind != ITEM_EXPRESSION && accept(parser, TOKEN_IN))
        return true;
    // What was cut short in the middle of a line should not be checked as if it were whole.
    bool is_cut_short = at(parser, TOKEN_INVALID) ? !parser->next->is_in_margin : !parser->next->starts_line;
    is_cut_short |= at(parser, TOKEN_WITH);
    if (is_cut_short && !at_declaration(parser) && !at(parser, TOKEN_END_OF_FILE))
        fail_expecting_item(parser);
    return false;
}

static bool item_follows(const Parser *parser, const Items *items, bool is_after_in) {
    return (is_after_in && items->count) || !at(parser, TOKEN_END_OF_FILE);
}

void parse_whole_items(Parser *parser, Items *items) {
    for (bool is_after_in = true; item_follows(parser, items, is_after_in);) {
        Item item;
        is_after_in = parse_whole_item(parser, &item, is_after_in);
        PUSH(parser->arena, *items, item);
    }
}

// Returns false after a syntax error.
static bool try_item(Parser *parser, Item *item, bool *is_after_in) {
    if (setjmp(parser->recovery)) {
        *is_after_in = false;
        return false;
    }
    *is_after_in = parse_whole_item(parser, item, *is_after_in);
    return true;
}

// Where an item starts, and how many came before it.
typedef struct {
    const Token *first;
    size_t count;
} ItemStart;

// What cannot start an item at all is mended as the rest of the one before, in whose scope it was surely meant to be.
static bool mend(Parser *parser, Items *items, ItemStart *start, ItemStart previous) {
    const Token *reached = start->first;
    if (reached->kind == TOKEN_END_OF_FILE)
        return false;
    ItemStart from = parser->next == reached && previous.first ? previous : *start;
    Items mended = {0};
    if (!mend_items(parser, from.first, reached, &mended))
        return false;
    *start = from;
    items->count = from.count;
    EACH (item, mended)
        PUSH(parser->arena, *items, *item);
    parser->open_brackets.count = parser->nesting = 0;
    return true;
}

// program = {decl | expr}
static Items parse_program(Parser *parser, size_t *allowance) {
    Token *tokens = tokenize(parser->source, parser->diagnostics, allowance);
    parser->tokens = parser->next = tokens;
    Items items = {0};
    ItemStart previous = {0};
    for (bool is_after_in = true; item_follows(parser, &items, is_after_in);) {
        ItemStart start = {parser->next, items.count};
        Item item;
        if (try_item(parser, &item, &is_after_in)) {
            PUSH(parser->arena, items, item);
        } else if (!parser->is_draft || !mend(parser, &items, &start, previous)) {
            recover(parser, &item, start.first);
            PUSH(parser->arena, items, item);
        }
        previous = start;
    }
    free(tokens);
    return items;
}

Items parse(Arena *arena, const Source *source, Diagnostics *diagnostics, size_t *allowance) {
    return parse_program(&(Parser){arena, source, diagnostics}, allowance);
}

Items parse_draft(Arena *arena, const Source *source, Diagnostics *diagnostics, size_t *allowance, bool *is_in_doubt) {
    Parser parser = {arena, source, diagnostics, .is_draft = true, .mending_allowance = MENDING_ALLOWANCE};
    Items items = parse_program(&parser, allowance);
    *is_in_doubt |= parser.is_in_doubt;
    return items;
}
