// Finds what all the ways of a value have in common. A mistake often lies there, such as the choice of a wrong field.
#include "report.h"

enum { MOST_LINES_TRIED = 40 };

// For each point, 1 + the move that first reaches it without passing that span's line, or 0.
static size_t *reach(Sources *sources, const Origins *origins, GtflIndex avoided) {
    size_t *arrivals = NEW_ARRAY(&sources->arena, size_t, origins->point_count);
    for (bool has_grown = true; has_grown;) {
        has_grown = false;
        EACH (move, origins->moves) {
            bool is_open = !avoided || !have_same_line(sources, move->span, avoided);
            if (is_open && (!move->from || arrivals[move->from]) && !arrivals[move->to]) {
                arrivals[move->to] = (size_t)(move - origins->moves.items) + 1;
                has_grown = true;
            }
        }
    }
    return arrivals;
}

static bool is_on_every_way(Sources *sources, const Origins *origins, GtflIndex span) {
    const size_t *arrivals = reach(sources, origins, span);
    EACH (way, origins->ways)
        if (way->maker && arrivals[way->end])
            return false;
    return true;
}

Indices common_route(Sources *sources, const Origins *origins) {
    Indices tried = {0}, route = {0};
    size_t point = 0;
    EACH (way, origins->ways)
        point = way->maker && !point ? way->end : point;
    const size_t *arrivals = point && !origins->is_partial ? reach(sources, origins, 0) : NULL;
    for (; arrivals && point && tried.count < MOST_LINES_TRIED;
         point = origins->moves.items[arrivals[point] - 1].from) {
        GtflIndex span = origins->moves.items[arrivals[point] - 1].span;
        bool is_new = span;
        EACH (earlier, tried)
            is_new &= !have_same_line(sources, *earlier, span);
        if (is_new)
            PUSH(&sources->arena, tried, span);
        if (is_new && is_on_every_way(sources, origins, span))
            PUSH(&sources->arena, route, span);
    }
    return route;
}
