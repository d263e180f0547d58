// Turns a state into a term: frames are wrapped around it, and values are substituted for variables.
#include "machine.h"

enum { FRAMES_SHOWN = 40, VALUES_SHOWN = 200, STATEMENTS_SHOWN = 3, DEEPEST_VALUE = 100000 };

typedef struct {
    const Machine *machine;
    Arena *arena;
    bool is_abridged;
    size_t values_left, depth;
    Map terms; // (object, NULL) -> its term, so that what values share stays shared
} Reifier;

static Term *placeholder(Reifier *reifier, const char *text, const Type *type) {
    return variable_term(reifier->arena, new_variable(reifier->arena, text, type, (Span){0}), (Span){0});
}

static Term *with_evidence(Reifier *reifier, Term *subject, const Evidence *evidence, const Type *type) {
    Term *cast = NEW_TERM(reifier->arena, TERM_CAST, type, subject->span, subject);
    cast->cast = NEW(reifier->arena, Cast, evidence);
    return cast;
}

static Term *without_parts(Reifier *reifier, const Term *term) {
    Term *copy = arena_copy(reifier->arena, term, sizeof(Term));
    copy->parts = (Terms){0};
    return copy;
}

static Term *value_term(Reifier *reifier, Value value);

static Term *close_over(Reifier *reifier, const Term *term, const Environment *environment) {
    const Value *value =
        term->kind == TERM_VARIABLE ? find_variable(reifier->machine, environment, term->variable) : NULL;
    if (value)
        return value_term(reifier, *value);
    if (term->kind == TERM_CAST)
        return with_evidence(reifier, close_over(reifier, subject_of(term), environment),
                             evidence_for(reifier->machine, term), term->type);
    Term *copy = without_parts(reifier, term);
    EACH (inner, term->parts)
        PUSH(reifier->arena, copy->parts, close_over(reifier, *inner, environment));
    return copy;
}

static void add_values(Reifier *reifier, Term *term, const Value *values, size_t count) {
    for (size_t i = 0; i < count && (!i || reifier->values_left || term->kind != TERM_CELLS); i++)
        PUSH(reifier->arena, term->parts, value_term(reifier, values[i]));
}

// That of the term which would make such an object.
static TermKind kind_for(const Type *type) {
    if (type->kind == TYPE_RECORD)
        return TERM_RECORD;
    return is_cells(type->kind) ? TERM_CELLS : TERM_CONSTANT;
}

static Term *object_term(Reifier *reifier, const Object *object) {
    const Term *maker = object->term;
    if (maker && maker->kind == TERM_LAMBDA) {
        Term *lambda = close_over(reifier, maker, object->environment);
        lambda->binds = (Variables){maker->binds.items + object->count, maker->binds.count - object->count};
        lambda->type = object->type;
        return lambda;
    }
    Term *term =
        maker ? without_parts(reifier, maker) : new_term(reifier->arena, kind_for(object->type), NULL, (Span){0});
    term->type = object->type;
    if (term->kind == TERM_CONSTANT)
        term->literal = object->literal;
    if (term->kind == TERM_RECORD)
        term->labels = object->labels;
    if (term->kind == TERM_CELLS)
        map_put(&reifier->terms, object, NULL, placeholder(reifier, "<cycle>", object->type));
    add_values(reifier, term, object->parts, object->count);
    return term;
}

static Term *value_term(Reifier *reifier, Value value) {
    if (!reifier->values_left || reifier->depth == DEEPEST_VALUE)
        return placeholder(reifier, "...", value.type);
    reifier->values_left -= reifier->is_abridged;
    const Object *object = value.raw;
    Term *term = object->name ? variable_term(reifier->arena, (Variable *)object->name, object->name->span)
                              : map_get(&reifier->terms, object, NULL);
    if (!term) {
        reifier->depth++;
        term = object_term(reifier, object);
        reifier->depth--;
        map_put(&reifier->terms, object, NULL, reifier->is_abridged ? NULL : term);
    }
    // A term of its own, so that marking it as the redex marks no other.
    return value.evidence ? with_evidence(reifier, term, value.evidence, value.type)
                          : arena_copy(reifier->arena, term, sizeof(Term));
}

