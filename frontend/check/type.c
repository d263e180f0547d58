// From types as written to gradual types.
#include "checker.h"

enum { MAX_GENERIC_PARTS = 50000 };

const char *type_text(Checker *checker, const Type *type) {
    Text text = {0};
    print_type(&text, type, (TypeStyle){.as_source = true, .aliases = &checker->module->aliases});
    return text_finish(&text, checker->arena);
}

const Type *within_height(Checker *checker, const Type *type, Span span) {
    if (type->height <= MAX_TYPE_HEIGHT)
        return type;
    report_error(checker->diagnostics, span, "too many levels of nesting in this type: the limit is %d",
                 MAX_TYPE_HEIGHT);
    return unknown_type();
}

const Type *within_size(Checker *checker, const Type *type, Span span) {
    if (!has_more_generic_parts(type, MAX_GENERIC_PARTS))
        return type;
    report_error(checker->diagnostics, span, "too many parts in this generic type: the limit is %d", MAX_GENERIC_PARTS);
    return unknown_type();
}

void require_static(Checker *checker, Span span, const char *problem) {
    if (checker->options->requires_static_types && !span.source->is_library)
        report_error(checker->diagnostics, span, "%s, which -fstatic-types does not allow", problem);
}

static const Type *resolve_record(Checker *checker, const TypeSyntax *syntax) {
    Field *fields = NEW_ARRAY(checker->arena, Field, syntax->parts.count);
    for (size_t i = 0; i < syntax->parts.count; i++)
        fields[i] =
            (Field){syntax->labels.items[i].text, resolve_type(checker, syntax->parts.items[i]), LABEL_REQUIRED};
    if (syntax->is_row)
        require_static(checker, syntax->span, "this is a gradual row");
    const Type *record = record_type(fields, syntax->parts.count, syntax->is_row);
    index_new_labels(checker, record, syntax->labels);
    return record;
}

const Type *literal_type(LiteralKind kind) {
    static const TypeKind kinds[] = {[LITERAL_INT] = TYPE_INT,
                                     [LITERAL_FLOAT] = TYPE_FLOAT,
                                     [LITERAL_BOOL] = TYPE_BOOL,
                                     [LITERAL_STRING] = TYPE_STRING,
                                     [LITERAL_UNIT] = TYPE_UNIT};
    return simple_type(kinds[kind]);
}

static void report_argument_count(Checker *checker, const TypeSyntax *syntax, size_t wanted) {
    size_t given = syntax->parts.count;
    Diagnostic *error = report_error(checker->diagnostics, syntax->span, "'%s' takes %zu argument%s, but has %zu here",
                                     syntax->name.text, wanted, wanted == 1 ? "" : "s", given);
    if (given < wanted)
        return;
    const TypeSyntax *extra = syntax->parts.items[wanted];
    uint32_t line = span_position(extra->span).line;
    if (line != span_position(syntax->span).line)
        add_note(checker->diagnostics, error,
                 "line %u is read as part of this type; a new item starts in column 1, and a statement after ';'",
                 line);
    else if (wanted)
        add_note(checker->diagnostics, error,
                 "an argument that has its own needs parentheses, as in List (Option Int)");
    else if (extra->kind == TYPE_SYNTAX_UNKNOWN)
        add_note(checker->diagnostics, error, "a value that may be missing has type Option %s", syntax->name.text);
    else
        add_note(checker->diagnostics, error, "a type's arguments come after its name, as in Array Int");
}

// A generic name without its arguments has ? for each.
static const Type *resolve_name(Checker *checker, const TypeSyntax *syntax) {
    const Meaning *meaning = look_up(checker, SPACE_TYPE, syntax->name);
    if (!meaning)
        return unknown_type();
    size_t given = syntax->parts.count, wanted = meaning->parameters.count;
    if (given && given != wanted) {
        report_argument_count(checker, syntax, wanted);
        return unknown_type();
    }
    if (!given) {
        if (wanted)
            require_static(checker, syntax->span, "without its arguments this type has ? for each");
        return substitute_unknown(meaning->type, meaning->parameters);
    }
    const Type **arguments = NEW_ARRAY(checker->arena, const Type *, given);
    for (size_t i = 0; i < given; i++)
        arguments[i] = resolve_type(checker, syntax->parts.items[i]);
    const Type *instance = substitute(meaning->type, meaning->parameters, arguments);
    if (is_compound(instance->kind) && is_compound(meaning->type->kind) && !meaning->c_type) {
        const Type *written =
            applied_name(new_type_name(NAMES_VARIABLE, meaning->name, meaning->parameters), arguments);
        map_put(&checker->module->aliases, instance, NULL, type_text(checker, written));
    }
    return instance;
}

