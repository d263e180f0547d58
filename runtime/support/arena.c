// Checked allocation, arenas, and the lists that grow in them.
#include "gtfl/support.h"

#include <stdalign.h>
#include <stdlib.h>
#include <string.h>

enum { BLOCK_SIZE = 64 * 1024, FIRST_LIST_CAPACITY = 2 };

struct ArenaBlock {
    struct ArenaBlock *previous;
    max_align_t bytes[];
};

static void (*out_of_memory_handler)(void) = abort;

void set_out_of_memory_handler(void (*handler)(void)) {
    out_of_memory_handler = handler;
}

void out_of_memory(void) {
    out_of_memory_handler();
    abort();
}

void *reallocate(void *block, size_t size) {
    void *moved = realloc(block, size ? size : 1);
    if (!moved)
        out_of_memory();
    return moved;
}

static char *add_block(Arena *arena, size_t size) {
    struct ArenaBlock *block = calloc(1, sizeof(*block) + size);
    if (!block)
        out_of_memory();
    block->previous = arena->blocks;
    arena->blocks = block;
    return (char *)block->bytes;
}

void *arena_allocate(Arena *arena, size_t size) {
    size = round_up(size, alignof(uint64_t));
    if (size > BLOCK_SIZE / 4)
        return add_block(arena, size);
    if (!arena->next || size > (size_t)(arena->end - arena->next)) {
        arena->next = add_block(arena, BLOCK_SIZE);
        arena->end = arena->next + BLOCK_SIZE;
    }
    arena->next += size;
    return arena->next - size;
}

void *arena_copy(Arena *arena, const void *data, size_t size) {
    void *copy = arena_allocate(arena, size);
    return size ? memcpy(copy, data, size) : copy;
}

char *arena_string(Arena *arena, const char *bytes, size_t length) {
    char *copy = arena_allocate(arena, length + 1);
    return length ? memcpy(copy, bytes, length) : copy;
}

void arena_free(Arena *arena) {
    while (arena->blocks) {
        struct ArenaBlock *previous = arena->blocks->previous;
        free(arena->blocks);
        arena->blocks = previous;
    }
    *arena = (Arena){0};
}

void *list_reserve(Arena *arena, void *items, size_t count, size_t *capacity, size_t item_size) {
    if (count < *capacity)
        return items;
    *capacity = count ? 2 * count : FIRST_LIST_CAPACITY;
    void *larger = arena_allocate(arena, *capacity * item_size);
    return count ? memcpy(larger, items, count * item_size) : larger;
}
