// Quicksort of random integers in place, with two indices that move toward each other.
#include "support.h"

static int64_t *random_values(int64_t count) {
    int64_t *values = arena_allocate(count * sizeof *values);
    int64_t seed = 1;
    for (int64_t i = 0; i < count; i++)
        values[i] = seed = next_random(seed);
    return values;
}

static void swap(int64_t *values, int64_t i, int64_t j) {
    int64_t saved = values[i];
    values[i] = values[j];
    values[j] = saved;
}

static void sort(int64_t *values, int64_t low, int64_t high) {
    if (low >= high)
        return;
    int64_t pivot = values[(low + high) / 2];
    int64_t i = low, j = high;
    while (i <= j) {
        while (values[i] < pivot)
            i++;
        while (values[j] > pivot)
            j--;
        if (i <= j)
            swap(values, i++, j--);
    }
    sort(values, low, j);
    sort(values, i, high);
}

static int64_t checksum(const int64_t *values, int64_t count) {
    int64_t hash = 0;
    for (int64_t i = 0; i < count; i++)
        hash = (hash * 31 + values[i]) % 1000000007;
    return hash;
}

int main(void) {
    int64_t count = read_int();
    int64_t *values = random_values(count);
    sort(values, 0, count - 1);
    print_int(checksum(values, count));
}
