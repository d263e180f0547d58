// Calls natives and externs by their names, through libffi. docs/development.md has a native's convention.
#include "repl.h"

#include <dlfcn.h>
#include <ffi.h>
#include <limits.h>
#include <string.h>

// An argument, or a result, which libffi widens to a word.
typedef union {
    int64_t integer;
    float narrow_real;
    bool truth;
    double real;
    const void *pointer;
} Word;

typedef struct {
    void *function;
    ffi_cif interface;
    LIST(ffi_type *) types;
    LIST(void *) arguments;
    Word result;
} Call;

// These are static so that an error leaks nothing. The value is a root of the runtime's collector.
static Arena scratch;
static GtflValue kept;

static Machine *caller;
static bool is_in_runtime;

// ---- Entering the runtime

typedef struct {
    void (*function)(void *);
    void *frame;
    bool has_failed;
} Attempt;

static void run_no_top_level(void) {}

static GtflModule *module(void) {
    static const TypeKind kinds[] = {TYPE_INT, TYPE_BOOL, TYPE_FLOAT, TYPE_STRING, TYPE_UNIT};
    static const char *const no_labels[] = {NULL};
    static const GtflSourceMap no_sources;
    static const GtflDescriptor *bases[TYPE_DATA];
    static GtflModule only = {run_no_top_level, (char *)&kept, (char *)(&kept + 1),
                              .bases = bases,   no_labels,     &no_sources};
    for (size_t i = 0; i < COUNT_OF(kinds) && !bases[kinds[i]]; i++)
        bases[kinds[i]] = descriptor_of_base(kinds[i]);
    return &only;
}

static void make_attempt(void *frame) {
    Attempt *attempt = frame;
    attempt->has_failed = gtfl_try(attempt->function, attempt->frame);
    if (attempt->has_failed)
        gtfl_take_error(&kept);
}

void enter_runtime(Machine *machine, void (*function)(void *), void *frame, Span span) {
    Attempt attempt = {function, frame};
    is_in_runtime = true;
    gtfl_status status = gtfl_enter(module(), make_attempt, &attempt);
    is_in_runtime = false;
    check_interruption(machine);
    if (status != GTFL_OK)
        halt(machine, EXIT_RUNTIME_ERROR, "%s", status == GTFL_STACK_OVERFLOW ? "stack overflow" : "out of memory");
    if (attempt.has_failed)
        raise_value(machine, error_from_runtime(machine, kept), &span);
}

void await_program_input(void) {
    fflush(stdout);
    if (wait_until_readable())
        return;
    if (is_in_runtime)
        gtfl_fail_io(&(GtflString){0}, NULL); // only to leave it
    check_interruption(caller);
}

// ---- Arguments and results

static void add_argument(Call *call, ffi_type *type, Word word) {
    PUSH(&scratch, call->types, type);
    PUSH(&scratch, call->arguments, arena_copy(&scratch, &word, sizeof(word)));
}

static void add_pointer(Call *call, const void *pointer) {
    add_argument(call, &ffi_type_pointer, (Word){.pointer = pointer});
}

static void add_native_argument(Call *call, const Type *parameter, Value value) {
    Literal literal = value.raw->literal;
    switch (parameter->kind) {
    case TYPE_UNIT: break;
    case TYPE_INT: add_argument(call, &ffi_type_sint64, (Word){literal.integer}); break;
    case TYPE_BOOL: add_argument(call, &ffi_type_uint8, (Word){.truth = literal.integer}); break;
    case TYPE_FLOAT: add_argument(call, &ffi_type_double, (Word){.real = literal.real}); break;
    case TYPE_C_POINTER: add_pointer(call, (void *)(intptr_t)literal.integer); break;
    case TYPE_STRING: add_pointer(call, string_to_runtime(&scratch, literal.string)); break;
    case TYPE_UNKNOWN:
    case TYPE_DATA:
    case TYPE_FUNCTION:
    case TYPE_ARRAY:
    case TYPE_REF:
    case TYPE_RECORD: {
        GtflValue copy = value_to_runtime(&scratch, value);
        add_pointer(call, copy.descriptor);
        add_pointer(call, copy.payload);
    }
    }
}

