// The predefined names that are worth inlining.
#include "../fast_paths.h"

bool gtfl_not(bool truth) {
    return !truth;
}

static void write_value(const GtflDescriptor *descriptor, void *payload, bool ends_line, GtflPlace place) {
    if (descriptor->kind == TYPE_INT)
        gtfl_write_int((intptr_t)payload, ends_line, place);
    else if (descriptor->kind == TYPE_STRING)
        gtfl_write_string(payload, ends_line, place);
    else
        gtfl_write_value(descriptor, payload, ends_line, place);
}

void gtfl_print(const GtflDescriptor *descriptor, void *payload, GtflPlace place) {
    write_value(descriptor, payload, false, place);
}

void gtfl_println(const GtflDescriptor *descriptor, void *payload, GtflPlace place) {
    write_value(descriptor, payload, true, place);
}

const GtflString *gtfl_text_of(const GtflDescriptor *descriptor, void *payload) {
    return descriptor->kind == TYPE_STRING ? payload : gtfl_show(descriptor, payload);
}

bool gtfl_is_type_error(const GtflDescriptor *descriptor, void *payload) {
    return descriptor->kind == TYPE_RECORD && gtfl_has_kind_type(descriptor, payload);
}

bool gtfl_equal(const GtflDescriptor *left, void *a, const GtflDescriptor *right, void *b, GtflPlace place) {
    if (left->kind == TYPE_INT && right->kind == TYPE_INT)
        return a == b;
    if (left->kind == TYPE_STRING && right->kind == TYPE_STRING)
        return are_equal_strings(a, b);
    return gtfl_compare_values(left, a, right, b, false, place) == 0;
}

int64_t gtfl_compare(const GtflDescriptor *left, void *a, const GtflDescriptor *right, void *b, GtflPlace place) {
    if (left->kind == TYPE_INT && right->kind == TYPE_INT)
        return ((intptr_t)a > (intptr_t)b) - ((intptr_t)a < (intptr_t)b);
    if (left->kind == TYPE_STRING && right->kind == TYPE_STRING)
        return compare_strings(a, b);
    return gtfl_compare_values(left, a, right, b, true, place);
}

// The parts of equal, compare and hash, for values whose structure the compiler knows. To tell is to give 0 or not.

int64_t gtfl_order_int(int64_t a, int64_t b) {
    return a < b ? -1 : a != b;
}

int64_t gtfl_order_float(double a, double b) {
    return compare_reals(a, b);
}

int64_t gtfl_order_text(const GtflString *a, const GtflString *b) {
    return compare_strings(a, b);
}

int64_t gtfl_tell_int(int64_t a, int64_t b) {
    return a != b;
}

int64_t gtfl_tell_float(double a, double b) {
    return compare_reals(a, b);
}

int64_t gtfl_tell_text(const GtflString *a, const GtflString *b) {
    return !are_equal_strings(a, b);
}

uint64_t gtfl_add_int(uint64_t hash, int64_t number) {
    return mix_words(hash, (uint64_t)number);
}

uint64_t gtfl_add_mark(uint64_t hash, uintptr_t sort, uint64_t detail) {
    return add_mark(hash, sort, detail);
}

uint64_t gtfl_add_float(uint64_t hash, double number) {
    return mix_words(add_mark(hash, TYPE_FLOAT, 0), bits_of_real(number));
}

uint64_t gtfl_add_text(uint64_t hash, const GtflString *string) {
    return hash_string(hash, string);
}

// It is never negative, so that its remainder is an index.
int64_t gtfl_finish_hash(uint64_t hash) {
    return (int64_t)(hash_combine(0, hash) >> 1);
}

int64_t gtfl_hash(const GtflDescriptor *descriptor, void *payload, GtflPlace place) {
    if (descriptor->kind == TYPE_INT)
        return gtfl_finish_hash(gtfl_add_int(0, (intptr_t)payload));
    return gtfl_finish_hash(descriptor->kind == TYPE_STRING ? gtfl_hash_string(0, payload)
                                                            : gtfl_hash_value(descriptor, payload, place));
}

int64_t gtfl_abs(int64_t number, GtflPlace place) {
    if (UNLIKELY(number == INT64_MIN))
        gtfl_overflow(place);
    return number < 0 ? -number : number;
}

int64_t gtfl_min(int64_t a, int64_t b) {
    return a < b ? a : b;
}

int64_t gtfl_max(int64_t a, int64_t b) {
    return a > b ? a : b;
}

int64_t gtfl_length(const int64_t *array) {
    __builtin_assume((uint64_t)*array <= UINT32_MAX);
    return *array;
}

int64_t gtfl_string_length(const GtflString *string) {
    return string->length;
}

int64_t gtfl_byte_at(const GtflString *string, int64_t index, GtflPlace place) {
    if (UNLIKELY((uint64_t)index >= (uint64_t)string->length))
        gtfl_out_of_bounds(index, string->length, place);
    return (unsigned char)string->bytes[index];
}

double gtfl_to_float(int64_t number) {
    return (double)number;
}

int64_t gtfl_truncate(double number, GtflPlace place) {
    if (UNLIKELY(!(number >= -0x1p63 && number < 0x1p63)))
        gtfl_overflow(place);
    return (int64_t)number;
}

#define AS_IN_C(name, c_name)                                                                                          \
    double gtfl_##name(double number) {                                                                                \
        return __builtin_##c_name(number);                                                                             \
    }

