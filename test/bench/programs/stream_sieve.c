// Finds the nth prime with a lazy stream that gains a filter for each prime: short-lived closures and deep calls.
#include "support.h"

typedef struct Thunk Thunk;

typedef struct {
    int64_t head;
    Thunk *rest;
} Stream;

// A thunk owns its source and is forced at most once.
struct Thunk {
    Stream (*resume)(int64_t number, Thunk *source);
    int64_t number;
    Thunk *source;
};

static Thunk *delay(Stream (*resume)(int64_t, Thunk *), int64_t number, Thunk *source) {
    Thunk *thunk = allocate_node(sizeof *thunk);
    *thunk = (Thunk){resume, number, source};
    return thunk;
}

static Stream force(Thunk *thunk) {
    Thunk saved = *thunk;
    recycle_node(thunk);
    return saved.resume(saved.number, saved.source);
}

static Stream count_from(int64_t n, Thunk *no_source) {
    return (Stream){n, delay(count_from, n + 1, no_source)};
}

static Stream drop_multiples(int64_t prime, Thunk *source) {
    Stream stream = force(source);
    while (stream.head % prime == 0)
        stream = force(stream.rest);
    return (Stream){stream.head, delay(drop_multiples, prime, stream.rest)};
}

static Stream sieve_after(int64_t prime, Thunk *source);

static Stream sieve(Stream stream) {
    return (Stream){stream.head, delay(sieve_after, stream.head, stream.rest)};
}

static Stream sieve_after(int64_t prime, Thunk *source) {
    return sieve(drop_multiples(prime, source));
}

int main(void) {
    Stream primes = sieve(count_from(2, NULL));
    for (int64_t index = read_int(); index > 0; index--)
        primes = force(primes.rest);
    print_int(primes.head);
}
