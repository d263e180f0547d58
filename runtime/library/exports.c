// Global names for what the natives in linked/, and the REPL, need of the runtime.
#include "linked/exports.h"
#include "../internal.h"

GtflString *gtfl_allocate_string(size_t length) {
    return allocate_string(length);
}

GtflString *gtfl_new_string(const char *bytes, size_t length) {
    return new_string(bytes, length);
}

void gtfl_fail_for_memory(void) {
    fail_for_memory();
}

Reader *gtfl_standard_input(void) {
    return standard_input();
}
