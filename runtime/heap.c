// The Boehm collector, behind inline free lists.
//
// Only one thread at a time runs GTFL code, and on one known stack. So no thread is registered with the collector, none
// is ever stopped, and the roots are that stack and the modules' globals alone.
#include "internal.h"

#define GC_THREADS
#define GC_NO_THREAD_REDIRECTS
#include <gc/gc.h>
#include <gc/gc_inline.h>
#include <gc/gc_mark.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/mman.h>

static const size_t LEAST_ALLOWANCE = (size_t)4 << 20, SMALL_HEAP = (size_t)256 << 10, HEAP_STEP = (size_t)32 << 20;
enum { PAGE_BYTES = 4096, CACHE_LINE = 64, RESERVE_BYTES = 8 * PAGE_BYTES };

typedef struct {
    char *start, *end;
} Roots;

void *gtfl_free_lists[2][GTFL_SMALL_GRANULES + 1];
static LIST(Roots) roots;
static GC_push_other_roots_proc push_earlier_roots;
static int kinds[2];
static int recovery_kind;
static void *reserve;
static bool is_started, has_failed;
static size_t allowance; // bytes to allocate before asking again whether to collect
static size_t stress_interval, stress_count;

void add_roots(char *start, char *end) {
    EACH (known, roots)
        if (known->start == start)
            return;
    PUSH(&permanent, roots, {start, end});
}

// The free lists are not roots, so a collection takes back what is on them.
static void push_roots(void) {
    memset((void *)gtfl_free_lists, 0, sizeof(gtfl_free_lists));
    EACH (known, roots)
        GC_push_all(known->start, known->end);
    if (active_stack_top())
        GC_push_all(__builtin_frame_address(0), active_stack_top());
    if (push_earlier_roots)
        push_earlier_roots();
}

// The collector claims two signals for stopping threads, which we never do.
static void start_collector(void) {
    int signals[] = {GC_get_suspend_signal(), GC_get_thr_restart_signal()};
    struct sigaction actions[COUNT_OF(signals)];
    sigset_t mask;
    for (size_t i = 0; i < COUNT_OF(signals); i++)
        sigaction(signals[i], NULL, &actions[i]);
    pthread_sigmask(SIG_SETMASK, NULL, &mask);
    GC_set_no_dls(1);
    GC_set_all_interior_pointers(1);
    GC_set_dont_precollect(1);
    GC_set_warn_proc(GC_ignore_warn_proc);
    GC_set_stackbottom(NULL, &(struct GC_stack_base){.mem_base = active_stack_top()});
    GC_init();
    GC_clear_roots();
    GC_unregister_my_thread();
    GC_set_disable_automatic_collection(1);
    GC_set_max_heap_size(memory_limit() / 4 * 3);
    pthread_sigmask(SIG_SETMASK, &mask, NULL);
    for (size_t i = 0; i < COUNT_OF(signals); i++)
        sigaction(signals[i], &actions[i], NULL);
}

static void start_heap(void) {
    if (GC_is_init_called()) // by the runtime in another shared library
        push_earlier_roots = GC_get_push_other_roots();
    else
        start_collector();
    GC_set_push_other_roots(push_roots);
    // The collector's own scanned kind skips an object's last word, which it takes for padding.
    kinds[true] = (int)GC_new_kind(GC_new_free_list(), GC_DS_LENGTH, true, true);
    kinds[false] = GC_I_PTRFREE;
    recovery_kind = (int)GC_new_kind(GC_new_free_list(), GC_DS_LENGTH, false, false);
    reserve = GC_malloc_atomic_uncollectable(RESERVE_BYTES);
    const char *interval = getenv("GTFL_COLLECT_EVERY");
    stress_interval = interval ? strtoul(interval, NULL, 10) : 0;
    allowance = LEAST_ALLOWANCE;
    is_started = true;
}

// What earlier calls left below the stack pointer would otherwise show through the collector's own frames.
static __attribute__((noinline)) void clear_dead_stack(void) {
    char dead[8192];
    explicit_bzero(dead, sizeof(dead));
}

