// fields and record_of, which treat a record as a dictionary.
//
// Types, shapes and labels are never freed, so only the labels that the program mentions get any. See Dictionary.
#include "reflection.h"

#include <stdlib.h>

typedef struct DictionaryEntry Entry;

static const Type *pair_type(void) {
    static const Type *type;
    return type = type ? type : tuple_type((const Type *[]){simple_type(TYPE_STRING), unknown_type()}, 2);
}

// Other pairs may be written to such an array, so its cells have no fixed descriptor.
static const GtflDescriptor *pairs_descriptor(void) {
    static const GtflSlot slot = {.offset = GTFL_ELEMENTS_OFFSET};
    static const GtflDescriptor *const no_descriptors[] = {NULL};
    static const GtflShape shape = {&slot, .descriptors = no_descriptors, .count = 1};
    static const GtflDescriptor *descriptor;
    if (!descriptor)
        descriptor = with_evidence(&(GtflDescriptor){TYPE_ARRAY, .shape = &shape, .element = pair_type()},
                                   identity_evidence(cells_type(TYPE_ARRAY, pair_type())), 0);
    return descriptor;
}

void gtfl_fields(const GtflDescriptor *record, void *payload, GtflValue *result, GtflPlace place) {
    static const GtflDescriptor *pair;
    pair = pair ? pair : record_descriptor(pair_type(), identity_evidence(pair_type()));
    FieldCursor cursor = fields_of((GtflValue){record, payload});
    int64_t count = (int64_t)(cursor.view->count + (cursor.others ? cursor.others->count : 0));
    char *array = allocate(array_size(count, sizeof(GtflValue)), GTFL_CELLS);
    memcpy(array, &count, sizeof(count));
    for (GtflValue *cell = (GtflValue *)(array + GTFL_ELEMENTS_OFFSET); next_field(&cursor); cell++) {
        GtflValue parts[] = {{base_descriptor(TYPE_STRING), (void *)cursor.label}, field_or_fail(&cursor, place)};
        *cell = new_record(pair, parts);
    }
    *result = (GtflValue){pairs_descriptor(), array};
}

