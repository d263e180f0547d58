// Marks the unmarked objects that some words reach. Any word that points into an object counts.
#include "heap.h"

#include <stdlib.h>

enum {
    PIECE_BYTES = 1024, // a longer range is scanned in pieces, to keep the work list short
    PREFETCHED = 8,
    KEPT_CAPACITY = 1 << 14,
};

typedef struct {
    const char *start, *end;
} Range;

typedef struct {
    Range *ranges;
    size_t count, capacity;
} WorkList;

static WorkList spare;

// The stack has words that the sanitizer would not let us read.
__attribute__((no_sanitize("address"))) static inline uintptr_t peek(const char *address) {
    uintptr_t word;
    __builtin_memcpy(&word, address, sizeof(word));
    return word;
}

static inline void mark_word(const Pages *pages, WorkList *work, uintptr_t word) {
    size_t page = (word - (uintptr_t)pages->start) / PAGE_BYTES;
    HeapSpan *span = page < pages->count ? pages->owners[page] : NULL;
    if (!span || word - (uintptr_t)span->start >= span->length)
        return;
    size_t slot = (word - (uintptr_t)span->start) * span->reciprocal >> RECIPROCAL_BITS;
    Group *group = &span->groups[slot / GROUP_SLOTS];
    uint64_t bit = 1ULL << slot % GROUP_SLOTS;
    if (!(group->unmarked & bit))
        return;
    const char *object = span->start + slot * span->slot_size;
    if (span->contents != GTFL_NO_POINTERS)
        work->ranges[work->count++] = (Range){object, object + span->slot_size};
    group->unmarked ^= bit;
}

static bool grow(WorkList *work) {
    size_t capacity = 2 * work->capacity + PIECE_BYTES;
    Range *ranges = realloc(work->ranges, capacity * sizeof(Range));
    if (ranges)
        *work = (WorkList){ranges, work->count, capacity};
    return ranges;
}

// An object waits in a short queue before it is scanned, so that several are on their way from memory at once.
bool mark_from(const char *start, const char *end) {
    const Pages pages = heap_pages;
    WorkList work = {spare.ranges, 0, spare.capacity};
    Range queue[PREFETCHED] = {{start, end}};
    for (size_t head = 0, tail = 1; head != tail;) {
        if (UNLIKELY(work.capacity - work.count <= PIECE_BYTES / GTFL_WORD)) {
            spare = work;
            if (!grow(&spare))
                return false;
            work = spare;
        }
        Range range = queue[head++ % PREFETCHED];
        if (range.end - range.start > PIECE_BYTES) {
            work.ranges[work.count++] = (Range){range.start + PIECE_BYTES, range.end};
            range.end = range.start + PIECE_BYTES;
        }
        for (const char *word = range.start; word + GTFL_WORD <= range.end; word += GTFL_WORD)
            mark_word(&pages, &work, peek(word));
        while (work.count && tail - head < PREFETCHED) {
            range = queue[tail++ % PREFETCHED] = work.ranges[--work.count];
            __builtin_prefetch(range.start);
        }
    }
    return true;
}

// Neighbouring objects are scanned as one range.
bool mark_from_old_cells(const HeapSpan *span) {
    for (size_t i = 0; i < group_count(span); i++) {
        for (uint64_t old = span->groups[i].used & ~span->groups[i].unmarked; old;) {
            uint64_t past_run = old + (old & -old);
            const char *end = past_run ? first_slot(span, i, past_run) : first_slot(span, i + 1, 1);
            if (!mark_from(first_slot(span, i, old), end))
                return false;
            old &= past_run;
        }
    }
    return true;
}

void finish_marking(void) {
    if (spare.capacity <= KEPT_CAPACITY)
        return;
    free(spare.ranges);
    spare = (WorkList){0};
}
