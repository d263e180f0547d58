// Describes what a module exports, in the notation of declarations.
#include "checker.h"

#include <string.h>

enum { LONGEST_TYPE = 4000 };

typedef struct {
    Arena *arena;
    const Module *module;
    Map aliases;
    Map bindings; // (item, name) -> the binding or type declaration
    Text text;
} Describer;

static const Meaning *meaning_of(const Map *names, Namespace space, const char *name) {
    return map_get(names, name, integer_key(space));
}

// The name of a private alias would tell a reader nothing.
static void choose_aliases(Describer *describer) {
    const Module *module = describer->module;
    for (size_t i = 0; i < module->aliases.capacity; i++) {
        MapEntry alias = module->aliases.entries[i];
        if (!alias.first)
            continue;
        const char *name = intern_bytes(alias.value, strcspn(alias.value, " "));
        const Meaning *meaning = meaning_of(&module->scope, SPACE_TYPE, name);
        if (!meaning || meaning->item->is_exported)
            map_put(&describer->aliases, alias.first, NULL, alias.value);
    }
    EACH (export, module->exports)
        if ((*export)->space == SPACE_TYPE && !(*export)->parameters.count)
            map_put(&describer->aliases, (*export)->type, NULL, (*export)->name);
}

static void add_type(Describer *describer, const Type *type) {
    print_type(&describer->text, type, (TypeStyle){true, &describer->aliases, LONGEST_TYPE});
}

static void add_source(Describer *describer, Span span) {
    text_append_bytes(&describer->text, span.source->text + span.start, span.end - span.start);
}

// ---- Values

static void add_parameter(Describer *describer, const Pattern *parameter, const Type *type) {
    const Pattern *pattern = without_annotation(parameter);
    if (pattern->kind == PATTERN_LITERAL && type->kind == TYPE_UNIT) {
        text_append(&describer->text, " ()");
        return;
    }
    text_append(&describer->text, " (");
    if (pattern->kind == PATTERN_NAME || pattern->kind == PATTERN_AS)
        text_append(&describer->text, pattern->name.text);
    else
        add_source(describer, pattern->span);
    text_append(&describer->text, ": ");
    add_type(describer, type);
    text_append(&describer->text, ")");
}

// A name from a pattern has no binding.
static void describe_value(Describer *describer, const Meaning *value, const Binding *binding) {
    const Type *type = value->type;
    text_append(&describer->text, value->name);
    if (binding && !binding->parameters.count && !binding->result && binding->body->kind == EXPR_FUNCTION)
        binding = binding->body->bindings.items;
    for (size_t i = 0; binding && i < binding->parameters.count; i++, type = type->codomain)
        add_parameter(describer, binding->parameters.items[i], type->domain);
    text_append(&describer->text, " : ");
    add_type(describer, type);
}

// ---- Types

static void add_field(Describer *describer, const Type *type) {
    Text field = {0};
    print_type(&field, type, (TypeStyle){true, &describer->aliases, LONGEST_TYPE});
    const char *text = text_string(&field);
    bool is_arrow = type->kind == TYPE_FUNCTION && !map_get(&describer->aliases, type, NULL);
    bool needs_parentheses = is_arrow || (strchr(text, ' ') && !strchr("[(", *text));
    text_format(&describer->text, needs_parentheses ? " (%s)" : " %s", text);
    text_free(&field);
}

static void add_comment(Describer *describer, const char *comment) {
    for (; *comment; comment = strchr(comment, '\n') + 1)
        text_format(&describer->text, "\n  // %.*s", (int)strcspn(comment, "\n"), comment);
}

