// Random types over the whole language, from a seed.
#include "algebra.h"

static const char *const LABELS[] = {"a", "b", "c", "d"};

// SplitMix64.
size_t random_below(Random *random, size_t bound) {
    uint64_t mixed = random->state += UINT64_C(0x9e3779b97f4a7c15);
    mixed = (mixed ^ mixed >> 30) * UINT64_C(0xbf58476d1ce4e5b9);
    mixed = (mixed ^ mixed >> 27) * UINT64_C(0x94d049bb133111eb);
    return (mixed ^ mixed >> 31) % bound;
}

static bool one_in(Random *random, size_t count) {
    return random_below(random, count) == 0;
}

// Without a type, the label is left out.
static Field random_mapping(Random *random, TypeFamily family, size_t label, const Type *type, bool is_row) {
    bool is_unusual = family == BOUNDED_TYPES && one_in(random, 3);
    if (type)
        return (Field){intern(LABELS[label]), type, is_unusual ? LABEL_OPTIONAL : LABEL_REQUIRED};
    bool is_open = is_row && !is_unusual;
    return (Field){intern(LABELS[label]), is_open ? unknown_type() : NULL, is_open ? LABEL_OPTIONAL : LABEL_ABSENT};
}

const Type *random_type(Random *random, TypeFamily family, uint32_t depth) {
    static const TypeKind leaves[] = {TYPE_INT, TYPE_INT, TYPE_BOOL, TYPE_STRING, TYPE_UNKNOWN, TYPE_UNKNOWN};
    size_t choice = depth ? random_below(random, 8) : 0;
    if (choice < 2)
        return simple_type(leaves[random_below(random, COUNT_OF(leaves) - (family == STATIC_TYPES ? 2 : 0))]);
    if (choice < 4) {
        const Type *first = random_type(random, family, depth - 1);
        if (one_in(random, 3))
            return cells_type(choice == 2 ? TYPE_ARRAY : TYPE_REF, first);
        return function_type(first, random_type(random, family, depth - 1));
    }
    bool is_row = family != STATIC_TYPES && one_in(random, 2);
    Field fields[COUNT_OF(LABELS)];
    for (size_t i = 0; i < COUNT_OF(LABELS); i++)
        fields[i] = random_mapping(random, family, i, one_in(random, 2) ? random_type(random, family, depth - 1) : NULL,
                                   is_row);
    return record_type(fields, COUNT_OF(fields), is_row);
}

const Type *random_neighbour(Random *random, TypeFamily family, const Type *type) {
    if (type->kind == TYPE_UNKNOWN || one_in(random, 30))
        return one_in(random, 2) ? type : random_type(random, family, 2);
    if (is_base(type->kind) || one_in(random, 8))
        return family != STATIC_TYPES && (!is_base(type->kind) || one_in(random, 4)) ? unknown_type() : type;
    if (type->kind != TYPE_RECORD) {
        const Type *first = random_neighbour(random, family, type->element ? type->element : type->domain);
        return type->element ? cells_type(type->kind, first)
                             : function_type(first, random_neighbour(random, family, type->codomain));
    }
    bool is_row = family != STATIC_TYPES && one_in(random, 2);
    Field fields[COUNT_OF(LABELS)];
    for (size_t i = 0; i < COUNT_OF(LABELS); i++) {
        const Type *field = field_of(type, intern(LABELS[i])).type;
        field = field && !one_in(random, 4) ? random_neighbour(random, family, field) : NULL;
        fields[i] = random_mapping(random, family, i, field, is_row);
    }
    return record_type(fields, COUNT_OF(fields), is_row);
}

const Type *random_instance(Random *random, const Type *type) {
    if (type->kind == TYPE_UNKNOWN || is_base(type->kind))
        return is_base(type->kind) ? type : random_type(random, STATIC_TYPES, one_in(random, 3));
    if (type->kind != TYPE_RECORD) {
        const Type *first = random_instance(random, type->element ? type->element : type->domain);
        return type->element ? cells_type(type->kind, first)
                             : function_type(first, random_instance(random, type->codomain));
    }
    Field fields[COUNT_OF(LABELS)];
    size_t count = 0;
    for (size_t i = 0; i < COUNT_OF(LABELS); i++) {
        Field field = field_of(type, intern(LABELS[i]));
        if (field.type && (field.presence == LABEL_REQUIRED || one_in(random, 2)))
            fields[count++] = (Field){field.label, random_instance(random, field.type), LABEL_REQUIRED};
    }
    return record_type(fields, count, false);
}
