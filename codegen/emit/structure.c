// equal, compare and hash on values whose whole structure is known, such as a pair of Ints. The runtime takes the rest.
#include "emitter.h"

enum { MOST_LEAVES = 12 };

// A value without parts. An enumeration counts as its constructor's index.
typedef struct {
    TypeKind kind;
    LLVMValueRef word;
} Leaf;

typedef LIST(Leaf) Leaves;

static bool is_enumeration(const Descriptor *descriptor) {
    const DataType *data = descriptor->kind == TYPE_DATA ? descriptor->shape->type->identity : NULL;
    return data && !data->field_count && data->constructors.count > 1 && has_pointer_tags(data);
}

// Whether both have one descriptor, all the way down, and the same labels. `*room` counts down for each part.
static bool are_known_and_alike(const ValueSet *first, const ValueSet *second, int *room) {
    const Descriptor *a = only_member(first), *b = only_member(second);
    if (!a || !b || a->kind != b->kind || --*room < 0)
        return false;
    if (a->kind != TYPE_RECORD)
        return a == b && (is_enumeration(a) || (is_base(a->kind) && a->kind != TYPE_DATA && a->kind != TYPE_C_POINTER));
    // An erased record hides nothing, and no check waits on its fields.
    if (!a->shape->is_erased || !b->shape->is_erased || labels_of(a->shape->type) != labels_of(b->shape->type))
        return false;
    for (size_t i = 0; i < a->shape->slot_count; i++)
        if (!are_known_and_alike(a->shape->slots[i], b->shape->slots[i], room))
            return false;
    return true;
}

static void add_leaves(Emitter *e, Leaves *leaves, Value value) {
    const Descriptor *known = only_member(value.set);
    for (size_t i = 0; known->kind == TYPE_RECORD && i < known->shape->slot_count; i++)
        add_leaves(e, leaves, slot_value(e, value, shape_layout(e->plan, known->shape), i));
    if (known->kind == TYPE_BOOL || known->kind == TYPE_DATA)
        PUSH(e->arena, *leaves, {TYPE_INT, LLVMBuildPtrToInt(e->builder, payload_of(e, value), e->i64, "")});
    else if (known->kind != TYPE_RECORD && known->kind != TYPE_UNIT)
        PUSH(e->arena, *leaves, {known->kind, value.words[0]});
}

static const char *leaf_function(Emitter *e, const char *verb, TypeKind kind) {
    return arena_format(e->arena, "gtfl_%s_%s", verb, kind == TYPE_INT ? "int" : kind == TYPE_FLOAT ? "float" : "text");
}

// Each leaf gives 0 if the two are equal, and the first that does not decides.
static LLVMValueRef first_difference(Emitter *e, const char *verb, Leaves left, Leaves right) {
    const Type *number = simple_type(TYPE_INT);
    LLVMValueRef zero = int64_constant(e, 0), order = zero;
    Merge merge = new_merge(e, values_of_type(e->flow, number), "compared");
    for (size_t i = 0; i < left.count; i++) {
        if (i) {
            LLVMBasicBlockRef same =
                branch(e, LLVMBuildICmp(e->builder, LLVMIntNE, order, zero, ""), "differs", "same");
            jump_to(e, &merge, word_value(e, number, order));
            enter_block(e, same);
        }
        order = CALL_RUNTIME(e, leaf_function(e, verb, left.items[i].kind), left.items[i].word, right.items[i].word);
    }
    jump_to(e, &merge, word_value(e, number, order));
    return enter_merge(e, &merge).words[0];
}

static LLVMValueRef add_mark(Emitter *e, LLVMValueRef hash, TypeKind kind, LLVMValueRef detail) {
    return CALL_RUNTIME(e, "gtfl_add_mark", hash, int64_constant(e, kind), detail);
}

// As add_to_hash in the runtime does it.
static LLVMValueRef add_to_hash(Emitter *e, LLVMValueRef hash, Value value) {
    const Descriptor *known = only_member(value.set);
    if (known->kind == TYPE_INT || known->kind == TYPE_FLOAT || known->kind == TYPE_STRING)
        return CALL_RUNTIME(e, leaf_function(e, "add", known->kind), hash, value.words[0]);
    if (known->kind != TYPE_RECORD) {
        LLVMValueRef detail = LLVMBuildPtrToInt(e->builder, payload_of(e, value), e->i64, "");
        return known->kind != TYPE_DATA
                   ? add_mark(e, hash, known->kind, detail)
                   : CALL_RUNTIME(e, "gtfl_add_mark", hash,
                                  LLVMConstPtrToInt(type_image(e, known->evidence->left), e->i64), detail);
    }
    const Type *type = known->shape->type;
    hash = add_mark(e, hash, TYPE_RECORD, int64_constant(e, is_tuple(type) ? type->field_count : 0));
    for (size_t i = 0; i < type->field_count; i++) {
        if (!is_tuple(type))
            hash =
                CALL_RUNTIME(e, "gtfl_add_int", hash, int64_constant(e, (int64_t)label_number(type->fields[i].label)));
        hash = add_to_hash(e, hash, slot_value(e, value, shape_layout(e->plan, known->shape), i));
    }
    return is_tuple(type) ? hash : add_mark(e, hash, TYPE_UNKNOWN, int64_constant(e, 0));
}

LLVMValueRef emit_known_structure(Emitter *e, Predefined which, const Value *values) {
    bool is_hash = which == PREDEFINED_hash;
    if (!e->options->level || (!is_hash && which != PREDEFINED_equal && which != PREDEFINED_compare) ||
        !are_known_and_alike(values[0].set, values[!is_hash].set, &(int){MOST_LEAVES}))
        return NULL;
    if (is_hash)
        return CALL_RUNTIME(e, "gtfl_finish_hash", add_to_hash(e, int64_constant(e, 0), values[0]));
    Leaves left = {0}, right = {0};
    add_leaves(e, &left, values[0]);
    add_leaves(e, &right, values[1]);
    if (which == PREDEFINED_compare)
        return first_difference(e, "order", left, right);
    return LLVMBuildICmp(e->builder, LLVMIntEQ, first_difference(e, "tell", left, right), int64_constant(e, 0), "");
}
