// The static semantics of RL. Each term carries its type, which must follow from those of its parts.
#include "gtfl/rl.h"

typedef struct {
    const Term *term;
    bool is_simplified;
} Judgement;

// Once casts are simplified, a term of a base type stands for itself at ? too.
static bool has_type(const Judgement *judgement, const Term *term, const Type *type) {
    return term->type == type || (judgement->is_simplified && type->kind == TYPE_UNKNOWN && is_base(term->type->kind));
}

static bool is_of(const Term *term, TypeKind kind) {
    return term->type->kind == kind;
}

static bool passes_own_type(const Judgement *judgement) {
    const Term *term = judgement->term;
    for (size_t i = 0; i < term->parts.count; i++)
        if (passes_value_of(term, i) && !has_type(judgement, part(term, i), term->type))
            return false;
    return true;
}

static bool follows_signature(const Judgement *judgement, const Type *type) {
    EACH (argument, judgement->term->parts) {
        if (type->kind != TYPE_FUNCTION || !has_type(judgement, *argument, type->domain))
            return false;
        type = type->codomain;
    }
    return type == judgement->term->type;
}

static const Type *constructor_type(const Constructor *constructor) {
    const Type *type = constructor->owner->type;
    for (size_t i = constructor->fields.count; i-- > 0;)
        type = function_type(constructor->fields.items[i], type);
    return type;
}

// (Sλ)
static bool is_typed_lambda(const Judgement *judgement) {
    const Type *type = judgement->term->type;
    EACH (parameter, judgement->term->binds) {
        if (type->domain != (*parameter)->type)
            return false;
        type = type->codomain;
    }
    return has_type(judgement, body_of(judgement->term), type);
}

// (Sapp)
static bool is_typed_application(const Judgement *judgement) {
    const Type *function = callee_of(judgement->term)->type;
    return function->codomain == judgement->term->type &&
           has_type(judgement, argument_of(judgement->term), function->domain);
}

// (Srec)
static bool is_typed_record(const Judgement *judgement) {
    const Term *term = judgement->term;
    if (!is_of(term, TYPE_RECORD) || term->type->is_row || term->type->field_count != term->parts.count)
        return false;
    for (size_t i = 0; i < term->parts.count; i++) {
        const Type *field = field_of(term->type, term->labels[i]).type;
        if (!field || !has_type(judgement, part(term, i), field))
            return false;
    }
    return true;
}

// (Sproj). A simplified projection makes its own cast, from whatever its subject is.
static bool is_typed_projection(const Judgement *judgement) {
    const Term *term = judgement->term;
    const Type *record = subject_of(term)->type;
    if (!judgement->is_simplified)
        return record == projection_evidence(term->label, term->type)->left;
    return term->type == (record->kind == TYPE_RECORD ? field_of(record, term->label).type : unknown_type());
}

// (S+)
static bool is_typed_binary(const Judgement *judgement) {
    const Term *term = judgement->term, *left = left_of(term), *right = right_of(term);
    TypeKind kind = operand_kind(term->op);
    if (kind != TYPE_UNKNOWN)
        return is_of(left, kind) && is_of(right, kind) && is_of(term, kind);
    bool is_at_unknown = has_type(judgement, left, unknown_type()) && has_type(judgement, right, unknown_type());
    bool is_at_base = left->type == right->type && is_comparable(term->op, left->type->kind);
    return (is_at_unknown || is_at_base) && is_of(term, TYPE_BOOL);
}

static bool is_typed_access(const Judgement *judgement) {
    const Term *term = judgement->term, *index = index_of(term);
    const Type *cells = subject_of(term)->type;
    if (cells->kind != (index ? TYPE_ARRAY : TYPE_REF) || (index && !is_of(index, TYPE_INT)))
        return false;
    bool moves_element =
        term->kind == TERM_WRITE ? has_type(judgement, last_part(term), cells->element) : term->type == cells->element;
    return moves_element && term->element == cells->element;
}

// The parts from `first` on are the elements.
static bool is_typed_cells(const Judgement *judgement, size_t first) {
    const Term *term = judgement->term;
    for (size_t i = first; is_cells(term->type->kind) && i < term->parts.count; i++)
        if (!has_type(judgement, part(term, i), term->type->element))
            return false;
    return is_cells(term->type->kind);
}

static bool is_typed_range(const Judgement *judgement) {
    const Term *term = judgement->term;
    return is_of(first_index_of(term), TYPE_INT) && is_of(last_index_of(term), TYPE_INT) &&
           (term->kind == TERM_FOR ? is_of(term, TYPE_UNIT) : is_typed_cells(judgement, term->parts.count - 1));
}

// (Slet)
static bool is_typed_declaration(const Judgement *judgement) {
    const Term *term = judgement->term;
    for (size_t i = 0; i < term->parts.count; i++)
        if (!has_type(judgement, part(term, i), term->binds.items[i]->type))
            return false;
    return true;
}

