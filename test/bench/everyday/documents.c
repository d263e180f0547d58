// The twin of documents.gtfl, with a tree of tagged values. Its parser knows no \u escapes or exponents, strings are
// slices of the source, and a fraction is written as it was read.
#include "toolkit.h"

typedef enum { NOTHING, BOOLEAN, INTEGER, FRACTION, STRING, ARRAY, OBJECT } Tag;
typedef struct Value {
    Tag tag;
    int size;
    Text label;
    union {
        long integer;
        Text text;
        struct Value *parts;
    };
    double fraction;
} Value;
typedef struct {
    Text key;
    long total;
} Total;
typedef struct {
    HashIndex index;
    VECTOR(Total) entries;
} Totals;

static const char *const cities[] = {"Lisbon", "Oslo", "Kyoto", "Quito", "Accra", "Perth", "Tartu"};
static const char *const tags[] = {"\"gift\"", "\"urgent\"", "\"fragile\"", "\"bulk\"", "\"repeat\""};
static const char *const notes[] = {"null", "null", "\"ring twice\"", "\"say \\\"hello\\\"\"", "\"gate 4\\nfloor 2\""};
static long seed = 8259, numbers, letters, others, deepest, bytes_read, broken, invalid, written, checksum;
static double halves;
static Totals by_city, by_product, by_tag;
static const char *cursor;
static VECTOR(Value) pending;

DEFINE_SORT(sort_totals, Total, text_compare(a.key, b.key) < 0)

static inline void put(Buffer *out, const char *string) {
    buffer_add(out, text_of(string));
}

static inline void put_number(Buffer *out, const char *before, long number) {
    put(out, before);
    buffer_add_number(out, number);
}

static void put_item(Buffer *out) {
    if (random_below(&seed, 60) == 0)
        put(out, "{\"count\": \"many\"");
    else
        put_number(out, "{\"count\": ", 1 + random_below(&seed, 5));
    put_number(out, ", \"price\": ", 100 + random_below(&seed, 9900));
    put_number(out, ", \"sku\": \"P-", random_below(&seed, 800));
    put_number(out, "\", \"weight\": ", random_below(&seed, 20));
    put(out, ".5}");
}

static void put_comment(Buffer *out, long depth) {
    Buffer replies = {0};
    for (long left = random_below(&seed, depth + 1); left; left--) {
        put_comment(&replies, depth - 1);
        if (left > 1)
            put(&replies, ", ");
    }
    put_number(out, "{\"email\": \"staff", random_below(&seed, 40));
    put(out, "@example.org\", \"replies\": [");
    if (replies.size)
        buffer_add(out, buffer_text(replies));
    put_number(out, "], \"votes\": ", random_below(&seed, 50));
    put(out, "}");
}

static void put_order(Buffer *out, long id) {
    put(out, "{\"comments\": [");
    if (random_below(&seed, 2))
        put_comment(out, 2);
    long number = random_below(&seed, 5000);
    put(out, "], \"customer\": {\"city\": \"");
    put(out, cities[random_below(&seed, 7)]);
    put_number(out, "\", \"email\": \"user", number);
    put_number(out, "@example.org\", \"name\": \"User ", number);
    put_number(out, "\"}, \"id\": ", id);
    put(out, ", \"items\": [");
    for (long left = 1 + random_below(&seed, 5); left; left--) {
        put_item(out);
        if (left > 1)
            put(out, ", ");
    }
    put(out, "], \"note\": ");
    put(out, notes[random_below(&seed, 5)]);
    put(out, random_below(&seed, 4) ? ", \"paid\": true, \"tags\": [" : ", \"paid\": false, \"tags\": [");
    for (long left = random_below(&seed, 3); left; left--) {
        put(out, tags[random_below(&seed, 5)]);
        if (left > 1)
            put(out, ", ");
    }
    put(out, "]}");
}

static const char *batch_text(long number) {
    Buffer out = {0};
    for (long i = 0; i < 20; i++) {
        put(&out, i ? ", " : "[");
        put_order(&out, number * 20 + i);
    }
    put(&out, "]");
    if (number % 50 == 2)
        out.size /= 2;
    bytes_read += out.size;
    PUSH(out, '\0');
    return out.items;
}

static bool take(char wanted) {
    while (*cursor == ' ' || *cursor == '\n' || *cursor == '\t' || *cursor == '\r')
        cursor++;
    bool is_there = *cursor == wanted;
    cursor += is_there;
    return is_there;
}

static bool parse_string(Text *text) {
    const char *start = cursor;
    cursor += strcspn(cursor, "\"\\");
    *text = (Text){start, cursor - start};
    if (*cursor == '\\') {
        Buffer plain = {0};
        buffer_add(&plain, *text);
        for (; *cursor && *cursor != '"'; cursor++) {
            bool is_escape = *cursor == '\\' && cursor[1];
            cursor += is_escape;
            PUSH(plain, is_escape && *cursor == 'n' ? '\n' : *cursor);
        }
        *text = buffer_text(plain);
    }
    return take('"');
}

