// A line of source with a range underlined, as the compiler's messages and the runtime's show it.
#include "gtfl/support.h"

#include <locale.h>
#include <stdio.h>
#include <wchar.h>

enum { TAB_WIDTH = 8, CONTEXT_BYTES = 100 };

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

static size_t first_byte_shown(Excerpt excerpt) {
    size_t at = excerpt.point;
    while (at && excerpt.text[at - 1] != '\n' && excerpt.point - at < CONTEXT_BYTES)
        at--;
    while (at && excerpt.text[at - 1] != '\n' && at < excerpt.point && (excerpt.text[at] & 0xc0) == 0x80)
        at++;
    return at;
}

static void lay_out(Text *line, Text *marks, Excerpt excerpt) {
    const char *text = excerpt.text;
    size_t at = first_byte_shown(excerpt), point = excerpt.point;
    text_append(line, at && text[at - 1] != '\n' ? "..." : "");
    size_t column = line->length;
    while (at < excerpt.length && text[at] != '\n' && at < point + CONTEXT_BYTES) {
        size_t first = column, length = append_visible(line, text + at, &column);
        if (at >= excerpt.start && (at < excerpt.end || at == point))
            for (size_t i = first; i < column || (i == first && at == point); i++)
                text_format(marks, "%*s", (int)(i < marks->length ? 0 : i + 1 - marks->length),
                            at == point && i == first ? "^" : "~");
        at += length;
    }
    if (at <= point)
        text_format(marks, "%*s", (int)(column + 1 - marks->length), "^");
    text_append(line, at < excerpt.length && text[at] != '\n' ? "..." : "");
}

void text_append_excerpt(Text *out, Excerpt excerpt, const char *mark_start, const char *mark_end) {
    // Source is UTF-8 whatever the user's locale is, and wcwidth must know.
    locale_t utf8 = newlocale(LC_CTYPE_MASK, "C.UTF-8", (locale_t)0), previous = uselocale(utf8);
    Text line = {0}, marks = {0};
    lay_out(&line, &marks, excerpt);
    uselocale(previous);
    if (utf8)
        freelocale(utf8);
    text_format(out, "%5u | %s\n", excerpt.line, text_string(&line));
    text_format(out, "%*s | %s%s%s", snprintf(NULL, 0, "%5u", excerpt.line), "", mark_start, text_string(&marks),
                mark_end);
    text_free(&line);
    text_free(&marks);
}
