// Gives primitives, constructors and known functions all their arguments at every use.
//
// A known function is then never a value. It keeps a calling convention of its own, whatever functions the lambda that
// stands in for it gets mixed up with.
#include "gtfl/passes.h"

typedef struct {
    size_t arity;
    bool is_called, is_recursive, is_defined;
    Variable *stand_in; // shared by the uses as a value that follow the definition
} KnownFunction;

typedef struct {
    Arena *arena;
    Map known; // (variable, NULL) -> known function
} Saturator;

static void set_arity(Arena *arena, Term *lambda) {
    if (lambda->origin == ORIGIN_EXPORT)
        return;
    while (body_of(lambda)->kind == TERM_LAMBDA && lambda->binds.count < MAX_ARITY) {
        Term *inner = body_of(lambda);
        EACH (parameter, inner->binds)
            PUSH(arena, lambda->binds, *parameter);
        lambda->parts = inner->parts;
    }
    curry_after(arena, lambda, MAX_ARITY);
}

static void survey(Saturator *saturator, Term *term) {
    if (term->kind == TERM_LAMBDA)
        set_arity(saturator->arena, term);
    for (size_t i = 0; is_declaration(term) && i < term->parts.count; i++) {
        if (part(term, i)->kind != TERM_LAMBDA)
            continue;
        set_arity(saturator->arena, part(term, i));
        map_put(&saturator->known, term->binds.items[i], NULL,
                NEW(saturator->arena, KnownFunction, part(term, i)->binds.count,
                    .is_recursive = term->kind == TERM_LET_REC));
    }
    if (term->kind == TERM_APPLY && callee_of(term)->kind == TERM_VARIABLE) {
        KnownFunction *function = map_get(&saturator->known, callee_of(term)->variable, NULL);
        if (function)
            function->is_called = true;
    }
    EACH (inner, term->parts)
        survey(saturator, *inner);
}

static KnownFunction *known_function(const Saturator *saturator, const Term *head) {
    KnownFunction *function = head->kind == TERM_VARIABLE ? map_get(&saturator->known, head->variable, NULL) : NULL;
    return function && (function->is_called || function->is_recursive) ? function : NULL;
}

static size_t arity_of(const Saturator *saturator, const Term *head) {
    if (head->kind == TERM_PRIMITIVE)
        return head->primitive->arity;
    if (head->kind == TERM_CONSTRUCT)
        return head->constructor->fields.count;
    const KnownFunction *function = known_function(saturator, head);
    return function ? function->arity : 0;
}

static Term *add_argument(Arena *arena, Term *call, Term *argument, Span span) {
    if (call->kind != TERM_PRIMITIVE && call->kind != TERM_CONSTRUCT)
        return NEW_TERM(arena, TERM_APPLY, call->type->codomain, span, call, argument);
    PUSH(arena, call->parts, argument);
    call->type = call->type->codomain;
    call->span = span;
    return call;
}

static const char *name_of(const Term *head) {
    return head->kind == TERM_PRIMITIVE   ? head->primitive->name
           : head->kind == TERM_CONSTRUCT ? head->constructor->name
                                          : head->variable->name;
}

// f a  ~>  let x = a in λ y. f x y
static Term *expand(Arena *arena, Term *head, Terms arguments, size_t arity, Span span) {
    Term *block = new_term(arena, TERM_BLOCK, result_after(head->type, arguments.count), span);
    Term *lambda = new_term(arena, TERM_LAMBDA, block->type, span), *call = head;
    lambda->name = arena_format(arena, "%s.value", name_of(head));
    for (size_t i = 0; i < arity; i++) {
        Variable *variable = new_variable(arena, "argument", call->type->domain, span);
        if (i < arguments.count)
            PUSH(arena, block->parts, let_term(arena, variable, arguments.items[i]));
        else
            PUSH(arena, lambda->binds, variable);
        call = add_argument(arena, call, variable_term(arena, variable, span), span);
    }
    with_parts(arena, lambda, 1, &call);
    for (Term *piece = lambda; piece->kind == TERM_LAMBDA; piece = body_of(piece))
        set_arity(arena, piece);
    PUSH(arena, block->parts, lambda);
    return arguments.count ? block : lambda;
}

static Term *rewrite(Saturator *saturator, Term *term);

static Term *rewrite_use(Saturator *saturator, Term *term, size_t count) {
    Arena *arena = saturator->arena;
    Terms applications = {NEW_ARRAY(arena, Term *, count), count, count}, arguments = {0};
    Term *head = term;
    for (size_t i = count; i-- > 0; head = callee_of(head))
        applications.items[i] = head;
    size_t arity = arity_of(saturator, head);
    if (!arity && head->parts.count)
        head = rewrite(saturator, head);
    EACH (application, applications)
        PUSH(arena, arguments, rewrite(saturator, argument_of(*application)));
    KnownFunction *function = known_function(saturator, head);
    if (!count && function && function->is_defined) {
        if (!function->stand_in)
            function->stand_in = arena_copy(arena, head->variable, sizeof(Variable));
        return variable_term(arena, function->stand_in, term->span);
    }
    if (count < arity)
        return expand(arena, head, arguments, arity, term->span);
    for (size_t i = 0; i < count; i++) {
        Term *application = applications.items[i];
        head = i < arity ? add_argument(arena, head, arguments.items[i], application->span)
                         : with_parts(arena, application, 2, (Term *[]){head, arguments.items[i]});
    }
    return head;
}

static void declare_stand_ins(Saturator *saturator, Term *block) {
    Arena *arena = saturator->arena;
    Terms statements = {0};
    EACH (statement, block->parts) {
        PUSH(arena, statements, *statement);
        if (!is_declaration(*statement))
            continue;
        EACH (variable, (*statement)->binds) {
            const KnownFunction *function = map_get(&saturator->known, *variable, NULL);
            if (!function || !function->stand_in)
                continue;
            Span span = (*variable)->span;
            Term *lambda = expand(arena, variable_term(arena, *variable, span), (Terms){0}, function->arity, span);
            lambda->origin = ORIGIN_STAND_IN;
            PUSH(arena, statements, let_term(arena, function->stand_in, lambda));
        }
    }
    block->parts = statements;
}

static Term *rewrite(Saturator *saturator, Term *term) {
    size_t count = 0;
    for (const Term *head = term; head->kind == TERM_APPLY; head = callee_of(head))
        count++;
    if (count || arity_of(saturator, term))
        return rewrite_use(saturator, term, count);
    EACH (inner, term->parts)
        *inner = rewrite(saturator, *inner);
    EACH (variable, term->binds) {
        KnownFunction *function = map_get(&saturator->known, *variable, NULL);
        if (function)
            function->is_defined = true;
    }
    if (term->kind == TERM_BLOCK)
        declare_stand_ins(saturator, term);
    return term;
}

void saturate(Program *program) {
    Saturator saturator = {.arena = program->arena};
    survey(&saturator, program->body);
    rewrite(&saturator, program->body);
    map_free(&saturator.known);
}
