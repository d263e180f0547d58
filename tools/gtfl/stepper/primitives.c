// The predefined names.
#include "machine.h"

#include <ctype.h>
#include <errno.h>
#include <limits.h>
#include <math.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

typedef struct {
    Machine *machine;
    const Value *arguments;
    Span span;
    const Type *result;
} Call;

// It is static so that an error on the way leaks nothing.
static Text scratch;

static int64_t integer(const Call *call, size_t index) {
    return call->arguments[index].raw->literal.integer;
}

static double real(const Call *call, size_t index) {
    return call->arguments[index].raw->literal.real;
}

static Bytes string(const Call *call, size_t index) {
    return *call->arguments[index].raw->literal.string;
}

static Value give_integer(const Call *call, int64_t number) {
    return literal_value(call->result, (Literal){number});
}

static Value give_real(const Call *call, double number) {
    return literal_value(call->result, (Literal){.real = number});
}

static Value give_scratch(void) {
    return string_value(text_string(&scratch), scratch.length);
}

static void require(const Call *call, bool holds, ErrorKind kind, const char *problem) {
    if (!holds)
        fail(call->machine, kind, &call->span, "%s", problem);
}

static int64_t within(const Call *call, size_t index, int64_t most, const char *problem) {
    require(call, integer(call, index) >= 0 && integer(call, index) <= most, ERROR_RANGE, problem);
    return integer(call, index);
}

static Value parse_number(const Call *call, Bytes text) {
    Literal number = {0};
    const char *problem = call->result->kind == TYPE_INT ? parse_integer(text.bytes, text.length, &number.integer)
                                                         : parse_real(text.bytes, text.length, &number.real);
    if (!problem)
        return literal_value(call->result, number);
    Text message = {0};
    describe_bad_number(&message, problem, text.bytes, text.length);
    Value described = string_value(message.bytes, message.length);
    text_free(&message);
    fail_with(call->machine, ERROR_PARSE, &call->span, described);
}

static Bytes read_input(const Call *call, const char *(*read)(Reader *reader, size_t *length)) {
    Reader *reader = call->machine->input(call->machine);
    Bytes text = {0};
    text.bytes = read(reader, &text.length);
    require(call, text.bytes, ERROR_IO, reader->error ? strerror(reader->error) : "end of input");
    return text;
}

static const char *path(const Call *call) {
    require(call, strlen(string(call, 0).bytes) == string(call, 0).length, ERROR_IO, "a path cannot have a NUL in it");
    return string(call, 0).bytes;
}

static void check_file_use(const Call *call, const char *verb, int reason) {
    if (reason)
        fail(call->machine, ERROR_IO, &call->span, "cannot %s \"%s\": %s", verb, path(call), strerror(reason));
}

#define DEFINE(name, ...)                                                                                              \
    static Value run_##name(const Call *call) {                                                                        \
        __VA_ARGS__;                                                                                                   \
    }
#define AS_IN_C(name, c_name) DEFINE(name, return give_real(call, c_name(real(call, 0))))

