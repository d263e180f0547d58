// Typing and elaboration of records, tuples, updates and projections.
#include "checker.h"

static const Type *expected_field(const Type *expected, const char *label) {
    expected = expected ? unfold(expected) : NULL;
    if (!expected || expected->kind == TYPE_UNKNOWN)
        return expected;
    return expected->kind == TYPE_RECORD ? field_of(expected, label).type : NULL;
}

// The type of the fields that the term has just been given, as its last parts.
static const Type *label_fields(Checker *checker, Term *term, Names labels) {
    Field *fields = NEW_ARRAY(checker->arena, Field, labels.count);
    term->labels = NEW_ARRAY(checker->arena, const char *, labels.count);
    for (size_t i = 0; i < labels.count; i++) {
        term->labels[i] = labels.items[i].text;
        fields[i] = (Field){term->labels[i], part(term, term->parts.count - labels.count + i)->type, LABEL_REQUIRED};
    }
    const Type *record = record_type(fields, labels.count, false);
    index_new_labels(checker, record, labels);
    return record;
}

// (Srec)
Term *infer_record(Checker *checker, const Expr *expr, const Type *expected) {
    Term *record = new_term(checker->arena, TERM_RECORD, NULL, expr->span);
    for (size_t i = 0; i < expr->labels.count && !tuple_size(expr->labels.items[i].text); i++)
        index_focus(checker, FOCUS_LABEL, expr->labels.items[i], expected);
    for (size_t i = 0; i < expr->parts.count; i++)
        PUSH(checker->arena, record->parts,
             infer_expecting(checker, expr->parts.items[i], expected_field(expected, expr->labels.items[i].text)));
    record->type = within_height(checker, label_fields(checker, record, expr->labels), expr->span);
    return record;
}

static Diagnostic *report_missing_field(Checker *checker, const Type *type, Name label) {
    const char *text = label_text(label.text);
    if (type->kind != TYPE_RECORD)
        return report_error(checker->diagnostics, label.span, "expected a record ([%s: ?]), found %s", text,
                            type_text(checker, type));
    Diagnostic *error =
        report_error(checker->diagnostics, label.span, "%s has no field '%s'", type_text(checker, type), text);
    if (is_tuple(type))
        add_note(checker->diagnostics, error, "a tuple is taken apart by a pattern, as in let (a, b) = pair");
    note_missing_export(checker, error, SPACE_VALUE, label.text);
    Spelling spelling = {.word = text};
    for (size_t i = 0; error && i < type->field_count; i++)
        offer_spelling(&spelling, label_text(type->fields[i].label));
    if (spelling.best && !error->notes.count) {
        add_note(checker->diagnostics, error, "did you mean '%s'?", spelling.best);
        add_fix(checker->diagnostics, error, NULL, label.span, "%s", spelling.best);
    }
    return error;
}

// Only a type without fields can be a tuple's in disguise.
static Term *refuse_tuple(Checker *checker, Term *record) {
    Terms statements = {0};
    Variable *variable = bind_temporary(checker, &statements, "record", record);
    PUSH(checker->arena, statements,
         call_predefined(checker, PREDEFINED_refuse_tuple, variable_term(checker->arena, variable, record->span),
                         record->span));
    Term *checked = block_of(checker, statements, variable_term(checker->arena, variable, record->span));
    return cast_term(checker, checked, checked->type, checked->span);
}

Term *infer_update(Checker *checker, const Expr *expr) {
    Term *record = opened(checker, infer(checker, expr->parts.items[0]));
    const Type *type = extensible_type(checker, record->type, record->span);
    for (size_t i = 1; !type && i < expr->parts.count; i++)
        index_unchecked(checker, expr->parts.items[i]);
    if (!type)
        return error_term(checker, expr->span);
    Term *update = NEW_TERM(checker->arena, TERM_UPDATE, NULL, expr->span, record);
    for (size_t i = 0; i < expr->labels.count; i++) {
        Name label = expr->labels.items[i];
        if (expr->kind == EXPR_REPLACE)
            index_label(checker, type, label);
        const Type *field = expr->kind == EXPR_REPLACE ? field_of(type, label.text).type : NULL;
        if (expr->kind == EXPR_REPLACE && !field)
            add_note(checker->diagnostics, report_missing_field(checker, type, label),
                     "'with' replaces a field; to add one, write [r and %s = ...]", label_text(label.text));
        const Expr *value = expr->parts.items[i + 1];
        PUSH(checker->arena, update->parts, field ? check(checker, value, field) : infer(checker, value));
    }
    const Type *result = record_with(type, label_fields(checker, update, expr->labels));
    record = cast_term(checker, record, expr->kind == EXPR_REPLACE ? result : type, record->span);
    set_subject(update, record->type->field_count ? record : refuse_tuple(checker, record));
    update->type = within_height(checker, result, expr->span);
    return update;
}

Term *projection_term(Checker *checker, Term *record, const char *label, Span span) {
    const Type *field = record->type->kind == TYPE_RECORD ? field_of(record->type, label).type : record->type;
    Term *cast = cast_term(checker, record, projection_evidence(label, field)->left, span);
    Term *term = NEW_TERM(checker->arena, TERM_PROJECT, field, span, cast);
    term->label = label;
    return term;
}

// (Sproj)
Term *infer_projection(Checker *checker, const Expr *expr) {
    const Expr *subject = expr->parts.items[0];
    Term *record = opened(checker, infer(checker, subject));
    const Type *type = record->type;
    index_projection(checker, expr, type);
    if (type->kind == TYPE_UNKNOWN || (type->kind == TYPE_RECORD && field_of(type, expr->name.text).type))
        return projection_term(checker, record, expr->name.text, expr->span);
    bool is_member = names_module(checker, subject);
    if (!is_member || look_up(checker, SPACE_VALUE, (Name){subject->name.text, expr->name.text, expr->name.span}))
        report_missing_field(checker, type, expr->name);
    return error_term(checker, expr->span);
}
