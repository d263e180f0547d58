// Says what a name is: its type or definition, its doc comment, and what reaches it if its type is not known.
#include "../annotate/annotate.h"
#include "query.h"

#include <string.h>

enum { LONGEST_DEFINITION = 2000 };

// A comment is about the first name that the line below it declares.
static bool leads_its_line(Span name) {
    static const char *const lead_ins[] = {" ",    "\t",   "|",     "[",     "export ", "let ",
                                           "rec ", "and ", "type ", "data ", "extern "};
    const char *text = name.source->text, *at = text + name.source->line_starts.items[span_position(name).line - 1];
    for (size_t i = 0; i < COUNT_OF(lead_ins) && at < text + name.start;) {
        bool is_there = strncmp(at, lead_ins[i], strlen(lead_ins[i])) == 0;
        at += is_there ? strlen(lead_ins[i]) : 0;
        i = is_there ? 0 : i + 1;
    }
    return at >= text + name.start;
}

static const char *comment_on(Query *query, const Span *name) {
    return name && name->source && leads_its_line(*name) ? comment_above(query->arena, *name) : "";
}

const char *documentation_of(Query *query, const Symbol *symbol) {
    return symbol->module ? opening_comment(query->arena, symbol->module) : comment_on(query, &symbol->span);
}

const Span *origin_of_label(const Inspection *inspection, const Type *record, const char *label) {
    return map_get(&inspection->index->labels, record, label);
}

Patterns written_parameters(const Symbol *symbol) {
    const Binding *binding = symbol ? symbol->binding : NULL;
    if (binding && !binding->parameters.count && binding->body->kind == EXPR_FUNCTION)
        binding = binding->body->bindings.items;
    return binding ? binding->parameters : (Patterns){0};
}

// ---- The declaration, as code

static void describe_item(Text *out, const Item *item) {
    Span span = item->extent;
    size_t length = span.end - span.start;
    text_append_bytes(out, span.source->text + span.start, min_size(length, LONGEST_DEFINITION));
    text_append(out, length > LONGEST_DEFINITION ? " ..." : "");
}

// A doc comment speaks of the parameters by their names, which the type does not have.
static void describe_call(Query *query, Text *out, const Symbol *symbol) {
    Patterns parameters = written_parameters(symbol);
    if (parameters.count)
        text_format(out, "\n%s", symbol->name);
    EACH (each, parameters) {
        const Pattern *pattern = (*each)->kind == PATTERN_TYPED ? (*each)->parts.items[0] : *each;
        text_format(out, " %s", span_string(query, pattern->span));
    }
}

static void describe_symbol(Query *query, Text *out, const Inspection *inspection, const Symbol *symbol) {
    switch (symbol->kind) {
    case SYMBOL_VALUE:
    case SYMBOL_PARAMETER:
    case SYMBOL_CONSTRUCTOR:
        text_format(out, "%s : %s", symbol->name, type_string(query, inspection, symbol->type));
        describe_call(query, out, symbol);
        return;
    case SYMBOL_TYPE:
    case SYMBOL_MODULE:
        if (symbol->item)
            describe_item(out, symbol->item);
        else
            text_format(out, "type %s", type_string(query, inspection, symbol->type));
        return;
    case SYMBOL_TYPE_VARIABLE: text_format(out, "%s // a type variable", symbol->name); return;
    }
}

// ---- What reaches a ?

static bool is_open(const Type *type) {
    return type->kind != TYPE_FUNCTION && !type->is_static;
}

// Returns NULL if that is not known, as in a program with errors.
static const char *values_at(Query *query, const Inspection *inspection, Span span) {
    const Analysis *analysis =
        inspection->diagnostics->error_count
            ? NULL
            : analyse_program(query->arena, inspection->source, &query->workspace->checking.frontend);
    return analysis ? describe_values_at(analysis, span) : NULL;
}

static void describe_flow(Query *query, Text *out, const Inspection *inspection, const Occurrence *use) {
    bool is_variable = use->symbol && use->symbol->span.source &&
                       (use->symbol->kind == SYMBOL_VALUE || use->symbol->kind == SYMBOL_PARAMETER);
    Span span = is_variable ? use->symbol->span : use->projection;
    const char *values = span.source && is_open(use->type) ? values_at(query, inspection, span) : NULL;
    if (values)
        text_format(out, "\n// flows here: %s", values);
}

// The parameter or variable whose annotation is the ? at the cursor.
static const Occurrence *annotated_at(const Inspection *inspection, uint32_t cursor) {
    const Occurrence *best = NULL;
    const char *text = inspection->source->text;
    EACH (each, inspection->index->occurrences) {
        if (!each->is_declaration || each->span.source != inspection->source || each->span.end > cursor)
            continue;
        size_t gap = strspn(text + each->span.end, " :");
        if (each->span.end + gap == cursor && text[cursor] == '?')
            best = each;
    }
    return best;
}

// ---- The answer

// An indented paragraph of a comment is code, for which Markdown wants four spaces.
static void append_comment(Text *out, const char *comment) {
    bool starts_paragraph = true, is_code = false;
    for (; *comment; comment = strchr(comment, '\n') + 1) {
        is_code = strncmp(comment, "  ", 2) == 0 && (starts_paragraph || is_code);
        text_format(out, "\n%s%.*s", is_code ? "  " : "", (int)strcspn(comment, "\n"), comment);
        starts_paragraph = *comment == '\n';
    }
}

static bool takes_markdown(const Query *query) {
    const json_t *formats = member(query->workspace->capabilities, "textDocument.hover.contentFormat");
    return !json_array_size(formats) || array_has(formats, json_string("markdown"));
}

static json_t *hover_json(Query *query, Span span, const char *code, const char *comment) {
    Text text = {0};
    text_format(&text, takes_markdown(query) ? "```gtfl\n%s\n```%s" : "%s%s", code, *comment ? "\n" : "");
    append_comment(&text, comment);
    return json_pack("{s:{s:s, s:o}, s:o}", "contents", "kind", takes_markdown(query) ? "markdown" : "plaintext",
                     "value", json_text(text_finish(&text, query->arena)), "range", range_json(query, span));
}

json_t *answer_hover(Query *query) {
    const Source *source = requested_source(query);
    uint32_t cursor = requested_offset(query, source, "position");
    Inspection inspection = inspect(query, source);
    EACH (import, inspection.index->imports)
        if (import->span.source == source && import->span.start <= cursor && cursor < import->span.end)
            return hover_json(query, import->span,
                              arena_format(query->arena, "// %s", identity_of(query, import->source)),
                              opening_comment(query->arena, import->source));
    const Occurrence *use = occurrence_at(&inspection, cursor);
    bool is_on_annotation = !use;
    use = use ? use : annotated_at(&inspection, cursor);
    if (!use)
        return NULL;
    Text code = {0};
    if (use->symbol)
        describe_symbol(query, &code, &inspection, use->symbol);
    else
        text_format(&code, "%s : %s", label_text(use->name), type_string(query, &inspection, use->type));
    describe_flow(query, &code, &inspection, use);
    const char *comment = use->symbol ? documentation_of(query, use->symbol)
                                      : comment_on(query, origin_of_label(&inspection, use->record, use->name));
    return hover_json(query, is_on_annotation ? span_at(source, cursor, 1) : use->span,
                      text_finish(&code, query->arena), comment);
}
