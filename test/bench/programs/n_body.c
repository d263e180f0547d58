// A star and seven planets under gravity: floating-point arithmetic on records with mutable fields.
#include "support.h"
#include <math.h>

enum { BODY_COUNT = 8 };

typedef struct {
    double x, y, z, vx, vy, vz, mass;
} Body;

static Body planet(double radius) {
    double speed = 1 / sqrt(radius);
    return (Body){.x = radius * cos(radius),
                  .y = radius * sin(radius),
                  .z = 0.01 * radius,
                  .vx = -speed * sin(radius),
                  .vy = speed * cos(radius),
                  .mass = 0.00001 * radius};
}

static void advance(Body *bodies, int count, double dt) {
    for (int i = 0; i < count; i++) {
        Body *a = &bodies[i];
        for (int j = i + 1; j < count; j++) {
            Body *b = &bodies[j];
            double dx = a->x - b->x, dy = a->y - b->y, dz = a->z - b->z;
            double squared = dx * dx + dy * dy + dz * dz;
            double pull = dt / (squared * sqrt(squared));
            a->vx -= dx * b->mass * pull;
            a->vy -= dy * b->mass * pull;
            a->vz -= dz * b->mass * pull;
            b->vx += dx * a->mass * pull;
            b->vy += dy * a->mass * pull;
            b->vz += dz * a->mass * pull;
        }
        a->x += dt * a->vx;
        a->y += dt * a->vy;
        a->z += dt * a->vz;
    }
}

static double kinetic_energy(const Body *bodies, int count) {
    double energy = 0;
    for (const Body *body = bodies; body < bodies + count; body++)
        energy += 0.5 * body->mass * (body->vx * body->vx + body->vy * body->vy + body->vz * body->vz);
    return energy;
}

int main(void) {
    Body bodies[BODY_COUNT] = {{.mass = 1}};
    for (int i = 1; i < BODY_COUNT; i++)
        bodies[i] = planet(i);
    for (int64_t steps = read_int(); steps > 0; steps--)
        advance(bodies, BODY_COUNT, 0.001);
    printf("%.12f\n", kinetic_energy(bodies, BODY_COUNT));
}
