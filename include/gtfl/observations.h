// What a build asked of the file system, and what it was told. While every question still has the same answer, the
// same command would build the same program. Each answer is noted as it is used, so a file that changes during the
// build cannot be mistaken for the one that was compiled.
#ifndef GTFL_OBSERVATIONS_H
#define GTFL_OBSERVATIONS_H

#include "gtfl/source.h"

// A log is a series of a question's letter, its subject and a NUL, the answer's length as a size_t, and the answer.
typedef struct {
    Arena *arena;
    LIST(char) log;
    Map answers; // by subject and question, so that none is noted twice
} Observations;

Observations *new_observations(Arena *arena);

// Each of these takes NULL for `observations`, and then only answers.

// Whether there is a regular file at the path.
bool observe_presence(Observations *observations, const char *path);
// The same, but any change to the file is a different answer. It is for installed files, which are not compared.
bool observe_version(Observations *observations, const char *path);
// The path without links, interned.
const char *observe_real_path(Observations *observations, const char *path);
// Whether there is a program with this name or path, and its version.
bool observe_program(Observations *observations, const char *name);
void observe_text(Observations *observations, const Source *source);
// For what only a restart can change, such as the processor.
bool observe_boot(Observations *observations);

// Asks each question of a log again. A log that is malformed does not hold.
bool observations_hold(const char *log, size_t length);

#endif
