// The twin of objects.gtfl, with structs of function pointers. Parts are updated in place, and events are reused.
#include "toolkit.h"

typedef struct Part {
    long born, weight, quality;
    struct Part *next;
} Part;
typedef enum { SEND, SCRAP, SHIP, ALARM } Kind;
typedef struct Event {
    Kind kind;
    long number;
    Part *part;
    struct Event *next;
} Event;
typedef struct Station Station;
struct Station {
    Event *(*tick)(Station *, long now);
    Event *(*receive)(Station *, long now, Part *);
    int (*describe)(Station *, char *out);
};
typedef struct {
    Station base;
    long target, period, made;
} Source;
typedef struct {
    Station base;
    long id, target, duration, count, ready_at, wear;
    Part *waiting;
} Machine;
typedef struct {
    Station base;
    long *targets, count, turn;
} Router;
typedef struct {
    Station base;
    bool (*accepts)(long, const Part *);
    long standard, passed, failed, refused;
} Inspector;
typedef struct {
    Station base;
    long capacity, load;
    Part *box;
} Packer;
typedef struct {
    Station base;
    Station *inner;
    long id, seen;
} Metered;
typedef struct Observer {
    void (*notify)(struct Observer *, const Event *);
    long counts[16];
} Observer;

#define UNUSED __attribute__((unused))
#define MAKE(type, ...) ((Station *)memcpy(NEW(type, 1), &(type){__VA_ARGS__}, sizeof(type)))

static long seed = 77, handled;
static Event *spare_events;
static VECTOR(Station *) stations;
static VECTOR(Observer) observers;

static Event *make_event(Kind kind, long number, Part *part, Event *next) {
    Event *event = spare_events ? spare_events : NEW(Event, 1);
    spare_events = event->next;
    *event = (Event){kind, number, part, next};
    return event;
}

static Event *idle(Station *station UNUSED, long now UNUSED) {
    return NULL;
}

static Event *source_tick(Station *station, long now) {
    Source *self = (Source *)station;
    if (now % self->period)
        return NULL;
    self->made++;
    Part *part = NEW(Part, 1);
    *part = (Part){now, 10 + random_below(&seed, 90), 100, NULL};
    return make_event(SEND, self->target, part, NULL);
}

static Event *source_receive(Station *station UNUSED, long now UNUSED, Part *part) {
    return make_event(SCRAP, 0, part, NULL);
}

static int source_describe(Station *station, char *out) {
    return sprintf(out, "source made %ld", ((Source *)station)->made);
}

static Event *machine_tick(Station *station, long now) {
    Machine *self = (Machine *)station;
    Part *part = self->waiting;
    if (!part || now < self->ready_at)
        return NULL;
    self->waiting = part->next;
    self->count--;
    self->wear += random_below(&seed, 5);
    self->ready_at = now + self->duration;
    part->quality -= random_below(&seed, 12);
    Event *sent = make_event(SEND, self->target, part, NULL);
    if (self->wear <= 200)
        return sent;
    self->wear = 0;
    self->ready_at = now + 10;
    return make_event(ALARM, self->id, NULL, sent);
}

static Event *machine_receive(Station *station, long now UNUSED, Part *part) {
    Machine *self = (Machine *)station;
    if (self->count >= 6)
        return make_event(SCRAP, 0, part, NULL);
    part->next = self->waiting;
    self->waiting = part;
    self->count++;
    return NULL;
}

static int machine_describe(Station *station, char *out) {
    return sprintf(out, "machine holds %ld, worn %ld", ((Machine *)station)->count, ((Machine *)station)->wear);
}

static Event *router_receive(Station *station, long now UNUSED, Part *part) {
    Router *self = (Router *)station;
    self->turn = (self->turn + 1) % self->count;
    return make_event(SEND, self->targets[self->turn], part, NULL);
}

static int router_describe(Station *station, char *out) {
    return sprintf(out, "router at %ld", ((Router *)station)->turn);
}

static Event *inspector_receive(Station *station, long now UNUSED, Part *part) {
    Inspector *self = (Inspector *)station;
    if (self->accepts(self->standard, part))
        return make_event(SEND, self->passed, part, NULL);
    self->refused++;
    if (part->weight < 30)
        return make_event(SCRAP, 0, part, NULL);
    part->weight -= 10;
    part->quality = 100;
    return make_event(SEND, self->failed, part, NULL);
}

static int inspector_describe(Station *station, char *out) {
    return sprintf(out, "inspector refused %ld", ((Inspector *)station)->refused);
}

static Event *packer_flush(Packer *self, long now) {
    Event *events = NULL;
    for (; self->box; self->box = self->box->next)
        events = make_event(SHIP, now - self->box->born, self->box, events);
    self->load = 0;
    return events;
}

