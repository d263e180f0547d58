// Where one input ends and the next starts, in text that comes a line at a time.
#ifndef GTFL_BOUNDARY_H
#define GTFL_BOUNDARY_H

#include "gtfl/source.h"

typedef enum {
    ENDING_EMPTY,      // it has only blanks and comments
    ENDING_FINISHED,   // it is whole, or has an error that more text cannot mend
    ENDING_OPEN,       // it is whole, but its last line reads as if another will follow
    ENDING_UNFINISHED, // it needs more
    ENDING_IN_COMMENT,
} Ending;

typedef enum {
    OPENING_UNKNOWN, // it has no token yet
    OPENING_CONTINUES,
    OPENING_NEW_ITEM,
} Opening;

Ending ending_of(const char *bytes, size_t length);
// What the text does to whole items that stand before it, by the rule of column 1.
Opening opening_of(const char *bytes, size_t length);

#endif
