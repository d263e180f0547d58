// The end of a tool that has found a fault in itself.
#include "gtfl/support.h"

#include <stdlib.h>
#include <unistd.h>

void internal_error(const char *format, ...) {
    Text message = {0};
    text_append(&message, "internal error: ");
    va_list arguments;
    va_start(arguments, format);
    text_vformat(&message, format, arguments);
    va_end(arguments);
    text_append(&message, "\n");
    write_fully(STDERR_FILENO, message.bytes, message.length);
    abort();
}
