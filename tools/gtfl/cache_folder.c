// The cache's folder: where it is, whether to trust it, and keeping it small. Overlapping runs need no locks, because a
// file is published by renaming a draft and is never written again.
#include "cache.h"

#include <dirent.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

// A file is named "run-" and its number. A draft adds a dot and the number of its process.
static const char PREFIX[] = "run-";
enum { NUMBER_DIGITS = 16, NAME_SIZE = sizeof PREFIX + NUMBER_DIGITS };
// Writing a draft takes a moment, so one that is this old was left by a run that was killed.
enum { DRAFT_SECONDS = 10 * 60 };

typedef struct {
    const char *name;
    struct timespec last_use;
    off_t size;
} CacheFile;

typedef LIST(CacheFile) CacheFiles;

// Under a limit on the size of files, the cache's writes could end the process with SIGXFSZ.
static bool may_write_entries(void) {
    struct rlimit limit;
    return getrlimit(RLIMIT_FSIZE, &limit) == 0 && limit.rlim_cur >= MOST_CACHE_BYTES;
}

const char *cache_path(Arena *arena) {
    const char *named = getenv("GTFL_CACHE"), *caches = getenv("XDG_CACHE_HOME"), *home = getenv("HOME");
    if (!may_write_entries())
        return NULL;
    if (named && *named)
        return strcmp(named, "off") == 0 ? NULL : named;
    if (caches && *caches == '/')
        return arena_format(arena, "%s/gtfl", caches);
    return home && *home == '/' && access(home, F_OK) == 0 ? arena_format(arena, "%s/.cache/gtfl", home) : NULL;
}

// Whoever can write to the cache can choose what we run.
static bool is_private(const struct stat *status) {
    return status->st_uid == geteuid() && !(status->st_mode & (S_IWGRP | S_IWOTH));
}

static int open_folder(const char *path) {
    struct stat status;
    int folder = open(path, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (folder < 0 || (fstat(folder, &status) == 0 && is_private(&status)))
        return folder;
    close(folder);
    return -1;
}

// Root may be running with another user's HOME, where a folder of ours would lock that user out.
static bool may_make_folder_in(const char *parent) {
    struct stat status;
    return stat(parent, &status) == 0 && (geteuid() != 0 || status.st_uid == 0 || (status.st_mode & S_ISVTX));
}

static void make_folders(Arena *arena, const char *path) {
    const char *parent = *path == '/' ? "/" : ".";
    for (size_t length = 0; path[length];) {
        length += strspn(path + length, "/");
        length += strcspn(path + length, "/");
        const char *folder = arena_string(arena, path, length);
        if (may_make_folder_in(parent))
            mkdir(folder, S_IRWXU);
        parent = folder;
    }
}

static void name_file(char name[NAME_SIZE], uint64_t number) {
    snprintf(name, NAME_SIZE, "%s%0*" PRIx64, PREFIX, NUMBER_DIGITS, number);
}

bool read_cache_file(const char *path, uint64_t number, Text *contents) {
    char name[NAME_SIZE];
    name_file(name, number);
    int folder = open_folder(path);
    if (folder < 0)
        return false;
    int file = openat(folder, name, O_RDONLY | O_NOFOLLOW | O_NONBLOCK | O_CLOEXEC);
    close(folder);
    if (file < 0)
        return false;
    struct stat status;
    bool is_read = fstat(file, &status) == 0 && S_ISREG(status.st_mode) && is_private(&status) &&
                   status.st_size <= MOST_ENTRY_BYTES && text_read_file(contents, file, MOST_ENTRY_BYTES);
    if (is_read)
        futimens(file, NULL);
    close(file);
    return is_read;
}

// What follows the number, or NULL if the name is none of ours: the user may have chosen a folder that has other files.
static const char *after_number(const char *name) {
    if (strncmp(name, PREFIX, strlen(PREFIX)) != 0 ||
        strspn(name + strlen(PREFIX), "0123456789abcdef") != NUMBER_DIGITS)
        return NULL;
    const char *rest = name + strlen(PREFIX) + NUMBER_DIGITS;
    return !*rest || (*rest == '.' && rest[1] && !rest[1 + strspn(rest + 1, "0123456789")]) ? rest : NULL;
}

// Removes abandoned drafts, and lists the files that remain.
static CacheFiles sweep(Arena *arena, int folder, DIR *listing) {
    CacheFiles files = {0};
    time_t now = time(NULL);
    for (const struct dirent *file; (file = readdir(listing));) {
        struct stat status;
        const char *rest = after_number(file->d_name);
        if (!rest || fstatat(folder, file->d_name, &status, AT_SYMLINK_NOFOLLOW) != 0)
            continue;
        if (*rest && status.st_mtime < now - DRAFT_SECONDS)
            unlinkat(folder, file->d_name, 0);
        else
            PUSH(arena, files, (CacheFile){arena_format(arena, "%s", file->d_name), status.st_mtim, status.st_size});
    }
    return files;
}

static int latest_first(const void *first, const void *second) {
    struct timespec a = ((const CacheFile *)first)->last_use, b = ((const CacheFile *)second)->last_use;
    if (a.tv_sec != b.tv_sec)
        return a.tv_sec > b.tv_sec ? -1 : 1;
    return (a.tv_nsec < b.tv_nsec) - (a.tv_nsec > b.tv_nsec);
}

static void make_room(Arena *arena, int folder, DIR *listing, size_t needed) {
    CacheFiles files = sweep(arena, folder, listing);
    if (files.count)
        qsort(files.items, files.count, sizeof *files.items, latest_first);
    uint64_t total = needed;
    EACH (file, files) {
        total += (uint64_t)file->size;
        if (total > MOST_CACHE_BYTES)
            unlinkat(folder, file->name, 0);
    }
}

static void publish(Arena *arena, int folder, const char *name, const Text *contents) {
    const char *draft = arena_format(arena, "%s.%d", name, (int)getpid());
    int file = openat(folder, draft, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, S_IRUSR | S_IWUSR);
    if (file < 0)
        return;
    bool is_written = write_fully(file, contents->bytes, contents->length);
    if (close(file) != 0 || !is_written || renameat(folder, draft, folder, name) != 0)
        unlinkat(folder, draft, 0);
}

void write_cache_file(Arena *arena, const char *path, uint64_t number, const Text *contents) {
    if (contents->length > MOST_ENTRY_BYTES)
        return;
    make_folders(arena, path);
    int folder = open_folder(path);
    if (folder < 0)
        return;
    DIR *listing = fdopendir(folder);
    if (!listing) {
        close(folder);
        return;
    }
    char name[NAME_SIZE];
    name_file(name, number);
    make_room(arena, folder, listing, contents->length);
    publish(arena, folder, name, contents);
    closedir(listing);
}
