// The callee, in an object of its own so that no caller can inline it.
#include <stdint.h>

int64_t increment(int64_t n) {
    return n + 1;
}
