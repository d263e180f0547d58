// The heap's address space: one reservation, which is handed out in runs of pages, lowest first.
#include "heap.h"

#include <sys/mman.h>

static const size_t HUGE_PAGE = (size_t)2 << 20, GROWTH_STEP = (size_t)16 << 20, SMALL_PREFIX = (size_t)256 << 10;

Pages heap_pages;
static HeapSpan *spans; // by first page
static size_t reserved_bytes, writable_bytes;
// For runs of 2ⁱ pages and more, where the search goes on.
static size_t search_from[64];

// Faults on fresh pages can cost more than collecting does, so all but a small start of a region gets huge pages.
static void prefer_huge_pages(char *start, size_t size) {
    if (size > SMALL_PREFIX)
        madvise(start + SMALL_PREFIX, size - SMALL_PREFIX, MADV_HUGEPAGE);
    madvise(start, min_size(size, SMALL_PREFIX), MADV_NOHUGEPAGE);
}

// The region has the owners, the spans, and the heap, whose small start ends where a huge page begins.
static bool reserve(size_t size) {
    size_t count = size / PAGE_BYTES, owners_size = round_up(count * sizeof(HeapSpan *), PAGE_BYTES);
    size_t tables_size = owners_size + round_up(count * sizeof(HeapSpan), PAGE_BYTES);
    size_t whole = tables_size + HUGE_PAGE + size;
    char *region = mmap(NULL, whole, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    if (region == MAP_FAILED)
        return false;
    if (mprotect(region, tables_size, PROT_READ | PROT_WRITE) != 0) {
        munmap(region, whole);
        return false;
    }
    size_t padding = -((uintptr_t)region + tables_size + SMALL_PREFIX) % HUGE_PAGE;
    heap_pages = (Pages){region + tables_size + padding, 0, (HeapSpan **)region};
    spans = (HeapSpan *)(region + owners_size);
    reserved_bytes = size;
    prefer_huge_pages(region, owners_size);
    prefer_huge_pages((char *)spans, tables_size - owners_size);
    prefer_huge_pages(heap_pages.start, size);
    return true;
}

static bool reserve_within_budget(void) {
    for (size_t size = heap_budget(); size >= SMALL_PREFIX; size -= size / 4)
        if (reserve(size - size % PAGE_BYTES))
            return true;
    return false;
}

static bool grow_to(size_t count) {
    if ((!reserved_bytes && !reserve_within_budget()) || count > reserved_bytes / PAGE_BYTES)
        return false;
    if (count * PAGE_BYTES > writable_bytes) {
        size_t size = min_size(SMALL_PREFIX + round_up(count * PAGE_BYTES, GROWTH_STEP), reserved_bytes);
        if (mprotect(heap_pages.start, size, PROT_READ | PROT_WRITE) != 0)
            return false;
        writable_bytes = size;
    }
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
    for (size_t i = 0; i < count; i++)
        heap_pages.owners[first + i] = span;
    return span;
}

void free_pages(HeapSpan *span) {
    memset((void *)&heap_pages.owners[span - spans], 0, span->page_count * sizeof(HeapSpan *));
}

void restart_page_search(void) {
    memset(search_from, 0, sizeof(search_from));
}

void return_pages(size_t kept_bytes) {
    for (size_t first = kept_bytes / PAGE_BYTES, end; first < heap_pages.count; first = end + 1) {
        for (end = first; end < heap_pages.count && !heap_pages.owners[end];)
            end++;
        if ((end - first) * PAGE_BYTES >= HUGE_PAGE)
            madvise(heap_pages.start + first * PAGE_BYTES, (end - first) * PAGE_BYTES, MADV_DONTNEED);
        if (end == heap_pages.count)
            heap_pages.count = first;
    }
}
