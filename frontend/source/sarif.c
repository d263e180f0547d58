// Writes diagnostics as SARIF 2.1.0, for editors and CI.
#include "gtfl/source.h"

#include <ctype.h>
#include <string.h>

// In a message, a single brace would belong to a placeholder such as {0}.
static void append_message(Text *out, const char *text) {
    while (*text) {
        uint32_t code = 0;
        size_t length = decode_utf8(text, &code);
        if (!length || code < ' ' || code == '"' || code == '\\')
            text_format(out, "\\u%04x", length ? code : 0xfffd);
        else if (code == '{' || code == '}')
            text_format(out, "%c%c", *text, *text);
        else
            text_append_bytes(out, text, length);
        text += length ? length : 1;
    }
}

static void append_uri(Text *out, const char *path) {
    text_append(out, *path == '/' ? "file://" : "");
    for (; *path; path++) {
        unsigned char byte = (unsigned char)*path;
        text_format(out, isalnum(byte) || strchr("-._~/", byte) ? "%c" : "%%%02X", byte);
    }
}

static void append_result(Text *out, const Diagnostic *diagnostic) {
    static const char *const levels[] = {"error", "warning", "note", "note"};
    const char *level = levels[diagnostic->severity];
    text_format(out, "\n    {\"ruleId\": \"%s\", \"level\": \"%s\", \"message\": {\"text\": \"",
                diagnostic->rule ? diagnostic->rule : level, level);
    append_message(out, diagnostic->message);
    EACH (note, diagnostic->notes) {
        text_append(out, "\\nnote: ");
        append_message(out, *note);
    }
    Span span = diagnostic->span;
    text_append(out, "\"},\n     \"locations\": [{\"physicalLocation\": {\"artifactLocation\": {\"uri\": \"");
    append_uri(out, span.source->path);
    Position start = source_position(span.source, span.start), end = source_position(span.source, span.end);
    text_format(
        out,
        "\"},\n       \"region\": {\"startLine\": %u, \"startColumn\": %u, \"endLine\": %u, \"endColumn\": %u}}}]}",
        start.line, start.column, end.line, end.column);
}

void render_sarif(Text *out, const Diagnostics *diagnostics, const char *tool, const char *version) {
    text_format(
        out,
        "{\"$schema\": \"https://json.schemastore.org/sarif-2.1.0.json\", \"version\": \"2.1.0\", \"runs\": [{\n"
        "  \"tool\": {\"driver\": {\"name\": \"%s\", \"version\": \"%s\"}},\n"
        "  \"columnKind\": \"unicodeCodePoints\",\n  \"results\": [",
        tool, version);
    EACH (diagnostic, diagnostics->reported) {
        text_append(out, diagnostic == diagnostics->reported.items ? "" : ",");
        append_result(out, *diagnostic);
    }
    text_append(out, "]}]}\n");
}
