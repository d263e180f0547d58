// Values that a match misses, and arms that nothing reaches.
//
// Both look at the arms as the rows of a matrix, and take it apart by its first column: for each kind of value that
// could stand there, the rows that take it go on with that value's parts as new columns.
#include "pattern.h"

#include <stdlib.h>
#include <string.h>

// Rows share their ends.
typedef struct Cell {
    const Sketch *sketch;
    const struct Cell *next;
} Cell;

typedef struct {
    const Cell *cells;
    size_t demands; // how many of them are not wildcards
    bool is_guarded;
} Row;

typedef LIST(Row) Rows;

typedef struct {
    Arena arena;
    int64_t steps_left;
} Search;

// The values of one family, or those with one key.
typedef struct {
    const Type *family;
    const void *key;
} Kind;

static Row new_row(Search *search, const Sketch *sketch, bool is_guarded) {
    return (Row){NEW(&search->arena, Cell, sketch), sketch != NULL, is_guarded};
}

// 0 for a family with infinitely many keys, or with none.
static size_t key_count(const Type *family) {
    const DataType *data = family->identity;
    if (data)
        return data->constructors.count;
    return family->kind == TYPE_BOOL ? 2 : 0;
}

static const void *key_at(const Type *family, size_t index) {
    const DataType *data = family->identity;
    return data ? (const void *)&data->constructors.items[index] : intern(index ? "false" : "true");
}

static bool takes(const Sketch *sketch, Kind kind) {
    return !sketch || (sketch->family == kind.family && (!sketch->key || sketch->key == kind.key));
}

