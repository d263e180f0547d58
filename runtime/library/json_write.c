// Writes any value that JSON can express.
#include "json.h"

#include <math.h>

// An array or object that is being written, or with no brackets a ref.
typedef struct Frame {
    const struct Frame *outer;
    const void *identity; // of mutable cells, through which every cycle goes
    const char *brackets;
    size_t depth, count;
    const GtflString *key; // of the part that is being written
} Frame;

static Text out;
static size_t indent;
static GtflPlace caller;

static void write_value(const Frame *outer, GtflValue value);

// ---- Errors

static void append_path(const Frame *frame) {
    enum { MOST_STEPS = 12 };
    if (!frame)
        return;
    append_path(frame->outer);
    if (!frame->brackets || frame->depth > MOST_STEPS) {
        text_append(&error_message, frame->brackets && frame->depth == MOST_STEPS + 1 ? "..." : "");
    } else if (frame->key) {
        text_append(&error_message, ".");
        text_append_label(&error_message, frame->key->bytes, (size_t)frame->key->length);
    } else {
        text_format(&error_message, "[%zu]", frame->count - 1);
    }
}

static _Noreturn void refuse(const Frame *frame, const char *what, const char *name) {
    empty_scratch(&out);
    start_error(ERROR_RANGE, caller);
    text_format(&error_message, "JSON cannot hold %s%s%s", what, name, frame && frame->depth ? ", at " : "");
    append_path(frame);
    throw_error();
}

// ---- Text

static inline char *make_room(size_t length) {
    if (UNLIKELY(out.length + length >= out.capacity)) {
        out.capacity = 2 * out.length + length + GTFL_SMALL_SIZE;
        out.bytes = reallocate(out.bytes, out.capacity);
    }
    out.length += length;
    return out.bytes + out.length - length;
}

static inline void put(char byte) {
    *make_room(1) = byte;
}

static inline void put_bytes(const char *bytes, size_t length) {
    copy_text(make_room(length), bytes, length);
}

static inline void put_word(const char *word) {
    put_bytes(word, strlen(word));
}

static void put_escape(char byte) {
    static const char letters[128] = {
        ['"'] = '"', ['\\'] = '\\', ['\b'] = 'b', ['\f'] = 'f', ['\n'] = 'n', ['\r'] = 'r', ['\t'] = 't'};
    static const char digits[] = "0123456789abcdef";
    char letter = letters[(unsigned char)byte];
    if (letter)
        put_bytes((char[]){'\\', letter}, 2);
    else
        put_bytes((char[]){'\\', 'u', '0', '0', digits[byte / 16], digits[byte % 16]}, 6);
}

static void write_string(const Frame *frame, const GtflString *string) {
    const char *end = string->bytes + string->length;
    put('"');
    for (const char *run = string->bytes;;) {
        const char *at = skip_plain_text(run, end);
        put_bytes(run, (size_t)(at - run));
        if (at == end)
            break;
        if (*at & 0x80)
            refuse(frame, "a string that is not UTF-8", "");
        put_escape(*at);
        run = at + 1;
    }
    put('"');
}

static void write_integer(int64_t number) {
    char buffer[INTEGER_DIGITS];
    const char *digits = format_integer(buffer, number);
    put_bytes(digits, (size_t)(buffer + INTEGER_DIGITS - digits));
}

static void write_float(const Frame *frame, double number) {
    if (!isfinite(number))
        refuse(frame, isnan(number) ? "nan" : "an infinite number", "");
    text_append_float(&out, number);
}

// ---- Brackets and commas

static Frame open_frame(const Frame *outer, const void *identity, const char *brackets) {
    check_stack();
    Frame frame = {outer, identity, brackets, (outer ? outer->depth : 0) + !!brackets};
    for (const Frame *open = outer; identity && open; open = open->outer)
        if (open->identity == identity)
            refuse(outer, "a value that contains itself", "");
    _Static_assert(JSON_MOST_DEPTH == 1000, "the message states the limit");
    if (frame.depth > JSON_MOST_DEPTH)
        refuse(outer, "values nested more than 1000 deep", "");
    if (brackets)
        put(brackets[0]);
    return frame;
}

static inline void break_line(size_t depth) {
    if (!indent)
        return;
    put('\n');
    memset(make_room(depth * indent), ' ', depth * indent);
}

static inline void start_part(Frame *frame) {
    if (frame->count++)
        put(',');
    break_line(frame->depth);
}

static void write_element(Frame *frame, GtflValue value) {
    start_part(frame);
    write_value(frame, value);
}

static void write_member(Frame *frame, const GtflString *key, GtflValue value) {
    start_part(frame);
    write_string(frame->outer, key);
    put(':');
    if (indent)
        put(' ');
    frame->key = key;
    write_value(frame, value);
}

static void close_frame(const Frame *frame) {
    if (frame->count)
        break_line(frame->depth - 1);
    put(frame->brackets[1]);
}

// ---- Values

