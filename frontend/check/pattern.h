// Patterns on their way to RL.
//
// Typing a pattern (pattern.c) gives two things. Its *steps* are the tests and fetches that it makes, in their order;
// decision_tree.c turns those of all arms into terms, and shares the steps that neighbouring arms start with. Its
// *sketch* is what it asks of a value, from which coverage.c finds missing values and unreachable arms.
#ifndef GTFL_PATTERN_H
#define GTFL_PATTERN_H

#include "checker.h"

typedef enum {
    STEP_SUBJECT, // or, with a source, that step's value at a static type
    // These give a value, and may fail with an error.
    STEP_CAST,
    STEP_FIELD,   // by `label`
    STEP_ELEMENT, // by `index`
    STEP_PART,    // by `index`, of the constructor that its source has tested for
    // These may not match. The first two give the value at its narrower type.
    STEP_TEST,
    STEP_DEEP_TEST,
    STEP_CONSTRUCTOR,
    STEP_LITERAL,
    STEP_LENGTH,        // is `index`
    STEP_IS_TYPE_ERROR, // or, with an `index` of 0, is not
} StepKind;

// Interned within a match, so equal steps on equal values are the same.
typedef struct Step {
    StepKind kind;
    struct Step *source;
    const Type *type; // of its value
    union {
        const void *key;
        size_t index;
        const char *label;
        const Constructor *constructor;
    };
    const Expr *literal;
    LIST(struct Step *) parts; // of a constructor: those that some pattern fetches
    Variable *variable;        // that holds its value, in the code being written
} Step;

typedef struct {
    Step *step;
    Span span;
} PlacedStep;

typedef struct {
    Name name;
    Step *value;
} BoundName;

typedef struct Sketch Sketch;

typedef struct {
    const char *label;
    const Sketch *sketch;
} SketchPart;

// NULL takes anything.
struct Sketch {
    const Type *family;     // stands for the type: a base or data type, a tuple of ?, a ground type or a variable
    const void *key;        // a constructor, a literal's interned text, or a length plus one; NULL for the whole family
    LIST(SketchPart) parts; // sorted by label
    const void *refinement; // what else it tests, which only some of the family pass; NULL for nothing
    bool is_vouched;        // the static type says that every value here is of the family
};

// One alternative of an arm.
typedef struct {
    LIST(PlacedStep) steps;
    LIST(BoundName) names;
    const Sketch *sketch;
    Span span;
    bool has_error;
} Alternative;

typedef struct {
    Checker *checker;
    Step *subject;
    bool is_testing; // as in an arm; elsewhere a type is an annotation, and what does not fit is an error
    Map steps;
} Matcher;

typedef struct {
    LIST(Alternative) alternatives;
    Variables variables; // in the order of each alternative's names
    Term *guard, *body;
} TypedArm;

typedef LIST(TypedArm) TypedArms;

// ---- Typing (pattern.c)

Matcher new_matcher(Checker *checker, Variable *subject, bool is_testing);
// Its names are distinct: a later one replaces an earlier.
Alternative type_pattern(Matcher *matcher, const Pattern *pattern, Takes takes);
// The term for a step that gives a value, once its source has a variable.
Term *step_term(Checker *checker, PlacedStep placed);

// ---- Coverage (coverage.c)

// The text of a value that no arm without a guard takes, or NULL. Reports a match that is too hard to check.
const char *missing_value(Checker *checker, TypedArms arms, Span span);
void warn_of_unreachable_arms(Checker *checker, TypedArms arms);

// ---- Code (decision_tree.c)

// All bodies, and `otherwise`, have the same type.
Term *decision_tree(Checker *checker, TypedArms arms, Term *otherwise);

#endif
