// How much memory the stack and the heap may take, each and together.
#include "internal.h"

#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <unistd.h>

static const size_t LARGEST_STACK = (size_t)4 << 30;

// In eighths of the limit. The last eighth is left to the runtime's own tables, and to C.
enum { STACK_SHARE = 4, HEAP_SHARE = 6, JOINT_SHARE = 7 };

static size_t limit_of(int resource) {
    struct rlimit limit;
    return getrlimit(resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY ? limit.rlim_cur : SIZE_MAX;
}

// Leaves the text empty if the file cannot be read.
static void read_short_file(const char *path, char *text, size_t capacity) {
    int file = open(path, O_RDONLY | O_CLOEXEC);
    ptrdiff_t count = file >= 0 ? read_some(file, text, capacity - 1) : 0;
    text[count > 0 ? count : 0] = '\0';
    if (file >= 0)
        close(file);
}

// A group is bound by the limits of all the groups above it. A container may see only the topmost of them.
static size_t limit_of_group(const char *mount, char *group, const char *file) {
    size_t limit = SIZE_MAX;
    for (char *end = group + strlen(group); end; end = strrchr(group, '/')) {
        char path[PATH_MAX], text[32];
        *end = '\0';
        if (snprintf(path, sizeof(path), "%s%s/%s", mount, group, file) >= (int)sizeof(path))
            continue;
        read_short_file(path, text, sizeof(text));
        size_t allowed = strtoull(text, NULL, 10); // "max" is none
        limit = allowed ? min_size(limit, allowed) : limit;
    }
    return limit;
}

// A line is NUMBER:CONTROLLERS:GROUP. Version 2, which has memory unless version 1 does, lists no controllers.
static size_t cgroup_limit(void) {
    char lines[2 * PATH_MAX], root[] = "", *unified = root, *rest = lines;
    read_short_file("/proc/self/cgroup", lines, sizeof(lines));
    for (char *line; (line = strsep(&rest, "\n"));) {
        strsep(&line, ":");
        const char *controllers = strsep(&line, ":");
        if (line && strstr(controllers, "memory"))
            return limit_of_group("/sys/fs/cgroup/memory", line, "memory.limit_in_bytes");
        if (line && !*controllers)
            unified = line;
    }
    return limit_of_group("/sys/fs/cgroup", unified, "memory.max");
}

const Budget *memory_budget(void) {
    static Budget budget;
    if (budget.joint)
        return &budget;
    long pages = sysconf(_SC_PHYS_PAGES);
    size_t memory = pages > 0 ? (size_t)pages * (size_t)sysconf(_SC_PAGESIZE) : SIZE_MAX;
    size_t address_space = limit_of(RLIMIT_AS);
    size_t eighth = min_size(min_size(memory, cgroup_limit()), min_size(address_space, limit_of(RLIMIT_DATA))) / 8;
    budget = (Budget){min_size(LARGEST_STACK, STACK_SHARE * eighth), HEAP_SHARE * eighth, JOINT_SHARE * eighth,
                      .is_address_space_limited = address_space != SIZE_MAX};
    return &budget;
}
