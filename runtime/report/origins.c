// Finds where the value that failed a check can have been made, and which cast on its way is to blame.
//
// Values carry no history, since that would cost time while all goes well. Instead the program's outline is run
// backward from the check, asking of each step where its value comes from. To ask that of `r.age` is to ask for the
// field age of r, so a question carries a stack of accesses, and a record that it arrives at answers the top one. A
// call is one more access: the lambda that answers it is entered with that very call's arguments, which keeps the uses
// of a helper apart. A parameter of a function that was not entered in this way is looked up among the calls that were
// really in progress. Only where neither says anything, and for what is written to cells, are all possibilities tried.
//
// A way counts if it ends at something that can have made this very value: of its type, with its labels, and equal to
// it as far as it is a literal.
#include "report.h"

// These keep a search to a few milliseconds. A recursive function is entered twice, which finds what its arms pass on.
enum { MOST_QUESTIONS = 50000, MOST_ACCESSES = 24, DEEPEST_CALL = 16, MOST_ACTIVATIONS_OF_A_LAMBDA = 2 };

typedef struct Activation Activation;

// A step that takes a part of the value in question or calls it. Interned.
typedef struct Access {
    const GtflStep *step;
    const Activation *context; // of a call's argument
    const struct Access *rest;
    size_t depth;
} Access;

// A call that the search has entered. The outermost has no lambda, and stands for the real calls from `frame` on.
struct Activation {
    GtflIndex lambda;
    const Activation *scope, *caller;
    const Access *arguments;
    GtflIndex call; // the span of the innermost call from the user's files
    size_t frame, depth;
};

typedef struct {
    GtflIndex step;
    const Activation *context;
    const Access *accesses;
    Origin way;
    bool is_updated;  // the record has since been given other fields
    GtflIndex passed; // the span of the user's by which it leads to the next
    GtflIndex asker;  // the user's call that stands for the library's code where the calls are unknown, as at a write
} Question;

typedef struct {
    Sources *sources;
    Arena *arena;
    const Fault *fault;
    Indices frames;
    GtflValue value;
    const Type *type; // all that is known of the value
    const GtflSuspect *suspect;
    LIST(Question) questions; // the first stands for the check
    size_t answered;          // the one at hand
    Map interned;
    Origins found;
} Search;

// It stands at the bottom of a question that looks only for what a function or cells promise of what they are given.
static const GtflStep GIVEN = {GTFL_STEP_WRITE};

static const void *pair_of(Search *search, const void *first, const void *second) {
    const void *known = map_get(&search->interned, first, second);
    return known ? known : map_put(&search->interned, first, second, arena_allocate(search->arena, 1));
}

static const GtflStep *step_at(const Search *search, GtflIndex index) {
    return &search->sources->steps[index];
}

static GtflIndex input_of(const Search *search, const GtflStep *step, size_t index) {
    return search->sources->inputs[step->first_input + index];
}

static const Evidence *evidence_at(const Search *search, GtflIndex index) {
    return index ? intern_evidence(search->sources->module->evidence[index]) : NULL;
}

static bool is_users(const Search *search, GtflIndex span) {
    return span && !is_in_library(search->sources, span);
}

static const Activation *real_calls_from(Search *search, size_t frame) {
    frame = min_size(frame, search->frames.count);
    const Activation *known = map_get(&search->interned, search, integer_key(frame));
    return known
               ? known
               : map_put(&search->interned, search, integer_key(frame), NEW(search->arena, Activation, .frame = frame));
}

// That of the function in which the step stands.
static const Activation *context_of(const Activation *context, const GtflStep *step) {
    while (context->lambda && context->lambda != step->lambda)
        context = context->scope;
    return context;
}

static const Access *argument_for(const Activation *context, const GtflStep *parameter) {
    const Access *argument = context->arguments;
    for (size_t i = 0; i < parameter->detail; i++)
        argument = argument->rest;
    return argument;
}

