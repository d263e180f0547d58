// The passes from RL to RL. compile_program() runs them, in this order, and each keeps what the earlier ones promise.
#ifndef GTFL_PASSES_H
#define GTFL_PASSES_H

#include "gtfl/flow.h"

// (declaration, NULL) -> the one in the source that it is a copy of.
typedef Map Families;

// Gives the cast of each argument and of each written value the declaration that its type comes from.
void find_reasons(Program *program);
// Gives every cast its evidence, moves casts into branches, pre-composes neighbours and drops identities. A
// projection absorbs its cast.
void simplify(Program *program);
// Analyses a copy of a simplified program, and warns of checks that must fail and of joins that hide a field. What it
// finds does not depend on the level of optimisation.
Survey survey_checks(const Program *program, Diagnostics *diagnostics);
// Makes the program show its result, through a primitive that has no name in the language.
void show_result(Program *program);
// A debugger wants the root file's variables, and a message the places of constants.
typedef enum { PROPAGATES_ALL, PROPAGATES_IMPORTED, PROPAGATES_NAMES } Propagation;
// Replaces names for constants, for other names and for a record's known fields by what they stand for.
void propagate(Program *program, Propagation propagation);
// Makes every use of a primitive, a constructor or a known function a full application, inside a new lambda if need
// be, and splits lambdas that have more than MAX_ARITY parameters.
void saturate(Program *program);
// Removes unused declarations that have no effect: all of them, or just the imported ones.
void prune(Program *program, bool keeps_root);
// Cuts each function or top-level item that has more terms than this into small functions.
void fragment(Program *program, size_t largest);
// Cuts each long sequence of statements that may run many times into functions.
void cut_long_sequences(Program *program);

// Gives each use of the standard library its own copy of all that it needs from there. They are merged by specialise.
Families copy_library(Program *program, Diagnostics *remarks);

// These two take the analysis of the program, and return that of their result.

// Gives functions that are used in several ways a copy for each use. With `remarks`, says where it cannot afford to.
Flow *specialise(Program *program, Flow *flow, Families families, Diagnostics *remarks);
// Makes the functions that meet at a call agree on their arity.
Flow *split_arities(Program *program, Flow *flow);

#endif
