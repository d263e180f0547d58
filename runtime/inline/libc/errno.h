// As glibc has it.
int *__errno_location(void) __attribute__((const, nothrow));
#define errno (*__errno_location())
