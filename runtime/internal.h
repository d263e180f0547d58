// What the files of the runtime share. None of it is exported.
//
// All state here belongs to whichever thread holds the lock of entry.c. It lives outside the collected heap.
#ifndef GTFL_RUNTIME_INTERNAL_H
#define GTFL_RUNTIME_INTERNAL_H

#include "fast_paths.h"

// ---- Caches (cache.c) and descriptors (descriptor.c)

extern Arena permanent;

GtflCache empty_cache(void);
void *cache_get(const GtflCache *cache, const void *key);
void *cache_put(GtflCache *cache, const void *key, const void *value);

const Evidence *intern_evidence(const Evidence *image);
bool is_erased(const GtflDescriptor *descriptor);
const GtflDescriptor *with_evidence(const GtflDescriptor *descriptor, const Evidence *evidence, uint32_t applied);
// NULL if the cast fails.
const GtflDescriptor *try_cast(const GtflDescriptor *descriptor, const Evidence *evidence);
void print_value_type(Text *out, const GtflDescriptor *descriptor);

// ---- Casts (cast.c)

// NULL if the evidence is the identity of `type`, which the value is known to have.
GtflCheck *derive_check(const Evidence *evidence, const Type *type, GtflPlace place, const char *context);
_Noreturn void fail_to_compose(const GtflDescriptor *value, const GtflCheck *leaf);

// ---- Stopping (error.c) and entering (entry.c)

extern Text error_message;

void start_message(GtflPlace place, const char *kind);
_Noreturn void fail_with(GtflPlace place, const char *format, ...) PRINTF_LIKE(2, 3);
_Noreturn void fail_for_memory(void);
// Ends the innermost call from C, or the program, with `error_message`.
_Noreturn void stop(gtfl_status status);
bool is_executable(void);
char **program_arguments(void);

// ---- Memory: how much to reserve (budget.c), the stack (stack.c) and the heap (heap/)

size_t stack_budget(void);
size_t heap_budget(void);

// Returns false if there is no memory for a stack.
bool reserve_stack(void);
void call_on_stack(void (*function)(void *), void *argument);
// NULL unless GTFL code is running.
char *active_stack_top(void);
void release_stack_pages(void);
// Calls the handler, on a stack of its own, when a guard page is hit.
void catch_stack_overflow(void (*handler)(void));

void add_roots(char *start, char *end);

// ---- Strings (string.c), showing (show.c) and output (output.c)

GtflString *new_string(const char *bytes, size_t length);
int64_t parse_int_or_fail(const char *bytes, size_t length, GtflPlace place);
double parse_float_or_fail(const char *bytes, size_t length, GtflPlace place);
// The text lasts until the next call.
const Text *shown(GtflValue value);
void buffer_output(void);
void flush_output(void);

#endif
