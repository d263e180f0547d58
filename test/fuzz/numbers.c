// The runtime's number parsing agrees with the C library's, and a float that is shown reads back the same.
#include "fuzz.h"

#include <errno.h>
#include <math.h>
#include <string.h>

static bool is_same(double a, double b) {
    return a == b && signbit(a) == signbit(b);
}

static void check_shown(double number) {
    Text text = {0};
    text_append_float(&text, number);
    double again = 0;
    require(!isfinite(number) || (!parse_real(text.bytes, text.length, &again) && is_same(number, again)),
            "a shown float reads back differently");
    char expected[512];
    int places = (int)(text.length * 7 % 20);
    snprintf(expected, sizeof(expected), "%.*f", places, number);
    text_truncate(&text, 0);
    text_append_fixed(&text, number, places);
    require(!isfinite(number) || strcmp(expected, text_string(&text)) == 0, "format_float differs from printf");
    text_free(&text);
}

static void check_word(const char *bytes, size_t length) {
    Text copy = {0};
    text_append_bytes(&copy, bytes, length);
    const char *word = text_string(&copy);
    char *end;
    errno = 0;
    int64_t integer = 0, expected = strtoll(word, &end, 10);
    bool is_integer = length && end == word + length && !errno && strspn(word, "+-0123456789") == length;
    require(!parse_integer(bytes, length, &integer) == is_integer && (!is_integer || integer == expected),
            "parse_int differs from strtoll");
    double real = 0, nearest = strtod(word, &end);
    bool is_real = length && end == word + length && strspn(word, "+-.eE0123456789") == length;
    require(!parse_real(bytes, length, &real) == is_real && (!is_real || is_same(real, nearest)),
            "parse_float differs from strtod");
    check_shown(real);
    text_free(&copy);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    check_word((const char *)data, size);
    Reader reader = {.bytes = (char *)data, .end = size, .has_ended = true};
    size_t length;
    for (const char *word; (word = read_word(&reader, &length)); read_line(&reader, &length))
        check_word(word, length);
    double bits = 0;
    memcpy(&bits, data, size < sizeof(bits) ? size : sizeof(bits));
    check_shown(bits);
    return 0;
}
