// Offers what could be written at the cursor. A word is put there, and the checker says what it met it as: a value, a
// type, a pattern, a label or a module's member.
#include "query.h"

#include <string.h>

enum {
    KIND_FUNCTION = 3,
    KIND_CONSTRUCTOR,
    KIND_FIELD,
    KIND_VARIABLE,
    KIND_CLASS,
    KIND_MODULE = 9,
    KIND_KEYWORD = 14,
    KIND_TYPE_PARAMETER = 25
};

static const char SMALL_WORD[] = "q'q", CAPITAL_WORD[] = "Q'q";

typedef struct {
    Query *query;
    Inspection inspection;
    json_t *items;
} Completer;

// Items are offered nearest first, and editors are asked to keep that order.
static void add_item(Completer *completer, const char *label, int kind, const Type *type, const char *comment) {
    Query *query = completer->query;
    json_t *item = json_pack("{s:o, s:i, s:s}", "label", json_text(label), "kind", kind, "sortText",
                             arena_format(query->arena, "%07zu", json_array_size(completer->items)));
    if (type)
        json_object_set_new(item, "detail", json_text(type_string(query, &completer->inspection, type)));
    if (*comment)
        json_object_set_new(item, "documentation", json_bytes(comment, strlen(comment) - 1));
    json_array_append_new(completer->items, item);
}

static int kind_of(const Symbol *symbol) {
    switch (symbol->kind) {
    case SYMBOL_VALUE:
    case SYMBOL_PARAMETER: return visible_type(symbol->type)->kind == TYPE_FUNCTION ? KIND_FUNCTION : KIND_VARIABLE;
    case SYMBOL_CONSTRUCTOR: return KIND_CONSTRUCTOR;
    case SYMBOL_TYPE: return KIND_CLASS;
    case SYMBOL_TYPE_VARIABLE: return KIND_TYPE_PARAMETER;
    case SYMBOL_MODULE: return KIND_MODULE;
    }
    UNREACHABLE();
}

static bool fits(const Focus *focus, const Symbol *symbol) {
    bool is_type = symbol->kind == SYMBOL_TYPE || symbol->kind == SYMBOL_TYPE_VARIABLE;
    switch (focus->kind) {
    case FOCUS_NONE: return true;
    case FOCUS_VALUE: return !is_type;
    case FOCUS_TYPE: return is_type || symbol->kind == SYMBOL_MODULE;
    case FOCUS_PATTERN:
        return symbol->kind == SYMBOL_MODULE ||
               (symbol->kind == SYMBOL_CONSTRUCTOR &&
                (!focus->type || focus->type->kind != TYPE_DATA || constructs(symbol, focus->type)));
    case FOCUS_LABEL:
    case FOCUS_NEW_NAME: return false;
    }
    UNREACHABLE();
}

static void add_symbols(Completer *completer, const Focus *focus) {
    EACH (each, focus->symbols) {
        const Symbol *symbol = *each;
        bool is_being_written = symbol->span.source == completer->inspection.source &&
                                symbol->span.start <= focus->offset && focus->offset < symbol->span.end;
        bool has_type =
            symbol->kind != SYMBOL_MODULE && symbol->kind != SYMBOL_TYPE && symbol->kind != SYMBOL_TYPE_VARIABLE;
        if (fits(focus, symbol) && !is_being_written)
            add_item(completer, symbol->name, kind_of(symbol), has_type ? symbol->type : NULL,
                     documentation_of(completer->query, symbol));
    }
}

// Where the type leaves the fields open, any label of the program may be meant.
static void add_labels(Completer *completer, const Focus *focus) {
    const Type *record = focus->type ? visible_type(focus->type) : unknown_type();
    Map seen = {.arena = completer->query->arena};
    for (size_t i = 0; record->kind == TYPE_RECORD && !is_tuple(record) && i < record->field_count; i++) {
        Field field = record->fields[i];
        map_put(&seen, field.label, NULL, record);
        if (field.type && !strstr(field.label, SMALL_WORD))
            add_item(completer, label_text(field.label), KIND_FIELD, field.type, "");
    }
    if (record->kind != TYPE_UNKNOWN && !record->is_row)
        return;
    EACH (each, completer->inspection.index->occurrences) {
        if (each->symbol || map_get(&seen, each->name, NULL) || strstr(each->name, SMALL_WORD))
            continue;
        map_put(&seen, each->name, NULL, each);
        add_item(completer, label_text(each->name), KIND_FIELD, NULL, "");
    }
}

