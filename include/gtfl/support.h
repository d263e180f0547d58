// Memory, containers and text: the small base that the compiler and the runtime share.
#ifndef GTFL_SUPPORT_H
#define GTFL_SUPPORT_H

#include <assert.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))
#define PRINTF_LIKE(string, first) __attribute__((format(printf, string, first)))
#define UNREACHABLE() __builtin_unreachable()

static inline size_t min_size(size_t a, size_t b) {
    return a < b ? a : b;
}

static inline size_t max_size(size_t a, size_t b) {
    return a > b ? a : b;
}

static inline size_t round_up(size_t size, size_t unit) {
    return (size + unit - 1) / unit * unit;
}

// Only for the tools.
_Noreturn void internal_error(const char *format, ...) PRINTF_LIKE(1, 2);

// Allocation never returns NULL: it calls the handler, which must not return.
void set_out_of_memory_handler(void (*handler)(void));
_Noreturn void out_of_memory(void);
void *reallocate(void *block, size_t size);

// Zeroed memory that is released all at once. An all-zero Arena is empty.
typedef struct {
    struct ArenaBlock *blocks;
    char *next, *end;
} Arena;

void *arena_allocate(Arena *arena, size_t size);
void *arena_copy(Arena *arena, const void *data, size_t size);
char *arena_string(Arena *arena, const char *bytes, size_t length);
char *arena_format(Arena *arena, const char *format, ...) PRINTF_LIKE(2, 3);
void arena_free(Arena *arena);

#define NEW(arena, T, ...) ((T *)arena_copy(arena, &(T){__VA_ARGS__}, sizeof(T)))
#define NEW_ARRAY(arena, T, count) ((T *)arena_allocate(arena, (count) * sizeof(T)))

// A growable array in an arena. EACH points `item` at every element, those pushed meanwhile included.
#define LIST(T)                                                                                                        \
    struct {                                                                                                           \
        T *items;                                                                                                      \
        size_t count, capacity;                                                                                        \
    }
#define PUSH(arena, list, ...)                                                                                         \
    do {                                                                                                               \
        __typeof__(*(list).items) pushed = __VA_ARGS__;                                                                \
        (list).items = list_reserve(arena, (list).items, (list).count, &(list).capacity, sizeof(pushed));              \
        (list).items[(list).count++] = pushed;                                                                         \
    } while (0)
