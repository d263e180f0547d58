// Cuts very large functions into fragments, since LLVM's time and memory grow faster than a function's size does.
//
// A fragment is a term e turned into (λ_. e) (), which keeps what e does and whether it is in tail position. The same
// cuts a long sequence of statements into stretches, which unlike fragments are still optimised: in a loop, LLVM weighs
// each check against all those before it.
#include "gtfl/passes.h"

enum {
    FRAGMENT_SIZE = 2000,       // in terms: up to here, LLVM's back end is about linear
    SMALLEST_FRAGMENT = 50,     // a smaller one would save less than its function costs
    MOST_LIVE_VARIABLES = 1000, // each fragment copies those that it captures
    CALL_SIZE = 3,              // of what is left in its place
};

// In terms on one path. A call costs nothing beside a stretch, and only generated code has a longer sequence.
enum { STRETCH_SIZE = 1000, LONGEST_SEQUENCE = 2500 };

typedef struct Points {
    const Variable *innermost;
    const struct Points *outer;
} Points;

// Whether the term may jump to a join around it, other than to these. It then has to stay in its function.
static bool jumps_out(const Term *term, const Points *points) {
    if (term->kind == TERM_JUMP) {
        while (points && points->innermost != term->point)
            points = points->outer;
        return !points;
    }
    const Points *inner = term->kind == TERM_JOIN ? &(Points){term->point, points} : points;
    for (size_t i = 0; i < term->parts.count; i++)
        if (passes_value_of(term, i) && jumps_out(part(term, i), inner))
            return true;
    return false;
}

static Term *outlined(Arena *arena, Term *term, Origin origin) {
    const Type *unit = simple_type(TYPE_UNIT);
    Term *lambda = NEW_TERM(arena, TERM_LAMBDA, function_type(unit, term->type), term->span, term);
    lambda->name = "fragment";
    lambda->origin = origin;
    PUSH(arena, lambda->binds, new_variable(arena, "_", unit, term->span));
    return NEW_TERM(arena, TERM_APPLY, term->type, term->span, lambda, unit_term(arena, term->span));
}

// [|a, b, c|]  ~>  let x = make_array 3 a in x.(1) := b; x.(2) := c; x
static void spell_out(Arena *arena, Term *array) {
    Variable *variable = new_variable(arena, "array", array->type, array->span);
    Term *block = new_term(arena, TERM_BLOCK, array->type, array->span);
    Term *fill = NEW_TERM(arena, TERM_FILL, array->type, array->span,
                          int_term(arena, (int64_t)array->parts.count, array->span), array->parts.items[0]);
    PUSH(arena, block->parts, let_term(arena, variable, fill));
    for (size_t i = 1; i < array->parts.count; i++) {
        Term *write = NEW_TERM(arena, TERM_WRITE, simple_type(TYPE_UNIT), array->span,
                               variable_term(arena, variable, array->span), int_term(arena, (int64_t)i, array->span),
                               part(array, i));
        write->element = array->type->element;
        PUSH(arena, block->parts, write);
    }
    PUSH(arena, block->parts, variable_term(arena, variable, array->span));
    *array = *block;
}

static void add_free_variables(Map *live, size_t *count, const Term *term) {
    if (term->kind == TERM_VARIABLE && !map_get(live, term->variable, NULL))
        *count += map_put(live, term->variable, NULL, term) != NULL;
    EACH (inner, term->parts)
        add_free_variables(live, count, *inner);
    EACH (variable, term->binds)
        *count -= map_get(live, *variable, NULL) != NULL;
}

