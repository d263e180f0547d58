// An error's way to the innermost catch, where it becomes a value, or else out to C.
#include "reflection/reflection.h"

#include <setjmp.h>

// The builtin saves three words, and leaves the registers to its caller's frame.
#ifdef __x86_64__
typedef void *JumpBuffer[5];
#define MARK_RETURN(buffer) __builtin_setjmp(buffer)
#define RETURN_TO(buffer) __builtin_longjmp(buffer, 1)
#else
typedef jmp_buf JumpBuffer;
#define MARK_RETURN(buffer) _setjmp(buffer)
#define RETURN_TO(buffer) _longjmp(buffer, 1)
#endif

typedef struct Handler {
    JumpBuffer way_back;
    struct Handler *outer;
    const void *call; // tells handlers apart
} Handler;

// The fields of an error's record, by label.
enum { KIND, MESSAGE, PLACE, FIELD_COUNT };

static const char *const LABELS[FIELD_COUNT] = {"kind", "message", "place"};
static const char *const KINDS[] = {[ERROR_FAIL] = "fail",
                                    [ERROR_ARITHMETIC] = "arithmetic",
                                    [ERROR_RANGE] = "range",
                                    [ERROR_PARSE] = "parse",
                                    [ERROR_IO] = "io",
                                    [ERROR_TYPE] = "type",
                                    [ERROR_ASSERTION] = "assertion"};

Text error_message;
Handler *innermost_handler;

// Looking at the stack takes microseconds. An error that a handler may take pays that only the first few times that it
// goes from one place to one handler, which is when it turns out that no arm takes it.
enum { CAPTURES_FOR_A_HANDLER = 8, CALLS_FOR_A_HANDLER = 256, MOST_CALLS = 100000 };

// Nothing allocates while an error is on its way, so this is not a root.
static struct {
    ErrorKind kind;
    GtflPlace place;
    GtflValue raised; // without a descriptor, the error is the language's own
} pending;

// Where the latest error arose, and the value that a handler has been given for it.
static Scene scene;
static GtflValue latest_error;

bool gtfl_try(void (*function)(void *), void *frame) {
    Handler handler;
    handler.outer = innermost_handler;
    handler.call = __builtin_return_address(0);
    innermost_handler = &handler;
    if (MARK_RETURN(handler.way_back)) {
        innermost_handler = innermost_handler->outer;
        return true;
    }
    function(frame);
    innermost_handler = handler.outer;
    return false;
}

void start_error(ErrorKind kind, GtflPlace place) {
    pending.kind = kind;
    pending.place = place;
    pending.raised.descriptor = NULL;
    text_truncate(&error_message, 0);
}

static bool is_worth_capturing(GtflPlace place) {
    static Map counts;
    size_t count = (size_t)map_get(&counts, innermost_handler->call, place);
    return count < CAPTURES_FOR_A_HANDLER && map_put(&counts, innermost_handler->call, place, integer_key(count + 1));
}

static void note_scene(GtflPlace place, const Fault *fault) {
    scene.place = place;
    scene.depth = 0;
    scene.first_catch = scene.last_catch = NULL;
    scene.is_assertion = pending.kind == ERROR_ASSERTION && !pending.raised.descriptor;
    scene.fault.values[0] = scene.fault.values[1] = latest_error = (GtflValue){0};
    if (innermost_handler && !is_worth_capturing(place))
        return;
    if (fault) {
        scene.fault = *fault;
        add_roots((char *)&scene.fault, (char *)(&scene.fault + 1));
    }
    capture_calls(&scene, innermost_handler ? CALLS_FOR_A_HANDLER : MOST_CALLS);
}

static _Noreturn void report(void) {
    static Text whole; // static, so that it is not lost if memory runs out
    bool is_type_error = pending.kind == ERROR_TYPE;
    text_truncate(&whole, 0);
    write_report(&whole, &scene, is_type_error ? "runtime type error" : "runtime error", &error_message, is_type_error);
    Text spare = error_message;
    error_message = whole;
    whole = spare;
    stop(is_type_error ? GTFL_TYPE_ERROR : GTFL_RUNTIME_ERROR);
}

static _Noreturn void throw_with(const Fault *fault) {
    note_scene(pending.place, fault);
    if (innermost_handler)
        RETURN_TO(innermost_handler->way_back);
    report();
}

void throw_error(void) {
    throw_with(NULL);
}

void throw_type_error(Fault fault) {
    throw_with(&fault);
}

