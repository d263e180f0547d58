// The collected heap: conservative, generational, and without moves or write barriers.
//
// An object is young until it survives a collection, and a minor collection frees only young objects. It need not look
// inside old ones, because an immutable object is younger than all that it points to. Only cells can change, so the old
// cells that may hold pointers count as roots. A major collection first makes everything young again.
//
// Only one thread at a time runs GTFL code, and on one known stack, so no thread is ever stopped.
#ifndef GTFL_HEAP_H
#define GTFL_HEAP_H

#include "../internal.h"

enum {
    PAGE_BYTES = 16 << 10,
    GROUP_SLOTS = 64,
    RECIPROCAL_BITS = 40, // enough to divide exactly in a span of up to a megabyte
};

// A bit for each of 64 slots. Between collections, the unmarked objects are the young ones.
typedef struct {
    uint64_t used, unmarked;
} Group;

// A run of pages, cut into slots of one size. A large object is a span with one slot.
typedef struct HeapSpan {
    char *start;
    size_t length;       // of all its slots
    uint64_t reciprocal; // of the slot size; 0 if there is one slot
    size_t slot_size;
    GtflContents contents;
    uint32_t slot_count, old_count, page_count;
    bool is_deferred;
    struct HeapSpan *next_young, *next_open, *next_with_cells, *next_deferred;
    Group groups[PAGE_BYTES / GTFL_WORD / GROUP_SLOTS];
} HeapSpan;

static inline size_t group_count(const HeapSpan *span) {
    return (span->slot_count + GROUP_SLOTS - 1) / GROUP_SLOTS;
}

// Most groups are empty or full, and counting bits may be a call.
static inline uint32_t slots_in(uint64_t slots) {
    return !slots ? 0 : !~slots ? GROUP_SLOTS : (uint32_t)__builtin_popcountll(slots);
}

// The address of the first of these slots of a group.
static inline char *first_slot(const HeapSpan *span, size_t group, uint64_t slots) {
    return span->start + (group * GROUP_SLOTS + (size_t)__builtin_ctzll(slots)) * span->slot_size;
}

// ---- Pages (pages.c)

typedef struct {
    char *start;
    size_t count;      // up to the last that may be in use
    HeapSpan **owners; // NULL for a free page
} Pages;

extern Pages heap_pages;

// Sets only the span's start and page count. Returns NULL if the heap is full.
HeapSpan *take_pages(size_t count);
void free_pages(HeapSpan *span);
// Freed pages are taken again only after this.
void restart_page_search(void);
// Gives the system back the free pages that lie past this many bytes.
void return_pages(size_t kept_bytes);

// ---- Allocating (allocate.c)

// Takes back the slots that were set aside but not used.
void stop_allocating(void);
// Offers a span's free slots for allocation; withdraws all such offers.
void open_span(HeapSpan *span);
void close_spans(void);

// ---- Marking (mark.c)

// Together with finish_marking, these mark all that a range of words reaches, or the marked objects of a span.
void mark_from(const char *start, const char *end);
void mark_from_marked(const HeapSpan *span);
void finish_marking(void);

// ---- Collecting (collect.c)

typedef struct {
    size_t allocated, allowance; // bytes since the last collection, and before asking whether one is due
    HeapSpan *young;             // the spans that have been allocated from
    bool is_stressed;            // GTFL_COLLECT_EVERY is set, so every refill asks
} Nursery;

// In bytes.
typedef struct {
    size_t old[GTFL_CONTENTS_COUNT];
    size_t globals;
} Census;

extern Nursery nursery;
extern Census census;

static inline void add_to_nursery(HeapSpan *span) {
    span->next_young = nursery.young;
    nursery.young = span;
}

void collect(bool is_major);

// ---- When to collect (schedule.c)

void collect_if_due(void);
// For when the heap is full. Returns false if it is no use going on.
bool collect_for_room(void);

#endif
