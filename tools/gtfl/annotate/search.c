// Chooses annotations: proposes a type for each place from the values that reach it, and keeps those that pass a trial.
//
// A type that fits its own values can still do harm elsewhere. It may turn a join from ? into Int, or make an array of
// Ints that is later given a String. So the program is checked and analysed again with the proposals in place, and must
// show the same hazards. If not, they are halved until the culprits are found, and those get a vaguer proposal.
#include "inference.h"

#include <stdlib.h>
#include <string.h>

enum {
    DEEPEST_TYPE = 4,
    // The terms that all trials together may analyse: about ten seconds. Places that are left then stay as they are.
    MOST_TERMS_TRIED = 12000000,
    TERMS_PER_START = 1000, // what a trial costs however small the program is
    FEWEST_TRIALS = 30,
};

typedef LIST(size_t) Indices;

typedef struct {
    Arena *arena;
    const Source *root;
    const FrontendOptions *options;
    const Analysis *original;
    Places found;
    Needs *needs;
    Hazards hazards; // of the original
    Map known_hazards;
    const char **proposed, **accepted; // by place
    size_t trials_left;
    Hazards culprits; // in which the last trial differed, with spans in the original
} Search;

// The ? of a row does not count: it leaves nothing open that the function uses.
static bool has_unknown(const char *type) {
    for (const char *mark = strchr(type, '?'); mark; mark = strchr(mark + 1, '?'))
        if (mark[1] != ']' || mark - type < 2 || mark[-2] != ',')
            return true;
    return false;
}

static const char *proposal(const Search *search, const Place *place, bool is_vague) {
    Strings labels = {0};
    bool needs_some = place->is_whole_parameter && needed_labels(search->needs, place->owner, &labels);
    Naming naming = {search->original, place->span, needs_some ? &labels : NULL, is_vague, is_vague ? 1 : DEEPEST_TYPE};
    const char *type = type_of_values(naming, place->values);
    // The checker may well infer more than such a result says.
    return strcmp(type, "?") == 0 || (place->is_inferred && has_unknown(type)) ? NULL : type;
}

static void note_culprit(Search *search, Hazard hazard) {
    EACH (file, search->original->files)
        if (file_key(hazard.span) == intern(file->source->path))
            PUSH(search->arena, search->culprits, {hazard.key, {file->source, hazard.span.start}});
}

// Accepts the proposals for these places, beside those that are accepted already, if they are harmless together.
static bool try_places(Search *search, Indices places) {
    if (!search->trials_left)
        return false;
    search->trials_left--;
    Arena scratch = {0};
    Trial trial = {.arena = &scratch};
    EACH (place, search->found.places)
        if (search->accepted[place_index])
            map_put(&trial, file_key(place->span), integer_key(place->span.start), search->accepted[place_index]);
    EACH (index, places) {
        Span span = search->found.places.items[*index].span;
        map_put(&trial, file_key(span), integer_key(span.start), search->proposed[*index]);
    }
    const Analysis *analysis = analyse_trial(&scratch, search->root, search->options, &trial);
    Hazards hazards = find_hazards(analysis);
    bool is_harmless = analysis->flow;
    search->culprits.count = 0;
    Map remaining = {.arena = &scratch};
    EACH (hazard, hazards) {
        map_put(&remaining, hazard->key, NULL, hazard->key);
        if (!map_get(&search->known_hazards, hazard->key, NULL)) {
            is_harmless = false;
            note_culprit(search, *hazard);
        }
    }
    EACH (hazard, search->hazards) {
        if (analysis->flow && !hazard->is_message && !map_get(&remaining, hazard->key, NULL)) {
            is_harmless = false;
            note_culprit(search, *hazard);
        }
    }
    arena_free(&scratch);
    EACH (index, places)
        search->accepted[*index] = is_harmless ? search->proposed[*index] : NULL;
    return is_harmless;
}

static void try_halves(Search *search, Indices places) {
    if (places.count < 2)
        return;
    size_t half = places.count / 2;
    Indices halves[] = {{places.items, half}, {places.items + half, places.count - half}};
    bool first_passes = try_places(search, halves[0]);
    if (!first_passes)
        try_halves(search, halves[0]);
    if (first_passes || !try_places(search, halves[1]))
        try_halves(search, halves[1]);
}

static bool is_near_a_culprit(const Search *search, const Place *place) {
    EACH (culprit, search->culprits)
        if (culprit->span.source == place->span.source && place->item.start <= culprit->span.start &&
            culprit->span.start < place->item.end)
            return true;
    return false;
}

