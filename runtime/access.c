// Plans projections, reads and writes for a descriptor that a site has not seen before.
#include "internal.h"

void gtfl_projection_failed(const GtflDescriptor *descriptor, void *payload, const GtflSite *site) {
    GtflCheck check = {.evidence = projection_evidence(intern(site->label), intern_type(site->type)),
                       .place = site->place};
    fail_to_compose((GtflValue){descriptor, payload}, &check);
}

static GtflAccess access_to(const GtflSlot *slot) {
    return (GtflAccess){slot->offset, slot_size(slot->fixed), slot->fixed, NULL};
}

static GtflAccess plan_projection(const GtflDescriptor *record, void *payload, const GtflSite *site) {
    const GtflShape *shape = record->shape;
    const GtflSlot *slot = find_slot(record, site->label);
    if (!slot)
        gtfl_projection_failed(record, payload, site);
    GtflAccess access = access_to(slot);
    if (shape->is_erased)
        return access;
    const Evidence *evidence =
        field_evidence(intern_evidence(record->evidence), intern(site->label), intern_type(site->type));
    if (!evidence)
        gtfl_projection_failed(record, payload, site);
    access.check =
        derive_check(evidence, NULL, site->place, arena_format(&permanent, GTFL_IN_FIELD, label_text(site->label)));
    return access;
}

static GtflAccess plan_cells(const GtflDescriptor *cells, const GtflSite *site) {
    GtflAccess access = access_to(cells->shape->slots);
    if (cells->shape->is_erased)
        return access;
    const Evidence *evidence = intern_evidence(cells->evidence);
    const Type *made_at = intern_type(cells->element), *seen_at = intern_type(site->type);
    access.check = site->is_write
                       ? derive_check(write_evidence(evidence, made_at, seen_at), seen_at, site->place, GTFL_IN_WRITE)
                       : derive_check(read_evidence(evidence, made_at, seen_at), made_at, site->place, GTFL_IN_READ);
    return access;
}

const GtflAccess *gtfl_plan_access_slowly(const GtflDescriptor *descriptor, void *payload, GtflSite *site) {
    const GtflAccess *known = cache_get(&site->plans, descriptor);
    if (known)
        return known;
    GtflAccess access = site->label ? plan_projection(descriptor, payload, site) : plan_cells(descriptor, site);
    if (access.check && access.fixed && !site->is_write && try_cast(access.fixed, access.check->evidence)) {
        access.fixed = try_cast(access.fixed, access.check->evidence);
        access.check = NULL;
    }
    return cache_put(&site->plans, descriptor, arena_copy(&permanent, &access, sizeof(access)));
}
