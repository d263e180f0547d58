// The figure "Space consumption of a program", and the bounds that it is compared with.
#include "machine.h"

// The evidence of an elimination form belongs to that form's node. An ascription has a node of its own.
static bool owns_evidence(const Term *term) {
    TermKind kind = term->kind;
    return kind == TERM_APPLY || kind == TERM_BINARY || kind == TERM_IF || kind == TERM_PROJECT || kind == TERM_READ ||
           kind == TERM_WRITE || kind == TERM_MATCH || kind == TERM_UPDATE;
}

static Space measure(Map *memo, const Term *term) {
    const Space *known = term->parts.count > 1 ? map_get(memo, term->parts.items, NULL) : NULL;
    if (known)
        return *known;
    uint64_t nodes = term->kind == TERM_LAMBDA ? term->binds.count : 1;
    uint64_t evidence = term->kind == TERM_CAST ? evidence_size(term->cast->evidence) : 0;
    Space space = {add_sizes(nodes, evidence), nodes, evidence};
    EACH (inner, term->parts) {
        Space more = measure(memo, *inner);
        uint64_t shared = owns_evidence(term) && (*inner)->kind == TERM_CAST;
        space.with_evidence = add_sizes(space.with_evidence, more.with_evidence - shared);
        space.without_evidence = add_sizes(space.without_evidence, more.without_evidence - shared);
        space.largest_evidence =
            more.largest_evidence > space.largest_evidence ? more.largest_evidence : space.largest_evidence;
    }
    if (term->parts.count > 1)
        map_put(memo, term->parts.items, NULL, arena_copy(memo->arena, &space, sizeof(space)));
    return space;
}

Space measure_space(Arena *arena, const Term *term) {
    return measure(&(Map){.arena = arena}, term);
}

size_t longest_run_of_evidence(const Machine *machine) {
    size_t longest = 0, run = 0;
    for (const Frame *frame = machine->frames; frame; frame = frame->outer) {
        run = frame->term ? 0 : run + 1;
        longest = run > longest ? run : longest;
    }
    return longest;
}

static void include_term(const Machine *machine, Extent *extent, const Term *term) {
    if (term->kind == TERM_CAST)
        include_evidence(extent, evidence_for(machine, term));
    if (term->kind == TERM_TEST)
        include_type(extent, term->target);
    if (term->kind == TERM_UPDATE)
        include_type(extent, term->type);
    if (term->kind == TERM_CATCH)
        include_type(extent, error_type());
    EACH (inner, term->parts)
        include_term(machine, extent, *inner);
}

double evidence_bound(const Machine *machine) {
    Extent extent = {0};
    include_term(machine, &extent, machine->program->body);
    map_free(&extent.seen);
    return size_bound(&extent);
}
