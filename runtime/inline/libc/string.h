// The headers in this folder are all that the fast paths use of the C library. They stand in for those of a target that
// is not this machine, which need not be installed.
#include <stddef.h>

void *memchr(const void *bytes, int byte, size_t size);
int memcmp(const void *a, const void *b, size_t size);
void *memcpy(void *to, const void *from, size_t size);
void *memmove(void *to, const void *from, size_t size);
void *memset(void *bytes, int byte, size_t size);
size_t strlen(const char *string);
