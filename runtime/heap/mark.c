// Marks the unmarked objects that some words reach. Any word that points into an object counts.
//
// Marking takes no memory, so it cannot fail. An object that does not fit on the work list is only marked, and all the
// marked objects of its span are scanned later.
#include "../valgrind.h"
#include "heap.h"

enum {
    WORK_CAPACITY = 1 << 15, // only a structure that is both wide and deep needs more
    PIECE_BYTES = 1024,      // a longer range is scanned in pieces, to keep the work list short
    PREFETCHED = 8,          // about as many loads as a processor has in flight
};

typedef struct {
    const char *start, *end;
} Range;

static Range work[WORK_CAPACITY + PREFETCHED]; // the rest of a range in the queue always fits
static HeapSpan *deferred;

// The stack has words that the sanitizer would not let us read.
__attribute__((no_sanitize("address"))) static inline uintptr_t peek(const char *address) {
    uintptr_t word;
    __builtin_memcpy(&word, address, sizeof(word));
    return word;
}

static void defer(HeapSpan *span) {
    if (span->is_deferred)
        return;
    span->is_deferred = true;
    span->next_deferred = deferred;
    deferred = span;
}

static inline void mark_word(const Pages *pages, size_t *work_count, uintptr_t word) {
    size_t page = (word - (uintptr_t)pages->start) / PAGE_BYTES;
    HeapSpan *span = page < pages->count ? pages->owners[page] : NULL;
    if (!span || word - (uintptr_t)span->start >= span->length)
        return;
    size_t slot = (word - (uintptr_t)span->start) * span->reciprocal >> RECIPROCAL_BITS;
    assert(slot == (word - (uintptr_t)span->start) / span->slot_size);
    Group *group = &span->groups[slot / GROUP_SLOTS];
    uint64_t bit = 1ULL << slot % GROUP_SLOTS;
    if (!(group->unmarked & bit))
        return;
    group->unmarked ^= bit;
    if (span->contents == GTFL_NO_POINTERS)
        return;
    const char *object = span->start + slot * span->slot_size;
    if (LIKELY(*work_count < WORK_CAPACITY))
        work[(*work_count)++] = (Range){object, object + span->slot_size};
    else
        defer(span);
}

// Words that were never written are scanned too, and Valgrind would report each.
static Range defined_copy(Range range) {
    static char copy[PIECE_BYTES];
    size_t size = (size_t)(range.end - range.start);
    VALGRIND_DISABLE_ERROR_REPORTING;
    memcpy(copy, range.start, size);
    VALGRIND_ENABLE_ERROR_REPORTING;
    (void)VALGRIND_MAKE_MEM_DEFINED(copy, size);
    return (Range){copy, copy + size};
}

// An object waits in a short queue before it is scanned, so that several are on their way from memory at once.
void mark_from(const char *start, const char *end) {
    const Pages pages = heap_pages;
    const bool is_watched = RUNNING_ON_VALGRIND;
    Range queue[PREFETCHED] = {{start, end}};
    for (size_t head = 0, tail = 1, count = 0; head != tail;) {
        Range range = queue[head++ % PREFETCHED];
        if (range.end - range.start > PIECE_BYTES) {
            work[count++] = (Range){range.start + PIECE_BYTES, range.end};
            range.end = range.start + PIECE_BYTES;
        }
        if (UNLIKELY(is_watched))
            range = defined_copy(range);
        for (const char *word = range.start; word + GTFL_WORD <= range.end; word += GTFL_WORD)
            mark_word(&pages, &count, peek(word));
        while (count && tail - head < PREFETCHED) {
            range = queue[tail++ % PREFETCHED] = work[--count];
            __builtin_prefetch(range.start);
        }
    }
}

// Neighbouring objects are scanned as one range.
void mark_from_marked(const HeapSpan *span) {
    for (size_t i = 0; i < group_count(span); i++) {
        for (uint64_t marked = span->groups[i].used & ~span->groups[i].unmarked; marked;) {
            uint64_t past_run = marked + (marked & -marked);
            mark_from(first_slot(span, i, marked),
                      past_run ? first_slot(span, i, past_run) : first_slot(span, i + 1, 1));
            marked &= past_run;
        }
    }
}

void finish_marking(void) {
    while (deferred) {
        HeapSpan *span = deferred;
        deferred = span->next_deferred;
        span->is_deferred = false;
        mark_from_marked(span);
    }
}
