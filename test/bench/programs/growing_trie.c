// Fills a persistent binary trie. Each insertion copies a path, so most new nodes die while the heap grows.
// Versions share nodes, which count their references. A node without children is a leaf.
#include "support.h"

typedef struct Trie {
    struct Trie *zero, *one;
    int value, references;
} Trie;

static Trie *retain(Trie *trie) {
    if (trie)
        trie->references++;
    return trie;
}

static void release(Trie *trie) {
    if (!trie || --trie->references > 0)
        return;
    release(trie->zero);
    release(trie->one);
    recycle_node(trie);
}

static Trie *node(Trie *zero, Trie *one, int value) {
    Trie *trie = allocate_node(sizeof *trie);
    *trie = (Trie){zero, one, value, .references = 1};
    return trie;
}

static Trie *insert(const Trie *trie, int64_t bit, int64_t key, int value) {
    if (bit == 0)
        return node(NULL, NULL, value);
    Trie *zero = trie ? trie->zero : NULL, *one = trie ? trie->one : NULL;
    if ((key & bit) == 0)
        return node(insert(zero, bit / 2, key, value), retain(one), 0);
    return node(retain(zero), insert(one, bit / 2, key, value), 0);
}

static int64_t checksum(const Trie *trie) {
    if (!trie)
        return 1;
    return trie->zero || trie->one ? (3 * checksum(trie->zero) + checksum(trie->one)) & 0xffffff : trie->value;
}

int main(void) {
    int64_t count = read_int();
    Trie *trie = NULL;
    for (int64_t i = 1; i <= count; i++) {
        Trie *next = insert(trie, 0x200000, 3 * i ^ i % 61, (int)i);
        release(trie);
        trie = next;
    }
    print_int(checksum(trie));
}
