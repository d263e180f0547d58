// What the C programs share. It is all inline, as it would be if each program had its own copy.
#ifndef BENCH_SUPPORT_H
#define BENCH_SUPPORT_H

#include "../everyday/arena.h"

#include <inttypes.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

static inline _Noreturn void die(const char *message) {
    fprintf(stderr, "%s\n", message);
    exit(EXIT_FAILURE);
}

static inline int64_t read_int(void) {
    int64_t number;
    if (scanf("%" SCNd64, &number) != 1)
        die("expected an integer");
    return number;
}

static inline void print_int(int64_t number) {
    printf("%" PRId64 "\n", number);
}

// A program that drops nodes as it runs reuses them, which keeps them in the cache. They must all be of one size.
static void *spare_nodes;

static inline void *allocate_node(size_t size) {
    void *node = spare_nodes;
    if (!node)
        return arena_allocate(size);
    memcpy((void *)&spare_nodes, node, sizeof spare_nodes);
    return node;
}

static inline void recycle_node(void *node) {
    memcpy(node, (void *)&spare_nodes, sizeof spare_nodes);
    spare_nodes = node;
}

// Lehmer's generator: its products fit the 63 bits of OCaml's integers.
static inline int64_t next_random(int64_t seed) {
    return seed * 48271 % 2147483647;
}

#endif
