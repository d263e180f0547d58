// Floats and strings as the language shows them.
#include "gtfl/support.h"
#include "wide.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_DIGITS = 17, MOST_EXACT_PLACES = 31, LEAST_PLAIN_EXPONENT = -4, LEAST_SCIENTIFIC_EXPONENT = 16 };

// digits × 10^exponent. It has no point, so that reading it does not depend on the host's locale.
typedef struct {
    uint64_t digits;
    int exponent;
} Decimal;

static double decimal_value(Decimal decimal) {
    char text[48];
    snprintf(text, sizeof(text), "%llue%d", (unsigned long long)decimal.digits, decimal.exponent);
    return strtod(text, NULL);
}

static Decimal rounded(double magnitude, int digit_count) {
    char text[48];
    snprintf(text, sizeof(text), "%.*e", digit_count - 1, magnitude);
    Decimal decimal = {0};
    const char *at = text;
    for (; *at != 'e'; at++)
        if (*at >= '0' && *at <= '9')
            decimal.digits = 10 * decimal.digits + (uint64_t)(*at - '0');
    decimal.exponent = (int)strtol(at + 1, NULL, 10) - (digit_count - 1);
    return decimal;
}

// Every decimal of up to 15 digits survives a trip through a normal double, so the search can start there. At a power
// of two the floats below are denser than those above, and the decimal that reads back may be the next one up.
static Decimal shortest_by_trial(double magnitude) {
    for (int digit_count = isnormal(magnitude) ? MOST_DIGITS - 2 : 1;; digit_count++) {
        Decimal decimal = rounded(magnitude, digit_count);
        double value = digit_count < MOST_DIGITS ? decimal_value(decimal) : magnitude;
        if (value == magnitude)
            return decimal;
        decimal.digits++;
        if (value < magnitude && frexp(magnitude, &(int){0}) == 0.5 && decimal_value(decimal) == magnitude)
            return decimal;
    }
}

// number × 2^shift
typedef struct {
    Wide number;
    int shift;
} Binary;

static Binary exactly(double magnitude) {
    int exponent;
    uint64_t significand = (uint64_t)(frexp(magnitude, &exponent) * 0x1p53);
    return (Binary){significand, exponent - DBL_MANT_DIG};
}

// The whole part of number × 10^places × 2^shift, times two, plus one if there is a fraction.
static uint64_t scale(Binary binary, int places) {
    Wide product = binary.number * power_of_five(places);
    int shift = binary.shift + places;
    if (shift >= 0)
        return (uint64_t)(product << shift) * 2;
    return (uint64_t)(product >> -shift) * 2 + (product << (WIDE_BITS + shift) != 0);
}

// Divides what scale() gave, and rounds ties to even.
static uint64_t round_scaled(uint64_t scaled, uint64_t divisor) {
    uint64_t quotient = scaled / (2 * divisor), remainder = scaled % (2 * divisor);
    return quotient + (remainder > divisor || (remainder == divisor && quotient % 2));
}

// Finds the integers that read back as this float once it is scaled to 18 or 19 digits, and drops digits while one of
// them is left. Floats of usual sizes need no more than 128 bits for that.
static Decimal shortest(double magnitude) {
    Binary exact = exactly(magnitude);
    int places = MOST_DIGITS - (int)floor((exact.shift + DBL_MANT_DIG - 1) * (M_LN2 / M_LN10));
    if (magnitude == 0 || places < 0 || places > MOST_EXACT_PLACES)
        return magnitude == 0 ? (Decimal){0} : shortest_by_trial(magnitude);
    bool is_power_of_two = !(exact.number & (exact.number - 1)), owns_ties = exact.number % 2 == 0;
    uint64_t below = scale((Binary){4 * exact.number - 2 + is_power_of_two, exact.shift - 2}, places);
    uint64_t above = scale((Binary){4 * exact.number + 2, exact.shift - 2}, places);
    uint64_t least = (below + 2 - owns_ties) / 2, most = (above - !owns_ties) / 2, divisor = 1;
    int exponent = -places;
    for (; (least + 9) / 10 <= most / 10; exponent++, divisor *= 10) {
        least = (least + 9) / 10;
        most /= 10;
    }
    uint64_t nearest = round_scaled(scale(exact, places), divisor);
    return (Decimal){nearest < least ? least : nearest > most ? most : nearest, exponent};
}

