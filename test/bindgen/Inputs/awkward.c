#include "awkward.h"

#include <stdlib.h>
#include <string.h>

int counter = 7;
const char greeting[] = "hello";
Foo shared_foo = {2.5};

int match(int end) { return end + 1; }
int match_(int end) { return end + 2; }
int ref(void) { return 3; }
int c(void) { return 4; }
int Capital(void) { return 5; }
int renamed(int n) { return n * 2; }
int dotted(void) { return 6; }
int stat(struct stat *result) { return result->size = 9; }

void fill_bits(struct bits *p) { *p = (struct bits){1, 5, -200, 4}; }
void fill_tagged(struct tagged *p) { *p = (struct tagged){1, {.real = 2.5}, {3, 4}, {5, 6}, {7}}; }
void fill_packed(struct packed *p) { *p = (struct packed){1, 100000, 3}; }
void fill_spaced(struct spaced *p) { *p = (struct spaced){1, 2, 3}; }
void fill_precise(struct precise *p) { *p = (struct precise){1, 2, 3}; }
void fill_grid(struct grid *p) { *p = (struct grid){{{1, 2, 3}, {4, 5, 6}}, "name", {7, 8, 9}, {{0.5}, {1.5}}, true}; }
int run_hooks(const struct hooks *hooks) { return hooks->twice(21); }

struct flexible *some_flexible(void) {
    static struct flexible flexible = {2, {1.5, 2.5}};
    return &flexible;
}

struct line *some_line(void) {
    static struct line line = {64};
    return &line;
}

handle some_handle(void) {
    static int value = 11;
    return (handle)&value;
}

#define SIZE_IF(tag) strcmp(name, #tag) == 0 ? sizeof(struct tag):
size_t size_of(const char *name) {
    return SIZE_IF(bits) SIZE_IF(tagged) SIZE_IF(packed) SIZE_IF(spaced) SIZE_IF(flexible) SIZE_IF(precise) SIZE_IF(grid) 0;
}

point halve(point p) { return (point){p.x / 2, p.y / 2}; }
struct bits same_bits(struct bits bits) { return bits; }
union word next_word(union word word) { return (union word){word.whole + 1}; }
struct tagged same_tagged(struct tagged tagged) { return tagged; }

char same_char(char letter) { return letter; }
int old_style(void) { return 8; }
double total(const double *values, size_t count) { return count ? *values + total(values + 1, count - 1) : 0; }
const char *name_of(enum colour colour) { return colour == RED ? "red" : NULL; }
char *copy_of(const char *text) { return strdup(text); }
int count_words(char *const words[]) { return *words ? 1 + count_words(words + 1) : 0; }
int each(int limit, int (*visit)(const char *, int)) { return visit ? visit("first", 0) + visit(NULL, limit) : -1; }
int is_keep(destructor destroy) { return destroy == KEEP; }

void double_all(int *values, int count) {
    while (count--)
        values[count] *= 2;
}

void divide(int a, int b, int *quotient, int *rest) {
    *quotient = a / b;
    if (rest)
        *rest = a % b;
}