static Event *packer_tick(Station *station, long now) {
    return now % 50 ? NULL : packer_flush((Packer *)station, now);
}

static Event *packer_receive(Station *station, long now, Part *part) {
    Packer *self = (Packer *)station;
    part->next = self->box;
    self->box = part;
    self->load += part->weight;
    return self->load >= self->capacity ? packer_flush(self, now) : NULL;
}

static int packer_describe(Station *station, char *out) {
    return sprintf(out, "packer holds %ld", ((Packer *)station)->load);
}

static Event *metered_tick(Station *station, long now) {
    Station *inner = ((Metered *)station)->inner;
    return inner->tick(inner, now);
}

static Event *metered_receive(Station *station, long now, Part *part) {
    Metered *self = (Metered *)station;
    Event *events = self->inner->receive(self->inner, now, part);
    return ++self->seen % 100 ? events : make_event(ALARM, self->id, NULL, events);
}

static int metered_describe(Station *station, char *out) {
    Metered *self = (Metered *)station;
    int length = self->inner->describe(self->inner, out);
    return length + sprintf(out + length, " of %ld", self->seen);
}

static Station *metered(long id, Station *inner) {
    return MAKE(Metered, {metered_tick, metered_receive, metered_describe}, inner, id, 0);
}

static bool meets_standard(long standard, const Part *part) {
    return part->quality >= standard;
}

static void add_line(void) {
    long first = stations.size, standard = 90 + random_below(&seed, 5), *targets = NEW(long, 3);
    PUSH(stations,
         MAKE(Source, {source_tick, source_receive, source_describe}, first + 1, 1 + random_below(&seed, 3), 0));
    PUSH(stations, MAKE(Router, {idle, router_receive, router_describe}, targets, 3, 0));
    for (long i = 2; i <= 4; i++) {
        targets[i - 2] = first + i;
        Station *machine = MAKE(Machine, {machine_tick, machine_receive, machine_describe}, first + i, first + 5,
                                2 + random_below(&seed, 4), 0, 0, 0, NULL);
        PUSH(stations, i == 2 ? metered(first + i, machine) : machine);
    }
    PUSH(stations, MAKE(Inspector, {idle, inspector_receive, inspector_describe}, meets_standard, standard, first + 6,
                        first + 1, 0));
    Station *packer =
        MAKE(Packer, {packer_tick, packer_receive, packer_describe}, 300 + random_below(&seed, 300), 0, NULL);
    PUSH(stations, metered(first + 6, packer));
}

static void notify_accountant(Observer *self, const Event *event) {
    if (event->kind == SHIP || event->kind == SCRAP)
        self->counts[event->kind] += event->part->weight;
}

static void notify_timekeeper(Observer *self, const Event *event) {
    if (event->kind == SHIP)
        self->counts[event->number < 60 ? event->number / 4 : 15]++;
}

static void notify_watchman(Observer *self, const Event *event) {
    if (event->kind == ALARM)
        self->counts[ALARM] = checksum_add(self->counts[ALARM], event->number);
}

static void dispatch(long now, Event *events) {
    while (events) {
        Event event = *events;
        events->next = spare_events;
        spare_events = events;
        events = event.next;
        handled++;
        if (event.kind == SEND) {
            Station *target = stations.items[event.number];
            dispatch(now, target->receive(target, now, event.part));
        } else {
            for (long i = 0; i < observers.size; i++)
                observers.items[i].notify(&observers.items[i], &event);
        }
    }
}

int main(void) {
    long ticks = read_size(), delays = 0, described = 0;
    for (int line = 0; line < 100; line++)
        add_line();
    PUSH(observers, (Observer){.notify = notify_accountant});
    PUSH(observers, (Observer){.notify = notify_timekeeper});
    PUSH(observers, (Observer){.notify = notify_watchman});
    for (long now = 1; now <= ticks; now++)
        for (long i = 0; i < stations.size; i++)
            dispatch(now, stations.items[i]->tick(stations.items[i], now));
    for (int i = 0; i < 16; i++)
        delays = checksum_add(delays, observers.items[1].counts[i]);
    for (long i = 0; i < stations.size; i++) {
        char line[128];
        described = checksum_add_text(described, (Text){line, stations.items[i]->describe(stations.items[i], line)});
    }
    printf("events %ld\nshipped %ld, lost %ld\n", handled, observers.items[0].counts[SHIP],
           observers.items[0].counts[SCRAP]);
    printf("delays %ld\nalarms %ld\nstations %ld\n", delays, observers.items[2].counts[ALARM], described);
    return 0;
}
