// The twin of constraints.gtfl. A conflict is a result of false.
#include "arena.h"

#include <stdbool.h>
#include <stdio.h>

static long random_state = 2024;

static long random_below(long bound) {
    random_state = random_state * 48271 % 2147483647;
    return random_state % bound;
}

static long mix(long checksum, long value) {
    return (checksum * 31 + value) % 1000000007;
}

#define VECTOR(Item)                                                                                                   \
    struct {                                                                                                           \
        Item *items;                                                                                                   \
        long size, capacity;                                                                                           \
    }

#define PUSH(vector, item)                                                                                             \
    do {                                                                                                               \
        if ((vector).size == (vector).capacity) {                                                                      \
            (vector).capacity = (vector).size ? 2 * (vector).size : 4;                                                 \
            (vector).items = arena_grow((vector).items, (vector).size * sizeof *(vector).items,                        \
                                        (vector).capacity * sizeof *(vector).items);                                   \
        }                                                                                                              \
        (vector).items[(vector).size++] = (item);                                                                      \
    } while (0)

enum { NODE_LIMIT = 400, SIDE = 9, REGIONS = 60, MOST_QUEENS = 12 };
typedef enum { DIFFER, LESS, DISTINCT, SUM } Rule;

typedef struct Constraint Constraint;

typedef struct {
    unsigned domain;
    VECTOR(Constraint *) watchers;
} Variable;

struct Constraint {
    Rule rule;
    bool queued;
    int size, constant;
    Variable *variables[];
};

typedef struct {
    Variable *variable;
    unsigned domain;
} Change;

typedef struct {
    VECTOR(Variable *) variables;
    VECTOR(Constraint *) pending;
    VECTOR(Change) trail;
    long nodes, conflicts, solutions, checksum;
} Solver;

static unsigned between(int low, int high) {
    if (low > high || high < 0 || low > 15)
        return 0;
    return (2U << (high < 15 ? high : 15)) - (1U << (low > 0 ? low : 0));
}

static bool is_single(unsigned domain) {
    return !(domain & (domain - 1));
}

static int lowest(unsigned domain) {
    return __builtin_ctz(domain);
}

static int highest(unsigned domain) {
    return 31 - __builtin_clz(domain);
}

static void new_variables(Solver *solver, Variable **variables, int size, int low, int high) {
    for (int i = 0; i < size; i++) {
        variables[i] = arena_allocate(sizeof(Variable));
        variables[i]->domain = between(low, high);
        PUSH(solver->variables, variables[i]);
    }
}

static void wake(Solver *solver, Constraint *constraint) {
    if (constraint->queued)
        return;
    constraint->queued = true;
    PUSH(solver->pending, constraint);
}

static void post(Solver *solver, Rule rule, Variable **variables, int size, int constant) {
    Constraint *constraint = arena_allocate(sizeof *constraint + size * sizeof *variables);
    *constraint = (Constraint){.rule = rule, .size = size, .constant = constant};
    for (int i = 0; i < size; i++) {
        constraint->variables[i] = variables[i];
        PUSH(variables[i]->watchers, constraint);
    }
    wake(solver, constraint);
}

static void post_pair(Solver *solver, Rule rule, Variable *a, Variable *b, int offset) {
    post(solver, rule, (Variable *[]){a, b}, 2, offset);
}

static bool narrow(Solver *solver, Variable *variable, unsigned allowed) {
    unsigned before = variable->domain, after = before & allowed;
    if (after && after != before) {
        PUSH(solver->trail, ((Change){variable, before}));
        variable->domain = after;
        for (long i = 0; i < variable->watchers.size; i++)
            wake(solver, variable->watchers.items[i]);
    }
    return after;
}

static bool exclude(Solver *solver, Variable *variable, int value) {
    return value < 0 || narrow(solver, variable, ~(1U << value));
}

static bool revise_distinct(Solver *solver, Variable **variables, int size) {
    unsigned taken = 0;
    for (int i = 0; i < size; i++) {
        unsigned domain = variables[i]->domain;
        if (!is_single(domain))
            continue;
        if (taken & domain)
            return false;
        taken |= domain;
    }
    for (int i = 0; i < size; i++)
        if (!is_single(variables[i]->domain) && !narrow(solver, variables[i], ~taken))
            return false;
    return true;
}

static bool revise_sum(Solver *solver, Variable **variables, int size, int total) {
    int low = total, high = total;
    for (int i = 0; i < size; i++) {
        low -= highest(variables[i]->domain);
        high -= lowest(variables[i]->domain);
    }
    for (int i = 0; i < size; i++) {
        unsigned domain = variables[i]->domain;
        if (!narrow(solver, variables[i], between(low + highest(domain), high + lowest(domain))))
            return false;
    }
    return true;
}

static bool revise(Solver *solver, Constraint *constraint) {
    Variable *a = constraint->variables[0], *b = constraint->variables[1];
    switch (constraint->rule) {
    case DIFFER:
        return (!is_single(b->domain) || exclude(solver, a, lowest(b->domain) + constraint->constant)) &&
               (!is_single(a->domain) || exclude(solver, b, lowest(a->domain) - constraint->constant));
    case LESS:
        return narrow(solver, a, between(0, highest(b->domain) - 1)) &&
               narrow(solver, b, between(lowest(a->domain) + 1, 15));
    case DISTINCT: return revise_distinct(solver, constraint->variables, constraint->size);
    default: return revise_sum(solver, constraint->variables, constraint->size, constraint->constant);
    }
}

