// The readers and writers of std/file.
//
// A program holds a handle: a descriptor, and above it a serial number. So a handle that has been closed never reaches
// the next file to get that descriptor. Handle 0 is standard input.
#include "file.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

enum { DESCRIPTOR_BITS = 30, WRITE_SIZE = 64 * 1024, ERROR_EXIT_STATUS = 4 };

typedef struct {
    int64_t handle;
    Reader reader; // a writer uses only its descriptor
    Text pending, quoted_name;
    int write_error; // it stays, as whatever came later would follow a gap
    bool is_error_reported;
    Replacement *replacement;
} Stream;

static Stream **streams; // by descriptor
static size_t stream_capacity;
static bool owns_process;

int above_standard_streams(int file) {
    if (file < 0 || file > STDERR_FILENO)
        return file;
    int moved = fcntl(file, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
    close(file);
    return moved;
}

static Stream *find_stream(int64_t handle) {
    size_t file = (size_t)handle & (((size_t)1 << DESCRIPTOR_BITS) - 1);
    return file < stream_capacity && streams[file] && streams[file]->handle == handle ? streams[file] : NULL;
}

static Stream *open_stream(int64_t handle, const char *verb, const GtflString *name, GtflPlace place) {
    Stream *stream = find_stream(handle);
    if (stream)
        return stream;
    start_error(ERROR_IO, place);
    text_format(&error_message, "cannot %s ", verb);
    text_append_quoted(&error_message, name->bytes, (size_t)name->length);
    text_append(&error_message, ": it has been closed");
    throw_error();
}

static Stream *add_stream(int file, const GtflString *path) {
    static uint64_t serial;
    if ((size_t)file >= stream_capacity) {
        size_t capacity = 2 * (size_t)file;
        streams = reallocate(streams, capacity * sizeof(*streams));
        memset(streams + stream_capacity, 0, (capacity - stream_capacity) * sizeof(*streams));
        stream_capacity = capacity;
    }
    Stream *stream = reallocate(NULL, sizeof(Stream));
    *stream = (Stream){.handle = (int64_t)(++serial << DESCRIPTOR_BITS | (uint64_t)file), .reader.file = file};
    streams[file] = stream;
    text_append_quoted(&stream->quoted_name, path->bytes, (size_t)path->length);
    return stream;
}

// Returns 0 or an errno.
static int remove_stream(Stream *stream) {
    streams[stream->reader.file] = NULL;
    int reason = close(stream->reader.file) == 0 || errno == EINTR ? 0 : errno;
    if (stream->replacement)
        abandon_replacement(stream->replacement);
    free(stream->replacement);
    free(stream->reader.bytes);
    text_free(&stream->pending);
    text_free(&stream->quoted_name);
    free(stream);
    return reason;
}

// Closes a stream without writing what it has buffered.
void gtfl_stream_discard(int64_t handle, GtflPlace place) {
    (void)place;
    Stream *stream = find_stream(handle);
    if (stream)
        remove_stream(stream);
}

// ---- Reading

static void choose_decoding(Reader *reader, bool is_text) {
    if (reader->has_started)
        return;
    reader->decodes = is_text;
    reader->has_started = !is_text; // so a byte-order mark stays
}

int64_t gtfl_stream_standard_input(bool is_text, GtflPlace place) {
    (void)place;
    choose_decoding(standard_input(), is_text);
    return 0;
}

int64_t gtfl_stream_open(const GtflString *path, bool is_text, GtflPlace place) {
    if (is_same_stream(STDIN_FILENO, path_for_c(path, "read", place)))
        return gtfl_stream_standard_input(is_text, place);
    flush_output();
    int file = above_standard_streams(open(path->bytes, O_RDONLY | O_CLOEXEC));
    if (file < 0)
        fail_on_file(place, "read", path, errno);
    struct stat status = {0};
    if (fstat(file, &status) == 0 && S_ISDIR(status.st_mode)) {
        close(file);
        fail_on_file(place, "read", path, EISDIR);
    }
    Stream *stream = add_stream(file, path);
    stream->reader.before_waiting = S_ISREG(status.st_mode) ? NULL : flush_output;
    choose_decoding(&stream->reader, is_text);
    return stream->handle;
}

static Reader *reader_of(int64_t handle, const GtflString *name, GtflPlace place) {
    return handle ? &open_stream(handle, "read", name, place)->reader : standard_input();
}

static void check_reader(const Reader *reader, const GtflString *name, GtflPlace place) {
    if (reader->error)
        fail_on_file(place, "read", name, reader->error);
}

bool gtfl_stream_at_end(int64_t handle, const GtflString *name, GtflPlace place) {
    Reader *reader = reader_of(handle, name, place);
    if (reader->has_started && reader->next < reader->end)
        return false;
    bool is_at_end = reader_is_at_end(reader);
    check_reader(reader, name, place);
    return is_at_end;
}

GtflString *gtfl_stream_read_line(int64_t handle, const GtflString *name, GtflPlace place) {
    Reader *reader = reader_of(handle, name, place);
    size_t length = 0;
    const char *line = read_line(reader, &length);
    check_reader(reader, name, place);
    return new_string(line ? line : "", length);
}

GtflString *gtfl_stream_read_block(int64_t handle, const GtflString *name, int64_t count, GtflPlace place) {
    Reader *reader = reader_of(handle, name, place);
    size_t length = 0;
    const char *block = read_block(reader, (size_t)count, &length);
    check_reader(reader, name, place);
    return new_string(block ? block : "", length);
}

// ---- Writing

static void write_through(Stream *stream, const char *bytes, size_t length) {
    if (!stream->write_error && !write_fully(stream->reader.file, bytes, length))
        stream->write_error = errno;
}

static void drain_stream(Stream *stream) {
    write_through(stream, stream->pending.bytes, stream->pending.length);
    text_truncate(&stream->pending, 0);
}

static void check_writer(Stream *stream, GtflPlace place) {
    if (!stream->write_error)
        return;
    stream->is_error_reported = true;
    fail_with(ERROR_IO, place, "cannot write %s: %s", stream->quoted_name.bytes, strerror(stream->write_error));
}

static void salvage_streams(void) {
    for (size_t i = 0; i < stream_capacity; i++) {
        if (streams[i] && streams[i]->replacement)
            abandon_replacement(streams[i]->replacement);
        else if (streams[i])
            drain_stream(streams[i]);
    }
}

static void finish_streams(void) {
    salvage_streams();
    bool has_failed = false;
    for (size_t i = 0; i < stream_capacity; i++) {
        const Stream *stream = streams[i];
        if (!stream || !stream->write_error || stream->is_error_reported)
            continue;
        dprintf(STDERR_FILENO, "runtime error: cannot write %s: %s\n", stream->quoted_name.bytes,
                strerror(stream->write_error));
        has_failed = true;
    }
    if (has_failed && owns_process) {
        fflush(NULL);
        _exit(ERROR_EXIT_STATUS);
    }
}

void flush_all_output(GtflPlace place) {
    flush_output();
    for (size_t i = 0; i < stream_capacity; i++) {
        if (streams[i] && streams[i]->pending.length) {
            drain_stream(streams[i]);
            check_writer(streams[i], place);
        }
    }
}

static Stream *add_writer(int file, const GtflString *path, GtflPlace place) {
    file = above_standard_streams(file);
    if (file < 0)
        fail_on_file(place, "write", path, errno);
    if (!salvage_files) {
        salvage_files = salvage_streams;
        owns_process = is_executable();
        atexit(finish_streams);
    }
    return add_stream(file, path);
}

int64_t gtfl_stream_create(const GtflString *path, bool appends, GtflPlace place) {
    flush_output();
    int flags = O_WRONLY | O_CREAT | O_CLOEXEC | (appends ? O_APPEND : O_TRUNC);
    return add_writer(open(path_for_c(path, "write", place), flags, 0666), path, place)->handle;
}

int64_t gtfl_stream_replace(const GtflString *path, int64_t mode, GtflPlace place) {
    flush_output();
    Replacement replacement;
    Stream *stream =
        add_writer(start_replacement(&replacement, path_for_c(path, "write", place), (int)mode), path, place);
    stream->replacement = memcpy(reallocate(NULL, sizeof(replacement)), &replacement, sizeof(replacement));
    return stream->handle;
}

void gtfl_stream_write(int64_t handle, const GtflString *name, const GtflString *text, GtflPlace place) {
    Stream *stream = open_stream(handle, "write", name, place);
    size_t length = (size_t)text->length;
    if (stream->pending.length + length > WRITE_SIZE)
        drain_stream(stream);
    if (length > WRITE_SIZE)
        write_through(stream, text->bytes, length);
    else
        text_append_bytes(&stream->pending, text->bytes, length);
    check_writer(stream, place);
}

void gtfl_stream_flush(int64_t handle, const GtflString *name, GtflPlace place) {
    Stream *stream = open_stream(handle, "write", name, place);
    drain_stream(stream);
    check_writer(stream, place);
}

void gtfl_stream_finish(int64_t handle, const GtflString *name, GtflPlace place) {
    Stream *stream = find_stream(handle);
    if (!stream)
        return;
    drain_stream(stream);
    int reason = stream->write_error;
    if (!reason && stream->replacement)
        reason = finish_replacement(stream->replacement, stream->reader.file);
    int closing_reason = remove_stream(stream);
    if (reason || closing_reason)
        fail_on_file(place, "write", name, reason ? reason : closing_reason);
}

void gtfl_stream_flush_output(GtflPlace place) {
    (void)place;
    flush_output();
}

void gtfl_stream_write_error(const GtflString *text, GtflPlace place) {
    flush_output();
    if (!write_fully(STDERR_FILENO, text->bytes, (size_t)text->length))
        fail_with(ERROR_IO, place, "cannot write to standard error: %s", strerror(errno));
}
