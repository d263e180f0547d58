// Counts the steps of Collatz sequences with a state machine: four functions that call each other in tail position.
// It relies on the optimiser to turn those calls into jumps.
#include "support.h"

static int64_t inspect(int64_t first, int64_t n, int64_t steps);

static int64_t start(int64_t first, int64_t steps) {
    return first == 0 ? steps : inspect(first, first, steps);
}

static int64_t halve(int64_t first, int64_t n, int64_t steps) {
    return inspect(first, n / 2, steps + 1);
}

static int64_t triple(int64_t first, int64_t n, int64_t steps) {
    return halve(first, 3 * n + 1, steps + 1);
}

static int64_t inspect(int64_t first, int64_t n, int64_t steps) {
    if (n == 1)
        return start(first - 1, steps);
    return n % 2 == 0 ? halve(first, n, steps) : triple(first, n, steps);
}

int main(void) {
    print_int(start(read_int(), 0));
}
