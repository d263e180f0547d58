// Replacing a file in one step. Where the file system allows, the new file has no name until it is complete, so that
// not even a killed process leaves one behind.
#include "file.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MOST_LINKS = 40 };

static int folder_length(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? (int)(slash + 1 - path) : 0;
}

static bool put_path(char out[PATH_MAX], const char *beside, const char *name) {
    bool fits = snprintf(out, PATH_MAX, "%.*s%s", folder_length(beside), beside, name) < PATH_MAX;
    errno = fits ? errno : ENAMETOOLONG;
    return fits;
}

// Unlike realpath, it also follows a link to a file that does not exist yet.
static bool follow_links(char target[PATH_MAX], const char *path) {
    if (!put_path(target, "", path))
        return false;
    for (int i = 0; i < MOST_LINKS; i++) {
        char link[PATH_MAX] = "", next[PATH_MAX];
        if (readlink(target, link, sizeof(link) - 1) < 0)
            return true;
        if (!put_path(next, link[0] == '/' ? "" : target, link))
            return false;
        memcpy(target, next, strlen(next) + 1);
    }
    errno = ELOOP;
    return false;
}

// Gives the nameless `file` a fresh name beside the target, or makes a new file there if that is -1.
static int claim_name(Replacement *replacement, int file, mode_t mode) {
    static unsigned count;
    char name[64], source[64];
    snprintf(source, sizeof(source), "/proc/self/fd/%d", file);
    int result;
    do {
        snprintf(name, sizeof(name), ".gtfl-%d-%u", (int)getpid(), count++);
        if (!put_path(replacement->temporary, replacement->target, name))
            result = -1;
        else if (file < 0)
            result = open(replacement->temporary, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode);
        else
            result = linkat(AT_FDCWD, source, AT_FDCWD, replacement->temporary, AT_SYMLINK_FOLLOW);
    } while (result < 0 && errno == EEXIST);
    if (result < 0)
        replacement->temporary[0] = '\0';
    return result;
}

static int open_beside(Replacement *replacement, mode_t mode) {
    char folder[PATH_MAX];
    bool can_link = access("/proc/self/fd", X_OK) == 0 && put_path(folder, replacement->target, ".");
    int file = can_link ? open(folder, O_WRONLY | O_TMPFILE | O_CLOEXEC, mode) : -1;
    return file >= 0 ? file : claim_name(replacement, -1, mode);
}

// The working folder may change before the replacement is finished.
static bool find_target(Replacement *replacement, const char *path) {
    char folder[PATH_MAX + 1] = "", absolute[PATH_MAX];
    if (path[0] != '/' && getcwd(folder, PATH_MAX))
        folder[strlen(folder)] = '/';
    return put_path(absolute, folder, path) && follow_links(replacement->target, absolute);
}

int start_replacement(Replacement *replacement, const char *path, int mode) {
    replacement->target[0] = replacement->temporary[0] = '\0';
    struct stat old;
    bool exists = stat(path, &old) == 0;
    if (!path[0] || (exists && !S_ISREG(old.st_mode)))
        return open(path, O_WRONLY | O_CLOEXEC); // a device or a pipe can only be written to
    if ((exists && access(path, W_OK) != 0) || !find_target(replacement, path))
        return -1;
    int file = open_beside(replacement, exists || mode >= 0 ? 0600 : 0666);
    if (file < 0)
        return -1;
    // Not every user may give a file away, and not every file system has modes.
    if (exists) {
        bool keeps_owner = fchown(file, old.st_uid, old.st_gid) == 0;
        bool keeps_group = keeps_owner || fchown(file, (uid_t)-1, old.st_gid) == 0;
        fchmod(file, old.st_mode & (keeps_owner ? 07777 : keeps_group ? 0777 : 0707));
    }
    if (mode >= 0)
        fchmod(file, (mode_t)mode);
    return file;
}

int finish_replacement(Replacement *replacement, int file) {
    if (!replacement->target[0])
        return 0;
    if (fsync(file) != 0 && errno != EINVAL)
        return errno;
    if (!replacement->temporary[0] && claim_name(replacement, file, 0) < 0)
        return errno;
    if (rename(replacement->temporary, replacement->target) != 0)
        return errno;
    replacement->temporary[0] = '\0';
    return 0;
}

void abandon_replacement(Replacement *replacement) {
    if (replacement->temporary[0])
        unlink(replacement->temporary);
    replacement->temporary[0] = '\0';
}
