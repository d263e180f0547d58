// A chain of signal filters, each an object: a struct of function pointers followed by private state.
#include "support.h"

typedef struct Filter Filter;
struct Filter {
    int64_t (*step)(Filter *self, int64_t sample);
    int64_t (*report)(const Filter *self);
};

typedef struct {
    Filter filter;
    int64_t inertia, level;
} Smoother;

static int64_t smoother_step(Filter *self, int64_t sample) {
    Smoother *smoother = (Smoother *)self;
    smoother->level = (smoother->level * smoother->inertia + sample * (16 - smoother->inertia)) / 16;
    return smoother->level;
}

static int64_t smoother_report(const Filter *self) {
    return ((const Smoother *)self)->level;
}

static Filter *new_smoother(int64_t inertia) {
    Smoother *smoother = arena_allocate(sizeof *smoother);
    *smoother = (Smoother){{smoother_step, smoother_report}, inertia, 0};
    return &smoother->filter;
}

typedef struct {
    Filter filter;
    int64_t ceiling, clipped;
} Limiter;

static int64_t limiter_step(Filter *self, int64_t sample) {
    Limiter *limiter = (Limiter *)self;
    if (sample <= limiter->ceiling)
        return sample;
    limiter->clipped++;
    return limiter->ceiling;
}

static int64_t limiter_report(const Filter *self) {
    return ((const Limiter *)self)->clipped;
}

static Filter *new_limiter(int64_t ceiling) {
    Limiter *limiter = arena_allocate(sizeof *limiter);
    *limiter = (Limiter){{limiter_step, limiter_report}, ceiling, 0};
    return &limiter->filter;
}

typedef struct {
    Filter filter;
    int64_t delay, cursor, history[];
} Echo;

static int64_t echo_step(Filter *self, int64_t sample) {
    Echo *echo = (Echo *)self;
    int64_t delayed = echo->history[echo->cursor];
    echo->history[echo->cursor] = sample;
    echo->cursor = echo->cursor + 1 == echo->delay ? 0 : echo->cursor + 1;
    return (3 * sample + delayed) / 4;
}

static int64_t echo_report(const Filter *self) {
    const Echo *echo = (const Echo *)self;
    return echo->history[echo->cursor];
}

static Filter *new_echo(int64_t delay) {
    Echo *echo = arena_allocate(sizeof *echo + delay * sizeof *echo->history);
    echo->filter = (Filter){echo_step, echo_report};
    echo->delay = delay;
    return &echo->filter;
}

typedef struct {
    Filter filter;
    Filter *first, *second;
} Chain;

static int64_t chain_step(Filter *self, int64_t sample) {
    Chain *chain = (Chain *)self;
    return chain->second->step(chain->second, chain->first->step(chain->first, sample));
}

static int64_t chain_report(const Filter *self) {
    const Chain *chain = (const Chain *)self;
    return chain->first->report(chain->first) + chain->second->report(chain->second);
}

static Filter *new_chain(Filter *first, Filter *second) {
    Chain *chain = arena_allocate(sizeof *chain);
    *chain = (Chain){{chain_step, chain_report}, first, second};
    return &chain->filter;
}

static Filter *pipeline(int64_t stages) {
    if (stages == 0)
        return new_smoother(1);
    Filter *stage = stages % 3 == 0   ? new_smoother(stages)
                    : stages % 3 == 1 ? new_limiter(900 - 10 * stages)
                                      : new_echo(stages);
    return new_chain(pipeline(stages - 1), stage);
}

int main(void) {
    Filter *filter = pipeline(12);
    int64_t duration = read_int(), total = 0;
    for (int64_t time = 1; time <= duration; time++)
        total += filter->step(filter, time * 7 % 1000);
    print_int(total);
    print_int(filter->report(filter));
}
