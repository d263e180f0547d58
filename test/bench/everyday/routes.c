// The twin of routes.gtfl.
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

enum { TRIPS = 240, DEPOTS = 6, CLOSURE_ROUNDS = 4 };
typedef enum { STREET, AVENUE, MOTORWAY } Kind;

typedef struct {
    int x, y;
} Pair;

typedef struct Junction Junction;

typedef struct {
    Junction *source, *target;
    Kind kind;
    int metres, load;
    bool open;
} Road;

struct Junction {
    Pair place;
    VECTOR(Road) roads;
    int seen, cost;
    Road *via;
};

typedef VECTOR(Junction *) Junctions;

typedef struct {
    long cost, order;
    Junction *junction;
} Entry;

static bool precedes(const Entry *a, const Entry *b) {
    return a->cost < b->cost || (a->cost == b->cost && a->order < b->order);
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

// A slot without a value is free.
typedef struct {
    Pair key;
    void *value;
} Slot;

typedef struct {
    Slot *slots;
    long size, capacity;
} Table;

static Slot *probe(const Table *table, Pair key) {
    uint64_t hash = ((uint64_t)key.x << 32 | (uint32_t)key.y) * 0x9e3779b97f4a7c15;
    for (uint64_t position = hash >> 32;; position++) {
        Slot *slot = &table->slots[position & (table->capacity - 1)];
        if (!slot->value || (slot->key.x == key.x && slot->key.y == key.y))
            return slot;
    }
}

static Table new_table(long capacity) {
    return (Table){arena_allocate(capacity * sizeof(Slot)), 0, capacity};
}

// The key's value, which starts as `size` zeroed bytes.
static void *get_or_add(Table *table, Pair key, size_t size) {
    if (2 * table->size >= table->capacity) {
        Table larger = new_table(2 * table->capacity);
        larger.size = table->size;
        for (const Slot *slot = table->slots; slot < table->slots + table->capacity; slot++)
            if (slot->value)
                *probe(&larger, slot->key) = *slot;
        *table = larger;
    }
    Slot *slot = probe(table, key);
    if (!slot->value) {
        *slot = (Slot){key, arena_allocate(size)};
        table->size++;
    }
    return slot->value;
}

static int side, searches;
static Table places;
static Junctions junctions, queue;
static Heap frontier;

static Junction *junction_at(Pair place) {
    Junction *junction = get_or_add(&places, place, sizeof *junction);
    if (places.size > junctions.size) {
        junction->place = place;
        PUSH(junctions, junction);
    }
    return junction;
}

static void connect(Pair from, Pair to, Kind kind, long metres) {
    Junction *a = junction_at(from), *b = junction_at(to);
    PUSH(a->roads, ((Road){a, b, kind, (int)metres, 0, true}));
    PUSH(b->roads, ((Road){b, a, kind, (int)metres, 0, true}));
}

static void lay_block(Pair here, Pair there, int line) {
    if (line % 8 == 0)
        connect(here, there, AVENUE, 80 + random_below(40));
    else if (random_below(10) < 8)
        connect(here, there, STREET, 60 + random_below(90));
}

static void lay_streets(void) {
    for (int y = 0; y < side; y++)
        for (int x = 0; x < side; x++) {
            if (x + 1 < side)
                lay_block((Pair){x, y}, (Pair){x + 1, y}, y);
            if (y + 1 < side)
                lay_block((Pair){x, y}, (Pair){x, y + 1}, x);
        }
}

static int shift(int reach, int value) {
    value += (int)random_below(2 * reach + 1) - reach;
    return value < 0 ? 0 : value < side ? value : side - 1;
}

static Pair near(int reach, Pair place) {
    int x = shift(reach, place.x);
    return (Pair){x, shift(reach, place.y)};
}

static Junction *random_junction(void) {
    return junctions.items[random_below(junctions.size)];
}

static void lay_motorways(void) {
    for (int left = side * side / 400; left > 0; left--) {
        Pair start = random_junction()->place, finish = near(20, start);
        long blocks = abs(start.x - finish.x) + abs(start.y - finish.y);
        if (blocks)
            connect(start, finish, MOTORWAY, 90 * blocks);
    }
}

static int travel_time(const Road *road) {
    static const int paces[] = {12, 7, 4};
    return road->metres * (paces[road->kind] + road->load) / 10;
}

static void reach(Junction *junction, int cost, Road *via) {
    junction->seen = searches;
    junction->cost = cost;
    junction->via = via;
}

static bool find_quickest(Junction *start, const Junction *goal) {
    searches++;
    frontier.size = 0;
    reach(start, 0, NULL);
    heap_push(&frontier, (Entry){.junction = start});
    while (frontier.size) {
        Entry entry = heap_pop(&frontier);
        Junction *junction = entry.junction;
        if (entry.cost > junction->cost)
            continue;
        if (junction == goal)
            return true;
        for (long i = 0; i < junction->roads.size; i++) {
            Road *road = &junction->roads.items[i];
            int total = junction->cost + travel_time(road);
            if (road->open && (road->target->seen != searches || total < road->target->cost)) {
                reach(road->target, total, road);
                heap_push(&frontier, (Entry){.cost = total, .junction = road->target});
            }
        }
    }
    return false;
}

static void visit(int hops, Junction *junction) {
    if (junction->seen == searches)
        return;
    reach(junction, hops, NULL);
    PUSH(queue, junction);
}

// Leaves the junctions that it reaches in `queue`.
static void spread(Junction **starts, int count) {
    queue.size = 0;
    for (int i = 0; i < count; i++)
        visit(0, starts[i]);
    for (long next = 0; next < queue.size; next++) {
        const Junction *junction = queue.items[next];
        for (long i = 0; i < junction->roads.size; i++)
            if (junction->roads.items[i].open)
                visit(junction->cost + 1, junction->roads.items[i].target);
    }
}

static int district(Pair place) {
    return 4 * (4 * place.y / side) + 4 * place.x / side;
}

static void report_flows(const Table *flows) {
    Pair most = {0, 0};
    long longest = -1;
    for (const Slot *slot = flows->slots; slot < flows->slots + flows->capacity; slot++) {
        if (!slot->value)
            continue;
        long time = *(long *)slot->value;
        bool later = slot->key.x > most.x || (slot->key.x == most.x && slot->key.y > most.y);
        if (time > longest || (time == longest && later)) {
            most = slot->key;
            longest = time;
        }
    }
    printf("%ld flows, most from %d to %d: %ld\n", flows->size, most.x, most.y, longest);
}

static void send_trips(void) {
    Table flows = new_table(8);
    long stranded = 0, checksum = 0;
    for (int trip = 0; trip < TRIPS; trip++) {
        Junction *start = random_junction(), *goal = probe(&places, near(side / 8 + 1, start->place))->value;
        if (!goal || !find_quickest(start, goal)) {
            stranded++;
            continue;
        }
        long roads = 0;
        for (Road *road = goal->via; road; road = road->source->via, roads++)
            road->load++;
        checksum = mix(mix(checksum, goal->cost), roads);
        *(long *)get_or_add(&flows, (Pair){district(start->place), district(goal->place)}, sizeof(long)) += goal->cost;
    }
    printf("trips: %ld stranded, checksum %ld\n", stranded, checksum);
    report_flows(&flows);
}

static void report_roads(void) {
    long roads = 0, driven = 0;
    for (long i = 0; i < junctions.size; i++) {
        const Junction *junction = junctions.items[i];
        roads += junction->roads.size;
        for (long j = 0; j < junction->roads.size; j++)
            driven += (long)junction->roads.items[j].load * junction->roads.items[j].metres;
    }
    printf("%ld junctions, %ld roads, %ld metres driven\n", junctions.size, roads, driven);
}

static void close_roads(void) {
    for (long left = junctions.size / 5; left > 0; left--) {
        Junction *junction = random_junction();
        Road *road = &junction->roads.items[random_below(junction->roads.size)];
        road->open = false;
        for (long i = 0; i < road->target->roads.size; i++)
            if (road->target->roads.items[i].target == junction)
                road->target->roads.items[i].open = false;
    }
}

static long count_islands(void) {
    long islands = 0;
    searches++;
    for (long i = 0; i < junctions.size; i++)
        if (junctions.items[i]->seen != searches) {
            spread(&junctions.items[i], 1);
            islands++;
        }
    return islands;
}

static void report_coverage(Junction **depots, int round) {
    searches++;
    spread(depots, DEPOTS);
    long reached = queue.size, hops = 0;
    for (long i = 0; i < reached; i++)
        hops += queue.items[i]->cost;
    printf("round %d: %ld reached in %ld hops, %ld islands\n", round, reached, hops, count_islands());
}

int main(void) {
    if (scanf("%d", &side) != 1)
        return 1;
    places = new_table(8);
    lay_streets();
    lay_motorways();
    send_trips();
    report_roads();
    Junction *depots[DEPOTS];
    for (int i = 0; i < DEPOTS; i++)
        depots[i] = random_junction();
    for (int round = 1; round <= CLOSURE_ROUNDS; round++) {
        close_roads();
        report_coverage(depots, round);
    }
}