AS_IN_C(floor, floor)
AS_IN_C(round, rint)
AS_IN_C(sqrt, sqrt)
AS_IN_C(sin, sin)
AS_IN_C(cos, cos)
AS_IN_C(exp, exp)
AS_IN_C(log, log)
AS_IN_C(fabs, fabs)

// Not the builtin, which LLVM rewrites into calls that round differently.
__attribute__((const)) double pow(double base, double exponent);

double gtfl_pow(double base, double exponent) {
    return pow(base, exponent);
}

double gtfl_atan2(double y, double x) {
    return __builtin_atan2(y, x);
}

int64_t gtfl_bit_and(int64_t a, int64_t b) {
    return a & b;
}

int64_t gtfl_bit_or(int64_t a, int64_t b) {
    return a | b;
}

int64_t gtfl_bit_xor(int64_t a, int64_t b) {
    return a ^ b;
}

static int64_t shift_count(int64_t count, GtflPlace place) {
    if (UNLIKELY((uint64_t)count > 63))
        gtfl_out_of_range("shift", count, place);
    return count;
}

int64_t gtfl_shift_left(int64_t number, int64_t count, GtflPlace place) {
    return (int64_t)((uint64_t)number << shift_count(count, place));
}

int64_t gtfl_shift_right(int64_t number, int64_t count, GtflPlace place) {
    return number >> shift_count(count, place);
}

// ---- What only the standard library calls

// The code generator writes this one itself, as it alone knows the size of a cell.
void gtfl_blank_cells(void) {}

void gtfl_clear_cell(const GtflDescriptor *descriptor, char *array, int64_t index) {
    size_t stride = cell_stride(descriptor->shape->slots->fixed);
    memset(array + GTFL_ELEMENTS_OFFSET + (size_t)index * stride, 0, stride);
}

GtflString *gtfl_blank_string(int64_t length, GtflPlace place) {
    if (UNLIKELY(length < 0))
        gtfl_out_of_range("length", length, place);
    return allocate_string((size_t)length);
}

void gtfl_set_byte(GtflString *string, int64_t index, int64_t byte, GtflPlace place) {
    if (UNLIKELY((uint64_t)index >= (uint64_t)string->length))
        gtfl_out_of_bounds(index, string->length, place);
    string->bytes[index] = (char)byte;
}

static void check_range(const GtflString *string, int64_t start, int64_t count, GtflPlace place) {
    if (UNLIKELY((uint64_t)start > (uint64_t)string->length || (uint64_t)count > (uint64_t)(string->length - start)))
        gtfl_out_of_bounds((int64_t)((uint64_t)start + (uint64_t)count), string->length, place);
}

void gtfl_copy_bytes(GtflString *target, int64_t at, const GtflString *source, int64_t from, int64_t count,
                     GtflPlace place) {
    check_range(target, at, count, place);
    check_range(source, from, count, place);
    memmove(target->bytes + at, source->bytes + from, (size_t)count);
}

int64_t gtfl_find_byte(const GtflString *text, int64_t byte, int64_t from, int64_t stop, GtflPlace place) {
    check_range(text, from, (int64_t)((uint64_t)stop - (uint64_t)from), place);
    const char *found = memchr(text->bytes + from, (int)(byte & 0xff), (size_t)(stop - from));
    return found ? found - text->bytes : -1;
}

// It looks at a word at a time, for a byte that is no greater than a space.
int64_t gtfl_find_space(const GtflString *text, int64_t from, GtflPlace place) {
    const uint64_t each_byte = UINT64_MAX / 0xff;
    check_range(text, from, 0, place);
    while (from < text->length) {
        if (text->length - from >= GTFL_WORD) {
            uint64_t word = load_bytes(text->bytes + from, GTFL_WORD);
            uint64_t low = (word - each_byte * (' ' + 1)) & ~word & each_byte * 0x80;
            from += low ? __builtin_ctzll(low) / 8 : GTFL_WORD;
            if (!low)
                continue;
        }
        if (text->bytes[from] == ' ' || (text->bytes[from] >= '\t' && text->bytes[from] <= '\r'))
            break;
        from++;
    }
    return from;
}

bool gtfl_has_bytes_at(const GtflString *text, const GtflString *part, int64_t at) {
    return at >= 0 && at <= text->length - part->length &&
           memcmp(text->bytes + at, part->bytes, (size_t)part->length) == 0;
}

int64_t gtfl_count_set_bits(int64_t bits) {
    return __builtin_popcountll((uint64_t)bits);
}

int64_t gtfl_count_high_zeros(int64_t bits) {
    return bits ? __builtin_clzll((uint64_t)bits) : 64;
}

int64_t gtfl_count_low_zeros(int64_t bits) {
    return bits ? __builtin_ctzll((uint64_t)bits) : 64;
}

int64_t gtfl_wrapping_add(int64_t a, int64_t b) {
    return (int64_t)((uint64_t)a + (uint64_t)b);
}

int64_t gtfl_wrapping_multiply(int64_t a, int64_t b) {
    return (int64_t)((uint64_t)a * (uint64_t)b);
}

// Gives the bitcode a declaration of every predefined name, and fails to compile if one has no function.
void *const gtfl_predefined_declarations[] = {
#define PREDEFINED(NAME, ...) (void *)gtfl_##NAME,
#define FOREIGN(...)
#include "gtfl/predefined.def"
};
