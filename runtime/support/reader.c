// Words and lines from a file, as the read_ functions take them.
#include "gtfl/support.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>

enum { READ_SIZE = 64 * 1024 };

static const char BYTE_ORDER_MARK[] = "\xef\xbb\xbf";

// Turns the bytes from `start` on into UTF-8, and sets aside those that cannot be decoded yet.
static void decode(Reader *reader, size_t start) {
    static Text decoded;
    const char *fresh = reader->bytes + start;
    size_t count = reader->end - start, taken = 0;
    if (!reader->encoding.unit_size)
        reader->encoding = detect_encoding(fresh, count, reader->has_ended);
    reader->decodes = reader->encoding.unit_size != 1;
    reader->undecoded_count = 0;
    if (!reader->decodes)
        return;
    text_truncate(&decoded, 0);
    if (reader->encoding.unit_size)
        taken = transcode(&decoded, fresh, count, reader->encoding, reader->has_ended);
    reader->undecoded_count = count - taken;
    memcpy(reader->undecoded, fresh + taken, count - taken);
    if (reader->capacity < start + decoded.length) {
        reader->bytes = reallocate(reader->bytes, start + decoded.length);
        reader->capacity = start + decoded.length;
    }
    memcpy(reader->bytes + start, text_string(&decoded), decoded.length);
    reader->end = start + decoded.length;
}

// Keeps what is unread, and returns false if no more will come.
static bool refill(Reader *reader) {
    if (reader->has_ended)
        return false;
    if (reader->before_waiting)
        reader->before_waiting();
    size_t kept = reader->end - reader->next;
    if (kept && reader->next)
        memmove(reader->bytes, reader->bytes + reader->next, kept);
    reader->next = 0;
    reader->end = kept;
    if (reader->capacity < kept + READ_SIZE) {
        reader->bytes = reallocate(reader->bytes, 2 * kept + READ_SIZE);
        reader->capacity = 2 * kept + READ_SIZE;
    }
    memcpy(reader->bytes + kept, reader->undecoded, reader->undecoded_count);
    reader->end += reader->undecoded_count;
    size_t room = reader->decodes ? READ_SIZE - reader->undecoded_count : reader->capacity - kept;
    ptrdiff_t count = read_some(reader->file, reader->bytes + reader->end, room);
    reader->error = count < 0 ? errno : 0;
    reader->has_ended = count <= 0;
    reader->end += count > 0 ? (size_t)count : 0;
    if (reader->decodes)
        decode(reader, kept);
    return count > 0 || reader->end > kept;
}

// The byte at this distance from the next one, or -1.
static inline int peek(Reader *reader, size_t distance) {
    while (reader->next + distance >= reader->end)
        if (!refill(reader))
            return -1;
    return (unsigned char)reader->bytes[reader->next + distance];
}

bool reader_is_at_end(Reader *reader) {
    size_t matched = 0;
    while (!reader->has_started && matched < 3 && peek(reader, matched) == (unsigned char)BYTE_ORDER_MARK[matched])
        matched++;
    reader->next += matched == 3 ? matched : 0;
    reader->has_started = true;
    return peek(reader, 0) < 0;
}

static bool is_space(int byte) {
    return byte == ' ' || (byte >= '\t' && byte <= '\r');
}

static const char *take(Reader *reader, size_t count) {
    reader->next += count;
    return reader->bytes + reader->next - count;
}

const char *read_word(Reader *reader, size_t *length) {
    if (reader_is_at_end(reader))
        return NULL;
    while (is_space(peek(reader, 0)))
        reader->next++;
    size_t end = 0;
    int byte;
    while ((byte = peek(reader, end)) >= 0 && !is_space(byte))
        end++;
    *length = end;
    while (byte == ' ' || byte == '\t' || byte == '\r')
        byte = peek(reader, ++end);
    return *length ? take(reader, end + (byte == '\n')) : NULL;
}

const char *read_line(Reader *reader, size_t *length) {
    if (reader_is_at_end(reader))
        return NULL;
    for (size_t searched = 0;;) {
        const char *start = reader->bytes + reader->next;
        size_t available = reader->end - reader->next;
        const char *end = memchr(start + searched, '\n', available - searched);
        if (end) {
            *length = (size_t)(end - start) - (end > start && end[-1] == '\r');
            return take(reader, (size_t)(end - start) + 1);
        }
        searched = available;
        if (!refill(reader))
            return take(reader, *length = available);
    }
}

const char *read_block(Reader *reader, size_t count, size_t *length) {
    if (reader_is_at_end(reader))
        return NULL;
    while (reader->end - reader->next < count && refill(reader)) {
    }
    return take(reader, *length = min_size(count, reader->end - reader->next));
}

bool is_same_stream(int file, const char *path) {
    struct stat open, named;
    return fstat(file, &open) == 0 && !S_ISREG(open.st_mode) && stat(path, &named) == 0 &&
           open.st_dev == named.st_dev && open.st_ino == named.st_ino;
}

int read_file_through(Reader *input, Text *text, const char *path) {
    if (!input->has_started || !is_same_stream(input->file, path))
        return read_whole_file(text, path);
    do {
        size_t count = input->end - input->next;
        if (count)
            text_append_bytes(text, take(input, count), count);
    } while (refill(input));
    return input->error;
}
