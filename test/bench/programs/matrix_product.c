// The textbook product of two square matrices, each an array of rows.
#include "support.h"

static double **new_matrix(int64_t size) {
    double **matrix = arena_allocate(size * sizeof *matrix);
    for (int64_t i = 0; i < size; i++)
        matrix[i] = arena_allocate(size * sizeof **matrix);
    return matrix;
}

static double **pattern(int64_t size, int64_t step) {
    double **matrix = new_matrix(size);
    for (int64_t i = 0; i < size; i++)
        for (int64_t j = 0; j < size; j++)
            matrix[i][j] = (double)((i * step + j) % 17) / 16.0;
    return matrix;
}

static double **multiply(double **left, double **right, int64_t size) {
    double **product = new_matrix(size);
    for (int64_t i = 0; i < size; i++) {
        const double *row = left[i];
        for (int64_t j = 0; j < size; j++) {
            double sum = 0;
            for (int64_t k = 0; k < size; k++)
                sum += row[k] * right[k][j];
            product[i][j] = sum;
        }
    }
    return product;
}

static double total(double **matrix, int64_t size) {
    double sum = 0;
    for (int64_t i = 0; i < size; i++)
        for (int64_t j = 0; j < size; j++)
            sum += matrix[i][j];
    return sum;
}

int main(void) {
    int64_t size = read_int();
    double **left = pattern(size, 3), **right = pattern(size, 5);
    double **product = multiply(left, right, size);
    printf("%.4f\n", total(product, size));
}
