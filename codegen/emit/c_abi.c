// How C passes arguments and results. LLVM knows that for words, but leaves structs to each front end.
#include "emitter.h"

#include <string.h>

enum {
    LARGEST_IN_REGISTERS = 2 * GTFL_WORD,
    X86_INTEGER_REGISTERS = 6,
    X86_REAL_REGISTERS = 8,
    ARM_MOST_REALS = 4, // of one type, in a struct that goes in the registers for reals whatever its size
};

LLVMTypeRef c_word_type(const Emitter *e, const CType *type) {
    switch (type->kind) {
    case C_VOID: return e->void_type;
    case C_BOOL: return e->i1;
    case C_INTEGER: return LLVMIntTypeInContext(e->context, 8 * (unsigned)type->size);
    case C_REAL: return type->size == sizeof(float) ? LLVMFloatTypeInContext(e->context) : e->f64;
    default: return e->ptr;
    }
}

LLVMAttributeRef c_extension(const Emitter *e, const CType *type) {
    if (type->kind != C_BOOL && (type->kind != C_INTEGER || type->size == GTFL_WORD))
        return NULL;
    return attribute(e, type->is_signed ? "signext" : "zeroext", 0);
}

// ---- Structs

typedef struct {
    bool has_integer[2]; // in each word
    size_t count;
    const CType *real; // if all are reals of this type
} Scalars;

static void find_scalars(Scalars *found, const CType *type, uint64_t offset) {
    if (type->kind == C_STRUCT) {
        EACH (part, type->parts)
            find_scalars(found, *part, offset + type->offsets[part_index]);
    } else if (type->kind == C_ARRAY || type->kind == C_CHARS) {
        for (uint64_t at = 0; at < type->size; at += type->parts.items[0]->size)
            find_scalars(found, type->parts.items[0], offset + at);
    } else {
        bool is_alike = type->kind == C_REAL && (!found->count++ || (found->real && found->real->size == type->size));
        found->real = is_alike ? type : NULL;
        found->count += type->kind != C_REAL;
        if (offset < LARGEST_IN_REGISTERS)
            found->has_integer[offset / GTFL_WORD] |= type->kind != C_REAL;
    }
}

// The values that stand for a struct, each from the next word; none if it stays in memory.
typedef struct {
    LLVMTypeRef types[2];
    unsigned count;
} Pieces;

static bool is_arm(const Emitter *e) {
    return is_aarch64(LLVMGetTarget(e->module));
}

static Pieces pieces_of(const Emitter *e, const CType *type) {
    Scalars scalars = {0};
    if (type->size > ARM_MOST_REALS * sizeof(double))
        return (Pieces){0};
    find_scalars(&scalars, type, 0);
    unsigned words = (unsigned)(round_up(type->size, GTFL_WORD) / GTFL_WORD);
    if (is_arm(e) && scalars.real && scalars.count <= ARM_MOST_REALS)
        return (Pieces){{LLVMArrayType2(c_word_type(e, scalars.real), scalars.count)}, 1};
    if (type->size > LARGEST_IN_REGISTERS)
        return (Pieces){0};
    if (is_arm(e))
        return (Pieces){{LLVMArrayType2(e->i64, words)}, 1};
    return (Pieces){{scalars.has_integer[0] ? e->i64 : e->f64, scalars.has_integer[1] ? e->i64 : e->f64}, words};
}

// ---- Calls

typedef struct {
    unsigned index;
    LLVMAttributeRef attribute;
} Marking;

typedef struct {
    Emitter *e;
    Operands arguments;
    LIST(Marking) markings;
    unsigned integer_count, real_count;
} CCall;

static void add_argument(CCall *call, LLVMValueRef word, LLVMAttributeRef marking) {
    PUSH(call->e->arena, call->arguments, word);
    if (marking)
        PUSH(call->e->arena, call->markings, {(unsigned)call->arguments.count, marking});
}

static void add_in_register(CCall *call, LLVMValueRef word, LLVMAttributeRef marking) {
    LLVMTypeKind kind = LLVMGetTypeKind(LLVMTypeOf(word));
    ++*(kind == LLVMDoubleTypeKind || kind == LLVMFloatTypeKind ? &call->real_count : &call->integer_count);
    add_argument(call, word, marking);
}

