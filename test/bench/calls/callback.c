// Calls from a library back into C.
#include "../programs/support.h"
#include "library.h"

static int64_t add_one(int64_t n) {
    return n + 1;
}

int main(void) {
    print_int(repeat(read_int(), add_one));
}
