// The data types of the standard library that reflection sees by their contents.
//
// Their insides include spare cells that hold no value at all, so nothing else may look there. Each has one
// constructor, whose first fields are as given here. The runtime and the stepper each turn one into plain values.
#ifndef GTFL_CONTAINER_H
#define GTFL_CONTAINER_H

#include <stdbool.h>

typedef enum {
    CONTAINER_NONE,
    CONTAINER_VECTOR, // Ref (Array a), and a Ref Int for how many of those are in use
    CONTAINER_BUFFER, // Ref String, likewise
    CONTAINER_TABLE,  // Ref [keys, values, tags: Array Int], likewise; an entry with a negative tag has been removed
    CONTAINER_HEAP,   // Ref (Array (key, value, Int)), likewise; the Ints give the order of insertion
    CONTAINER_SET,    // a table, of which only the keys count
    CONTAINER_MAP,    // a tree whose nodes start with: left, key, value, right
} Container;

// Whether two of these can be equal although their contents are listed in different orders.
static inline bool is_unordered(Container container) {
    return container == CONTAINER_TABLE || container == CONTAINER_HEAP || container == CONTAINER_SET;
}

#endif
