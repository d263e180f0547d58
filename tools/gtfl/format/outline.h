// What formatting must not change, as bytes that can be compared.
#ifndef GTFL_FORMAT_OUTLINE_H
#define GTFL_FORMAT_OUTLINE_H

#include "gtfl/syntax.h"

// Two trees have the same outline just if they differ in nothing but their places.
void outline_items(Text *out, Items items);

#endif