#define EACH(item, list)                                                                                               \
    for (size_t item##_index = 0, item##_once = 1; item##_once && item##_index < (list).count; item##_index++)         \
        for (__typeof__((list).items) item = (item##_once = 0, &(list).items[item##_index]); !item##_once;             \
             item##_once = 1)

void *list_reserve(Arena *arena, void *items, size_t count, size_t *capacity, size_t item_size);

typedef LIST(const char *) Strings;

// A hash table keyed by a pair of addresses, of which the first is not NULL. It has no iteration, so that nothing
// can come to depend on the order of addresses. An all-zero Map is empty and lives on the heap until map_free.
typedef struct {
    const void *first, *second;
    void *value;
} MapEntry;

typedef struct {
    Arena *arena;
    MapEntry *entries;
    size_t count, capacity;
} Map;

MapEntry *map_find(const Map *map, const void *first, const void *second);
void *map_get(const Map *map, const void *first, const void *second);
// Returns the value, so that a memoised function can end in `return map_put(...)`.
void *map_put(Map *map, const void *first, const void *second, const void *value);
void map_free(Map *map);

static inline const void *integer_key(size_t number) {
    return (const void *)number;
}

static inline size_t hash_combine(size_t hash, size_t word) {
    uint64_t mixed = (hash ^ word) * UINT64_C(0x9e3779b97f4a7c15);
    return (size_t)(mixed ^ (mixed >> 32));
}

// FNV-1a, which is the same in every run.
static inline uint32_t fingerprint(const char *bytes, size_t length) {
    uint32_t hash = 0x811c9dc5;
    for (size_t i = 0; i < length; i++)
        hash = (hash ^ (unsigned char)bytes[i]) * 0x01000193;
    return hash;
}

typedef int CompareIndices(void *context, size_t a, size_t b);
// Fills `indices` with the numbers below `count`, in that order. Ties keep theirs.
void sort_indices(size_t *indices, size_t count, CompareIndices *compare, void *context);

// Equal names have equal addresses, and last as long as the process.
const char *intern(const char *name);
const char *intern_bytes(const char *bytes, size_t length);

// A growable byte string on the heap. An all-zero Text is empty.
typedef struct {
    char *bytes;
    size_t length, capacity;
} Text;

void text_append(Text *text, const char *string);
void text_append_bytes(Text *text, const char *bytes, size_t length);
void text_append_byte(Text *text, char byte);
void text_format(Text *text, const char *format, ...) PRINTF_LIKE(2, 3);
void text_vformat(Text *text, const char *format, va_list arguments) PRINTF_LIKE(2, 0);
const char *text_string(const Text *text);
void text_truncate(Text *text, size_t length);
// Moves the contents to the arena and frees the text.
char *text_finish(Text *text, Arena *arena);
void text_free(Text *text);

// Returns the length of the UTF-8 character at `bytes`, or 0 if it is not one.
size_t decode_utf8(const char *bytes, uint32_t *code_point);
void text_append_utf8(Text *out, uint32_t code);
// Appends a file's contents as UTF-8, without a byte-order mark. They may also be UTF-16 or UTF-32.
void text_append_decoded(Text *out, const char *bytes, size_t length);

typedef struct {
    size_t unit_size; // 1 for UTF-8, and 0 while it is unknown
    bool is_big_endian;
} Encoding;

// From the start of a text. It is unknown if more is to come, and these bytes are too few to tell.
Encoding detect_encoding(const char *bytes, size_t length, bool is_whole);
// Appends UTF-16 or UTF-32 as UTF-8. Returns how many bytes it took: all but a character that the next part completes.
size_t transcode(Text *out, const char *bytes, size_t length, Encoding encoding, bool is_last);
// CRLF and CR become LF.
void normalise_line_ends(Text *text);

// The bytes of `text` from `start` up to `end`, with a caret at `point`, which is on this line.
typedef struct {
    const char *text;
    size_t length;
    uint32_t line, start, end, point;
} Excerpt;

// Two lines, of which the second does not end. The marks may be given a colour.
void text_append_excerpt(Text *out, Excerpt excerpt, const char *mark_start, const char *mark_end);

// Literals as the language shows them. An integer's digits end at the end of the buffer; the result is their start.
enum { INTEGER_DIGITS = 20 };
char *format_integer(char buffer[INTEGER_DIGITS], int64_t number);
void text_append_float(Text *text, double number);
void text_append_fixed(Text *text, double number, int places);
void text_append_quoted(Text *text, const char *bytes, size_t length);
// Quotes no more than its start.
void text_append_abridged(Text *text, const char *bytes, size_t length);

static inline bool is_name_character(char c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9') || c == '_' || c == '\'';
}

// A label is the interned encoding of some bytes, or a position in a tuple. A name is its own encoding.
const char *label_of_bytes(const char *bytes, size_t length);
const char *tuple_label(size_t index, size_t size);
// It stands for all the labels of a record from record_of that its program never mentions.
extern const char OTHER_LABELS[];
// It stands for the label in a record's hash.
static inline uint64_t label_number(const char *label) {
    uint64_t number = 1;
    for (; *label; label++)
        number = hash_combine(number, (unsigned char)*label);
    return number;
}

// 0 unless the label is a tuple's.
size_t tuple_size(const char *label);
void encode_label(Text *out, const char *bytes, size_t length);
// A tuple's labels become 1, 2 and so on.
void decode_label(Text *out, const char *label);
// As a program would write these bytes as a label, and the same for an encoded one.
void text_append_label(Text *out, const char *bytes, size_t length);
const char *label_text(const char *label);

// These return what is wrong with the text, or NULL.
const char *parse_integer(const char *bytes, size_t length, int64_t *number);
const char *parse_real(const char *bytes, size_t length, double *number);
// Appends what one of them has returned, and the start of the text.
void describe_bad_number(Text *out, const char *problem, const char *bytes, size_t length);

// Transfers that retry after signals and short counts. On failure they return false or -1 and set errno; a file of
// more than `limit` bytes gives EFBIG.
ptrdiff_t read_some(int file, char *bytes, size_t capacity);
bool text_read_file(Text *text, int file, size_t limit);
bool write_fully(int file, const char *bytes, size_t length);
// These return 0 or an errno.
int read_whole_file(Text *text, const char *path);
int write_whole_file(const char *path, const char *bytes, size_t length);

// Buffered input. It skips a byte-order mark at the start, and takes an error, kept in `error`, for the end.
typedef struct {
    int file;
    void (*before_waiting)(void);
    char *bytes;
    size_t next, end, capacity;
    bool has_started, has_ended;
    int error;
    bool decodes; // UTF-16 and UTF-32
    Encoding encoding;
    char undecoded[4];
    size_t undecoded_count;
} Reader;

bool reader_is_at_end(Reader *reader);
// These return NULL at the end, and otherwise bytes that last until the next read. A word takes the blanks after it,
// through one line end.
const char *read_word(Reader *reader, size_t *length);
const char *read_line(Reader *reader, size_t *length);
// Fewer than `count` bytes only at the end.
const char *read_block(Reader *reader, size_t count, size_t *length);
// Whether the path names this pipe or terminal. A regular file that is opened again starts afresh, and does not count.
bool is_same_stream(int file, const char *path);
// As read_whole_file, but if the path names the stream that `input` reads, what that has buffered comes first.
int read_file_through(Reader *input, Text *text, const char *path);

#endif
