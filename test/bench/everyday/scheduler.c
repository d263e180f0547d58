// The twin of scheduler.gtfl.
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

enum { STATIONS = 12, CUSTOMERS = 200, QUEUE_LIMIT = 60, ACCOUNT_SLOTS = 512 };
typedef enum { ARRIVAL, FINISH, BREAKDOWN, REPAIR, INSPECTION } EventKind;
typedef enum { IDLE, WORKING, BROKEN } Status;

typedef struct Step {
    int station, work;
    struct Step *next;
} Step;

typedef struct {
    const char *customer;
    long priority, released, due, queued_at, waited;
    Step *route;
} Job;

typedef struct {
    Status status;
    int station, speed, run;
    Job *job;
    long since, busy, failures;
} Machine;

// An event, keyed by its time, or a waiting job, keyed by its priority and then its due time.
typedef struct {
    long key, order;
    void *subject;
    EventKind kind;
    int run;
} Entry;

static bool precedes(const Entry *a, const Entry *b) {
    return a->key < b->key || (a->key == b->key && a->order < b->order);
}

typedef struct {
    Entry *entries;
    long size, capacity, added;
} Heap;

static void heap_push(Heap *heap, Entry entry) {
    if (heap->size == heap->capacity) {
        heap->capacity = heap->capacity ? 2 * heap->capacity : 16;
        heap->entries = arena_grow(heap->entries, heap->size * sizeof(Entry), heap->capacity * sizeof(Entry));
    }
    entry.order = heap->added++;
    long gap = heap->size++;
    for (; gap > 0 && precedes(&entry, &heap->entries[(gap - 1) / 2]); gap = (gap - 1) / 2)
        heap->entries[gap] = heap->entries[(gap - 1) / 2];
    heap->entries[gap] = entry;
}

static Entry heap_pop(Heap *heap) {
    Entry *entries = heap->entries;
    long size = --heap->size, gap = 0;
    Entry first = entries[0], last = entries[size];
    for (long child = 1; child < size; child = 2 * gap + 1) {
        child += child + 1 < size && precedes(&entries[child + 1], &entries[child]);
        if (!precedes(&entries[child], &last))
            break;
        entries[gap] = entries[child];
        gap = child;
    }
    entries[gap] = last;
    return first;
}

typedef struct {
    Machine *machines;
    long machine_count, longest_queue;
    Heap waiting;
} Station;

typedef struct {
    const char *name;
    long jobs, lateness;
} Account;

typedef struct {
    long priority, flow, waited;
} Outcome;

static Station stations[STATIONS];
static char customers[CUSTOMERS][16];
static Account accounts[ACCOUNT_SLOTS];
static Heap events;
static Outcome *finished;
static long finished_count, now, to_come, in_progress, rejected, backlog;

static void open_shop(long job_count) {
    for (int i = 0; i < STATIONS; i++) {
        Station *station = &stations[i];
        station->machine_count = 3 + i % 3;
        station->machines = arena_allocate(station->machine_count * sizeof(Machine));
        for (long j = 0; j < station->machine_count; j++)
            station->machines[j] = (Machine){.station = i, .speed = 80 + (int)random_below(50)};
    }
    for (int i = 0; i < CUSTOMERS; i++)
        snprintf(customers[i], sizeof customers[i], "customer-%d", i);
    finished = arena_allocate(job_count * sizeof(Outcome));
    to_come = job_count;
}

static void schedule(long delay, EventKind kind, Machine *machine) {
    heap_push(&events,
              (Entry){.key = now + delay, .subject = machine, .kind = kind, .run = machine ? machine->run : 0});
}

static bool is_open(void) {
    return to_come > 0 || in_progress > 0;
}

static Job *new_job(void) {
    Job *job = arena_allocate(sizeof *job);
    Step **end = &job->route;
    long work = 0;
    for (long steps = 2 + random_below(5); steps > 0; steps--) {
        Step *step = *end = arena_allocate(sizeof *step);
        step->station = (int)random_below(STATIONS);
        step->work = 20 + (int)random_below(60 + 40 * (step->station % 3));
        work += step->work;
        end = &step->next;
    }
    job->customer = customers[random_below(CUSTOMERS)];
    job->priority = random_below(3);
    job->released = now;
    job->due = now + 3 * work;
    return job;
}

static void start(Machine *machine, Job *job) {
    job->waited += now - job->queued_at;
    machine->status = WORKING;
    machine->job = job;
    machine->since = now;
    schedule(job->route->work * 100 / machine->speed, FINISH, machine);
}

static void take_next(Machine *machine) {
    machine->status = IDLE;
    Heap *waiting = &stations[machine->station].waiting;
    if (waiting->size)
        start(machine, heap_pop(waiting).subject);
}

