// Reads JSON (RFC 8259) into plain values.
#include "json.h"

#include <math.h>

enum { FIRST_CAPACITY = 64, SHARED_KEYS = 1024, LONGEST_SHARED_KEY = 64, SAFE_DIGITS = 18 };

// The text ends in a NUL, which no rule accepts, so little else checks for its end.
typedef struct {
    const char *start, *end;
    const GtflString *source; // a file's name, or empty
    int64_t first_line;
    GtflPlace place;
    const GtflDescriptor *string, *integer, *real;
    GtflValue *stack; // the finished parts of the open arrays and objects, which can only be allocated after them
    size_t count, capacity, depth;
} Parser;

static Text unescaped;

// ---- Errors

static void start_error_at(const Parser *parser, const char *at) {
    long long line = parser->first_line, column = 1;
    for (const char *byte = parser->start; byte < at; byte++) {
        bool ends_line = *byte == '\n' || (*byte == '\r' && byte[1] != '\n');
        line += ends_line;
        column = ends_line ? 1 : column + ((*byte & 0xc0) != 0x80);
    }
    start_error(ERROR_PARSE, parser->place);
    text_format(&error_message, "%s%sline %lld, column %lld: ", parser->source->bytes,
                parser->source->length ? ", " : "", line, column);
}

static _Noreturn void refuse(const Parser *parser, const char *at, const char *problem) {
    start_error_at(parser, at);
    text_append(&error_message, problem);
    throw_error();
}

static const char *likely_cause(const char *at) {
    if (*at == '\'' || strncmp(at, "“", strlen("“")) == 0)
        return "; JSON strings are in straight double quotes";
    return *at == '/' || *at == '#' ? "; JSON has no comments" : "";
}

static _Noreturn void expected(const Parser *parser, const char *at, const char *what) {
    uint32_t code = 0;
    size_t length = decode_utf8(at, &code);
    while (is_name_character(*at) && *at != '\'' && is_name_character(at[length]))
        length++;
    start_error_at(parser, at);
    text_format(&error_message, "expected %s, found ", what);
    if (at == parser->end)
        text_append(&error_message, "the end of the text");
    else if (!length)
        text_append(&error_message, "a byte that is not UTF-8");
    else
        text_append_abridged(&error_message, at, length);
    if (length && code >= 0x80)
        text_format(&error_message, " (U+%04X)", code);
    text_append(&error_message, likely_cause(at));
    throw_error();
}

// ---- The stack

static void grow_stack(Parser *parser) {
    parser->capacity *= 2;
    GtflValue *larger = allocate(parser->capacity * sizeof(GtflValue), GTFL_CELLS);
    parser->stack = memcpy(larger, parser->stack, parser->count * sizeof(GtflValue));
}

static inline void push(Parser *parser, const GtflDescriptor *descriptor, const void *payload) {
    if (UNLIKELY(parser->count == parser->capacity))
        grow_stack(parser);
    parser->stack[parser->count++] = (GtflValue){descriptor, (void *)payload};
}

// ---- Strings. From here on, a function that reads something pushes it, and returns where it ends.

static uint32_t read_code_unit(const Parser *parser, const char *escape) {
    uint32_t unit = 0;
    for (const char *at = escape + 2; at < escape + 6; at++) {
        uint32_t digit = (uint32_t)*at - '0', letter = (uint32_t)(*at | ' ') - 'a';
        if (digit > 9 && letter > 5)
            refuse(parser, escape, "\\u must be followed by four hexadecimal digits");
        unit = 16 * unit + (digit <= 9 ? digit : 10 + letter);
    }
    return unit;
}

static const char *unescape_code_point(const Parser *parser, const char *at) {
    uint32_t code = read_code_unit(parser, at);
    if (code >= 0xd800 && code < 0xe000) {
        uint32_t low = at[6] == '\\' && at[7] == 'u' ? read_code_unit(parser, at + 6) : 0;
        if (code >= 0xdc00 || low < 0xdc00 || low >= 0xe000)
            refuse(parser, at, "this escape is half of a surrogate pair, and the other half is missing");
        code = 0x10000 + ((code & 0x3ff) << 10 | (low & 0x3ff));
        at += 6;
    }
    text_append_utf8(&unescaped, code);
    return at + 6;
}

