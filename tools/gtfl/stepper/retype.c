// The static semantics of RL. Each term carries its type, which must follow from those of its parts.
#include "machine.h"

typedef struct {
    const Abstraction *abstraction;
    Map checked;
    const char *problem;
} Checker;

static bool is_of(const Term *term, TypeKind kind) {
    return term->type->kind == kind;
}

static bool all_have_type(const Term *term, size_t first, const Type *type) {
    for (size_t i = first; i < term->parts.count; i++)
        if (part(term, i)->type != type)
            return false;
    return true;
}

// ε ⊢ S₁ ≲ S₂
static const char *check_evidence(const Abstraction *abstraction, const Evidence *evidence, const Type *from,
                                  const Type *to) {
    if (evidence && !is_well_formed(abstraction, evidence))
        return "its evidence is not well formed";
    if (evidence && !(is_as_precise(evidence->left, from) && is_as_precise(evidence->right, to)))
        return "its evidence is not for its judgement";
    return NULL;
}

static bool follows_signature(const Term *term, const Type *type) {
    for (size_t i = 0; i < term->parts.count; i++, type = type->codomain)
        if (type->kind != TYPE_FUNCTION || part(term, i)->type != type->domain)
            return false;
    return type == term->type;
}

static const Type *constructor_type(const Constructor *constructor) {
    const Type *type = constructor->owner->type;
    for (size_t i = constructor->fields.count; i-- > 0;)
        type = function_type(constructor->fields.items[i], type);
    return type;
}

// (Sλ)
static bool is_typed_lambda(const Term *term) {
    const Type *type = part(term, 0)->type;
    for (size_t i = term->binds.count; i-- > 0;)
        type = function_type(term->binds.items[i]->type, type);
    return type == term->type;
}

// (Srec)
static bool is_typed_record(const Term *term) {
    for (size_t i = 0; i < term->parts.count; i++)
        if (field_of(term->type, term->labels[i]).type != part(term, i)->type)
            return false;
    return !term->type->is_row && term->type->field_count == term->parts.count;
}

// (S+)
static bool is_typed_binary(const Term *term) {
    TypeKind kind = operand_kind(term->op), given = part(term, 0)->type->kind;
    bool takes_operands =
        kind != TYPE_UNKNOWN ? given == kind : given == TYPE_UNKNOWN || is_comparable(term->op, given);
    return takes_operands && all_have_type(term, 1, part(term, 0)->type) &&
           is_of(term, kind == TYPE_UNKNOWN ? TYPE_BOOL : kind);
}

static bool is_typed_access(const Term *term) {
    const Type *cells = part(term, 0)->type;
    bool is_write = term->kind == TERM_WRITE, is_array = index_part(term);
    return cells->kind == (is_array ? TYPE_ARRAY : TYPE_REF) && (!is_array || is_of(part(term, 1), TYPE_INT)) &&
           (is_write ? last_part(term) : term)->type == cells->element;
}

// (Slet)
static bool is_typed_declaration(const Term *term) {
    for (size_t i = 0; i < term->parts.count; i++)
        if (term->binds.items[i]->type != part(term, i)->type)
            return false;
    return true;
}

static bool follows_rule(const Term *term) {
    const Type *type = term->type, *first = term->parts.count ? part(term, 0)->type : unknown_type();
    switch (term->kind) {
    case TERM_CONSTANT: return is_base(type->kind);
    case TERM_VARIABLE: return type == term->variable->type;
    case TERM_CAST: return true;
    case TERM_LAMBDA: return is_typed_lambda(term);
    case TERM_APPLY: return first == function_type(part(term, 1)->type, type);
    case TERM_IF: return first->kind == TYPE_BOOL && all_have_type(term, 1, type);
    case TERM_RECORD: return is_typed_record(term);
    case TERM_PROJECT: return first == projection_evidence(term->label, type)->left;
    case TERM_BINARY: return is_typed_binary(term);
    case TERM_BLOCK:
    case TERM_ARM: return last_part(term)->type == type;
    case TERM_LET:
    case TERM_LET_REC: return is_typed_declaration(term);
    case TERM_WHILE: return first->kind == TYPE_BOOL && is_of(term, TYPE_UNIT);
    case TERM_FOR:
    case TERM_TABULATE:
        return first->kind == TYPE_INT && is_of(part(term, 1), TYPE_INT) &&
               (term->kind == TERM_FOR ? is_of(term, TYPE_UNIT) : type == cells_type(TYPE_ARRAY, part(term, 2)->type));
    case TERM_CELLS: return is_cells(type->kind) && all_have_type(term, 0, type->element);
    case TERM_FILL: return first->kind == TYPE_INT && type == cells_type(TYPE_ARRAY, part(term, 1)->type);
    case TERM_READ:
    case TERM_WRITE: return is_typed_access(term);
    case TERM_MATCH: return first == part(term, 1)->constructor->owner->type && all_have_type(term, 1, type);
    case TERM_CONSTRUCT: return follows_signature(term, constructor_type(term->constructor));
    case TERM_PRIMITIVE: return follows_signature(term, term->primitive->type);
    }
    UNREACHABLE();
}

static const Term *check(Checker *checker, const Term *term) {
    // Terms that values share have the same parts.
    if (term->parts.count > 1 && map_get(&checker->checked, term->parts.items, NULL))
        return NULL;
    EACH (inner, term->parts) {
        const Term *culprit = check(checker, *inner);
        if (culprit)
            return culprit;
    }
    if (term->parts.count > 1)
        map_put(&checker->checked, term->parts.items, NULL, term);
    if (term->kind == TERM_CAST)
        checker->problem = check_evidence(checker->abstraction, term->cast->evidence, part(term, 0)->type, term->type);
    else if (!follows_rule(term))
        checker->problem = "its type does not follow from those of its parts";
    return checker->problem ? term : NULL;
}

const Term *retype(const Abstraction *abstraction, Arena *arena, const Term *term, const char **problem) {
    Checker checker = {abstraction, .checked.arena = arena};
    const Term *culprit = check(&checker, term);
    *problem = checker.problem;
    return culprit;
}