static void enqueue(Station *station, Job *job) {
    job->queued_at = now;
    for (long i = 0; i < station->machine_count; i++)
        if (station->machines[i].status == IDLE) {
            start(&station->machines[i], job);
            return;
        }
    heap_push(&station->waiting, (Entry){.key = job->priority << 48 | job->due, .subject = job});
    if (station->waiting.size > station->longest_queue)
        station->longest_queue = station->waiting.size;
}

static Account *account_of(const char *name) {
    uint32_t hash = 2166136261;
    for (const char *next = name; *next; next++)
        hash = (hash ^ (uint8_t)*next) * 16777619;
    while (accounts[hash % ACCOUNT_SLOTS].name && strcmp(accounts[hash % ACCOUNT_SLOTS].name, name) != 0)
        hash++;
    accounts[hash % ACCOUNT_SLOTS].name = name;
    return &accounts[hash % ACCOUNT_SLOTS];
}

static void deliver(const Job *job) {
    Account *account = account_of(job->customer);
    account->jobs++;
    account->lateness += now > job->due ? now - job->due : 0;
    in_progress--;
    finished[finished_count++] = (Outcome){job->priority, now - job->released, job->waited};
}

static void forward(Job *job) {
    if (job->route)
        enqueue(&stations[job->route->station], job);
    else
        deliver(job);
}

static void on_arrival(void) {
    Job *job = new_job();
    if (--to_come > 0)
        schedule(1 + random_below(13), ARRIVAL, NULL);
    for (const Step *step = job->route; step; step = step->next)
        if (stations[step->station].waiting.size >= QUEUE_LIMIT) {
            rejected++;
            return;
        }
    in_progress++;
    forward(job);
}

static void on_finish(Machine *machine) {
    Job *job = machine->job;
    machine->busy += now - machine->since;
    if (random_below(25) != 0)
        job->route = job->route->next;
    take_next(machine);
    forward(job);
}

static void on_breakdown(Machine *machine) {
    Status before = machine->status;
    machine->status = BROKEN;
    machine->run++;
    machine->failures++;
    schedule(50 + random_below(400), REPAIR, machine);
    if (before == WORKING)
        forward(machine->job);
}

static void plan_breakdown(Machine *machine) {
    schedule(2000 + random_below(8000), BREAKDOWN, machine);
}

static void on_repair(Machine *machine) {
    take_next(machine);
    if (is_open())
        plan_breakdown(machine);
}

static void on_inspection(void) {
    long queued = 0;
    for (int i = 0; i < STATIONS; i++)
        queued += stations[i].waiting.size;
    backlog = mix(backlog, queued);
    if (is_open())
        schedule(500, INSPECTION, NULL);
}

static long simulate(void) {
    long handled = 0;
    for (; events.size; handled++) {
        Entry event = heap_pop(&events);
        Machine *machine = event.subject;
        now = event.key;
        switch (event.kind) {
        case ARRIVAL: on_arrival(); break;
        case FINISH:
            if (event.run == machine->run)
                on_finish(machine);
            break;
        case BREAKDOWN: on_breakdown(machine); break;
        case REPAIR: on_repair(machine); break;
        case INSPECTION: on_inspection(); break;
        }
    }
    return handled;
}

static void report_priority(long priority) {
    long jobs = 0, waited = 0, slowest = 0;
    for (const Outcome *job = finished; job < finished + finished_count; job++)
        if (job->priority == priority) {
            jobs++;
            waited += job->waited;
            slowest = job->flow > slowest ? job->flow : slowest;
        }
    printf("priority %ld: %ld jobs, waited %ld, slowest %ld\n", priority, jobs, waited, slowest);
}

static void report_stations(void) {
    long checksum = 0;
    for (const Station *station = stations; station < stations + STATIONS; station++) {
        checksum = mix(checksum, station->longest_queue);
        for (long i = 0; i < station->machine_count; i++)
            checksum = mix(mix(checksum, station->machines[i].busy), station->machines[i].failures);
    }
    printf("stations %ld, backlog %ld\n", checksum, backlog);
}

static void report_customers(void) {
    const Account *worst = NULL;
    for (const Account *account = accounts; account < accounts + ACCOUNT_SLOTS; account++)
        if (account->name && (!worst || account->lateness > worst->lateness ||
                              (account->lateness == worst->lateness && strcmp(account->name, worst->name) > 0)))
            worst = account;
    if (worst)
        printf("worst served: %s, %ld jobs, late by %ld\n", worst->name, worst->jobs, worst->lateness);
}

int main(void) {
    long job_count;
    if (scanf("%ld", &job_count) != 1)
        return 1;
    open_shop(job_count);
    schedule(0, ARRIVAL, NULL);
    schedule(500, INSPECTION, NULL);
    for (int i = 0; i < STATIONS; i++)
        for (long j = 0; j < stations[i].machine_count; j++)
            plan_breakdown(&stations[i].machines[j]);
    long handled = simulate();
    printf("%ld events until %ld, %ld rejected\n", handled, now, rejected);
    for (long priority = 0; priority < 3; priority++)
        report_priority(priority);
    report_stations();
    report_customers();
}
