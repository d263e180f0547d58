// The calls in progress: finding them on the stack, and listing them.
//
// The C library's backtrace gives the return addresses. It loads the unwinder only when it is first called, so a
// program that does not fail needs none. The compiler has put a mark before each call, which names its frame and,
// through that, the functions that were inlined there.
#include "report.h"

#include <execinfo.h>
#include <stdlib.h>

// In frames: the longest run that is found to repeat, and how many lines stand before and after those left out.
enum { LONGEST_CYCLE = 12, FIRST_LINES = 30, LAST_LINES = 10 };
// How much of a full stack is looked at, and how many of its calls are named.
enum { OVERFLOW_SAMPLE = 2000, MOST_RECURRING = 12 };

GtflTailCall gtfl_tail_call;

void capture_calls(Scene *scene, size_t most) {
    enum { USUAL_DEPTH = 256 };
    scene->tail_call = gtfl_tail_call;
    scene->depth = 0;
    for (size_t room = min_size(most, USUAL_DEPTH);; room = most) {
        void **addresses = (void **)realloc((void *)scene->return_addresses, room * sizeof(void *));
        if (!addresses)
            return;
        scene->return_addresses = addresses;
        scene->depth = (size_t)backtrace(addresses, (int)room);
        scene->is_cut = scene->depth == room;
        if (!scene->is_cut || room == most)
            return;
    }
}

static uintptr_t absolute(const int32_t *relative) {
    return (uintptr_t)relative + (uintptr_t)(intptr_t)*relative;
}

static GtflIndex frame_returning_to(const GtflModule *module, uintptr_t address) {
    const GtflCodeRange *code = module->code_start;
    while (code < module->code_end && address - 1 - absolute(&code->address) >= code->size)
        code++;
    if (code == module->code_end)
        return 0;
    GtflIndex frame = 0;
    uintptr_t nearest = absolute(&code->address);
    for (const GtflCallMark *mark = module->marks_start; mark < module->marks_end; mark++) {
        if (absolute(&mark->address) >= nearest && absolute(&mark->address) < address) {
            nearest = absolute(&mark->address);
            frame = mark->frame;
        }
    }
    return frame;
}

static void add_frames(Sources *sources, Indices *frames, GtflIndex innermost) {
    for (GtflIndex frame = innermost; frame; frame = sources->frames[frame].caller)
        PUSH(&sources->arena, *frames, frame);
}

// Whether the function that returns to the next address can be one that a tail call into the library has reached.
static bool ends_in_library(const Sources *sources, Indices frames) {
    return frames.count && is_in_library(sources, sources->frames[frames.items[frames.count - 1]].span);
}

Indices frames_of(Sources *sources, const Scene *scene) {
    Indices frames = {0};
    Map known = {.arena = &sources->arena};
    const void *tail_return = scene->tail_call.return_address;
    for (size_t i = 0; i < scene->depth; i++) {
        const void *address = scene->return_addresses[i];
        if (!address)
            continue;
        // With several modules on one runtime, the call may have been another's.
        if (address == tail_return && ends_in_library(sources, frames) &&
            scene->tail_call.frame < sources->module->map->frames.count) {
            add_frames(sources, &frames, (GtflIndex)scene->tail_call.frame);
            tail_return = NULL;
        }
        if (!map_find(&known, address, NULL))
            map_put(&known, address, NULL, integer_key(frame_returning_to(sources->module, (uintptr_t)address)));
        add_frames(sources, &frames, (GtflIndex)(uintptr_t)map_get(&known, address, NULL));
    }
    return frames;
}

static Indices visible_frames(Sources *sources, Indices frames) {
    Indices visible = {0};
    EACH (frame, frames)
        if (sources->frames[*frame].function)
            PUSH(&sources->arena, visible, *frame);
    return visible;
}

static bool is_same_call(const Sources *sources, GtflIndex a, GtflIndex b) {
    return sources->frames[a].span == sources->frames[b].span;
}

static void append_frame(Text *out, const Sources *sources, GtflIndex frame) {
    text_format(out, "\n  in %s, at ", sources->text + sources->frames[frame].function);
    append_place(out, sources, sources->frames[frame].span);
}

// One line: a frame, or else how often the `period` frames before it come again.
typedef struct {
    GtflIndex frame;
    size_t period, repeats;
} Line;

static Line run_at(const Sources *sources, Indices frames, size_t start) {
    for (size_t period = 1; period <= LONGEST_CYCLE; period++) {
        size_t end = start + period;
        while (end < frames.count && is_same_call(sources, frames.items[end], frames.items[end - period]))
            end++;
        if ((end - start) / period > 2)
            return (Line){0, period, (end - start) / period - 1};
    }
    return (Line){0, 1, 0};
}

void append_calls(Text *out, Sources *sources, Indices frames, GtflIndex first_place, bool is_cut) {
    frames = visible_frames(sources, frames);
    if (!frames.count ||
        (frames.count == 1 && have_same_line(sources, sources->frames[frames.items[0]].span, first_place)))
        return;
    LIST(Line) lines = {0};
    for (size_t next = 0; next < frames.count;) {
        Line run = run_at(sources, frames, next);
        for (size_t i = 0; i < run.period; i++)
            PUSH(&sources->arena, lines, {frames.items[next + i]});
        if (run.repeats)
            PUSH(&sources->arena, lines, run);
        next += run.period * (run.repeats + 1);
    }
    text_append(out, "\nnote: the calls in progress, innermost first:");
    for (size_t i = 0; i < lines.count; i++) {
        Line line = lines.items[i];
        if (i == FIRST_LINES && lines.count > FIRST_LINES + LAST_LINES + 1) {
            text_append(out, "\n  ...");
            i = lines.count - LAST_LINES - 1;
        } else if (line.frame) {
            append_frame(out, sources, line.frame);
        } else if (line.period == 1) {
            text_format(out, "\n  ... and that call %zu more times", line.repeats);
        } else {
            text_format(out, "\n  ... and those %zu calls %zu more times", line.period, line.repeats);
        }
    }
    text_append(out, is_cut ? "\n  ... and more" : "");
}

void write_recurring_calls(Text *out) {
    static Scene scene;
    capture_calls(&scene, OVERFLOW_SAMPLE);
    Sources sources;
    open_sources(&sources);
    Indices frames = visible_frames(&sources, frames_of(&sources, &scene)), recurring = {0};
    Map counts = {.arena = &sources.arena};
    EACH (frame, frames) {
        const GtflSpan *span = &sources.spans[sources.frames[*frame].span];
        size_t count = (size_t)map_get(&counts, span, NULL) + 1;
        map_put(&counts, span, NULL, integer_key(count));
        if (count == 3 && recurring.count < MOST_RECURRING)
            PUSH(&sources.arena, recurring, *frame);
    }
    if (recurring.count)
        text_format(out, "\nnote: %s:", recurring.count > 1 ? "these calls recur" : "this call recurs");
    EACH (frame, recurring) {
        append_frame(out, &sources, *frame);
        append_source_line(out, &sources, sources.frames[*frame].span);
    }
    append_warnings(out, &sources);
    close_sources(&sources);
}
