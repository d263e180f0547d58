// gtfl evidence: a calculator for gradual types and evidence.
#include "algebra/algebra.h"
#include "commands.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

enum { LARGEST_UNIVERSE = 200000, DEEPEST_UNIVERSE = 8 };

static const char HELP[] =
    "Usage: gtfl evidence [OPTION]... OP ARGUMENT...\n"
    "S and T are types, such as '[x: Int, y?: Bool, z: _, ?]'. E is evidence, such as '<Int, Int>' or '⊥'.\n\n"
    "  initial S T        I(S ≲ T)\n"
    "  compose E1 E2...   Consistent transitivity, from left to right\n"
    "  precision S T      Whether S ⊑ T; this and meet also take evidence\n"
    "  meet S T           S ⊓ T\n"
    "  subtype S T        Whether S ≲ T\n"
    "  join S T           The consistent subtype join\n"
    "  subtype-meet S T   The consistent subtype meet\n"
    "  wf E               Whether E is well formed\n"
    "  idom E, icod E, iproj E LABEL\n"
    "  size S|E, height S|E\n"
    "  gamma S            The static types that S stands for, in a bounded universe\n"
    "  alpha T...         The most precise type that stands for all these static types\n\n"
    "  --evidence=gr|brr  Gradual rows, or bounded records and rows (default: brr)\n"
    "  --depth=N          How deeply the universe nests functions and records over Int and Bool (default: as S does)\n"
    "  --labels=A,B,...   Its labels (default: those of S). One more, " OTHER_LABEL ", stands for all others\n";

typedef struct {
    Arena *arena;
    const Abstraction *abstraction;
    Strings operands, labels;
    uint64_t depth;
    Text out;
} Calculator;

static void check_notation(const Calculator *calculator, const char *text, NotationError error, const Type *a,
                           const Type *b) {
    int column = 1;
    for (size_t i = 0; i < error.offset; i++)
        column += (text[i] & 0xc0) != 0x80;
    if (error.problem)
        die("%s, at column %d of\n  %s\n  %*s", error.problem, column, text, column, "^");
    if (!calculator->abstraction->has_bounds && !(has_only_required_labels(a) && has_only_required_labels(b)))
        die("gradual rows have no optional or absent labels: %s", text);
}

static const Type *type_at(const Calculator *calculator, size_t index) {
    NotationError error;
    const Type *type = read_type(calculator->operands.items[index], &error);
    check_notation(calculator, calculator->operands.items[index], error, type, NULL);
    return type;
}

static const Evidence *evidence_at(const Calculator *calculator, size_t index) {
    NotationError error;
    const Evidence *evidence = read_evidence_object(calculator->operands.items[index], &error);
    check_notation(calculator, calculator->operands.items[index], error, evidence ? evidence->left : NULL,
                   evidence ? evidence->right : NULL);
    return evidence;
}

static bool is_type(const Calculator *calculator) {
    const char *text = calculator->operands.items[0] + strspn(calculator->operands.items[0], " ");
    return *text != '<' && *text != 'b' && (unsigned char)*text <= '~';
}

static void give_truth(Calculator *calculator, bool truth) {
    text_append(&calculator->out, truth ? "true" : "false");
}

static void give_partial(Calculator *calculator, const Evidence *evidence) {
    describe(&calculator->out, evidence ? "%E" : "undefined", evidence);
}

static void do_initial(Calculator *calculator) {
    const Type *subtype = type_at(calculator, 0);
    give_partial(calculator, calculator->abstraction->initial(subtype, type_at(calculator, 1)));
}

static void do_compose(Calculator *calculator) {
    const Evidence *composed = NULL;
    for (size_t i = 0; i < calculator->operands.count; i++) {
        const Evidence *next = evidence_at(calculator, i);
        if (next && !is_well_formed(calculator->abstraction, next))
            fprintf(stderr, "gtfl: warning: %s is not well formed\n", calculator->operands.items[i]);
        composed = i ? compose_in(calculator->abstraction, composed, next) : next;
    }
    describe(&calculator->out, "%E", composed);
}

