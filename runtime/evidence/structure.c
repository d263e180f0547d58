// Lining up two types' heads and labels.
#include "structure.h"

#include <stdlib.h>
#include <string.h>

static const Type *ground_of(const Type *type) {
    return is_compound(type->kind) ? ground_type(type->kind) : type;
}

bool align_heads(const Type **a, const Type **b) {
    if ((*a)->kind == TYPE_UNKNOWN)
        *a = ground_of(*b);
    else if ((*b)->kind == TYPE_UNKNOWN)
        *b = ground_of(*a);
    return (*a)->kind == (*b)->kind && ((*a)->kind != TYPE_DATA || *a == *b);
}

bool next_label(LabelWalk *walk) {
    const Field *m = walk->next_in_a < walk->a->field_count ? &walk->a->fields[walk->next_in_a] : NULL;
    const Field *n = walk->next_in_b < walk->b->field_count ? &walk->b->fields[walk->next_in_b] : NULL;
    if (m && n && m->label == n->label) {
        walk->m = *m;
        walk->n = *n;
        walk->next_in_a++;
        walk->next_in_b++;
    } else if (m && (!n || strcmp(m->label, n->label) < 0)) {
        walk->m = *m;
        walk->n = default_field(walk->b->is_row, m->label);
        walk->next_in_a++;
    } else if (n) {
        walk->m = default_field(walk->a->is_row, n->label);
        walk->n = *n;
        walk->next_in_b++;
    }
    return m || n;
}

RecordBuilder start_record(const LabelWalk *walk) {
    size_t most = (size_t)walk->a->field_count + walk->b->field_count;
    return (RecordBuilder){.fields = reallocate(NULL, most * sizeof(Field))};
}

void add_field(RecordBuilder *builder, Field field) {
    builder->fields[builder->count++] = field;
}

const Type *finish_record(RecordBuilder *builder, bool is_row, bool is_defined) {
    const Type *record = is_defined ? record_type(builder->fields, builder->count, is_row) : NULL;
    free(builder->fields);
    return record;
}