// NULL unless it is a number of a kind that GTFL's own are not.
static ffi_type *narrow_type(const CType *type) {
    static ffi_type *const integers[][2] = {[1] = {&ffi_type_uint8, &ffi_type_sint8},
                                            [2] = {&ffi_type_uint16, &ffi_type_sint16},
                                            [4] = {&ffi_type_uint32, &ffi_type_sint32},
                                            [8] = {&ffi_type_uint64}};
    if (type && type->kind == C_INTEGER)
        return integers[type->size][type->is_signed];
    return type && type->kind == C_REAL && type->size == sizeof(float) ? &ffi_type_float : NULL;
}

static bool holds(const CType *type, int64_t number) {
    int bits = 8 * (int)type->size - type->is_signed;
    return bits >= 63 ? number >= 0 : number < (int64_t)1 << bits && number >= -((int64_t)type->is_signed << bits);
}

// Every target has the lowest byte first, so a narrow integer starts where the word does.
static void add_extern_argument(Call *call, Value value, const CType *type, Span span) {
    Literal literal = value.raw->literal;
    if (narrow_type(type) && type->kind == C_REAL) {
        add_argument(call, narrow_type(type), (Word){.narrow_real = (float)literal.real});
    } else if (narrow_type(type)) {
        if (!holds(type, literal.integer))
            fail(caller, ERROR_RANGE, &span, "%s out of range: %lld",
                 narrow_type(type) == &ffi_type_sint32
                     ? "CInt"
                     : arena_format(&scratch, "C%sInt%d", type->is_signed ? "" : "U", 8 * (int)type->size),
                 (long long)literal.integer);
        add_argument(call, narrow_type(type), (Word){literal.integer});
    } else if (type->kind == C_BYTES) {
        add_pointer(call, literal.string->bytes);
    } else if (type->kind == C_STRING) {
        if (strlen(literal.string->bytes) != literal.string->length)
            fail(caller, ERROR_RANGE, &span, "a String with a NUL inside cannot be passed to C");
        add_pointer(call, literal.string->bytes);
    } else {
        add_native_argument(call, value.raw->type, value);
    }
}

static void prepare(Call *call, const Type *result, const CType *c_type) {
    static ffi_type *const types[TYPE_RECORD + 1] = {
        [TYPE_UNKNOWN] = &ffi_type_void,      [TYPE_UNIT] = &ffi_type_void,    [TYPE_INT] = &ffi_type_sint64,
        [TYPE_BOOL] = &ffi_type_uint8,        [TYPE_FLOAT] = &ffi_type_double, [TYPE_STRING] = &ffi_type_pointer,
        [TYPE_C_POINTER] = &ffi_type_pointer, [TYPE_ARRAY] = &ffi_type_pointer};
    ffi_type *type = narrow_type(c_type) ? narrow_type(c_type) : types[result->kind];
    if (!type ||
        ffi_prep_cif(&call->interface, FFI_DEFAULT_ABI, (unsigned)call->types.count, type, call->types.items) != FFI_OK)
        internal_error("libffi cannot make this call");
}

static void make_call(void *frame) {
    Call *call = frame;
    ffi_call(&call->interface, (void (*)(void))call->function, &call->result, call->arguments.items);
}

// ---- Calls

static GtflPlace place_of(Span span) {
    Position position = span_position(span);
    return intern(arena_format(&scratch, "%s:%u:%u", span.source->path, position.line, position.column));
}

