// Finds the places in the syntax tree that have no type, and fills them in for a trial.
#include "inference.h"

#include <string.h>

typedef struct Walk {
    void (*visit)(struct Walk *walk, Binding *binding, bool is_recursive);
    const Analysis *analysis;
    Places *found;
    Span item;
    const Trial *trial;
    Diagnostics *diagnostics;
} Walk;

static void walk_expression(Walk *walk, Expr *expr) {
    if (!expr)
        return;
    EACH (inner, expr->parts)
        walk_expression(walk, *inner);
    if (expr->kind == EXPR_MATCH) {
        EACH (arm, expr->arms) {
            walk_expression(walk, arm->guard);
            walk_expression(walk, arm->body);
        }
    } else if (expr->kind == EXPR_FUNCTION || expr->kind == EXPR_LET || expr->kind == EXPR_LET_REC) {
        EACH (binding, expr->bindings) {
            walk->visit(walk, binding, expr->kind == EXPR_LET_REC);
            walk_expression(walk, binding->body);
        }
    }
}

static void walk_items(Walk *walk, Items items) {
    EACH (item, items) {
        if (item->kind != ITEM_LET && item->kind != ITEM_EXPRESSION)
            continue;
        walk->item = item->expr->span;
        walk_expression(walk, item->expr);
    }
}

// ---- Finding

static void add_place(Walk *walk, Place place) {
    place.item = walk->item;
    PUSH(walk->analysis->arena, walk->found->places, place);
    walk->found->slots.items[walk->found->slots.count - 1].place_count++;
}

static void start_slot(Walk *walk, Span span) {
    PUSH(walk->analysis->arena, walk->found->slots, {span.source, walk->found->places.count});
}

static Values values_in_part(Arena *arena, const TypeSyntax *type, size_t index, Values values) {
    switch (type->kind) {
    case TYPE_SYNTAX_FUNCTION: return index ? result_values(arena, values) : argument_values(arena, values);
    case TYPE_SYNTAX_ARRAY:
    case TYPE_SYNTAX_REF: return element_values(arena, values);
    case TYPE_SYNTAX_RECORD: return field_values(arena, values, type->labels.items[index].text);
    case TYPE_SYNTAX_NAME: {
        const DataType *data = common_kind(values) == TYPE_DATA ? values.members.items[0]->shape->type->identity : NULL;
        bool is_that_type = data && data->type->name == type->name.text && index < data->parameters.count;
        return is_that_type ? type_arguments(arena, values)[index] : (Values){0};
    }
    case TYPE_SYNTAX_VARIABLE:
    case TYPE_SYNTAX_UNKNOWN:
    case TYPE_SYNTAX_COUNT:
    case TYPE_SYNTAX_EXTENSION: return (Values){0};
    }
    UNREACHABLE();
}

static void find_unknowns(Walk *walk, const TypeSyntax *type, Place place) {
    place.kind = PLACE_UNKNOWN;
    place.span = type->span;
    if (type->kind == TYPE_SYNTAX_UNKNOWN)
        add_place(walk, place);
    EACH (part, type->parts) {
        Place inner = place;
        inner.is_whole_parameter = false;
        inner.is_argument = type->kind != TYPE_SYNTAX_RECORD && type->kind != TYPE_SYNTAX_FUNCTION;
        inner.is_domain = type->kind == TYPE_SYNTAX_FUNCTION && !part_index;
        inner.values = values_in_part(walk->analysis->arena, type, part_index, place.values);
        find_unknowns(walk, *part, inner);
    }
}

// Whether it leaves the type of some part open, and says nothing of the others.
static bool is_bare(const Pattern *pattern) {
    EACH (inner, pattern->parts)
        if (!is_bare(*inner))
            return false;
    return pattern->kind == PATTERN_NAME || pattern->kind == PATTERN_RECORD || pattern->kind == PATTERN_AS;
}

static Place place_in(const Binding *binding, Span owner) {
    return (Place){.span = owner, .owner = owner, .function = binding->name.text ? binding->name.span : owner};
}

