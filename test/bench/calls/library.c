// Callees with the signatures of a real library, in an object of their own so that no caller can inline them.
#include "library.h"

struct Cursor {
    int step;
};

Cursor *open_cursor(void) {
    static Cursor cursor = {1};
    return &cursor;
}

Cursor *advance(Cursor *cursor, int *step) {
    *step = cursor->step;
    return cursor;
}

int64_t repeat(int64_t count, int64_t (*function)(int64_t)) {
    int64_t total = 0;
    while (count-- > 0)
        total = function(total);
    return total;
}
