// Reading and writing UTF-8 so that invalid bytes survive.
#ifndef GTFL_RUNTIME_UTF8_H
#define GTFL_RUNTIME_UTF8_H

#include "exports.h"

#include <utf8proc.h>

enum { ASCII_END = 0x80, LONGEST_CHARACTER = 4 };

// Moves `*at` past a character and gives its code point, or past an invalid byte and gives the opposite of that.
static inline int32_t take_code(const GtflString *text, int64_t *at) {
    const uint8_t *bytes = (const uint8_t *)text->bytes + *at;
    int32_t code = *bytes;
    int64_t size = code < ASCII_END ? 1 : utf8proc_iterate(bytes, text->length - *at, &code);
    *at += size > 0 ? size : 1;
    return size > 0 ? code : -*bytes;
}

// The reverse. It gives the size, and without `out` does nothing else.
static inline size_t put_code(GtflString *out, size_t at, int32_t code) {
    uint8_t spare[LONGEST_CHARACTER], *bytes = out ? (uint8_t *)out->bytes + at : spare;
    if (code >= ASCII_END)
        return (size_t)utf8proc_encode_char(code, bytes);
    *bytes = (uint8_t)(code < 0 ? -code : code);
    return 1;
}

#endif
