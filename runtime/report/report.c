// Writes the message of an error that nothing has caught: the user's place, the value and its history, and the calls.
#include "report.h"

enum { MOST_CANDIDATES = 3 };

typedef struct {
    Text *out;
    Sources sources;
    Indices frames;
    Indices named; // the spans that have been pointed at
} Report;

static void add_note(Report *report, GtflIndex span, const char *note) {
    text_append(report->out, "\n");
    append_place(report->out, &report->sources, span);
    text_format(report->out, ": note: %s", note);
    append_source_line(report->out, &report->sources, span);
    PUSH(&report->sources.arena, report->named, span);
}

static bool is_line_named(const Report *report, GtflIndex span) {
    EACH (named, report->named)
        if (have_same_line(&report->sources, *named, span))
            return true;
    EACH (frame, report->frames)
        if (have_same_line(&report->sources, report->sources.frames[*frame].span, span))
            return true;
    return false;
}

// One member of every way, without repetitions. Returns whether they all have the same.
static bool collect(Report *report, const Origins *origins, size_t member, Indices *found) {
    bool has_gap = false;
    *found = (Indices){0};
    Map seen = {.arena = &report->sources.arena};
    EACH (way, origins->ways) {
        GtflIndex index = *(const GtflIndex *)((const char *)way + member);
        has_gap |= !index && way->maker; // a way without one says only what the recipient promises
        const GtflSpan *span = member == offsetof(Origin, culprit) ? NULL : &report->sources.spans[index];
        const void *file = integer_key(span ? span->file : index), *point = integer_key(span ? span->point : 0);
        if (index && !map_get(&seen, file, point)) {
            map_put(&seen, file, point, way);
            PUSH(&report->sources.arena, *found, index);
        }
    }
    return found->count == 1 && !has_gap && !origins->is_partial;
}

static void end_candidates(Report *report, size_t count) {
    if (count > MOST_CANDIDATES)
        text_format(report->out, "\nnote: or at %zu more such places", count - MOST_CANDIDATES);
}

static void note_culprit(Report *report, const Origins *origins, const Origin *way, bool is_certain) {
    const GtflStep *step = &report->sources.steps[way->culprit];
    bool is_the_check = have_same_point(&report->sources, step->span, origins->check);
    if (is_the_check && !step->reason)
        return;
    const char *who = step->kind == GTFL_STEP_CELLS       ? "the type of these cells"
                      : step->kind == GTFL_STEP_PARAMETER ? "this parameter"
                      : step->reason                      ? report->sources.text + step->detail
                                                          : "a cast here";
    Text note = {0};
    const char *verb = way->hides ? "leaves only the type" : "promises";
    text_format(&note, "%s%s %s ", is_certain ? "" : "one candidate: ", who, verb);
    print_type(&note, way->promised, (TypeStyle){.as_source = true});
    add_note(report, step->reason ? step->reason : step->span, text_finish(&note, &report->sources.arena));
    if (way->hides && step->narrowest && !is_line_named(report, step->narrowest))
        add_note(report, step->narrowest, "this is the one with the fewest fields");
    else if (is_certain && step->reason && !is_line_named(report, step->span) &&
             !is_in_library(&report->sources, step->span))
        add_note(report, step->span, "that applies here");
}

static void note_culprits(Report *report, const Origins *origins) {
    Indices steps, spans = {0};
    collect(report, origins, offsetof(Origin, culprit), &steps);
    LIST(const Origin *) ways = {0};
    EACH (step, steps) {
        const GtflStep *culprit = &report->sources.steps[*step];
        GtflIndex span = culprit->reason ? culprit->reason : culprit->span;
        bool is_new = true;
        EACH (earlier, spans)
            is_new &= *earlier != span;
        const Origin *way = origins->ways.items;
        while (way->culprit != *step)
            way++;
        if (is_new) {
            PUSH(&report->sources.arena, spans, span);
            PUSH(&report->sources.arena, ways, way);
        }
    }
    for (size_t i = 0; i < ways.count && i < MOST_CANDIDATES; i++)
        note_culprit(report, origins, ways.items[i], ways.count == 1);
    end_candidates(report, ways.count);
}

// Returns whether there was just one.
static bool note_places(Report *report, const Origins *origins, size_t member, const char *certain,
                        const char *possible) {
    Indices spans;
    bool is_certain = collect(report, origins, member, &spans);
    bool is_maker = member == offsetof(Origin, maker);
    if (is_certain && (is_maker ? !have_same_point(&report->sources, spans.items[0], origins->check)
                                : !is_line_named(report, spans.items[0])))
        add_note(report, spans.items[0], certain);
    for (size_t i = 0; !is_certain && i < spans.count && i < MOST_CANDIDATES; i++)
        add_note(report, spans.items[i], possible);
    end_candidates(report, spans.count);
    if (spans.count > 1 && is_maker && !origins->mark)
        text_append(report->out, "\nnote: these are only candidates; build with -fblame=exact to learn which it was");
    return spans.count <= 1;
}