static const char *unescape(const Parser *parser, const char *at) {
    static const char meanings[256] = {
        ['"'] = '"', ['\\'] = '\\', ['/'] = '/', ['b'] = '\b', ['f'] = '\f', ['n'] = '\n', ['r'] = '\r', ['t'] = '\t'};
    if (at[1] == 'u')
        return unescape_code_point(parser, at);
    char meaning = meanings[(unsigned char)at[1]];
    if (!meaning)
        refuse(parser, at, "unknown escape; a backslash itself is written \\\\");
    text_append_byte(&unescaped, meaning);
    return at + 2;
}

// The bytes from `start` up to `at` are plain.
static const char *read_escaped_string(Parser *parser, const char *start, const char *at) {
    unescaped.length = 0;
    for (const char *run = start;; at = skip_plain_text(run, parser->end)) {
        text_append_bytes(&unescaped, run, (size_t)(at - run));
        if (*at == '"')
            break;
        if (at == parser->end || *at == '\n' || *at == '\r')
            refuse(parser, start - 1, "this string is not closed on its line");
        if (*at != '\\')
            refuse(parser, at,
                   *at & 0x80 ? "the text is not UTF-8; save it in that encoding"
                              : "a control character, such as a tab, must be escaped in a string");
        run = unescape(parser, at);
    }
    push(parser, parser->string, new_string(text_string(&unescaped), unescaped.length));
    return at + 1;
}

// Most keys have been seen before, and need not be allocated again.
static const GtflString *shared_key(const char *bytes, size_t length) {
    static const GtflString *keys[SHARED_KEYS];
    if (length > LONGEST_SHARED_KEY)
        return new_string(bytes, length);
    const GtflString **key = &keys[fingerprint(bytes, length) % SHARED_KEYS];
    if (LIKELY(*key && (size_t)(*key)->length == length && memcmp((*key)->bytes, bytes, length) == 0))
        return *key;
    add_roots((char *)keys, (char *)(keys + SHARED_KEYS));
    return *key = new_string(bytes, length);
}

static inline const char *read_string(Parser *parser, const char *quote, bool is_key) {
    const char *start = quote + 1, *at = skip_plain_text(start, parser->end);
    if (*at != '"')
        return read_escaped_string(parser, start, at);
    size_t length = (size_t)(at - start);
    push(parser, parser->string, is_key ? shared_key(start, length) : new_string(start, length));
    return at + 1;
}

// ---- Numbers

static bool is_digit(char byte) {
    return byte >= '0' && byte <= '9';
}

static const char *skip_digits(const Parser *parser, const char *at) {
    if (!is_digit(*at))
        expected(parser, at, "a digit");
    while (is_digit(*at))
        at++;
    return at;
}

// `at` is past the whole part.
static const char *read_float(Parser *parser, const char *start, const char *at) {
    if (*at == '.')
        at = skip_digits(parser, at + 1);
    if (*at == 'e' || *at == 'E')
        at = skip_digits(parser, at + 1 + (at[1] == '+' || at[1] == '-'));
    double real = 0;
    parse_real(start, (size_t)(at - start), &real);
    if (isinf(real))
        refuse(parser, start, "this number is too large for a Float");
    push(parser, parser->real, load_word((const char *)&real));
    return at;
}

static const char *read_number(Parser *parser, const char *start) {
    const char *digits = start + (*start == '-'), *at = digits;
    uint64_t magnitude = 0;
    for (; is_digit(*at); at++)
        magnitude = 10 * magnitude + (uint64_t)(*at - '0');
    if (at == digits)
        expected(parser, at, at == start ? "a value" : "a digit");
    if (*digits == '0' && at - digits > 1)
        refuse(parser, start, "a number cannot have a leading zero");
    int64_t number = (int64_t)(digits == start ? magnitude : -magnitude);
    if (*at == '.' || *at == 'e' || *at == 'E' ||
        (at - digits > SAFE_DIGITS && parse_integer(start, (size_t)(at - start), &number)))
        return read_float(parser, start, at);
    push(parser, parser->integer, (void *)(intptr_t)number);
    return at;
}

