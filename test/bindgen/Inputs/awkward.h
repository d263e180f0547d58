/* What is hard to bind. awkward.c defines the functions that have no body here. */
#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* ---- Names */

int match(int end);
int match_(int end);
int ref(void);
int c(void);
int Capital(void);
int renamed(int) __asm__("real_name");
int dotted(void) __asm__("dotted.1");
int with$dollar(void);
struct stat { int size; };
int stat(struct stat *result) __asm__("own_stat");
typedef struct foo { int a; } foo;
typedef struct Foo { double b; } Foo;
typedef int string, Int, option;
enum { None, True, Array };
#define alias_of_match match

/* ---- Constants */

enum colour { RED, GREEN = 5, BLUE = -1 };
typedef enum { HUGE_FLAG = 0x80000000u } flags;
#define SHIFTED (1 << GREEN) // thirty-two
#define LEAST INT64_MIN
#define ALL_BITS UINT64_MAX
#define LETTER 'a'
#define THIRD (1.0 / 3)
#define TINY -1e-300
#define ENDLESS __builtin_inf()
#define TEXT ("a\0b\"\\\n{x}" "\xff" "é")
#define WIDE L"wide"
#define FAILED ((void *)-1)
#define SIZE_OF_FOO sizeof(Foo)
#define TODAY __DATE__
#define OPEN {
#define UNBALANCED (1
#define INDIRECT OPEN 2
#define A_LIST 1, 2
#define A_TYPE unsigned long
#define TWICE(x) (2 * (x))
#define GONE 1
#undef GONE
#define CHANGED 1
#undef CHANGED
#define CHANGED 2
static const int LIMIT = 40 + 2;

/* ---- Structs */

struct tree;
struct forest { struct tree *first; int count; };
struct tree { struct forest *home; struct tree *next; };

struct bits { char tag; unsigned low : 3; signed high : 9; short after; };
union number { int32_t whole; float real; unsigned char parts[4]; };
struct tagged {
    int kind; // which member holds
    union { int64_t integer; double real; };
    struct { short x, y; };
    struct { char inner; long outer; } named;
    union { int a; char *b; } choice;
};
struct __attribute__((packed)) packed { char first; int32_t second; char third; };
struct spaced { char first; int second __attribute__((aligned(16))); char third; };
struct __attribute__((aligned(64))) line { int value; };
struct flexible { short length; double values[]; };
struct precise { char before; long double value; char after; };
struct grid { int cells[2][3]; char name[8]; struct packed one; Foo pair[2]; bool flag; };
struct table { struct { void (*run)(void); } rows[2]; };
struct empty {};
struct hooks { int (*twice)(int); };
typedef struct { int hidden; } *handle;

void fill_bits(struct bits *);
void fill_tagged(struct tagged *);
void fill_packed(struct packed *);
void fill_spaced(struct spaced *);
void fill_precise(struct precise *);
void fill_grid(struct grid *);
struct flexible *some_flexible(void);
struct line *some_line(void);
int run_hooks(const struct hooks *hooks);
handle some_handle(void);
size_t size_of(const char *name);

/* ---- By value */

typedef struct { float x, y; } point;
union word { long whole; void *address; };
point halve(point p);
struct bits same_bits(struct bits bits);
union word next_word(union word word);
union number next_number(union number number);
struct packed same_packed(struct packed packed);
struct spaced same_spaced(struct spaced spaced);
struct tagged same_tagged(struct tagged tagged);

/* ---- Functions */

int formatted(const char *format, ...);
int listed(const char *format, va_list arguments);
long double precisely(long double);
__int128 widest(void);
void withdrawn(void) __attribute__((unavailable));
static int nowhere(void);
char same_char(char letter);
int old_style();
double total(const double *values, size_t count);
void double_all(int *values, int count);
void divide(int a, int b, int *quotient, int *rest) __attribute__((nonnull(3)));
const char *name_of(enum colour colour);
char *copy_of(const char *text) __attribute__((malloc));
int count_words(char *const words[]);
int each(int limit, int (*visit)(const char *name, int index));

typedef void (*destructor)(void *);
#define KEEP ((destructor)-1)
int is_keep(destructor destroy);

/* ---- Through C */

extern int counter;
extern const char greeting[];
extern Foo shared_foo;
extern void marker;

static inline point add(point a, point b) { return (point){a.x + b.x, a.y + b.y}; }
static inline const char *skip(const char *text, bool twice) { return text + 1 + twice; }
static inline int apply(int (*function)(int), int value) { return function(value); }
#define apply(function, value) 0
inline int plain_inline(int value) { return value + 1; }
void never_defined(void);
static inline void calls_undefined(void) { never_defined(); }