static void ask(Search *search, Question question, GtflIndex step) {
    question.step = step;
    question.way.passes_mark |=
        search->found.mark && have_same_point(search->sources, step_at(search, step)->span, search->found.mark);
    question.context = context_of(question.context, step_at(search, step));
    const void *key = pair_of(search, pair_of(search, step_at(search, step), question.context), question.accesses);
    key = pair_of(search, key, integer_key((size_t)question.way.entry << 32 | question.way.culprit));
    key =
        pair_of(search, key,
                integer_key((size_t)question.asker << 2 | (size_t)question.is_updated << 1 | question.way.passes_mark));
    if (!step)
        return;
    size_t point = (size_t)map_get(&search->interned, key, key);
    if (!point && search->questions.count == MOST_QUESTIONS) {
        search->found.is_partial = true;
        return;
    }
    if (!point) {
        point = search->questions.count;
        map_put(&search->interned, key, key, integer_key(point));
        PUSH(search->arena, search->questions, question);
    }
    PUSH(search->arena, search->found.moves,
         {search->answered, point, is_users(search, question.passed) ? question.passed : 0});
}

static void ask_inputs(Search *search, Question question, const GtflStep *step) {
    for (size_t i = 0; i < step->input_count; i++)
        ask(search, question, input_of(search, step, i));
}

static void ask_with_access(Search *search, Question question, const GtflStep *access, GtflIndex subject) {
    const Activation *context = access->kind == GTFL_STEP_APPLY ? question.context : NULL;
    size_t depth = question.accesses ? question.accesses->depth + 1 : 1;
    if (depth > MOST_ACCESSES)
        return;
    // Walking down a list or a tree takes the same part again and again, and finds nothing new after twice.
    size_t repeats = 0;
    for (const Access *earlier = question.accesses; earlier; earlier = earlier->rest)
        repeats += earlier->step == access;
    if (repeats == MOST_ACTIVATIONS_OF_A_LAMBDA)
        return;
    const void *key = pair_of(search, pair_of(search, access, context), question.accesses);
    const Access *known = map_get(&search->interned, key, &GIVEN);
    question.accesses = known ? known
                              : map_put(&search->interned, key, &GIVEN,
                                        NEW(search->arena, Access, access, context, question.accesses, depth));
    ask(search, question, subject);
}

// ---- Culprits

// What evidence for a whole says of the part in question, or NULL if it says nothing.
static const Evidence *evidence_for_part(const Search *search, const Evidence *evidence, const Access *access) {
    for (; access && evidence; access = access->rest) {
        TypeKind kind = evidence->right->kind;
        GtflStepKind taken = access->step->kind;
        if (kind == TYPE_RECORD && taken == GTFL_STEP_PROJECT)
            evidence = iproj(evidence, intern(search->sources->text + access->step->detail));
        else if (kind == TYPE_FUNCTION && (taken == GTFL_STEP_APPLY || access->step == &GIVEN))
            evidence = taken == GTFL_STEP_APPLY ? icod(evidence) : idom(evidence);
        else if (is_cells(kind) && (taken == GTFL_STEP_READ || access->step == &GIVEN))
            evidence = identity_evidence(evidence->right->element);
        else
            evidence = NULL;
    }
    return evidence;
}

static bool is_about_given(const Access *access) {
    while (access && access->rest)
        access = access->rest;
    return access && access->step == &GIVEN;
}

static void add_way(Search *search, Origin way) {
    way.end = way.end ? way.end : search->answered;
    PUSH(search->arena, search->found.ways, way);
}

