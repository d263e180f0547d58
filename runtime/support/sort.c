// Heapsort. Unlike qsort it allocates nothing, so a comparison may leave it by a jump.
#include "gtfl/support.h"

typedef struct {
    size_t *indices;
    CompareIndices *compare;
    void *context;
} Sorter;

static void exchange(const Sorter *sorter, size_t a, size_t b) {
    size_t held = sorter->indices[a];
    sorter->indices[a] = sorter->indices[b];
    sorter->indices[b] = held;
}

static bool is_before(const Sorter *sorter, size_t a, size_t b) {
    int order = sorter->compare(sorter->context, sorter->indices[a], sorter->indices[b]);
    return order ? order < 0 : sorter->indices[a] < sorter->indices[b];
}

static void sift_down(const Sorter *sorter, size_t parent, size_t count) {
    for (size_t child = 2 * parent + 1; child < count; parent = child, child = 2 * parent + 1) {
        child += child + 1 < count && is_before(sorter, child, child + 1);
        if (!is_before(sorter, parent, child))
            return;
        exchange(sorter, parent, child);
    }
}

void sort_indices(size_t *indices, size_t count, CompareIndices *compare, void *context) {
    Sorter sorter = {indices, compare, context};
    for (size_t i = 0; i < count; i++)
        indices[i] = i;
    for (size_t i = count / 2; i-- > 0;)
        sift_down(&sorter, i, count);
    while (count > 1) {
        exchange(&sorter, 0, --count);
        sift_down(&sorter, 0, count);
    }
}
