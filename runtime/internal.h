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
// NULL if the value is no record, or has no such field.
const GtflSlot *find_slot(const GtflDescriptor *record, const char *label);
void print_value_type(Text *out, const GtflDescriptor *descriptor);

// ---- Casts (cast.c)

// NULL if the evidence is the identity of `type`, which the value is known to have.
GtflCheck *derive_check(const Evidence *evidence, const Type *type, GtflPlace place, const char *context);
_Noreturn void fail_to_compose(GtflValue value, const GtflCheck *leaf);

// ---- Errors (error.c), their handlers (handler.c) and entering (entry.c)

typedef enum {
    ERROR_FAIL,
    ERROR_ARITHMETIC,
    ERROR_RANGE,
    ERROR_PARSE,
    ERROR_IO,
    ERROR_TYPE,
    ERROR_ASSERTION
} ErrorKind;

// What a check refused: one value, or the two of a comparison.
typedef struct {
    GtflValue values[2];
    const Evidence *check; // NULL unless it is a cast that some value could pass
    bool is_derived;
} Fault;

// What an error says. Once no handler has taken it, its place and kind are put in front.
extern Text error_message;
// That of the innermost catch since the latest call from C, or NULL.
extern struct Handler *innermost_handler;

// Empties `error_message`, for the text that throw_error is to take from there.
void start_error(ErrorKind kind, GtflPlace place);
_Noreturn void throw_error(void);
_Noreturn void throw_type_error(Fault fault);
_Noreturn void fail_with(ErrorKind kind, GtflPlace place, const char *format, ...) PRINTF_LIKE(3, 4);
_Noreturn void fail_for_memory(void);
_Noreturn void fail_for_stack(void);
// Ends the innermost call from C, or the program, with `error_message`.
_Noreturn void stop(gtfl_status status);
const GtflModule *running_module(void);
// For Int, Bool, Float, String and Unit. The module has them only if the runtime makes values for it.
const GtflDescriptor *base_descriptor(TypeKind kind);
bool is_executable(void);
// Whether this thread is running GTFL code, or C that such code has called.
bool is_in_gtfl(void);
gtfl_status enter_for_callback(GtflModule *module, void (*function)(void *), void *frame);
char **program_arguments(void);

// ---- The report of an error that nothing has caught (report/)

// All that is noted where an error arises.
typedef struct {
    GtflPlace place;
    Fault fault;
    void **return_addresses; // innermost first
    size_t depth;
    bool is_cut;       // there were more
    bool is_assertion; // of std/test, so the library's own lines would tell the reader nothing
    GtflTailCall tail_call;
    GtflPlace first_catch, last_catch; // the matches that have let it pass
} Scene;

// Notes the calls in progress, up to so many.
void capture_calls(Scene *scene, size_t most);
// The first line starts with a place and then the heading.
void write_report(Text *out, const Scene *scene, const char *heading, const Text *message, bool has_notes);
// Says which calls fill the stack.
void write_recurring_calls(Text *out);

// ---- Memory: how much to take (budget.c), where (region.c), the stack (stack.c) and the heap (heap/)

// In bytes.
typedef struct {
    size_t stack, heap, joint;
    bool is_address_space_limited;
} Budget;

const Budget *memory_budget(void);

static const size_t HUGE_PAGE = (size_t)2 << 20;

// It starts at a huge page. What has not been committed faults when it is touched.
typedef struct {
    char *start;
    size_t size;
    bool is_reserved;
} Region;

// The region is smaller, or empty, if there is no room for this size.
Region new_region(size_t size);
bool commit(const Region *region, char *start, size_t size);
void decommit(const Region *region, char *start, size_t size);
void prefer_huge_pages(char *start, size_t size, bool is_preferred);

// A stack that does not grow on demand starts at its full size. Returns false if there is no memory for one.
bool make_stack(bool grows_on_demand);
char *stack_top(void);
char *stack_bottom(void);
bool is_on_stack(const void *address);
// Gives back the memory of a stack that is not in use.
void release_stack(void);
// Limits the stack to what a heap of this size leaves of the budget. Returns false if it is already deeper.
bool share_memory_with_heap(size_t heap_bytes);
bool is_past_stack(const void *address);

// ---- Switching stacks (switch.c)

typedef struct {
    void (*function)(void *);
    void *argument;
    char *top;
    volatile uintptr_t *mark; // on the stack that was left; to be cleared if the call never returns
} StackCall;

void call_on_stack(StackCall *call);
// Where the stack can be used again, once another runtime has left it from below `frame`. NULL if none has.
char *find_free_stack(const char *frame);

// ---- The collector's roots (heap/collect.c)

void add_roots(char *start, char *end);

// ---- Strings (string.c), showing (reflection/show.c) and output (output.c)

GtflString *new_string(const char *bytes, size_t length);
// It lies outside the collected heap.
const GtflString *permanent_string(const char *bytes, size_t length);
int64_t parse_int_or_fail(const char *bytes, size_t length, GtflPlace place);
double parse_float_or_fail(const char *bytes, size_t length, GtflPlace place);
// The text lasts until the next call.
const Text *shown(GtflValue value);
// Does nothing after the first time.
void choose_hash_keys(void);
void buffer_output(void);
void flush_output(void);
// For when the process is about to end, perhaps in a signal handler. It takes no lock and reports no error.
void salvage_output(void);
// It does the same for the files that std/file has open, once there are any.
extern void (*salvage_files)(void);

// ---- Input and files (input.c)

Reader *standard_input(void);
// "cannot VERB PATH: REASON", where the reason is an errno.
_Noreturn void fail_on_file(GtflPlace place, const char *verb, const GtflString *path, int reason);
// Fails if the path has a NUL inside.
const char *path_for_c(const GtflString *path, const char *verb, GtflPlace place);

// ---- Signals (signals.c), which only an executable takes

// Calls the handler, on a stack of its own, when the stack overflows. Any other crash first writes pending output.
void catch_crashes(void (*on_stack_overflow)(void));
// For that handler: from now on a crash, a long wait or a lack of memory calls `give_up`.
void guard_last_words(void (*give_up)(void));

#endif