static void find_in_parameter(Walk *walk, const Binding *binding, const Pattern *parameter) {
    const Pattern *pattern = parameter->kind == PATTERN_TYPED ? parameter->parts.items[0] : parameter;
    Place place = place_in(binding, pattern->span);
    place.is_whole_parameter = true;
    place.values = values_bound_at(walk->analysis, pattern->span);
    start_slot(walk, pattern->span);
    if (parameter->kind == PATTERN_TYPED)
        find_unknowns(walk, parameter->type, place);
    else if (is_bare(parameter) && parameter->kind != PATTERN_AS)
        add_place(walk, place);
}

static void find_in_binding(Walk *walk, Binding *binding, bool is_recursive) {
    EACH (parameter, binding->parameters)
        find_in_parameter(walk, binding, *parameter);
    if (!binding->name.text || (!binding->result && !binding->parameters.count))
        return;
    Place place = place_in(binding, binding->name.span);
    place.values = values_bound_at(walk->analysis, binding->name.span);
    for (size_t i = 0; i < binding->parameters.count; i++)
        place.values = result_values(walk->analysis->arena, place.values);
    start_slot(walk, place.span);
    if (binding->result) {
        find_unknowns(walk, binding->result, place);
        return;
    }
    place.kind = PLACE_RESULT;
    place.end_of_parameters = binding->end_of_parameters;
    place.is_inferred = !is_recursive;
    add_place(walk, place);
}

Places find_places(const Analysis *analysis, const char *path) {
    Places found = {0};
    Walk walk = {find_in_binding, analysis, &found};
    EACH (file, analysis->files)
        if (!path || strcmp(path, file->source->path) == 0)
            walk_items(&walk, file->items);
    return found;
}

// ---- Filling in

static void move_to(TypeSyntax *type, Span span) {
    type->span = type->name.span = span;
    EACH (part, type->parts)
        move_to(*part, span);
}

// The text goes through the parser, so that the trial is of just what would be written.
static TypeSyntax *type_on_trial(Walk *walk, Span span) {
    const char *text = map_get(walk->trial, file_key(span), integer_key(span.start));
    if (!text)
        return NULL;
    Arena *arena = walk->analysis->arena;
    const char *item = arena_format(arena, "type T = %s", text);
    Items items = parse(arena, source_from_bytes(arena, "<annotation>", item, strlen(item)), walk->diagnostics,
                        &(size_t){MAX_TOKENS});
    TypeSyntax *type = items.items[0].kind == ITEM_TYPE ? items.items[0].types.items[0].body : NULL;
    if (type)
        move_to(type, span);
    return type;
}

static void fill_unknowns(Walk *walk, TypeSyntax *type) {
    EACH (part, type->parts)
        fill_unknowns(walk, *part);
    const TypeSyntax *filled = type->kind == TYPE_SYNTAX_UNKNOWN ? type_on_trial(walk, type->span) : NULL;
    if (filled)
        *type = *filled;
}

static void fill_parameter(Walk *walk, Pattern **parameter) {
    if ((*parameter)->kind == PATTERN_TYPED) {
        fill_unknowns(walk, (*parameter)->type);
        return;
    }
    TypeSyntax *type = type_on_trial(walk, (*parameter)->span);
    if (!type)
        return;
    Pattern *typed = NEW(walk->analysis->arena, Pattern, PATTERN_TYPED, (*parameter)->span, .type = type);
    PUSH(walk->analysis->arena, typed->parts, *parameter);
    *parameter = typed;
}

static void fill_binding(Walk *walk, Binding *binding, bool is_recursive) {
    (void)is_recursive;
    EACH (parameter, binding->parameters)
        fill_parameter(walk, parameter);
    if (binding->result)
        fill_unknowns(walk, binding->result);
    else if (binding->name.text)
        binding->result = type_on_trial(walk, binding->name.span);
}

void fill_places(Analysis *analysis, Items items, const Trial *trial) {
    walk_items(&(Walk){fill_binding, analysis, .trial = trial, .diagnostics = &analysis->diagnostics}, items);
}