// Precision on evidence is that of its two sides, and the meet is the least evidence for the sides' meets.
static void do_precision(Calculator *calculator) {
    if (is_type(calculator)) {
        give_truth(calculator, is_as_precise(type_at(calculator, 0), type_at(calculator, 1)));
        return;
    }
    const Evidence *a = evidence_at(calculator, 0), *b = evidence_at(calculator, 1);
    give_truth(calculator, !a || (b && is_as_precise(a->left, b->left) && is_as_precise(a->right, b->right)));
}

static void do_meet(Calculator *calculator) {
    if (is_type(calculator)) {
        describe(&calculator->out, "%T", meet(type_at(calculator, 0), type_at(calculator, 1)));
        return;
    }
    const Evidence *a = evidence_at(calculator, 0), *b = evidence_at(calculator, 1);
    const Evidence *sides = a && b ? evidence_of(meet(a->left, b->left), meet(a->right, b->right)) : NULL;
    give_partial(calculator, sides ? calculator->abstraction->initial(sides->left, sides->right) : NULL);
}

static void do_subtype(Calculator *calculator) {
    give_truth(calculator, calculator->abstraction->initial(type_at(calculator, 0), type_at(calculator, 1)));
}

static void do_join(Calculator *calculator) {
    describe(&calculator->out, "%T",
             calculator->abstraction->extremum(SUBTYPE_JOIN, type_at(calculator, 0), type_at(calculator, 1)));
}

static void do_subtype_meet(Calculator *calculator) {
    describe(&calculator->out, "%T",
             calculator->abstraction->extremum(SUBTYPE_MEET, type_at(calculator, 0), type_at(calculator, 1)));
}

static void do_wf(Calculator *calculator) {
    const Evidence *evidence = evidence_at(calculator, 0);
    give_truth(calculator, evidence && is_well_formed(calculator->abstraction, evidence));
}

// NULL unless the first operand is evidence between types of this kind.
static const Evidence *invertible(const Calculator *calculator, TypeKind kind) {
    const Evidence *evidence = evidence_at(calculator, 0);
    return evidence && evidence->left->kind == kind && evidence->right->kind == kind ? evidence : NULL;
}

static void do_idom(Calculator *calculator) {
    const Evidence *evidence = invertible(calculator, TYPE_FUNCTION);
    give_partial(calculator, evidence ? idom(evidence) : NULL);
}

static void do_icod(Calculator *calculator) {
    const Evidence *evidence = invertible(calculator, TYPE_FUNCTION);
    give_partial(calculator, evidence ? icod(evidence) : NULL);
}

static void do_iproj(Calculator *calculator) {
    const Evidence *evidence = invertible(calculator, TYPE_RECORD);
    give_partial(calculator, evidence ? iproj(evidence, intern(calculator->operands.items[1])) : NULL);
}

static void do_size(Calculator *calculator) {
    text_format(&calculator->out, "%" PRIu64,
                is_type(calculator) ? type_size(type_at(calculator, 0)) : evidence_size(evidence_at(calculator, 0)));
}

static void do_height(Calculator *calculator) {
    text_format(&calculator->out, "%u",
                is_type(calculator) ? type_at(calculator, 0)->height : evidence_height(evidence_at(calculator, 0)));
}

static void add_label(Calculator *calculator, const char *label) {
    EACH (known, calculator->labels)
        if (*known == label)
            return;
    if (label != intern(OTHER_LABEL))
        PUSH(calculator->arena, calculator->labels, label);
}

// Adds the type's labels to the universe, and returns the depth that it needs.
static uint64_t survey(Calculator *calculator, const Type *type) {
    if (!type || type->kind == TYPE_UNKNOWN || type->kind == TYPE_INT || type->kind == TYPE_BOOL)
        return 0;
    if (type->kind != TYPE_FUNCTION && type->kind != TYPE_RECORD)
        die("the universe has only Int, Bool, functions and records");
    uint64_t depth = survey(calculator, type->domain);
    for (size_t i = 0; i <= type->field_count; i++) {
        if (i < type->field_count)
            add_label(calculator, type->fields[i].label);
        uint64_t inner = survey(calculator, i < type->field_count ? type->fields[i].type : type->codomain);
        depth = inner > depth ? inner : depth;
    }
    return depth + 1;
}

