// Building, substituting, unfolding and erasing static types.
#include "statics.h"

#include <stdlib.h>

// A leaf is of the kind TYPE_DATA, and has no identity.
typedef struct {
    Type type;
    const TypeName *name;
} Leaf;

static Arena storage;

TypeName *new_type_name(Named kind, const char *text, Types parameters) {
    parameters.items = arena_copy(&storage, parameters.items, parameters.count * sizeof(Type *));
    return NEW(&storage, TypeName, kind, text, parameters);
}

const Type *applied_name(const TypeName *name, const Type *const *arguments) {
    static Map interned; // (name, the tuple of its arguments) -> leaf
    const Type *tuple = tuple_type(arguments, name->parameters.count);
    const Type *known = map_get(&interned, name, tuple);
    if (known)
        return known;
    Type type = *tuple;
    type.kind = TYPE_DATA;
    type.name = name->text;
    type.height += name->body && name->parameters.count ? name->body->height : 0; // so that unfolding it is bounded too
    return map_put(&interned, name, tuple, NEW(&storage, Leaf, type, name));
}

const Type *type_variable(const char *text) {
    return applied_name(new_type_name(NAMES_VARIABLE, text, (Types){0}), NULL);
}

const Type *hole_type(void) {
    static const TypeName hole = {NAMES_HOLE, "_"};
    static const Leaf leaf = {{.kind = TYPE_DATA, .height = 1, .is_static = true, .name = "_"}, &hole};
    return &leaf.type;
}

const TypeName *name_of_type(const Type *type) {
    return type->kind == TYPE_DATA && !type->identity ? ((const Leaf *)type)->name : NULL;
}

bool is_named(const Type *type, Named kind) {
    return name_of_type(type) && name_of_type(type)->kind == kind;
}

bool is_type_variable(const Type *type) {
    return is_named(type, NAMES_VARIABLE);
}

bool has_same_head(const Type *a, const Type *b) {
    if (a->kind != TYPE_DATA || a == b)
        return a->kind == b->kind;
    return name_of_type(a) && name_of_type(a) == name_of_type(b);
}

size_t type_part_count(const Type *type) {
    if (type->kind == TYPE_FUNCTION)
        return 2;
    return is_cells(type->kind) ? 1 : type->field_count;
}

const Type *type_part(const Type *type, size_t index) {
    if (type->kind == TYPE_FUNCTION)
        return index ? type->codomain : type->domain;
    return is_cells(type->kind) ? type->element : type->fields[index].type;
}

const Type *with_type_parts(const Type *type, const Type *const *parts) {
    if (type->kind == TYPE_FUNCTION)
        return function_type(parts[0], parts[1]);
    if (is_cells(type->kind))
        return cells_type(type->kind, parts[0]);
    if (!type->field_count)
        return type;
    if (type->kind == TYPE_DATA)
        return applied_name(name_of_type(type), parts);
    Field *fields = reallocate(NULL, type->field_count * sizeof(Field));
    for (size_t i = 0; i < type->field_count; i++)
        fields[i] = (Field){type->fields[i].label, parts[i], type->fields[i].presence};
    const Type *record = record_type(fields, type->field_count, type->is_row);
    free(fields);
    return record;
}

enum { IS_SURVEYED = 1, HAS_LEAF = 2, HAS_HOLE = 4, HAS_VARIABLE = 8 };

static size_t survey(const Type *type) {
    static Map memo;
    if (!is_compound(type->kind) && !name_of_type(type))
        return IS_SURVEYED;
    size_t found = (size_t)map_get(&memo, type, NULL);
    if (found)
        return found;
    found = IS_SURVEYED | (name_of_type(type) ? HAS_LEAF : 0) | (type == hole_type() ? HAS_HOLE : 0);
    if (is_named(type, NAMES_VARIABLE))
        found |= HAS_VARIABLE;
    for (size_t i = 0; i < type_part_count(type); i++)
        found |= survey(type_part(type, i));
    return (size_t)map_put(&memo, type, NULL, integer_key(found));
}

bool is_plain(const Type *type) {
    return !(survey(type) & HAS_LEAF);
}

bool has_variables(const Type *type) {
    return survey(type) & HAS_VARIABLE;
}

bool is_determined(const Type *type) {
    return type && !(survey(type) & HAS_HOLE);
}

