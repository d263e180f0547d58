// Counts the checks of a program built with -fprofile-checks, and reports the busiest at exit.
#include "internal.h"

#include <inttypes.h>
#include <stdlib.h>
#include <unistd.h>

enum { SITES_SHOWN = 20, TYPES_SHOWN = 4 };

typedef struct {
    GtflPlace place;
    const char *what;
    uint64_t runs, slow_runs;
    LIST(const GtflDescriptor *) seen;
} Tally;

static LIST(Tally *) tallies;

static int by_cost(const void *a, const void *b) {
    const Tally *x = *(Tally *const *)a, *y = *(Tally *const *)b;
    if (x->slow_runs != y->slow_runs)
        return x->slow_runs < y->slow_runs ? 1 : -1;
    return x->runs != y->runs ? (x->runs < y->runs ? 1 : -1) : strcmp(x->place, y->place);
}

static void report_tally(Text *out, const Tally *tally) {
    Text types = {0};
    for (size_t i = 0; i < tally->seen.count && i < TYPES_SHOWN; i++) {
        text_append(&types, i ? "; " : "");
        print_value_type(&types, tally->seen.items[i]);
    }
    if (tally->seen.count > TYPES_SHOWN)
        text_format(&types, "; and %zu more", tally->seen.count - TYPES_SHOWN);
    text_format(out, "%12" PRIu64 " %12" PRIu64 "  %s: %s, on %s\n", tally->slow_runs, tally->runs, tally->place,
                tally->what, text_string(&types));
    text_free(&types);
}

static void report(void) {
    Text out = {0};
    text_format(&out, "gtfl: check profile: %s\n", tallies.count ? "the busiest sites" : "no runtime check ran");
    if (tallies.count) {
        qsort((void *)tallies.items, tallies.count, sizeof(Tally *), by_cost);
        text_format(&out, "%12s %12s  %s\n", "slow", "runs", "site");
    }
    for (size_t i = 0; i < tallies.count && i < SITES_SHOWN; i++)
        report_tally(&out, tallies.items[i]);
    salvage_output();
    write_fully(STDERR_FILENO, out.bytes, out.length);
    text_free(&out);
}

void gtfl_start_profile(void) {
    static bool is_started;
    is_started = is_started || atexit(report) == 0;
}

void gtfl_count_check(GtflPlace place, const char *what, const GtflDescriptor *descriptor, bool is_slow) {
    static Map index; // (place, what) -> tally; (tally, descriptor) once it has been seen there
    Tally *tally = map_get(&index, place, what);
    if (!tally) {
        tally = map_put(&index, place, what, NEW(&permanent, Tally, place, what));
        PUSH(&permanent, tallies, tally);
    }
    tally->runs++;
    tally->slow_runs += is_slow;
    if (!map_get(&index, tally, descriptor))
        PUSH(&permanent, tally->seen, map_put(&index, tally, descriptor, descriptor));
}