static size_t memory_in_use(void) {
    size_t stack = (size_t)(active_stack_top() - (char *)__builtin_frame_address(0));
    return GC_get_heap_size() - GC_get_free_bytes() + stack;
}

// After a failed allocation, the collector's next collection assumes a registered thread, unless it has first made a
// new free list. The reserve gives it the room for one.
static void recover(void) {
    GC_free(reserve);
    reserve = NULL;
    has_failed = !GC_generic_malloc(GTFL_GRANULE, recovery_kind);
    if (has_failed)
        fail_for_memory();
}

static __attribute__((noinline)) void collect(void) {
    if (has_failed)
        recover();
    __builtin_unwind_init(); // puts the registers where the stack's scan finds them
    clear_dead_stack();
    GC_gcollect();
    if (!reserve)
        has_failed = !(reserve = GC_malloc_atomic_uncollectable(RESERVE_BYTES / 2));
    allowance = LEAST_ALLOWANCE;
    // Under stress a large heap is still collected less often, so that a test ends.
    stress_count = stress_interval ? stress_interval + memory_in_use() / PAGE_BYTES : 0;
}

// It is due once the new objects are 80% of the old. The collector does not tell how much survived it, but the gaps
// between survivors are filled before any fresh block is taken, so the old are what is in use less what is new.
static bool is_collection_due(void) {
    size_t allocated = GC_get_bytes_since_gc() - GC_get_expl_freed_bytes_since_gc();
    if (allocated < allowance)
        return false;
    allowance = memory_in_use() / 9 * 4;
    return allocated >= allowance;
}

// Faults on fresh pages can cost more than collecting does, so a heap that is not small grows by huge pages. The
// collector does not tell where it grew, but an object that takes up the new room does, and is never touched.
static void make_room(size_t size) {
    static size_t refused_at; // under a tight limit, the collector's own smaller steps take over
    size_t heap = GC_get_heap_size(), step = size + HEAP_STEP;
    if (GC_get_free_bytes() + GC_get_unmapped_bytes() > size + PAGE_BYTES || heap + size < SMALL_HEAP || refused_at)
        return;
    char *room = step > size && GC_expand_hp(step) ? GC_malloc_atomic_uncollectable(step - 2 * PAGE_BYTES) : NULL;
    if (room)
        madvise(room, step - PAGE_BYTES, MADV_HUGEPAGE);
    else
        refused_at = heap;
    GC_free(room);
}

// The collector starts every large object on a page, so the rows of a matrix would all compete for the same few places
// in the processor's caches. Each is moved along by a different part of the room that it has left over.
static void *take_large(size_t size, bool has_pointers) {
    static size_t turn;
    size_t room = (PAGE_BYTES - (size + 1) % PAGE_BYTES) % PAGE_BYTES;
    room += room < PAGE_BYTES / 8 ? PAGE_BYTES : 0;
    size_t shift = turn++ % (room / CACHE_LINE) * CACHE_LINE;

    char *object = GC_generic_malloc(size + shift, kinds[has_pointers]);
    return object ? object + shift : NULL;
}

static void *take(size_t size, bool has_pointers) {
    if (size >= PAGE_BYTES / 2)
        return take_large(size, has_pointers);
    size_t granules = (size + GTFL_GRANULE - 1) / GTFL_GRANULE;
    if (granules > GTFL_SMALL_GRANULES || stress_interval)
        return GC_generic_malloc(size, kinds[has_pointers]);
    void *list = NULL;
    GC_generic_malloc_many(granules * GTFL_GRANULE, kinds[has_pointers], &list);

    if (list)
        gtfl_free_lists[has_pointers][granules] = GC_NEXT(list);
    return list;
}

void *gtfl_allocate_slowly(size_t size, bool has_pointers) {
    if (!is_started)
        start_heap();
    if (is_collection_due() || (stress_interval && stress_count-- <= 1))
        collect();
    make_room(size);
    void *object = take(size, has_pointers);
    if (!object) {
        has_failed = true;
        collect();
        object = take(size, has_pointers);
    }
    has_failed |= !object;
    if (!object)
        fail_for_memory();
    return object;
}