const Type *extensible_type(Checker *checker, const Type *type, Span span) {
    if (type->kind == TYPE_UNKNOWN)
        return ground_type(TYPE_RECORD);
    if (type->kind == TYPE_RECORD && !is_tuple(type))
        return type;
    Diagnostic *error =
        report_error(checker->diagnostics, span, "expected a record, found %s", type_text(checker, type));
    if (is_tuple(type))
        add_note(checker->diagnostics, error,
                 "a tuple has no labels; take it apart with a pattern, and make a new one");
    if (is_named(type, NAMES_RECURSIVE))
        add_note(checker->diagnostics, error, "a type cannot extend one of its own 'rec' group");
    return NULL;
}

static const Type *resolve_extension(Checker *checker, const TypeSyntax *syntax) {
    const TypeSyntax *base = syntax->parts.items[0];
    const Type *record = extensible_type(checker, unfold(resolve_type(checker, base)), base->span);
    const Type *added = resolve_type(checker, syntax->parts.items[1]);
    return record && added->kind == TYPE_RECORD ? record_with(record, added) : unknown_type();
}

static const Type *resolve_by_kind(Checker *checker, const TypeSyntax *syntax) {
    switch (syntax->kind) {
    case TYPE_SYNTAX_NAME:
    case TYPE_SYNTAX_VARIABLE: return resolve_name(checker, syntax);
    case TYPE_SYNTAX_UNKNOWN:
        require_static(checker, syntax->span, "this is the unknown type ?");
        return unknown_type();
    case TYPE_SYNTAX_COUNT: return simple_type(TYPE_UNIT);
    case TYPE_SYNTAX_EXTENSION: return resolve_extension(checker, syntax);
    case TYPE_SYNTAX_FUNCTION: {
        const Type *domain = resolve_type(checker, syntax->parts.items[0]);
        return function_type(domain, resolve_type(checker, syntax->parts.items[1]));
    }
    case TYPE_SYNTAX_ARRAY: return cells_type(TYPE_ARRAY, resolve_type(checker, syntax->parts.items[0]));
    case TYPE_SYNTAX_REF: return cells_type(TYPE_REF, resolve_type(checker, syntax->parts.items[0]));
    case TYPE_SYNTAX_RECORD: return resolve_record(checker, syntax);
    }
    UNREACHABLE();
}

const Type *resolve_type(Checker *checker, const TypeSyntax *syntax) {
    return within_height(checker, resolve_by_kind(checker, syntax), syntax->span);
}

const Type *resolve_annotation(Checker *checker, const TypeSyntax *syntax, Span span, const char *what) {
    if (syntax)
        return resolve_type(checker, syntax);
    if (checker->options->requires_static_types)
        require_static(checker, span, arena_format(checker->arena, "without an annotation %s has type ?", what));
    return unknown_type();
}

void find_free_variables(Checker *checker, const TypeSyntax *syntax, Names *names) {
    bool is_new = syntax->kind == TYPE_SYNTAX_VARIABLE && !find_meaning(checker, SPACE_TYPE, syntax->name.text);
    for (size_t i = 0; is_new && i < names->count; i++)
        is_new = names->items[i].text != syntax->name.text;
    if (is_new && names->count == MAX_PARAMETERS)
        report_error(checker->diagnostics, syntax->span, "too many type variables: the limit is %d", MAX_PARAMETERS);
    else if (is_new)
        PUSH(checker->arena, *names, syntax->name);
    EACH (inner, syntax->parts)
        find_free_variables(checker, *inner, names);
}
