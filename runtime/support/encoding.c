// UTF-8, and text as people save it: in UTF-16 or UTF-32, with a byte-order mark, with any line ends.
#include "gtfl/support.h"

#include <string.h>

size_t decode_utf8(const char *bytes, uint32_t *code_point) {
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    static const unsigned char length_by_high_bits[] = {1, 1, 1, 1, 1, 1, 1, 1, 0, 0, 0, 0, 2, 2, 3, 4};
    unsigned char lead = (unsigned char)bytes[0];
    size_t length = lead < 0xf8 ? length_by_high_bits[lead >> 4] : 0;
    uint32_t code = length > 1 ? lead & (0xffU >> (length + 1)) : lead;
    for (size_t i = 1; i < length; i++) {
        if ((bytes[i] & 0xc0) != 0x80)
            return 0;
        code = code << 6 | (bytes[i] & 0x3f);
    }
    *code_point = code;
    return code < least[length] || code > 0x10ffff || (code >= 0xd800 && code < 0xe000) ? 0 : length;
}

void text_append_utf8(Text *out, uint32_t code) {
    int continuations = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    text_append_byte(out, (char)(continuations ? 0xff80U >> continuations | code >> 6 * continuations : code));
    while (continuations--)
        text_append_byte(out, (char)(0x80 | (code >> 6 * continuations & 0x3f)));
}

// Without a byte-order mark, UTF-16 shows in the NULs that pad the first character, which is nearly always ASCII.
Encoding detect_encoding(const char *bytes, size_t length, bool is_whole) {
    // Whoever has typed an empty line is waiting for an answer.
    if (!is_whole && length < 4 && (!length || (length == 1 && bytes[0] != '\n') || !bytes[0] || bytes[0] == '\xff'))
        return (Encoding){0, false};
    if (length >= 4 && (memcmp(bytes, "\xff\xfe\0\0", 4) == 0 || memcmp(bytes, "\0\0\xfe\xff", 4) == 0))
        return (Encoding){4, !bytes[0]};
    if (length >= 2 && (memcmp(bytes, "\xff\xfe", 2) == 0 || memcmp(bytes, "\xfe\xff", 2) == 0))
        return (Encoding){2, bytes[0] == '\xfe'};
    if (length >= 2 && (length % 2 == 0 || !is_whole) && !bytes[0] != !bytes[1])
        return (Encoding){2, !bytes[0]};
    return (Encoding){1, false};
}

static uint32_t unit_at(const char *bytes, Encoding encoding) {
    uint32_t unit = 0;
    for (size_t i = 0; i < encoding.unit_size; i++)
        unit = unit << 8 | (unsigned char)bytes[encoding.is_big_endian ? i : encoding.unit_size - 1 - i];
    return unit;
}

// Malformed input stays malformed, so that the lexer reports it where it matters.
size_t transcode(Text *out, const char *bytes, size_t length, Encoding encoding, bool is_last) {
    size_t size = encoding.unit_size, at = 0;
    for (; at + size <= length; at += size) {
        uint32_t code = unit_at(bytes + at, encoding);
        if (!is_last && size == 2 && code >> 10 == 0xd800 >> 10 && at + 2 * size > length)
            break;
        uint32_t next = at + 2 * size <= length ? unit_at(bytes + at + size, encoding) : 0;
        if (code >> 10 == 0xd800 >> 10 && next >> 10 == 0xdc00 >> 10) {
            code = 0x10000 + ((code & 0x3ff) << 10 | (next & 0x3ff));
            at += size;
        }
        text_append_utf8(out, code);
    }
    if (is_last && at < length)
        text_append_byte(out, '\xff');
    return is_last ? length : at;
}

void text_append_decoded(Text *out, const char *bytes, size_t length) {
    static const char mark[] = "\xef\xbb\xbf";
    size_t start = out->length, mark_length = sizeof(mark) - 1;
    Encoding encoding = detect_encoding(bytes, length, true);
    if (encoding.unit_size > 1)
        transcode(out, bytes, length, encoding, true);
    else
        text_append_bytes(out, bytes, length);
    if (out->length - start < mark_length || memcmp(out->bytes + start, mark, mark_length) != 0)
        return;
    memmove(out->bytes + start, out->bytes + start + mark_length, out->length - start - mark_length);
    text_truncate(out, out->length - mark_length);
}

void normalise_line_ends(Text *text) {
    size_t kept = 0;
    for (size_t at = 0; at < text->length; at++)
        if (text->bytes[at] != '\r' || text->bytes[at + 1] != '\n')
            text->bytes[kept++] = (char)(text->bytes[at] == '\r' ? '\n' : text->bytes[at]);
    text_truncate(text, kept);
}
