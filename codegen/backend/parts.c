// Divides a large module into parts that can be optimised and compiled at the same time.
//
// The cuts are at calls that are never inlined, so a part's code is what it would have been in the whole. Each function
// that stands apart has one part for its home. The others go wherever they are called, if need be as several copies.
// All variables and tables go into one more part, and the rest still see the contents of those that are constant.
//
// The division depends on the module alone, so the output is the same with any number of processors.
#include "backend.h"

#include <string.h>

enum {
    PART_WEIGHT = 8000,      // in instructions: about half a second of work, against a fixed cost of a twentieth
    MOST_PARTS = 16,         // each starts by dropping all the others, which must stay a small share of its work
    LIGHTEST_WITH_HOME = 40, // a copy of less is cheap, and lets LLVM see what it does
};

static bool has_home(const Routine *routine) {
    return routine->has_address || (routine->is_apart && routine->weight >= LIGHTEST_WITH_HOME);
}

static PartSet only_part(size_t part) {
    return (PartSet)1 << part;
}

static void add_user(Routine *routine, size_t part) {
    if (routine->users & only_part(part))
        return;
    routine->users |= only_part(part);
    if (routine->is_apart && has_home(routine) && routine->home != part)
        return;
    EACH (callee, routine->callees)
        add_user(*callee, part);
}

// Callers follow their callees in the list, so most calls stay within a part.
size_t divide_into_parts(CallGraph *graph) {
    size_t total = 0, so_far = 0;
    EACH (routine, graph->routines)
        total += has_home(*routine) ? (*routine)->weight : 0;
    if (total < (size_t)2 * PART_WEIGHT)
        return 1;
    size_t count = min_size(total / PART_WEIGHT, MOST_PARTS);
    EACH (routine, graph->routines) {
        (*routine)->home = so_far * count / total;
        so_far += has_home(*routine) ? (*routine)->weight : 0;
    }
    EACH (routine, graph->routines)
        if (has_home(*routine))
            add_user(*routine, (*routine)->home);
    return count;
}

static bool is_local(LLVMValueRef symbol) {
    return LLVMGetLinkage(symbol) == LLVMInternalLinkage || LLVMGetLinkage(symbol) == LLVMPrivateLinkage;
}

// Other GTFL modules may be in the same link.
static void share(const Backend *backend, LLVMValueRef symbol) {
    size_t length;
    const char *name = arena_format(backend->arena, "%s.%s", LLVMGetValueName2(symbol, &length), backend->ir.tag);
    LLVMSetValueName2(symbol, name, strlen(name));
    LLVMSetLinkage(symbol, LLVMExternalLinkage);
    LLVMSetVisibility(symbol, LLVMHiddenVisibility);
}

void share_between_parts(Backend *backend, const CallGraph *graph) {
    gather_roots(backend);
    for (LLVMValueRef global = LLVMGetFirstGlobal(backend->ir.module); global; global = LLVMGetNextGlobal(global))
        if (is_local(global) && LLVMGetUnnamedAddress(global) != LLVMGlobalUnnamedAddr)
            share(backend, global);
    EACH (each, graph->routines) {
        const Routine *routine = *each;
        bool is_wanted_elsewhere = routine->has_address || routine->users != only_part(routine->home);
        if (has_home(routine) && is_wanted_elsewhere && is_local(routine->function))
            share(backend, routine->function);
    }
}

// The C API cannot take the body from a function.
static void replace_by_declaration(const Backend *backend, LLVMValueRef function) {
    LLVMValueRef declaration = declare_successor(backend, function, LLVMGlobalGetValueType(function));
    for (unsigned i = 0; i <= LLVMCountParams(function); i++)
        copy_attributes(backend, function, declaration, i);
    LLVMDeleteFunction(function);
}

static void leave_variables_to_data_part(const Backend *backend) {
    for (LLVMValueRef global = LLVMGetFirstGlobal(backend->ir.module); global; global = LLVMGetNextGlobal(global)) {
        if (LLVMIsDeclaration(global) || is_local(global))
            continue;
        if (LLVMIsGlobalConstant(global))
            LLVMSetLinkage(global, LLVMAvailableExternallyLinkage);
        else
            LLVMSetInitializer(global, NULL);
    }
}

void keep_only_part(Backend *backend, const CallGraph *graph, size_t part) {
    backend->part = part;
    if (part < backend->part_count)
        leave_variables_to_data_part(backend);
    EACH (each, graph->routines) {
        const Routine *routine = *each;
        if (is_local(routine->function) || routine->home == part)
            continue;
        if (!routine->is_apart && routine->users & only_part(part))
            LLVMSetLinkage(routine->function, LLVMAvailableExternallyLinkage);
        else
            replace_by_declaration(backend, routine->function);
    }
    drop_what_is_unused(backend);
}
