// What the steps from IR to machine code share.
#ifndef GTFL_BACKEND_INTERNAL_H
#define GTFL_BACKEND_INTERNAL_H

#include "gtfl/backend.h"
#include "gtfl/emit.h"

#include <llvm-c/TargetMachine.h>

// A call in the source, and the number of the frame that its function has been inlined into.
typedef struct {
    const CallSite *site;
    GtflIndex caller;
} InlinedCall;

typedef LIST(InlinedCall) InlinedCalls;

typedef struct {
    Arena *arena;
    const CodegenOptions *options;
    Ir ir;
    LLVMBuilderRef builder;
    LLVMTypeRef ptr;
    LLVMTargetMachineRef machine;
    bool moves_return_addresses;
    const char *warnings; // for the program to show if it fails
    // The module is compiled in this many parts, and then one more has the data. It is compiled whole if there is one.
    size_t part, part_count;
    InlinedCalls frames; // that this part's marks name
    Map frame_numbers;
} Backend;

static inline Text *add_object(const Backend *backend, Objects *objects) {
    PUSH(backend->arena, *objects, {0});
    return &objects->items[objects->count - 1];
}

// By clang or the linker, which get the module as IR.
static inline bool may_be_optimised_again(const Backend *backend) {
    return backend->options->format == FORMAT_IR || backend->options->format == FORMAT_BITCODE;
}

// ---- The target (target.c). Those that can fail return what went wrong, or NULL.

const char *create_machine(Backend *backend, bool is_huge);
const char *write_module(Backend *backend, Text *out);
// Moves one of LLVM's messages to the arena.
const char *take_message(Arena *arena, char *message);

// ---- The program's own functions (call_graph.c), and which of them are never inlined (inlining.c)

typedef LIST(struct Routine *) Routines;
typedef uint32_t PartSet;

typedef struct Routine {
    LLVMValueRef function;
    Routines callees; // one for each call
    size_t size, call_count;
    size_t home; // the part that defines it, if only one does
    PartSet users;
    // These two include the callees that may be inlined.
    size_t weight;
    bool has_loop;
    bool makes_array; // of a length that is not a constant
    bool has_address; // something other than a call leads to it
    bool is_busy;     // a loop, a recursion or its address may lead to it, so there is no bound on how often it runs
    bool is_apart;    // it is never inlined
    enum { UNORDERED, BEING_ORDERED, ORDERED } state;
} Routine;

typedef struct {
    Routines routines; // each after its callees, except in a recursion
    Map routine_of;
} CallGraph;

CallGraph find_call_graph(const Backend *backend);
// NULL for what is only declared, and for the runtime's fast paths.
Routine *routine_of(const CallGraph *graph, LLVMValueRef function);
void limit_inlining(const Backend *backend, CallGraph *graph);

// ---- Using all processors (parts.c, workers.c)

// Returns how many there are.
size_t divide_into_parts(CallGraph *graph);
// Gives a symbol to whatever one part needs of another.
void share_between_parts(Backend *backend, const CallGraph *graph);
void keep_only_part(Backend *backend, const CallGraph *graph, size_t part);

typedef const char *Generate(Backend *backend, Text *out);
const char *generate_in_parts(Backend *backend, const CallGraph *graph, Generate *generate, Objects *objects);

// ---- Changing functions (functions.c)

void add_attribute_to(const Backend *backend, LLVMValueRef function, const char *name);
void copy_attributes(const Backend *backend, LLVMValueRef from, LLVMValueRef to, LLVMAttributeIndex index);
void copy_metadata(LLVMValueRef from, LLVMValueRef to);
// A declaration that takes over the function's name and uses. It has no attributes on its parameters or result.
LLVMValueRef declare_successor(const Backend *backend, LLVMValueRef function, LLVMTypeRef type);

// ---- LLVM's passes (optimise.c)

const char *verify_ir(Backend *backend);
void drop_what_is_unused(Backend *backend);
void optimise(Backend *backend);
// Inlines what has been expanded since the optimiser ran, and drops what is unused.
void tidy_up(Backend *backend);
// Puts the mutable globals where the collector looks.
void gather_roots(Backend *backend);

// Lets an error name the calls that are in progress (marks.c).
void mark_calls(Backend *backend);
// Adds the frames that a part's marks name to the source map.
void record_frames(Backend *backend, size_t part, InlinedCalls frames);
// Replaces each invoke by a call through the runtime, which can end it early (handlers.c).
void lower_handlers(Backend *backend);

// ---- Workarounds (keep_alive.c, spare_arguments.c, tail_callers.c)

void keep_indexed_objects_alive(Backend *backend);
void keep_arguments_off_the_stack(Backend *backend);
void pin_tail_callers(Backend *backend);
void unpin_tail_callers(Backend *backend);
bool may_move_return_addresses(const Backend *backend);
// Gives a frame pointer to each function that calls one which may do so.
void anchor_frames(Backend *backend);

#endif
