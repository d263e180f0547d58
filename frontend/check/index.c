// Fills in the index as the checker goes. Without an index, each of these does nothing.
#include "checker.h"

#include <string.h>

static Index *wanted_index(const Checker *checker) {
    return checker->options->index;
}

static bool is_indexed(const Checker *checker, Span span) {
    const Source *source = checker->module->source;
    return wanted_index(checker) && source && span.source == source && span.start < span.end &&
           (!source->is_library || source == checker->program->root);
}

// The checker and the mending of syntax errors both make up names.
static bool is_written(Name name) {
    size_t length = strlen(name.text);
    const char *text = name.span.source->text + name.span.start;
    return name.span.end - name.span.start == length && memcmp(text, name.text, length) == 0 &&
           is_name_character(*text) && !is_name_character(text[length]);
}

static void add_occurrence(Checker *checker, Occurrence occurrence) {
    Index *index = wanted_index(checker);
    const void *place = occurrence.span.source->text + occurrence.span.start;
    if (map_get(&index->seen, place, integer_key(!occurrence.symbol)))
        return;
    map_put(&index->seen, place, integer_key(!occurrence.symbol), place);
    PUSH(checker->arena, index->occurrences, occurrence);
}

static SymbolKind kind_of(const Meaning *meaning) {
    if (meaning->space == SPACE_TYPE)
        return meaning->name[0] >= 'A' && meaning->name[0] <= 'Z' ? SYMBOL_TYPE : SYMBOL_TYPE_VARIABLE;
    return meaning->constructor ? SYMBOL_CONSTRUCTOR : SYMBOL_VALUE;
}

// A type variable is declared anew for each part of its scope, so it is known by its type.
static Symbol *symbol_of(Checker *checker, Meaning *meaning) {
    Map *variables = &wanted_index(checker)->type_variables;
    bool is_variable = kind_of(meaning) == SYMBOL_TYPE_VARIABLE;
    if (!meaning->symbol && is_variable)
        meaning->symbol = map_get(variables, meaning->type, NULL);
    if (!meaning->symbol)
        meaning->symbol = NEW(checker->arena, Symbol, kind_of(meaning), meaning->name, .type = meaning->type);
    if (is_variable)
        map_put(variables, meaning->type, NULL, meaning->symbol);
    return meaning->symbol;
}

// ---- The focus

static Focus *focus_at(const Checker *checker, Span span) {
    Focus *focus = wanted_index(checker) ? &wanted_index(checker)->focus : NULL;
    bool is_there = focus && focus->is_wanted && focus->kind == FOCUS_NONE && span.source == checker->program->root &&
                    span.start <= focus->offset && focus->offset < span.end;
    return is_there ? focus : NULL;
}

static void offer_scope(Checker *checker, Focus *focus, const Module *module) {
    for (size_t i = module->entries.count; i-- > 0;) {
        Meaning *meaning = module->entries.items[i].meaning;
        if (meaning->space != SPACE_MODULE && is_name_character(*meaning->name) &&
            find_meaning(checker, meaning->space, meaning->name) == meaning)
            PUSH(checker->arena, focus->symbols, symbol_of(checker, meaning));
    }
}

static void offer_all_in_scope(Checker *checker, Focus *focus) {
    focus->symbols = (Symbols){0};
    offer_scope(checker, focus, checker->module);
    offer_scope(checker, focus, prelude(checker));
}

static void offer_exports(Checker *checker, Focus *focus, const Meaning *alias) {
    focus->symbols = (Symbols){0};
    for (size_t i = alias ? alias->module->exports.count : 0; i-- > 0;)
        if (is_current_export(alias->module, alias->module->exports.items[i]))
            PUSH(checker->arena, focus->symbols, symbol_of(checker, alias->module->exports.items[i]));
}

static Span last_word(Name name) {
    size_t length = strlen(name.text);
    return name.module ? span_at(name.span.source, name.span.end - (uint32_t)length, length) : name.span;
}

void index_focus(Checker *checker, FocusKind kind, Name name, const Type *type) {
    Focus *focus = wanted_index(checker) ? focus_at(checker, last_word(name)) : NULL;
    if (!focus)
        return;
    focus->kind = kind;
    focus->is_qualified = name.module;
    focus->type = type;
    if (name.module)
        offer_exports(checker, focus, find_meaning(checker, SPACE_MODULE, name.module));
    else
        offer_all_in_scope(checker, focus);
}

void index_gap(Checker *checker, uint32_t end) {
    Focus *focus = focus_at(checker, span_at(checker->module->source, 0, end));
    if (focus && !focus->symbols.count)
        offer_all_in_scope(checker, focus);
}

