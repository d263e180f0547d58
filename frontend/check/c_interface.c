// What crosses to C: the declarations that start with extern, and exports of the root file.
#include "checker.h"

#include <ctype.h>
#include <string.h>

static bool is_c_identifier(const char *name, size_t length) {
    for (size_t i = 0; i < length; i++)
        if (!isalnum((unsigned char)name[i]) && name[i] != '_')
            return false;
    return length && !isdigit((unsigned char)name[0]);
}

// It goes into commands and linker scripts as it is.
void add_library(Checker *checker, const Item *item) {
    const char *name = intern_bytes(item->string->bytes, item->string->length);
    bool is_plain_name = item->string->length && name[0] != '-';
    for (size_t i = 0; i < item->string->length; i++)
        is_plain_name &= isalnum((unsigned char)name[i]) || (name[i] && strchr("_+.-", name[i]));
    if (!is_plain_name) {
        add_note(checker->diagnostics,
                 report_error(checker->diagnostics, item->span, "this is not the name of a library"),
                 "write what follows -l, such as \"z\" for libz");
        return;
    }
    EACH (known, checker->program->libraries)
        if (*known == name)
            return;
    PUSH(checker->arena, checker->program->libraries, name);
}

static bool is_native(const Checker *checker, const Item *item) {
    return checker->module->source->is_library && item->string && item->string->length > strlen("gtfl_") &&
           memcmp(item->string->bytes, "gtfl_", strlen("gtfl_")) == 0;
}

static void declare_extern(Checker *checker, const Item *item, const Primitive *primitive) {
    Meaning *meaning =
        NEW(checker->arena, Meaning, SPACE_VALUE, primitive->name, primitive->type, .primitive = primitive);
    declare(checker, meaning);
    index_declaration(checker, meaning, item->name);
}

static void declare_native(Checker *checker, const Item *item) {
    const Type *type = resolve_type(checker, item->type);
    Primitive *primitive = NEW(checker->arena, Primitive, item->name.text, type, .role = ROLE_NATIVE,
                               .c.name = arena_string(checker->arena, item->string->bytes, item->string->length));
    for (; type->kind == TYPE_FUNCTION; type = type->codomain)
        primitive->arity++;
    declare_extern(checker, item, primitive);
}

static void declare_bound(Checker *checker, Name name, Variable *variable) {
    Meaning *meaning = NEW(checker->arena, Meaning, SPACE_VALUE, name.text, variable->type, variable);
    declare(checker, meaning);
    index_declaration(checker, meaning, name);
}

// Like an imported declaration, it costs nothing unless it is used.
static void bind_quietly(Checker *checker, Name name, Term *value) {
    Variable *variable = new_variable(checker->arena, name.text, value->type, name.span);
    add_statement(checker, let_term(checker->arena, variable, value));
    variable->is_imported = true;
    declare_bound(checker, name, variable);
}

static const char *name_in_c(Checker *checker, const Item *item) {
    Bytes name = item->string ? *item->string : (Bytes){item->name.text, strlen(item->name.text)};
    if (!is_c_identifier(name.bytes, name.length))
        report_error(checker->diagnostics, item->span, "this is not a name that C can have");
    return arena_string(checker->arena, name.bytes, name.length);
}

void elaborate_extern(Checker *checker, const Item *item) {
    if (is_native(checker, item)) {
        declare_native(checker, item);
        return;
    }
    size_t errors = checker->diagnostics->error_count;
    const Type *type = resolve_type(checker, item->type);
    const CType *c_type = c_type_of(checker, item->type);
    const char *obstacle = obstacle_to_c(checker, c_type, CALLED_BY_GTFL);
    if (obstacle && errors == checker->diagnostics->error_count)
        add_note(checker->diagnostics,
                 report_error(checker->diagnostics, item->type->span, "'%s' cannot be an extern: %s", item->name.text,
                              obstacle),
                 "%s", advice_on_c_type(c_type));
    Primitive *primitive = NEW(checker->arena, Primitive, item->name.text, obstacle ? type : raw_function_type(c_type),
                               .role = ROLE_EXTERN, {name_in_c(checker, item), c_type});
    for (const Type *rest = primitive->type; rest->kind == TYPE_FUNCTION; rest = rest->codomain)
        primitive->arity++;
    if (!obstacle && needs_glue(c_type))
        declare_bound(checker, item->name, glue_for_call(checker, primitive, item->name));
    else if (item->is_exported) // a module's record holds only variables
        bind_quietly(checker, item->name, primitive_term(checker->arena, primitive, item->name.span));
    else
        declare_extern(checker, item, primitive);
}

void elaborate_c_constant(Checker *checker, const Item *item) {
    bind_quietly(checker, item->name, infer(checker, item->expr));
}

// It is a data type, so that it differs from all others, and with one field that costs nothing.
static void declare_handle(Checker *checker, const Item *item) {
    Arena *arena = checker->arena;
    DataType *data = NEW(arena, DataType, .field_count = 1, .c_tag = name_in_c(checker, item));
    data->type = data_type(item->name.text, data);
    Constructor constructor = {item->name.text, data, .span = item->name.span};
    PUSH(arena, constructor.fields, simple_type(TYPE_C_POINTER));
    constructor.declared_fields = constructor.fields;
    PUSH(arena, data->constructors, constructor);
    Meaning *meaning = NEW(arena, Meaning, SPACE_TYPE, item->name.text, data->type);
    declare(checker, meaning);
    index_declaration(checker, meaning, item->name);
}