static bool is_static_throughout(const Type *type, Map *seen) {
    if (!type->is_static || is_plain(type) || map_get(seen, type, NULL))
        return type->is_static;
    map_put(seen, type, NULL, type);
    for (size_t i = 0; i < type_part_count(type); i++)
        if (!is_static_throughout(type_part(type, i), seen))
            return false;
    return !is_named(type, NAMES_RECURSIVE) || is_static_throughout(name_of_type(type)->body, seen);
}

bool is_fully_static(const Type *type) {
    static Map memo;
    const MapEntry *known = map_find(&memo, type, NULL);
    if (known)
        return known->value;
    Map seen = {0};
    bool is_static = is_static_throughout(type, &seen);
    map_free(&seen);
    return map_put(&memo, type, NULL, is_static ? type : NULL);
}

static const Type *map_parts(const Type *type, const Type *(*change)(const Type *, void *), void *context) {
    const Type **parts = reallocate(NULL, type_part_count(type) * sizeof(Type *));
    for (size_t i = 0; i < type_part_count(type); i++)
        parts[i] = change(type_part(type, i), context);
    const Type *result = with_type_parts(type, parts);
    free((void *)parts);
    return result;
}

// The map starts with the variables, and serves as the memo too.
static const Type *replace(const Type *type, void *map) {
    const Type *known = is_plain(type) ? type : map_get(map, type, NULL);
    return known ? known : map_put(map, type, NULL, map_parts(type, replace, map));
}

// Without replacements, each becomes ?.
const Type *substitute(const Type *type, Types variables, const Type *const *replacements) {
    if (!variables.count || is_plain(type))
        return type;
    Map map = {0};
    for (size_t i = 0; i < variables.count; i++)
        map_put(&map, variables.items[i], NULL, replacements ? replacements[i] : unknown_type());
    type = replace(type, &map);
    map_free(&map);
    return type;
}

const Type *substitute_unknown(const Type *type, Types variables) {
    return substitute(type, variables, NULL);
}

const Type *settled(const Type *type) {
    return is_determined(type) ? type : substitute_unknown(type, (Types){&(const Type *){hole_type()}, 1});
}

static const Type *body_at_arguments(const Type *recursive) {
    static Map memo;
    const Type *body = map_get(&memo, recursive, NULL);
    if (body)
        return body;
    const TypeName *name = name_of_type(recursive);
    const Type **arguments = reallocate(NULL, recursive->field_count * sizeof(Type *));
    for (size_t i = 0; i < recursive->field_count; i++)
        arguments[i] = type_part(recursive, i);
    body = substitute(name->body, name->parameters, arguments);
    free((void *)arguments);
    return map_put(&memo, recursive, NULL, body);
}

// It stops at a name whose own group is still being resolved.
const Type *unfold(const Type *type) {
    while (is_named(type, NAMES_RECURSIVE) && name_of_type(type)->body)
        type = body_at_arguments(type);
    return type;
}

static void visit_generic_parts(const Type *type, Map *seen, size_t limit) {
    if (!has_variables(type) || seen->count > limit || map_get(seen, type, NULL))
        return;
    map_put(seen, type, NULL, type);
    for (size_t i = 0; i < type_part_count(type); i++)
        visit_generic_parts(type_part(type, i), seen, limit);
    visit_generic_parts(unfold(type), seen, limit);
}

bool has_more_generic_parts(const Type *type, size_t limit) {
    Map seen = {0};
    visit_generic_parts(type, &seen, limit);
    bool has_more = seen.count > limit;
    map_free(&seen);
    return has_more;
}

// A group's body mentions only itself and earlier groups, and its arguments are erased first. So of the groups that
// have been entered, only the latest can come round again.
static const Type *erase_within(const Type *type, void *group) {
    static Map memo;
    const Type *known = is_plain(type) ? type : map_get(&memo, type, group);
    if (known)
        return known;
    const TypeName *name = name_of_type(type);
    if (name && name->kind == NAMES_DATA)
        return name->erased;
    if (name && (name->kind != NAMES_RECURSIVE || name->group == group))
        return unknown_type();
    const Type *erased = map_parts(type, erase_within, group);
    if (name)
        erased = erase_within(body_at_arguments(erased), (void *)name->group);
    return map_put(&memo, type, group, erased);
}

const Type *erase(const Type *type) {
    return erase_within(type, NULL);
}
