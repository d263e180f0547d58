// Runs the front end on a file as the editor has it.
#include "query.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

enum { LONGEST_TYPE = 1000 };

const char *identity_of(Query *query, const Source *source) {
    const char *known = map_get(&query->views, source, query);
    if (known)
        return known;
    char *identity = identity_of_path(source->path);
    known = map_put(&query->views, source, query, intern(identity));
    free(identity);
    return known;
}

// The path by which programs import this file, if it is part of the standard library.
static const char *library_path(Query *query, const char *path) {
    static const char *const folders[] = {"std/", "std/internal/", ""};
    const char *identity = identity_of_path(path), *name = strrchr(identity, '/') + 1;
    for (size_t i = 0; i < COUNT_OF(folders); i++) {
        const char *candidate = find_library_file(query->arena, &query->workspace->checking.frontend,
                                                  arena_format(query->arena, "%s%s", folders[i], name));
        if (candidate && strcmp(identity_of_path(candidate), identity) == 0)
            return candidate;
    }
    return NULL;
}

const Source *load_source(Query *query, const char *path) {
    struct stat status;
    if (!document_at(query->workspace, path) && (stat(path, &status) != 0 || !S_ISREG(status.st_mode)))
        return NULL;
    const char *in_library = library_path(query, path);
    Source *source =
        read_buffer_or_file(query->arena, &query->workspace->checking.frontend, in_library ? in_library : path);
    if (source)
        source->is_library = in_library;
    return source;
}

const Source *requested_source(Query *query) {
    const char *uri = string_member(query->params, "textDocument.uri");
    if (!uri)
        refuse(query, ERROR_INVALID_PARAMS, "the request names no document");
    Document *document = find_document(query->workspace, uri);
    if (document)
        move_to_front(query->workspace, document); // it may also be open under another name
    const char *path = document ? document->path : path_of_uri(uri);
    const Source *source = path ? load_source(query, path) : NULL;
    if (!source)
        refuse(query, ERROR_INVALID_PARAMS, "%s is not open, and cannot be read", uri);
    return source;
}

const Source *override_source(Query *query, const Source *source, const Text *text) {
    Document *document = document_at(query->workspace, source->path);
    if (!document)
        document = open_document(query->workspace, uri_of_path(identity_of(query, source)));
    document->text = *text;
    return load_source(query, source->path);
}

static Inspection run_front_end(Query *query, const Source *source, Index wanted) {
    FrontendOptions options = query->workspace->checking.frontend;
    options.index = arena_copy(query->arena, &wanted, sizeof wanted);
    Diagnostics *diagnostics = arena_copy(query->arena, &query->workspace->checking.diagnostics, sizeof(Diagnostics));
    diagnostics->arena = query->arena;
    return (Inspection){source, elaborate(query->arena, source, &options, diagnostics), options.index, diagnostics};
}

// Whatever the compiler accepts has no errors here either.
static Inspection inspect_with_focus(Query *query, const Source *source, Focus focus) {
    Inspection draft = run_front_end(query, source, (Index){.is_draft = true, .focus = focus});
    if (!draft.index->is_in_doubt)
        return draft;
    Inspection strict = run_front_end(query, source, (Index){.focus = focus});
    return strict.diagnostics->error_count ? draft : strict;
}

Inspection inspect(Query *query, const Source *source) {
    return inspect_with_focus(query, source, (Focus){0});
}

Text text_with_word(const Source *source, uint32_t cursor, const char *word) {
    Text text = {0};
    text_append_bytes(&text, source->text, cursor);
    text_append(&text, word);
    text_append_bytes(&text, source->text + cursor, source->length - cursor);
    return text;
}

Inspection inspect_with_word(Query *query, const Source *source, uint32_t cursor, const char *word) {
    Text text = text_with_word(source, cursor, word);
    return inspect_with_focus(query, override_source(query, source, &text), (Focus){true, cursor});
}

const Occurrence *occurrence_at(const Inspection *inspection, uint32_t offset) {
    const Occurrence *best = NULL;
    EACH (each, inspection->index->occurrences) {
        if (each->span.source != inspection->source || offset < each->span.start || offset > each->span.end)
            continue;
        if (!best || each->span.start > best->span.start || (each->span.start == best->span.start && each->symbol))
            best = each;
    }
    return best;
}

const char *type_string(Query *query, const Inspection *inspection, const Type *type) {
    Text text = {0};
    print_type(&text, type, (TypeStyle){true, &inspection->program->aliases, LONGEST_TYPE});
    return text_finish(&text, query->arena);
}

const char *span_string(Query *query, Span span) {
    return arena_string(query->arena, span.source->text + span.start, span.end - span.start);
}
