// Four kinds of game entity, in random order, pass through functions that know only the fields that they need.
// C has no subtyping, so each struct starts with the one that it extends.
#include "support.h"

typedef struct {
    int64_t x, y;
} Position;

typedef struct {
    Position position;
    int64_t weight;
} Entity;

typedef struct {
    Entity entity;
    int64_t age;
} Tree;

typedef struct {
    Entity entity;
    const char *name;
    bool hungry;
} Animal;

typedef struct {
    Entity entity;
    int64_t cargo, wheels, year;
} Cart;

static Entity *spawn(int64_t seed) {
    Position position = {seed % 1009, seed % 1013};
    switch (seed % 4) {
    case 0: {
        Entity *rock = arena_allocate(sizeof *rock);
        *rock = (Entity){position, 9};
        return rock;
    }
    case 1: {
        Tree *tree = arena_allocate(sizeof *tree);
        *tree = (Tree){{position, 5}, .age = seed % 80};
        return &tree->entity;
    }
    case 2: {
        Animal *animal = arena_allocate(sizeof *animal);
        *animal = (Animal){{position, 3}, .name = "wolf", .hungry = true};
        return &animal->entity;
    }
    default: {
        Cart *cart = arena_allocate(sizeof *cart);
        *cart = (Cart){{position, 7}, .cargo = seed % 50, .wheels = 4, .year = 1850};
        return &cart->entity;
    }
    }
}

static int64_t distance(const Position *a, const Position *b) {
    return llabs(a->x - b->x) + llabs(a->y - b->y);
}

static int64_t hauling_cost(Entity *const *entities, int64_t count, const Position *depot) {
    int64_t cost = 0;
    for (int64_t i = 0; i < count; i++)
        cost += entities[i]->weight * distance(&entities[i]->position, depot);
    return cost;
}

int main(void) {
    int64_t count = read_int(), seed = 1;
    Entity **entities = arena_allocate(count * sizeof(Entity *));
    for (int64_t i = 0; i < count; i++) {
        seed = next_random(seed);
        entities[i] = spawn(seed);
    }
    int64_t cheapest = hauling_cost(entities, count, &(Position){0, 0});
    for (int64_t i = 0; i < count; i++) {
        int64_t cost = hauling_cost(entities, count, &entities[i]->position);
        if (cost < cheapest)
            cheapest = cost;
    }
    print_int(cheapest);
}
