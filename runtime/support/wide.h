// The 128-bit arithmetic in which most floats are converted exactly, to decimal and from it.
#ifndef GTFL_WIDE_H
#define GTFL_WIDE_H

typedef unsigned __int128 Wide;

enum { WIDE_BITS = 128 };

static inline Wide power_of_five(int exponent) {
    Wide power = 1;
    for (Wide square = 5; exponent; exponent /= 2, square *= square)
        power *= exponent % 2 ? square : 1;
    return power;
}

#endif
