// Pipelines of map, filter and fold over lists, with callbacks that take a context.
#include "support.h"

typedef struct List {
    int64_t head;
    struct List *tail;
} List;

typedef struct {
    int64_t (*call)(const void *context, int64_t x);
    const void *context;
} Function;

static List *cons(int64_t head, List *tail) {
    List *list = allocate_node(sizeof *list);
    *list = (List){head, tail};
    return list;
}

static void free_list(List *list) {
    while (list) {
        List *tail = list->tail;
        recycle_node(list);
        list = tail;
    }
}

static List *range(int64_t low, int64_t high) {
    List *list = NULL;
    for (int64_t n = high; n >= low; n--)
        list = cons(n, list);
    return list;
}

static List *map(Function f, const List *list) {
    List *result = NULL;
    for (List **end = &result; list; list = list->tail) {
        *end = cons(f.call(f.context, list->head), NULL);
        end = &(*end)->tail;
    }
    return result;
}

static List *filter(bool (*keep)(const void *, int64_t), const void *context, const List *list) {
    List *result = NULL;
    for (List **end = &result; list; list = list->tail) {
        if (keep(context, list->head)) {
            *end = cons(list->head, NULL);
            end = &(*end)->tail;
        }
    }
    return result;
}

static int64_t fold(int64_t (*combine)(int64_t, int64_t), int64_t result, const List *list) {
    for (; list; list = list->tail)
        result = combine(result, list->head);
    return result;
}

typedef struct {
    Function outer, inner;
} Composition;

static int64_t call_composition(const void *context, int64_t x) {
    const Composition *both = context;
    return both->outer.call(both->outer.context, both->inner.call(both->inner.context, x));
}

static int64_t add(int64_t a, int64_t b) {
    return a + b;
}

static int64_t max(int64_t a, int64_t b) {
    return a > b ? a : b;
}

static int64_t add_offset(const void *offset, int64_t x) {
    return *(const int64_t *)offset + x;
}

static int64_t square(const void *context, int64_t x) {
    (void)context;
    return x * x;
}

static int64_t residue(const void *context, int64_t x) {
    (void)context;
    return x % 1009;
}

static bool is_coprime_to_three(const void *context, int64_t x) {
    (void)context;
    return x % 3 != 0;
}

static bool is_below_residue(const void *pass, int64_t x) {
    return x < *(const int64_t *)pass % 1009;
}

static int64_t score(const List *numbers, int64_t pass) {
    Composition shifted_square = {{square, NULL}, {add_offset, &pass}};
    List *squares = map((Function){call_composition, &shifted_square}, numbers);
    List *coprime = filter(is_coprime_to_three, NULL, squares);
    List *residues = map((Function){residue, NULL}, coprime);
    List *small = filter(is_below_residue, &pass, residues);
    int64_t result = fold(add, 0, small) + fold(max, 0, residues);
    free_list(squares);
    free_list(coprime);
    free_list(residues);
    free_list(small);
    return result;
}

int main(void) {
    List *numbers = range(1, read_int());
    int64_t passes = read_int(), total = 0;
    for (int64_t pass = 1; pass <= passes; pass++)
        total += score(numbers, pass);
    print_int(total);
}
