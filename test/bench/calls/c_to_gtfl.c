// Calls into GTFL, through the header that gtflc writes for counter.gtfl.
#include "../programs/support.h"
#include "counter.h"

int main(void) {
    int64_t total = 0;
    for (int64_t calls = read_int(); calls > 0; calls--)
        if (counter_increment(total, &total) != GTFL_OK)
            die(gtfl_last_error());
    print_int(total);
}