// Returns false if the value cannot have come this way.
static bool judge(Search *search, Question *question, const Evidence *evidence, bool is_the_check) {
    evidence = evidence_for_part(search, evidence, question->accesses);
    if (!evidence || (!search->fault->check && !search->fault->is_derived))
        return !evidence || question->accesses || initial_evidence(search->type, evidence->right);
    bool is_broken = is_the_check || !initial_evidence(search->type, evidence->right);
    bool hides = !is_broken && search->fault->check && initial_evidence(search->type, search->fault->check->right) &&
                 !compose(evidence, search->fault->check);
    if (is_broken && !is_the_check && !question->accesses)
        return false;
    // The value's own evidence has a field that the check cannot see, or has been narrowed by an earlier cast.
    if (is_broken || hides) {
        question->way.culprit = question->step;
        question->way.promised = evidence->right;
        question->way.hides = hides;
    }
    return true;
}

// ---- Makers

static bool is_literal(const Search *search, GtflIndex step) {
    return step_at(search, step)->kind == GTFL_STEP_VALUE && step_at(search, step)->detail;
}

static bool equals_literal(Search *search, GtflValue value, GtflIndex literal) {
    if (value.descriptor->kind != evidence_at(search, step_at(search, literal)->evidence)->left->kind)
        return false;
    Text text = {0};
    append_abridged(&text, value);
    const char *written = search->sources->text + step_at(search, literal)->detail;
    return strcmp(text_finish(&text, search->arena), written) == 0;
}

// Looks through the parameters of the calls that have been entered.
static GtflIndex literal_behind(const Search *search, GtflIndex index, const Activation *context) {
    for (const GtflStep *step = step_at(search, index);; step = step_at(search, index)) {
        context = context_of(context, step);
        if (step->kind == GTFL_STEP_PARAMETER && context->lambda) {
            const Access *argument = argument_for(context, step);
            index = input_of(search, argument->step, 1);
            context = argument->context;
        } else if (step->kind == GTFL_STEP_ANY_OF && step->span && step->input_count == 1) {
            index = input_of(search, step, 0);
        } else {
            return is_literal(search, index) ? index : 0;
        }
    }
}

static bool can_make_record(Search *search, Question *question, const GtflStep *step, const Type *type) {
    const GtflDescriptor *record = search->value.descriptor;
    for (size_t i = 0; i < type->field_count; i++) {
        const GtflSlot *slot = find_slot(record, type->fields[i].label);
        if (!slot)
            return false;
        GtflValue field = any_part(slot, search->value.payload, 0);
        GtflIndex literal = literal_behind(search, input_of(search, step, i), question->context);
        if (!question->is_updated && field.descriptor && literal && !equals_literal(search, field, literal))
            return false;
    }
    return question->is_updated || type->field_count == record->shape->count;
}

static bool can_make(Search *search, Question *question, const GtflStep *step) {
    const GtflDescriptor *descriptor = search->value.descriptor;
    const Type *type = evidence_at(search, step->evidence)->left;
    if (type->kind == TYPE_UNKNOWN)
        return true;
    if (type->kind != descriptor->kind)
        return false;
    if (is_literal(search, question->step))
        return question->way.is_exact = equals_literal(search, search->value, question->step);
    if (step->kind == GTFL_STEP_RECORD)
        return can_make_record(search, question, step, type);
    if (step->kind == GTFL_STEP_CELLS && !is_erased(descriptor))
        return type->element == intern_type(descriptor->element);
    return is_erased(descriptor) || meet(type, search->type);
}

// What the runtime makes, such as a caught error, has parts that the outline does not show. Only its type tells of
// them.
static bool can_hold(const Search *search, const GtflStep *step, const Access *access) {
    if (step->kind != GTFL_STEP_VALUE)
        return false;
    const Type *type = evidence_at(search, step->evidence)->left;
    for (; access && is_cells(type->kind); access = access->rest) {
        if (access->step->kind != GTFL_STEP_READ)
            return false;
        type = type->element;
    }
    return !is_base(type->kind) || (!access && type->kind == search->value.descriptor->kind);
}

