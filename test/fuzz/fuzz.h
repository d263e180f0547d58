// A fuzz target. Without libFuzzer, replay.c runs it on given files.
#ifndef GTFL_FUZZ_H
#define GTFL_FUZZ_H

#include "gtfl/support.h"

#include <stdio.h>
#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static inline void require(bool holds, const char *what) {
    if (holds)
        return;
    fprintf(stderr, "fuzz: %s\n", what);
    abort();
}

#endif
