// The messages of runtime errors.
#include "internal.h"

#include <inttypes.h>

void fail_with(ErrorKind kind, GtflPlace place, const char *format, ...) {
    start_error(kind, place);
    va_list arguments;
    va_start(arguments, format);
    text_vformat(&error_message, format, arguments);
    va_end(arguments);
    throw_error();
}

void fail_for_memory(void) {
    stop(GTFL_OUT_OF_MEMORY);
}

void gtfl_divided_by_zero(GtflPlace place) {
    fail_with(ERROR_ARITHMETIC, place, "division by zero");
}

void gtfl_overflow(GtflPlace place) {
    fail_with(ERROR_ARITHMETIC, place, "integer overflow");
}

void gtfl_out_of_bounds(int64_t index, int64_t length, GtflPlace place) {
    fail_with(ERROR_RANGE, place, "index %" PRId64 " is out of bounds for length %" PRId64, index, length);
}

void gtfl_out_of_range(const char *what, int64_t number, GtflPlace place) {
    fail_with(ERROR_RANGE, place, "%s out of range: %" PRId64, what, number);
}

static _Noreturn void fail_as(ErrorKind kind, const GtflString *message, GtflPlace place) {
    start_error(kind, place);
    text_append_bytes(&error_message, message->bytes, (size_t)message->length);
    throw_error();
}

void gtfl_fail(const GtflString *message, GtflPlace place) {
    fail_as(ERROR_FAIL, message, place);
}

void gtfl_fail_range(const GtflString *message, GtflPlace place) {
    fail_as(ERROR_RANGE, message, place);
}

void gtfl_fail_parse(const GtflString *message, GtflPlace place) {
    fail_as(ERROR_PARSE, message, place);
}

void gtfl_fail_io(const GtflString *message, GtflPlace place) {
    fail_as(ERROR_IO, message, place);
}