static void add_keywords(Completer *completer) {
    Strings keywords = all_keywords(completer->query->arena);
    EACH (keyword, keywords)
        add_item(completer, *keyword, KIND_KEYWORD, NULL, "");
}

static json_t *items_for_focus(Query *query, Inspection inspection, bool follows_dot) {
    Completer completer = {query, inspection, json_array()};
    const Focus *focus = &completer.inspection.index->focus;
    if (focus->kind == FOCUS_LABEL)
        add_labels(&completer, focus);
    else if (!follows_dot || focus->is_qualified)
        add_symbols(&completer, focus);
    if (focus->kind == FOCUS_TYPE && !follows_dot) {
        add_item(&completer, "Array", KIND_CLASS, NULL, "");
        add_item(&completer, "Ref", KIND_CLASS, NULL, "");
    }
    if ((focus->kind == FOCUS_VALUE || focus->kind == FOCUS_NONE) && !follows_dot)
        add_keywords(&completer);
    return completer.items;
}

static bool is_text(const Source *source, const Lexeme *lexeme, const char *text) {
    return lexeme->end - lexeme->start == strlen(text) && memcmp(source->text + lexeme->start, text, strlen(text)) == 0;
}

// The dot of a projection or a qualified name touches what is before it; that of λx. seldom touches what is after.
static bool follows_dot(const Source *source, Lexemes lexemes, uint32_t word_start) {
    EACH (lexeme, lexemes)
        if (lexeme->end == word_start && is_text(source, lexeme, "."))
            return lexeme < lexemes.items + 2 ||
                   !(is_text(source, lexeme - 2, "λ") || is_text(source, lexeme - 2, "\\"));
    return false;
}

static json_t *complete(Query *query, const Source *source, uint32_t cursor) {
    Text text = text_with_word(source, cursor, SMALL_WORD);
    const Source *typed = source_from_bytes(query->arena, source->path, text.bytes, text.length);
    Lexemes lexemes = find_lexemes(query->arena, typed);
    EACH (lexeme, lexemes) {
        if (lexeme->kind == LEXEME_NAME || cursor < lexeme->start || cursor >= lexeme->end)
            continue;
        bool is_path =
            typed->text[lexeme->start] == '"' && lexeme > lexemes.items && is_text(typed, lexeme - 1, "import");
        return is_path ? complete_import(query, source, lexeme->start, cursor) : json_array();
    }
    const char *trigger = string_member(query->params, "context.triggerCharacter");
    uint32_t start = cursor;
    while (start && is_name_character(source->text[start - 1]))
        start--;
    bool is_member = follows_dot(typed, lexemes, start);
    if (trigger && !is_member) // as after the dot of +. or a division
        return json_array();
    Inspection inspection = inspect_with_word(query, source, cursor, SMALL_WORD);
    const Focus *focus = &inspection.index->focus;
    bool is_clear =
        focus->is_qualified || (focus->kind == FOCUS_LABEL && focus->type && focus->type->kind == TYPE_RECORD);
    if (is_member && start == cursor && !is_clear) {
        // In a type or a pattern, only a capital can follow a module's name.
        Inspection capital = inspect_with_word(query, source, cursor, CAPITAL_WORD);
        inspection = capital.index->focus.symbols.count && capital.index->focus.is_qualified ? capital : inspection;
    }
    return items_for_focus(query, inspection, is_member);
}

json_t *answer_completion(Query *query) {
    const Source *source = requested_source(query);
    json_t *items = complete(query, source, requested_offset(query, source, "position"));
    return json_pack("{s:b, s:o}", "isIncomplete", false, "items", items);
}
