// The interface between compiled code and the runtime. codegen/emit/metadata.c lays these structs out as constants.
//
// A value whose descriptor the compiler does not know is two words: the descriptor, and a payload that is the bits of
// an Int, Bool or Float, or a pointer. A cast maps one descriptor to another and leaves the payload alone.
#ifndef GTFL_RUNTIME_H
#define GTFL_RUNTIME_H

#include "gtfl/container.h"
#include "gtfl/evidence.h"
#include "gtfl/gtfl.h"
#include "gtfl/source_map.h"

enum {
    GTFL_MAX_ARITY = 24,
    GTFL_WORD = 8,         // objects are aligned to this
    GTFL_SMALL_WORDS = 32, // objects up to this size are allocated inline
    GTFL_SMALL_SIZE = GTFL_SMALL_WORDS * GTFL_WORD,
    GTFL_POINTER_TAGS = 8,    // a data type with more constructors keeps the tag in a first word, not in the pointer
    GTFL_ELEMENTS_OFFSET = 8, // an array starts with its length
};

// What a derived cast checks, for messages.
#define GTFL_IN_ARGUMENT "the argument of this call"
#define GTFL_IN_RESULT "the result of this call"
#define GTFL_IN_FIELD "field %s"
#define GTFL_IN_READ "the value read here"
#define GTFL_IN_WRITE "the value written here"

typedef struct GtflDescriptor GtflDescriptor;
typedef struct GtflCheck GtflCheck;
typedef const char *GtflPlace; // "file:line:column"

typedef struct {
    const GtflDescriptor *descriptor;
    void *payload;
} GtflValue;

// The bytes are followed by a NUL.
typedef struct {
    int64_t length;
    char bytes[];
} GtflString;

// With a fixed descriptor a slot holds just the payload: a byte for a Bool, nothing for (), and otherwise a word.
typedef struct {
    const GtflDescriptor *fixed;
    const char *label;
    uint32_t offset;
    uint32_t
        is_inline; // it holds the object that the payload would point to: a ref's cell, or a constructor's one field
} GtflSlot;

typedef struct {
    const char *name;
    uint32_t first_slot, slot_count;
} GtflConstructor;

// How the values of some allocation sites are laid out. Casts leave the values of an erased shape alone.
typedef struct {
    const GtflSlot *slots; // a record's are sorted by label
    const GtflConstructor *constructors;
    const void *entry; // {descriptor, payload} tailcc (closure, pending), given gtfl_call.arguments
    const GtflDescriptor *const *descriptors; // those that the compiler made, ending in NULL
    uint32_t count;                           // of fields, parameters or constructors
    GtflIndex maker;                          // with -fblame=exact, the span of its one site
    uint8_t is_erased;
    uint8_t is_flat;   // where a slot is fixed at this shape, it holds the object itself and no payload
    uint8_t flat_size; // as an element
    uint8_t container; // a Container
} GtflShape;

// Interned. In constants, types and evidence are images, which the runtime interns when it first needs them.
struct GtflDescriptor {
    uint32_t kind; // a TypeKind
    union {
        uint32_t applied; // how many arguments a function has been given
        GtflIndex mark;   // of a base type, with -fblame=exact: the span at which the value came in
    };
    const GtflShape *shape;
    const Evidence *evidence;
    const Type *element; // at which cells were made
};

typedef struct {
    const void *key;
    void *value;
} GtflCacheEntry;

// A hash table keyed by address. Compiled code looks only at the entry that a key hashes to; the runtime grows the
// table until most keys are found there.
typedef struct {
    GtflCacheEntry *entries;
    uintptr_t mask; // for an entry's offset in bytes
    size_t count;
} GtflCache;

extern GtflCacheEntry gtfl_no_entry;

// A cast, or with `first` and `second` the composition of two. The evidence that waits on a call's result is one.
struct GtflCheck {
    GtflCache results;        // descriptor -> descriptor
    GtflCache merges;         // pending check -> this check followed by it
    const Evidence *evidence; // NULL is ⊥
    GtflPlace place;
    const char *context, *advice;
    GtflCheck *first, *second;
};

