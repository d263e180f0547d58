// Offers the files and modules that an import could name.
#include "query.h"

#include <dirent.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

enum { KIND_MODULE = 9, KIND_FILE = 17, KIND_FOLDER = 19 };

typedef struct {
    Query *query;
    Span typed; // from the last slash, or the quote, to the cursor
    json_t *items;
} Offer;

static void add_item(Offer *offer, const char *label, int kind) {
    json_t *item = json_pack("{s:o, s:i, s:o}", "label", json_text(label), "kind", kind, "textEdit",
                             edit_json(offer->query, offer->typed, label));
    if (!array_has(offer->items, item))
        json_array_append_new(offer->items, item);
}

static void add_folder(Offer *offer, const char *folder, bool is_library) {
    Arena *arena = offer->query->arena;
    struct dirent **entries = NULL;
    int count = scandir(folder, &entries, NULL, alphasort);
    for (int i = 0; i < count; i++) {
        const char *name = entries[i]->d_name, *extension = strrchr(name, '.');
        const char *path = arena_format(arena, "%s/%s", folder, name);
        struct stat status;
        if (*name == '.' || strpbrk(name, "\"\\\n") || stat(path, &status) != 0 ||
            is_same_file(path, offer->typed.source->path))
            continue;
        if (S_ISDIR(status.st_mode) && !is_library)
            add_item(offer, arena_format(arena, "%s/", name), KIND_FOLDER);
        else if (extension && strcmp(extension, ".gtfl") == 0)
            add_item(offer, is_library ? arena_string(arena, name, (size_t)(extension - name)) : name,
                     is_library ? KIND_MODULE : KIND_FILE);
    }
}

json_t *complete_import(Query *query, const Source *source, uint32_t quote, uint32_t cursor) {
    Arena *arena = query->arena;
    const FrontendOptions *options = &query->workspace->checking.frontend;
    uint32_t start = cursor;
    while (start > quote + 1 && source->text[start - 1] != '/')
        start--;
    Offer offer = {query, span_at(source, start, cursor - start), json_array()};
    const char *folder = arena_string(arena, source->text + quote + 1, start - quote - 1);
    int beside_length = (int)(basename(source->path) - source->path);
    add_folder(&offer, arena_format(arena, "%.*s%s.", *folder == '/' ? 0 : beside_length, source->path, folder), false);
    EACH (include, options->include_folders)
        add_folder(&offer, arena_format(arena, "%s/%s", *include, folder), false);
    if (!*folder)
        add_item(&offer, "std/", KIND_FOLDER);
    if (strcmp(folder, "std/") == 0)
        add_folder(&offer, arena_format(arena, "%s/modules/std", options->library_folder), true);
    return offer.items;
}
