// The fixes that take more than one word to write.
#include "checker.h"

#include <string.h>

static const char *text_of(Checker *checker, Span span) {
    return arena_string(checker->arena, span.source->text + span.start, span.end - span.start);
}

// A parenthesis in a string may mislead it into saying no, which only costs another pair.
static bool is_parenthesised(const char *text) {
    size_t depth = 0;
    for (; *text && *text != '"'; text++) {
        depth += (*text == '(') - (*text == ')');
        if (!depth)
            return *text == ')' && !text[1];
    }
    return false;
}

static const char *as_operand(Checker *checker, Span span) {
    const char *text = text_of(checker, span), *end = text;
    while (is_name_character(*end) || *end == '.')
        end++;
    return *end && !is_parenthesised(text) ? arena_format(checker->arena, "(%s)", text) : text;
}

void offer_conversion_to_float(Checker *checker, Diagnostic *error, Span span) {
    if (!error)
        return;
    const char *text = text_of(checker, span), *digits = text + (*text == '-');
    if (!digits[strspn(digits, "0123456789_")] && *digits != '_')
        add_fix(checker->diagnostics, error, NULL, span, "%s.0", text);
    else
        add_fix(checker->diagnostics, error, "Convert with to_float", span, "(to_float %s)", as_operand(checker, span));
}

void offer_reading(Checker *checker, Diagnostic *error, Span span) {
    if (error)
        add_fix(checker->diagnostics, error, "Read the ref with '!'", span, "!%s", as_operand(checker, span));
}

void offer_showing(Checker *checker, Diagnostic *error, Span span) {
    if (error)
        add_fix(checker->diagnostics, error, "Convert with show", span, "show %s", as_operand(checker, span));
}

// Arms that have a line each get one more, indented alike.
static const char *arm_separator(Checker *checker, const Expr *match) {
    Span last = match->arms.items[match->arms.count - 1].alternatives.items[0]->span;
    uint32_t line = source_position(last.source, last.start).line;
    if (line == span_position(match->span).line)
        return " ";
    const char *start = last.source->text + last.source->line_starts.items[line - 1];
    return arena_format(checker->arena, "\n%.*s", (int)strspn(start, " \t"), start);
}

void offer_arms(Checker *checker, Diagnostic *error, const Expr *match, Strings patterns) {
    if (!error)
        return;
    Span end = span_at(match->span.source, match->arms.items[match->arms.count - 1].body->span.end, 0);
    const char *separator = arm_separator(checker, match);
    Text arms = {0};
    EACH (pattern, patterns)
        text_format(&arms, "%s| %s => fail \"not written yet\"", separator, *pattern);
    if (patterns.count)
        add_fix(checker->diagnostics, error, patterns.count > 1 ? "Add the missing arms" : "Add the missing arm", end,
                "%s", text_string(&arms));
    text_free(&arms);
    add_fix(checker->diagnostics, error, "Add an arm for all other values", end, "%s| _ => fail \"not written yet\"",
            separator);
}

bool is_usable_pattern(Checker *checker, const char *text) {
    const char *trial = arena_format(checker->arena, "match 0 with %s => 0 end", text);
    const Source *source = source_from_bytes(checker->arena, "<pattern>", trial, strlen(trial));
    Diagnostics diagnostics = {.arena = checker->arena};
    parse(checker->arena, source, &diagnostics, &(size_t){MAX_TOKENS});
    Lexemes lexemes = find_lexemes(checker->arena, source);
    EACH (lexeme, lexemes) {
        const char *word = intern_bytes(trial + lexeme->start, lexeme->end - lexeme->start);
        if (lexeme->kind == LEXEME_NAME && *word >= 'A' && *word <= 'Z' && !find_meaning(checker, SPACE_VALUE, word))
            return false;
    }
    return !diagnostics.error_count && strcmp(text, "_") != 0;
}

const char *constructor_pattern(Checker *checker, const Constructor *constructor, const char *module) {
    Text pattern = {0};
    text_format(&pattern, "%s%s%s", module ? module : "", module ? "." : "", constructor->name);
    for (size_t i = 0; i < constructor->fields.count; i++)
        text_append(&pattern, " _");
    return text_finish(&pattern, checker->arena);
}

// It goes above the first item, so that the comment which opens the file stays first.
void offer_library_import(Checker *checker, Diagnostic *error, const char *name) {
    const char *module = arena_format(checker->arena, "std/%s", name);
    if (!checker->options->index || !find_library_file(checker->arena, checker->options, module))
        return;
    const Source *source = checker->module->source;
    uint32_t place = 0;
    if (strncmp(source->text, "#!", 2) == 0)
        place = (uint32_t)strcspn(source->text, "\n") + 1;
    uint32_t after_comment = place;
    while (strncmp(source->text + after_comment, "//", 2) == 0 && strchr(source->text + after_comment, '\n'))
        after_comment += (uint32_t)strcspn(source->text + after_comment, "\n") + 1;
    if (source->text[after_comment] == '\n')
        place = after_comment + 1;
    else if (strncmp(source->text + after_comment, "import ", strlen("import ")) == 0)
        place = after_comment;
    add_fix(checker->diagnostics, error, arena_format(checker->arena, "Import %s", module), span_at(source, place, 0),
            "import \"%s\" as %s\n", module, name);
}
