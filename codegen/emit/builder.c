// Shorthands over the LLVM C API, and the naming of symbols.
#include "emitter.h"

#include <string.h>

LLVMValueRef int64_constant(const Emitter *e, int64_t number) {
    return LLVMConstInt(e->i64, (uint64_t)number, true);
}

LLVMValueRef int32_constant(const Emitter *e, uint32_t number) {
    return LLVMConstInt(e->i32, number, false);
}

LLVMValueRef bool_constant(const Emitter *e, bool truth) {
    return LLVMConstInt(e->i1, truth, false);
}

LLVMValueRef null_pointer(const Emitter *e) {
    return LLVMConstNull(e->ptr);
}

LLVMValueRef offset_address(Emitter *e, LLVMValueRef base, int64_t offset) {
    return offset ? LLVMBuildInBoundsGEP2(e->builder, e->i8, base, OPERANDS(int64_constant(e, offset)), "") : base;
}

LLVMValueRef stack_slot(Emitter *e, LLVMTypeRef type, const char *name) {
    LLVMBuilderRef builder = LLVMCreateBuilderInContext(e->context);
    LLVMBasicBlockRef entry = LLVMGetEntryBasicBlock(e->frame.code);
    LLVMPositionBuilder(builder, entry, LLVMGetFirstInstruction(entry));
    LLVMValueRef slot = LLVMBuildAlloca(builder, type, name);
    LLVMDisposeBuilder(builder);
    return slot;
}

LLVMBasicBlockRef new_block(Emitter *e, const char *name) {
    return LLVMAppendBasicBlockInContext(e->context, e->frame.code, name);
}

// Blocks end up in the order in which they are written.
void enter_block(Emitter *e, LLVMBasicBlockRef block) {
    if (block != LLVMGetLastBasicBlock(e->frame.code))
        LLVMMoveBasicBlockAfter(block, LLVMGetLastBasicBlock(e->frame.code));
    LLVMPositionBuilderAtEnd(e->builder, block);
}

LLVMBasicBlockRef branch(Emitter *e, LLVMValueRef condition, const char *yes, const char *no) {
    LLVMBasicBlockRef taken = new_block(e, yes), other = new_block(e, no);
    LLVMBuildCondBr(e->builder, condition, taken, other);
    enter_block(e, taken);
    return other;
}

void add_incoming(Emitter *e, LLVMValueRef phi, LLVMValueRef value) {
    LLVMBasicBlockRef block = LLVMGetInsertBlock(e->builder);
    LLVMAddIncoming(phi, &value, &block, 1);
}

void end_reachable_code(Emitter *e) {
    LLVMBuildUnreachable(e->builder);
    enter_block(e, new_block(e, "dead"));
}

LLVMValueRef runtime_symbol(const Emitter *e, const char *name) {
    return map_get(&e->runtime, intern(name), NULL);
}

LLVMValueRef build_call(Emitter *e, LLVMTypeRef type, LLVMValueRef code, const Shape *callee, LLVMValueRef *arguments,
                        unsigned count) {
    bool may_unwind = e->frame.handler && !(LLVMIsAFunction(code) && has_attribute(code, "nounwind"));
    LLVMBasicBlockRef next = may_unwind ? new_block(e, "no_error") : NULL;
    LLVMValueRef call = may_unwind
                            ? LLVMBuildInvoke2(e->builder, type, code, arguments, count, next, e->frame.handler, "")
                            : LLVMBuildCall2(e->builder, type, code, arguments, count, "");
    debug_call(e, call, callee);
    if (e->frame.is_failing && e->options->level && !(LLVMIsAFunction(code) && LLVMGetIntrinsicID(code)))
        make_weightless(e, call);
    if (may_unwind)
        enter_block(e, next);
    return call;
}

LLVMValueRef call_function(Emitter *e, LLVMValueRef function, LLVMValueRef *arguments, unsigned count) {
    LLVMValueRef call = build_call(e, LLVMGlobalGetValueType(function), function, NULL, arguments, count);
    LLVMSetInstructionCallConv(call, LLVMGetFunctionCallConv(function));
    if (e->frame.is_compact)
        LLVMAddCallSiteAttribute(call, LLVMAttributeFunctionIndex, attribute(e, "noinline", 0));
    return call;
}

void make_weightless(const Emitter *e, LLVMValueRef call_or_function) {
    // It also makes up for the comparison and the branch before it.
    static const char key[] = "call-inline-cost", cost[] = "-10";
    LLVMAttributeRef attributes[] = {LLVMCreateStringAttribute(e->context, key, strlen(key), cost, strlen(cost)),
                                     attribute(e, "cold", 0)};
    for (size_t i = 0; i < COUNT_OF(attributes); i++)
        (LLVMIsAFunction(call_or_function) ? LLVMAddAttributeAtIndex : LLVMAddCallSiteAttribute)(
            call_or_function, LLVMAttributeFunctionIndex, attributes[i]);
}

void fail_unless(Emitter *e, LLVMValueRef condition, const char *failure, LLVMValueRef *arguments, unsigned count) {
    LLVMBasicBlockRef failed = e->frame.bail_out ? e->frame.bail_out : new_block(e, failure + strlen("gtfl_"));
    LLVMBasicBlockRef passed = new_block(e, "ok");
    LLVMValueRef choice = LLVMBuildCondBr(e->builder, condition, passed, failed);
    if (e->frame.bail_out) {
        enum { LIKELY_WEIGHT = 2000 };
        LLVMValueRef kind = LLVMMDStringInContext(e->context, "branch_weights", strlen("branch_weights"));
        set_metadata(e, choice, "prof", OPERANDS(kind, int32_constant(e, LIKELY_WEIGHT), int32_constant(e, 1)));
    } else {
        enter_block(e, failed);
        call_function(e, runtime_symbol(e, failure), arguments, count);
        LLVMBuildUnreachable(e->builder);
    }
    enter_block(e, passed);
}

