// Replaces the invokes that the optimiser has left, so that no unwinder is needed.
//
// Unwinding by tables costs a microsecond for each frame. Instead an invoke passes its operands, in a frame, to
// gtfl_try, which notes where it is and calls a thunk that makes the call. An error jumps straight back to there.
// Where the subject of a catch has been inlined, only the calls that fail are left, so a catch then costs nothing.
#include "backend.h"

#include <llvm-c/DebugInfo.h>
#include <llvm-c/Target.h>

typedef LIST(LLVMValueRef) Values;

typedef struct {
    Backend *backend;
    Map thunks; // (the callee's type, the callee or else its convention) -> thunk
} Lowering;

static bool has_result(LLVMValueRef invoke) {
    return LLVMGetTypeKind(LLVMTypeOf(invoke)) != LLVMVoidTypeKind;
}

// The arguments, the code unless that is a constant, and room for the result.
static Values frame_contents(Backend *backend, LLVMValueRef invoke) {
    Values contents = {0};
    for (unsigned i = 0; i < LLVMGetNumArgOperands(invoke); i++)
        PUSH(backend->arena, contents, LLVMGetOperand(invoke, i));
    if (!LLVMIsAFunction(LLVMGetCalledValue(invoke)))
        PUSH(backend->arena, contents, LLVMGetCalledValue(invoke));
    if (has_result(invoke))
        PUSH(backend->arena, contents, invoke);
    return contents;
}

static LLVMTypeRef frame_type(Backend *backend, LLVMValueRef invoke) {
    Values contents = frame_contents(backend, invoke);
    LLVMTypeRef *types = NEW_ARRAY(backend->arena, LLVMTypeRef, contents.count);
    for (size_t i = 0; i < contents.count; i++)
        types[i] = LLVMTypeOf(contents.items[i]);
    return LLVMStructTypeInContext(backend->ir.context, types, (unsigned)contents.count, false);
}

static LLVMValueRef load_member(LLVMBuilderRef builder, LLVMTypeRef type, LLVMValueRef frame, unsigned index) {
    LLVMValueRef address = LLVMBuildStructGEP2(builder, type, frame, index, "");
    return LLVMBuildLoad2(builder, LLVMStructGetTypeAtIndex(type, index), address, "");
}

// The thunk gets the target and the frame pointers of the function that it serves.
static LLVMValueRef declare_thunk(Backend *backend, LLVMValueRef caller) {
    LLVMTypeRef type = LLVMFunctionType(LLVMVoidTypeInContext(backend->ir.context), &backend->ptr, 1, false);
    LLVMValueRef thunk = LLVMAddFunction(backend->ir.module, "gtfl.thunk", type);
    LLVMSetLinkage(thunk, LLVMInternalLinkage);
    unsigned count = LLVMGetAttributeCountAtIndex(caller, LLVMAttributeFunctionIndex);
    LLVMAttributeRef *attributes = NEW_ARRAY(backend->arena, LLVMAttributeRef, count);
    LLVMGetAttributesAtIndex(caller, LLVMAttributeFunctionIndex, attributes);
    unsigned tables = LLVMGetEnumAttributeKindForName("uwtable", sizeof("uwtable") - 1);
    for (unsigned i = 0; i < count; i++)
        if (LLVMIsStringAttribute(attributes[i]) || LLVMGetEnumAttributeKind(attributes[i]) == tables)
            LLVMAddAttributeAtIndex(thunk, LLVMAttributeFunctionIndex, attributes[i]);
    return thunk;
}

static LLVMValueRef new_thunk(Backend *backend, LLVMValueRef invoke) {
    LLVMBuilderRef builder = backend->builder;
    LLVMValueRef thunk = declare_thunk(backend, LLVMGetBasicBlockParent(LLVMGetInstructionParent(invoke)));
    LLVMValueRef frame = LLVMGetParam(thunk, 0), code = LLVMGetCalledValue(invoke);
    LLVMTypeRef type = frame_type(backend, invoke);
    LLVMPositionBuilderAtEnd(builder, LLVMAppendBasicBlockInContext(backend->ir.context, thunk, ""));
    LLVMSetCurrentDebugLocation2(builder, NULL);
    unsigned count = LLVMGetNumArgOperands(invoke);
    LLVMValueRef *arguments = NEW_ARRAY(backend->arena, LLVMValueRef, count);
    for (unsigned i = 0; i < count; i++)
        arguments[i] = load_member(builder, type, frame, i);
    code = LLVMIsAFunction(code) ? code : load_member(builder, type, frame, count);
    LLVMValueRef call = LLVMBuildCall2(builder, LLVMGetCalledFunctionType(invoke), code, arguments, count, "");
    LLVMSetInstructionCallConv(call, LLVMGetInstructionCallConv(invoke));
    if (has_result(invoke))
        LLVMBuildStore(builder, call,
                       LLVMBuildStructGEP2(builder, type, frame, LLVMCountStructElementTypes(type) - 1, ""));
    LLVMBuildRetVoid(builder);
    return thunk;
}

