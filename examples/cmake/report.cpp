#include "stats.h"

#include <iostream>

static void print_summary() {
    const char *summary;
    std::cout << (stats_summary(&summary) == GTFL_OK ? summary : gtfl_last_error()) << '\n';
}

int main() {
    print_summary();
    for (int64_t sample : {3, 4, 6})
        if (stats_record(sample) != GTFL_OK)
            return 1;
    print_summary();
}
