// Finds the source files that a search or a renaming must look at.
#include "query.h"

#include <dirent.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

typedef struct {
    Query *query;
    Map seen; // (identity, NULL) for files, and (identity, finder) for folders
    Sources sources;
} Finder;

static bool is_new(Finder *finder, const char *path, bool is_folder) {
    char *identity = identity_of_path(path);
    const char *key = intern(identity);
    free(identity);
    bool is_seen = map_get(&finder->seen, key, is_folder ? finder : NULL);
    map_put(&finder->seen, key, is_folder ? finder : NULL, key);
    return !is_seen;
}

static void add_file(Finder *finder, const char *path) {
    const Source *source = is_new(finder, path, false) ? load_source(finder->query, path) : NULL;
    if (source)
        PUSH(finder->query->arena, finder->sources, source);
}

static int is_visible(const struct dirent *entry) {
    return entry->d_name[0] != '.' && strcmp(entry->d_name, "node_modules") != 0;
}

// Links to folders are not followed.
static void add_folder(Finder *finder, const char *folder, bool is_deep) {
    struct dirent **entries = NULL;
    int count = is_new(finder, folder, true) ? scandir(folder, &entries, is_visible, alphasort) : 0;
    for (int i = 0; i < count; i++) {
        const char *path = arena_format(finder->query->arena, "%s/%s", folder, entries[i]->d_name);
        const char *extension = strrchr(entries[i]->d_name, '.');
        struct stat status;
        bool may_be_folder = entries[i]->d_type == DT_DIR || entries[i]->d_type == DT_UNKNOWN;
        if (may_be_folder && lstat(path, &status) == 0 && S_ISDIR(status.st_mode)) {
            if (is_deep)
                add_folder(finder, path, true);
        } else if (extension && strcmp(extension, ".gtfl") == 0) {
            add_file(finder, path);
        }
        free(entries[i]);
    }
    free((void *)entries);
}

Sources workspace_sources(Query *query, const Source *near) {
    Finder finder = {query, {query->arena}};
    const Workspace *workspace = query->workspace;
    for (const Document *document = workspace->documents; document; document = document->next)
        add_file(&finder, document->path);
    for (size_t i = 0; i < json_array_size(workspace->folders); i++)
        add_folder(&finder, json_string_value(json_array_get(workspace->folders, i)), true);
    EACH (folder, workspace->checking.frontend.include_folders)
        add_folder(&finder, *folder, true);
    if (near) {
        const char *identity = identity_of(query, near);
        add_file(&finder, identity);
        add_folder(&finder, arena_string(query->arena, identity, (size_t)(strrchr(identity, '/') + 1 - identity)),
                   false);
    }
    return finder.sources;
}

bool mentions(const Source *source, const char *word) {
    size_t length = strlen(word);
    const char *end = source->text + source->length;
    for (const char *at = source->text; (at = memmem(at, (size_t)(end - at), word, length)); at++)
        if ((at == source->text || !is_name_character(at[-1])) && !is_name_character(at[length]))
            return true;
    return false;
}
