// Standard output and standard error. The C library's own streams lose text when a write would block or is interrupted.
#include "tool.h"

#include <fcntl.h>
#include <stdio.h>
#include <unistd.h>

static ssize_t write_to_stream(void *file, const char *bytes, size_t length) {
    return write_fully(*(int *)file, bytes, length) ? (ssize_t)length : 0;
}

static FILE *open_stream(int *file, int buffering) {
    FILE *stream = fopencookie(file, "w", (cookie_io_functions_t){.write = write_to_stream});
    if (!stream || setvbuf(stream, NULL, buffering, BUFSIZ) != 0)
        out_of_memory();
    return stream;
}

void open_standard_streams(void) {
    // Were standard error closed, a file that we open could take its place.
    if (fcntl(STDERR_FILENO, F_GETFD) < 0) {
        int null = open("/dev/null", O_WRONLY);
        if (null >= 0 && null != STDERR_FILENO && dup2(null, STDERR_FILENO) >= 0)
            close(null);
    }
    static int output = STDOUT_FILENO, errors = STDERR_FILENO;
    stdout = open_stream(&output, isatty(output) ? _IOLBF : _IOFBF);
    stderr = open_stream(&errors, _IONBF);
}
