// The natives of std/file that work on names: folders, links and metadata.
#include "file.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

void *unpack_strings(const Text *packed) {
    int64_t count = 0;
    for (size_t at = 0; at < packed->length; at++)
        count += !packed->bytes[at];
    char *array = allocate(array_size(count, sizeof(void *)), GTFL_CELLS);
    memcpy(array, &count, sizeof(count));
    const char *next = packed->bytes;
    for (int64_t i = 0; i < count; i++, next += strlen(next) + 1)
        store_word(array + GTFL_ELEMENTS_OFFSET + i * (int64_t)sizeof(void *), new_string(next, strlen(next)));
    return array;
}

// NULL at the end, with errno set if that came too early.
static const char *next_name(DIR *folder) {
    for (;;) {
        errno = 0;
        const struct dirent *entry = readdir(folder);
        if (!entry || (strcmp(entry->d_name, ".") != 0 && strcmp(entry->d_name, "..") != 0))
            return entry ? entry->d_name : NULL;
    }
}

void *gtfl_folder_list(const GtflString *path, GtflPlace place) {
    static Text names; // static, so that it is not lost if memory runs out
    text_truncate(&names, 0);
    DIR *folder = opendir(path_for_c(path, "list", place));
    if (!folder)
        fail_on_file(place, "list", path, errno);
    for (const char *name; (name = next_name(folder));)
        text_append_bytes(&names, name, strlen(name) + 1);
    int reason = errno;
    closedir(folder);
    if (reason)
        fail_on_file(place, "list", path, reason);
    return unpack_strings(&names);
}

void gtfl_folder_make(const GtflString *path, GtflPlace place) {
    if (mkdir(path_for_c(path, "make the folder", place), 0777) == 0)
        return;
    int reason = errno;
    struct stat status;
    if (stat(path->bytes, &status) != 0 || !S_ISDIR(status.st_mode))
        fail_on_file(place, "make the folder", path, reason);
}

GtflString *gtfl_folder_make_temporary(const GtflString *parent, GtflPlace place) {
    const char *verb = "make a folder in";
    char path[PATH_MAX];
    if (snprintf(path, sizeof(path), "%s/gtfl-XXXXXX", path_for_c(parent, verb, place)) >= PATH_MAX)
        fail_on_file(place, verb, parent, ENAMETOOLONG);
    if (!mkdtemp(path))
        fail_on_file(place, verb, parent, errno);
    return new_string(path, strlen(path));
}

// It goes by descriptors, so that a folder that is swapped for a link meanwhile cannot lead it out of the tree.
static int remove_within(int parent, const char *name) {
    if (unlinkat(parent, name, 0) == 0 || errno == ENOENT)
        return 0;
    int reason = errno, file = openat(parent, name, O_RDONLY | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC);
    if (file < 0)
        return errno == ENOTDIR || errno == ELOOP ? reason : errno;
    DIR *folder = fdopendir(file);
    if (!folder) {
        close(file);
        return ENOMEM;
    }
    const char *inner;
    do {
        inner = next_name(folder);
        reason = inner ? remove_within(dirfd(folder), inner) : errno;
    } while (inner && !reason);
    closedir(folder);
    return reason || unlinkat(parent, name, AT_REMOVEDIR) == 0 ? reason : errno;
}

void gtfl_folder_remove_tree(const GtflString *path, GtflPlace place) {
    int reason = remove_within(AT_FDCWD, path_for_c(path, "remove", place));
    if (reason)
        fail_on_file(place, "remove", path, reason);
}

void gtfl_file_remove(const GtflString *path, GtflPlace place) {
    if (remove(path_for_c(path, "remove", place)) != 0)
        fail_on_file(place, "remove", path, errno);
}

// Returns false if the two are on different file systems.
bool gtfl_file_rename(const GtflString *source, const GtflString *target, GtflPlace place) {
    if (rename(path_for_c(source, "rename", place), path_for_c(target, "rename a file to", place)) == 0)
        return true;
    int reason = errno;
    if (reason == EXDEV)
        return false;
    start_error(ERROR_IO, place);
    text_append(&error_message, "cannot rename ");
    text_append_quoted(&error_message, source->bytes, (size_t)source->length);
    text_append(&error_message, " to ");
    text_append_quoted(&error_message, target->bytes, (size_t)target->length);
    text_format(&error_message, ": %s", strerror(reason));
    throw_error();
}

void gtfl_file_make_link(const GtflString *path, const GtflString *target, GtflPlace place) {
    if (symlink(path_for_c(target, "link to", place), path_for_c(path, "make the link", place)) != 0)
        fail_on_file(place, "make the link", path, errno);
}

GtflString *gtfl_file_read_link(const GtflString *path, GtflPlace place) {
    char target[PATH_MAX];
    ssize_t length = readlink(path_for_c(path, "read the link", place), target, sizeof(target));
    if (length < 0)
        fail_on_file(place, "read the link", path, errno);
    return new_string(target, (size_t)length);
}

GtflString *gtfl_file_resolve(const GtflString *path, GtflPlace place) {
    char resolved[PATH_MAX];
    if (!realpath(path_for_c(path, "resolve", place), resolved))
        fail_on_file(place, "resolve", path, errno);
    return new_string(resolved, strlen(resolved));
}

void gtfl_file_set_mode(const GtflString *path, int64_t mode, GtflPlace place) {
    if (chmod(path_for_c(path, "set the mode of", place), (mode_t)mode) != 0)
        fail_on_file(place, "set the mode of", path, errno);
}

static struct stat examined;

// Returns the type and mode, or 0 for a file that is missing and need not exist.
int64_t gtfl_file_examine(const GtflString *path, bool follows_link, bool must_exist, GtflPlace place) {
    if (fstatat(AT_FDCWD, path_for_c(path, "examine", place), &examined, follows_link ? 0 : AT_SYMLINK_NOFOLLOW) == 0)
        return examined.st_mode;
    if (must_exist || (errno != ENOENT && errno != ENOTDIR && errno != ELOOP && errno != ENAMETOOLONG))
        fail_on_file(place, "examine", path, errno);
    return 0;
}

int64_t gtfl_file_examined_size(GtflPlace place) {
    (void)place;
    return examined.st_size;
}

double gtfl_file_examined_time(GtflPlace place) {
    (void)place;
    return (double)examined.st_mtim.tv_sec + (double)examined.st_mtim.tv_nsec * 1e-9;
}