static LLVMValueRef thunk_for(Lowering *lowering, LLVMValueRef invoke) {
    LLVMValueRef code = LLVMGetCalledValue(invoke);
    const void *callee = LLVMIsAFunction(code) ? code : integer_key(LLVMGetInstructionCallConv(invoke));
    LLVMTypeRef type = LLVMGetCalledFunctionType(invoke);
    LLVMValueRef known = map_get(&lowering->thunks, type, callee);
    return known ? known : map_put(&lowering->thunks, type, callee, new_thunk(lowering->backend, invoke));
}

static void lower_invoke(Lowering *lowering, LLVMValueRef invoke, LLVMValueRef frame) {
    Backend *backend = lowering->backend;
    LLVMBuilderRef builder = backend->builder;
    LLVMValueRef thunk = thunk_for(lowering, invoke), runner = LLVMGetNamedFunction(backend->ir.module, "gtfl_try");
    LLVMTypeRef type = frame_type(backend, invoke);
    Values contents = frame_contents(backend, invoke);
    unsigned given = (unsigned)contents.count - has_result(invoke);
    LLVMPositionBuilderBefore(builder, invoke);
    LLVMSetCurrentDebugLocation2(builder, LLVMInstructionGetDebugLoc(invoke));
    for (unsigned i = 0; i < given; i++)
        LLVMBuildStore(builder, contents.items[i], LLVMBuildStructGEP2(builder, type, frame, i, ""));
    LLVMValueRef has_failed =
        LLVMBuildCall2(builder, LLVMGlobalGetValueType(runner), runner, (LLVMValueRef[]){thunk, frame}, 2, "");
    if (has_result(invoke))
        LLVMReplaceAllUsesWith(invoke, load_member(builder, type, frame, given));
    LLVMBuildCondBr(builder, has_failed, LLVMGetUnwindDest(invoke), LLVMGetNormalDest(invoke));
    LLVMInstructionEraseFromParent(invoke);
}

// One frame serves all the function's invokes.
static LLVMValueRef shared_frame(Backend *backend, LLVMValueRef function, Values invokes) {
    LLVMTargetDataRef layout = LLVMGetModuleDataLayout(backend->ir.module);
    size_t size = 0;
    unsigned alignment = GTFL_WORD;
    EACH (invoke, invokes) {
        size = max_size(size, LLVMABISizeOfType(layout, frame_type(backend, *invoke)));
        alignment = (unsigned)max_size(alignment, LLVMABIAlignmentOfType(layout, frame_type(backend, *invoke)));
    }
    LLVMPositionBuilderBefore(backend->builder, LLVMGetFirstInstruction(LLVMGetEntryBasicBlock(function)));
    LLVMValueRef frame =
        LLVMBuildAlloca(backend->builder, LLVMArrayType2(LLVMInt8TypeInContext(backend->ir.context), size), "frame");
    LLVMSetAlignment(frame, alignment);
    return frame;
}

static void lower_function(Lowering *lowering, LLVMValueRef function) {
    Backend *backend = lowering->backend;
    Values invokes = {0}, pads = {0};
    for (LLVMBasicBlockRef block = LLVMGetFirstBasicBlock(function); block; block = LLVMGetNextBasicBlock(block)) {
        LLVMValueRef first = LLVMGetFirstInstruction(block), last = LLVMGetBasicBlockTerminator(block);
        while (LLVMIsAPHINode(first))
            first = LLVMGetNextInstruction(first);
        if (LLVMIsALandingPadInst(first))
            PUSH(backend->arena, pads, first);
        if (LLVMIsAInvokeInst(last))
            PUSH(backend->arena, invokes, last);
    }
    LLVMValueRef frame = invokes.count ? shared_frame(backend, function, invokes) : NULL;
    EACH (invoke, invokes)
        lower_invoke(lowering, *invoke, frame);
    EACH (pad, pads) {
        LLVMReplaceAllUsesWith(*pad, LLVMGetPoison(LLVMTypeOf(*pad)));
        LLVMInstructionEraseFromParent(*pad);
    }
    LLVMSetPersonalityFn(function, NULL);
}

void lower_handlers(Backend *backend) {
    Lowering lowering = {backend, .thunks.arena = backend->arena};
    for (LLVMValueRef function = LLVMGetFirstFunction(backend->ir.module); function;
         function = LLVMGetNextFunction(function))
        if (LLVMHasPersonalityFn(function))
            lower_function(&lowering, function);
}
