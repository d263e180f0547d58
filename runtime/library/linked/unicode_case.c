// The natives of std/unicode that change case. utf8proc maps one code point to one, so the rules for more are here.
#include "utf8.h"

enum {
    LONGEST_MAPPING = 4,
    DOTTED_CAPITAL_I = 0x130,
    DOT_ABOVE = 0x307,
    CAPITAL_SIGMA = 0x3a3,
    FINAL_SIGMA = 0x3c2,
    RIGHT_QUOTE = 0x2019,
};

typedef enum { LOWER, UPPER, FOLDED } Case;

static bool is_cased(int32_t code) {
    utf8proc_category_t category = utf8proc_category(code);
    return category == UTF8PROC_CATEGORY_LU || category == UTF8PROC_CATEGORY_LL || category == UTF8PROC_CATEGORY_LT;
}

static bool is_ignored_by_case(int32_t code) {
    utf8proc_category_t category = utf8proc_category(code);
    return category == UTF8PROC_CATEGORY_MN || category == UTF8PROC_CATEGORY_ME || category == UTF8PROC_CATEGORY_CF ||
           category == UTF8PROC_CATEGORY_LM || category == UTF8PROC_CATEGORY_SK || code == '\'' || code == '.' ||
           code == ':' || code == RIGHT_QUOTE;
}

static bool is_letter_after(const GtflString *text, int64_t at) {
    while (at < text->length) {
        int32_t code = take_code(text, &at);
        if (!is_ignored_by_case(code))
            return is_cased(code);
    }
    return false;
}

static bool is_letter_before(const GtflString *text, int64_t stop) {
    while (stop > 0) {
        int64_t start = stop - 1;
        while (start > 0 && stop - start < LONGEST_CHARACTER && (text->bytes[start] & 0xc0) == 0x80)
            start--;
        int64_t next = start;
        int32_t code = take_code(text, &next);
        if (next != stop || !is_ignored_by_case(code))
            return next == stop && is_cased(code);
        stop = start;
    }
    return false;
}

static int fold(int32_t code, int32_t *mapped) {
    return (int)utf8proc_decompose_char(code, mapped, LONGEST_MAPPING, UTF8PROC_CASEFOLD, NULL);
}

// A small letter that folds to several, as ß does, has their capitals.
static int raise_case(int32_t code, int32_t *mapped) {
    int count = utf8proc_category(code) == UTF8PROC_CATEGORY_LU ? 1 : fold(code, mapped);
    if (count == 1)
        mapped[0] = code;
    for (int i = 0; i < count; i++)
        mapped[i] = utf8proc_toupper(mapped[i]);
    return count;
}

static int lower_case(int32_t code, bool ends_word, int32_t *mapped) {
    mapped[0] = ends_word ? FINAL_SIGMA : utf8proc_tolower(code);
    mapped[1] = DOT_ABOVE;
    return code == DOTTED_CAPITAL_I ? 2 : 1;
}

static int32_t map_ascii(int32_t code, Case wanted) {
    int32_t first = wanted == UPPER ? 'a' : 'A';
    return code >= first && code <= first + 'z' - 'a' ? code ^ ('a' - 'A') : code;
}

// Gives the size of the result, and without `out` does nothing else.
static size_t write_in_case(GtflString *out, const GtflString *text, Case wanted) {
    size_t size = 0;
    for (int64_t at = 0; at < text->length;) {
        int64_t start = at;
        int32_t code = take_code(text, &at), mapped[LONGEST_MAPPING];
        if (code < ASCII_END) {
            size += put_code(out, size, map_ascii(code, wanted));
            continue;
        }
        bool is_final_sigma = code == CAPITAL_SIGMA && is_letter_before(text, start) && !is_letter_after(text, at);
        int count = wanted == LOWER   ? lower_case(code, is_final_sigma, mapped)
                    : wanted == UPPER ? raise_case(code, mapped)
                                      : fold(code, mapped);
        for (int i = 0; i < count; i++)
            size += put_code(out, size, mapped[i]);
    }
    return size;
}

static GtflString *in_case(const GtflString *text, Case wanted) {
    GtflString *result = gtfl_allocate_string(write_in_case(NULL, text, wanted));
    write_in_case(result, text, wanted);
    return result;
}

GtflString *gtfl_unicode_lower(const GtflString *text) {
    return in_case(text, LOWER);
}

GtflString *gtfl_unicode_upper(const GtflString *text) {
    return in_case(text, UPPER);
}

GtflString *gtfl_unicode_fold(const GtflString *text) {
    return in_case(text, FOLDED);
}
