// The doubly recursive Fibonacci function.
#include "../programs/support.h"

static int64_t fib(int64_t n) {
    return n < 2 ? n : fib(n - 1) + fib(n - 2);
}

int main(void) {
    print_int(fib(read_int()));
}
