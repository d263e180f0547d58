#include <stdint.h>

typedef struct Cursor Cursor;

Cursor *open_cursor(void);
Cursor *advance(Cursor *cursor, int *step);
int64_t repeat(int64_t count, int64_t (*function)(int64_t));