LLVMAttributeRef attribute(const Emitter *e, const char *name, uint64_t value) {
    return LLVMCreateEnumAttribute(e->context, LLVMGetEnumAttributeKindForName(name, strlen(name)), value);
}

bool has_attribute(LLVMValueRef function, const char *name) {
    return LLVMGetEnumAttributeAtIndex(function, LLVMAttributeFunctionIndex,
                                       LLVMGetEnumAttributeKindForName(name, strlen(name)));
}

void add_attribute(const Emitter *e, LLVMValueRef function, const char *name, uint64_t value) {
    LLVMAddAttributeAtIndex(function, LLVMAttributeFunctionIndex, attribute(e, name, value));
}

void set_metadata(const Emitter *e, LLVMValueRef instruction, const char *kind, LLVMValueRef *operands,
                  unsigned count) {
    LLVMSetMetadata(instruction, LLVMGetMDKindIDInContext(e->context, kind, (unsigned)strlen(kind)),
                    LLVMMDNodeInContext(e->context, operands, count));
}

// LLVM and the linker may refer to these on their own, and would then reach an internal symbol of the same name.
static bool is_reserved(const char *name) {
    static const char *const reserved[] = {"atan2",  "bcmp",    "cos",    "exp",  "fabs", "floor", "llvm",   "log",
                                           "memchr", "memcmp",  "memcpy", "pow",  "rint", "sin",   "sincos", "sqrt",
                                           "memset", "memmove", "strlen", "main", "fmod", "ldexp", "exp2"};
    for (size_t i = 0; i < COUNT_OF(reserved); i++)
        if (strcmp(name, reserved[i]) == 0)
            return true;
    return name[0] == '_' || strncmp(name, "gtfl_", strlen("gtfl_")) == 0 ||
           strncmp(name, "llvm.", strlen("llvm.")) == 0;
}

static const char *internal_name(Emitter *e, const char *name) {
    return is_reserved(name) ? arena_format(e->arena, "gtfl.%s", name) : name;
}

LLVMValueRef new_function(Emitter *e, const char *name, LLVMTypeRef type) {
    enum { ASYNCHRONOUS_TABLES = 2 };
    LLVMValueRef function = LLVMAddFunction(e->module, internal_name(e, name), type);
    LLVMSetLinkage(function, LLVMInternalLinkage);
    if (!e->plan->has_handlers)
        add_attribute(e, function, "nounwind", 0);
    add_attribute(e, function, "uwtable", ASYNCHRONOUS_TABLES);
    EACH (target, e->target_attributes)
        LLVMAddAttributeAtIndex(function, LLVMAttributeFunctionIndex, *target);
    LLVMAddTargetDependentFunctionAttr(function, "probe-stack", "inline-asm");
    if (e->options->keeps_frame_pointers)
        LLVMAddTargetDependentFunctionAttr(function, "frame-pointer", "all");
    return function;
}

LLVMValueRef new_variable_storage(Emitter *e, const char *name, LLVMTypeRef type) {
    LLVMValueRef global = LLVMAddGlobal(e->module, type, internal_name(e, name));
    LLVMSetLinkage(global, LLVMInternalLinkage);
    LLVMSetInitializer(global, LLVMConstNull(type));
    LLVMSetAlignment(global, GTFL_WORD);

    return global;
}

LLVMValueRef new_constant(Emitter *e, const char *name, LLVMValueRef contents) {
    LLVMValueRef global = LLVMAddGlobal(e->module, LLVMTypeOf(contents), name);
    LLVMSetLinkage(global, LLVMPrivateLinkage);
    LLVMSetInitializer(global, contents);
    LLVMSetGlobalConstant(global, true);
    LLVMSetAlignment(global, GTFL_WORD);
    return global;
}

LLVMValueRef claim_symbol(Emitter *e, const char *name) {
    LLVMValueRef holder = LLVMGetNamedFunction(e->module, name);
    holder = holder ? holder : LLVMGetNamedGlobal(e->module, name);
    if (!holder || (LLVMGetLinkage(holder) != LLVMInternalLinkage && LLVMGetLinkage(holder) != LLVMPrivateLinkage))
        return holder;
    const char *other = arena_format(e->arena, "gtfl.%s", name);
    LLVMSetValueName2(holder, other, strlen(other));
    return NULL;
}

// An extern may have named the function before it is defined.
LLVMValueRef new_external_function(Emitter *e, const char *name, LLVMTypeRef type) {
    LLVMValueRef earlier = claim_symbol(e, name), function = new_function(e, "export", type);
    if (earlier && LLVMIsAFunction(earlier)) {
        LLVMReplaceAllUsesWith(earlier, function);
        LLVMSetValueName2(earlier, "", 0);
    }
    LLVMSetValueName2(function, name, strlen(name));
    LLVMSetLinkage(function, LLVMExternalLinkage);
    return function;
}

void start_function(Emitter *e, LLVMValueRef code, const Shape *shape) {
    map_free(&e->frame.values);
    e->frame = (Frame){code, shape};
    enter_block(e, new_block(e, "entry"));
    LLVMSetCurrentDebugLocation2(e->builder, NULL);
}
