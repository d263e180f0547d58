// Making strings, taking them apart, and passing them to and from C.
#include "internal.h"

#include <inttypes.h>
#include <limits.h>

enum { MOST_PLACES = 100 };

GtflString *new_string(const char *bytes, size_t length) {
    GtflString *string = allocate_string(length);
    copy_text(string->bytes, bytes, length);
    return string;
}

const GtflString *permanent_string(const char *bytes, size_t length) {
    GtflString *string = arena_allocate(&permanent, round_up(sizeof(GtflString) + length + 1, GTFL_WORD));
    string->length = (int64_t)length;
    memcpy(string->bytes, bytes, length);
    return string;
}

GtflString *gtfl_append(const GtflString *left, const GtflString *right) {
    if (!left->length || !right->length)
        return (GtflString *)(left->length ? left : right);
    GtflString *string = allocate_string((size_t)left->length + (size_t)right->length);
    copy_text(copy_text(string->bytes, left->bytes, (size_t)left->length), right->bytes, (size_t)right->length);
    return string;
}

GtflString *gtfl_substring(const GtflString *string, int64_t start, int64_t count, GtflPlace place) {
    if (start < 0 || count < 0 || count > string->length - start)
        fail_with(ERROR_RANGE, place,
                  "a substring of %" PRId64 " bytes at %" PRId64 " is out of bounds for length %" PRId64, count, start,
                  string->length);
    GtflString *part = allocate_string((size_t)count);
    const char *source = string->bytes + start;
    if (count >= SHORT_STRING || string->length - start < GTFL_WORD) {
        copy_text(part->bytes, source, (size_t)count);
        return part;
    }
    // Without a branch on the length. What follows the end in its word is then cut off.
    int64_t second = count > GTFL_WORD ? count - GTFL_WORD : 0;
    memcpy(part->bytes, source, GTFL_WORD);
    memcpy(part->bytes + second, source + second, GTFL_WORD);
    part->bytes[count] = '\0';
    return part;
}

// The C library's search takes linear time.
int64_t gtfl_find_bytes(const GtflString *text, const GtflString *part, int64_t from) {
    if (from < 0 || from > text->length)
        return -1;
    const char *found = memmem(text->bytes + from, (size_t)(text->length - from), part->bytes, (size_t)part->length);
    return found ? found - text->bytes : -1;
}

const GtflString *gtfl_string_of_byte(int64_t byte, GtflPlace place) {
    static union {
        GtflString string;
        char room[SHORT_STRING];
    } strings[UCHAR_MAX + 1];
    if (byte < 0 || byte > UCHAR_MAX)
        gtfl_out_of_range("byte", byte, place);
    strings[byte].string.length = 1;
    strings[byte].string.bytes[0] = (char)byte;
    return &strings[byte].string;
}

static const GtflString *checked_string_at(const GtflSlot *slot, const char *array, size_t index, GtflPlace place) {
    GtflValue value = load_slot(slot->fixed, array + slot->offset + index * slot_size(slot->fixed));
    if (value.descriptor->kind != TYPE_STRING)
        fail_to_compose(value, &(GtflCheck){.evidence = identity_evidence(simple_type(TYPE_STRING)),
                                            .place = place,
                                            .context = "an element of the array"});
    return value.payload;
}

static inline const GtflString *string_at(const GtflSlot *slot, const char *array, size_t index, GtflPlace place) {
    if (LIKELY(slot->fixed && slot->fixed->kind == TYPE_STRING))
        return load_word(array + GTFL_ELEMENTS_OFFSET + index * GTFL_WORD);
    return checked_string_at(slot, array, index, place);
}

GtflString *gtfl_concat(const GtflDescriptor *descriptor, void *strings, GtflPlace place) {
    const GtflSlot *slot = descriptor->shape->slots;
    size_t count = (size_t)(uintptr_t)load_word(strings), length = 0;
    for (size_t i = 0; i < count; i++)
        if (__builtin_add_overflow(length, string_at(slot, strings, i, place)->length, &length) || length > INT64_MAX)
            fail_for_memory();
    GtflString *whole = allocate_string(length);
    char *next = whole->bytes;
    for (size_t i = 0; i < count; i++) {
        const GtflString *piece = string_at(slot, strings, i, place);
        next = copy_text(next, piece->bytes, (size_t)piece->length);
    }
    return whole;
}

static void check_parse(const char *problem, const char *bytes, size_t length, GtflPlace place) {
    if (!problem)
        return;
    start_error(ERROR_PARSE, place);
    describe_bad_number(&error_message, problem, bytes, length);
    throw_error();
}

int64_t parse_int_or_fail(const char *bytes, size_t length, GtflPlace place) {
    int64_t number = 0;
    check_parse(parse_integer(bytes, length, &number), bytes, length, place);
    return number;
}

double parse_float_or_fail(const char *bytes, size_t length, GtflPlace place) {
    double number = 0;
    check_parse(parse_real(bytes, length, &number), bytes, length, place);
    return number;
}

int64_t gtfl_parse_int(const GtflString *text, GtflPlace place) {
    return parse_int_or_fail(text->bytes, (size_t)text->length, place);
}

double gtfl_parse_float(const GtflString *text, GtflPlace place) {
    return parse_float_or_fail(text->bytes, (size_t)text->length, place);
}

GtflString *gtfl_format_float(double number, int64_t places, GtflPlace place) {
    static Text text;
    if (places < 0 || places > MOST_PLACES)
        gtfl_out_of_range("digits", places, place);
    text_truncate(&text, 0);
    text_append_fixed(&text, number, (int)places);
    return new_string(text.bytes, text.length);
}

GtflString *gtfl_string_from_c(const char *string, GtflPlace place) {
    if (!string)
        fail_with(ERROR_RANGE, place, "C gave a null pointer for a String");
    return new_string(string, strlen(string));
}

const char *gtfl_string_to_c(const GtflString *string, GtflPlace place) {
    if (strlen(string->bytes) != (size_t)string->length)
        fail_with(ERROR_RANGE, place, "a String with a NUL inside cannot be passed to C");
    return string->bytes;
}