// clang-format off
DEFINE(not, return give_integer(call, !integer(call, 0)))
DEFINE(show, show_value(call->machine, &scratch, call->arguments[0]); return give_scratch())
DEFINE(print, write_line(call->machine, call->arguments[0], false, false); return give_integer(call, 0))
DEFINE(println, write_line(call->machine, call->arguments[0], false, true); return give_integer(call, 0))
DEFINE(text_of, append_as_text(call->machine, &scratch, call->arguments[0]); return give_scratch())
DEFINE(fail, fail_with(call->machine, ERROR_FAIL, &call->span, literal_value(simple_type(TYPE_STRING), call->arguments[0].raw->literal)))
DEFINE(exit, stop(call->machine, (int)(integer(call, 0) & UCHAR_MAX)))
DEFINE(raise, raise_value(call->machine, call->arguments[0], &call->span))
DEFINE(raise_again, raise_again(call->machine, call->arguments[0], &call->span))
DEFINE(is_type_error, return give_integer(call, is_type_error(call->arguments[0])))
DEFINE(equal, return give_integer(call, !compare_values(call->machine, call->arguments[0], call->arguments[1], false, call->span)))
DEFINE(compare, return give_integer(call, compare_values(call->machine, call->arguments[0], call->arguments[1], true, call->span)))
DEFINE(hash, return give_integer(call, hash_value(call->machine, call->arguments[0], call->span)))
DEFINE(fields, return pairs_of_record(call->machine, call->arguments[0], call->result, call->span))
DEFINE(record_of, return record_of_pairs(call->machine, call->arguments[0], call->span))
DEFINE(min, return give_integer(call, integer(call, integer(call, 0) > integer(call, 1))))
DEFINE(max, return give_integer(call, integer(call, integer(call, 0) < integer(call, 1))))
DEFINE(read_int, return parse_number(call, read_input(call, read_word)))
DEFINE(read_float, return parse_number(call, read_input(call, read_word)))
DEFINE(read_line, Bytes line = read_input(call, read_line); return string_value(line.bytes, line.length))
DEFINE(at_eof, return give_integer(call, reader_is_at_end(call->machine->input(call->machine))))
DEFINE(length, return give_integer(call, (int64_t)call->arguments[0].raw->count))
DEFINE(string_length, return give_integer(call, (int64_t)string(call, 0).length))
DEFINE(string_of_byte, return string_value(&(char){(char)within(call, 0, UCHAR_MAX, "byte out of range")}, 1))
DEFINE(parse_int, return parse_number(call, string(call, 0)))
DEFINE(parse_float, return parse_number(call, string(call, 0)))
DEFINE(to_float, return give_real(call, (double)integer(call, 0)))
DEFINE(pow, return give_real(call, pow(real(call, 0), real(call, 1))))
DEFINE(atan2, return give_real(call, atan2(real(call, 0), real(call, 1))))
DEFINE(bit_and, return give_integer(call, integer(call, 0) & integer(call, 1)))
DEFINE(bit_or, return give_integer(call, integer(call, 0) | integer(call, 1)))
DEFINE(bit_xor, return give_integer(call, integer(call, 0) ^ integer(call, 1)))
DEFINE(shift_left, return give_integer(call, (int64_t)((uint64_t)integer(call, 0) << within(call, 1, 63, "shift out of range"))))
DEFINE(shift_right, return give_integer(call, integer(call, 0) >> within(call, 1, 63, "shift out of range")))
AS_IN_C(floor, floor)
AS_IN_C(round, rint)
AS_IN_C(sqrt, sqrt)
AS_IN_C(sin, sin)
AS_IN_C(cos, cos)
AS_IN_C(exp, exp)
AS_IN_C(log, log)
AS_IN_C(fabs, fabs)
// clang-format on

static Value run_refuse_tuple(const Call *call) {
    require(call, !is_tuple(call->arguments[0].raw->type), ERROR_TYPE, "a tuple cannot be given a field");
    return give_integer(call, 0);
}

static Value run_no_arm(const Call *call) {
    print_type(&scratch, call->arguments[0].evidence->right, (TypeStyle){.as_source = true});
    fail(call->machine, ERROR_TYPE, &call->span, "no pattern here matches a value of type %s", text_string(&scratch));
}

static Value run_show_result(const Call *call) {
    if (call->arguments[0].raw->type->kind != TYPE_UNIT)
        write_line(call->machine, call->arguments[0], true, true);
    return give_integer(call, 0);
}

static Value run_eprintln(const Call *call) {
    append_as_text(call->machine, &scratch, call->arguments[0]);
    text_append(&scratch, "\n");
    fflush(stdout);
    fwrite(scratch.bytes, 1, scratch.length, stderr);
    return give_integer(call, 0);
}

static Value run_abs(const Call *call) {
    require(call, integer(call, 0) != INT64_MIN, ERROR_ARITHMETIC, "integer overflow");
    return give_integer(call, integer(call, 0) < 0 ? -integer(call, 0) : integer(call, 0));
}

