// The fast paths are always compiled with NDEBUG.
#define assert(condition) ((void)0)
#define static_assert _Static_assert
