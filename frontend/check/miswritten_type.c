// In `let f (x: int) = x + 1`, int is a type variable. The error then shows in the body, and is mended in the header.
#include "checker.h"

#include <string.h>

typedef LIST(Span) Mentions;

static void find_in_type(Arena *arena, const TypeSyntax *type, const char *name, Mentions *mentions) {
    if (!type)
        return;
    if (type->kind == TYPE_SYNTAX_VARIABLE && type->name.text == name)
        PUSH(arena, *mentions, type->name.span);
    EACH (part, type->parts)
        find_in_type(arena, *part, name, mentions);
}

static void find_in_pattern(Arena *arena, const Pattern *pattern, const char *name, Mentions *mentions) {
    EACH (part, pattern->parts)
        find_in_pattern(arena, *part, name, mentions);
    find_in_type(arena, pattern->type, name, mentions);
}

// One edit replaces every mention in the header. It goes first, as any other fix would treat a symptom.
static void offer_type(Checker *checker, Diagnostic *error, const Binding *binding, const char *name) {
    Mentions mentions = {0};
    EACH (parameter, binding->parameters)
        find_in_pattern(checker->arena, *parameter, name, &mentions);
    find_in_type(checker->arena, binding->result, name, &mentions);
    const char *meant = type_meant_by(checker, name);
    Span whole = span_at(mentions.items[0].source, mentions.items[0].start, 0);
    Text text = {0};
    EACH (mention, mentions) {
        text_format(&text, "%.*s%s", (int)(mention->start - whole.end), whole.source->text + whole.end, meant);
        whole.end = mention->end;
    }
    add_fix(checker->diagnostics, error, arena_format(checker->arena, "Change '%s' to '%s'", name, meant), whole, "%s",
            text_finish(&text, checker->arena));
    Fix *fixes = error->fixes.items, added = fixes[error->fixes.count - 1];
    memmove(fixes + 1, fixes, (error->fixes.count - 1) * sizeof(Fix));
    fixes[0] = added;
}

static bool has_word(const char *text, const char *word) {
    for (const char *at = text; (at = strstr(at, word)); at++)
        if ((at == text || !is_name_character(at[-1])) && !is_name_character(at[strlen(word)]))
            return true;
    return false;
}

// A mismatch deep inside a named type has the variable only in a note, which quotes it.
static bool is_about(Checker *checker, const Diagnostic *error, const char *name) {
    bool is_mentioned = has_word(error->message, name);
    EACH (note, error->notes)
        is_mentioned |= strstr(*note, arena_format(checker->arena, "'%s' is a type variable", name)) != NULL;
    return is_mentioned && error->severity == SEVERITY_ERROR && !error->rule;
}

void explain_miswritten_types(Checker *checker, const Binding *binding, Types variables, size_t first) {
    for (size_t i = first; i < checker->diagnostics->reported.count; i++) {
        Diagnostic *error = checker->diagnostics->reported.items[i];
        EACH (variable, variables)
            if (is_about(checker, error, (*variable)->name) && note_missing_capital(checker, error, (*variable)->name))
                offer_type(checker, error, binding, (*variable)->name);
    }
}
