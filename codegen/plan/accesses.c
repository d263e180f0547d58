// Sorts the descriptors that reach a projection, a read or a write by what the access does for them.
#include "gtfl/plan.h"

static const Cast *derived_check(Plan *plan, const ValueSet *values, const Type *type, Cast check) {
    return is_idle_cast(plan->flow, values, type, check.evidence) ? NULL
                                                                  : arena_copy(plan->arena, &check, sizeof(check));
}

static AccessCase projection_case(Plan *plan, const Term *term, const Descriptor *record) {
    const Shape *shape = record->shape;
    ptrdiff_t slot = record->kind == TYPE_RECORD ? field_index(shape->type, term->label) : -1;
    if (slot < 0 || shape->is_erased)
        return (AccessCase){.shape = slot < 0 ? NULL : shape, .slot = (uint32_t)slot};
    Cast check = {field_evidence(record->evidence, term->label, term->type), term->span,
                  .context = arena_format(plan->arena, GTFL_IN_FIELD, label_text(term->label))};
    if (!check.evidence)
        return (AccessCase){.shape = NULL};
    return (AccessCase){
        .shape = shape, .slot = (uint32_t)slot, .check = derived_check(plan, shape->slots[slot], NULL, check)};
}

static AccessCase cells_case(Plan *plan, const Term *term, const Descriptor *cells) {
    AccessCase result = {.shape = cells->shape};
    if (cells->shape->is_erased)
        return result;
    bool is_write = term->kind == TERM_WRITE;
    Cast check = {(is_write ? write_evidence : read_evidence)(cells->evidence, cells->element, term->element),
                  term->span, .context = is_write ? GTFL_IN_WRITE : GTFL_IN_READ};
    result.check = is_write ? derived_check(plan, last_part(term)->values, term->element, check)
                            : derived_check(plan, cells->shape->slots[0], cells->element, check);
    return result;
}

static void add_case(Plan *plan, Access *access, AccessCase added, const Descriptor *member) {
    size_t i = 0;
    while (i < access->cases.count &&
           (access->cases.items[i].shape != added.shape || !is_same_check(access->cases.items[i].check, added.check)))
        i++;
    if (i == access->cases.count)
        PUSH(plan->arena, access->cases, added);
    PUSH(plan->arena, access->cases.items[i].members, member);
}

static void put_largest_last(Access *access) {
    AccessCase *last = &access->cases.items[access->cases.count - 1];
    EACH (other, access->cases) {
        AccessCase larger = *other;
        if (larger.members.count > last->members.count) {
            *other = *last;
            *last = larger;
        }
    }
}

static bool differs_only_in_offset(const Access *access) {
    const ValueSet *contents = NULL;
    EACH (each, access->cases) {
        if (!each->shape)
            continue;
        if (each->check || (contents && each->shape->slots[each->slot] != contents))
            return false;
        contents = each->shape->slots[each->slot];
    }
    return contents;
}

const Access *access_of(Plan *plan, const Term *term) {
    Access *access = map_get(&plan->accesses, term, NULL);
    if (access)
        return access;
    const ValueSet *subjects = subject_of(term)->values;
    access = NEW(plan->arena, Access, subjects->is_any ? DISPATCH_CACHE : DISPATCH_CASES);
    for (size_t i = 0; i < subjects->count; i++) {
        const Descriptor *member = subjects->members[i];
        add_case(plan, access, (term->kind == TERM_PROJECT ? projection_case : cells_case)(plan, term, member), member);
    }
    if (access->cases.count) {
        put_largest_last(access);
        size_t comparisons = subjects->count - access->cases.items[access->cases.count - 1].members.count;
        if (term->kind == TERM_PROJECT && comparisons > COMPARISONS_BEFORE_OFFSET_CACHE &&
            differs_only_in_offset(access))
            access->dispatch = DISPATCH_OFFSET;
        else if (comparisons > MAX_COMPARISONS)
            access->dispatch = DISPATCH_CACHE;
    }
    return map_put(&plan->accesses, term, NULL, access);
}
