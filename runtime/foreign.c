// Values in C's memory, and the errors of those that do not fit.
#include "internal.h"

#include <inttypes.h>

enum { LARGEST_ALIGNMENT = 16 }; // of any type of C's

int gtfl_errno;

void gtfl_refuse_c_integer(int64_t number, int64_t size, bool is_signed, GtflPlace place) {
    if (is_signed && size == sizeof(int))
        gtfl_out_of_range("CInt", number, place);
    fail_with(ERROR_RANGE, place, "%s%d out of range: %" PRId64, is_signed ? "CInt" : "CUInt", 8 * (int)size, number);
}

void gtfl_refuse_c_unsigned(uint64_t number, GtflPlace place) {
    fail_with(ERROR_RANGE, place, "C gave %" PRIu64 ", which is too large for an Int", number);
}

void gtfl_refuse_null(GtflPlace place) {
    fail_with(ERROR_RANGE, place, "a null pointer, where the type is not an Option");
}

GtflString *gtfl_bytes_at_pointer(const char *bytes, int64_t count, GtflPlace place) {
    if (count < 0)
        gtfl_out_of_range("length", count, place);
    if (count && !bytes)
        gtfl_refuse_null(place);
    return new_string(bytes, (size_t)count);
}

// It need not end in NUL if it fills the array.
GtflString *gtfl_load_chars(const char *chars, int64_t size) {
    return new_string(chars, strnlen(chars, (size_t)size));
}

void gtfl_store_chars(char *chars, int64_t size, const GtflString *string, GtflPlace place) {
    if (string->length >= size)
        fail_with(ERROR_RANGE, place, "a String of %" PRId64 " bytes and its NUL do not fit in CChars %" PRId64,
                  string->length, size);
    memcpy(chars, gtfl_string_to_c(string, place), (size_t)string->length);
    memset(chars + string->length, 0, (size_t)(size - string->length));
}

void gtfl_require_length(int64_t length, int64_t wanted, GtflPlace place) {
    if (length != wanted)
        fail_with(ERROR_RANGE, place, "an array of %" PRId64 " elements cannot be a CArray %" PRId64, length, wanted);
}

// The collector looks inside, so what is stored there stays alive with it. A pointer to its end still counts as inside.
void *gtfl_allocate_for_c(int64_t size, GtflPlace place) {
    if (size < 0)
        gtfl_out_of_range("size", size, place);
    return allocate(round_up((size_t)size + 1, LARGEST_ALIGNMENT), GTFL_CELLS);
}