static Value run_args(const Call *call) {
    const char *const *arguments = call->machine->arguments;
    size_t count = 0;
    while (arguments[count])
        count++;
    Value array = new_value(call->result, count);
    for (size_t i = 0; i < count; i++)
        array.raw->parts[i] = string_value(arguments[i], strlen(arguments[i]));
    return array;
}

// When modes are compared, asking for the input reads all of it, so no other file may ask.
static Value run_read_file(const Call *call) {
    const char *name = path(call);
    Reader *input = is_same_stream(STDIN_FILENO, name) ? call->machine->input(call->machine) : NULL;
    if (input && input->has_ended)
        input->has_started = true; // all that is left is in its buffer
    check_file_use(call, "read", input ? read_file_through(input, &scratch, name) : read_whole_file(&scratch, name));
    return give_scratch();
}

static Value run_write_file(const Call *call) {
    fflush(stdout);
    check_file_use(call, "write", write_whole_file(path(call), string(call, 1).bytes, string(call, 1).length));
    return give_integer(call, 0);
}

static Value run_clock(const Call *call) {
    struct timespec now = {0};
    clock_gettime(CLOCK_MONOTONIC, &now);
    return give_real(call, (double)now.tv_sec + (double)now.tv_nsec * 1e-9);
}

static Value run_concat(const Call *call) {
    Value array = call->arguments[0];
    for (size_t i = 0; i < array.raw->count; i++) {
        Value piece = element_at(call->machine, array, i, call->result, &call->span);
        text_append_bytes(&scratch, piece.raw->literal.string->bytes, piece.raw->literal.string->length);
    }
    return give_scratch();
}

static Value run_byte_at(const Call *call) {
    Bytes text = string(call, 0);
    return give_integer(call,
                        (unsigned char)text.bytes[within(call, 1, (int64_t)text.length - 1, "index out of bounds")]);
}

static Value run_substring(const Call *call) {
    Bytes text = string(call, 0);
    int64_t start = within(call, 1, (int64_t)text.length, "substring out of bounds");
    return string_value(text.bytes + start,
                        (size_t)within(call, 2, (int64_t)text.length - start, "substring out of bounds"));
}

static Value run_format_float(const Call *call) {
    text_append_fixed(&scratch, real(call, 0), (int)within(call, 1, 100, "digits out of range"));
    return give_scratch();
}

static Value run_truncate(const Call *call) {
    require(call, real(call, 0) >= -0x1p63 && real(call, 0) < 0x1p63, ERROR_ARITHMETIC, "integer overflow");
    return give_integer(call, (int64_t)real(call, 0));
}

// ---- What only the standard library calls

static char *writable(const Call *call, size_t index) {
    return (char *)string(call, index).bytes;
}

static Value blank(const Call *call) {
    return at_unknown(call->machine, literal_value(simple_type(TYPE_UNIT), (Literal){0}));
}

static Value run_blank_cells(const Call *call) {
    Value array = new_value(call->result, (size_t)within(call, 0, UINT32_MAX, "array length out of range"));
    for (size_t i = 0; i < array.raw->count; i++)
        array.raw->parts[i] = i ? array.raw->parts[0] : blank(call);
    return array;
}

static Value run_blank_string(const Call *call) {
    size_t length = (size_t)within(call, 0, INT64_MAX, "length out of range");
    return string_value(collected(length + 1), length);
}

static Value run_set_byte(const Call *call) {
    writable(call, 0)[within(call, 1, (int64_t)string(call, 0).length - 1, "index out of bounds")] =
        (char)integer(call, 2);
    return give_integer(call, 0);
}

static Value run_copy_bytes(const Call *call) {
    int64_t at = within(call, 1, (int64_t)string(call, 0).length, "index out of bounds");
    int64_t from = within(call, 3, (int64_t)string(call, 2).length, "index out of bounds");
    size_t room = min_size(string(call, 0).length - (size_t)at, string(call, 2).length - (size_t)from);
    memmove(writable(call, 0) + at, string(call, 2).bytes + from,
            (size_t)within(call, 4, (int64_t)room, "index out of bounds"));
    return give_integer(call, 0);
}

