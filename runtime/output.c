// Printing. It goes through stdio's buffer, so that it stays in order with what C code prints.
//
// But stdio drops that buffer when a signal interrupts a write, or when the write would block. So it is never left to
// write ours: before the buffer is full, or must be flushed, write_fully empties it.
#include "internal.h"

#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <stdio_ext.h>
#include <stdlib.h>
#include <unistd.h>
#include <wchar.h>

static GtflPlace latest_place;
void (*salvage_files)(void);

static ssize_t write_patiently(void *unused, const char *bytes, size_t length) {
    (void)unused;
    return write_fully(STDOUT_FILENO, bytes, length) ? (ssize_t)length : 0;
}

// For the sake of what C prints, a descriptor that does not block gets a stream that waits.
void buffer_output(void) {
    int flags = fcntl(STDOUT_FILENO, F_GETFL);
    FILE *patient = flags >= 0 && flags & O_NONBLOCK
                        ? fopencookie(NULL, "w", (cookie_io_functions_t){.write = write_patiently})
                        : NULL;
    stdout = patient ? patient : stdout;
    static char buffer[64 * 1024];
    setvbuf(stdout, buffer, isatty(STDOUT_FILENO) ? _IOLBF : _IOFBF, sizeof(buffer));
}

// A closed pipe ends a program as SIGPIPE does, even if that signal was ignored.
static _Noreturn void fail_to_write(void) {
    int reason = errno;
    if (reason == EPIPE && is_executable()) {
        if (salvage_files)
            salvage_files();
        signal(SIGPIPE, SIG_DFL);
        raise(SIGPIPE);
        _exit(128 + SIGPIPE);
    }
    clearerr(stdout);
    fail_with(ERROR_IO, latest_place, "cannot write to standard output: %s", strerror(reason));
}

// A stream without a descriptor, such as one in memory, has its own way of writing.
static bool drain(FILE *stream) {
    size_t pending = __fpending(stream);
    if (!pending)
        return true;
    if (fileno_unlocked(stream) < 0 || fwide(stream, 0) > 0)
        return fflush_unlocked(stream) == 0;
    bool is_written = write_fully(fileno_unlocked(stream), stream->_IO_write_base, pending);
    __fpurge(stream);
    return is_written;
}

static bool write_locked(FILE *stream, const char *bytes, size_t length, bool flushes) {
    if (fileno_unlocked(stream) < 0)
        return fwrite_unlocked(bytes, 1, length, stream) == length && (!flushes || drain(stream));
    // stdio makes its buffer for the first byte.
    if (!__fbufsize(stream) && length && !flushes && *bytes != '\n') {
        if (putc_unlocked(*bytes++, stream) == EOF)
            return false;
        length--;
    }
    if (flushes || length >= __fbufsize(stream) || (__flbf(stream) && memchr(bytes, '\n', length)))
        return drain(stream) && write_fully(fileno_unlocked(stream), bytes, length);
    if (__fpending(stream) + length >= __fbufsize(stream) && !drain(stream))
        return false;
    return fwrite_unlocked(bytes, 1, length, stream) == length;
}

static void unlock_stream(void *stream) {
    funlockfile(stream);
}

static bool write_to_stream(FILE *stream, const char *bytes, size_t length, bool flushes) {
    volatile bool is_written;
    flockfile(stream);
    pthread_cleanup_push(unlock_stream, stream);
    is_written = write_locked(stream, bytes, length, flushes);
    pthread_cleanup_pop(true);
    return is_written;
}

void flush_output(void) {
    if (!write_to_stream(stdout, "", 0, true))
        fail_to_write();
}

void salvage_output(void) {
    if (salvage_files)
        salvage_files();
    drain(stdout);
}

static void flush_at_exit(void) {
    if (ftrylockfile(stdout) != 0)
        return;
    drain(stdout);
    funlockfile(stdout);
}

static void write_slowly(const char *bytes, size_t length) {
    static bool is_flushed_at_exit;
    is_flushed_at_exit = is_flushed_at_exit || atexit(flush_at_exit) == 0;
    if (!write_to_stream(stdout, bytes, length, false))
        fail_to_write();
}

// Overflowing the stack inside stdio would leave its buffer in no state to be flushed.
static void write_bytes(const char *bytes, size_t length, bool ends_line, GtflPlace place) {
    check_stack();
    bool fits = latest_place && stdout->_IO_write_end - stdout->_IO_write_ptr > (ptrdiff_t)length + 1;
    latest_place = place;
    if (!fits) {
        write_slowly(bytes, length);
        if (ends_line)
            write_slowly("\n", 1);
    } else if (fwrite(bytes, 1, length, stdout) != length || (ends_line && putc('\n', stdout) == EOF)) {
        fail_to_write();
    }
}

void gtfl_write_int(int64_t number, bool ends_line, GtflPlace place) {
    char buffer[INTEGER_DIGITS + 1];
    const char *digits = format_integer(buffer, number);
    buffer[INTEGER_DIGITS] = '\n';
    write_bytes(digits, (size_t)(buffer + INTEGER_DIGITS + ends_line - digits), false, place);
}

void gtfl_write_string(const GtflString *string, bool ends_line, GtflPlace place) {
    write_bytes(string->bytes, (size_t)string->length, ends_line, place);
}

void gtfl_write_value(const GtflDescriptor *descriptor, void *payload, bool ends_line, GtflPlace place) {
    const Text *text = shown((GtflValue){descriptor, payload});
    write_bytes(text_string(text), text->length, ends_line, place);
}

void gtfl_show_result(const GtflDescriptor *descriptor, void *payload, GtflPlace place) {
    if (descriptor->kind != TYPE_UNIT)
        gtfl_write_value(descriptor, payload, true, place);
}

void gtfl_eprintln(const GtflDescriptor *descriptor, void *payload) {
    static Text line;
    const GtflString *string = descriptor->kind == TYPE_STRING ? payload : gtfl_show(descriptor, payload);
    text_truncate(&line, 0);
    text_append_bytes(&line, string->bytes, (size_t)string->length);
    text_append_byte(&line, '\n');
    flush_output();
    write_to_stream(stderr, line.bytes, line.length, true); // a failure could be reported only there
}
