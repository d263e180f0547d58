// What reading JSON (json_parse.c) and writing it (json_write.c) share.
#ifndef GTFL_JSON_H
#define GTFL_JSON_H

#include "../reflection/reflection.h"

enum { JSON_MOST_DEPTH = 1000 };

// The first byte in a string that must be escaped or is not UTF-8. The text must end in a NUL at `end`.
static inline const char *skip_plain_text(const char *at, const char *end) {
    const uint64_t ones = 0x0101010101010101, high_bits = ones * 0x80;
    for (;;) {
        for (; __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__ && end - at >= GTFL_WORD; at += GTFL_WORD) {
            // A borrow spoils only the bytes after the first that is found.
            uint64_t word = (uintptr_t)load_word(at);
            uint64_t found = word | (word - ones * ' ') | ((word ^ ones * '"') - ones) | ((word ^ ones * '\\') - ones);
            if (found & high_bits) {
                at += __builtin_ctzll(found & high_bits) / 8;
                break;
            }
        }
        unsigned char byte = (unsigned char)*at;
        if (byte < ' ' || byte == '"' || byte == '\\')
            return at;
        size_t length = byte < 0x80 ? 1 : decode_utf8(at, &(uint32_t){0});
        if (!length)
            return at;
        at += length;
    }
}

// Scratch text is static, since an error would leak it. This keeps a large one from staying.
static inline void empty_scratch(Text *scratch) {
    enum { MOST_KEPT_BYTES = 1 << 20 };
    if (scratch->capacity > MOST_KEPT_BYTES)
        text_free(scratch);
    scratch->length = 0;
}

#endif
