// Finds slots for new objects. Compiled code takes small ones from gtfl_free_slots, which this refills.
#include "heap.h"

// A small class has objects of exactly its size, so no padding is ever scanned. Medium ones go up in steps of an
// eighth.
enum {
    SMALL_BITS = 8,
    MEDIUM_BITS = 17,
    STEP_BITS = 3,
    CLASS_COUNT = GTFL_SMALL_WORDS + 1 + ((MEDIUM_BITS - SMALL_BITS) << STEP_BITS),
};

_Static_assert(GTFL_SMALL_SIZE == 1 << SMALL_BITS, "medium classes start where small ones end");

enum {
    LEAST_MEDIUM_SLOTS = 4, // in a span, so that at most a fifth of it is wasted
    CACHE_LINE = 64,
    CACHE_WAY = 4096,
    LINES_BETWEEN_STARTS = 5, // odd, so that every line of a way gets its turn
};

typedef struct {
    HeapSpan *current, *open;
    size_t group; // of the current span
} Class;

GtflSlots gtfl_free_slots[GTFL_CONTENTS_COUNT][GTFL_SMALL_WORDS + 1];
static Class classes[GTFL_CONTENTS_COUNT][CLASS_COUNT];

// Rounds the size up to that of its class.
static size_t class_index(size_t *size) {
    if (*size <= GTFL_SMALL_SIZE)
        return *size / GTFL_WORD;
    size_t bits = 63 - (size_t)__builtin_clzll(*size - 1), steps = ((*size - 1) >> (bits - STEP_BITS)) + 1;
    *size = steps << (bits - STEP_BITS);
    return GTFL_SMALL_WORDS + ((bits - SMALL_BITS) << STEP_BITS) + steps - (1 << STEP_BITS);
}

static bool is_large(size_t size) {
    return size > 1 << MEDIUM_BITS;
}

// If larger objects all started on a page, the rows of a matrix would compete for the same few places in the
// processor's caches. So their spans start at differing offsets.
static HeapSpan *new_span(size_t size, GtflContents contents) {
    static size_t turn;
    size_t room = PAGE_BYTES, shift = 0;
    if (size > GTFL_SMALL_SIZE) {
        shift = turn++ * LINES_BETWEEN_STARTS * CACHE_LINE % CACHE_WAY;
        room = shift + (is_large(size) ? size : LEAST_MEDIUM_SLOTS * size + PAGE_BYTES);
    }
    HeapSpan *span = take_pages((room + PAGE_BYTES - 1) / PAGE_BYTES);
    if (!span)
        return NULL;
    span->start += shift;
    span->slot_size = size;
    span->slot_count = is_large(size) ? 1 : (uint32_t)(((size_t)span->page_count * PAGE_BYTES - shift) / size);
    span->length = span->slot_count * size;
    span->reciprocal = is_large(size) ? 0 : ((uint64_t)1 << RECIPROCAL_BITS) / size + 1;
    span->contents = contents;
    span->old_count = 0;
    memset(span->groups, 0, group_count(span) * sizeof(Group));
    return span;
}

// Moves the class on to a group with free slots, and returns them. There are none if the heap is full.
static uint64_t find_slots(Class *class, size_t size, GtflContents contents) {
    for (;;) {
        HeapSpan *span = class->current;
        for (; span && class->group < group_count(span); class->group++) {
            size_t left = span->slot_count - class->group * GROUP_SLOTS;
            uint64_t slots = ~span->groups[class->group].used & (left < GROUP_SLOTS ? (1ULL << left) - 1 : ~0ULL);
            if (slots)
                return slots;
        }
        span = class->open ? class->open : new_span(size, contents);
        *class = (Class){span, class->open ? span->next_open : NULL};
        if (!span)
            return 0;
        add_to_nursery(span);
    }
}

static char *take_large(size_t size, GtflContents contents) {
    HeapSpan *span = new_span(size, contents);
    if (!span)
        return NULL;
    add_to_nursery(span);
    span->groups[0] = (Group){1, 1};
    nursery.allocated += size;
    return span->start;
}

// Under stress, the next collection must come soon, but compiled code must still get to allocate by itself.
static uint64_t few_of(uint64_t slots) {
    enum { MOST_SLOTS_UNDER_STRESS = 3 };
    static size_t turn;
    uint64_t rest = slots;
    for (size_t count = 1 + turn++ % MOST_SLOTS_UNDER_STRESS; count; count--)
        rest &= rest - 1;
    return slots ^ rest;
}

static char *take_from_class(size_t *size, GtflContents contents) {
    size_t index = class_index(size);
    Class *class = &classes[contents][index];
    uint64_t slots = find_slots(class, *size, contents);
    if (!slots)
        return NULL;
    if (nursery.is_stressed)
        slots = few_of(slots);
    if (index > GTFL_SMALL_WORDS)
        slots &= -slots;
    else
        gtfl_free_slots[contents][index] =
            (GtflSlots){slots & (slots - 1), first_slot(class->current, class->group, 1)};
    Group *group = &class->current->groups[class->group];
    assert(class->current->slot_size == *size && class->current->contents == contents && !(group->used & slots));
    group->used |= slots;
    group->unmarked |= slots;
    nursery.allocated += slots_in(slots) * *size;
    return first_slot(class->current, class->group, slots);
}

static void *take(size_t size, GtflContents contents) {
    char *object = is_large(size) ? take_large(size, contents) : take_from_class(&size, contents);
    if (object && contents != GTFL_NO_POINTERS && (contents == GTFL_CELLS || size > GTFL_SMALL_SIZE))
        memset(object, 0, size);
    return object;
}

void *gtfl_allocate_slowly(size_t size, GtflContents contents) {
    assert(size > 0);
    size = round_up(size, GTFL_WORD);
    if (nursery.allocated >= nursery.allowance)
        collect_if_due();
    void *object = take(size, contents);
    if (!object && collect_for_room())
        object = take(size, contents);
    if (!object)
        fail_for_memory();
    return object;
}

void *gtfl_allocate_any(size_t size, GtflContents contents) {
    return allocate(size, contents);
}

void stop_allocating(void) {
    for (size_t contents = 0; contents < GTFL_CONTENTS_COUNT; contents++) {
        for (size_t index = 0; index < CLASS_COUNT; index++) {
            Class *class = &classes[contents][index];
            uint64_t unused = index <= GTFL_SMALL_WORDS ? gtfl_free_slots[contents][index].free : 0;
            if (unused) {
                class->current->groups[class->group].used &= ~unused;
                class->current->groups[class->group].unmarked &= ~unused;
            }
            class->current = NULL;
        }
    }
    memset(gtfl_free_slots, 0, sizeof(gtfl_free_slots));
}

void open_span(HeapSpan *span) {
    size_t size = span->slot_size;
    Class *class = &classes[span->contents][class_index(&size)];
    span->next_open = class->open;
    class->open = span;
}

void close_spans(void) {
    memset(classes, 0, sizeof(classes));
}