// A struct may give fields to an extern type of the same file, so that several can point to each other.
static bool completes_a_type(Checker *checker, const Item *item) {
    const Meaning *earlier = find_meaning(checker, SPACE_TYPE, item->name.text);
    return item->kind == ITEM_C_STRUCT && earlier && earlier->item && earlier->item->kind == ITEM_C_TYPE &&
           earlier->item->span.source == item->span.source;
}

static const CType *struct_fields(Checker *checker, const Item *item) {
    size_t errors = checker->diagnostics->error_count;
    const Type *type = resolve_type(checker, item->type);
    const CType *fields = c_type_of(checker, item->type);
    if (fields->kind == C_STRUCT || errors != checker->diagnostics->error_count)
        return fields->kind == C_STRUCT ? fields : NULL;
    const TypeSyntax *culprit = item->type;
    for (size_t i = culprit->parts.count; item->type->kind == TYPE_SYNTAX_RECORD && i-- > 0;)
        culprit = c_type_of(checker, item->type->parts.items[i])->is_writable ? culprit : item->type->parts.items[i];
    if (culprit != item->type)
        add_note(checker->diagnostics,
                 report_error(checker->diagnostics, culprit->span, "a struct cannot have a field of type %s",
                              type_text(checker, resolve_type(checker, culprit))),
                 "a pointer is CPtr or an extern type, and an array inside the struct is CArray 4 CInt or CChars 256");
    else
        add_note(checker->diagnostics,
                 report_error(checker->diagnostics, culprit->span, "%s is no struct", type_text(checker, type)),
                 "a struct is a record type with 1 to 2000 fields, in C's order, of less than 2 GB");
    return NULL;
}

void elaborate_c_type(Checker *checker, const Item *item) {
    if (!completes_a_type(checker, item))
        declare_handle(checker, item);
    const CType *handle = c_type_of(checker, &(TypeSyntax){item->name.span, item->name, TYPE_SYNTAX_NAME});
    const CType *fields = item->kind == ITEM_C_STRUCT ? struct_fields(checker, item) : NULL;
    if (item->kind == ITEM_C_STRUCT && !fields)
        declare_variable(checker, item->name, unknown_type());
    else
        declare_bound(checker, item->name, glue_for_handle(checker, handle, fields, item->name));
}

// The path is relative to the file that names it.
void add_c_source(Checker *checker, const Item *item) {
    if (checker->options->ignores_c_sources)
        return;
    const char *name = arena_string(checker->arena, item->string->bytes, item->string->length);
    const char *neighbour = checker->module->source->path, *slash = strrchr(neighbour, '/');
    int folder_length = slash && *name != '/' ? (int)(slash + 1 - neighbour) : 0;
    const char *path = arena_format(checker->arena, "%.*s%s", folder_length, neighbour, name);
    path = *path == '/' ? path : arena_format(checker->arena, "./%s", path); // never an option
    size_t length = item->string->length;
    if (strlen(name) != length || length < 2 || strcmp(name + length - 2, ".c") != 0)
        report_error(checker->diagnostics, item->span, "the name of a C source ends in .c");
    else if (checker->options->refuses_imports || !observe_presence(checker->options->observations, path))
        report_error(checker->diagnostics, item->span, "cannot find this file beside the one that names it");
    else
        PUSH(checker->arena, checker->program->c_sources, path);
}

// λ a b. f a b
static Term *forwarding_lambda(Checker *checker, Variable *function, uint32_t arity, const Binding *binding) {
    Arena *arena = checker->arena;
    Term *lambda = new_term(arena, TERM_LAMBDA, function->type, function->span);
    Term *call = variable_term(arena, function, function->span);
    for (size_t i = 0; i < arity; i++) {
        const Pattern *pattern =
            i < binding->parameters.count ? without_annotation(binding->parameters.items[i]) : NULL;
        const char *name = pattern && pattern->kind == PATTERN_NAME ? pattern->name.text : "_";
        Variable *parameter = new_variable(arena, name, call->type->domain, function->span);
        PUSH(arena, lambda->binds, parameter);
        call = NEW_TERM(arena, TERM_APPLY, call->type->codomain, function->span, call,
                        variable_term(arena, parameter, function->span));
    }
    lambda->name = arena_format(arena, "%s.from_c", function->name);
    lambda->origin = ORIGIN_EXPORT;
    return with_parts(arena, lambda, 1, &call);
}

void add_c_export(Checker *checker, const Meaning *meaning, const Binding *binding) {
    Variable *function = meaning->variable;
    const char *obstacle = obstacle_to_c(checker, meaning->c_type, EXPORTED);
    if (!obstacle && !is_c_identifier(function->name, strlen(function->name)))
        obstacle = "C has no such name";
    if (obstacle) {
        report_note(checker->diagnostics, function->span, "C cannot call '%s': %s", function->name, obstacle);
        return;
    }
    if (needs_glue(meaning->c_type))
        function = glue_for_export(checker, meaning, (Name){NULL, function->name, function->span});
    if (function->type->kind != TYPE_FUNCTION)
        return;
    Term *lambda = forwarding_lambda(checker, function, (uint32_t)meaning->c_type->parts.count - 1, binding);
    Export export = {new_variable(checker->arena, lambda->name, function->type, function->span),
                     lambda->binds,
                     {function->name, meaning->c_type}};
    add_statement(checker, let_term(checker->arena, export.variable, lambda));
    PUSH(checker->arena, checker->program->exports, export);
}