static bool is_consistent(Solver *solver) {
    bool consistent = true;
    while (solver->pending.size) {
        Constraint *constraint = solver->pending.items[--solver->pending.size];
        constraint->queued = false;
        consistent = consistent && revise(solver, constraint);
    }
    solver->conflicts += !consistent;
    return consistent;
}

static void undo(Solver *solver, long mark) {
    while (solver->trail.size > mark) {
        Change change = solver->trail.items[--solver->trail.size];
        change.variable->domain = change.domain;
    }
}

static Variable *choose(const Solver *solver) {
    Variable *best = NULL;
    int fewest = 17;
    for (long i = 0; i < solver->variables.size; i++) {
        int options = __builtin_popcount(solver->variables.items[i]->domain);
        if (options > 1 && options < fewest) {
            best = solver->variables.items[i];
            fewest = options;
        }
    }
    return best;
}

static void search(Solver *solver) {
    Variable *variable = choose(solver);
    if (!variable) {
        solver->solutions++;
        for (long i = 0; i < solver->variables.size; i++)
            solver->checksum = mix(solver->checksum, solver->variables.items[i]->domain);
        return;
    }
    for (unsigned untried = variable->domain; untried && solver->nodes < NODE_LIMIT; untried &= untried - 1) {
        long mark = solver->trail.size;
        solver->nodes++;
        narrow(solver, variable, untried & -untried);
        if (is_consistent(solver))
            search(solver);
        undo(solver, mark);
    }
}

static void shuffle(int items[SIDE]) {
    for (int i = 0; i < SIDE; i++)
        items[i] = i;
    for (int i = SIDE - 1; i > 0; i--) {
        long j = random_below(i + 1);
        int item = items[i];
        items[i] = items[j];
        items[j] = item;
    }
}

static void latin_square(Solver *solver) {
    int rows[SIDE], columns[SIDE], hidden[SIDE][SIDE];
    Variable *cells[SIDE][SIDE], *line[SIDE];
    shuffle(rows);
    shuffle(columns);
    for (int i = 0; i < SIDE; i++)
        new_variables(solver, cells[i], SIDE, 1, SIDE);
    for (int i = 0; i < SIDE; i++) {
        for (int j = 0; j < SIDE; j++) {
            hidden[i][j] = 1 + (rows[i] + columns[j]) % SIDE;
            line[j] = cells[j][i];
        }
        post(solver, DISTINCT, cells[i], SIDE, 0);
        post(solver, DISTINCT, line, SIDE, 0);
    }
    for (int row = 0; row < SIDE; row++)
        for (int i = 0; i < SIDE; i += 3)
            post(solver, SUM, &cells[row][i], 3, hidden[row][i] + hidden[row][i + 1] + hidden[row][i + 2]);
    for (int clue = 0; clue < 30; clue++) {
        long row = random_below(SIDE - 1), column = random_below(SIDE);
        bool rises = hidden[row][column] < hidden[row + 1][column];
        post_pair(solver, LESS, cells[row + !rises][column], cells[row + rises][column], 0);
    }
}

static void colouring(Solver *solver) {
    Variable *regions[REGIONS];
    new_variables(solver, regions, REGIONS, 0, 3);
    for (int border = 0; border < 240; border++) {
        long a = random_below(REGIONS), b = random_below(REGIONS);
        if (a != b)
            post_pair(solver, DIFFER, regions[a], regions[b], 0);
    }
}

static void queens(Solver *solver) {
    Variable *columns[MOST_QUEENS];
    int size = 8 + (int)random_below(5);
    new_variables(solver, columns, size, 0, size - 1);
    post(solver, DISTINCT, columns, size, 0);
    for (int a = 0; a < size; a++)
        for (int b = a + 1; b < size; b++) {
            post_pair(solver, DIFFER, columns[a], columns[b], b - a);
            post_pair(solver, DIFFER, columns[a], columns[b], a - b);
        }
}

static void solve_all(const char *name, void (*build)(Solver *), long rounds) {
    long nodes = 0, conflicts = 0, solutions = 0, checksum = 0;
    for (long round = 0; round < rounds; round++) {
        Solver solver = {0};
        build(&solver);
        if (is_consistent(&solver))
            search(&solver);
        nodes += solver.nodes;
        conflicts += solver.conflicts;
        solutions += solver.solutions;
        checksum = mix(checksum, solver.checksum);
    }
    printf("%s: %ld nodes, %ld conflicts, %ld solutions, checksum %ld\n", name, nodes, conflicts, solutions, checksum);
}

int main(void) {
    long rounds;
    if (scanf("%ld", &rounds) != 1)
        return 1;
    solve_all("latin squares", latin_square, rounds);
    solve_all("colourings", colouring, rounds);
    solve_all("queens", queens, rounds);
}