static Value call_native(Call *call, const Primitive *native, const Value *arguments, Span span) {
    const Type *type = native->type;
    for (size_t i = 0; i < native->arity; i++, type = type->codomain)
        add_native_argument(call, type->domain, arguments[i]);
    if (type->kind == TYPE_UNKNOWN)
        add_pointer(call, &kept);
    add_pointer(call, place_of(span));
    prepare(call, type, NULL);
    enter_runtime(caller, make_call, call, span);
    if (type->kind == TYPE_UNKNOWN)
        return value_from_runtime(caller, kept, span);
    if (type->kind == TYPE_ARRAY)
        return strings_from_runtime(type, call->result.pointer);
    if (type->kind == TYPE_STRING)
        return string_from_runtime(call->result.pointer);
    return literal_value(type, (Literal){call->result.integer});
}

static Value call_extern(Call *call, const Primitive *primitive, const Value *arguments, Span span) {
    const CType *function = primitive->c.type, *result = c_result(function);
    bool has_struct = false;
    EACH (part, function->parts)
        has_struct |= (*part)->kind == C_STRUCT;
    if (has_struct)
        fail(caller, ERROR_FAIL, &span, "only a compiled program can pass a struct");
    for (size_t i = 0; i < primitive->arity; i++)
        add_extern_argument(call, arguments[i], function->parts.items[i], span);
    const Type *type = result_after(primitive->type, primitive->arity);
    prepare(call, type, result);
    make_call(call);
    if (narrow_type(result) == &ffi_type_float)
        return literal_value(type, (Literal){.real = call->result.narrow_real});
    if (narrow_type(result) == &ffi_type_uint64 && call->result.integer < 0)
        fail(caller, ERROR_RANGE, &span, "C gave %llu, which is too large for an Int",
             (unsigned long long)call->result.integer);
    if (type->kind != TYPE_STRING)
        return literal_value(type, (Literal){call->result.integer});
    if (!call->result.pointer)
        fail(caller, ERROR_RANGE, &span, "C gave a null pointer for a String");
    return string_value(call->result.pointer, strlen(call->result.pointer));
}

// The runtime's own would sleep on through Ctrl-C.
static Value sleep_until_interrupted(const Value *arguments) {
    fflush(stdout);
    if (!sleep_for(arguments[0].raw->literal.integer, arguments[1].raw->literal.integer))
        check_interruption(caller);
    return new_value(simple_type(TYPE_UNIT), 0);
}

static void *find_function(const Primitive *primitive, Span span) {
    static Map found;
    void *function = map_get(&found, primitive, NULL);
    if (function || (function = dlsym(RTLD_DEFAULT, primitive->c.name)))
        return map_put(&found, primitive, NULL, function);
    fail(caller, ERROR_FAIL, &span,
         "cannot find the C function '%s'\nnote: the REPL has the C library, and shared libraries that 'extern "
         "library' names; it cannot compile an 'extern source'",
         primitive->c.name);
}

static Value call_c(Machine *machine, const Primitive *primitive, const Value *arguments, Span span) {
    (void)machine;
    if (primitive->role == ROLE_NATIVE && strcmp(primitive->c.name, "gtfl_time_sleep") == 0)
        return sleep_until_interrupted(arguments);
    if (makes_callback(primitive))
        fail(caller, ERROR_FAIL, &span, "only a compiled program can give C a callback");
    arena_free(&scratch);
    kept = (GtflValue){0};
    Call call = {find_function(primitive, span)};
    return (primitive->role == ROLE_NATIVE ? call_native : call_extern)(&call, primitive, arguments, span);
}

void connect_to_c(Machine *machine) {
    caller = machine;
    machine->call_c = call_c;
}

const char *open_library(const char *name) {
    // These are loaded already. Their lib*.so is a script for the linker, or is not there.
    static const char *const present[] = {"c", "m", "dl", "pthread", "rt", "pcre2-8", "utf8proc"};
    for (size_t i = 0; i < COUNT_OF(present); i++)
        if (strcmp(name, present[i]) == 0)
            return NULL;
    return dlopen(arena_format(&scratch, "lib%s.so", name), RTLD_NOW | RTLD_GLOBAL) ? NULL : dlerror();
}