static void write_array(const Frame *outer, GtflValue array, const void *identity) {
    Frame frame = open_frame(outer, identity, "[]");
    Part *element = view_of(array.descriptor, unknown_type())->parts;
    for (size_t i = 0, count = cell_count(array); i < count; i++)
        write_element(&frame, fetch_or_fail(element, array.payload, i, caller));
    close_frame(&frame);
}

static void write_ref(const Frame *outer, GtflValue ref) {
    Frame frame = open_frame(outer, ref.payload, NULL);
    // A chain of refs counts as nesting, or looking for cycles in it would take quadratic time.
    frame.count = outer && !outer->brackets ? outer->count + 1 : 1;
    if (frame.count > JSON_MOST_DEPTH)
        refuse(outer, "refs nested more than 1000 deep", "");
    write_value(&frame, fetch_or_fail(view_of(ref.descriptor, unknown_type())->parts, ref.payload, 0, caller));
}

static void write_record(const Frame *outer, GtflValue record) {
    FieldCursor cursor = fields_of(record);
    Frame frame = open_frame(outer, NULL, cursor.view->tuple_size ? "[]" : "{}");
    while (next_field(&cursor)) {
        if (cursor.view->tuple_size)
            write_element(&frame, field_or_fail(&cursor, caller));
        else
            write_member(&frame, cursor.label, field_or_fail(&cursor, caller));
    }
    close_frame(&frame);
}

static void write_entries(const Frame *outer, GtflValue entries, const void *identity) {
    Frame frame = open_frame(outer, identity, "{}");
    for (size_t i = 0; i < cell_count(entries); i++) {
        const GtflValue *pair = elements_of(entries)[i].payload;
        if (pair[0].descriptor->kind != TYPE_STRING)
            refuse(outer, "a table or map with a key that is not a String", "");
        write_member(&frame, pair[0].payload, pair[1]);
    }
    close_frame(&frame);
}

static void write_container(const Frame *outer, GtflValue value) {
    Container container = container_of(value);
    GtflValue contents = contents_of(value);
    if (container == CONTAINER_BUFFER)
        write_string(outer, contents.payload);
    else if (container == CONTAINER_TABLE || container == CONTAINER_MAP)
        write_entries(outer, contents, identity_of(value));
    else
        write_array(outer, contents, identity_of(value));
}

// Whether its type has just these two constructors, the first without fields.
static bool is_made_by(GtflValue data, const char *empty, const char *full, size_t field_count) {
    const GtflShape *shape = data.descriptor->shape;
    const GtflConstructor *constructors = shape->constructors;
    return shape->count == 2 && strcmp(constructors[0].name, empty) == 0 && !constructors[0].slot_count &&
           strcmp(constructors[1].name, full) == 0 &&
           (!variant_of(data).index || constructors[1].slot_count == field_count);
}

static GtflValue field_at(GtflValue data, size_t index) {
    Variant variant = variant_of(data);
    return stored_part(&variant.slots[index], variant.object, 0);
}

static void write_list(const Frame *outer, GtflValue list) {
    Frame frame = open_frame(outer, NULL, "[]");
    while (variant_of(list).index) {
        write_element(&frame, field_at(list, 0));
        list = field_at(list, 1);
        if (list.descriptor->kind != TYPE_DATA || !is_made_by(list, "Nil", "Cons", 2))
            refuse(outer, "the constructor ", "Cons");
    }
    close_frame(&frame);
}

static void write_data(const Frame *outer, GtflValue data) {
    check_stack();
    if (container_of(data))
        write_container(outer, data);
    else if (is_made_by(data, "Nil", "Cons", 2))
        write_list(outer, data);
    else if (!is_made_by(data, "None", "Some", 1))
        refuse(outer, "the constructor ", variant_of(data).constructor->name);
    else if (variant_of(data).index)
        write_value(outer, field_at(data, 0));
    else
        put_word("null");
}

static void write_value(const Frame *outer, GtflValue value) {
    switch ((TypeKind)value.descriptor->kind) {
    case TYPE_INT: write_integer((intptr_t)value.payload); break;
    case TYPE_FLOAT: write_float(outer, payload_real(value.payload)); break;
    case TYPE_BOOL: put_word(value.payload ? "true" : "false"); break;
    case TYPE_UNIT: put_word("null"); break;
    case TYPE_STRING: write_string(outer, value.payload); break;
    case TYPE_ARRAY: write_array(outer, value, value.payload); break;
    case TYPE_REF: write_ref(outer, value); break;
    case TYPE_RECORD: write_record(outer, value); break;
    case TYPE_DATA: write_data(outer, value); break;
    case TYPE_FUNCTION: refuse(outer, "a function", "");
    case TYPE_C_POINTER: refuse(outer, "a C pointer", "");
    case TYPE_UNKNOWN: UNREACHABLE();
    }
}

GtflString *gtfl_json_write(const GtflDescriptor *descriptor, void *payload, int64_t spaces, GtflPlace place) {
    out.length = 0;
    indent = (size_t)spaces;
    caller = place;
    write_value(NULL, (GtflValue){descriptor, payload});
    GtflString *text = new_string(out.bytes, out.length);
    empty_scratch(&out);
    return text;
}
