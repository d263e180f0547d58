// Writes diagnostics for people: the place, the message, and the source line with the range underlined.
#include "gtfl/source.h"

#include <locale.h>
#include <stdio.h>
#include <wchar.h>

enum { TAB_WIDTH = 8, CONTEXT_BYTES = 100 };

typedef struct {
    Text *out;
    bool in_colour;
} Renderer;

static const char *const BOLD = "\033[1m", *const GREEN = "\033[1;32m", *const CYAN = "\033[1;36m";

static void paint(Renderer *renderer, const char *colour, const char *text) {
    text_format(renderer->out, "%s%s%s", renderer->in_colour ? colour : "", text, renderer->in_colour ? "\033[0m" : "");
}

// Appends the character at `bytes` as a terminal can show it. Returns its length and adds to `column`.
static size_t append_visible(Text *line, const char *bytes, size_t *column) {
    uint32_t code = 0;
    size_t length = decode_utf8(bytes, &code), before = line->length;
    int width = length && code ? wcwidth((wchar_t)code) : -1;
    if (width >= 0) {
        text_append_bytes(line, bytes, length);
        *column += (size_t)width;
        return length;
    }
    if (*bytes == '\t')
        text_format(line, "%*s", (int)(TAB_WIDTH - *column % TAB_WIDTH), "");
    else
        text_format(line, length ? "<U+%04X>" : "<%02X>", length ? code : (unsigned char)*bytes);
    *column += line->length - before;
    return length ? length : 1;
}

static void render_excerpt(Renderer *renderer, Span span) {
    const Source *source = span.source;
    uint32_t number = span_position(span).line, at = source->line_starts.items[number - 1];
    Text line = {0}, marks = {0};
    size_t column = 0;
    if (span.point - at > CONTEXT_BYTES) {
        for (at = span.point - CONTEXT_BYTES; at < span.point && (source->text[at] & 0xc0) == 0x80;)
            at++;
        text_append(&line, "...");
        column = line.length;
    }
    for (; at < source->length && source->text[at] != '\n' && at < span.point + CONTEXT_BYTES;) {
        size_t first = column, length = append_visible(&line, source->text + at, &column);
        if (at >= span.start && (at < span.end || at == span.point))
            for (size_t i = first; i < column || (i == first && at == span.point); i++)
                text_format(&marks, "%*s", (int)(i < marks.length ? 0 : i + 1 - marks.length),
                            at == span.point && i == first ? "^" : "~");
        at += (uint32_t)length;
    }
    if (at <= span.point)
        text_format(&marks, "%*s", (int)(column + 1 - marks.length), "^");
    bool is_cut = at < source->length && source->text[at] != '\n';
    text_format(renderer->out, "%5u | %s%s\n", number, text_string(&line), is_cut ? "..." : "");
    text_format(renderer->out, "%*s | ", snprintf(NULL, 0, "%5u", number), "");
    paint(renderer, GREEN, text_string(&marks));
    text_append(renderer->out, "\n");
    text_free(&line);
    text_free(&marks);
}

static void render_one(Renderer *renderer, const Diagnostic *diagnostic) {
    static const struct {
        const char *label, *colour;
    } severities[] = {
        {"error: ", "\033[1;31m"}, {"warning: ", "\033[1;35m"}, {"note: ", "\033[1;36m"}, {"remark: ", "\033[1;34m"}};
    Position position = span_position(diagnostic->span);
    Text place = {0};
    text_format(&place, "%s:%u:%u: ", diagnostic->span.source->path, position.line, position.column);
    paint(renderer, BOLD, text_string(&place));
    text_free(&place);
    paint(renderer, severities[diagnostic->severity].colour, severities[diagnostic->severity].label);
    paint(renderer, BOLD, diagnostic->message);
    if (diagnostic->rule)
        text_format(renderer->out, " [%s]", diagnostic->rule);
    text_append(renderer->out, "\n");
    render_excerpt(renderer, diagnostic->span);
    EACH (note, diagnostic->notes) {
        paint(renderer, CYAN, "note: ");
        text_format(renderer->out, "%s\n", *note);
    }
}

void render_diagnostics(Text *out, const Diagnostics *diagnostics, bool in_colour) {
    if (!diagnostics->reported.count)
        return;
    // Source is UTF-8 whatever the user's locale is, and wcwidth must know.
    locale_t utf8 = newlocale(LC_CTYPE_MASK, "C.UTF-8", (locale_t)0);
    locale_t previous = uselocale(utf8);
    static const Severity gravest_first[] = {SEVERITY_ERROR, SEVERITY_WARNING, SEVERITY_NOTE, SEVERITY_REMARK};
    for (size_t i = 0; i < COUNT_OF(gravest_first); i++)
        EACH (diagnostic, diagnostics->reported)
            if ((*diagnostic)->severity == gravest_first[i])
                render_one(&(Renderer){out, in_colour}, *diagnostic);
    if (diagnostics->error_count > MAX_DIAGNOSTICS)
        text_format(out, "%zu more errors are not shown\n", diagnostics->error_count - MAX_DIAGNOSTICS);
    uselocale(previous);
    if (utf8)
        freelocale(utf8);
}
