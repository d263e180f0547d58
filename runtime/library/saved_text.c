// Text as people save it, for the readers of JSON and CSV.
#include "../internal.h"

// Only a byte-order mark, or a NUL in the first character, calls for a copy.
const GtflString *gtfl_saved_text_decode(const GtflString *text, GtflPlace place) {
    static Text decoded;
    (void)place;
    if (text->length < 2 || (text->bytes[0] && text->bytes[1] && (unsigned char)text->bytes[0] < 0xef))
        return text;
    text_truncate(&decoded, 0);
    text_append_decoded(&decoded, text->bytes, (size_t)text->length);
    const GtflString *result = new_string(text_string(&decoded), decoded.length);
    text_free(&decoded);
    return result;
}

bool gtfl_saved_text_is_utf8(const GtflString *text, GtflPlace place) {
    (void)place;
    for (size_t at = 0, length = 0; at < (size_t)text->length; at += length) {
        length = text->bytes[at] & 0x80 ? decode_utf8(text->bytes + at, &(uint32_t){0}) : 1;
        if (!length)
            return false;
    }
    return true;
}
