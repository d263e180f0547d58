// The functions that cross to C: externs, and exports of the root file.
#include "checker.h"

#include <ctype.h>
#include <string.h>

static bool crosses_to_c(const Type *type) {
    return is_base(type->kind) && type->kind != TYPE_DATA;
}

// Counts the parameters, and returns why C cannot have a function of this type, or NULL.
static const char *obstacle_to_c(Checker *checker, const Type *type, uint32_t *arity) {
    for (*arity = 0; type->kind == TYPE_FUNCTION && crosses_to_c(type->domain); type = type->codomain)
        ++*arity;
    if (*arity && crosses_to_c(type))
        return NULL;
    if (!*arity && type->kind != TYPE_FUNCTION)
        return "it is not a function";
    return arena_format(checker->arena, "C has no counterpart of the type %s",
                        type_text(checker, type->kind == TYPE_FUNCTION ? type->domain : type));
}

static const bool *padded_marks(Checker *checker, CIntMarks marks, uint32_t arity) {
    while (marks.count <= arity)
        PUSH(checker->arena, marks, false);
    return marks.items;
}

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

void elaborate_extern(Checker *checker, const Item *item) {
    if (is_native(checker, item)) {
        declare_native(checker, item);
        return;
    }
    size_t errors = checker->diagnostics->error_count;
    Primitive *primitive =
        NEW(checker->arena, Primitive, item->name.text, resolve_type(checker, item->type), .role = ROLE_EXTERN);
    const char *obstacle = obstacle_to_c(checker, primitive->type, &primitive->arity);
    if (obstacle && errors == checker->diagnostics->error_count)
        add_note(checker->diagnostics,
                 report_error(checker->diagnostics, item->type->span, "'%s' cannot be an extern: %s", item->name.text,
                              obstacle),
                 "an extern is a function over Int, CInt, Float, Bool, String, CPtr and Unit");
    Bytes name = item->string ? *item->string : (Bytes){item->name.text, strlen(item->name.text)};
    if (!is_c_identifier(name.bytes, name.length))
        report_error(checker->diagnostics, item->span, "this is not a name that C can have");
    CIntMarks marks = {0};
    mark_c_ints(checker, item->type, &marks);
    primitive->c = (CSignature){arena_string(checker->arena, name.bytes, name.length),
                                padded_marks(checker, marks, primitive->arity)};
    declare_extern(checker, item, primitive);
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
    uint32_t arity;
    const char *obstacle = obstacle_to_c(checker, function->type, &arity);
    if (!obstacle && !is_c_identifier(function->name, strlen(function->name)))
        obstacle = "C has no such name";
    if (obstacle) {
        report_note(checker->diagnostics, function->span, "C cannot call '%s': %s", function->name, obstacle);
        return;
    }
    Term *lambda = forwarding_lambda(checker, function, arity, binding);
    Export export = {new_variable(checker->arena, lambda->name, function->type, function->span),
                     lambda->binds,
                     {function->name, padded_marks(checker, meaning->c_ints, arity)}};
    add_statement(checker, let_term(checker->arena, export.variable, lambda));
    PUSH(checker->arena, checker->program->exports, export);
}