static void append_zeros(Text *text, int count) {
    while (count-- > 0)
        text_append_byte(text, '0');
}

static void append_decimal(Text *text, Decimal decimal) {
    for (; decimal.digits && decimal.digits % 10 == 0; decimal.digits /= 10)
        decimal.exponent++;
    char buffer[INTEGER_DIGITS];
    const char *digits = format_integer(buffer, (int64_t)decimal.digits);
    int count = (int)(buffer + INTEGER_DIGITS - digits), point = count + decimal.exponent;
    if (point <= LEAST_PLAIN_EXPONENT || point > LEAST_SCIENTIFIC_EXPONENT) {
        text_format(text, "%c%s%.*se%+03d", digits[0], count > 1 ? "." : "", count - 1, digits + 1, point - 1);
        return;
    }
    int whole = point < 0 ? 0 : point < count ? point : count;
    text_append_bytes(text, digits, (size_t)whole);
    append_zeros(text, whole ? point - whole : 1);
    text_append_byte(text, '.');
    append_zeros(text, whole == count ? 1 : -point);
    text_append_bytes(text, digits + whole, (size_t)(count - whole));
}

void text_append_float(Text *text, double number) {
    if (signbit(number) && !isnan(number))
        text_append_byte(text, '-');
    if (!isfinite(number))
        text_append(text, isnan(number) ? "nan" : "inf");
    else
        append_decimal(text, shortest(fabs(number)));
}

static void append_fixed_exactly(Text *text, double number, int places) {
    char buffer[INTEGER_DIGITS];
    const char *digits = format_integer(buffer, (int64_t)round_scaled(scale(exactly(fabs(number) * 2), places), 2));
    int count = (int)(buffer + INTEGER_DIGITS - digits), whole = count > places ? count - places : 0;
    text_append(text, signbit(number) ? "-" : "");
    text_append_bytes(text, digits, (size_t)whole);
    append_zeros(text, !whole);
    text_append(text, places ? "." : "");
    append_zeros(text, places - count);
    text_append_bytes(text, digits + whole, (size_t)(count - whole));
}

// The host's locale may have another point than ours, of any length.
void text_append_fixed(Text *text, double number, int places) {
    if (!isfinite(number)) {
        text_append_float(text, number);
        return;
    }
    double size = places <= MOST_EXACT_PLACES ? ldexp(fabs(number) * (double)power_of_five(places), places) : INFINITY;
    if (size < 0x1p60 && (number == 0 || fabs(number) > 0x1p-60)) {
        append_fixed_exactly(text, number, places);
        return;
    }
    char written[512];
    size_t length = (size_t)snprintf(written, sizeof(written), "%.*f", places, number);
    text_append_bytes(text, written, strspn(written, "-0123456789"));
    text_append(text, places ? "." : "");
    text_append(text, written + length - places);
}

char *format_integer(char buffer[INTEGER_DIGITS], int64_t number) {
    char *start = buffer + INTEGER_DIGITS;
    uint64_t magnitude = number < 0 ? -(uint64_t)number : (uint64_t)number;
    do
        *--start = (char)('0' + magnitude % 10);
    while (magnitude /= 10);
    if (number < 0)
        *--start = '-';
    return start;
}

void text_append_quoted(Text *text, const char *bytes, size_t length) {
    static const char plain[] = "\n\r\t\"\\", escaped[] = "nrt\"\\";
    text_append_byte(text, '"');
    for (size_t i = 0; i < length; i++) {
        unsigned char byte = (unsigned char)bytes[i];
        const char *special = memchr(plain, byte, sizeof(plain) - 1);
        if (special)
            text_format(text, "\\%c", escaped[special - plain]);
        else if (byte < ' ' || byte == 127)
            text_format(text, "\\x%02x", byte);
        else
            text_append_byte(text, (char)byte);
    }
    text_append_byte(text, '"');
}

void text_append_abridged(Text *text, const char *bytes, size_t length) {
    enum { LONGEST_STRING = 40 };
    size_t shown = min_size(length, LONGEST_STRING);
    while (shown && shown < length && (bytes[shown] & 0xc0) == 0x80)
        shown--;
    text_append_quoted(text, bytes, shown);
    text_append(text, shown < length ? "..." : "");
}
