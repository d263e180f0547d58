// The natives of std/unicode that take a text apart: code points, grapheme clusters and their widths.
#include "utf8.h"

enum { EMOJI_STYLE = 0xfe0f, FIRST_FLAG_LETTER = 0x1f1e6, LAST_FLAG_LETTER = 0x1f1ff, WIDE = 2 };

// Negative for an invalid byte.
int64_t gtfl_unicode_code_at(const GtflString *text, int64_t at) {
    return take_code(text, &at);
}

int64_t gtfl_unicode_count(const GtflString *text) {
    int64_t count = 0;
    for (int64_t at = 0; at < text->length; count++)
        take_code(text, &at);
    return count;
}

// The length, if there is none.
int64_t gtfl_unicode_next_invalid(const GtflString *text, int64_t at) {
    while (at < text->length)
        if (take_code(text, &at) < 0)
            return at - 1;
    return at;
}

GtflString *gtfl_unicode_category(int64_t code) {
    return gtfl_new_string(utf8proc_category_string((int32_t)code), 2);
}

static bool makes_emoji(int32_t first, int32_t code) {
    if (code == EMOJI_STYLE)
        return first == '#' || first == '*' || (first >= '0' && first <= '9') ||
               utf8proc_get_property(first)->boundclass == UTF8PROC_BOUNDCLASS_EXTENDED_PICTOGRAPHIC;
    return code >= FIRST_FLAG_LETTER && code <= LAST_FLAG_LETTER;
}

// Moves `*at` past a cluster and gives its width, which is that of its widest part.
static int take_cluster(const GtflString *text, int64_t *at) {
    int32_t first = take_code(text, at), previous = first, state = 0;
    if (first < 0 || (first >= ' ' && first <= '~' && (uint8_t)text->bytes[*at] < ASCII_END))
        return 1;
    int width = utf8proc_charwidth(first);
    for (int64_t next = *at; next < text->length; *at = next) {
        int32_t code = take_code(text, &next);
        if (code < 0 || utf8proc_grapheme_break_stateful(previous, code, &state))
            break;
        int part = makes_emoji(first, code) ? WIDE : utf8proc_charwidth(code);
        width = part > width ? part : width;
        previous = code;
    }
    return width;
}

int64_t gtfl_unicode_cluster_end(const GtflString *text, int64_t at) {
    take_cluster(text, &at);
    return at;
}

int64_t gtfl_unicode_width(const GtflString *text) {
    int64_t width = 0;
    for (int64_t at = 0; at < text->length;)
        width += take_cluster(text, &at);
    return width;
}

// How many bytes the clusters have that fit in so many columns.
int64_t gtfl_unicode_fitting(const GtflString *text, int64_t columns) {
    int64_t at = 0, width = 0;
    for (int64_t next = 0; next < text->length && (width += take_cluster(text, &next)) <= columns;)
        at = next;
    return at;
}
