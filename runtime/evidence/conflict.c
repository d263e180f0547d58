// Finds the part in which two types clash, and puts it into words.
#include "structure.h"

enum { LONGEST_PATH = 24 };

typedef enum { FOUND_BELOW, FOUND_ABOVE, CONSISTENT } Relation;

// One step into a type; `outer` leads back to the whole.
typedef struct PathStep {
    const struct PathStep *outer;
    const char *label; // or
    const char *part;
} PathStep;

typedef struct {
    const Type *found, *expected;
    const Type *original; // what the value was before subtyping hid any of its fields, where that is known
    Relation relation;
} Clash;

static bool holds(Relation relation, const Type *found, const Type *expected) {
    switch (relation) {
    case FOUND_BELOW: return initial_evidence(found, expected);
    case FOUND_ABOVE: return initial_evidence(expected, found);
    case CONSISTENT: return meet(found, expected);
    }
    UNREACHABLE();
}

// Writes a run of field steps outermost first, and returns the step before the run.
static const PathStep *print_labels(Text *out, const PathStep *step, int room) {
    const PathStep *rest = step->outer;
    if (rest && rest->label && room > 0) {
        rest = print_labels(out, rest, room - 1);
        text_append(out, ".");
    }
    text_append(out, label_text(step->label));
    return rest;
}

static void print_path(Text *out, const PathStep *step) {
    for (int count = 0; step; count++) {
        text_append(out, count ? " of " : "in ");
        if (count == LONGEST_PATH) {
            text_append(out, "...");
            step = NULL;
        } else if (step->label) {
            text_append(out, tuple_size(step->label) ? "part " : "field ");
            step = print_labels(out, step, LONGEST_PATH);
        } else {
            text_append(out, step->part);
            step = step->outer;
        }
        text_append(out, step ? "" : ": ");
    }
}

static bool explain(Text *out, Clash clash, const PathStep *path, TypeStyle style);

static bool explain_records(Text *out, Clash clash, const PathStep *path, TypeStyle style) {
    for (LabelWalk walk = {.a = clash.found, .b = clash.expected}; next_label(&walk);) {
        const char *label = walk.m.label;
        bool is_needed = (clash.relation != FOUND_ABOVE && walk.n.presence == LABEL_REQUIRED) ||
                         (clash.relation != FOUND_BELOW && walk.m.presence == LABEL_REQUIRED);
        if (!is_needed || (walk.m.type && walk.n.type && holds(clash.relation, walk.m.type, walk.n.type)))
            continue;
        Field original = clash.original ? field_of(clash.original, label) : absent_field(label);
        if (walk.m.type && walk.n.type)
            return explain(out, (Clash){walk.m.type, walk.n.type, original.type, clash.relation},
                           &(PathStep){path, .label = label}, style);
        print_path(out, path);
        if (tuple_size(label) && original.presence != LABEL_REQUIRED) {
            text_format(out, "only one of these is a tuple of %zu", tuple_size(label));
            return true;
        }
        const char *absence = original.presence == LABEL_REQUIRED ? "was hidden by subtyping" : "is missing";
        text_format(out, "field %s %s", label_text(label), walk.m.type ? "is not in the expected type" : absence);
        return true;
    }
    return false;
}

static bool explain_functions(Text *out, Clash clash, const PathStep *path, TypeStyle style) {
    static const Relation flipped[] = {FOUND_ABOVE, FOUND_BELOW, CONSISTENT};
    Clash argument = {clash.found->domain, clash.expected->domain, NULL, flipped[clash.relation]};
    if (!holds(argument.relation, argument.found, argument.expected))
        return explain(out, argument, &(PathStep){path, .part = "the argument"}, style);
    Clash result = {clash.found->codomain, clash.expected->codomain, clash.original ? clash.original->codomain : NULL,
                    clash.relation};
    return explain(out, result, &(PathStep){path, .part = "the result"}, style);
}

static bool explain(Text *out, Clash clash, const PathStep *path, TypeStyle style) {
    if (clash.original && clash.original->kind != clash.found->kind)
        clash.original = NULL;
    if (align_heads(&clash.found, &clash.expected)) {
        if (clash.found->kind == TYPE_RECORD)
            return explain_records(out, clash, path, style);
        if (clash.found->kind == TYPE_FUNCTION)
            return explain_functions(out, clash, path, style);
        Clash element = {clash.found->element, clash.expected->element, NULL, CONSISTENT};
        const char *part = clash.found->kind == TYPE_ARRAY ? "the elements" : "the contents";
        return is_cells(clash.found->kind) && explain(out, element, &(PathStep){path, .part = part}, style);
    }
    if (clash.found->name && clash.found->name == clash.expected->name) {
        print_path(out, path);
        text_format(out, "these are two different declarations of %s", clash.found->name);
        return true;
    }
    if (!path)
        return false;
    print_path(out, path);
    text_append(out, "expected ");
    print_type(out, clash.expected, style);
    text_append(out, ", found ");
    print_type(out, clash.found, style);
    return true;
}

bool explain_subtype_failure(Text *out, const Type *found, const Type *expected, TypeStyle style) {
    return explain(out, (Clash){found, expected, NULL, FOUND_BELOW}, NULL, style);
}

bool explain_composition_failure(Text *out, const Evidence *value, const Evidence *cast) {
    Clash clash = {value->right, cast->left, value->left, CONSISTENT};
    if (holds(CONSISTENT, value->right, cast->left))
        clash = (Clash){value->left, cast->right, NULL, FOUND_BELOW};
    if (holds(clash.relation, clash.found, clash.expected))
        return false;
    // Plain subtyping names only what the cast asks for, where the meet also names what it merely tolerates.
    if (!holds(FOUND_BELOW, clash.found, cast->right))
        clash = (Clash){clash.found, cast->right, clash.original, FOUND_BELOW};
    return explain(out, clash, NULL, (TypeStyle){.as_source = true});
}
