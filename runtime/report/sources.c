// Places in the source map, and the lines of the files that they name.
#include "report.h"

#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

// As UTF-32 with CRLF, a file takes this many bytes for each of its text.
enum { WIDEST_ENCODING = 8 };

void open_sources(Sources *sources) {
    *sources = (Sources){.module = running_module(), .file_texts.arena = &sources->arena};
    const GtflSourceMap *map = sources->module->map;
#define X(NAME, ROW) sources->NAME = (const ROW *)((const char *)map + map->NAME.offset);
    GTFL_TABLES(X)
#undef X
}

void close_sources(Sources *sources) {
    arena_free(&sources->arena);
}

static const GtflFile *file_of(const Sources *sources, GtflIndex span) {
    return &sources->files[sources->spans[span].file];
}

bool is_in_library(const Sources *sources, GtflIndex span) {
    return file_of(sources, span)->is_library;
}

bool is_at_place(const Sources *sources, GtflIndex span, GtflPlace place) {
    const char *path = sources->text + file_of(sources, span)->path;
    char position[2 * INTEGER_DIGITS];
    if (!span || !place || strncmp(place, path, strlen(path)) != 0)
        return false;
    snprintf(position, sizeof(position), ":%u:%u", sources->spans[span].line, sources->spans[span].column);
    return strcmp(place + strlen(path), position) == 0;
}

bool have_same_line(const Sources *sources, GtflIndex a, GtflIndex b) {
    return sources->spans[a].file == sources->spans[b].file && sources->spans[a].line == sources->spans[b].line;
}

bool have_same_point(const Sources *sources, GtflIndex a, GtflIndex b) {
    return have_same_line(sources, a, b) && sources->spans[a].point == sources->spans[b].point;
}

void append_place(Text *out, const Sources *sources, GtflIndex span) {
    text_format(out, "%s:%u:%u", sources->text + file_of(sources, span)->path, sources->spans[span].line,
                sources->spans[span].column);
}

// By now the path may name anything, even a pipe that would never answer.
static const char *read_if_unchanged(Sources *sources, const GtflFile *file, const char *path) {
    struct stat status;
    size_t limit = ((size_t)file->length + 1) * WIDEST_ENCODING;
    int handle = stat(path, &status) == 0 && S_ISREG(status.st_mode) ? open(path, O_RDONLY | O_CLOEXEC) : -1;
    if (handle < 0)
        return NULL;
    Text bytes = {0}, text = {0};
    if (text_read_file(&bytes, handle, limit))
        text_append_decoded(&text, text_string(&bytes), bytes.length);
    close(handle);
    text_free(&bytes);
    normalise_line_ends(&text);
    bool is_same = text.length == file->length && fingerprint(text.bytes, text.length) == file->fingerprint;
    const char *kept = text_finish(&text, &sources->arena);
    return is_same ? kept : NULL;
}

// A relative path was relative to where the compiler ran, which is often a folder above the executable.
static const char *find_text(Sources *sources, const GtflFile *file) {
    const char *path = sources->text + file->path, *text = read_if_unchanged(sources, file, path);
    char *folder = arena_allocate(&sources->arena, PATH_MAX);
    if (text || *path == '/' || readlink("/proc/self/exe", folder, PATH_MAX - 1) < 0)
        return text;
    for (char *slash; !text && (slash = strrchr(folder, '/'));) {
        *slash = '\0';
        text = read_if_unchanged(sources, file, arena_format(&sources->arena, "%s/%s", folder, path));
    }
    return text;
}

void append_source_line(Text *out, Sources *sources, GtflIndex span) {
    const GtflFile *file = file_of(sources, span);
    if (span && !map_find(&sources->file_texts, file, NULL))
        map_put(&sources->file_texts, file, NULL, find_text(sources, file));
    const char *text = map_get(&sources->file_texts, file, NULL);
    if (!text)
        return;
    const GtflSpan *range = &sources->spans[span];
    text_append(out, "\n");
    text_append_excerpt(out, (Excerpt){text, file->length, range->line, range->start, range->end, range->point}, "",
                        "");
}

void append_warnings(Text *out, const Sources *sources) {
    if (sources->module->map->warnings)
        text_format(out, "\nnote: the compiler had warned:\n%s", sources->text + sources->module->map->warnings);
}