static bool is_text(const GtflString *string, const char *text) {
    return (size_t)string->length == strlen(text) && strcmp(string->bytes, text) == 0;
}

bool gtfl_has_kind_type(const GtflDescriptor *record, void *payload) {
    FieldCursor cursor = fields_of((GtflValue){record, payload});
    while (next_field(&cursor)) {
        if (!is_text(cursor.label, LABELS[KIND]))
            continue;
        GtflValue kind = stored_field(&cursor);
        return kind.descriptor->kind == TYPE_STRING && is_text(kind.payload, KINDS[ERROR_TYPE]);
    }
    return false;
}

// Whether the value has the form of the language's own errors.
static bool read_error_record(GtflValue value, const GtflString **fields) {
    if (value.descriptor->kind != TYPE_RECORD)
        return false;
    FieldCursor cursor = fields_of(value);
    for (size_t i = 0; i < FIELD_COUNT; i++) {
        if (!next_field(&cursor) || !is_text(cursor.label, LABELS[i]))
            return false;
        GtflValue field = fetch_field(&cursor);
        if (!field.descriptor || field.descriptor->kind != TYPE_STRING)
            return false;
        fields[i] = field.payload;
    }
    return !next_field(&cursor);
}

static GTFL_COLD _Noreturn void report_raised(GtflValue value) {
    bool is_type_error = value.descriptor->kind == TYPE_RECORD && gtfl_has_kind_type(value.descriptor, value.payload);
    const GtflString *fields[FIELD_COUNT];
    bool has_form = read_error_record(value, fields);
    if (!scene.depth)
        capture_calls(&scene, MOST_CALLS);
    if (has_form && fields[PLACE]->length)
        scene.place = fields[PLACE]->bytes;
    start_error(is_type_error ? ERROR_TYPE : ERROR_FAIL, scene.place);
    if (has_form) {
        text_append_bytes(&error_message, fields[MESSAGE]->bytes, (size_t)fields[MESSAGE]->length);
    } else {
        text_append(&error_message, "uncaught error: ");
        text_append(&error_message, text_string(shown(value)));
    }
    report();
}

static _Noreturn void raise_value(GtflValue value, GtflPlace place, bool may_be_latest) {
    pending.raised = value;
    if (!may_be_latest || !latest_error.descriptor || value.payload != latest_error.payload)
        note_scene(place, NULL);
    if (innermost_handler)
        RETURN_TO(innermost_handler->way_back);
    report_raised(value);
}

// An arm may pass on the language's own error, which is then still reported where it arose.
void gtfl_raise(const GtflDescriptor *descriptor, void *payload, GtflPlace place) {
    raise_value((GtflValue){descriptor, payload}, place, descriptor->kind == TYPE_RECORD && !pending.raised.descriptor);
}

void gtfl_raise_again(const GtflDescriptor *descriptor, void *payload, GtflPlace place) {
    scene.first_catch = scene.first_catch ? scene.first_catch : place;
    scene.last_catch = place;
    raise_value((GtflValue){descriptor, payload}, place, true);
}

// For a kind or a place, of which a program has only so many.
static GtflValue constant_string(const char *text) {
    static GtflCache strings = {.entries = &gtfl_no_entry};
    void *string = cache_get(&strings, text);
    string = string ? string : cache_put(&strings, text, permanent_string(text, strlen(text)));
    return (GtflValue){base_descriptor(TYPE_STRING), string};
}

static const GtflDescriptor *error_descriptor(void) {
    static const GtflDescriptor *descriptor;
    if (descriptor)
        return descriptor;
    Field fields[FIELD_COUNT];
    for (size_t i = 0; i < FIELD_COUNT; i++)
        fields[i] = (Field){intern(LABELS[i]), simple_type(TYPE_STRING), LABEL_REQUIRED};
    const Type *type = record_type(fields, FIELD_COUNT, false);
    return descriptor = record_descriptor(type, initial_evidence(type, unknown_type()));
}

void gtfl_take_error(GtflValue *error) {
    *error = latest_error = pending.raised;
    if (error->descriptor)
        return;
    GtflValue fields[FIELD_COUNT] = {
        [KIND] = constant_string(KINDS[pending.kind]),
        [MESSAGE] = {base_descriptor(TYPE_STRING), new_string(text_string(&error_message), error_message.length)},
        [PLACE] = constant_string(pending.place ? pending.place : ""),
    };
    *error = latest_error = new_record(error_descriptor(), fields);
}