static void arrive(Search *search, Question question, const GtflStep *step) {
    if (is_about_given(question.accesses)) {
        if (question.way.culprit)
            add_way(search, (Origin){.culprit = question.way.culprit, .promised = question.way.promised});
        return;
    }
    if (question.accesses ? !can_hold(search, step, question.accesses) : !can_make(search, &question, step))
        return;
    Origin way = question.way;
    way.maker = step->span;
    way.call = question.context->call;
    if (!is_users(search, way.maker) && (way.call || question.asker)) {
        way.maker = way.call ? way.call : question.asker;
        way.entry = way.call ? way.entry : 0;
        way.call = 0;
    }
    add_way(search, way);
}

// ---- Calls

static void judge_parameter(Search *search, Question question, GtflIndex parameter) {
    const Type *type = evidence_at(search, step_at(search, parameter)->evidence)->right;
    if (!initial_evidence(search->type, type))
        add_way(search, (Origin){.culprit = parameter, .promised = type});
    else if (question.way.culprit)
        add_way(search, (Origin){.culprit = question.way.culprit, .promised = question.way.promised});
}

// Returns the access that gives the lambda its last argument, or NULL if the question ends before that.
static const Access *take_arguments(Search *search, Question question, const GtflStep *lambda, const Access *first) {
    if (!first)
        return NULL;
    const Access *access = first;
    for (size_t i = 0; access; i++, access = access->rest) {
        if (access->step == &GIVEN)
            judge_parameter(search, question, input_of(search, lambda, i));
        if (access->step->kind != GTFL_STEP_APPLY)
            return NULL;
        if (i + 2 == lambda->input_count)
            return access;
    }
    // The value in question is a partial application.
    question.way.maker = first->step->span;
    if (search->value.descriptor->kind == TYPE_FUNCTION && is_users(search, question.way.maker))
        add_way(search, question.way);
    return NULL;
}

static void enter(Search *search, Question question, const GtflStep *lambda, const Access *first) {
    const Access *last = take_arguments(search, question, lambda, first);
    if (!last)
        return;
    const Activation *caller = last->context;
    size_t repeats = 0;
    for (const Activation *outer = caller; outer->lambda; outer = outer->caller)
        repeats += outer->lambda == question.step;
    if (repeats == MOST_ACTIVATIONS_OF_A_LAMBDA || caller->depth == DEEPEST_CALL)
        return;
    const void *key = pair_of(search, pair_of(search, lambda, question.context), first);
    if (!map_get(&search->interned, key, lambda))
        map_put(&search->interned, key, lambda,
                NEW(search->arena, Activation, question.step, question.context, caller, first,
                    is_users(search, last->step->span) ? last->step->span : caller->call, .depth = caller->depth + 1));
    question.context = map_get(&search->interned, key, lambda);
    question.accesses = last->rest;
    ask(search, question, input_of(search, lambda, lambda->input_count - 1));
}

static void ask_argument(Search *search, Question question, const GtflStep *apply, const Activation *context) {
    question.context = context;
    question.passed = question.accesses ? 0 : apply->span;
    if (is_users(search, apply->span))
        question.asker = question.way.entry = apply->span;
    ask(search, question, input_of(search, apply, 1));
}

typedef LIST(const GtflStep *) Steps;

static void add_applications(Search *search, Steps *applications, const GtflStep *step) {
    for (size_t i = 0; i < step->input_count; i++) {
        const GtflStep *input = step_at(search, input_of(search, step, i));
        if (input->kind == GTFL_STEP_APPLY)
            PUSH(search->arena, *applications, input);
        else
            add_applications(search, applications, input);
    }
}

// The innermost of the real calls, from `frame` on, that is one of these.
static size_t find_real_call(Search *search, Steps applications, size_t frame) {
    enum { FARTHEST = 64 };
    for (size_t i = frame; i < search->frames.count && i < frame + FARTHEST; i++)
        EACH (apply, applications)
            if (have_same_point(search->sources, (*apply)->span, search->sources->frames[search->frames.items[i]].span))
                return i;
    return search->frames.count;
}

