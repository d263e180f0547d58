// What the natives in this folder can use of the runtime, besides runtime.h. Each is a member of libgtfl.a of its own,
// so that only a program that calls it needs its system library, and so it sees only the names that start with gtfl_.
#ifndef GTFL_RUNTIME_EXPORTS_H
#define GTFL_RUNTIME_EXPORTS_H

#include "gtfl/runtime.h"

// Its bytes are aligned to a word, and are for the caller to fill.
GtflString *gtfl_allocate_string(size_t length);
GtflString *gtfl_new_string(const char *bytes, size_t length);
_Noreturn void gtfl_fail_for_memory(void);

#endif
