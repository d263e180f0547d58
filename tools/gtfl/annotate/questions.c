// What an editor asks of an analysis.
#include "inference.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_ALTERNATIVES = 8, DEEPEST_TYPE = 3 };

// Casts stand at the place of their subject, and the innermost term there has the values before any check.
static bool add_values_at(const Analysis *analysis, const Term *term, Span span, Values *values) {
    bool is_found = false;
    EACH (inner, term->parts)
        is_found |= add_values_at(analysis, *inner, span, values);
    if (is_found || term->span.start != span.start || term->span.end != span.end ||
        file_key(term->span) != file_key(span))
        return is_found;
    add_values(analysis->arena, values, term->values);
    return true;
}

static bool have_one_type(const Descriptor *a, const Descriptor *b) {
    if (a->kind == TYPE_RECORD && b->kind == TYPE_RECORD)
        return labels_of(a->shape->type) == labels_of(b->shape->type);
    return common_kind((Values){.members = {(const Descriptor *[]){a, b}, 2}}) != TYPE_UNKNOWN;
}

// Moves the members that are like the first to the result.
static Values take_alternative(Arena *arena, Values *values) {
    Values taken = {0}, rest = {0};
    EACH (member, values->members) {
        Values *group = have_one_type(*member, values->members.items[0]) ? &taken : &rest;
        PUSH(arena, group->members, *member);
    }
    *values = rest;
    return taken;
}

const char *describe_values_at(const Analysis *analysis, Span span) {
    Values values = values_bound_at(analysis, span);
    bool is_bound = map_get(&analysis->variables, file_key(span), integer_key(span.start));
    if (!values.is_any && !values.members.count && !add_values_at(analysis, analysis->program->body, span, &values) &&
        !is_bound)
        return NULL;
    if (values.is_any || !values.members.count)
        return values.is_any ? "anything" : "nothing";
    Text text = {0};
    for (size_t count = 0; values.members.count && count < MOST_ALTERNATIVES; count++) {
        Values alternative = take_alternative(analysis->arena, &values);
        const Descriptor *first = alternative.members.items[0];
        const char *type = type_of_values((Naming){analysis, span, .depth = DEEPEST_TYPE}, alternative);
        if (strcmp(type, "?") == 0)
            type = first->kind == TYPE_DATA ? first->shape->type->name : "[?]";
        text_format(&text, "%s%s", count ? " | " : "", type);
    }
    text_append(&text, values.members.count ? " | ..." : "");
    return text_finish(&text, analysis->arena);
}

typedef struct {
    const Analysis *analysis;
    const char *path;
    RemainingChecks found;
    Map seen; // (description, end), since a function may have several copies
} Lister;

static const char *describe_check(const Analysis *analysis, const Term *term, CheckKind kind) {
    enum { LONGEST_TYPE = 24 };
    Text text = {0};
    switch (kind) {
    case CHECK_CAST:
        print_type(&text,
                   term->type == unknown_type() && term->cast->evidence ? term->cast->evidence->right : term->type,
                   (TypeStyle){true, &analysis->program->aliases, LONGEST_TYPE});
        break;
    case CHECK_LABEL: text_format(&text, ".%s", label_text(term->label)); break;
    case CHECK_FETCHED: text_append(&text, term->kind == TERM_APPLY ? "result" : "contents"); break;
    case CHECK_ARGUMENT: text_append(&text, "argument"); break;
    case CHECK_WRITTEN: text_append(&text, "written value"); break;
    case CHECK_OPERANDS: text_append(&text, term->kind == TERM_BINARY ? "operands" : "some arm"); break;
    }
    return intern(text_finish(&text, analysis->arena));
}

// Where anything can arrive, the checks that follow from the first say nothing more.
static void list_checks(Lister *lister, const Term *term) {
    EACH (inner, term->parts)
        list_checks(lister, *inner);
    Verdict verdicts[MOST_CHECKS_OF_A_TERM];
    size_t count = judge_checks(lister->analysis->flow, term, verdicts), i = 0;
    while (i < count && !verdicts[i].may_fail)
        i++;
    if (i == count || term->kind == TERM_PRIMITIVE || strcmp(term->span.source->path, lister->path) != 0)
        return;
    const char *what = describe_check(lister->analysis, term, verdicts[i].kind);
    if (map_get(&lister->seen, what, integer_key(term->span.end)))
        return;
    map_put(&lister->seen, what, integer_key(term->span.end), what);
    PUSH(lister->analysis->arena, lister->found, {term->span, what});
}

static int compare_checks(const void *a, const void *b) {
    const RemainingCheck *first = a, *second = b;
    if (first->span.end != second->span.end)
        return first->span.end < second->span.end ? -1 : 1;
    return strcmp(first->what, second->what);
}

RemainingChecks remaining_checks(const Analysis *analysis, const char *path) {
    Lister lister = {analysis, path, .seen.arena = analysis->arena};
    list_checks(&lister, analysis->program->body);
    if (lister.found.count)
        qsort(lister.found.items, lister.found.count, sizeof(RemainingCheck), compare_checks);
    return lister.found;
}
