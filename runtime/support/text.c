// Growable byte strings, and moving them to and from files.
#include "gtfl/support.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { READ_SIZE = 64 * 1024 };

// Makes room for `extra` more bytes and a terminating NUL.
static char *reserve(Text *text, size_t extra) {
    if (text->length + extra >= text->capacity) {
        size_t capacity = text->length + text->length / 2 + extra + 64;
        text->bytes = reallocate(text->bytes, capacity);
        text->capacity = capacity;
    }
    return text->bytes + text->length;
}

void text_truncate(Text *text, size_t length) {
    text->length = length;
    if (text->bytes)
        text->bytes[length] = '\0';
}

void text_append_bytes(Text *text, const char *bytes, size_t length) {
    if (length)
        memcpy(reserve(text, length), bytes, length);
    text_truncate(text, text->length + length);
}

void text_append(Text *text, const char *string) {
    text_append_bytes(text, string, strlen(string));
}

void text_append_byte(Text *text, char byte) {
    text_append_bytes(text, &byte, 1);
}

void text_vformat(Text *text, const char *format, va_list arguments) {
    va_list again;
    va_copy(again, arguments);
    int length = vsnprintf(NULL, 0, format, arguments);
    if (length > 0)
        text->length += (size_t)vsnprintf(reserve(text, (size_t)length), (size_t)length + 1, format, again);
    va_end(again);
}

void text_format(Text *text, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    text_vformat(text, format, arguments);
    va_end(arguments);
}

char *arena_format(Arena *arena, const char *format, ...) {
    Text text = {0};
    va_list arguments;
    va_start(arguments, format);
    text_vformat(&text, format, arguments);
    va_end(arguments);
    return text_finish(&text, arena);
}

const char *text_string(const Text *text) {
    return text->bytes ? text->bytes : "";
}

char *text_finish(Text *text, Arena *arena) {
    char *copy = arena_string(arena, text_string(text), text->length);
    text_free(text);
    return copy;
}

void text_free(Text *text) {
    free(text->bytes);
    *text = (Text){0};
}

// Whoever opened the file may have made it non-blocking.
static bool may_retry(int file, short event) {
    if (errno == EAGAIN)
        return poll(&(struct pollfd){.fd = file, .events = event}, 1, -1) >= 0 || errno == EINTR;
    return errno == EINTR;
}

ptrdiff_t read_some(int file, char *bytes, size_t capacity) {
    ssize_t count;
    do
        count = read(file, bytes, capacity);
    while (count < 0 && may_retry(file, POLLIN));
    return count;
}

bool text_read_file(Text *text, int file, size_t limit) {
    while (text->length <= limit) {
        ptrdiff_t count = read_some(file, reserve(text, READ_SIZE), READ_SIZE);
        text_truncate(text, text->length + (count > 0 ? (size_t)count : 0));
        if (count <= 0)
            return count == 0;
    }
    errno = EFBIG;
    return false;
}

bool write_fully(int file, const char *bytes, size_t length) {
    while (length) {
        ssize_t count = write(file, bytes, length);
        if (count < 0 && !may_retry(file, POLLOUT))
            return false;
        if (count > 0) {
            bytes += count;
            length -= (size_t)count;
        }
    }
    return true;
}

int read_whole_file(Text *text, const char *path) {
    int file = open(path, O_RDONLY | O_CLOEXEC);
    int reason = file >= 0 && text_read_file(text, file, SIZE_MAX) ? 0 : errno;
    if (file >= 0)
        close(file);
    return reason;
}

int write_whole_file(const char *path, const char *bytes, size_t length) {
    int file = open(path, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666);
    int reason = file >= 0 && write_fully(file, bytes, length) ? 0 : errno;
    if (file >= 0 && close(file) != 0 && errno != EINTR && !reason)
        reason = errno;
    return reason;
}