// A projection, read, write or call whose subject's descriptor decides what happens.
typedef struct GtflSite {
    GtflCache plans; // descriptor -> GtflAccess or GtflCallPlan
    GtflPlace place;
    const Type *type;              // at which a field or cell is seen
    const char *label;             // of a projection
    GtflPlace argument_place;      // of a call's last argument
    struct GtflSite *const *steps; // of a call with several arguments: a site for each
    uint32_t argument_count;
    uint32_t is_write;
} GtflSite;

// An update whose record's descriptor decides what happens.
typedef struct {
    GtflCache plans;
    const Type *written;
} GtflUpdate;

typedef struct {
    size_t offset, stride;
    const GtflDescriptor *fixed;
    GtflCheck *check; // NULL here and below if there is nothing to check
} GtflAccess;

typedef struct {
    const void *entry; // NULL unless the site gives the function exactly the arguments that it lacks
    GtflCheck *result;
    const GtflDescriptor *partial; // of the function once it has one more argument
    GtflCheck *arguments[];
} GtflCallPlan;

// Carries a call to code that is not known statically. Nothing allocates between filling and emptying it, so it is not
// a root, and what it still holds keeps nothing alive.
typedef struct {
    GtflValue arguments[GTFL_MAX_ARITY];
    void *closure;
    GtflCheck *result;
} GtflCall;

extern GtflCall gtfl_call;

// One compiled program or library. Its globals that may hold pointers lie between the two roots.
typedef struct {
    void (*run_top_level)(void);
    char *roots_start, *roots_end;
    char *failure;
    uint32_t state, failure_status;
    // These are for the values that the runtime makes, and NULL if it makes none.
    const GtflDescriptor *const *bases; // by kind
    const char *const *labels;          // all that the module mentions, ending in NULL
                                        // These are for messages.
    const GtflSourceMap *map;
    const Evidence *const *evidence;
    const GtflCallMark *marks_start, *marks_end;
    const GtflCodeRange *code_start, *code_end;
} GtflModule;

// The latest call from the user's code into the library that gave up its frame, and where that frame was to return.
typedef struct {
    const void *return_address;
    uintptr_t frame;
} GtflTailCall;

extern GtflTailCall gtfl_tail_call;

typedef enum { GTFL_LESS = -1, GTFL_EQUAL, GTFL_GREATER, GTFL_UNORDERED } GtflOrder;

// What the collector must expect of an object. Fields are written once, with values that were made before the object.
typedef enum { GTFL_NO_POINTERS, GTFL_FIELDS, GTFL_CELLS, GTFL_CONTENTS_COUNT } GtflContents;

// Up to 64 neighbouring slots of one size, with a bit for each that is free.
typedef struct {
    uint64_t free;
    char *start;
} GtflSlots;

extern GtflSlots gtfl_free_slots[GTFL_CONTENTS_COUNT][GTFL_SMALL_WORDS + 1];
extern char *gtfl_stack_limit;
// They differ in each run, so that nobody can choose keys that collide.
extern uint64_t gtfl_hash_keys[2];

// ---- Entry points (entry.c)

int gtfl_main(GtflModule *module, int argument_count, char **argument_values);
gtfl_status gtfl_enter(GtflModule *module, void (*function)(void *), void *frame);
// For a caller that reads standard input too, and so must share its buffer.
Reader *gtfl_standard_input(void);

// ---- Slow paths

#define GTFL_COLD __attribute__((cold))
// It has no error that a program can catch.
#define GTFL_SURE __attribute__((nothrow))

