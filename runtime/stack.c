// The large stack on which GTFL code runs, and its share of the memory.
//
// An executable starts with all of it, and finds its end by a fault. A library may not take over its host's signals, so
// its functions compare against gtfl_stack_limit, below which there is room left for the runtime and for C. That lets
// it start small, and leave the address space to other libraries.
#include "internal.h"
#include "valgrind.h"

#include <sys/mman.h>

static const size_t GUARD_SIZE = (size_t)2 << 20, MARGIN = (size_t)4 << 20, FIRST_SIZE = (size_t)6 << 20;

char *gtfl_stack_limit;
static Region region;
static size_t size;      // of the part that can be used, which ends at the top
static size_t heap_size; // as last shared
static bool is_growing;

char *stack_top(void) {
    return region.start + region.size;
}

char *stack_bottom(void) {
    return stack_top() - size;
}

bool is_on_stack(const void *address) {
    return (uintptr_t)address - (uintptr_t)region.start < region.size;
}

bool is_past_stack(const void *address) {
    return is_on_stack(address) && (const char *)address < stack_bottom();
}

static size_t largest_size(size_t heap_bytes) {
    size_t joint = memory_budget()->joint;
    size_t largest = min_size(region.size - GUARD_SIZE, joint - min_size(joint, heap_bytes));
    return largest - largest % HUGE_PAGE;
}

static bool resize(size_t wanted) {
    if (wanted < size)
        decommit(&region, stack_bottom(), size - wanted);
    if (wanted > size) {
        if (!commit(&region, stack_top() - wanted, wanted - size))
            return false;
        // Huge pages make deep recursion cheap, but one at the top would make every start clear two megabytes.
        prefer_huge_pages(stack_top() - wanted, wanted - size, true);
        if (!size)
            prefer_huge_pages(stack_top() - HUGE_PAGE, HUGE_PAGE, false);
    }
    size = wanted;
    gtfl_stack_limit = stack_bottom() + MARGIN;
    return true;
}

// Settles for less if the process has no room for that much.
static bool grow_toward(size_t wanted) {
    for (wanted = min_size(wanted, largest_size(heap_size)); wanted > max_size(size, MARGIN);) {
        if (resize(wanted))
            return true;
        wanted = size + (wanted - size) / HUGE_PAGE / 2 * HUGE_PAGE;
    }
    return false;
}

bool make_stack(bool grows_on_demand) {
    if (!region.size) {
        region = new_region(round_up(max_size(memory_budget()->stack, GUARD_SIZE + FIRST_SIZE), HUGE_PAGE));
        if (region.size)
            (void)VALGRIND_STACK_REGISTER(region.start, stack_top());
    }
    is_growing = grows_on_demand;
    return region.size && grow_toward(is_growing ? FIRST_SIZE : SIZE_MAX);
}

void gtfl_extend_stack(void) {
    while ((char *)__builtin_frame_address(0) < gtfl_stack_limit)
        if (!grow_toward(2 * size))
            fail_for_stack();
}

void release_stack(void) {
    if (is_growing)
        resize(min_size(size, FIRST_SIZE));
    madvise(stack_bottom(), size, MADV_DONTNEED);
}

bool share_memory_with_heap(size_t heap_bytes) {
    size_t largest = largest_size(heap_bytes), depth = (size_t)(stack_top() - (char *)__builtin_frame_address(0));
    if (heap_bytes > heap_size && largest < depth + MARGIN)
        return false;
    bool has_shrunk = heap_bytes < heap_size;
    heap_size = heap_bytes;
    if (largest < size)
        resize(largest);
    else if (has_shrunk && !is_growing)
        grow_toward(SIZE_MAX);
    return true;
}