// The rest of the block becomes a fragment wherever it is large enough and would not capture too much.
static size_t cut_block(Arena *arena, Term *block, const size_t *sizes, Origin origin) {
    size_t least = origin == ORIGIN_STRETCH ? STRETCH_SIZE : FRAGMENT_SIZE;
    Map live = {0};
    size_t size = 0, live_count = 0;
    bool is_whole = jumps_out(block, NULL);
    for (size_t i = block->parts.count; i-- > 0;) {
        size += sizes[i];
        add_free_variables(&live, &live_count, part(block, i));
        if (size < least || live_count > MOST_LIVE_VARIABLES || !i || is_whole)
            continue;
        Term *rest = new_term(arena, TERM_BLOCK, block->type, part(block, i)->span);
        block->parts.items[i] =
            outlined(arena, with_parts(arena, rest, block->parts.count - i, block->parts.items + i), origin);
        block->parts.count = i + 1;
        size = CALL_SIZE;
    }
    map_free(&live);
    return size;
}

static bool is_constant_array(const Term *array) {
    EACH (element, array->parts)
        if ((*element)->kind != TERM_CONSTANT)
            return false;
    return true;
}

// Returns the size of what is left. Inner functions are left to cut_functions.
static size_t cut(Arena *arena, Term *term) {
    if (term->kind == TERM_LAMBDA || (term->kind == TERM_CELLS && is_constant_array(term)))
        return 1;
    if (term->kind == TERM_CELLS && term->parts.count > FRAGMENT_SIZE)
        spell_out(arena, term);
    size_t *sizes = NEW_ARRAY(arena, size_t, term->parts.count), size = 1;
    for (size_t i = 0; i < term->parts.count; i++)
        size += sizes[i] = cut(arena, part(term, i));
    if (size > FRAGMENT_SIZE && term->kind == TERM_BLOCK)
        return cut_block(arena, term, sizes, ORIGIN_FRAGMENT);
    // A call stays in one piece, so that a known function keeps all its arguments.
    for (size_t i = term->kind == TERM_APPLY; i < term->parts.count && size > FRAGMENT_SIZE; i++) {
        Term **inner = part(term, i)->kind == TERM_ARM ? part(term, i)->parts.items : &term->parts.items[i];
        if (sizes[i] >= SMALLEST_FRAGMENT && !jumps_out(*inner, NULL)) {
            *inner = outlined(arena, *inner, ORIGIN_FRAGMENT);
            size -= sizes[i] - CALL_SIZE;
        }
    }
    return size;
}

// Returns the term's size without the bodies of its functions.
static size_t cut_functions(Arena *arena, Term *term, size_t largest) {
    size_t size = 1;
    EACH (inner, term->parts)
        size += cut_functions(arena, *inner, largest);
    if (term->kind == TERM_LAMBDA && size > largest)
        cut(arena, body_of(term));
    return term->kind == TERM_LAMBDA ? 1 : size;
}

void fragment(Program *program, size_t largest) {
    EACH (statement, program->body->parts)
        if (cut_functions(program->arena, *statement, largest) > largest)
            cut(program->arena, *statement);
}

// Returns the length of the longest path that is left through the term.
static size_t cut_sequences(Arena *arena, Term *term, bool may_repeat) {
    if (term->kind == TERM_CELLS && is_constant_array(term))
        return 1;
    may_repeat |= term->kind == TERM_LAMBDA || is_loop(term);
    size_t *sizes = term->kind == TERM_BLOCK ? NEW_ARRAY(arena, size_t, term->parts.count) : NULL;
    size_t length = 1, longest_branch = 0;
    for (size_t i = 0; i < term->parts.count; i++) {
        size_t size = cut_sequences(arena, part(term, i), may_repeat);
        if (sizes)
            sizes[i] = size;
        if (passes_value_of(term, i))
            longest_branch = max_size(longest_branch, size);
        else
            length += size;
    }
    length += longest_branch;
    if (sizes && may_repeat && length > LONGEST_SEQUENCE)
        return cut_block(arena, term, sizes, ORIGIN_STRETCH);
    return term->kind == TERM_LAMBDA ? 1 : length;
}

void cut_long_sequences(Program *program) {
    cut_sequences(program->arena, program->body, false);
}
