// Breaks a correct program in one way at a time, and prints what the verifier says.
#include "gtfl/check.h"
#include "gtfl/passes.h"

#include <stdio.h>
#include <string.h>

static const char SOURCE[] = "let r = [x = 1] :: ?\nlet n = 2 + r.x\nmin n 3";

static Term *find(Term *term, TermKind kind) {
    Term *found = term->kind == kind ? term : NULL;
    for (size_t i = 0; !found && i < term->parts.count; i++)
        found = find(part(term, i), kind);
    return found;
}

static void leave_alone(Term *body) {
    (void)body;
}

static void swap_declarations(Term *body) {
    Term *first = body->parts.items[0];
    body->parts.items[0] = body->parts.items[1];
    body->parts.items[1] = first;
}

static void bind_twice(Term *body) {
    part(body, 1)->binds.items[0] = part(body, 0)->binds.items[0];
}

static void share_a_term(Term *body) {
    Term *sum = find(body, TERM_BINARY);
    sum->parts.items[1] = left_of(sum);
}

static void mistype_an_operand(Term *body) {
    left_of(find(body, TERM_BINARY))->type = simple_type(TYPE_FLOAT);
}

static void take_other_evidence(Term *body) {
    find(body, TERM_CAST)->cast = right_of(find(body, TERM_BINARY))->cast;
}

static void report(void (*damage)(Term *), Promises promises) {
    Arena arena = {0};
    Diagnostics diagnostics = {&arena};
    const Source *source = source_from_bytes(&arena, "p.gtfl", SOURCE, strlen(SOURCE));
    Program *program = elaborate(&arena, source, &(FrontendOptions){0}, &diagnostics);
    simplify(program);
    damage(program->body);
    const char *problem = verify_rl(program, promises);
    puts(problem ? problem : "valid");
    arena_free(&arena);
}

int main(void) {
    void (*const damages[])(Term *) = {leave_alone,  swap_declarations,  bind_twice,
                                       share_a_term, mistype_an_operand, take_other_evidence};
    for (size_t i = 0; i < COUNT_OF(damages); i++)
        report(damages[i], RL_SIMPLIFIED);
    report(leave_alone, RL_SATURATED);
    report(leave_alone, RL_ANALYSED);
    return 0;
}
