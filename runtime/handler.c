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
} Handler;

// The fields of an error's record, by label.
enum { KIND, MESSAGE, PLACE, FIELD_COUNT };

static const char *const LABELS[FIELD_COUNT] = {"kind", "message", "place"};
static const char *const KINDS[] = {[ERROR_FAIL] = "fail",   [ERROR_ARITHMETIC] = "arithmetic",
                                    [ERROR_RANGE] = "range", [ERROR_PARSE] = "parse",
                                    [ERROR_IO] = "io",       [ERROR_TYPE] = "type"};

Text error_message;
Handler *innermost_handler;

// Nothing allocates while an error is on its way, so this is not a root.
static struct {
    ErrorKind kind;
    GtflPlace place;
    GtflValue raised; // without a descriptor, the error is the language's own
} pending;

bool gtfl_try(void (*function)(void *), void *frame) {
    Handler handler;
    handler.outer = innermost_handler;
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

static _Noreturn void report(void) {
    static Text whole; // static, so that it is not lost if memory runs out
    bool is_type_error = pending.kind == ERROR_TYPE;
    text_truncate(&whole, 0);
    if (pending.place)
        text_format(&whole, "%s: ", pending.place);
    text_append(&whole, is_type_error ? "runtime type error: " : "runtime error: ");
    text_append_bytes(&whole, text_string(&error_message), error_message.length);
    Text spare = error_message;
    error_message = whole;
    whole = spare;
    stop(is_type_error ? GTFL_TYPE_ERROR : GTFL_RUNTIME_ERROR);
}

void throw_error(void) {
    if (innermost_handler)
        RETURN_TO(innermost_handler->way_back);
    report();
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

static GTFL_COLD _Noreturn void report_raised(GtflValue value, GtflPlace place) {
    bool is_type_error = value.descriptor->kind == TYPE_RECORD && gtfl_has_kind_type(value.descriptor, value.payload);
    const GtflString *fields[FIELD_COUNT];
    bool has_form = read_error_record(value, fields);
    start_error(is_type_error ? ERROR_TYPE : ERROR_FAIL,
                has_form && fields[PLACE]->length ? fields[PLACE]->bytes : place);
    if (has_form) {
        text_append_bytes(&error_message, fields[MESSAGE]->bytes, (size_t)fields[MESSAGE]->length);
    } else {
        text_append(&error_message, "uncaught error: ");
        text_append(&error_message, text_string(shown(value)));
    }
    report();
}

void gtfl_raise(const GtflDescriptor *descriptor, void *payload, GtflPlace place) {
    pending.raised = (GtflValue){descriptor, payload};
    if (innermost_handler)
        RETURN_TO(innermost_handler->way_back);
    report_raised(pending.raised, place);
}

// For a kind or a place, of which a program has only so many.
static GtflValue constant_string(const char *text) {
    static GtflCache strings = {.entries = &gtfl_no_entry};
    void *string = cache_get(&strings, text);
    string = string ? string : cache_put(&strings, text, permanent_string(text, strlen(text)));
    return (GtflValue){running_module()->string, string};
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
    *error = pending.raised;
    if (error->descriptor)
        return;
    GtflValue fields[FIELD_COUNT] = {
        [KIND] = constant_string(KINDS[pending.kind]),
        [MESSAGE] = {running_module()->string, new_string(text_string(&error_message), error_message.length)},
        [PLACE] = constant_string(pending.place ? pending.place : ""),
    };
    *error = new_record(error_descriptor(), fields);
}
