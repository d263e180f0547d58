// Writes diagnostics for people: the place, the message, and the source line with the range underlined.
#include "gtfl/source.h"

typedef struct {
    Text *out;
    bool in_colour;
} Renderer;

static const char *const BOLD = "\033[1m", *const GREEN = "\033[1;32m", *const CYAN = "\033[1;36m",
                         *const PLAIN = "\033[0m";

static void paint(Renderer *renderer, const char *colour, const char *text) {
    text_format(renderer->out, "%s%s%s", renderer->in_colour ? colour : "", text, renderer->in_colour ? PLAIN : "");
}

static void render_excerpt(Renderer *renderer, Span span) {
    Excerpt excerpt = {span.source->text, span.source->length, span_position(span).line, span.start,
                       span.end,          span.point};
    text_append_excerpt(renderer->out, excerpt, renderer->in_colour ? GREEN : "", renderer->in_colour ? PLAIN : "");
    text_append(renderer->out, "\n");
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
    EACH (diagnostic, diagnostics->reported)
        render_one(&(Renderer){out, in_colour}, *diagnostic);
    if (diagnostics->error_count > MAX_DIAGNOSTICS)
        text_format(out, "%zu more errors are not shown\n", diagnostics->error_count - MAX_DIAGNOSTICS);
}
