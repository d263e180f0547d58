// Saves new text the way that the old was saved, so that rewriting a file changes no more than its text.
#include "tool.h"

#include <string.h>

enum { BYTE_ORDER_MARK = 0xfeff, REPLACEMENT = 0xfffd, FIRST_PAIR = 0x10000, HIGH_HALF = 0xd800, LOW_HALF = 0xdc00 };
enum { HALF_BITS = 10 };

static void append_unit(Text *out, uint32_t unit, Encoding encoding) {
    for (size_t i = 0; i < encoding.unit_size; i++)
        text_append_byte(out, (char)(unit >> 8 * (encoding.is_big_endian ? encoding.unit_size - 1 - i : i)));
}

static void append_character(Text *out, uint32_t code, Encoding encoding) {
    if (encoding.unit_size == 1) {
        text_append_utf8(out, code);
    } else if (encoding.unit_size == 2 && code >= FIRST_PAIR) {
        append_unit(out, HIGH_HALF + ((code - FIRST_PAIR) >> HALF_BITS), encoding);
        append_unit(out, LOW_HALF + code % (1 << HALF_BITS), encoding);
    } else {
        append_unit(out, code, encoding);
    }
}

static bool has_mark(const Text *saved, Encoding encoding) {
    Text mark = {0};
    append_character(&mark, BYTE_ORDER_MARK, encoding);
    bool is_there = saved->length >= mark.length && memcmp(saved->bytes, mark.bytes, mark.length) == 0;
    text_free(&mark);
    return is_there;
}

static bool first_line_ends_in_crlf(const Text *saved) {
    Text text = {0};
    text_append_decoded(&text, text_string(saved), saved->length);
    const char *start = text_string(&text), *end = memchr(start, '\n', text.length);
    bool is_crlf = end && end > start && end[-1] == '\r';
    text_free(&text);
    return is_crlf;
}

static void append_encoded(Text *out, const Text *text, const Text *saved, bool adds_returns) {
    Encoding encoding = detect_encoding(text_string(saved), saved->length, true);
    if (has_mark(saved, encoding))
        append_character(out, BYTE_ORDER_MARK, encoding);
    for (size_t at = 0; at < text->length;) {
        if (adds_returns && text->bytes[at] == '\n')
            append_character(out, '\r', encoding);
        // A comment may hold bytes that are not UTF-8, and they stay.
        if (encoding.unit_size == 1) {
            text_append_byte(out, text->bytes[at++]);
            continue;
        }
        uint32_t code;
        size_t length = decode_utf8(text->bytes + at, &code);
        append_character(out, length ? code : REPLACEMENT, encoding);
        at += max_size(length, 1);
    }
}

void encode_like(Text *out, const Text *text, const Text *saved) {
    append_encoded(out, text, saved, false);
}

void save_like(Text *out, const Text *text, const Text *saved) {
    append_encoded(out, text, saved, first_line_ends_in_crlf(saved));
}
