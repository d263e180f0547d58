// Counts the steps of the Collatz sequence from each argument.
#include "collatz.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

static int64_t peak;

void on_new_peak(int64_t value) {
    peak = value;
}

int main(int count, char **arguments) {
    for (int i = 1; i < count; i++) {
        int64_t steps;
        if (collatz_steps(strtoll(arguments[i], NULL, 10), &steps) == GTFL_OK)
            printf("%s: %" PRId64 " steps, by way of %" PRId64 "\n", arguments[i], steps, peak);
        else
            printf("%s: %s\n", arguments[i], gtfl_last_error());
    }
}
