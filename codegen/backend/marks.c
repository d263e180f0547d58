// Marks each call that an error may find in progress, once LLVM has finished moving code about.
//
// A mark is a label with an entry in a table, and no instruction. It is inline assembly because !pcsections, which is
// meant for this, is lost on calls, and LLVM 19 writes its entries in the order of their addresses in memory.
#include "backend.h"

#include <llvm-c/DebugInfo.h>
#include <string.h>

typedef struct {
    GtflIndex frame;
    bool leaves_user; // as a tail call, it would take the user's last frame with it
} Chain;

// The parts take turns, so that none needs to know how many frames the others have.
static GtflIndex frame_number(const Backend *backend, size_t part, size_t position) {
    return (GtflIndex)(1 + position * backend->part_count + part);
}

void record_frames(Backend *backend, size_t part, InlinedCalls frames) {
    EACH (frame, frames)
        set_frame(backend->ir.map, frame_number(backend, part, frame_index), frame->site->span, frame->site->function,
                  frame->caller);
}

static GtflIndex frame_for(Backend *backend, const CallSite *site, GtflIndex caller) {
    const void *known = map_get(&backend->frame_numbers, site, integer_key(caller));
    if (known)
        return (GtflIndex)(uintptr_t)known;
    GtflIndex number = frame_number(backend, backend->part, backend->frames.count);
    PUSH(backend->arena, backend->frames, {site, caller});
    map_put(&backend->frame_numbers, site, integer_key(caller), integer_key(number));
    return number;
}

static Chain chain_at(Backend *backend, LLVMMetadataRef location) {
    if (!location)
        return (Chain){0};
    Chain outer = chain_at(backend, LLVMDILocationGetInlinedAt(location));
    const CallSite *site = call_site_at(&backend->ir, location);
    if (!site)
        return outer;
    return (Chain){frame_for(backend, site, outer.frame),
                   site->span.source->is_library ? outer.leaves_user : site->may_enter_library};
}

static void put_mark(Backend *backend, GtflIndex frame) {
    // R keeps the section from being collected.
    const char *code =
        arena_format(backend->arena, "1:\n.pushsection %s, \"aR\"\n.balign 4\n.long 1b - ., %u\n.popsection",
                     backend->ir.marks_section, frame);
    LLVMTypeRef type = LLVMFunctionType(LLVMVoidTypeInContext(backend->ir.context), NULL, 0, false);
    LLVMValueRef mark = LLVMGetInlineAsm(type, code, strlen(code), "", 0, true, false, LLVMInlineAsmDialectATT, false);
    LLVMBuildCall2(backend->builder, type, mark, NULL, 0, "");
}

// The callee will return to where this function would have, which tells the runtime where the frame belongs.
static void remember_tail_call(Backend *backend, GtflIndex frame) {
    LLVMModuleRef module = backend->ir.module;
    LLVMBuilderRef builder = backend->builder;
    LLVMTypeRef i32 = LLVMInt32TypeInContext(backend->ir.context), i64 = LLVMInt64TypeInContext(backend->ir.context);
    LLVMTypeRef type = LLVMStructTypeInContext(backend->ir.context, (LLVMTypeRef[]){backend->ptr, i64}, 2, false);
    LLVMValueRef record = LLVMGetNamedGlobal(module, "gtfl_tail_call");
    record = record ? record : LLVMAddGlobal(module, type, "gtfl_tail_call");
    LLVMValueRef intrinsic = LLVMGetIntrinsicDeclaration(
        module, LLVMLookupIntrinsicID("llvm.returnaddress", strlen("llvm.returnaddress")), NULL, 0);
    LLVMValueRef address = LLVMBuildCall2(builder, LLVMGlobalGetValueType(intrinsic), intrinsic,
                                          (LLVMValueRef[]){LLVMConstNull(i32)}, 1, "");
    LLVMBuildStore(builder, address, record);
    LLVMBuildStore(builder, LLVMConstInt(i64, frame, false), LLVMBuildStructGEP2(builder, type, record, 1, ""));
}

static bool may_fail(const Backend *backend, LLVMValueRef call) {
    LLVMValueRef callee = LLVMGetCalledValue(call);
    if (!LLVMIsAFunction(callee))
        return !LLVMIsAInlineAsm(callee);
    size_t length;
    const char *name = LLVMGetValueName2(callee, &length);
    return !LLVMGetIntrinsicID(callee) && !map_get(&backend->ir.sure, intern_bytes(name, length), NULL);
}

// Returns whether it has a frame.
static bool mark_call(Backend *backend, LLVMValueRef call, bool is_needed) {
    Chain chain = chain_at(backend, LLVMInstructionGetDebugLoc(call));
    LLVMPositionBuilderBefore(backend->builder, call);
    LLVMSetCurrentDebugLocation2(backend->builder, LLVMInstructionGetDebugLoc(call));
    LLVMTailCallKind kind = LLVMIsACallInst(call) ? LLVMGetTailCallKind(call) : LLVMTailCallKindNone;
    if (kind == LLVMTailCallKindMustTail) {
        if (chain.leaves_user)
            remember_tail_call(backend, chain.frame);
        return false;
    }
    if (chain.frame && kind == LLVMTailCallKindTail)
        LLVMSetTailCallKind(call, LLVMTailCallKindNone);
    if (chain.frame || is_needed)
        put_mark(backend, chain.frame);
    return chain.frame;
}

static void mark_function(Backend *backend, LLVMValueRef function) {
    LIST(LLVMValueRef) unknown = {0};
    bool has_frames = false;
    for (LLVMBasicBlockRef block = LLVMGetFirstBasicBlock(function); block; block = LLVMGetNextBasicBlock(block)) {
        for (LLVMValueRef each = LLVMGetFirstInstruction(block); each; each = LLVMGetNextInstruction(each)) {
            if ((!LLVMIsACallInst(each) && !LLVMIsAInvokeInst(each)) || !may_fail(backend, each))
                continue;
            if (mark_call(backend, each, false))
                has_frames = true;
            else if (!chain_at(backend, LLVMInstructionGetDebugLoc(each)).frame)
                PUSH(backend->arena, unknown, each);
        }
    }
    if (!has_frames)
        return;
    // These would otherwise be taken for the call before them.
    EACH (call, unknown)
        mark_call(backend, *call, true);
    LLVMContextRef context = backend->ir.context;
    LLVMMetadataRef section =
        LLVMMDStringInContext2(context, backend->ir.code_section, strlen(backend->ir.code_section));
    LLVMGlobalSetMetadata(function, LLVMGetMDKindIDInContext(context, "pcsections", strlen("pcsections")),
                          LLVMMDNodeInContext2(context, &section, 1));
}

void mark_calls(Backend *backend) {
    for (LLVMValueRef function = LLVMGetFirstFunction(backend->ir.module); function;
         function = LLVMGetNextFunction(function))
        mark_function(backend, function);
    LLVMSetCurrentDebugLocation2(backend->builder, NULL);
    record_frames(backend, backend->part, backend->frames);
    if (!backend->options->has_debug_info)
        LLVMStripModuleDebugInfo(backend->ir.module);
}
