// Numbers as parse_int and parse_float read them.
#include "gtfl/support.h"
#include "wide.h"

#include <math.h>
#include <stdlib.h>

enum { EXACT_POWER = 27, HUGE_EXPONENT = 1000000000, LONGEST_QUOTE = 40 };

typedef struct {
    const char *at, *end;
} Cursor;

static bool take(Cursor *cursor, char byte) {
    bool is_there = cursor->at < cursor->end && *cursor->at == byte;
    cursor->at += is_there;
    return is_there;
}

static bool take_sign(Cursor *cursor) {
    return !take(cursor, '+') && take(cursor, '-');
}

// Appends digits to `*number`, which sticks at UINT64_MAX, and returns how many there were.
static size_t take_digits(Cursor *cursor, uint64_t *number) {
    const char *start = cursor->at;
    for (; cursor->at < cursor->end && *cursor->at >= '0' && *cursor->at <= '9'; cursor->at++)
        *number = *number > (UINT64_MAX - 9) / 10 ? UINT64_MAX : 10 * *number + (uint64_t)(*cursor->at - '0');
    return (size_t)(cursor->at - start);
}

const char *parse_integer(const char *bytes, size_t length, int64_t *number) {
    Cursor cursor = {bytes, bytes + length};
    bool is_negative = take_sign(&cursor);
    uint64_t magnitude = 0;
    if (!take_digits(&cursor, &magnitude) || cursor.at != cursor.end)
        return "not an integer";
    *number = (int64_t)(is_negative ? -magnitude : magnitude);
    return magnitude > (uint64_t)INT64_MAX + is_negative ? "integer overflow" : NULL;
}

// The conversion to double is the only rounding. A quotient has bits to spare, and its last one marks a remainder.
static double scale_exactly(uint64_t digits, int exponent) {
    if (exponent >= 0 || !digits)
        return ldexp((double)(digits * power_of_five(abs(exponent))), exponent);
    int shift = WIDE_BITS / 2 + __builtin_clzll(digits);
    Wide dividend = (Wide)digits << shift, divisor = power_of_five(-exponent), quotient = dividend / divisor;
    return ldexp((double)(quotient | (quotient * divisor != dividend)), exponent - shift);
}

// strtod gets no point, so that the host's locale does not matter.
static double scale_with_libc(const char *start, const char *end, int64_t exponent) {
    Text text = {0};
    for (; start < end; start++)
        if (*start != '.')
            text_append_byte(&text, *start);
    text_format(&text, "e%lld", (long long)exponent);
    double number = strtod(text_string(&text), NULL);
    text_free(&text);
    return number;
}

const char *parse_real(const char *bytes, size_t length, double *number) {
    Cursor cursor = {bytes, bytes + length};
    bool is_negative = take_sign(&cursor), is_exponent_negative = false;
    const char *start = cursor.at;
    uint64_t digits = 0, written_exponent = 0;
    size_t whole = take_digits(&cursor, &digits), places = take(&cursor, '.') ? take_digits(&cursor, &digits) : 0;
    const char *end = cursor.at;
    bool is_valid = whole || places;
    if (take(&cursor, 'e') || take(&cursor, 'E')) {
        is_exponent_negative = take_sign(&cursor);
        is_valid = is_valid && take_digits(&cursor, &written_exponent);
    }
    if (!is_valid || cursor.at != cursor.end)
        return "not a number";
    int64_t exponent = (int64_t)(written_exponent < length + HUGE_EXPONENT ? written_exponent : length + HUGE_EXPONENT);
    exponent = (is_exponent_negative ? -exponent : exponent) - (int64_t)places;
    double magnitude = digits != UINT64_MAX && llabs(exponent) <= EXACT_POWER ? scale_exactly(digits, (int)exponent)
                                                                              : scale_with_libc(start, end, exponent);
    *number = is_negative ? -magnitude : magnitude;
    return NULL;
}

void describe_bad_number(Text *out, const char *problem, const char *bytes, size_t length) {
    text_append(out, problem);
    text_append(out, ": ");
    text_append_quoted(out, bytes, min_size(length, LONGEST_QUOTE));
    text_append(out, length > LONGEST_QUOTE ? "..." : "");
}