// Most trouble shows in the item that causes it, so the places in other items first get a trial without those.
static void settle(Search *search, Indices places) {
    if (!places.count || try_places(search, places))
        return;
    Indices suspects = {0}, others = {0};
    EACH (index, places) {
        Indices *group = is_near_a_culprit(search, &search->found.places.items[*index]) ? &suspects : &others;
        PUSH(search->arena, *group, *index);
    }
    if (!suspects.count || !others.count) {
        try_halves(search, places);
        return;
    }
    settle(search, others);
    settle(search, suspects);
}

static void propose_and_settle(Search *search, bool is_vague) {
    Indices open = {0};
    EACH (place, search->found.places) {
        const char *type = search->accepted[place_index] ? NULL : proposal(search, place, is_vague);
        if (!type)
            continue;
        search->proposed[place_index] = type;
        PUSH(search->arena, open, place_index);
    }
    settle(search, open);
}

// ---- Edits

static bool is_in_parentheses(Span span) {
    const char *before = span.source->text + span.start, *after = span.source->text + span.end;
    while (before > span.source->text && before[-1] == ' ')
        before--;
    return before > span.source->text && before[-1] == '(' && after[strspn(after, " ")] == ')';
}

// Whether it has a space outside all brackets.
static bool is_compound_text(const char *type) {
    size_t depth = 0;
    for (; *type && (depth || *type != ' '); type++)
        depth += (size_t)(*type == '(' || *type == '[') - (*type == ')' || *type == ']');
    return *type;
}

static Edit edit_for(Arena *arena, const Place *place, const char *type) {
    Span span = place->span, end = {span.source, span.end, span.end};
    switch (place->kind) {
    case PLACE_PARAMETER:
        if (is_in_parentheses(span))
            return (Edit){end, arena_format(arena, ": %s", type), place->function};
        return (Edit){
            span, arena_format(arena, "(%.*s: %s)", (int)(span.end - span.start), span.source->text + span.start, type),
            place->function};
    case PLACE_RESULT:
        return (Edit){{span.source, place->end_of_parameters, place->end_of_parameters},
                      arena_format(arena, " : %s", type),
                      place->function};
    case PLACE_UNKNOWN: {
        bool needs_parentheses =
            (place->is_argument ? is_compound_text(type) : place->is_domain && strstr(type, "->")) &&
            !is_in_parentheses(span);
        bool needs_space =
            span.source->text[span.start - 1] != ' ' && is_name_character(span.source->text[span.start - 1]);
        return (Edit){span,
                      arena_format(arena,
                                   needs_parentheses ? "(%s)"
                                   : needs_space     ? " %s"
                                                     : "%s",
                                   type),
                      place->function};
    }
    }
    UNREACHABLE();
}

static int compare_edits(const void *a, const void *b) {
    uint32_t first = ((const Edit *)a)->span.start, second = ((const Edit *)b)->span.start;
    return (first > second) - (first < second);
}

static void add_slot(Search *search, FileAnnotations *file, Slot slot) {
    bool is_typed = true;
    for (size_t i = slot.first_place; i < slot.first_place + slot.place_count; i++) {
        is_typed &= search->accepted[i] && !has_unknown(search->accepted[i]);
        if (search->accepted[i])
            PUSH(search->arena, file->edits,
                 edit_for(search->arena, &search->found.places.items[i], search->accepted[i]));
    }
    if (slot.place_count && search->found.places.items[slot.first_place].is_inferred)
        return;
    file->places++;
    file->typed_before += !slot.place_count;
    file->typed_after += is_typed;
}

static Annotations collect(Search *search, const char *path) {
    Annotations annotations = {0};
    EACH (parsed, search->original->files) {
        if (path && strcmp(path, parsed->source->path) != 0)
            continue;
        FileAnnotations file = {parsed->source};
        EACH (slot, search->found.slots)
            if (slot->source == parsed->source)
                add_slot(search, &file, *slot);
        if (file.edits.count)
            qsort(file.edits.items, file.edits.count, sizeof(Edit), compare_edits);
        PUSH(search->arena, annotations, file);
    }
    return annotations;
}

Annotations infer_annotations(Arena *arena, const Source *root, const FrontendOptions *options, const char *path) {
    Search search = {arena, root, options, analyse_program(arena, root, options), .known_hazards.arena = arena};
    if (!search.original)
        return (Annotations){0};
    search.found = find_places(search.original, path);
    search.needs = find_needs(search.original);
    search.proposed = NEW_ARRAY(arena, const char *, search.found.places.count);
    search.accepted = NEW_ARRAY(arena, const char *, search.found.places.count);
    search.trials_left =
        max_size(FEWEST_TRIALS, MOST_TERMS_TRIED / (term_size(search.original->program->body) + TERMS_PER_START));
    search.hazards = find_hazards(search.original);
    EACH (hazard, search.hazards)
        map_put(&search.known_hazards, hazard->key, NULL, hazard->key);
    propose_and_settle(&search, false);
    propose_and_settle(&search, true);
    return collect(&search, path);
}
