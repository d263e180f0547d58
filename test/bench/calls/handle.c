// Calls with a handle, an out-parameter and a result that may be null.
#include "../programs/support.h"
#include "library.h"

int main(void) {
    Cursor *cursor = open_cursor();
    int64_t total = 0;
    for (int64_t calls = read_int(); calls > 0; calls--) {
        int step = 0;
        if (!advance(cursor, &step))
            die("no cursor");
        total += step;
    }
    print_int(total);
}
