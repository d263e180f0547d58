// The FOREIGN rows of predefined.def that are worth inlining, and what surrounds a call of C.
#include "../fast_paths.h"

#include <errno.h>

// ---- Numbers

// It is the number itself, if the type holds that.
int64_t gtfl_to_c_integer(int64_t number, int64_t size, bool is_signed, GtflPlace place) {
    int spare = 64 - 8 * (int)size;
    int64_t kept = (int64_t)((uint64_t)number << spare);
    if (UNLIKELY(is_signed ? kept >> spare != number : number < 0 || (int64_t)((uint64_t)kept >> spare) != number))
        gtfl_refuse_c_integer(number, size, is_signed, place);
    return number;
}

int64_t gtfl_from_c_unsigned(uint64_t number, GtflPlace place) {
    if (UNLIKELY(number > INT64_MAX))
        gtfl_refuse_c_unsigned(number, place);
    return (int64_t)number;
}

// Every target has the lowest byte first.
int64_t gtfl_load_integer(const char *address, int64_t size, bool is_signed, GtflPlace place) {
    int spare = 64 - 8 * (int)size;
    uint64_t bits = load_bytes(address, (size_t)size);
    return is_signed ? (int64_t)(bits << spare) >> spare : gtfl_from_c_unsigned(bits, place);
}

void gtfl_store_integer(char *address, int64_t size, bool is_signed, int64_t number, GtflPlace place) {
    gtfl_to_c_integer(number, size, is_signed, place);
    memcpy(address, &number, (size_t)size);
}

double gtfl_load_real(const char *address, int64_t size) {
    float narrow;
    if (size != sizeof(narrow))
        return payload_real(load_word(address));
    memcpy(&narrow, address, sizeof(narrow));
    return narrow;
}

void gtfl_store_real(char *address, int64_t size, double number) {
    float narrow = (float)number;
    if (size == sizeof(narrow))
        memcpy(address, &narrow, sizeof(narrow));
    else
        memcpy(address, &number, sizeof(number));
}

// ---- Pointers

void *gtfl_null_pointer(void) {
    return NULL;
}

bool gtfl_is_null_pointer(const void *pointer) {
    return !pointer;
}

void *gtfl_require_pointer(void *pointer, GtflPlace place) {
    if (UNLIKELY(!pointer))
        gtfl_refuse_null(place);
    return pointer;
}

char *gtfl_pointer_plus(char *pointer, int64_t offset) {
    return pointer + offset;
}

int64_t gtfl_pointer_to_int(const void *pointer) {
    return (intptr_t)pointer;
}

void *gtfl_pointer_of_int(int64_t address) {
    return (void *)(intptr_t)address;
}

void *gtfl_load_pointer(const char *address) {
    return load_word(address);
}

void gtfl_store_pointer(char *address, const void *pointer) {
    store_word(address, pointer);
}

// The code generator writes this one itself, as the room must be in its caller's frame.
void gtfl_reserve_for_c(void) {}

// ---- Strings and arrays

const char *gtfl_pointer_to_string(const GtflString *string, GtflPlace place) {
    return gtfl_string_to_c(string, place);
}

const char *gtfl_pointer_to_bytes(const GtflString *string) {
    return string->bytes;
}

GtflString *gtfl_string_at_pointer(const char *string, GtflPlace place) {
    return gtfl_string_from_c(string, place);
}

const char *gtfl_copy_for_caller(const GtflString *string, GtflPlace place) {
    return gtfl_string_for_caller(string, place);
}

void *gtfl_raw_elements(const GtflDescriptor *descriptor, char *array, bool wants_floats) {
    const GtflDescriptor *element = descriptor->shape->slots->fixed;
    return element && element->kind == (wants_floats ? TYPE_FLOAT : TYPE_INT) ? array + GTFL_ELEMENTS_OFFSET : NULL;
}

// ---- Around a call. The runtime's own work may change errno, so a program that reads it keeps a copy.

int64_t gtfl_saved_errno(void) {
    return gtfl_errno;
}

void gtfl_set_saved_errno(int64_t number, GtflPlace place) {
    gtfl_errno = (int)gtfl_to_c_integer(number, sizeof(int), true, place);
}

void gtfl_restore_errno(void) {
    errno = gtfl_errno;
}

void gtfl_save_errno(void) {
    gtfl_errno = errno;
}

void gtfl_check_callbacks(GtflPlace place) {
    if (UNLIKELY(gtfl_has_callback_failed))
        gtfl_raise_callback_error(place);
}

// As in predefined.c.
void *const gtfl_foreign_declarations[] = {
    (void *)gtfl_make_callback,
    (void *)gtfl_release_callback,
    (void *)gtfl_call_back,
#define PREDEFINED(...)
#define FOREIGN(NAME, ...) (void *)gtfl_##NAME,
#include "gtfl/predefined.def"
};