static bool is_typed_match(const Judgement *judgement) {
    Terms arms = arms_of(judgement->term);
    EACH (arm, arms) {
        const Constructor *constructor = (*arm)->constructor;
        if (constructor && constructor->owner->type != subject_of(judgement->term)->type)
            return false;
        for (size_t i = 0; i < (*arm)->binds.count; i++)
            if (!constructor || (*arm)->binds.items[i]->type != constructor->fields.items[i])
                return false;
    }
    return passes_own_type(judgement);
}

static bool is_typed_update(const Judgement *judgement) {
    const Term *term = judgement->term;
    if (!is_of(subject_of(term), TYPE_RECORD) || !is_of(term, TYPE_RECORD))
        return false;
    for (size_t i = 1; i < term->parts.count; i++) {
        const Type *field = field_of(term->type, term->labels[i - 1]).type;
        if (!field || !has_type(judgement, part(term, i), field))
            return false;
    }
    return term->type == record_with(subject_of(term)->type, written_fields(term));
}

static const Type *type_bound_by(const Term *arm) {
    return arm->binds.count == 1 ? arm->binds.items[0]->type : NULL;
}

static bool is_typed_catch(const Judgement *judgement) {
    const Term *term = judgement->term;
    const Type *value = type_bound_by(value_arm_of(term));
    return value && has_type(judgement, subject_of(term), value) &&
           type_bound_by(error_arm_of(term)) == unknown_type() && passes_own_type(judgement);
}

static bool is_typed_join(const Judgement *judgement) {
    const Type *type = judgement->term->point->type;
    EACH (parameter, landing_of(judgement->term)->binds) {
        if (type->domain != (*parameter)->type)
            return false;
        type = type->codomain;
    }
    return type->kind == TYPE_UNIT && passes_own_type(judgement);
}

// A jump has no value, and so any type.
static bool is_typed_jump(const Judgement *judgement) {
    const Type *type = judgement->term->point->type;
    EACH (argument, judgement->term->parts) {
        if (type->kind != TYPE_FUNCTION || !has_type(judgement, *argument, type->domain))
            return false;
        type = type->codomain;
    }
    return type->kind == TYPE_UNIT;
}

bool follows_typing_rule(const Term *term, bool is_simplified) {
    const Judgement *judgement = &(Judgement){term, is_simplified};
    switch (term->kind) {
    case TERM_CONSTANT: return is_base(term->type->kind);
    case TERM_VARIABLE: return term->type == term->variable->type;
    case TERM_CAST: return true;
    case TERM_LAMBDA: return is_typed_lambda(judgement);
    case TERM_APPLY: return is_typed_application(judgement);
    case TERM_IF: return is_of(condition_of(term), TYPE_BOOL) && passes_own_type(judgement);
    case TERM_RECORD: return is_typed_record(judgement);
    case TERM_PROJECT: return is_typed_projection(judgement);
    case TERM_BINARY: return is_typed_binary(judgement);
    case TERM_BLOCK:
    case TERM_ARM: return passes_own_type(judgement);
    case TERM_LET:
    case TERM_LET_REC: return is_typed_declaration(judgement);
    case TERM_WHILE: return is_of(condition_of(term), TYPE_BOOL) && is_of(term, TYPE_UNIT);
    case TERM_FOR:
    case TERM_TABULATE: return is_typed_range(judgement);
    case TERM_CELLS: return is_typed_cells(judgement, 0);
    case TERM_FILL: return is_of(length_of(term), TYPE_INT) && is_typed_cells(judgement, 1);
    case TERM_READ:
    case TERM_WRITE: return is_typed_access(judgement);
    case TERM_UPDATE: return is_typed_update(judgement);
    case TERM_TEST: return type_bound_by(then_of(term)) == term->target && passes_own_type(judgement);
    case TERM_CATCH: return is_typed_catch(judgement);
    case TERM_JOIN: return is_typed_join(judgement);
    case TERM_JUMP: return is_typed_jump(judgement);
    case TERM_MATCH: return is_typed_match(judgement);
    case TERM_CONSTRUCT: return follows_signature(judgement, constructor_type(term->constructor));
    case TERM_PRIMITIVE: return follows_signature(judgement, term->primitive->type);
    }
    UNREACHABLE();
}

// ε ⊢ S₁ ≲ S₂
const char *fault_in_evidence(const Abstraction *abstraction, const Term *cast, const Evidence *evidence,
                              bool is_simplified) {
    if (!evidence)
        return NULL;
    if (!is_well_formed(abstraction, evidence))
        return "its evidence is not well formed";
    const Term *subject = subject_of(cast);
    bool fits_subject = is_as_precise(evidence->left, subject->type) ||
                        has_type(&(Judgement){cast, is_simplified}, subject, unknown_type());
    const Type *type = cast->kind == TERM_TEST ? cast->target : cast->type;
    return fits_subject && is_as_precise(evidence->right, type) ? NULL : "its evidence is not for its judgement";
}