static int compare_labels(const void *a, const void *b) {
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

// The labels of the parts that the first cells mention, in order.
static Strings labels_in(Search *search, Rows rows) {
    Strings labels = {0};
    Map seen = {0};
    EACH (row, rows) {
        for (size_t i = 0; row->cells->sketch && i < row->cells->sketch->parts.count; i++) {
            const char *label = row->cells->sketch->parts.items[i].label;
            if (!map_get(&seen, label, NULL))
                PUSH(&search->arena, labels, map_put(&seen, label, NULL, label));
        }
    }
    map_free(&seen);
    if (labels.count)
        qsort((void *)labels.items, labels.count, sizeof(char *), compare_labels);
    return labels;
}

// Replaces the first cell of each row by its parts.
static void expand(Search *search, Rows rows, Strings labels) {
    search->steps_left -= (int64_t)(rows.count * (labels.count + 1));
    for (size_t i = 0; i < rows.count && search->steps_left >= 0; i++) {
        Row *row = &rows.items[i];
        const Sketch *first = row->cells->sketch;
        size_t left = first ? first->parts.count : 0;
        row->cells = row->cells->next;
        row->demands = row->demands + left - (first != NULL);
        for (size_t j = labels.count; j-- > 0;) {
            bool is_mentioned = left && first->parts.items[left - 1].label == labels.items[j];
            row->cells = NEW(&search->arena, Cell, is_mentioned ? first->parts.items[--left].sketch : NULL, row->cells);
        }
    }
}

// ---- Missing values

// A missing value for each column. NULL stands for any more.
typedef struct Example {
    const char *text;
    const struct Example *next;
} Example;

static const Example ANY_VALUES = {"_", &ANY_VALUES};

static bool is_mentioned(Rows rows, Kind kind) {
    EACH (row, rows)
        if (row->cells->sketch && row->cells->sketch->family == kind.family && row->cells->sketch->key == kind.key)
            return true;
    return false;
}

static const char *describe_array(Search *search, Rows rows, const Type *family) {
    Text text = {0};
    text_append(&text, "[|");
    for (size_t length = 0; is_mentioned(rows, (Kind){family, integer_key(length + 1)}); length++)
        text_append(&text, length ? ", _" : "_");
    text_append(&text, "|]");
    return text_finish(&text, &search->arena);
}

// A literal that no row mentions.
static const char *describe_literal(Search *search, Rows rows, const Type *family) {
    Map mentioned = {.arena = &search->arena};
    EACH (row, rows)
        if (row->cells->sketch && row->cells->sketch->key)
            map_put(&mentioned, row->cells->sketch->key, NULL, row);
    for (size_t number = 0;; number++) {
        const char *text = family->kind == TYPE_STRING
                               ? arena_format(&search->arena, "\"%.0zu\"", number)
                               : arena_format(&search->arena, "%zu%s", number, family->kind == TYPE_FLOAT ? ".0" : "");
        if (!map_get(&mentioned, intern(text), NULL))
            return text;
    }
}

// Takes the example of the part with this label, if the rows mention it.
static const char *take_part(const Example **example, Strings *labels, const char *label) {
    if (!labels->count || *labels->items != label)
        return "_";
    const char *text = (*example)->text;
    *example = (*example)->next;
    labels->items++;
    labels->count--;
    return text;
}

static void describe_parts(Text *out, Kind kind, Strings labels, const Example **example) {
    const Constructor *constructor = kind.family->identity ? kind.key : NULL;
    if (constructor) {
        text_append(out, constructor->name);
        for (size_t i = 0; i < constructor->fields.count; i++) {
            const char *field = take_part(example, &labels, tuple_label(i, constructor->fields.count));
            bool is_applied = *field >= 'A' && *field <= 'Z' && strchr(field, ' ');
            text_format(out, is_applied ? " (%s)" : " %s", field);
        }
    } else if (is_tuple(kind.family)) {
        for (size_t i = 0; i < kind.family->field_count; i++)
            text_format(out, "%s%s", i ? ", " : "(", take_part(example, &labels, kind.family->fields[i].label));
        text_append(out, ")");
    } else {
        text_append(out, "[");
        for (const char *separator = ""; labels.count; separator = ", ") {
            const char *label = *labels.items;
            text_format(out, "%s%s = %s", separator, label_text(label), take_part(example, &labels, label));
        }
        text_append(out, "]");
    }
}

static const Example *describe(Search *search, Rows rows, Kind kind, Strings labels, const Example *example) {
    Text text = {0};
    switch (kind.family ? kind.family->kind : TYPE_UNKNOWN) {
    case TYPE_INT:
    case TYPE_FLOAT:
    case TYPE_STRING: text_append(&text, describe_literal(search, rows, kind.family)); break;
    case TYPE_BOOL: text_append(&text, kind.key); break;
    case TYPE_UNIT: text_append(&text, "()"); break;
    case TYPE_ARRAY: text_append(&text, describe_array(search, rows, kind.family)); break;
    default:
        if (kind.key || (kind.family && kind.family->kind == TYPE_RECORD))
            describe_parts(&text, kind, labels, &example);
        else
            text_append(&text, "_");
    }
    return NEW(&search->arena, Example, text_finish(&text, &search->arena), example);
}

static const Example *find_missing(Search *search, Rows rows);

static const Example *find_missing_of(Search *search, Rows rows, Kind kind) {
    Rows kept = {0};
    search->steps_left -= (int64_t)rows.count / 8; // passing over a row is that much cheaper than keeping it
    EACH (row, rows)
        if (takes(row->cells->sketch, kind))
            PUSH(&search->arena, kept, *row);
    Strings labels = labels_in(search, kept);
    expand(search, kept, labels);
    const Example *example = find_missing(search, kept);
    return example ? describe(search, rows, kind, labels, example) : NULL;
}

// The keys that no row mentions all fare alike, so one of them is enough.
static const Example *find_missing_in(Search *search, Rows rows, const Type *family, const Map *mentioned) {
    if (!key_count(family))
        return find_missing_of(search, rows, (Kind){family});
    const Example *example = NULL;
    bool has_tried_other = false;
    for (size_t i = 0; !example && i < key_count(family) && search->steps_left >= 0; i++) {
        bool is_other = !map_get(mentioned, family, key_at(family, i));
        if (!is_other || !has_tried_other)
            example = find_missing_of(search, rows, (Kind){family, key_at(family, i)});
        has_tried_other |= is_other;
    }
    return example;
}

// Each type that some row mentions in a column must be covered there.
static const Example *find_missing(Search *search, Rows rows) {
    bool has_unguarded = false;
    EACH (row, rows) {
        if (!row->is_guarded && !row->demands)
            return NULL;
        has_unguarded |= !row->is_guarded;
    }
    if (search->steps_left < 0)
        return NULL;
    if (!rows.count || !rows.items[0].cells)
        return has_unguarded ? NULL : &ANY_VALUES;
    Types families = {0};
    Map mentioned = {.arena = &search->arena}; // (family, key); (family, family)
    EACH (row, rows) {
        const Sketch *first = row->cells->sketch;
        if (first && !map_get(&mentioned, first->family, first->family))
            PUSH(&search->arena, families, map_put(&mentioned, first->family, first->family, first->family));
        if (first)
            map_put(&mentioned, first->family, first->key, first);
    }
    const Example *example = families.count ? NULL : find_missing_of(search, rows, (Kind){0});
    for (size_t i = 0; !example && i < families.count; i++)
        example = find_missing_in(search, rows, families.items[i], &mentioned);
    return example;
}

const char *missing_value(Checker *checker, TypedArms arms, Span span) {
    enum { LONGEST_EXAMPLE = 300 };
    EACH (arm, arms)
        EACH (alternative, arm->alternatives)
            if (alternative->has_error)
                return NULL;
    Search search = {.steps_left = MAX_COVERAGE_STEPS};
    Rows rows = {0};
    EACH (arm, arms)
        EACH (alternative, arm->alternatives)
            PUSH(&search.arena, rows, new_row(&search, alternative->sketch, arm->guard));
    const Example *example = find_missing(&search, rows);
    const char *text = NULL;
    if (search.steps_left < 0)
        add_note(checker->diagnostics,
                 report_error(checker->diagnostics, span, "this match is too intricate to check: the limit is %d steps",
                              MAX_COVERAGE_STEPS),
                 "end it with '| _ => ...', or split it into nested matches");
    else if (example)
        text = arena_format(checker->arena, "%.*s%s", LONGEST_EXAMPLE, example->text,
                            strlen(example->text) > LONGEST_EXAMPLE ? "..." : "");
    arena_free(&search.arena);
    return text;
}

// ---- Unreachable arms. This errs on the side of silence, and a match that is too hard gets no warnings.

// Whether every value of the family that `later` takes passes what else `earlier` tests.
static bool refines(const Sketch *later, const Sketch *earlier) {
    return !earlier || !earlier->refinement || (later && later->refinement == earlier->refinement);
}

static bool is_useful(Search *search, Rows earlier, Row row);

static bool is_useful_for(Search *search, Rows earlier, Row row, Kind kind) {
    Rows kept = {0};
    search->steps_left -= (int64_t)earlier.count / 8;
    EACH (each, earlier)
        if (takes(each->cells->sketch, kind) && refines(row.cells->sketch, each->cells->sketch))
            PUSH(&search->arena, kept, *each);
    PUSH(&search->arena, kept, row);
    expand(search, kept, labels_in(search, kept));
    return is_useful(search, (Rows){kept.items, kept.count - 1}, kept.items[kept.count - 1]);
}

static bool is_useful(Search *search, Rows earlier, Row row) {
    if (search->steps_left < 0 || !earlier.count)
        return true;
    const Type *vouched = NULL;
    EACH (each, earlier) {
        if (!each->demands)
            return false;
        vouched = each->cells->sketch && each->cells->sketch->is_vouched ? each->cells->sketch->family : vouched;
    }
    const Sketch *first = row.cells->sketch;
    Kind kind = first ? (Kind){first->family, first->key} : (Kind){vouched};
    if (kind.key || !kind.family || !key_count(kind.family))
        return is_useful_for(search, earlier, row, kind);
    for (size_t i = 0; i < key_count(kind.family); i++)
        if (is_useful_for(search, earlier, row, (Kind){kind.family, key_at(kind.family, i)}))
            return true;
    return false;
}

void warn_of_unreachable_arms(Checker *checker, TypedArms arms) {
    Search search = {.steps_left = MAX_COVERAGE_STEPS};
    Rows earlier = {0};
    EACH (arm, arms) {
        bool is_reached = false;
        EACH (alternative, arm->alternatives) {
            Row row = new_row(&search, alternative->sketch, false);
            is_reached = is_reached || alternative->has_error || is_useful(&search, earlier, row);
            if (!arm->guard && !alternative->has_error)
                PUSH(&search.arena, earlier, row);
        }
        if (!is_reached)
            warn_of_unreachable_arm(checker, arm->alternatives.items[0].span);
    }
    arena_free(&search.arena);
}
