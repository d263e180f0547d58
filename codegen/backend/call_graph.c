// Who calls whom in the IR as it was emitted, and which of those calls can run many times.
#include "backend.h"

typedef struct {
    Arena *arena;
    CallGraph *graph;
    LLVMValueRef array_size;
} Builder;

Routine *routine_of(const CallGraph *graph, LLVMValueRef function) {
    return map_get(&graph->routine_of, function, NULL);
}

// Blocks lie in the order of the source, so a loop is the blocks from the target of a backward branch to that branch.
// The result has, for each block, how many loops start there less how many have just ended.
static int *loop_changes(Arena *arena, LLVMValueRef function) {
    int *changes = NEW_ARRAY(arena, int, LLVMCountBasicBlocks(function) + 1);
    Map positions = {0};
    size_t position = 0;
    for (LLVMBasicBlockRef block = LLVMGetFirstBasicBlock(function); block; block = LLVMGetNextBasicBlock(block)) {
        map_put(&positions, block, NULL, &changes[position++]);
        LLVMValueRef last = LLVMGetBasicBlockTerminator(block);
        for (unsigned i = 0; i < LLVMGetNumSuccessors(last); i++) {
            int *start = map_get(&positions, LLVMGetSuccessor(last, i), NULL);
            if (start) {
                ++*start;
                changes[position]--;
            }
        }
    }
    map_free(&positions);
    return changes;
}

static bool is_call(LLVMValueRef value) {
    return LLVMIsACallInst(value) || LLVMIsAInvokeInst(value);
}

static void find_calls(Builder *builder, Routine *routine) {
    const int *changes = loop_changes(builder->arena, routine->function);
    int depth = 0;
    for (LLVMBasicBlockRef block = LLVMGetFirstBasicBlock(routine->function); block;
         block = LLVMGetNextBasicBlock(block)) {
        depth += *changes++;
        routine->has_loop |= depth > 0;
        for (LLVMValueRef each = LLVMGetFirstInstruction(block); each; each = LLVMGetNextInstruction(each)) {
            routine->size++;
            LLVMValueRef code = is_call(each) ? LLVMGetCalledValue(each) : NULL;
            routine->makes_array |= code == builder->array_size && !LLVMIsConstant(LLVMGetOperand(each, 0));
            Routine *callee = code ? routine_of(builder->graph, code) : NULL;
            if (!callee)
                continue;
            callee->call_count++;
            callee->is_busy |= depth > 0;
            PUSH(builder->arena, routine->callees, callee);
        }
    }
}

static size_t use_count(LLVMValueRef function) {
    size_t count = 0;
    for (LLVMUseRef use = LLVMGetFirstUse(function); use; use = LLVMGetNextUse(use))
        count++;
    return count;
}

static void put_after_callees(Builder *builder, Routine *routine) {
    routine->is_busy |= routine->state == BEING_ORDERED;
    if (routine->state != UNORDERED)
        return;
    routine->state = BEING_ORDERED;
    EACH (callee, routine->callees)
        put_after_callees(builder, *callee);
    routine->state = ORDERED;
    PUSH(builder->arena, builder->graph->routines, routine);
}

static void make_callees_busy(const Routine *routine) {
    EACH (callee, routine->callees) {
        if (!(*callee)->is_busy) {
            (*callee)->is_busy = true;
            make_callees_busy(*callee);
        }
    }
}

CallGraph find_call_graph(const Backend *backend) {
    Arena *arena = backend->arena;
    CallGraph graph = {.routine_of.arena = arena};
    Builder builder = {arena, &graph, LLVMGetNamedFunction(backend->ir.module, "gtfl_array_size")};
    Routines all = {0};
    for (LLVMValueRef function = LLVMGetFirstFunction(backend->ir.module); function;
         function = LLVMGetNextFunction(function))
        if (!LLVMIsDeclaration(function) && !has_attribute(function, "alwaysinline"))
            PUSH(arena, all, map_put(&graph.routine_of, function, NULL, NEW(arena, Routine, function)));
    EACH (routine, all)
        find_calls(&builder, *routine);
    EACH (routine, all) {
        LLVMValueRef function = (*routine)->function;
        (*routine)->has_address = use_count(function) > (*routine)->call_count || !(*routine)->call_count;
        (*routine)->is_busy |= (*routine)->has_address && function != backend->ir.top_level;
        put_after_callees(&builder, *routine);
    }
    EACH (routine, all)
        if ((*routine)->is_busy)
            make_callees_busy(*routine);
    return graph;
}