static bool parse_number(Value *value) {
    const char *start = cursor;
    long digits = 0, scale = 1, sign = take('-') ? -1 : 1;
    while (*cursor >= '0' && *cursor <= '9')
        digits = digits * 10 + (*cursor++ - '0');
    *value = (Value){.tag = INTEGER, .integer = sign * digits};
    if (*cursor == '.') {
        for (cursor++; *cursor >= '0' && *cursor <= '9'; scale *= 10)
            digits = digits * 10 + (*cursor++ - '0');
        *value = (Value){
            .tag = FRACTION, .text = {start, cursor - start}, .fraction = (double)(sign * digits) / (double)scale};
    }
    return cursor > start;
}

static bool parse_word(Text word, Value meaning, Value *value) {
    if (strncmp(cursor, word.bytes, word.length) != 0)
        return false;
    cursor += word.length;
    *value = meaning;
    return true;
}

static Value container(Tag tag, const Value *parts, long size) {
    return (Value){
        .tag = tag, .size = (int)size, .parts = arena_grow(parts, size * sizeof(Value), size * sizeof(Value))};
}

static bool parse(Value *value);

static bool parse_parts(Tag tag, char closer, Value *value) {
    long first = pending.size;
    while (!take(closer)) {
        Text label = {0};
        Value part;
        if (pending.size > first && !take(','))
            return false;
        if (tag == OBJECT && !(take('"') && parse_string(&label) && take(':')))
            return false;
        if (!parse(&part))
            return false;
        part.label = label;
        PUSH(pending, part);
    }
    *value = container(tag, pending.items + first, pending.size - first);
    pending.size = first;
    return true;
}

static bool parse(Value *value) {
    if (take('"')) {
        *value = (Value){.tag = STRING};
        return parse_string(&value->text);
    }
    switch (*cursor) {
    case '[': cursor++; return parse_parts(ARRAY, ']', value);
    case '{': cursor++; return parse_parts(OBJECT, '}', value);
    case 't': return parse_word(TEXT("true"), (Value){.tag = BOOLEAN, .integer = 1}, value);
    case 'f': return parse_word(TEXT("false"), (Value){.tag = BOOLEAN}, value);
    case 'n': return parse_word(TEXT("null"), (Value){.tag = NOTHING}, value);
    default: return parse_number(value);
    }
}

static void write_string(Buffer *out, Text text) {
    RESERVE(*out, 2 * text.length + 2);
    char *end = out->items + out->size;
    *end++ = '"';
    for (long i = 0; i < text.length; i++) {
        char byte = text.bytes[i];
        if (byte == '"' || byte == '\\' || byte == '\n')
            *end++ = '\\';
        *end++ = (char)(byte == '\n' ? 'n' : byte);
    }
    *end++ = '"';
    out->size = end - out->items;
}

static void write_value(Buffer *out, const Value *value) {
    switch (value->tag) {
    case NOTHING: put(out, "null"); break;
    case BOOLEAN: put(out, value->integer ? "true" : "false"); break;
    case INTEGER: buffer_add_number(out, value->integer); break;
    case FRACTION: buffer_add(out, value->text); break;
    case STRING: write_string(out, value->text); break;
    default:
        PUSH(*out, value->tag == ARRAY ? '[' : '{');
        for (int i = 0; i < value->size; i++) {
            if (i)
                PUSH(*out, ',');
            if (value->tag == OBJECT) {
                write_string(out, value->parts[i].label);
                PUSH(*out, ':');
            }
            write_value(out, &value->parts[i]);
        }
        PUSH(*out, value->tag == ARRAY ? ']' : '}');
    }
}

static void survey(long depth, const Value *value) {
    if (depth > deepest)
        deepest = depth;
    switch (value->tag) {
    case INTEGER: numbers += value->integer; break;
    case FRACTION: halves += value->fraction * 2; break;
    case STRING: letters += value->text.length; break;
    case ARRAY:
    case OBJECT:
        for (int i = 0; i < value->size; i++)
            survey(depth + 1, &value->parts[i]);
        break;
    default: others++;
    }
}

static Value redact(Text secret, Value value) {
    if (value.tag < ARRAY)
        return value;
    Value copy = {.tag = value.tag, .label = value.label, .parts = NEW(Value, value.size)};
    for (int i = 0; i < value.size; i++)
        if (!text_equal(value.parts[i].label, secret))
            copy.parts[copy.size++] = redact(secret, value.parts[i]);
    return copy;
}

