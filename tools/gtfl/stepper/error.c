// Errors: making their values, taking them to the nearest catch, and reporting those that none takes.
#include "machine.h"

#include <string.h>

enum { KIND, MESSAGE, PLACE, ERROR_FIELD_COUNT };

static const char *const LABELS[ERROR_FIELD_COUNT] = {"kind", "message", "place"};
static const char *const KINDS[] = {
    [ERROR_FAIL] = "fail",   [ERROR_ARITHMETIC] = "arithmetic",
    [ERROR_RANGE] = "range", [ERROR_PARSE] = "parse",
    [ERROR_IO] = "io",       [ERROR_TYPE] = "type",
};

// It is static so that leaving by a jump leaks nothing.
static Text scratch;

static Value take_scratch(void) {
    Value string = string_value(text_string(&scratch), scratch.length);
    text_truncate(&scratch, 0);
    return string;
}

static void append_place(Text *out, Span span) {
    text_format(out, "%s:%u:%u", span.source->path, span_position(span).line, span_position(span).column);
}

static void append_string(Text *out, const Object *string) {
    text_append_bytes(out, string->literal.string->bytes, string->literal.string->length);
}

static const char *heading_for(int status) {
    if (status == EXIT_TYPE_ERROR)
        return "runtime type error: ";
    return status == EXIT_RUNTIME_ERROR ? "runtime error: " : "gtfl: ";
}

void stop(Machine *machine, int status) {
    machine->status = status;
    longjmp(machine->way_out, MACHINE_STOPS);
}

void halt(Machine *machine, int status, const char *format, ...) {
    text_append(&machine->message, heading_for(status));
    va_list arguments;
    va_start(arguments, format);
    text_vformat(&machine->message, format, arguments);
    va_end(arguments);
    stop(machine, status);
}

// NULL unless the value is a record with a string in that field, which is not hidden.
static const Object *string_in(Value error, size_t field) {
    const char *label = intern(LABELS[field]);
    if (error.raw->type->kind != TYPE_RECORD || field_index(error.raw->type, label) < 0 || !is_visible(error, label))
        return NULL;
    const Object *raw = stored_field(error.raw, label).raw;
    return raw->type->kind == TYPE_STRING ? raw : NULL;
}

bool is_type_error(Value error) {
    const Object *kind = string_in(error, KIND);
    return kind && kind->literal.string->length == strlen(KINDS[ERROR_TYPE]) &&
           strcmp(kind->literal.string->bytes, KINDS[ERROR_TYPE]) == 0;
}

// Whether it shows the fields of the language's own errors, and no others.
static bool has_error_form(Machine *machine, Value error) {
    for (size_t i = 0; i < ERROR_FIELD_COUNT; i++)
        if (!string_in(error, i) || !field_at_unknown(machine, error, intern(LABELS[i]), NULL).raw)
            return false;
    size_t visible = 0;
    for (size_t i = 0; i < error.raw->count; i++)
        visible += is_visible(error, error.raw->labels[i]);
    return visible == ERROR_FIELD_COUNT;
}

// Starts the message with the error's place, which is `span` unless it has been raised before.
static void blame(Machine *machine, const Object *place, const Span *span) {
    Text *out = &machine->message;
    if (span)
        append_place(out, *span);
    machine->blamed = span ? *span : (Span){0};
    if (place && place->literal.string->length && strcmp(place->literal.string->bytes, text_string(out)) != 0) {
        text_truncate(out, 0);
        append_string(out, place);
        machine->blamed = (Span){0};
    }
    const char *library = machine->library_folder;
    if (!library || strncmp(text_string(out), library, strlen(library)) != 0)
        return;
    const Frame *frame = machine->frames;
    while (frame && (frame->term || !frame->call))
        frame = frame->outer;
    if (frame) {
        text_truncate(out, 0);
        append_place(out, machine->blamed = frame->call->span);
    }
}

static _Noreturn void report_uncaught(Machine *machine, Value error, const Span *span) {
    int status = is_type_error(error) ? EXIT_TYPE_ERROR : EXIT_RUNTIME_ERROR;
    bool has_form = has_error_form(machine, error);
    text_truncate(&scratch, 0);
    if (has_form) {
        append_string(&scratch, string_in(error, MESSAGE));
    } else {
        text_append(&scratch, "uncaught error: ");
        show_value(machine, &scratch, error);
    }
    Text *out = &machine->message;
    blame(machine, has_form ? string_in(error, PLACE) : NULL, span);
    text_format(out, "%s%s%s", out->length ? ": " : "", heading_for(status), text_string(&scratch));
    stop(machine, status);
}

// match E[raise v] with …  →  match raise v with …
void raise_value(Machine *machine, Value error, const Span *span) {
    Frame *handler = machine->frames;
    while (handler && !(handler->term && handler->term->kind == TERM_CATCH))
        handler = handler->outer;
    if (!handler)
        report_uncaught(machine, error, span);
    handler->has_error = true;
    machine->raised = error.raw;
    machine->raised_at = span ? *span : (Span){0};
    machine->frames = handler;
    give(machine, error);
    longjmp(machine->way_out, MACHINE_GOES_ON);
}

// A guard may have raised another error meanwhile.
void raise_again(Machine *machine, Value error, const Span *span) {
    Span first = machine->raised_at;
    raise_value(machine, error, machine->raised == error.raw && first.source ? &first : span);
}

const Type *error_type(void) {
    Field fields[ERROR_FIELD_COUNT];
    for (size_t i = 0; i < ERROR_FIELD_COUNT; i++)
        fields[i] = (Field){intern(LABELS[i]), simple_type(TYPE_STRING), LABEL_REQUIRED};
    return record_type(fields, ERROR_FIELD_COUNT, false);
}

void fail_with(Machine *machine, ErrorKind kind, const Span *span, Value message) {
    Value error = new_record(error_type());
    text_truncate(&scratch, 0);
    if (span)
        append_place(&scratch, *span);
    error.raw->parts[KIND] = string_value(KINDS[kind], strlen(KINDS[kind]));
    error.raw->parts[MESSAGE] = message;
    error.raw->parts[PLACE] = take_scratch();
    raise_value(machine, at_unknown(machine, error), span);
}

void fail(Machine *machine, ErrorKind kind, const Span *span, const char *format, ...) {
    text_truncate(&scratch, 0);
    va_list arguments;
    va_start(arguments, format);
    text_vformat(&scratch, format, arguments);
    va_end(arguments);
    fail_with(machine, kind, span, take_scratch());
}

void fail_to_compose(Machine *machine, const Evidence *first, const Evidence *second, Span span) {
    if (!first || !second)
        fail(machine, ERROR_TYPE, &span, "the types that this value goes through have nothing in common");
    text_truncate(&scratch, 0);
    text_append(&scratch, "expected ");
    print_type(&scratch, second->right, (TypeStyle){.as_source = true});
    text_append(&scratch, ", found ");
    print_type(&scratch, first->right, (TypeStyle){.as_source = true});
    size_t length = scratch.length;
    text_append(&scratch, "\nnote: ");
    if (!explain_composition_failure(&scratch, first, second))
        text_truncate(&scratch, length);
    text_append(&scratch, "\nnote: ");
    print_evidence(&scratch, first, 0);
    text_append(&scratch, " ; ");
    print_evidence(&scratch, second, 0);
    text_append(&scratch, " is undefined");
    fail_with(machine, ERROR_TYPE, &span, take_scratch());
}