static void ask_callers(Search *search, Question question, const GtflStep *parameter) {
    Steps applications = {0};
    add_applications(search, &applications, parameter);
    const Activation *context = question.context, *unknown = real_calls_from(search, SIZE_MAX);
    size_t frame = find_real_call(search, applications, context->frame);
    bool is_found = frame < search->frames.count;
    EACH (each, applications) {
        const GtflStep *apply = *each;
        // A tail call on a cycle has left no frame.
        bool is_tail_call = apply->detail;
        bool is_recursive = step_at(search, apply->lambda)->detail == step_at(search, parameter->lambda)->detail;
        if (is_found &&
            have_same_point(search->sources, apply->span, search->sources->frames[search->frames.items[frame]].span))
            ask_argument(search, question, apply, real_calls_from(search, frame + 1));
        else if (!is_found || (is_tail_call && is_recursive))
            ask_argument(search, question, apply, is_tail_call ? context : unknown);
    }
}

static void answer_parameter(Search *search, Question question, const GtflStep *parameter) {
    if (!question.context->lambda) {
        ask_callers(search, question, parameter);
        return;
    }
    const Access *argument = argument_for(question.context, parameter);
    ask_argument(search, question, argument->step, argument->context);
}

// ---- Each kind of step

static void take_part(Search *search, Question question, const GtflStep *step, size_t index) {
    question.accesses = question.accesses->rest;
    question.passed = question.accesses ? 0 : step->span;
    ask(search, question, input_of(search, step, index));
}

static void answer_record(Search *search, Question question, const GtflStep *step) {
    const Access *access = question.accesses;
    const Type *type = evidence_at(search, step->evidence)->left;
    bool is_projected = access && access->step->kind == GTFL_STEP_PROJECT;
    ptrdiff_t index = is_projected ? field_index(type, intern(search->sources->text + access->step->detail)) : -1;
    if (index >= 0) {
        take_part(search, question, step, (size_t)index);
    } else if (step->kind == GTFL_STEP_UPDATE) {
        question.is_updated |= !access;
        ask(search, question, input_of(search, step, type->field_count));
    } else {
        arrive(search, question, step);
    }
}

static void answer_cells(Search *search, Question question, const GtflStep *step) {
    if (!question.accesses || is_about_given(question.accesses)) {
        if (question.accesses)
            judge(search, &question, evidence_at(search, step->evidence), false);
        arrive(search, question, step);
    }
    if (question.accesses && question.accesses->step->kind == GTFL_STEP_READ) {
        question.accesses = question.accesses->rest;
        if (!is_users(search, step->span) && question.context->call)
            question.asker = question.context->call;
        ask_inputs(search, question, step);
    }
}

static void answer_cast(Search *search, Question question, const GtflStep *step) {
    const Evidence *evidence = evidence_at(search, step->evidence);
    bool is_the_check = !question.accesses && question.step == search->suspect->value && !search->suspect->is_derived &&
                        step->span == search->suspect->span && step->evidence == search->suspect->evidence;
    if (judge(search, &question, evidence, is_the_check))
        ask_inputs(search, question, step);
}

static void answer(Search *search, Question question) {
    const GtflStep *step = step_at(search, question.step);
    const Access *access = question.accesses;
    // What happens to the record or the function that the value is in is no part of its own route.
    bool is_handled = !access && step->kind != GTFL_STEP_ANY_OF && step->kind != GTFL_STEP_PARAMETER;
    question.passed = is_handled ? step->span : 0;
    switch ((GtflStepKind)step->kind) {
    case GTFL_STEP_VALUE: arrive(search, question, step); break;
    case GTFL_STEP_RECORD:
    case GTFL_STEP_UPDATE: answer_record(search, question, step); break;
    case GTFL_STEP_DATA:
        if (access && access->step->kind == GTFL_STEP_SLOT && access->step->detail - step->detail < step->input_count)
            take_part(search, question, step, access->step->detail - step->detail);
        else
            arrive(search, question, step);
        break;
    case GTFL_STEP_CELLS: answer_cells(search, question, step); break;
    case GTFL_STEP_LAMBDA:
        if (access)
            enter(search, question, step, access);
        else
            arrive(search, question, step);
        break;
    case GTFL_STEP_PARAMETER: answer_parameter(search, question, step); break;
    case GTFL_STEP_APPLY:
    case GTFL_STEP_PROJECT:
    case GTFL_STEP_SLOT:
    case GTFL_STEP_READ: ask_with_access(search, question, step, input_of(search, step, 0)); break;
    case GTFL_STEP_WRITE:
        question.context = real_calls_from(search, SIZE_MAX);
        if (is_users(search, step->span))
            question.asker = question.way.entry = step->span;
        ask_inputs(search, question, step);
        break;
    case GTFL_STEP_CAST: answer_cast(search, question, step); break;
    case GTFL_STEP_ANY_OF: ask_inputs(search, question, step); break;
    }
}

