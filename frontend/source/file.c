// Reads a source from a file.
#include "gtfl/source.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

Source *read_source(Arena *arena, const char *path) {
    bool is_standard_input = strcmp(path, "-") == 0;
    int file = is_standard_input ? STDIN_FILENO : open(path, O_RDONLY | O_CLOEXEC);
    Text bytes = {0};
    bool is_read = file >= 0 && text_read_file(&bytes, file, MAX_SOURCE_BYTES);
    int reason = errno;
    Source *source = NULL;
    if (is_read || reason == EFBIG) {
        source = source_from_bytes(arena, is_standard_input ? "<stdin>" : path, text_string(&bytes),
                                   is_read ? bytes.length : 0);
        source->is_too_large = !is_read;
    }
    if (file >= 0 && !is_standard_input)
        close(file);
    text_free(&bytes);
    errno = reason;
    return source;
}
