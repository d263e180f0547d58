// What the server needs of JSON beyond Jansson.
#include "lsp.h"

#include <stdlib.h>
#include <string.h>

enum { ESCAPE_LENGTH = sizeof("\\ud800") - 1, REPLACEMENT_CHARACTER = 0xfffd };

json_t *member(const json_t *object, const char *path) {
    size_t length = strcspn(path, ".");
    json_t *value = json_object_getn(object, path, length);
    return path[length] ? member(value, path + length + 1) : value;
}

const char *string_member(const json_t *object, const char *path) {
    const json_t *value = member(object, path);
    const char *text = json_string_value(value);
    return text && strlen(text) == json_string_length(value) ? text : NULL;
}

static void append_as_utf8(Text *out, const char *bytes, size_t length) {
    Text copy = {0}; // ends in a NUL, at which decoding stops
    text_append_bytes(&copy, bytes, length);
    for (size_t at = 0; at < length;) {
        size_t size = decode_utf8(copy.bytes + at, &(uint32_t){0});
        if (size)
            text_append_bytes(out, bytes + at, size);
        else
            text_append_utf8(out, REPLACEMENT_CHARACTER);
        at += max_size(size, 1);
    }
    text_free(&copy);
}

json_t *json_bytes(const char *bytes, size_t length) {
    json_t *string = json_stringn(bytes, length);
    if (string)
        return string;
    Text valid = {0};
    append_as_utf8(&valid, bytes, length);
    string = json_stringn(text_string(&valid), valid.length);
    text_free(&valid);
    return string;
}

json_t *json_text(const char *text) {
    return json_bytes(text, strlen(text));
}

// `digits` are those that can come second in this half's code.
static bool is_surrogate_escape(const char *text, const char *digits) {
    return text[0] == '\\' && text[1] == 'u' && (text[2] == 'd' || text[2] == 'D') && text[3] &&
           strchr(digits, text[3]) && text[4] && text[5];
}

static void replace_lone_surrogates(Text *text) {
    static const char high[] = "89abAB", low[] = "cdefCDEF";
    for (size_t at = 0; at < text->length; at++) {
        char *here = text->bytes + at;
        if (is_surrogate_escape(here, high) && is_surrogate_escape(here + ESCAPE_LENGTH, low))
            at += 2 * ESCAPE_LENGTH - 1;
        else if (is_surrogate_escape(here, high) || is_surrogate_escape(here, low))
            memcpy(here + 2, (char[]){'f', 'f', 'f', 'd'}, 4);
        else
            at += *here == '\\';
    }
}

// An editor may hold text that is not Unicode. To refuse it would leave the server with another text than the editor's.
json_t *parse_message(const char *bytes, size_t length, json_error_t *error) {
    json_t *message = json_loadb(bytes, length, JSON_ALLOW_NUL | JSON_DECODE_ANY, error);
    if (message)
        return message;
    Text repaired = {0};
    append_as_utf8(&repaired, bytes, length);
    replace_lone_surrogates(&repaired);
    message = json_loadb(text_string(&repaired), repaired.length, JSON_ALLOW_NUL | JSON_DECODE_ANY, error);
    text_free(&repaired);
    return message;
}

static int append_piece(const char *bytes, size_t length, void *out) {
    text_append_bytes(out, bytes, length);
    return 0;
}

void append_json(Text *out, const json_t *value) {
    json_dump_callback(value, append_piece, out, JSON_COMPACT | JSON_ENCODE_ANY);
}

bool array_has(const json_t *array, const json_t *value) {
    for (size_t i = 0; i < json_array_size(array); i++)
        if (json_equal(json_array_get(array, i), value))
            return true;
    return false;
}

json_t *result_response(json_t *id, json_t *result) {
    return json_pack("{s:s, s:O?, s:o?}", "jsonrpc", "2.0", "id", id, "result", result);
}

json_t *error_response(json_t *id, ErrorCode code, const char *message) {
    return json_pack("{s:s, s:O?, s:{s:i, s:o}}", "jsonrpc", "2.0", "id", id, "error", "code", code, "message",
                     json_text(message));
}
