// A bump allocator on huge pages that never frees: the quickest memory that a C program can have.
#ifndef ARENA_H
#define ARENA_H

#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

static char *arena_next;

__attribute__((constructor)) static void open_arena(void) {
    const size_t size = (size_t)8 << 30, huge_page = (size_t)2 << 20;
    char *start = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    if (start == MAP_FAILED)
        abort();
    madvise(start, size, MADV_HUGEPAGE);
    arena_next = start + (huge_page - (uintptr_t)start % huge_page);
}

// The memory is zeroed.
static inline void *arena_allocate(size_t size) {
    void *block = arena_next;
    arena_next += (size + 7) & ~(size_t)7;
    return block;
}

static inline void *arena_grow(const void *block, size_t old_size, size_t size) {
    void *larger = arena_allocate(size);
    return old_size ? memcpy(larger, block, old_size) : larger;
}

#endif
