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

// Until they are sorted and the repeated ones dropped, entries keep their position in the place of their value.
static int compare_entries(const void *a, const void *b) {
    const Entry *first = a, *second = b;
    int order = compare_strings(first->label, second->label);
    return order ? order : (uintptr_t)first->value.payload > (uintptr_t)second->value.payload ? 1 : -1;
}

static Entry read_entry(GtflValue pairs, size_t index, GtflPlace place) {
    Part *element = view_of(pairs.descriptor, cells_type(TYPE_ARRAY, pair_type()))->parts;
    GtflValue pair = fetch_or_fail(element, pairs.payload, index, place);
    Part *parts = view_of(pair.descriptor, pair_type())->parts;
    const GtflString *label = fetch_or_fail(&parts[0], pair.payload, 0, place).payload;
    return (Entry){label, fetch_or_fail(&parts[1], pair.payload, 0, place)};
}

// Sorted, with the last of equal labels. Nothing allocates while it is filled.
static Dictionary *read_entries(GtflValue pairs, GtflPlace place) {
    size_t count = cell_count(pairs), size = sizeof(Dictionary) + count * sizeof(Entry);
    Dictionary *all = memset(allocate(size, GTFL_FIELDS), 0, size);
    for (size_t i = 0; i < count; i++)
        all->entries[i] = (Entry){read_entry(pairs, i, place).label, {.payload = (void *)i}};
    qsort(all->entries, count, sizeof(Entry), compare_entries);
    for (size_t i = 0; i < count; i++)
        if (i + 1 == count || !are_equal_strings(all->entries[i].label, all->entries[i + 1].label))
            all->entries[all->count++] = read_entry(pairs, (size_t)all->entries[i].value.payload, place);
    return all;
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

// Makes the record with the mentioned labels, and leaves the other entries in the dictionary.
static GtflValue split_entries(Dictionary *all) {
    static LIST(Field) fields;
    const Strings *labels = mentioned_labels();
    size_t size = (min_size(all->count, labels->count) + 1) * sizeof(Entry), other_count = 0;
    Entry *slots = memset(allocate(size, GTFL_FIELDS), 0, size); // the collector must go on seeing them
    fields.count = 0;
    for (size_t i = 0; i < all->count; i++) {
        const char *label = mentioned_label(labels, all->entries[i].label);
        if (label) {
            slots[fields.count] = (Entry){(const void *)label, all->entries[i].value};
            PUSH(&permanent, fields, {label, unknown_type(), LABEL_REQUIRED});
        } else {
            all->entries[other_count++] = all->entries[i];
        }
    }
    all->count = other_count;
    if (other_count) {
        slots[fields.count] = (Entry){(const void *)intern(OTHER_LABELS), {base_descriptor(TYPE_STRING), all}};
        PUSH(&permanent, fields, {intern(OTHER_LABELS), unknown_type(), LABEL_REQUIRED});
    }
    const Type *type = record_type(fields.items, fields.count, false);
    GtflValue *values = fields.count ? allocate(fields.count * sizeof(GtflValue), GTFL_FIELDS) : NULL;
    for (size_t i = 0; i < fields.count; i++)
        values[field_index(type, (const void *)slots[i].label)] = slots[i].value;
    return (GtflValue){record_descriptor(type, initial_evidence(type, ground_type(TYPE_RECORD))), values};
}

void gtfl_record_of(const GtflDescriptor *pairs, void *payload, GtflValue *result, GtflPlace place) {
    *result = split_entries(read_entries((GtflValue){pairs, payload}, place));
}