static void run(Search *search, size_t first) {
    for (search->answered = first; search->answered < search->questions.count; search->answered++)
        answer(search, search->questions.items[search->answered]);
    search->answered = 0;
}

// What came before the mark is known only as far as the ways agree on it.
static void keep_marked(Search *search) {
    Origins all = search->found;
    search->found.ways = (__typeof__(all.ways)){0};
    bool do_agree = !all.is_partial;
    EACH (way, all.ways) {
        if (way->passes_mark || !way->maker)
            add_way(search, *way);
        do_agree &= !way->passes_mark || way->maker == search->found.ways.items[0].maker;
    }
    if (!search->found.ways.count)
        add_way(search, (Origin){.maker = all.mark});
    EACH (way, search->found.ways)
        if (!do_agree && way->maker && is_users(search, all.mark))
            *way = (Origin){all.mark, .culprit = way->culprit, way->promised, way->hides, .end = way->end};
    search->found.is_partial &= !is_users(search, all.mark);
}

// A way without a culprit is out if another has one: it would not have failed. Equal literals come first.
static void keep_likeliest(Search *search) {
    Origins all = search->found;
    bool has_culprit = false;
    EACH (way, all.ways)
        has_culprit |= way->culprit && way->maker;
    search->found.ways = (__typeof__(all.ways)){0};
    for (int is_exact = 1; is_exact >= 0; is_exact--)
        EACH (way, all.ways)
            if (way->is_exact == is_exact && (way->culprit || !has_culprit))
                add_way(search, *way);
}

static bool is_suspected(const Search *search, const GtflSuspect *suspect, GtflPlace place) {
    const Fault *fault = search->fault;
    return suspect->is_derived == fault->is_derived && is_at_place(search->sources, suspect->span, place) &&
           (fault->is_derived || evidence_at(search, suspect->evidence) == fault->check);
}

Origins find_origins(Sources *sources, const Scene *scene, Indices frames, GtflValue value) {
    Search search = {sources,
                     &sources->arena,
                     &scene->fault,
                     frames,
                     value,
                     intern_evidence(value.descriptor->evidence)->left,
                     .interned.arena = &sources->arena};
    const GtflDescriptor *descriptor = value.descriptor;
    search.found.mark = is_base(descriptor->kind) ? descriptor->mark : descriptor->shape->maker;
    Question start = {.context = real_calls_from(&search, 0)};
    PUSH(search.arena, search.questions, start);
    for (size_t i = 0; i < sources->module->map->suspects.count; i++) {
        search.suspect = &sources->suspects[i];
        if (!is_suspected(&search, search.suspect, scene->place))
            continue;
        search.found.check = search.suspect->span;
        size_t first = search.questions.count;
        ask(&search, start, search.suspect->value);
        ask_with_access(&search, start, &GIVEN, search.suspect->recipient);
        run(&search, first);
    }
    search.found.point_count = search.questions.count;
    if (search.found.mark)
        keep_marked(&search);
    keep_likeliest(&search);
    return search.found;
}
