// One collection: from the roots to the sweep.
#include "heap.h"

enum {
    POISON = 0xdb,
    FULLEST_OPEN_PERCENT = 75, // a fuller span would scatter new objects too widely
};

typedef struct {
    char *start, *end;
} Roots;

Nursery nursery;
Census census;
static LIST(Roots) roots;
static HeapSpan *with_cells; // the spans that have old cells

void add_roots(char *start, char *end) {
    EACH (known, roots)
        if (known->start == start)
            return;
    PUSH(&permanent, roots, {start, end});
    census.globals += (size_t)(end - start);
}

static void make_all_young(void) {
    close_spans();
    nursery.young = with_cells = NULL;
    memset(census.old, 0, sizeof(census.old));
    for (size_t page = 0; page < heap_pages.count;) {
        HeapSpan *span = heap_pages.owners[page];
        page += span ? span->page_count : 1;
        if (!span)
            continue;
        for (size_t i = 0; i < group_count(span); i++)
            span->groups[i].unmarked = span->groups[i].used;
        span->old_count = 0;
        add_to_nursery(span);
    }
}

static void mark_from_roots(const char *stack) {
    for (const HeapSpan *span = with_cells; span; span = span->next_with_cells)
        mark_from_marked(span);
    EACH (known, roots)
        mark_from(known->start, known->end);
    mark_from(stack, stack_top());
    finish_marking();
}

// Returns how many objects are left. Under stress, a use of a freed one is made to show.
static uint32_t free_unmarked(HeapSpan *span) {
    uint32_t count = 0;
    for (size_t i = 0; i < group_count(span); i++) {
        Group *group = &span->groups[i];
        uint64_t dead = group->unmarked;
        assert(!(dead & ~group->used));
        *group = (Group){group->used & ~dead, 0};
        count += slots_in(group->used);
        for (; nursery.is_stressed && dead; dead &= dead - 1)
            memset(first_slot(span, i, dead), POISON, span->slot_size);
    }
    return count;
}

static void sweep(HeapSpan *span) {
    uint32_t count = free_unmarked(span);
    if (!count) {
        free_pages(span);
        return;
    }
    assert(span->old_count <= count && count <= span->slot_count && !span->is_deferred);
    census.old[span->contents] += (count - span->old_count) * span->slot_size;
    if (span->contents == GTFL_CELLS && !span->old_count) {
        span->next_with_cells = with_cells;
        with_cells = span;
    }
    span->old_count = count;
    if (count <= span->slot_count * FULLEST_OPEN_PERCENT / 100)
        open_span(span);
}

// Whether the census agrees with the spans, and no object is young.
static inline bool is_heap_in_order(void) {
    size_t old[GTFL_CONTENTS_COUNT] = {0};
    for (size_t page = 0; page < heap_pages.count;) {
        const HeapSpan *span = heap_pages.owners[page];
        page += span ? span->page_count : 1;
        for (size_t i = 0; span && i < group_count(span); i++) {
            if (span->groups[i].unmarked || heap_pages.owners[page - 1] != span)
                return false;
            old[span->contents] += slots_in(span->groups[i].used) * span->slot_size;
        }
    }
    return memcmp(old, census.old, sizeof(old)) == 0;
}

static __attribute__((noinline)) void collect_below_caller(bool is_major) {
    assert(is_on_stack(__builtin_frame_address(0)));
    stop_allocating();
    if (is_major)
        make_all_young();
    mark_from_roots(__builtin_frame_address(0));
    for (HeapSpan *span = nursery.young; span; span = span->next_young)
        sweep(span);
    assert(is_heap_in_order());
    restart_page_search();
    nursery.young = NULL;
    nursery.allocated = 0;
}

// The scan of the stack starts at this frame, which holds the registers and nothing stale.
__attribute__((noinline)) void collect(bool is_major) {
    __builtin_unwind_init();
    collect_below_caller(is_major);
    __asm__ volatile("" ::: "memory"); // a tail call would drop the frame
}