static Term *wrap_in_block(Reifier *reifier, const Frame *frame, Term *hole) {
    const Term *block = frame->term, *statement = part(block, frame->index);
    Term *term = without_parts(reifier, block);
    PUSH(reifier->arena, term->parts,
         statement->kind == TERM_LET ? let_term(reifier->arena, statement->binds.items[0], hole) : hole);
    for (size_t i = frame->index + 1; i < block->parts.count; i++) {
        if (reifier->is_abridged && term->parts.count == STATEMENTS_SHOWN && i + 1 < block->parts.count) {
            PUSH(reifier->arena, term->parts, placeholder(reifier, "...", block->type));
            break;
        }
        PUSH(reifier->arena, term->parts, close_over(reifier, part(block, i), frame->environment));
    }
    return term;
}

// A loop in mid-turn is its body followed by the turns that are left.
static Term *wrap_in_turn(Reifier *reifier, const Frame *frame, Term *hole) {
    const Term *loop = frame->term;
    if (loop->kind == TERM_TABULATE) {
        Term *array = new_term(reifier->arena, TERM_CELLS, loop->type, loop->span);
        add_values(reifier, array, frame->array->parts, frame->array->count);
        PUSH(reifier->arena, array->parts, hole);
        if (frame->counter != frame->values[1].raw->literal.integer)
            PUSH(reifier->arena, array->parts, placeholder(reifier, "...", loop->type->element));
        return array;
    }
    Term *rest = close_over(reifier, loop, frame->environment);
    if (loop->kind == TERM_FOR && frame->counter == frame->values[1].raw->literal.integer) {
        rest = unit_term(reifier->arena, loop->span);
    } else if (loop->kind == TERM_FOR) {
        Term *next = int_term(reifier->arena, frame->counter + loop->step, loop->span);
        with_parts(reifier->arena, rest, 3, (Term *[]){next, value_term(reifier, frame->values[1]), body_of(rest)});
    }
    return NEW_TERM(reifier->arena, TERM_BLOCK, loop->type, loop->span, hole, rest);
}

static Term *raising(Reifier *reifier, Term *error, const Type *type) {
    Term *raise = NEW_TERM(reifier->arena, TERM_PRIMITIVE, unknown_type(), error->span, error);
    raise->primitive = predefined(PREDEFINED_raise);
    return with_evidence(reifier, raise, reifier->machine->abstraction->initial(unknown_type(), type), type);
}

static Term *wrap(Reifier *reifier, const Frame *frame, Term *hole) {
    const Term *term = frame->term;
    if (!term)
        return with_evidence(reifier, hole, frame->evidence, frame->type);
    if (term->kind == TERM_BLOCK)
        return wrap_in_block(reifier, frame, hole);
    if (is_loop(term) && frame->index + 1 == term->parts.count)
        return wrap_in_turn(reifier, frame, hole);
    if (frame->has_error)
        hole = raising(reifier, hole, subject_of(term)->type);
    Term *copy = without_parts(reifier, term);
    add_values(reifier, copy, frame->values, frame->index);
    for (size_t i = frame->index; i < term->parts.count; i++)
        PUSH(reifier->arena, copy->parts,
             i == frame->index ? hole : close_over(reifier, part(term, i), frame->environment));
    return copy;
}

Snapshot reify(const Machine *machine, Arena *arena, size_t frame_count, bool is_abridged) {
    Reifier reifier = {machine, arena, is_abridged, VALUES_SHOWN, .terms.arena = arena};
    Snapshot snapshot = {machine->term ? close_over(&reifier, machine->term, machine->environment)
                                       : value_term(&reifier, machine->value)};
    snapshot.redex = machine->term && !frame_count ? snapshot.whole : NULL;
    size_t count = 0;
    for (const Frame *frame = machine->frames; frame; frame = frame->outer) {
        if (is_abridged && count == FRAMES_SHOWN) {
            Term *elided = placeholder(&reifier, arena_format(arena, "(%zu more frames)", frame->depth), NULL);
            snapshot.whole = NEW_TERM(arena, TERM_APPLY, NULL, (Span){0}, elided, snapshot.whole);
            break;
        }
        snapshot.whole = wrap(&reifier, frame, snapshot.whole);
        snapshot.redex = ++count == frame_count ? snapshot.whole : snapshot.redex;
    }
    return snapshot;
}
