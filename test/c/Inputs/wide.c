// Functions for every type that crosses to C.
#include <errno.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

int64_t widths(int8_t a, uint8_t b, int16_t c, uint16_t d, uint32_t e, uint64_t f, float g, int8_t h, uint16_t i) {
    return (int64_t)a + b + c + d + e + (int64_t)f + (int64_t)g + h + i;
}

int8_t low_byte(int64_t number) {
    return (int8_t)number;
}
uint16_t low_half(int64_t number) {
    return (uint16_t)number;
}
uint64_t unsigned_of(int64_t number) {
    return (uint64_t)number;
}
float halved(float number) {
    return number / 2;
}
const char *name_or_null(const char *name) {
    return name ? strchr(name, 'x') : "none";
}

struct counter {
    int count;
};
static struct counter only_counter;
struct counter *find_counter(bool exists) {
    return exists ? &only_counter : NULL;
}
int open_counter(struct counter **found) {
    *found = &only_counter;
    return 0;
}
int bump(struct counter *counter) {
    return counter ? ++counter->count : -1;
}

void divide(int a, int b, int *quotient, uint8_t *rest) {
    *quotient += a / b;
    if (rest)
        *rest = (uint8_t)(a % b);
}

int64_t sum_bytes(const unsigned char *bytes, size_t count) {
    int64_t sum = 0;
    while (count--)
        sum += bytes[count];
    return sum;
}

const void *double_all(int64_t *numbers, size_t count) {
    while (count--)
        numbers[count] *= 2;
    return numbers;
}

void negate_all(int16_t *numbers, float *reals, size_t count) {
    while (count--) {
        numbers[count] = (int16_t)-numbers[count];
        reals[count] = -reals[count];
    }
}

size_t total_length(const char *const *words) {
    return *words ? strlen(*words) + total_length(words + 1) : 0;
}
int fail_with(int reason) {
    errno = reason;
    return -1;
}
int read_errno(void) {
    return errno;
}

// ---- Structs by value, one for each way to pass them

typedef struct {
    uint8_t r, g, b;
} Colour;
typedef struct {
    float x, y, z;
} Floats;
typedef struct {
    double a[4];
} Doubles;
typedef struct {
    double weight;
    int count;
} Mixed;
typedef struct {
    float scale;
    int8_t shift;
    int64_t id;
} Packed;
typedef struct {
    char name[6];
    Mixed inner;
    int16_t marks[3];
    bool is_set;
} Large;

Colour brighter(Colour c) {
    return (Colour){c.r + 1, c.g + 2, c.b + 3};
}
Floats rotated(Floats v) {
    return (Floats){v.y, v.z, v.x};
}
Doubles reversed(Doubles d) {
    return (Doubles){{d.a[3], d.a[2], d.a[1], d.a[0]}};
}
Mixed heavier(Mixed m, Packed p) {
    return (Mixed){m.weight * p.scale, m.count + p.shift + (int)p.id};
}

Large renamed(int first, Large large, int last) {
    large.name[0] = 'X';
    large.marks[2] = (int16_t)(first + last + large.inner.count);
    large.is_set = !large.is_set;
    return large;
}

// The registers run out in the middle of each struct.
double crowded(int a, int b, int c, int d, int e, Packed p, int f, int g, Packed q, Floats u, Floats v, Floats w,
               Floats x, Floats y, double z) {
    return a + b + c + d + e + f + g + (double)(p.id + q.id + p.shift + q.shift) + u.x + v.y + w.z + x.x + y.y + y.z +
           z;
}

// ---- Structs by pointer

struct node {
    uint8_t kind;
    double weight;
    char name[5];
    struct node *next;
    const char *note;
    int (*visit)(int);
};

size_t node_size(void) {
    return sizeof(struct node);
}

double walk(const struct node *node) {
    return node ? node->kind + node->weight + (double)strlen(node->name) +
                      (node->note ? (double)strlen(node->note) : 0) + (node->visit ? node->visit(1000) : 0) +
                      walk(node->next)
                : 0;
}

// ---- Callbacks

static int (*kept[3000])(int);
static int kept_count, turns;

void keep(int (*callback)(int)) {
    kept[kept_count++] = callback;
}
int call_kept(int index, int argument) {
    return kept[index](argument);
}
int finished_turns(void) {
    return turns;
}

int repeat(int count, int (*callback)(void *, int), void *data) {
    int sum = 0;
    for (turns = 0; turns < count; turns++)
        sum += callback(data, turns);
    return sum;
}

double of_all_kinds(float (*callback)(int8_t, bool, float, const char *, const char *, struct counter *, double,
                                      uint16_t, int, int, int)) {
    return callback(-1, true, 0.5F, "text", NULL, &only_counter, 2.5, 65535, 1, 2, 3);
}

int with_cell(void (*callback)(int *, const int *)) {
    static const int constant = 5;
    int cell = 1;
    callback(&cell, &constant);
    return cell;
}

bool maybe_call(bool (*callback)(void)) {
    return callback && callback();
}
