// The types within some bounds; and γ, α and static subtyping, straight from their definitions.
#include "algebra.h"

#include <stdlib.h>

typedef struct {
    Arena *arena;
    TypeFamily family;
    Strings labels;
    TypeList parts, *types;
    Field *fields;
    size_t limit;
} Enumeration;

static void add_records(Enumeration *all, size_t index) {
    if (all->types->count > all->limit)
        return;
    if (index == all->labels.count) {
        for (int is_row = 0; is_row <= (all->family != STATIC_TYPES); is_row++) {
            Field *fields = arena_copy(all->arena, all->fields, index * sizeof(Field));
            for (size_t i = 0; is_row && all->family == SOURCE_TYPES && i < index; i++)
                fields[i] = fields[i].type ? fields[i] : (Field){fields[i].label, unknown_type(), LABEL_OPTIONAL};
            PUSH(all->arena, *all->types, record_type(fields, index, is_row));
        }
        return;
    }
    all->fields[index] = (Field){intern(all->labels.items[index]), NULL, LABEL_ABSENT};
    add_records(all, index + 1);
    for (Presence presence = LABEL_REQUIRED;
         presence >= (all->family == BOUNDED_TYPES ? LABEL_OPTIONAL : LABEL_REQUIRED); presence--) {
        EACH (type, all->parts) {
            all->fields[index] = (Field){all->fields[index].label, *type, presence};
            add_records(all, index + 1);
        }
    }
}

bool enumerate_types(Arena *arena, Bounds bounds, TypeFamily family, size_t limit, TypeList *types) {
    PUSH(arena, *types, simple_type(TYPE_INT));
    PUSH(arena, *types, simple_type(TYPE_BOOL));
    if (family != STATIC_TYPES)
        PUSH(arena, *types, unknown_type());
    if (!bounds.depth)
        return true;
    Enumeration all = {arena, family, .types = types, .limit = limit};
    Bounds inner = {bounds.depth - 1, bounds.inner_labels, bounds.inner_labels, bounds.has_functions};
    if (!enumerate_types(arena, inner, family, limit, &all.parts))
        return false;
    for (size_t i = 0; bounds.has_functions && i < all.parts.count * all.parts.count && types->count <= limit; i++)
        PUSH(arena, *types, function_type(all.parts.items[i / all.parts.count], all.parts.items[i % all.parts.count]));
    EACH (label, bounds.labels)
        PUSH(arena, all.labels, *label);
    if (family == STATIC_TYPES)
        PUSH(arena, all.labels, OTHER_LABEL);
    all.fields = NEW_ARRAY(arena, Field, all.labels.count);
    add_records(&all, 0);
    return types->count <= limit;
}

// Figure "Decompositions and BRR Concretization Function".
bool is_instance(const Type *static_type, const Type *gradual_type) {
    const Type *t = static_type, *s = gradual_type;
    if (s->kind == TYPE_UNKNOWN || s->kind != t->kind || is_base(s->kind))
        return s->kind == TYPE_UNKNOWN || s == t;
    if (s->kind == TYPE_FUNCTION)
        return is_instance(t->domain, s->domain) && is_instance(t->codomain, s->codomain);
    if (is_cells(s->kind))
        return is_instance(t->element, s->element);
    for (size_t i = 0; i < s->field_count; i++)
        if (s->fields[i].presence == LABEL_REQUIRED && field_index(t, s->fields[i].label) < 0)
            return false;
    for (size_t i = 0; i < t->field_count; i++) {
        const Type *bound = field_of(s, t->fields[i].label).type;
        if (!bound || !is_instance(t->fields[i].type, bound))
            return false;
    }
    return true;
}

bool is_static_subtype(const Type *subtype, const Type *supertype) {
    if (subtype->kind != supertype->kind || (subtype->kind != TYPE_FUNCTION && subtype->kind != TYPE_RECORD))
        return subtype == supertype;
    if (subtype->kind == TYPE_FUNCTION)
        return is_static_subtype(supertype->domain, subtype->domain) &&
               is_static_subtype(subtype->codomain, supertype->codomain);
    for (size_t i = 0; i < supertype->field_count; i++) {
        const Type *field = field_of(subtype, supertype->fields[i].label).type;
        if (!field || !is_static_subtype(field, supertype->fields[i].type))
            return false;
    }
    return true;
}

typedef const Type *Selector(const Type *type, const char *label);

static const Type *select_domain(const Type *type, const char *label) {
    (void)label;
    return type->kind == TYPE_FUNCTION ? type->domain : type->element;
}

static const Type *select_field(const Type *type, const char *label) {
    return label ? field_of(type, label).type : type->codomain;
}

// αᴹ of what the selector finds in each type.
static Field abstract_part(Alphabet alphabet, const Type *const *types, size_t count, Selector *select,
                           const char *label) {
    const Type **parts = (const Type **)reallocate(NULL, count * sizeof(Type *));
    size_t found = 0;
    for (size_t i = 0; i < count; i++)
        found += (parts[found] = select(types[i], label)) != NULL;
    alphabet.bounds.labels = alphabet.bounds.inner_labels;
    Field field = {label, abstract_types(alphabet, parts, found),
                   found == count ? LABEL_REQUIRED
                   : found        ? LABEL_OPTIONAL
                                  : LABEL_ABSENT};
    free((void *)parts);
    return field;
}

static const Type *abstract_records(Alphabet alphabet, const Type *const *types, size_t count) {
    Arena scratch = {0};
    Map seen = {.arena = &scratch};
    LIST(Field) fields = {0};
    bool is_row = false;
    for (size_t i = 0; i < count; i++) {
        for (const Field *field = types[i]->fields; field != types[i]->fields + types[i]->field_count; field++) {
            if (map_get(&seen, field->label, NULL))
                continue;
            Field mapping =
                abstract_part(alphabet, types, count, select_field, map_put(&seen, field->label, NULL, field->label));
            if (mapping.label == intern(OTHER_LABEL) ||
                (!alphabet.abstraction->has_bounds && mapping.presence != LABEL_REQUIRED))
                is_row = true;
            else
                PUSH(&scratch, fields, mapping);
        }
    }
    EACH (label, alphabet.bounds.labels)
        if (alphabet.abstraction->has_bounds && !map_get(&seen, intern(*label), NULL))
            PUSH(&scratch, fields, {intern(*label), NULL, LABEL_ABSENT});
    const Type *record = record_type(fields.items, fields.count, is_row);
    arena_free(&scratch);
    return record;
}

// Figure "BRR Abstraction Function".
const Type *abstract_types(Alphabet alphabet, const Type *const *types, size_t count) {
    if (!count)
        return NULL;
    TypeKind kind = types[0]->kind;
    for (size_t i = 0; i < count; i++)
        if (types[i]->kind != kind || (is_base(kind) && types[i] != types[0]))
            return unknown_type();
    if (is_base(kind) || kind == TYPE_RECORD)
        return is_base(kind) ? types[0] : abstract_records(alphabet, types, count);
    const Type *first = abstract_part(alphabet, types, count, select_domain, NULL).type;
    return is_cells(kind) ? cells_type(kind, first)
                          : function_type(first, abstract_part(alphabet, types, count, select_field, NULL).type);
}
