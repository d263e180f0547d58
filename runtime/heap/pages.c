// The heap's address space: one region, which is handed out in runs of pages, lowest first.
#include "heap.h"

#include <sys/mman.h>
#include <unistd.h>

// Faults on fresh pages can cost more than collecting does, so all but a small start of each area gets huge pages.
static const size_t SMALL_PREFIX = (size_t)256 << 10;

// The heap's region has three areas, which grow together: the owners, the spans and the pages themselves.
typedef struct {
    size_t bytes_per_page;
    char *start;
    size_t usable;
} Area;

enum { OWNERS, SPANS, PAGES, AREA_COUNT };

Pages heap_pages;
static Region region;
static Area areas[AREA_COUNT] = {{sizeof(HeapSpan *)}, {sizeof(HeapSpan)}, {PAGE_BYTES}};
static HeapSpan *spans; // by first page
static size_t most_pages, usable_pages;
// For runs of 2ⁱ pages and more, where the search goes on.
static size_t search_from[64];

// The small start of each area ends where a huge page begins.
static bool lay_out_region(void) {
    const size_t padding = 2 * HUGE_PAGE * AREA_COUNT, per_page = sizeof(HeapSpan *) + sizeof(HeapSpan) + PAGE_BYTES;
    size_t wanted_pages = memory_budget()->heap / PAGE_BYTES;
    region = new_region(round_up(wanted_pages * per_page + padding, HUGE_PAGE));
    if (region.size <= padding)
        return false;
    most_pages = min_size(wanted_pages, (region.size - padding) / per_page);
    char *next = region.start;
    for (Area *area = areas; area < areas + AREA_COUNT; area++) {
        area->start = next + HUGE_PAGE - SMALL_PREFIX;
        next += HUGE_PAGE + round_up(most_pages * area->bytes_per_page, HUGE_PAGE);
    }
    heap_pages = (Pages){areas[PAGES].start, 0, (HeapSpan **)areas[OWNERS].start};
    spans = (HeapSpan *)areas[SPANS].start;
    return true;
}

static size_t size_for(const Area *area, size_t page_count) {
    return SMALL_PREFIX + round_up(max_size(page_count * area->bytes_per_page, SMALL_PREFIX) - SMALL_PREFIX, HUGE_PAGE);
}

static bool resize_area(Area *area, size_t size) {
    if (size < area->usable)
        decommit(&region, area->start + size, area->usable - size);
    if (size > area->usable) {
        if (!commit(&region, area->start + area->usable, size - area->usable))
            return false;
        size_t first_huge = max_size(area->usable, SMALL_PREFIX);
        if (size > first_huge)
            prefer_huge_pages(area->start + first_huge, size - first_huge, true);
    }
    area->usable = size;
    return true;
}

static bool make_usable(size_t page_count) {
    size_t bytes = 0;
    for (size_t i = 0; i < AREA_COUNT; i++)
        bytes += size_for(&areas[i], page_count);
    // Memory is given up before the other side takes it.
    bool grows = page_count > usable_pages;
    if (grows && !share_memory_with_heap(bytes))
        return false;
    for (size_t i = 0; i < AREA_COUNT; i++)
        if (!resize_area(&areas[i], size_for(&areas[i], page_count)))
            return false;
    usable_pages = page_count;
    return grows || share_memory_with_heap(bytes);
}

// The heap takes a quarter more than it needs if it can, so that growing takes few system calls.
static bool grow_to(size_t count) {
    if ((!most_pages && !lay_out_region()) || count > most_pages)
        return false;
    size_t ample = min_size(size_for(&areas[PAGES], count + count / 4) / PAGE_BYTES, most_pages);
    if (count > usable_pages && !make_usable(ample) && !make_usable(count))
        return false;
    heap_pages.count = count;
    return true;
}

// The run may go on past the pages in use. Page 0 is never taken, so the heap's own address keeps nothing alive.
static size_t find_run(size_t first, size_t count) {
    first += !first;
    for (size_t page = first; page < heap_pages.count && page < first + count; page++)
        if (heap_pages.owners[page])
            first = page + 1;
    return first;
}

HeapSpan *take_pages(size_t count) {
    size_t *from = &search_from[__builtin_clzll(count)], first = find_run(*from, count);
    if (count > UINT32_MAX || (first + count > heap_pages.count && !grow_to(first + count)))
        return NULL;
    *from = first + count;
    HeapSpan *span = &spans[first];
    span->start = heap_pages.start + first * PAGE_BYTES;
    span->page_count = (uint32_t)count;
    for (size_t i = 0; i < count; i++) {
        assert(!heap_pages.owners[first + i]);
        heap_pages.owners[first + i] = span;
    }
    return span;
}

void free_pages(HeapSpan *span) {
    memset((void *)&heap_pages.owners[span - spans], 0, span->page_count * sizeof(HeapSpan *));
}

void restart_page_search(void) {
    memset(search_from, 0, sizeof(search_from));
}

// The system's pages may be larger than ours, and it would round a part of one up to all of it.
static void discard_pages(size_t first, size_t end) {
    size_t system_page = (size_t)sysconf(_SC_PAGESIZE);
    size_t from = round_up(first * PAGE_BYTES, system_page), to = end * PAGE_BYTES / system_page * system_page;
    madvise(heap_pages.start + from, to - from, MADV_DONTNEED);
}

void return_pages(size_t kept_bytes) {
    for (size_t first = kept_bytes / PAGE_BYTES, end; first < heap_pages.count; first = end + 1) {
        for (end = first; end < heap_pages.count && !heap_pages.owners[end];)
            end++;
        if ((end - first) * PAGE_BYTES >= HUGE_PAGE)
            discard_pages(first, end);
        if (end == heap_pages.count)
            heap_pages.count = first;
    }
    size_t needed = max_size(heap_pages.count, kept_bytes / PAGE_BYTES);
    if (needed < usable_pages / 2)
        make_usable(needed);
}