static inline const Value *field(const Value *object, const char *label) {
    static const Value missing = {.tag = NOTHING};
    for (int i = 0; i < object->size; i++)
        if (text_equal(text_of(label), object->parts[i].label))
            return &object->parts[i];
    return &missing;
}

static bool is_valid(const Value *order) {
    const Value *items = field(order, "items");
    for (int i = 0; i < items->size; i++)
        if (field(&items->parts[i], "count")->tag != INTEGER || field(&items->parts[i], "price")->tag != INTEGER)
            return false;
    return items->tag == ARRAY && field(order, "id")->tag == INTEGER && field(order, "paid")->tag == BOOLEAN &&
           field(field(order, "customer"), "city")->tag == STRING;
}

static long item_total(const Value *item) {
    return field(item, "count")->integer * field(item, "price")->integer;
}

static long order_total(const Value *order) {
    const Value *items = field(order, "items");
    long total = 0;
    for (int i = 0; i < items->size; i++)
        total += item_total(&items->parts[i]);
    return total;
}

static long votes_of(const Value *comments) {
    long total = 0;
    for (int i = 0; i < comments->size; i++)
        total += field(&comments->parts[i], "votes")->integer + votes_of(field(&comments->parts[i], "replies"));
    return total;
}

static void increase(Totals *totals, Text key, long amount) {
    long number;
    INDEX_FIND(totals->index, text_hash(key), true, number, text_equal(totals->entries.items[number].key, key));
    if (number == totals->entries.size)
        PUSH(totals->entries, (Total){key, 0});
    totals->entries.items[number].total += amount;
}

static void enter(const Value *order) {
    const Value *items = field(order, "items"), *labels = field(order, "tags");
    if (field(order, "paid")->integer)
        increase(&by_city, field(field(order, "customer"), "city")->text, order_total(order));
    for (int i = 0; i < items->size; i++)
        increase(&by_product, field(&items->parts[i], "sku")->text, field(&items->parts[i], "count")->integer);
    for (int i = 0; i < labels->size; i++)
        increase(&by_tag, labels->parts[i].text, 1);
}

static inline Value integer_field(const char *label, long integer) {
    return (Value){.tag = INTEGER, .label = text_of(label), .integer = integer};
}

static inline Value string_field(const char *label, Text text) {
    return (Value){.tag = STRING, .label = text_of(label), .text = text};
}

static Value invoice(const Value *order) {
    const Value *items = field(order, "items"), *note = field(order, "note");
    Value lines = {.tag = ARRAY, .size = items->size, .label = TEXT("lines"), .parts = NEW(Value, items->size)};
    for (int i = 0; i < items->size; i++) {
        Value line[] = {integer_field("amount", item_total(&items->parts[i])), *field(&items->parts[i], "sku")};
        lines.parts[i] = container(OBJECT, line, 2);
    }
    Value parts[] = {string_field("buyer", field(field(order, "customer"), "name")->text),
                     *field(order, "id"),
                     lines,
                     string_field("note", note->tag == STRING ? note->text : TEXT("none")),
                     integer_field("total", order_total(order)),
                     integer_field("votes", votes_of(field(order, "comments")))};
    return container(OBJECT, parts, 6);
}

static void send_value(Value value) {
    static Buffer out;
    out.size = 0;
    write_value(&out, &value);
    written += out.size;
    checksum = checksum_add_text(checksum, (Text){out.items + out.size / 2, out.size < 128 ? out.size / 2 : 64});
}

static void process(Value batch) {
    survey(0, &batch);
    Value invoices = {.tag = ARRAY, .parts = NEW(Value, batch.size)};
    for (int i = 0; i < batch.size; i++)
        if (is_valid(&batch.parts[i])) {
            enter(&batch.parts[i]);
            invoices.parts[invoices.size++] = invoice(&batch.parts[i]);
        }
    invalid += batch.size - invoices.size;
    send_value(redact(TEXT("email"), batch));
    send_value(invoices);
}

static void report_totals(const char *title, Totals totals) {
    long sum = 0;
    sort_totals(totals.entries.items, totals.entries.size);
    for (long i = 0; i < totals.entries.size; i++)
        sum = checksum_add(checksum_add_text(sum, totals.entries.items[i].key), totals.entries.items[i].total);
    printf("%s %ld\n", title, sum);
}

int main(void) {
    for (long number = 1, batches = read_size(); number <= batches; number++) {
        Value batch;
        cursor = batch_text(number);
        pending.size = 0;
        if (parse(&batch) && take('\0'))
            process(batch);
        else
            broken++;
    }
    printf("census %ld %ld %ld %ld %ld\n", numbers, (long)halves, letters, others, deepest);
    report_totals("cities", by_city);
    report_totals("products", by_product);
    report_totals("tags", by_tag);
    printf("read %ld, %ld broken, %ld invalid\nwritten %ld %ld\n", bytes_read, broken, invalid, written, checksum);
    return 0;
}
