// Shows the parameters of the function whose argument is being written.
#include "query.h"

#include <string.h>

enum { MOST_PARAMETERS_SHOWN = 50 };

typedef struct {
    const Occurrence *callee;
    size_t argument;
    uint32_t size; // of that argument's text
} Site;

static size_t count_parameters(const Type *type) {
    size_t count = 0;
    for (; visible_type(type)->kind == TYPE_FUNCTION && count < MOST_PARAMETERS_SHOWN; count++)
        type = visible_type(type)->codomain;
    return count;
}

// The innermost call that has the cursor in an argument for which it has a parameter.
static Site find_site(const Inspection *inspection, uint32_t cursor) {
    Site best = {0};
    EACH (call, inspection->index->calls) {
        for (size_t i = 0; call->callee.source == inspection->source && i < call->arguments.count; i++) {
            Span argument = call->arguments.items[i];
            if (cursor < argument.start || cursor > argument.end ||
                (best.callee && argument.end - argument.start > best.size))
                continue;
            const Occurrence *callee = occurrence_at(inspection, call->callee.start);
            if (callee && i < count_parameters(callee->type))
                best = (Site){callee, i, argument.end - argument.start};
        }
    }
    return best;
}

static int count_units(const Text *text) {
    int units = 0;
    for (size_t i = 0; i < text->length; i++) {
        unsigned char byte = (unsigned char)text->bytes[i];
        units += ((byte & 0xc0) != 0x80) + (byte >= 0xf0);
    }
    return units;
}

static const char *parameter_label(Query *query, const Inspection *inspection, const Pattern *pattern,
                                   const Type *type) {
    const char *text = type_string(query, inspection, type);
    if (!pattern)
        return arena_format(query->arena, "(%s)", text);
    pattern = pattern->kind == PATTERN_TYPED ? pattern->parts.items[0] : pattern;
    if (pattern->kind == PATTERN_LITERAL && type->kind == TYPE_UNIT)
        return "()";
    return arena_format(query->arena, "(%s: %s)", span_string(query, pattern->span), text);
}

// Two parameters may read the same, so each is given by its offsets where the client takes those.
static json_t *signature_json(Query *query, const Inspection *inspection, const Occurrence *callee) {
    bool takes_offsets =
        json_is_true(member(query->workspace->capabilities,
                            "textDocument.signatureHelp.signatureInformation.parameterInformation.labelOffsetSupport"));
    Patterns written = written_parameters(callee->symbol);
    json_t *parameters = json_array();
    Text label = {0};
    text_append(&label, callee->symbol ? callee->name : label_text(callee->name));
    const Type *type = callee->type;
    for (size_t i = 0, count = count_parameters(type); i < count; i++, type = visible_type(type)->codomain) {
        const char *text =
            parameter_label(query, inspection, i < written.count ? written.items[i] : NULL, visible_type(type)->domain);
        int start = count_units(&label) + 1;
        text_format(&label, " %s", text);
        json_array_append_new(
            parameters, json_pack("{s:o}", "label",
                                  takes_offsets ? json_pack("[i, i]", start, count_units(&label)) : json_text(text)));
    }
    text_format(&label, " : %s", type_string(query, inspection, type));
    json_t *signature =
        json_pack("{s:o, s:o}", "label", json_text(text_finish(&label, query->arena)), "parameters", parameters);
    const char *comment = callee->symbol ? documentation_of(query, callee->symbol) : "";
    if (*comment)
        json_object_set_new(signature, "documentation", json_bytes(comment, strlen(comment) - 1));
    return signature;
}

static bool is_one_of(char c, const char *signs) {
    return is_name_character(c) || (c && strchr(signs, c));
}

json_t *answer_signature_help(Query *query) {
    const Source *source = requested_source(query);
    uint32_t cursor = requested_offset(query, source, "position");
    // An argument that is yet to be written is given a word.
    bool is_at_argument =
        (cursor && is_one_of(source->text[cursor - 1], ")]\"")) || is_one_of(source->text[cursor], "([\"$!");
    Inspection inspection = is_at_argument ? inspect(query, source) : inspect_with_word(query, source, cursor, "_");
    Site site = find_site(&inspection, cursor);
    if (!site.callee)
        return NULL;
    return json_pack("{s:[o], s:i, s:i}", "signatures", signature_json(query, &inspection, site.callee),
                     "activeSignature", 0, "activeParameter", (int)site.argument);
}
