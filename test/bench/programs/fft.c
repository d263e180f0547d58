// Radix-2 Fourier transforms in place, there and back, of a signal whose length is a power of two.
#include "support.h"
#include <math.h>

static void swap(double *values, int64_t i, int64_t j) {
    double saved = values[i];
    values[i] = values[j];
    values[j] = saved;
}

static void reverse_index_bits(double *re, double *im, int64_t size) {
    int64_t j = 0;
    for (int64_t i = 1; i < size; i++) {
        int64_t bit = size / 2;
        for (; j >= bit; bit /= 2)
            j -= bit;
        j += bit;
        if (i < j) {
            swap(re, i, j);
            swap(im, i, j);
        }
    }
}

static void combine(double *re, double *im, int64_t size, int64_t half, double angle) {
    double step_re = cos(angle), step_im = sin(angle);
    for (int64_t start = 0; start < size; start += 2 * half) {
        double turn_re = 1, turn_im = 0;
        for (int64_t i = start; i < start + half; i++) {
            int64_t j = i + half;
            double odd_re = re[j] * turn_re - im[j] * turn_im;
            double odd_im = re[j] * turn_im + im[j] * turn_re;
            re[j] = re[i] - odd_re;
            im[j] = im[i] - odd_im;
            re[i] += odd_re;
            im[i] += odd_im;
            double next_re = turn_re * step_re - turn_im * step_im;
            turn_im = turn_re * step_im + turn_im * step_re;
            turn_re = next_re;
        }
    }
}

static void transform(double *re, double *im, int64_t size, double direction) {
    reverse_index_bits(re, im, size);
    for (int64_t half = 1; half < size; half *= 2)
        combine(re, im, size, half, direction * M_PI / (double)half);
    double scale = 1 / sqrt((double)size);
    for (int64_t i = 0; i < size; i++) {
        re[i] *= scale;
        im[i] *= scale;
    }
}

int main(void) {
    int64_t size = read_int();
    int64_t passes = read_int();
    double *re = arena_allocate(size * sizeof *re), *im = arena_allocate(size * sizeof *im);
    for (int64_t i = 0; i < size; i++)
        re[i] = (double)(i * i % 31);
    double checksum = 0;
    for (int64_t pass = 1; pass <= passes; pass++) {
        transform(re, im, size, -1);
        checksum = checksum + fabs(re[pass % size]) + fabs(im[pass % size]);
        transform(re, im, size, 1);
    }
    printf("%.6f\n", checksum);
}
