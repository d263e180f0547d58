// Shares the memory that the process may use between the stack and the heap.
#include "internal.h"

#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <unistd.h>

static const size_t LARGEST_STACK = (size_t)4 << 30;

static size_t limit_of(int resource) {
    struct rlimit limit;
    return getrlimit(resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY ? limit.rlim_cur : SIZE_MAX;
}

static size_t memory_limit(void) {
    long pages = sysconf(_SC_PHYS_PAGES);
    size_t limit = pages > 0 ? (size_t)pages * (size_t)sysconf(_SC_PAGESIZE) : SIZE_MAX;
    char text[32] = "";
    FILE *container = fopen("/sys/fs/cgroup/memory.max", "re");
    if (!container)
        return limit;
    size_t allowed = fgets(text, sizeof(text), container) ? strtoull(text, NULL, 10) : 0;
    fclose(container);
    return allowed ? min_size(limit, allowed) : limit;
}

static size_t address_space_limit(void) {
    return min_size(limit_of(RLIMIT_AS), limit_of(RLIMIT_DATA));
}

static size_t stack_share(size_t memory, size_t address_space) {
    return min_size(LARGEST_STACK, min_size(memory, address_space) / 2);
}

size_t stack_budget(void) {
    return stack_share(memory_limit(), address_space_limit());
}

// The last quarter is for the runtime's own tables, and for C.
size_t heap_budget(void) {
    size_t memory = memory_limit(), address_space = address_space_limit();
    return min_size(memory, address_space - stack_share(memory, address_space)) / 4 * 3;
}