GTFL_COLD const GtflDescriptor *gtfl_cast_slowly(const GtflDescriptor *descriptor, void *payload, GtflCheck *check);
// A cast that gives NULL if it fails.
GTFL_COLD GTFL_SURE const GtflDescriptor *gtfl_test_slowly(const GtflDescriptor *descriptor, GtflCheck *check);
// Whether every part that the type gives a type can be fetched at it.
GTFL_SURE bool gtfl_parts_fit(const GtflDescriptor *descriptor, void *payload, const Type *type);
// The values are the record and then the written fields by label. The result replaces the first.
GTFL_SURE void gtfl_update(GtflValue *values, GtflUpdate *site);
GTFL_COLD GTFL_SURE GtflCheck *gtfl_defer_slowly(GtflCheck *check, GtflCheck *pending);
GTFL_COLD const GtflAccess *gtfl_plan_access_slowly(const GtflDescriptor *descriptor, void *payload, GtflSite *site);
GTFL_COLD const GtflCallPlan *gtfl_plan_call_slowly(const GtflDescriptor *descriptor, GtflSite *site);
// Gives a function one argument. If that is its last, this fills gtfl_call and returns the entry to call. Otherwise it
// leaves the partial application in gtfl_call.arguments[0] and returns NULL.
const void *gtfl_prepare_call(const GtflDescriptor *descriptor, void *function, const GtflDescriptor *argument,
                              void *payload, GtflSite *site);
int gtfl_compare_operands(const GtflDescriptor *left, void *a, const GtflDescriptor *right, void *b, bool is_equality,
                          GtflPlace place);
__attribute__((malloc)) GTFL_SURE void *gtfl_allocate_slowly(size_t size, GtflContents contents);
// The fast path and the slow one together.
void *gtfl_allocate_any(size_t size, GtflContents contents);
// For a frame below gtfl_stack_limit. Fails with a stack overflow if there is no more.
GTFL_COLD GTFL_SURE void gtfl_extend_stack(void);
// Clears the stack just below its caller, where the next frames will be.
GTFL_SURE void gtfl_clear_dead_stack(void);
GTFL_SURE void gtfl_start_profile(void);
GTFL_SURE void gtfl_count_check(GtflPlace place, const char *what, const GtflDescriptor *descriptor, bool is_slow);

// ---- Errors

// Calls the function, and returns whether an error has ended it. That error must then be taken at once.
GTFL_SURE bool gtfl_try(void (*function)(void *), void *frame);
GTFL_SURE void gtfl_take_error(GtflValue *error);

GTFL_COLD _Noreturn void gtfl_cast_failed(const GtflDescriptor *descriptor, void *payload, GtflCheck *check);
GTFL_COLD _Noreturn void gtfl_projection_failed(const GtflDescriptor *descriptor, void *payload, const GtflSite *site);
GTFL_COLD _Noreturn void gtfl_divided_by_zero(GtflPlace place);
GTFL_COLD _Noreturn void gtfl_overflow(GtflPlace place);
GTFL_COLD _Noreturn void gtfl_out_of_bounds(int64_t index, int64_t length, GtflPlace place);
GTFL_COLD _Noreturn void gtfl_out_of_range(const char *what, int64_t number, GtflPlace place);

// ---- Strings

GTFL_SURE GtflString *gtfl_append(const GtflString *left, const GtflString *right);
GtflString *gtfl_string_from_c(const char *string, GtflPlace place);
const char *gtfl_string_to_c(const GtflString *string, GtflPlace place);
// The copy lasts until this thread gets another.
const char *gtfl_string_for_caller(const GtflString *string, GtflPlace place);

// ---- C's memory, and callbacks

extern int gtfl_errno;                // as the latest call of C left it
extern bool gtfl_has_callback_failed; // and its error waits for the C function to return

GTFL_COLD _Noreturn void gtfl_refuse_c_integer(int64_t number, int64_t size, bool is_signed, GtflPlace place);
GTFL_COLD _Noreturn void gtfl_refuse_c_unsigned(uint64_t number, GtflPlace place);
GTFL_COLD _Noreturn void gtfl_refuse_null(GtflPlace place);
GtflString *gtfl_bytes_at_pointer(const char *bytes, int64_t count, GtflPlace place);
GTFL_SURE GtflString *gtfl_load_chars(const char *chars, int64_t size);
void gtfl_store_chars(char *chars, int64_t size, const GtflString *string, GtflPlace place);
void gtfl_require_length(int64_t length, int64_t wanted, GtflPlace place);
void *gtfl_allocate_for_c(int64_t size, GtflPlace place);

