// From types as written to gradual types.
#include "checker.h"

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
    return record_type(fields, syntax->parts.count, syntax->is_row);
}

const Type *literal_type(LiteralKind kind) {
    static const TypeKind kinds[] = {[LITERAL_INT] = TYPE_INT,
                                     [LITERAL_FLOAT] = TYPE_FLOAT,
                                     [LITERAL_BOOL] = TYPE_BOOL,
                                     [LITERAL_STRING] = TYPE_STRING,
                                     [LITERAL_UNIT] = TYPE_UNIT};
    return simple_type(kinds[kind]);
}

static const Type *resolve_by_kind(Checker *checker, const TypeSyntax *syntax) {
    switch (syntax->kind) {
    case TYPE_SYNTAX_NAME: {
        const Meaning *meaning = look_up(checker, SPACE_TYPE, syntax->name);
        return meaning ? meaning->type : unknown_type();
    }
    case TYPE_SYNTAX_UNKNOWN:
        require_static(checker, syntax->span, "this is the unknown type ?");
        return unknown_type();
    case TYPE_SYNTAX_UNIT: return simple_type(TYPE_UNIT);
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

void mark_c_ints(Checker *checker, const TypeSyntax *syntax, CIntMarks *marks) {
    for (; syntax && syntax->kind == TYPE_SYNTAX_FUNCTION; syntax = syntax->parts.items[1]) {
        CIntMarks domain = {0};
        mark_c_ints(checker, syntax->parts.items[0], &domain);
        PUSH(checker->arena, *marks, domain.items[0]);
    }
    const Meaning *meaning = syntax && syntax->name.text ? look_up(checker, SPACE_TYPE, syntax->name) : NULL;
    if (meaning && meaning->c_ints.count) {
        EACH (mark, meaning->c_ints)
            PUSH(checker->arena, *marks, *mark);
    } else {
        PUSH(checker->arena, *marks, false);
    }
}