static Value give_position(const Call *call, const char *found) {
    return give_integer(call, found ? found - string(call, 0).bytes : -1);
}

static Value run_find_space(const Call *call) {
    Bytes text = string(call, 0);
    int64_t at = within(call, 1, (int64_t)text.length, "index out of bounds");
    while ((size_t)at < text.length && !isspace((unsigned char)text.bytes[at]))
        at++;
    return give_integer(call, at);
}

static Value run_find_byte(const Call *call) {
    int64_t stop = within(call, 3, (int64_t)string(call, 0).length, "index out of bounds");
    int64_t from = within(call, 2, stop, "index out of bounds");
    return give_position(
        call, memchr(string(call, 0).bytes + from, (int)(integer(call, 1) & UCHAR_MAX), (size_t)(stop - from)));
}

static Value run_find_bytes(const Call *call) {
    Bytes text = string(call, 0), part = string(call, 1);
    size_t from = (size_t)integer(call, 2);
    return give_position(
        call, from > text.length ? NULL : memmem(text.bytes + from, text.length - from, part.bytes, part.length));
}

static Value run_has_bytes_at(const Call *call) {
    Bytes text = string(call, 0), part = string(call, 1);
    size_t at = (size_t)integer(call, 2);
    return give_integer(call, at <= text.length && part.length <= text.length - at &&
                                  memcmp(text.bytes + at, part.bytes, part.length) == 0);
}

static _Noreturn void fail_as(const Call *call, ErrorKind kind) {
    fail_with(call->machine, kind, &call->span,
              literal_value(simple_type(TYPE_STRING), call->arguments[0].raw->literal));
}

// clang-format off
DEFINE(clear_cell, call->arguments[0].raw->parts[integer(call, 1)] = blank(call); return give_integer(call, 0))
DEFINE(count_set_bits, return give_integer(call, __builtin_popcountll((uint64_t)integer(call, 0))))
DEFINE(count_high_zeros, return give_integer(call, integer(call, 0) ? __builtin_clzll((uint64_t)integer(call, 0)) : 64))
DEFINE(count_low_zeros, return give_integer(call, integer(call, 0) ? __builtin_ctzll((uint64_t)integer(call, 0)) : 64))
DEFINE(wrapping_add, return give_integer(call, (int64_t)((uint64_t)integer(call, 0) + (uint64_t)integer(call, 1))))
DEFINE(wrapping_multiply, return give_integer(call, (int64_t)((uint64_t)integer(call, 0) * (uint64_t)integer(call, 1))))
DEFINE(fail_range, fail_as(call, ERROR_RANGE))
DEFINE(fail_parse, fail_as(call, ERROR_PARSE))
DEFINE(fail_io, fail_as(call, ERROR_IO))
// clang-format on

static Value refuse_foreign(const Call *call) {
    Position position = span_position(call->span);
    halt(call->machine, EXIT_USAGE, "%s:%u:%u: this works on C's memory, which only a compiled program can do",
         call->span.source->path, position.line, position.column);
}

Value run_primitive(Machine *machine, const Primitive *primitive, const Value *arguments, Span span) {
    if (is_written_in_c(primitive) && machine->call_c)
        return machine->call_c(machine, primitive, arguments, span);
    if (is_written_in_c(primitive))
        die("%s:%u:%u: the extern '%s' cannot be traced", span.source->path, span_position(span).line,
            span_position(span).column, primitive->name);
    static Value (*const functions[])(const Call *call) = {
#define PREDEFINED(NAME, ...) run_##NAME,
#define FOREIGN(NAME, ...) refuse_foreign,
#include "gtfl/predefined.def"
    };
    text_truncate(&scratch, 0);
    return functions[primitive->which](
        &(Call){machine, arguments, span, result_after(primitive->type, primitive->arity)});
}