static int compare_texts(const void *a, const void *b) {
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

// The running module's, interned and sorted.
static const Strings *mentioned_labels(void) {
    static Map tables;
    const char *const *listed = running_module()->labels;
    Strings *labels = map_get(&tables, (const void *)listed, NULL);
    if (labels)
        return labels;
    labels = NEW(&permanent, Strings, .count = 0);
    for (size_t i = 0; listed[i]; i++)
        PUSH(&permanent, *labels, intern(listed[i]));
    if (labels->count)
        qsort((void *)labels->items, labels->count, sizeof(const char *), compare_texts);
    return map_put(&tables, (const void *)listed, NULL, labels);
}

// NULL if the program never mentions it.
static const char *mentioned_label(const Strings *labels, const GtflString *name) {
    static Text encoded;
    text_truncate(&encoded, 0);
    encode_label(&encoded, name->bytes, (size_t)name->length);
    const char *key = text_string(&encoded);
    const char *const *found = labels->count
                                   ? (const char *const *)bsearch((const void *)&key, (const void *)labels->items,
                                                                  labels->count, sizeof(key), compare_texts)
                                   : NULL;
    return found ? *found : NULL;
}

typedef struct {
    const GtflString *label;
    enum { DROPPED, IN_SLOT, IN_DICTIONARY } home; // of equal labels, all but the last are dropped
    uint32_t index;                                // in that home
} TemplateLabel;

// What all records made from one sequence of labels share. It lies in the collected heap.
typedef struct {
    const void *mentioned; // the module's labels, on which the rest depends
    const GtflDescriptor *descriptor;
    size_t count, other_count, others_slot;
    TemplateLabel labels[];
} Template;

// The cache has a fixed size, so that labels from data take no memory for long.
enum { CACHED_TEMPLATES = 512, MOST_CACHED_BYTES = 16384 };

// The first bytes decide most comparisons, which spares a large object a cache miss for each.
typedef struct {
    uint64_t prefix;
    TemplateLabel *label;
} SortKey;

static SortKey sort_key(TemplateLabel *label) {
    uint64_t prefix = 0;
    for (int64_t i = 0; i < GTFL_WORD; i++)
        prefix = prefix << 8 | (i < label->label->length ? (unsigned char)label->label->bytes[i] : 0);
    return (SortKey){prefix, label};
}

// Equal labels keep their order.
static int compare_labels(const void *a, const void *b) {
    const SortKey *first = a, *second = b;
    if (first->prefix != second->prefix)
        return first->prefix < second->prefix ? -1 : 1;
    int order = compare_strings(first->label->label, second->label->label);
    return order ? order : (first->label > second->label) - (first->label < second->label);
}

// Gives each label its home, and returns the record's type.
static const Type *place_labels(Template *template, const SortKey *sorted) {
    static LIST(Field) fields;
    static LIST(TemplateLabel *) in_slots;
    const Strings *mentioned = mentioned_labels();
    fields.count = in_slots.count = 0;
    for (size_t i = 0; i < template->count; i++) {
        TemplateLabel *next = sorted[i].label;
        if (i + 1 < template->count && are_equal_strings(next->label, sorted[i + 1].label->label))
            continue;
        const char *label = mentioned_label(mentioned, next->label);
        if (label) {
            PUSH(&permanent, fields, {label, unknown_type(), LABEL_REQUIRED});
            PUSH(&permanent, in_slots, next);
        } else {
            *next = (TemplateLabel){next->label, IN_DICTIONARY, (uint32_t)template->other_count++};
        }
    }
    if (template->other_count)
        PUSH(&permanent, fields, {intern(OTHER_LABELS), unknown_type(), LABEL_REQUIRED});
    const Type *type = record_type(fields.items, fields.count, false);
    EACH (slot, in_slots) {
        (*slot)->home = IN_SLOT;
        (*slot)->index = (uint32_t)field_index(type, mentioned_label(mentioned, (*slot)->label));
    }
    return type;
}

static const Template *new_template(const GtflValue *pairs, size_t count) {
    SortKey *sorted = allocate((count + 1) * sizeof(SortKey), GTFL_NO_POINTERS);
    Template *template = allocate(sizeof(Template) + count * sizeof(TemplateLabel), GTFL_FIELDS);
    *template = (Template){(const void *)running_module()->labels, .count = count};
    for (size_t i = 0; i < count; i++) {
        template->labels[i] = (TemplateLabel){pairs[2 * i].payload, DROPPED};
        sorted[i] = sort_key(&template->labels[i]);
    }
    qsort(sorted, count, sizeof(SortKey), compare_labels);
    const Type *type = place_labels(template, sorted);
    template->descriptor = record_descriptor(type, initial_evidence(type, ground_type(TYPE_RECORD)));
    template->others_slot = template->other_count ? (size_t)field_index(type, intern(OTHER_LABELS)) : 0;
    return template;
}

static bool fits_template(const Template *template, const GtflValue *pairs, size_t count) {
    if (!template || template->count != count || template->mentioned != (const void *)running_module()->labels)
        return false;
    for (size_t i = 0; i < count; i++) {
        const GtflString *known = template->labels[i].label, *label = pairs[2 * i].payload;
        if (known != label && !are_equal_strings(known, label))
            return false;
    }
    return true;
}

static const Template *template_for(const GtflValue *pairs, size_t count) {
    static const Template *cache[CACHED_TEMPLATES];
    size_t hash = count, bytes = count * sizeof(Entry);
    for (size_t i = 0; i < count; i++) {
        const GtflString *label = pairs[2 * i].payload;
        uint64_t last = tail_word(label);
        hash = hash_combine(hash + (unsigned char)label->bytes[0], last ^ last >> 32);
        bytes += (size_t)label->length;
    }
    const Template **cached = &cache[hash % CACHED_TEMPLATES];
    if (LIKELY(fits_template(*cached, pairs, count)))
        return *cached;
    add_roots((char *)cache, (char *)(cache + CACHED_TEMPLATES));
    const Template *template = new_template(pairs, count);
    if (bytes <= MOST_CACHED_BYTES)
        *cached = template;
    return template;
}

static Dictionary *new_dictionary(const Template *template, const GtflValue *pairs) {
    Dictionary *others = allocate(sizeof(Dictionary) + template->other_count * sizeof(Entry), GTFL_FIELDS);
    others->count = template->other_count;
    for (size_t i = 0; i < template->count; i++)
        if (template->labels[i].home == IN_DICTIONARY)
            others->entries[template->labels[i].index] = (Entry){template->labels[i].label, pairs[2 * i + 1]};
    return others;
}

GtflValue record_of_pairs(const GtflValue *pairs, size_t count) {
    if (UNLIKELY(count > UINT32_MAX))
        fail_for_memory();
    const Template *template = template_for(pairs, count);
    Dictionary *others = template->other_count ? new_dictionary(template, pairs) : NULL;
    if (!count)
        return (GtflValue){template->descriptor};
    GtflValue *slots = allocate(template->descriptor->shape->count * sizeof(GtflValue), GTFL_FIELDS);
    for (size_t i = 0; template->other_count < count && i < count; i++)
        if (template->labels[i].home == IN_SLOT)
            slots[template->labels[i].index] = pairs[2 * i + 1];
    if (others)
        slots[template->others_slot] = (GtflValue){base_descriptor(TYPE_STRING), others};
    return (GtflValue){template->descriptor, slots};
}

void gtfl_record_of(const GtflDescriptor *pairs, void *payload, GtflValue *result, GtflPlace place) {
    size_t count = cell_count((GtflValue){pairs, payload});
    // Fetching does not allocate, so nothing that is put here is younger.
    GtflValue *flat = allocate((2 * count + 1) * sizeof(GtflValue), GTFL_FIELDS);
    for (size_t i = 0; i < count; i++) {
        Part *element = view_of(pairs, cells_type(TYPE_ARRAY, pair_type()))->parts;
        GtflValue pair = fetch_or_fail(element, payload, i, place);
        Part *parts = view_of(pair.descriptor, pair_type())->parts;
        flat[2 * i] = fetch_or_fail(&parts[0], pair.payload, 0, place);
        flat[2 * i + 1] = fetch_or_fail(&parts[1], pair.payload, 0, place);
    }
    *result = record_of_pairs(flat, count);
}
