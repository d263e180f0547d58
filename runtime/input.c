// The predefined names that read standard input, files, the arguments and the clock.
#include "internal.h"

#include <errno.h>
#include <time.h>
#include <unistd.h>

static Reader input = {.file = STDIN_FILENO, .before_waiting = flush_output};

Reader *standard_input(void) {
    return &input;
}

static void check_input(const char *found, GtflPlace place) {
    if (input.error)
        fail_with(ERROR_IO, place, "cannot read standard input: %s", strerror(input.error));
    if (!found)
        fail_with(ERROR_IO, place, "end of input");
}

int64_t gtfl_read_int(GtflPlace place) {
    size_t length = 0;
    const char *word = read_word(&input, &length);
    check_input(word, place);
    return parse_int_or_fail(word, length, place);
}

double gtfl_read_float(GtflPlace place) {
    size_t length = 0;
    const char *word = read_word(&input, &length);
    check_input(word, place);
    return parse_float_or_fail(word, length, place);
}

GtflString *gtfl_read_line(GtflPlace place) {
    size_t length = 0;
    const char *line = read_line(&input, &length);
    check_input(line, place);
    return new_string(line, length);
}

bool gtfl_at_eof(GtflPlace place) {
    bool is_at_end = reader_is_at_end(&input);
    check_input("", place);
    return is_at_end;
}

void fail_on_file(GtflPlace place, const char *verb, const GtflString *path, int reason) {
    start_error(ERROR_IO, place);
    text_format(&error_message, "cannot %s ", verb);
    text_append_quoted(&error_message, path->bytes, (size_t)path->length);
    text_format(&error_message, ": %s", strerror(reason));
    throw_error();
}

const char *path_for_c(const GtflString *path, const char *verb, GtflPlace place) {
    if (strlen(path->bytes) != (size_t)path->length)
        fail_on_file(place, verb, path, EINVAL);
    return path->bytes;
}

GtflString *gtfl_read_file(const GtflString *path, GtflPlace place) {
    static Text contents; // static, so that it is not lost if memory runs out
    text_free(&contents);
    flush_output();
    int reason = read_file_through(&input, &contents, path_for_c(path, "read", place));
    if (reason)
        fail_on_file(place, "read", path, reason);
    GtflString *string = new_string(text_string(&contents), contents.length);
    text_free(&contents);
    return string;
}

void gtfl_write_file(const GtflString *path, const GtflString *contents, GtflPlace place) {
    flush_output();
    int reason = write_whole_file(path_for_c(path, "write", place), contents->bytes, (size_t)contents->length);
    if (reason)
        fail_on_file(place, "write", path, reason);
}

void *gtfl_args(void) {
    char **arguments = program_arguments();
    int64_t count = 0;
    while (arguments && arguments[count])
        count++;
    char *array = allocate(array_size(count, sizeof(void *)), GTFL_CELLS);
    memcpy(array, &count, sizeof(count));
    for (int64_t i = 0; i < count; i++)
        store_word(array + GTFL_ELEMENTS_OFFSET + i * (int64_t)sizeof(void *),
                   new_string(arguments[i], strlen(arguments[i])));
    return array;
}

double gtfl_clock(void) {
    struct timespec now = {0};
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}
