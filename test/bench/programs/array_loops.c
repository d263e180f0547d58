// Short loops over arrays of integers that fit the cache: a map, a scan, a reversal, a scatter and a reduction.
#include "support.h"

enum { VALUE_LIMIT = 1024 };

static void scramble(int64_t *values, int64_t count, int64_t offset) {
    for (int64_t i = 0; i < count; i++)
        values[i] = (values[i] * 5 + offset + i) & (VALUE_LIMIT - 1);
}

static void prefix_sums(const int64_t *values, int64_t *sums, int64_t count) {
    int64_t total = 0;
    for (int64_t i = 0; i < count; i++) {
        total += values[i];
        sums[i] = total;
    }
}

static void reverse(int64_t *values, int64_t count) {
    int64_t last = count - 1;
    for (int64_t i = 0; i < count / 2; i++) {
        int64_t saved = values[i];
        values[i] = values[last - i];
        values[last - i] = saved;
    }
}

static void tally(const int64_t *values, int64_t count, int64_t *counts) {
    for (int64_t i = 0; i < count; i++)
        counts[values[i]]++;
}

static int64_t dot(const int64_t *left, const int64_t *right, int64_t count) {
    int64_t total = 0;
    for (int64_t i = 0; i < count; i++)
        total += left[i] * right[i];
    return total;
}

int main(void) {
    int64_t size = read_int();
    int64_t *values = arena_allocate(size * sizeof *values);
    int64_t *sums = arena_allocate(size * sizeof *sums);
    int64_t counts[VALUE_LIMIT] = {0};
    for (int64_t i = 0; i < size; i++)
        values[i] = 1;
    int64_t checksum = 0;
    for (int64_t pass = 1; pass <= size; pass++) {
        scramble(values, size, pass);
        prefix_sums(values, sums, size);
        reverse(values, size);
        tally(values, size, counts);
        checksum = (checksum + dot(values, sums, size)) % 1000000007;
    }
    print_int(checksum);
    print_int(dot(counts, counts, VALUE_LIMIT));
}
