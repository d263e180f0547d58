// Finds the files of tests. The order is that of the names' bytes, so it is the same everywhere.
#include "testing.h"

#include <dirent.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

static const char SUFFIX[] = "_test.gtfl";

typedef struct {
    Arena *arena;
    Strings files;
    Map seen; // (real path, NULL)
} Search;

static void add_file(Search *search, const char *path) {
    char *real = realpath(path, NULL);
    const char *identity = intern(real ? real : path);
    free(real);
    if (map_get(&search->seen, identity, NULL))
        return;
    map_put(&search->seen, identity, NULL, identity);
    PUSH(search->arena, search->files, strcmp(path, "-") == 0 ? "./-" : path);
}

// A link that leads nowhere counts, and is then reported as a failure.
static bool is_test_file(const char *path) {
    size_t length = strlen(path);
    struct stat status;
    return length >= strlen(SUFFIX) && strcmp(path + length - strlen(SUFFIX), SUFFIX) == 0 &&
           (stat(path, &status) != 0 || S_ISREG(status.st_mode));
}

static int is_visible(const struct dirent *entry) {
    return entry->d_name[0] != '.';
}

static int compare_entries(const struct dirent **a, const struct dirent **b) {
    return strcmp((*a)->d_name, (*b)->d_name);
}

static const char *path_in(Arena *arena, const char *folder, const char *name) {
    if (strcmp(folder, ".") == 0)
        return arena_format(arena, "%s", name);
    return arena_format(arena, "%s%s%s", folder, folder[strlen(folder) - 1] == '/' ? "" : "/", name);
}

// Links to folders are not followed, since they may form a cycle.
static void search_folder(Search *search, const char *folder) {
    struct dirent **entries = NULL;
    int count = scandir(folder, &entries, is_visible, compare_entries);
    if (count < 0)
        die("cannot read the folder %s: %s", folder, strerror(errno));
    for (int i = 0; i < count; i++) {
        const char *path = path_in(search->arena, folder, entries[i]->d_name);
        free(entries[i]);
        struct stat status;
        if (lstat(path, &status) == 0 && S_ISDIR(status.st_mode))
            search_folder(search, path);
        else if (is_test_file(path))
            add_file(search, path);
    }
    free((void *)entries);
}

Strings find_test_files(Arena *arena, Strings paths) {
    Search search = {arena, .seen.arena = arena};
    EACH (path, paths) {
        struct stat status;
        if (stat(*path, &status) != 0)
            die("cannot read %s: %s", *path, strerror(errno));
        if (S_ISDIR(status.st_mode))
            search_folder(&search, *path);
        else if (S_ISREG(status.st_mode))
            add_file(&search, *path);
        else
            die("%s is neither a regular file nor a folder", *path);
    }
    return search.files;
}
