// The labels of records, as interned C strings that sort as their bytes do.
//
// A label may hold any bytes, so the two lowest are escaped. That leaves room for labels that no program can write:
// those of tuples, which differ for each size, and that of a dictionary's other fields.
#include "gtfl/support.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { ESCAPE = 1, TUPLE_MARK = 3, POSITION_DIGITS = 5 };

const char OTHER_LABELS[] = {ESCAPE, TUPLE_MARK + 1, 0};

void encode_label(Text *out, const char *bytes, size_t length) {
    for (size_t i = 0; i < length; i++) {
        bool is_low = (unsigned char)bytes[i] <= ESCAPE;
        if (is_low)
            text_append_byte(out, ESCAPE);
        text_append_byte(out, (char)(bytes[i] + is_low));
    }
}

const char *label_of_bytes(const char *bytes, size_t length) {
    Text text = {0};
    encode_label(&text, bytes, length);
    const char *label = intern(text_string(&text));
    text_free(&text);
    return label;
}

const char *tuple_label(size_t index, size_t size) {
    char label[2 * INTEGER_DIGITS + 4];
    snprintf(label, sizeof(label), "%c%c%0*zu/%zu", ESCAPE, TUPLE_MARK, POSITION_DIGITS, index + 1, size);
    return intern(label);
}

size_t tuple_size(const char *label) {
    return label[0] == ESCAPE && label[1] == TUPLE_MARK ? strtoul(strchr(label, '/') + 1, NULL, 10) : 0;
}

void decode_label(Text *out, const char *label) {
    if (tuple_size(label)) {
        text_format(out, "%lu", strtoul(label + 2, NULL, 10));
        return;
    }
    for (; *label; label++)
        text_append_byte(out, (char)(*label == ESCAPE ? *++label - 1 : *label));
}

void text_append_label(Text *out, const char *bytes, size_t length) {
    bool is_name = length && (bytes[0] == '_' || (bytes[0] >= 'a' && bytes[0] <= 'z'));
    for (size_t i = 1; is_name && i < length; i++)
        is_name = is_name_character(bytes[i]);
    if (is_name)
        text_append_bytes(out, bytes, length);
    else
        text_append_quoted(out, bytes, length);
}

const char *label_text(const char *label) {
    if (strcmp(label, OTHER_LABELS) == 0)
        return "...";
    Text bytes = {0}, text = {0};
    decode_label(&bytes, label);
    if (tuple_size(label))
        text_append(&text, text_string(&bytes));
    else
        text_append_label(&text, text_string(&bytes), bytes.length);
    const char *result = intern(text_string(&text));
    text_free(&bytes);
    text_free(&text);
    return result;
}