static void note_route(Report *report, const Origins *origins) {
    Indices route = common_route(&report->sources, origins);
    const char *before = "\nnote: on its way it passes ";
    EACH (span, route) {
        if (is_line_named(report, *span))
            continue;
        text_append(report->out, before);
        append_place(report->out, &report->sources, *span);
        before = ", ";
    }
}

static void explain_value(Report *report, const Scene *scene, GtflValue value, const char *name) {
    text_format(report->out, "\nnote: %s is ", name);
    append_abridged(report->out, value);
    Origins origins = find_origins(&report->sources, scene, report->frames, value);
    note_culprits(report, &origins);
    if (note_places(report, &origins, offsetof(Origin, maker), "the value comes from here",
                    "the value may come from here") &&
        note_places(report, &origins, offsetof(Origin, call), "by way of this call", "it may come by way of this call"))
        note_places(report, &origins, offsetof(Origin, entry), "it is passed on here", "it may be passed on here");
    note_route(report, &origins);
}

static GtflIndex span_of_place(const Report *report, GtflPlace place) {
    const Sources *sources = &report->sources;
    if (report->frames.count && is_at_place(sources, sources->frames[report->frames.items[0]].span, place))
        return sources->frames[report->frames.items[0]].span;
    for (size_t i = 0; i < sources->module->map->suspects.count; i++)
        if (is_at_place(sources, sources->suspects[i].span, place))
            return sources->suspects[i].span;
    for (GtflIndex span = 0; span < sources->module->map->spans.count; span++)
        if (is_at_place(sources, span, place))
            return span;
    return 0;
}

static GtflIndex innermost_user_call(const Report *report) {
    EACH (index, report->frames) {
        const GtflFrame *frame = &report->sources.frames[*index];
        if (frame->function && !is_in_library(&report->sources, frame->span))
            return frame->span;
    }
    return 0;
}

static Indices user_frames(Report *report) {
    Indices frames = {0};
    EACH (index, report->frames)
        if (!is_in_library(&report->sources, report->sources.frames[*index].span))
            PUSH(&report->sources.arena, frames, *index);
    return frames;
}

// The library's own handlers are nothing that the reader can change.
static void note_passed_catch(Report *report, const Scene *scene) {
    const GtflPlace places[] = {scene->first_catch, scene->last_catch};
    for (size_t i = 0; i < COUNT_OF(places) && places[i]; i++) {
        GtflIndex match = span_of_place(report, places[i]);
        if (match && !is_in_library(&report->sources, match)) {
            add_note(report, match, "no arm here took the error; only 'catch type' can take a type error");
            return;
        }
    }
}

void write_report(Text *out, const Scene *scene, const char *heading, const Text *message, bool has_notes) {
    Report report = {out};
    Sources *sources = &report.sources;
    open_sources(sources);
    report.frames = frames_of(sources, scene);
    GtflIndex check = span_of_place(&report, scene->place);
    GtflIndex call = is_in_library(sources, check) ? innermost_user_call(&report) : 0, first = call ? call : check;
    if (first)
        append_place(out, sources, first);
    else
        text_append(out, scene->place ? scene->place : "");
    text_format(out, "%s%s: ", out->length ? ": " : "", heading);
    const char *text = text_string(message),
               *notes = has_notes || scene->is_assertion ? strstr(text, "\nnote: ") : NULL;
    size_t first_length = notes ? (size_t)(notes - text) : message->length;
    text_append_bytes(out, text, first_length);
    append_source_line(out, sources, first);
    PUSH(&sources->arena, report.named, first);
    text_append_bytes(out, text + first_length, message->length - first_length);
    if (scene->is_assertion)
        report.frames = user_frames(&report);
    else if (call)
        add_note(&report, check, "the library finds that here");
    const GtflValue *values = scene->fault.values;
    if (values[0].descriptor)
        explain_value(&report, scene, values[0], values[1].descriptor ? "the left value" : "the value");
    if (values[1].descriptor)
        explain_value(&report, scene, values[1], "the right value");
    if (has_notes)
        note_passed_catch(&report, scene);
    append_calls(out, sources, report.frames, first, scene->is_cut);
    append_warnings(out, sources);
    close_sources(sources);
}
