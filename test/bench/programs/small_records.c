// Counts the steps of the Mandelbrot iteration over a grid, with complex numbers as small immutable records.
#include "support.h"

typedef struct {
    double re, im;
} Complex;

static Complex add(Complex a, Complex b) {
    return (Complex){a.re + b.re, a.im + b.im};
}

static Complex multiply(Complex a, Complex b) {
    return (Complex){a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re};
}

static double squared_norm(Complex a) {
    return a.re * a.re + a.im * a.im;
}

static int escape_time(Complex c) {
    int steps = 0;
    for (Complex z = c; steps < 200 && squared_norm(z) <= 4; z = add(multiply(z, z), c))
        steps++;
    return steps;
}

static int64_t total_steps(int size) {
    double spacing = 2.5 / size;
    int64_t total = 0;
    for (int row = 0; row < size; row++)
        for (int column = 0; column < size; column++)
            total += escape_time((Complex){spacing * column - 2, spacing * row - 1.25});
    return total;
}

int main(void) {
    print_int(total_steps((int)read_int()));
}