static void do_gamma(Calculator *calculator) {
    const Type *type = type_at(calculator, 0);
    uint64_t needed = survey(calculator, type), depth = calculator->depth != UINT64_MAX ? calculator->depth
                                                        : needed                        ? needed
                                                                                        : 1;
    TypeList universe = {0};
    Bounds bounds = {(uint32_t)depth, calculator->labels, calculator->labels, true};
    if (depth > DEEPEST_UNIVERSE ||
        !enumerate_types(calculator->arena, bounds, STATIC_TYPES, LARGEST_UNIVERSE, &universe))
        die("this universe has more than %d types; use fewer labels or a smaller --depth", LARGEST_UNIVERSE);
    EACH (member, universe)
        if (is_instance(*member, type))
            describe(&calculator->out, calculator->out.length ? "\n%T" : "%T", *member);
}

static void do_alpha(Calculator *calculator) {
    TypeList types = {0};
    for (size_t i = 0; i < calculator->operands.count; i++) {
        PUSH(calculator->arena, types, type_at(calculator, i));
        if (!types.items[i]->is_static)
            die("alpha takes static types, and %s is not one", calculator->operands.items[i]);
    }
    Alphabet alphabet = {calculator->abstraction, {.labels = calculator->labels, .inner_labels = calculator->labels}};
    describe(&calculator->out, "%T", abstract_types(alphabet, types.items, types.count));
}

static const struct {
    const char *name;
    void (*run)(Calculator *calculator);
    size_t operand_count; // 0 for one or more
} operations[] = {
    {"initial", do_initial, 2},
    {"compose", do_compose, 0},
    {"precision", do_precision, 2},
    {"meet", do_meet, 2},
    {"subtype", do_subtype, 2},
    {"join", do_join, 2},
    {"subtype-meet", do_subtype_meet, 2},
    {"wf", do_wf, 1},
    {"idom", do_idom, 1},
    {"icod", do_icod, 1},
    {"iproj", do_iproj, 2},
    {"size", do_size, 1},
    {"height", do_height, 1},
    {"gamma", do_gamma, 1},
    {"alpha", do_alpha, 0},
};

static bool take_labels(Arguments *arguments, Calculator *calculator) {
    const char *list = take_value(arguments, "--labels");
    for (const char *label = list; label && *label; label += *label == ',') {
        size_t length = strcspn(label, ",");
        NotationError error;
        const Type *probe = read_type(arena_format(calculator->arena, "[%.*s: Int]", (int)length, label), &error);
        if (!probe || probe->field_count != 1)
            die("'%.*s' is not a label", (int)length, label);
        add_label(calculator, probe->fields[0].label);
        label += length;
    }
    return list;
}

static void calculate(Calculator *calculator, const char *name) {
    Spelling spelling = {.word = name};
    for (size_t i = 0; i < COUNT_OF(operations); i++) {
        offer_spelling(&spelling, operations[i].name);
        if (strcmp(name, operations[i].name) != 0)
            continue;
        size_t wanted = operations[i].operand_count, given = calculator->operands.count;
        if (wanted ? given != wanted : !given)
            die("%s takes %s, each in quotes; see --help", name,
                wanted == 2 ? "two arguments"
                : wanted    ? "one argument"
                            : "one or more arguments");
        operations[i].run(calculator);
        return;
    }
    if (spelling.best)
        die("unknown operation '%s'; did you mean '%s'?", name, spelling.best);
    die("unknown operation '%s'; see --help", name);
}

int evidence_command(Arguments *arguments) {
    Calculator calculator = {arguments->arena, &BOUNDED_ROWS, .depth = UINT64_MAX};
    const char *name = NULL;
    while (next_argument(arguments)) {
        take_help(arguments, HELP, "");
        const char *operand = take_operand(arguments);
        if (operand && name)
            PUSH(calculator.arena, calculator.operands, operand);
        else if (operand)
            name = operand;
        else if (!take_abstraction(arguments, &calculator.abstraction) && !take_labels(arguments, &calculator) &&
                 !take_number(arguments, "--depth", &calculator.depth))
            reject_argument(arguments);
    }
    if (!name)
        die("no operation; see --help");
    calculate(&calculator, name);
    if (calculator.out.length)
        puts(text_string(&calculator.out));
    text_free(&calculator.out);
    return 0;
}
