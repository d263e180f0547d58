// The messages of runtime errors.
#include "internal.h"

#include <inttypes.h>

Text error_message;

void start_message(GtflPlace place, const char *kind) {
    text_truncate(&error_message, 0);
    text_format(&error_message, "%s%s%s: ", place ? place : "", place ? ": " : "", kind);
}

void fail_with(GtflPlace place, const char *format, ...) {
    start_message(place, "runtime error");
    va_list arguments;
    va_start(arguments, format);
    text_vformat(&error_message, format, arguments);
    va_end(arguments);
    stop(GTFL_RUNTIME_ERROR);
}

void fail_for_memory(void) {
    stop(GTFL_OUT_OF_MEMORY);
}

void gtfl_error(GtflPlace place, const char *message) {
    fail_with(place, "%s", message);
}

void gtfl_overflow(GtflPlace place) {
    fail_with(place, "integer overflow");
}

void gtfl_out_of_bounds(int64_t index, int64_t length, GtflPlace place) {
    fail_with(place, "index %" PRId64 " is out of bounds for length %" PRId64, index, length);
}

void gtfl_out_of_range(const char *what, int64_t number, GtflPlace place) {
    fail_with(place, "%s out of range: %" PRId64, what, number);
}

void gtfl_fail(const GtflString *message, GtflPlace place) {
    start_message(place, "runtime error");
    text_append_bytes(&error_message, message->bytes, (size_t)message->length);
    stop(GTFL_RUNTIME_ERROR);
}
