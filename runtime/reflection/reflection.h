// Taking any value apart, and making records, by the layouts that descriptors give.
#ifndef GTFL_REFLECTION_H
#define GTFL_REFLECTION_H

#include "../internal.h"

// ---- Views (view.c)

// How to fetch one field, or any element, at some type.
typedef struct {
    const GtflSlot *slot;
    const Type *type;
    const GtflString *label;
    bool is_checked;
    GtflCheck check;
} Part;

// The parts that a descriptor's values have at some type. At ?, those of a record are its visible fields.
typedef struct {
    Part *parts;
    size_t count;
    const GtflSlot *others; // holds a Dictionary, if there is one and it is visible
    size_t tuple_size;      // 0 for any other record
} View;

// The fields of a record from record_of whose labels the program never mentions. It cannot tell those labels apart
// but by reflection, so they all have the evidence of the one label OTHER_LABELS, and need no shape of their own.
typedef struct {
    size_t count;
    struct DictionaryEntry {
        const GtflString *label;
        GtflValue value;
    } entries[]; // sorted by label
} Dictionary;

// Goes over a record's visible fields in the order of their labels.
typedef struct {
    const View *view;
    const char *object;
    const Dictionary *others;
    size_t next_part, next_other;
    const GtflString *label;
    Part *part; // NULL at a field of the dictionary
} FieldCursor;

// The type must be ?, or one to which the values have been cast.
const View *view_of(const GtflDescriptor *descriptor, const Type *type);
FieldCursor fields_of(GtflValue record);
bool next_field(FieldCursor *cursor);
// As it is stored, without what the record's evidence says of it.
GtflValue stored_field(const FieldCursor *cursor);
GtflValue fetch_field(const FieldCursor *cursor);
_Noreturn void fail_to_fetch(const Part *part, GtflValue stored, GtflPlace place);

// An object that holds nothing is a null pointer.
static inline GtflValue stored_part(const GtflSlot *slot, const char *object, size_t index) {
    if (slot->is_inline)
        return (GtflValue){slot->fixed, (void *)(object + slot->offset)};
    return load_slot(slot->fixed, object ? object + slot->offset + index * slot_size(slot->fixed) : "");
}

// The value has no descriptor if its evidence fails. A field's index is 0.
static inline GtflValue fetch_part(Part *part, const char *object, size_t index) {
    GtflValue value = stored_part(part->slot, object, index);
    if (part->is_checked)
        value.descriptor = test(value.descriptor, &part->check);
    return value;
}

// The same as stored_part, also where the compiler has not prepared the value for reflection, so that the part may be
// flat. The descriptor is NULL if it is out of reach.
GtflValue any_part(const GtflSlot *slot, const char *object, size_t index);

static inline GtflValue fetch_or_fail(Part *part, const char *object, size_t index, GtflPlace place) {
    GtflValue value = fetch_part(part, object, index);
    if (UNLIKELY(!value.descriptor))
        fail_to_fetch(part, stored_part(part->slot, object, index), place);
    return value;
}

static inline GtflValue field_or_fail(const FieldCursor *cursor, GtflPlace place) {
    return cursor->part ? fetch_or_fail(cursor->part, cursor->object, 0, place) : stored_field(cursor);
}

static inline size_t cell_count(GtflValue cells) {
    return cells.descriptor->kind == TYPE_ARRAY ? (size_t)(uintptr_t)load_word(cells.payload) : 1;
}

// A value of a data type.
typedef struct {
    size_t index;
    const GtflConstructor *constructor;
    const GtflSlot *slots;
    const char *object;
} Variant;

static inline Variant variant_of(GtflValue data) {
    const GtflShape *shape = data.descriptor->shape;
    bool is_tagged = shape->count <= GTFL_POINTER_TAGS;
    uintptr_t tag = is_tagged ? (uintptr_t)data.payload % GTFL_POINTER_TAGS : (uintptr_t)load_word(data.payload);
    const GtflConstructor *constructor = &shape->constructors[tag];
    return (Variant){tag, constructor, constructor->slot_count ? shape->slots + constructor->first_slot : NULL,
                     (const char *)((uintptr_t)data.payload - (is_tagged ? tag : 0))};
}

// ---- The standard library's containers (contents.c)

static inline Container container_of(GtflValue value) {
    return value.descriptor->kind == TYPE_DATA ? (Container)value.descriptor->shape->container : CONTAINER_NONE;
}

// A new array of its elements or of its pairs of key and value; for a buffer, a string.
GtflValue contents_of(GtflValue value);
// What a container that holds itself meets again. NULL for a map, which cannot.
const void *identity_of(GtflValue value);
// The key of an element of those contents.
GtflValue key_of_entry(Container container, GtflValue entry);

// ---- Walks over a value, for comparing (compare.c) and hashing (hash.c)

// The cells that a walk is inside. Only a deep walk needs a table.
enum { LISTED_CELLS = 16 };

typedef struct {
    GtflPlace place;
    bool orders;
    size_t depth;
    const void *listed[LISTED_CELLS];
} Walk;

void start_walk(Walk *walk, bool orders, GtflPlace place);
void enter_cells(Walk *walk, const void *cells);
void leave_cells(Walk *walk, const void *cells);
// Adds the value to the hash so far.
uint64_t add_to_hash(Walk *walk, uint64_t hash, GtflValue value);

// Shows a value that has no parts, other than a string (show.c).
void append_scalar(Text *out, GtflValue value, bool is_argument);

// ---- Records and arrays that the runtime makes (record.c). Each of their slots holds a descriptor and a payload.

// A new Array ?, whose elements are to be set before it is used.
GtflValue new_array(size_t count);

static inline GtflValue *elements_of(GtflValue array) {
    return (GtflValue *)((char *)array.payload + GTFL_ELEMENTS_OFFSET);
}

// For records with the labels of `type`.
const GtflDescriptor *record_descriptor(const Type *type, const Evidence *evidence);
// The fields are in the order of their labels, and must be where the collector looks.
GtflValue new_record(const GtflDescriptor *descriptor, const GtflValue *fields);
// What record_of makes (dictionary.c). Labels and values alternate, and must be where the collector looks.
GtflValue record_of_pairs(const GtflValue *pairs, size_t count);

#endif