// ---- Values

static const char *read_value(Parser *parser, const char *at);

static inline const char *skip_space(const char *at) {
    while (*at <= ' ' && (*at == ' ' || *at == '\n' || *at == '\r' || *at == '\t'))
        at++;
    return at;
}

static inline const char *read_member(Parser *parser, const char *at) {
    if (*at != '"')
        expected(parser, at, "a key in double quotes");
    at = skip_space(read_string(parser, at, true));
    if (*at != ':')
        expected(parser, at, "\":\"");
    return read_value(parser, skip_space(at + 1));
}

static inline const char *read_parts(Parser *parser, const char *at, char closer) {
    if (++parser->depth > JSON_MOST_DEPTH) {
        start_error_at(parser, at);
        text_format(&error_message, "arrays and objects are nested more than %d deep", JSON_MOST_DEPTH);
        throw_error();
    }
    check_stack();
    for (at = skip_space(at + 1); *at != closer;) {
        at = skip_space(closer == '}' ? read_member(parser, at) : read_value(parser, at));
        if (*at == closer)
            break;
        if (*at != ',')
            expected(parser, at, closer == '}' ? "\",\" or \"}\"" : "\",\" or \"]\"");
        const char *comma = at;
        at = skip_space(comma + 1);
        if (*at == closer)
            refuse(parser, comma, "JSON allows no comma after the last item");
    }
    parser->depth--;
    return at + 1;
}

static const char *read_array(Parser *parser, const char *at) {
    size_t base = parser->count;
    at = read_parts(parser, at, ']');
    GtflValue array = new_array(parser->count - base);
    memcpy(elements_of(array), parser->stack + base, (parser->count - base) * sizeof(GtflValue));
    parser->count = base;
    push(parser, array.descriptor, array.payload);
    return at;
}

static const char *read_object(Parser *parser, const char *at) {
    size_t base = parser->count;
    at = read_parts(parser, at, '}');
    GtflValue record = record_of_pairs(parser->stack + base, (parser->count - base) / 2);
    parser->count = base;
    push(parser, record.descriptor, record.payload);
    return at;
}

static inline const char *read_keyword(Parser *parser, const char *at, const char *word, TypeKind kind) {
    size_t length = strlen(word);
    if ((size_t)(parser->end - at) < length || memcmp(at, word, length) != 0)
        expected(parser, at, "a value");
    push(parser, base_descriptor(kind), (void *)(uintptr_t)(*word == 't'));
    return at + length;
}

static const char *read_value(Parser *parser, const char *at) {
    switch (*at) {
    case '"': return read_string(parser, at, false);
    case '[': return read_array(parser, at);
    case '{': return read_object(parser, at);
    case 't': return read_keyword(parser, at, "true", TYPE_BOOL);
    case 'f': return read_keyword(parser, at, "false", TYPE_BOOL);
    case 'n': return read_keyword(parser, at, "null", TYPE_UNIT);
    default: return read_number(parser, at);
    }
}

void gtfl_json_parse(const GtflString *text, const GtflString *source, int64_t first_line, GtflValue *result,
                     GtflPlace place) {
    GtflValue first_stack[FIRST_CAPACITY];
    Parser parser = {text->bytes,
                     text->bytes + text->length,
                     source,
                     first_line,
                     place,
                     base_descriptor(TYPE_STRING),
                     base_descriptor(TYPE_INT),
                     base_descriptor(TYPE_FLOAT),
                     first_stack,
                     .capacity = FIRST_CAPACITY};
    const char *at = skip_space(read_value(&parser, skip_space(parser.start)));
    if (at != parser.end)
        expected(&parser, at,
                 *at == '{' || *at == '[' ? "one value only (is this JSON Lines?)" : "the end of the text");
    empty_scratch(&unescaped);
    *result = parser.stack[0];
}
