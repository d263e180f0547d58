// Prices a book of European options at a range of interest rates: records of floats and the math library.
#include "support.h"
#include <math.h>

typedef struct {
    double spot, strike, volatility, years;
    bool is_call;
} Contract;

// The polynomial approximation of Zelen and Severo.
static double normal_cdf(double x) {
    double t = 1 / (1 + 0.2316419 * fabs(x));
    double series = t * (0.31938153 + t * (-0.356563782 + t * (1.781477937 + t * (-1.821255978 + t * 1.330274429))));
    double tail = 0.3989422804014327 * exp(-0.5 * x * x) * series;
    return x < 0 ? tail : 1 - tail;
}

static double price(const Contract *contract, double rate) {
    double spread = contract->volatility * sqrt(contract->years);
    double d1 = (log(contract->spot / contract->strike) + rate * contract->years) / spread + 0.5 * spread;
    double discounted = contract->strike * exp(-rate * contract->years);
    double call = contract->spot * normal_cdf(d1) - discounted * normal_cdf(d1 - spread);
    return contract->is_call ? call : call - contract->spot + discounted;
}

static Contract numbered_contract(int i) {
    return (Contract){.spot = 80 + i % 41,
                      .strike = 90 + i % 23,
                      .volatility = 0.1 + 0.02 * (i % 13),
                      .years = 0.25 * (1 + i % 8),
                      .is_call = i % 3 != 0};
}

static double book_value(const Contract *book, int size, double rate) {
    double value = 0;
    for (int i = 0; i < size; i++)
        value += price(&book[i], rate);
    return value;
}

int main(void) {
    int size = (int)read_int();
    Contract *book = arena_allocate(size * sizeof *book);
    for (int i = 0; i < size; i++)
        book[i] = numbered_contract(i);
    double total = 0;
    for (int step = 1; step <= size; step++)
        total += book_value(book, size, 0.1 * step / size);
    printf("%.6f\n", total / size);
}
