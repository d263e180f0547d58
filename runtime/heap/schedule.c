// Decides when to collect, and whether a minor collection will do.
//
// A major collection gives the heap headroom in proportion to what is alive. Young objects and those that have become
// old since then share it.
#include "heap.h"

#include <stdlib.h>

static const size_t LEAST_ALLOWANCE = (size_t)4 << 20;

static size_t live, headroom;        // as of the last major collection
static size_t allocated_since_major; // before the last minor collection
static size_t recent_peak;           // fades with each major collection
static size_t stress_interval, stress_countdown;

static size_t old_bytes(void) {
    return census.old[GTFL_NO_POINTERS] + census.old[GTFL_FIELDS] + census.old[GTFL_CELLS];
}

static size_t stack_bytes(void) {
    return (size_t)(stack_top() - (char *)__builtin_frame_address(0));
}

// What every collection reads.
static size_t root_bytes(void) {
    return stack_bytes() + census.globals + census.old[GTFL_CELLS];
}

static size_t room_left(void) {
    return max_size(live + headroom, old_bytes()) - old_bytes();
}

// Enough allocation to pay for reading the roots, and for what walks over all pages.
static size_t wanted_allowance(void) {
    return max_size(LEAST_ALLOWANCE, 4 * root_bytes() + old_bytes() / 8);
}

static size_t allowance(void) {
    return max_size(max_size(LEAST_ALLOWANCE, stack_bytes()), min_size(wanted_allowance(), room_left()));
}

// Either the old objects leave too little room, or marking them too adds little: to the cost of this collection, or to
// that of all since the last major one.
static bool is_major_due(void) {
    size_t added_cost = census.old[GTFL_FIELDS] + old_bytes() / 64;
    return room_left() <= min_size(wanted_allowance(), headroom / 2) ||
           added_cost <= root_bytes() / 2 + (allocated_since_major + nursery.allocated) / 64;
}

static void collect_young(void) {
    allocated_since_major += nursery.allocated;
    collect(false);
}

static void collect_all(void) {
    recent_peak = max_size(old_bytes() + nursery.allocated, recent_peak / 4 * 3);
    collect(true);
    allocated_since_major = 0;
    live = old_bytes();
    headroom = (live + stack_bytes()) / 5 * 4 + 2 * LEAST_ALLOWANCE;
    return_pages(2 * max_size(recent_peak, live + headroom));
}

// A program that has all but filled the heap would otherwise do little but collect, for a long time.
bool collect_for_room(void) {
    enum { MOST_POOR_YIELDS = 3 };
    static int poor_yields; // in a row
    size_t before = old_bytes() + nursery.allocated;
    collect_all();
    poor_yields = live > before / 16 * 15 ? poor_yields + (poor_yields < MOST_POOR_YIELDS) : 0;
    return poor_yields < MOST_POOR_YIELDS;
}

// Most collections are minor, as those can go wrong in more ways. A large heap gets fewer, so that a test ends.
static void collect_under_stress(void) {
    static size_t count;
    if (stress_countdown-- > 1)
        return;
    collect(++count % 8 == 0);
    stress_countdown = stress_interval + (old_bytes() + stack_bytes()) / 4096;
}

static void start_schedule(void) {
    const char *interval = getenv("GTFL_COLLECT_EVERY");
    stress_interval = interval ? strtoul(interval, NULL, 10) : 0;
    nursery.is_stressed = stress_interval;
    headroom = 2 * LEAST_ALLOWANCE;
}

void collect_if_due(void) {
    if (!headroom)
        start_schedule();
    if (nursery.is_stressed) {
        collect_under_stress();
        return;
    }
    // The stack may have grown since the allowance was set.
    if (nursery.allocated >= allowance()) {
        if (is_major_due())
            collect_all();
        else
            collect_young();
    }
    nursery.allowance = allowance();
}