// The result is a C function that goes on to `entry`, with a callback as its static chain. The entry is to put its
// arguments in a frame for gtfl_call_back, which gives that and the closure to `run`.
void *gtfl_make_callback(void *entry, void (*run)(void *closure, void *frame), void *closure, GtflPlace place);
GTFL_SURE void gtfl_call_back(void *callback, void *frame);
// It takes what gtfl_make_callback gave, or null.
GTFL_SURE void gtfl_release_callback(void *function);
GTFL_SURE int64_t gtfl_callback_count(void);
GTFL_SURE void gtfl_release_callbacks(int64_t count);
GTFL_COLD _Noreturn void gtfl_raise_callback_error(GtflPlace place);

// ---- The predefined names that are not inlined. A () is not passed, and a last parameter may take the call's place.

GTFL_SURE GtflString *gtfl_show(const GtflDescriptor *descriptor, void *payload);
void gtfl_write_value(const GtflDescriptor *descriptor, void *payload, bool ends_line, GtflPlace place);
void gtfl_write_int(int64_t number, bool ends_line, GtflPlace place);
void gtfl_write_string(const GtflString *string, bool ends_line, GtflPlace place);
void gtfl_eprintln(const GtflDescriptor *descriptor, void *payload);
void gtfl_show_result(const GtflDescriptor *descriptor, void *payload, GtflPlace place);
GTFL_COLD _Noreturn void gtfl_fail(const GtflString *message, GtflPlace place);
GTFL_COLD _Noreturn void gtfl_fail_range(const GtflString *message, GtflPlace place);
GTFL_COLD _Noreturn void gtfl_fail_parse(const GtflString *message, GtflPlace place);
GTFL_COLD _Noreturn void gtfl_fail_io(const GtflString *message, GtflPlace place);
GTFL_COLD _Noreturn void gtfl_exit(int64_t status, GtflPlace place);
GTFL_COLD _Noreturn void gtfl_raise(const GtflDescriptor *descriptor, void *payload, GtflPlace place);
GTFL_COLD _Noreturn void gtfl_raise_again(const GtflDescriptor *descriptor, void *payload, GtflPlace place);
GTFL_COLD _Noreturn void gtfl_no_arm(const GtflDescriptor *descriptor, void *payload, GtflPlace place);
GTFL_SURE bool gtfl_has_kind_type(const GtflDescriptor *record, void *payload);
void gtfl_refuse_tuple(const GtflDescriptor *record, GtflPlace place);
// Without `orders`, any result but 0 means only that they differ.
int gtfl_compare_values(const GtflDescriptor *left, void *a, const GtflDescriptor *right, void *b, bool orders,
                        GtflPlace place);
uint64_t gtfl_hash_value(const GtflDescriptor *descriptor, void *payload, GtflPlace place);
GTFL_SURE __attribute__((pure)) uint64_t gtfl_hash_string(uint64_t hash, const GtflString *string);
GTFL_SURE __attribute__((pure)) int64_t gtfl_find_bytes(const GtflString *text, const GtflString *part, int64_t from);
void gtfl_fields(const GtflDescriptor *record, void *payload, GtflValue *result, GtflPlace place);
void gtfl_record_of(const GtflDescriptor *pairs, void *payload, GtflValue *result, GtflPlace place);
int64_t gtfl_read_int(GtflPlace place);
double gtfl_read_float(GtflPlace place);
GtflString *gtfl_read_line(GtflPlace place);
bool gtfl_at_eof(GtflPlace place);
void *gtfl_args(void);
GtflString *gtfl_read_file(const GtflString *path, GtflPlace place);
void gtfl_write_file(const GtflString *path, const GtflString *contents, GtflPlace place);
double gtfl_clock(void);
GtflString *gtfl_concat(const GtflDescriptor *descriptor, void *strings, GtflPlace place);
GtflString *gtfl_substring(const GtflString *string, int64_t start, int64_t count, GtflPlace place);
const GtflString *gtfl_string_of_byte(int64_t byte, GtflPlace place);
int64_t gtfl_parse_int(const GtflString *text, GtflPlace place);
double gtfl_parse_float(const GtflString *text, GtflPlace place);
GtflString *gtfl_format_float(double number, int64_t places, GtflPlace place);

#endif
