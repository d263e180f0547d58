// Ranges of addresses, of which only the part in use takes memory.
//
// A region is normally reserved whole. Under ulimit -v a reservation counts against the limit, and would leave nothing
// for the next library with a runtime of its own. There a region is only claimed: it lies far from where the system
// maps things, and one page at its start tells other runtimes that it is taken.
#include "internal.h"

#include <errno.h>
#include <sys/mman.h>

static const uintptr_t FIRST_CLAIM = (uintptr_t)1 << 44, CLAIMS_END = (uintptr_t)1 << 46;
static const int ANONYMOUS = MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE;

static bool map_exactly(char *start, size_t size, int protection) {
    char *mapped = mmap(start, size, protection, ANONYMOUS | MAP_FIXED_NOREPLACE, -1, 0);
    if (mapped != MAP_FAILED && mapped != start) { // an older kernel takes the address for a hint
        munmap(mapped, size);
        errno = EEXIST;
    }
    return mapped == start;
}

// All runtimes of a process have the same budget, and so try the same places. Each starts at a random one.
static char *claim(void) {
    size_t stride = (size_t)1 << 32;
    while (stride < 2 * memory_budget()->joint)
        stride *= 2;
    size_t count = (CLAIMS_END - FIRST_CLAIM) / stride, first = hash_combine(0, (size_t)&FIRST_CLAIM);
    for (size_t i = 0; i < count; i++) {
        char *start = (char *)(FIRST_CLAIM + (first + i) % count * stride);
        if (map_exactly(start, 1, PROT_NONE))
            return start + HUGE_PAGE;
        if (errno != EEXIST)
            break;
    }
    return NULL;
}

Region new_region(size_t size) {
    char *claimed = memory_budget()->is_address_space_limited ? claim() : NULL;
    if (claimed)
        return (Region){claimed, size, .is_reserved = false};
    for (; size >= HUGE_PAGE; size /= 2) {
        size -= size % HUGE_PAGE;
        char *reserved = mmap(NULL, size + HUGE_PAGE, PROT_NONE, ANONYMOUS, -1, 0);
        if (reserved != MAP_FAILED)
            return (Region){reserved + -(uintptr_t)reserved % HUGE_PAGE, size, .is_reserved = true};
    }
    return (Region){0};
}

bool commit(const Region *region, char *start, size_t size) {
    if (region->is_reserved)
        return mprotect(start, size, PROT_READ | PROT_WRITE) == 0;
    return map_exactly(start, size, PROT_READ | PROT_WRITE);
}

void decommit(const Region *region, char *start, size_t size) {
    if (region->is_reserved) {
        madvise(start, size, MADV_DONTNEED);
        mprotect(start, size, PROT_NONE);
    } else {
        munmap(start, size);
    }
}

void prefer_huge_pages(char *start, size_t size, bool is_preferred) {
    madvise(start, size, is_preferred ? MADV_HUGEPAGE : MADV_NOHUGEPAGE);
}