// ---- Names

void index_declaration(Checker *checker, Meaning *meaning, Name name) {
    if (!wanted_index(checker) || !checker->module->source)
        return;
    Symbol *symbol = symbol_of(checker, meaning);
    symbol->span = name.span;
    if (!is_indexed(checker, name.span) || !is_written(name))
        return;
    symbol->number = ++wanted_index(checker)->symbol_count;
    add_occurrence(checker, (Occurrence){name.span, symbol, name.text, symbol->type, NULL, true, name.is_punned});
    if (symbol->kind != SYMBOL_TYPE_VARIABLE)
        index_focus(checker, FOCUS_NEW_NAME, name, NULL);
}

void index_use(Checker *checker, Meaning *meaning, Name name) {
    if (!meaning || !is_indexed(checker, name.span))
        return;
    name.span = last_word(name);
    if (is_written(name))
        add_occurrence(checker, (Occurrence){name.span, symbol_of(checker, meaning), name.text,
                                             symbol_of(checker, meaning)->type, .is_punned = name.is_punned});
}

void index_parameters(Checker *checker, size_t mark) {
    for (size_t i = mark; wanted_index(checker) && i < checker->module->entries.count; i++)
        symbol_of(checker, checker->module->entries.items[i].meaning)->kind = SYMBOL_PARAMETER;
}

// ---- Records

void index_label(Checker *checker, const Type *record, Name label) {
    if (!is_indexed(checker, label.span) || tuple_size(label.text))
        return;
    index_focus(checker, FOCUS_LABEL, label, record);
    const Type *field = record->kind == TYPE_RECORD ? field_of(record, label.text).type : NULL;
    if (field || record->kind == TYPE_UNKNOWN)
        add_occurrence(checker, (Occurrence){label.span, NULL, label.text, field ? field : record, record,
                                             .is_punned = label.is_punned});
}

void index_new_labels(Checker *checker, const Type *record, Names labels) {
    if (!wanted_index(checker))
        return;
    EACH (label, labels) {
        if (!map_get(&wanted_index(checker)->labels, record, label->text))
            map_put(&wanted_index(checker)->labels, record, label->text,
                    arena_copy(checker->arena, &label->span, sizeof(Span)));
        index_label(checker, record, *label);
    }
}

void index_projection(Checker *checker, const Expr *projection, const Type *record) {
    if (!is_indexed(checker, projection->name.span))
        return;
    const Expr *subject = projection->parts.items[0];
    Name label = projection->name;
    if (!names_module(checker, subject)) {
        size_t count = wanted_index(checker)->occurrences.count;
        index_label(checker, record, label);
        if (wanted_index(checker)->occurrences.count > count)
            wanted_index(checker)->occurrences.items[count].projection = projection->span;
        return;
    }
    if (label.span.source->text[label.span.start] == '"')
        label.span = span_at(label.span.source, label.span.start + 1, label.span.end - label.span.start - 2);
    if (!is_written(label))
        return;
    label.module = subject->name.text;
    index_focus(checker, FOCUS_VALUE, label, NULL);
    index_use(checker, find_member(checker, label.module, label.text), label);
}

// ---- The rest

void index_call(Checker *checker, const Expr *head, Exprs applications) {
    if (!applications.count || (head->kind != EXPR_NAME && head->kind != EXPR_PROJECT) ||
        !is_indexed(checker, head->name.span))
        return;
    Call call = {last_word(head->name)};
    EACH (application, applications) {
        Span argument = (*application)->parts.items[1]->span;
        if (argument.start >= head->span.end) // that of a pipe comes before
            PUSH(checker->arena, call.arguments, argument);
    }
    PUSH(checker->arena, wanted_index(checker)->calls, call);
}

void index_import(Checker *checker, const Item *item, const Module *module) {
    if (wanted_index(checker) && !module)
        wanted_index(checker)->lacks_import = true;
    if (module && is_indexed(checker, item->span))
        PUSH(checker->arena, wanted_index(checker)->imports, {item->span, module->source});
}

void index_unchecked(Checker *checker, const Expr *expr) {
    if (!wanted_index(checker))
        return;
    Diagnostics muted = muted_diagnostics(checker->arena), *diagnostics = checker->diagnostics;
    checker->diagnostics = &muted;
    infer(checker, expr);
    checker->diagnostics = diagnostics;
}

const Type *visible_type(const Type *type) {
    return opened_type(type);
}

bool constructs(const Symbol *constructor, const Type *type) {
    const Type *result = constructor->type;
    while (result->kind == TYPE_FUNCTION)
        result = result->codomain;
    return erase(result) == erase(type);
}
