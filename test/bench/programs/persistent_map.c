// Updates a persistent AVL tree at random keys, with values looked up in an older version of it.
// Versions share nodes, which count their references. Except for retain, a function consumes its non-const maps.
#include "support.h"

typedef struct Map {
    struct Map *left, *right;
    int64_t key, value;
    int height, references;
} Map;

static Map *retain(Map *map) {
    if (map)
        map->references++;
    return map;
}

static void release(Map *map) {
    if (!map || --map->references > 0)
        return;
    release(map->left);
    release(map->right);
    recycle_node(map);
}

static int height(const Map *map) {
    return map ? map->height : 0;
}

static Map *node(Map *left, int64_t key, int64_t value, Map *right) {
    int taller = height(left) > height(right) ? height(left) : height(right);
    Map *map = allocate_node(sizeof *map);
    *map = (Map){left, right, key, value, .height = 1 + taller, .references = 1};
    return map;
}

static Map *rotate_right(Map *map) {
    const Map *left = map->left;
    if (!left)
        return map;
    Map *lowered = node(retain(left->right), map->key, map->value, retain(map->right));
    Map *rotated = node(retain(left->left), left->key, left->value, lowered);
    release(map);
    return rotated;
}

static Map *rotate_left(Map *map) {
    const Map *right = map->right;
    if (!right)
        return map;
    Map *lowered = node(retain(map->left), map->key, map->value, retain(right->left));
    Map *rotated = node(lowered, right->key, right->value, retain(right->right));
    release(map);
    return rotated;
}

static int tilt(const Map *map) {
    return map ? height(map->right) - height(map->left) : 0;
}

static Map *balance(Map *left, int64_t key, int64_t value, Map *right) {
    int difference = height(right) - height(left);
    if (difference < -1)
        return rotate_right(node(tilt(left) > 0 ? rotate_left(left) : left, key, value, right));
    if (difference > 1)
        return rotate_left(node(left, key, value, tilt(right) < 0 ? rotate_right(right) : right));
    return node(left, key, value, right);
}

static Map *insert(const Map *map, int64_t key, int64_t value) {
    if (!map)
        return node(NULL, key, value, NULL);
    if (key < map->key)
        return balance(insert(map->left, key, value), map->key, map->value, retain(map->right));
    if (key > map->key)
        return balance(retain(map->left), map->key, map->value, insert(map->right, key, value));
    return node(retain(map->left), key, value, retain(map->right));
}

static int64_t find_or_zero(const Map *map, int64_t key) {
    while (map && map->key != key)
        map = key < map->key ? map->left : map->right;
    return map ? map->value : 0;
}

static int64_t total(const Map *map) {
    return map ? total(map->left) + map->value + total(map->right) : 0;
}

int main(void) {
    int64_t updates = read_int(), seed = 1;
    Map *current = NULL, *snapshot = NULL;
    for (int64_t update = 1; update <= updates; update++) {
        seed = next_random(seed);
        int64_t key = seed % (updates / 8);
        Map *next = insert(current, key, find_or_zero(snapshot, key) + update);
        release(current);
        current = next;
        if (update % 32 == 0) {
            release(snapshot);
            snapshot = retain(current);
        }
    }
    print_int(height(current));
    print_int(total(current));
}
