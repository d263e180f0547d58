// Two functions that call each other in tail position, kept apart so that each step is a jump.
#include "../programs/support.h"

static bool odd(int64_t n);

__attribute__((noinline)) static bool even(int64_t n) {
    return n == 0 ? true : odd(n - 1);
}

__attribute__((noinline)) static bool odd(int64_t n) {
    return n == 0 ? false : even(n - 1);
}

int main(void) {
    puts(even(read_int()) ? "true" : "false");
}
