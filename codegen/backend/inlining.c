// Keeps LLVM from inlining where that costs more time in the compiler than it saves in the program.
//
// LLVM inlines any function that has one caller, and then optimises its code again as part of that caller. Most of a
// program's functions have one caller, so each would be optimised once for every level above it, in ever larger
// functions. That pays only where the call is made often, and is not small beside the work that it starts.
#include "backend.h"

// In instructions as they were emitted, checks and their failures included.
enum { HEAVIEST_IF_SELDOM = 40, HEAVIEST_IF_SHARED = 300, HEAVIEST_IF_ALONE = 600 };

static size_t heaviest_to_inline(const Routine *routine) {
    // Beside making and filling an array, a call is nothing. This keeps the growth of containers out of line.
    if (!routine->is_busy || (routine->makes_array && routine->has_loop))
        return HEAVIEST_IF_SELDOM;
    return routine->call_count > 1 ? HEAVIEST_IF_SHARED : HEAVIEST_IF_ALONE;
}

void limit_inlining(const Backend *backend, CallGraph *graph) {
    EACH (each, graph->routines) {
        Routine *routine = *each;
        routine->weight = routine->size;
        EACH (callee, routine->callees) {
            if ((*callee)->is_apart || *callee == routine)
                continue;
            routine->weight += (*callee)->weight;
            routine->has_loop |= (*callee)->has_loop;
        }
        bool is_too_heavy = routine->weight > heaviest_to_inline(routine);
        routine->is_apart = is_too_heavy || !backend->options->level || has_attribute(routine->function, "noinline");
        if (is_too_heavy && backend->options->level)
            add_attribute_to(backend, routine->function, "noinline");
    }
}