static LLVMAttributeRef memory_attribute(const Emitter *e, const char *name, const CType *type) {
    LLVMTypeRef words = LLVMArrayType2(e->i64, round_up(type->size, GTFL_WORD) / GTFL_WORD);
    return LLVMCreateTypeAttribute(e->context, LLVMGetEnumAttributeKindForName(name, strlen(name)), words);
}

// On x86-64 a struct goes on the stack as a whole unless all of it has registers.
static bool has_registers_for(const CCall *call, Pieces pieces) {
    unsigned integers = 0, reals = 0;
    for (unsigned i = 0; i < pieces.count; i++)
        ++*(pieces.types[i] == call->e->f64 ? &reals : &integers);
    return (!integers || call->integer_count + integers <= X86_INTEGER_REGISTERS) &&
           (!reals || call->real_count + reals <= X86_REAL_REGISTERS);
}

static void add_struct(CCall *call, const CType *type, LLVMValueRef copy) {
    Emitter *e = call->e;
    Pieces pieces = pieces_of(e, type);
    if (!pieces.count || (!is_arm(e) && !has_registers_for(call, pieces))) {
        add_argument(call, copy, is_arm(e) ? NULL : memory_attribute(e, "byval", type));
        return;
    }
    for (unsigned i = 0; i < pieces.count; i++)
        add_in_register(
            call, LLVMBuildLoad2(e->builder, pieces.types[i], offset_address(e, copy, (int64_t)i * GTFL_WORD), ""),
            NULL);
}

static LLVMValueRef make_call(CCall *call, const char *name, LLVMTypeRef result) {
    Emitter *e = call->e;
    unsigned count = (unsigned)call->arguments.count;
    LLVMTypeRef *types = NEW_ARRAY(e->arena, LLVMTypeRef, count);
    for (unsigned i = 0; i < count; i++)
        types[i] = LLVMTypeOf(call->arguments.items[i]);
    LLVMTypeRef signature = LLVMFunctionType(result, types, count, false);
    LLVMValueRef function = claim_symbol(e, name);
    function = function ? function : LLVMAddFunction(e->module, name, signature);
    LLVMValueRef made = LLVMBuildCall2(e->builder, signature, function, call->arguments.items, count, "");
    debug_call(e, made, NULL);
    LLVMAddCallSiteAttribute(made, LLVMAttributeFunctionIndex, attribute(e, "nobuiltin", 0));
    // No error passes through C.
    if (e->plan->has_handlers)
        LLVMAddCallSiteAttribute(made, LLVMAttributeFunctionIndex, attribute(e, "nounwind", 0));
    EACH (marking, call->markings)
        LLVMAddCallSiteAttribute(made, marking->index, marking->attribute);
    return made;
}

LLVMValueRef call_c_function(Emitter *e, CSignature c, const LLVMValueRef *words) {
    CCall call = {e};
    const CType *result = c_result(c.type);
    size_t count = 0;
    for (size_t i = 0; i + 1 < c.type->parts.count; i++)
        count += c.type->parts.items[i]->kind != C_VOID;
    Pieces returned = result->kind == C_STRUCT ? pieces_of(e, result) : (Pieces){{c_word_type(e, result)}, 1};
    if (!returned.count)
        add_in_register(&call, words[count], memory_attribute(e, "sret", result));
    for (size_t i = 0, next = 0; next < count; i++) {
        const CType *parameter = c.type->parts.items[i];
        if (parameter->kind == C_STRUCT)
            add_struct(&call, parameter, words[next++]);
        else if (parameter->kind != C_VOID)
            add_in_register(&call, words[next++], c_extension(e, parameter));
    }
    LLVMTypeRef type =
        returned.count == 2 ? LLVMStructTypeInContext(e->context, returned.types, 2, false) : returned.types[0];
    LLVMValueRef made = make_call(&call, c.name, returned.count ? type : e->void_type);
    if (result->kind == C_STRUCT && returned.count)
        LLVMBuildStore(e->builder, made, words[count]);
    return made;
}
