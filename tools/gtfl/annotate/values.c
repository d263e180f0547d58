// Takes sets of values apart as types are taken apart.
#include "inference.h"

// A declaration that recurs at ever larger arguments would otherwise be followed for ever.
enum { TALLEST_FIELD_TYPE = 16 };

static void add_member(Arena *arena, Values *values, const Descriptor *member) {
    EACH (known, values->members)
        if ((*known)->shape == member->shape && (*known)->evidence == member->evidence &&
            (*known)->applied == member->applied)
            return;
    PUSH(arena, values->members, member);
}

void add_values(Arena *arena, Values *values, const ValueSet *set) {
    values->is_any |= set->is_any;
    for (size_t i = 0; i < set->count; i++)
        add_member(arena, values, set->members[i]);
}

// Temporaries may start at the same offset, but they cover more.
Values values_bound_at(const Analysis *analysis, Span name) {
    Values values = {0};
    const Variables *bound = map_get(&analysis->variables, file_key(name), integer_key(name.start));
    for (size_t i = 0; bound && i < bound->count; i++)
        if (bound->items[i]->span.end == name.end)
            add_values(analysis->arena, &values, bound->items[i]->values);
    return values;
}

static bool are_alike(const Descriptor *a, const Descriptor *b) {
    if (a->kind != b->kind)
        return false;
    if (a->kind == TYPE_RECORD && (is_tuple(a->shape->type) || is_tuple(b->shape->type)))
        return labels_of(a->shape->type) == labels_of(b->shape->type);
    return a->kind != TYPE_DATA || a->shape->type == b->shape->type;
}

TypeKind common_kind(Values values) {
    EACH (member, values.members)
        if (!are_alike(*member, values.members.items[0]))
            return TYPE_UNKNOWN;
    return values.is_any || !values.members.count ? TYPE_UNKNOWN : values.members.items[0]->kind;
}

bool has_in_view(const Descriptor *record, const char *label) {
    return record->kind == TYPE_RECORD && field_index(record->shape->type, label) >= 0 &&
           field_of(record->evidence->right, label).type;
}

Values field_values(Arena *arena, Values records, const char *label) {
    Values fields = {records.is_any};
    EACH (record, records.members)
        if (has_in_view(*record, label))
            add_values(arena, &fields, (*record)->shape->slots[field_index((*record)->shape->type, label)]);
    return fields;
}

Values element_values(Arena *arena, Values cells) {
    Values elements = {cells.is_any};
    EACH (each, cells.members)
        if (is_cells((*each)->kind))
            add_values(arena, &elements, (*each)->shape->slots[0]);
    return elements;
}

Values argument_values(Arena *arena, Values functions) {
    Values arguments = {functions.is_any};
    EACH (function, functions.members)
        if ((*function)->kind == TYPE_FUNCTION)
            add_values(arena, &arguments, (*function)->shape->slots[(*function)->applied]);
    return arguments;
}

Values result_values(Arena *arena, Values functions) {
    Values results = {functions.is_any};
    EACH (function, functions.members) {
        if ((*function)->kind != TYPE_FUNCTION)
            continue;
        Descriptor rest = **function;
        if (++rest.applied == shape_arity(rest.shape))
            add_values(arena, &results, rest.shape->slots[rest.applied]);
        else
            add_member(arena, &results, arena_copy(arena, &rest, sizeof(rest)));
    }
    return results;
}

// Matches the declared types of fields against the values in them, to see what stands where a parameter does.
typedef struct {
    Arena *arena;
    Types parameters;
    Values *arguments;
    Map seen; // (type, shape)
} Matcher;

static void match_values(Matcher *matcher, const Type *type, Values values);

static void match_fields(Matcher *matcher, const Shape *shape, const Type *const *arguments) {
    const DataType *data = shape->type->identity;
    EACH (constructor, data->constructors) {
        EACH (declared, constructor->declared_fields) {
            Values held = {0};
            add_values(matcher->arena, &held, shape->slots[constructor->first_field + declared_index]);
            match_values(matcher, substitute(*declared, data->parameters, arguments), held);
        }
    }
}

static void match_member(Matcher *matcher, const Type *type, const Descriptor *member) {
    Arena *arena = matcher->arena;
    Values one = {.members = {&member, 1, 1}};
    if (is_cells(type->kind)) {
        match_values(matcher, type->element, element_values(arena, one));
    } else if (type->kind == TYPE_FUNCTION) {
        match_values(matcher, type->domain, argument_values(arena, one));
        match_values(matcher, type->codomain, result_values(arena, one));
    } else if (type->kind == TYPE_RECORD) {
        for (size_t i = 0; i < type->field_count; i++)
            match_values(matcher, type->fields[i].type, field_values(arena, one, type->fields[i].label));
    } else if (type->field_count && member->shape->type == erase(type)) {
        const Type **arguments = NEW_ARRAY(arena, const Type *, type->field_count);
        for (size_t i = 0; i < type->field_count; i++)
            arguments[i] = type->fields[i].type;
        match_fields(matcher, member->shape, arguments);
    }
}

static void match_values(Matcher *matcher, const Type *type, Values values) {
    EACH (parameter, matcher->parameters) {
        if (*parameter != type)
            continue;
        matcher->arguments[parameter_index].is_any |= values.is_any;
        EACH (member, values.members)
            add_member(matcher->arena, &matcher->arguments[parameter_index], *member);
    }
    type = unfold(type);
    if (type->height > TALLEST_FIELD_TYPE || is_type_variable(type))
        return;
    EACH (member, values.members) {
        const void *key = (*member)->shape ? (const char *)(*member)->shape + ((*member)->applied & 1) : NULL;
        if (key && (*member)->kind == type->kind && !map_get(&matcher->seen, type, key))
            match_member(matcher, type, map_put(&matcher->seen, type, key, *member));
    }
}

Values *type_arguments(Arena *arena, Values data) {
    Types parameters = ((const DataType *)data.members.items[0]->shape->type->identity)->parameters;
    Matcher matcher = {arena, parameters, NEW_ARRAY(arena, Values, parameters.count), {arena}};
    EACH (member, data.members)
        match_fields(&matcher, (*member)->shape, parameters.items);
    return matcher.arguments;
}
