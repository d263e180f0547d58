// Decides when to collect, and whether a minor collection will do.
//
// A collection costs what it reads: the roots, and for a major one all that is alive. So the program may allocate in
// proportion to that before the next, which makes the cost of a byte constant however large the heap is. A major
// collection gives the heap headroom in proportion to what is alive. Young objects and those that have become old since
// share it, and when little is left, the next collection is major again.
#include "heap.h"

#include <stdlib.h>

// Less would not pay for the fixed cost of a collection, and more would not stay in the processor's caches.
static const size_t LEAST_ALLOWANCE = (size_t)4 << 20;

// So much memory is cheap, and a heap that is small beside it gets more headroom.
static const size_t CHEAP_HEADROOM = (size_t)48 << 20;

enum {
    SMALL_HEADROOM_PERCENT = 300,
    ALLOWANCE_PER_SURVIVOR = 4,      // where much survives, waiting longer lets more of it die first
    HEADROOM_PERCENT = 80,           // of what is alive: memory traded for time
    ALLOWANCE_PER_ROOT_BYTE = 4,     // so that reading roots takes a small part of the time
    OLD_BYTES_PER_ALLOWED = 8,       // every collection also walks over all pages
    BYTES_SKIPPED_PER_READ = 64,     // allocating, or passing over a span, is about this much cheaper than marking
    PEAK_KEPT_PERCENT = 75,          // at each major collection, so that pages go back only when a phase is over
    POOR_YIELD_FRACTION = 16,        // a collection that frees less than one part in so many was hardly worth it
    MOST_POOR_YIELDS = 3,            // in a row, before a full heap counts as exhausted
    MINORS_PER_MAJOR_IN_STRESS = 8,  // minor collections can go wrong in more ways
    BYTES_PER_TURN_IN_STRESS = 4096, // a large heap gets fewer collections, so that a test ends
};

static size_t percent(size_t bytes, size_t share) {
    return bytes / 100 * share;
}

static size_t live, headroom;        // as of the last major collection
static size_t allocated_since_major; // before the last minor collection
static size_t survivors;             // of the last minor collection, that had to be read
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

static size_t wanted_allowance(void) {
    return max_size(LEAST_ALLOWANCE, ALLOWANCE_PER_ROOT_BYTE * root_bytes() + ALLOWANCE_PER_SURVIVOR * survivors +
                                         old_bytes() / OLD_BYTES_PER_ALLOWED);
}

static size_t allowance(void) {
    return max_size(max_size(LEAST_ALLOWANCE, stack_bytes()), min_size(wanted_allowance(), room_left()));
}

// Either the old objects leave too little room, or marking them too adds little: to the cost of this collection, or to
// that of all since the last major one.
static bool is_major_due(void) {
    bool lacks_room = room_left() <= min_size(wanted_allowance(), headroom / 2);
    size_t added_cost = census.old[GTFL_FIELDS] + old_bytes() / BYTES_SKIPPED_PER_READ;
    size_t cost_since_major = (allocated_since_major + nursery.allocated) / BYTES_SKIPPED_PER_READ;
    return lacks_room || added_cost <= root_bytes() / 2 + cost_since_major;
}

static void collect_young(void) {
    allocated_since_major += nursery.allocated;
    size_t before = census.old[GTFL_FIELDS];
    collect(false);
    survivors = min_size(census.old[GTFL_FIELDS] - before, CHEAP_HEADROOM / 2 / ALLOWANCE_PER_SURVIVOR);
}

static void collect_all(void) {
    recent_peak = max_size(old_bytes() + nursery.allocated, percent(recent_peak, PEAK_KEPT_PERCENT));
    collect(true);
    allocated_since_major = 0;
    live = old_bytes();
    headroom = max_size(percent(live + stack_bytes(), HEADROOM_PERCENT),
                        min_size(percent(live, SMALL_HEADROOM_PERCENT), CHEAP_HEADROOM)) +
               2 * LEAST_ALLOWANCE;
    return_pages(2 * max_size(recent_peak, live + headroom));
}

static bool is_poor_yield(size_t before, size_t after) {
    return after > before - before / POOR_YIELD_FRACTION;
}

// A program that has all but filled the heap would otherwise do little but collect, for a long time.
bool collect_for_room(void) {
    static size_t poor_yields;
    size_t before = old_bytes() + nursery.allocated;
    collect_all();
    poor_yields = is_poor_yield(before, live) ? poor_yields + 1 : 0;
    return poor_yields < MOST_POOR_YIELDS;
}

static void collect_under_stress(void) {
    static size_t count;
    if (stress_countdown-- > 1)
        return;
    collect(++count % MINORS_PER_MAJOR_IN_STRESS == 0);
    stress_countdown = stress_interval + (old_bytes() + stack_bytes()) / BYTES_PER_TURN_IN_STRESS;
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