// They stand on one line or on several, as they were written.
static void add_constructors(Describer *describer, const Item *item, const TypeDeclaration *data) {
    uint32_t line = span_position(data->name.span).line;
    const char *separator = " ";
    text_append(&describer->text, " =");
    EACH (written, data->constructors) {
        const Meaning *constructor = meaning_of(&describer->module->exported, SPACE_VALUE, written->name.text);
        if (constructor->item != item)
            continue;
        if (span_position(written->name.span).line != line) {
            add_comment(describer, comment_above(describer->arena, written->name.span));
            separator = "\n  | ";
        }
        text_format(&describer->text, "%s%s", separator, constructor->name);
        for (const Type *rest = constructor->type; rest->kind == TYPE_FUNCTION; rest = rest->codomain)
            add_field(describer, rest->domain);
        line = span_position(written->name.span).line;
        separator = " | ";
    }
}

// A definition of several lines keeps its layout, and with that the comments on its fields.
static void add_definition(Describer *describer, const Type *type, Span written) {
    text_append(&describer->text, " = ");
    if (memchr(written.source->text + written.start, '\n', written.end - written.start)) {
        add_source(describer, written);
        return;
    }
    const char *alias = map_get(&describer->aliases, type, NULL);
    map_put(&describer->aliases, type, NULL, NULL);
    add_type(describer, type);
    map_put(&describer->aliases, type, NULL, alias);
}

static void describe_type(Describer *describer, const Meaning *meaning, const TypeDeclaration *declaration) {
    ItemKind kind = meaning->item->kind;
    const Type *type = meaning->type;
    text_append(&describer->text, kind == ITEM_DATA ? "data " : kind == ITEM_TYPE_REC ? "type rec " : "type ");
    text_append(&describer->text, meaning->name);
    EACH (parameter, declaration->parameters)
        text_format(&describer->text, " %s", parameter->text);
    if (kind == ITEM_DATA)
        add_constructors(describer, meaning->item, declaration);
    else if (kind == ITEM_TYPE_REC)
        add_definition(describer, name_of_type(type)->body, declaration->body->span);
    else if (type->kind != TYPE_DATA || strcmp(type->name, meaning->name) != 0)
        add_definition(describer, type, declaration->body->span);
}

// The binding or type declaration of a name.
static const void *syntax_of(Describer *describer, const Meaning *meaning) {
    const Item *item = meaning->item;
    if (!map_get(&describer->bindings, item, NULL)) {
        map_put(&describer->bindings, item, NULL, item);
        EACH (declaration, item->types)
            map_put(&describer->bindings, item, declaration->name.text, declaration);
        if (item->kind == ITEM_LET && item->expr->kind != EXPR_LET_PATTERN)
            EACH (binding, item->expr->bindings)
                map_put(&describer->bindings, item, binding->name.text, binding);
    }
    return map_get(&describer->bindings, item, meaning->name);
}

// The record of its functions stands for it, and has the fields if a later item gives it any.
static void describe_c_type(Checker *checker, Describer *describer, const Meaning *meaning) {
    const Item *item = meaning->item;
    if (meaning->space != SPACE_VALUE)
        return;
    text_format(&describer->text, item->type ? "extern struct %s = " : "extern type %s", meaning->name);
    if (item->type)
        add_source(describer, item->type->span);
    PUSH(describer->arena, checker->program->interface,
         {meaning->name, item->name.span, text_finish(&describer->text, describer->arena)});
}

void describe_exports(Checker *checker, const Module *module) {
    Arena *arena = checker->arena;
    Describer describer = {arena, module, .aliases.arena = arena, .bindings.arena = arena};
    choose_aliases(&describer);
    EACH (export, module->exports) {
        const Meaning *meaning = *export;
        if (meaning->constructor || !is_current_export(module, meaning))
            continue;
        if (meaning->item->kind == ITEM_C_TYPE || meaning->item->kind == ITEM_C_STRUCT) {
            describe_c_type(checker, &describer, meaning);
            continue;
        }
        const void *syntax = syntax_of(&describer, meaning);
        if (meaning->variable)
            describe_value(&describer, meaning, syntax);
        else
            describe_type(&describer, meaning, syntax);
        Span span = meaning->variable ? meaning->variable->span : ((const TypeDeclaration *)syntax)->name.span;
        PUSH(arena, checker->program->interface,
             {meaning->name, span, text_finish(&describer.text, arena), meaning->type});
    }
}
