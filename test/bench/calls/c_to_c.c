// The baseline: plain calls of a C function.
#include "../programs/support.h"

int64_t increment(int64_t n);

int main(void) {
    int64_t total = 0;
    for (int64_t calls = read_int(); calls > 0; calls--)
        total = increment(total);
    print_int(total);
}
