// The texts that the editor has open, and its changes to them.
#include "lsp.h"

#include <stdlib.h>
#include <string.h>

enum { LONGEST_UTF8 = 4 };

bool read_place(const json_t *position, Place *place) {
    const json_t *line = member(position, "line"), *character = member(position, "character");
    *place = (Place){(size_t)json_integer_value(line), (size_t)json_integer_value(character)};
    return json_is_integer(line) && json_is_integer(character) && json_integer_value(line) >= 0 &&
           json_integer_value(character) >= 0;
}

size_t bytes_of_units(const char *line, const char *end, size_t units) {
    const char *at = line;
    for (size_t count = 0; at < end && *at != '\n' && *at != '\r';) {
        size_t length = max_size(decode_utf8(at, &(uint32_t){0}), 1);
        count += length == LONGEST_UTF8 ? 2 : 1;
        if (count > units)
            break;
        at += length;
    }
    return (size_t)(at - line);
}

static size_t offset_of_place(const Text *text, Place place) {
    const char *start = text_string(text), *at = start, *end = start + text->length;
    for (size_t line = 0; line < place.line && at < end; at++)
        line += *at == '\n' || (*at == '\r' && at[1] != '\n');
    return (size_t)(at - start) + bytes_of_units(at, end, place.character);
}

bool apply_change(Document *document, const json_t *change) {
    const json_t *inserted = member(change, "text"), *range = member(change, "range");
    Text *text = &document->text, changed = {0};
    size_t start = 0, end = text->length;
    if (range && !json_is_null(range)) {
        Place from, to;
        if (!read_place(member(range, "start"), &from) || !read_place(member(range, "end"), &to))
            return false;
        start = offset_of_place(text, from);
        end = offset_of_place(text, to);
    }
    if (!json_is_string(inserted) || start > end)
        return false;
    text_append_bytes(&changed, text_string(text), start);
    text_append_bytes(&changed, json_string_value(inserted), json_string_length(inserted));
    text_append_bytes(&changed, text_string(text) + end, text->length - end);
    text_free(text);
    *text = changed;
    return true;
}

Document *document_at(const Workspace *workspace, const char *path) {
    char *identity = identity_of_path(path);
    Document *document = workspace->documents;
    while (document && strcmp(document->identity, identity) != 0)
        document = document->next;
    free(identity);
    return document;
}

Document *find_document(const Workspace *workspace, const char *uri) {
    for (Document *document = workspace->documents; document; document = document->next)
        if (strcmp(document->uri, uri) == 0)
            return document;
    char *path = path_of_uri(uri);
    Document *document = path ? document_at(workspace, path) : NULL;
    free(path);
    return document;
}

static char *path_for_untitled(const Workspace *workspace, const char *uri) {
    const char *folder = json_string_value(json_array_get(workspace->folders, 0));
    Text path = {0};
    text_format(&path, "%s/", folder ? folder : ".");
    for (; *uri; uri++)
        text_append_byte(&path, (char)(*uri == '/' ? '-' : *uri));
    return path.bytes;
}

Document *open_document(Workspace *workspace, const char *uri) {
    for (Document *document = workspace->documents; document; document = document->next)
        if (strcmp(document->uri, uri) == 0)
            return document;
    Text own_uri = {0};
    text_append(&own_uri, uri);
    char *path = path_of_uri(uri);
    path = path ? path : path_for_untitled(workspace, uri);
    Document *document = reallocate(NULL, sizeof(Document));
    *document = (Document){workspace->documents, own_uri.bytes, path, identity_of_path(path)};
    workspace->documents = document;
    return document;
}

static void unlink_document(Workspace *workspace, const Document *document) {
    Document **link = &workspace->documents;
    while (*link != document)
        link = &(*link)->next;
    *link = document->next;
}

void move_to_front(Workspace *workspace, Document *document) {
    unlink_document(workspace, document);
    document->next = workspace->documents;
    workspace->documents = document;
}

void close_document(Workspace *workspace, Document *document) {
    unlink_document(workspace, document);
    free(document->uri);
    free(document->path);
    free(document->identity);
    text_free(&document->text);
    json_decref(document->report);
    free(document);
}
