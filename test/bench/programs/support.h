// What the C programs share. It is all inline, as it would be if each program had its own copy.
#ifndef BENCH_SUPPORT_H
#define BENCH_SUPPORT_H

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

static inline void *allocate(size_t size) {
    void *memory = malloc(size);
    if (!memory)
        die("out of memory");
    return memory;
}

static inline void *allocate_zeroed(size_t count, size_t size) {
    void *memory = calloc(count, size);
    if (!memory)
        die("out of memory");
    return memory;
}

// Lehmer's generator: its products fit the 63 bits of OCaml's integers.
static inline int64_t next_random(int64_t seed) {
    return seed * 48271 % 2147483647;
}

#endif
