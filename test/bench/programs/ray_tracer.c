// Traces a grid of shiny spheres, with shadows and reflections, and sums the grey levels of the picture.
#include "support.h"
#include <math.h>

enum { SPHERE_COUNT = 16 };

typedef struct {
    double x, y, z;
} Vector;

typedef struct {
    Vector origin, direction;
} Ray;

typedef struct {
    Vector centre;
    double radius, shine;
} Sphere;

typedef struct {
    double distance;
    const Sphere *sphere; // null for a miss
} Hit;

static const double far = 1e30;
static const Vector light = {-0.48, 0.64, -0.6};

static Vector add(Vector a, Vector b) {
    return (Vector){a.x + b.x, a.y + b.y, a.z + b.z};
}

static Vector subtract(Vector a, Vector b) {
    return (Vector){a.x - b.x, a.y - b.y, a.z - b.z};
}

static Vector scale(double k, Vector a) {
    return (Vector){k * a.x, k * a.y, k * a.z};
}

static double dot(Vector a, Vector b) {
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

static Vector normalise(Vector a) {
    return scale(1 / sqrt(dot(a, a)), a);
}

static double distance_to(const Sphere *sphere, const Ray *ray) {
    Vector offset = subtract(sphere->centre, ray->origin);
    double along = dot(offset, ray->direction);
    double gap = along * along - dot(offset, offset) + sphere->radius * sphere->radius;
    if (gap < 0)
        return far;
    double distance = along - sqrt(gap);
    return distance > 1e-6 ? distance : far;
}

static Hit nearest_hit(const Sphere *scene, const Ray *ray) {
    Hit hit = {far, NULL};
    for (int i = 0; i < SPHERE_COUNT; i++) {
        double distance = distance_to(&scene[i], ray);
        if (distance < hit.distance)
            hit = (Hit){distance, &scene[i]};
    }
    return hit;
}

static double lighting(const Sphere *scene, Vector point, Vector normal) {
    double facing = dot(normal, light);
    return facing <= 0 || nearest_hit(scene, &(Ray){point, light}).sphere ? 0 : facing;
}

static double trace(const Sphere *scene, const Ray *ray, int bounces) {
    Hit hit = nearest_hit(scene, ray);
    if (!hit.sphere)
        return 0.1;
    Vector point = add(ray->origin, scale(hit.distance, ray->direction));
    Vector normal = normalise(subtract(point, hit.sphere->centre));
    double direct = lighting(scene, point, normal);
    if (bounces == 0)
        return direct;
    Vector mirrored = subtract(ray->direction, scale(2 * dot(ray->direction, normal), normal));
    double reflected = trace(scene, &(Ray){point, mirrored}, bounces - 1);
    return (1 - hit.sphere->shine) * direct + hit.sphere->shine * reflected;
}

static Sphere grid_sphere(int i) {
    int column = i % 4, row = i / 4;
    return (Sphere){.centre = {column - 1.5, row - 1.5, 4 + 0.5 * (i % 3)}, .radius = 0.45, .shine = 0.1 * (i % 7)};
}

static int64_t render(const Sphere *scene, int size) {
    int64_t total = 0;
    for (int row = 0; row < size; row++) {
        for (int column = 0; column < size; column++) {
            Vector aim = {(double)column / size - 0.5, 0.5 - (double)row / size, 1};
            total += (int64_t)(255 * trace(scene, &(Ray){.direction = normalise(aim)}, 4));
        }
    }
    return total;
}

int main(void) {
    Sphere scene[SPHERE_COUNT];
    for (int i = 0; i < SPHERE_COUNT; i++)
        scene[i] = grid_sphere(i);
    print_int(render(scene, (int)read_int()));
}
