// Printing. It goes through stdio's buffer, so that it stays in order with what C code prints.
#include "internal.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <unistd.h>

static GtflPlace latest_place;

static ssize_t write_patiently(void *unused, const char *bytes, size_t length) {
    (void)unused;
    return write_fully(STDOUT_FILENO, bytes, length) ? (ssize_t)length : 0;
}

// stdio drops its buffer when a write would block, so a descriptor that does not block gets a stream that waits.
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
        signal(SIGPIPE, SIG_DFL);
        raise(SIGPIPE);
        _exit(128 + SIGPIPE);
    }
    clearerr(stdout);
    fail_with(latest_place, "cannot write to standard output: %s", strerror(reason));
}

void flush_output(void) {
    if (fflush(stdout) != 0)
        fail_to_write();
}

// Overflowing the stack inside stdio would leave its buffer in no state to be flushed.
static void write_bytes(const char *bytes, size_t length, bool ends_line, GtflPlace place) {
    check_stack();
    latest_place = place;
    if (fwrite(bytes, 1, length, stdout) != length || (ends_line && putc('\n', stdout) == EOF))
        fail_to_write();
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
    const GtflString *string = descriptor->kind == TYPE_STRING ? payload : gtfl_show(descriptor, payload);
    flush_output();
    fwrite(string->bytes, 1, (size_t)string->length, stderr);
    putc('\n', stderr);
}
