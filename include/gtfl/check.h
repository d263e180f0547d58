// From source files to RL.
#ifndef GTFL_CHECK_H
#define GTFL_CHECK_H

#include "gtfl/observations.h"
#include "gtfl/rl.h"

typedef struct {
    Strings include_folders;
    const char *library_folder; // holds modules/std, and std with the untyped ones
    bool requires_static_types;
    bool exports_to_c;
    bool refuses_imports;
    bool describes_exports; // fills in the program's `interface`
Observations *observations; // if not NULL, gets all that decides which files are imported, and their text
} FrontendOptions;

// Checks the root file and all that it imports. The program is meaningful only if no error was reported.
Program *elaborate(Arena *arena, const Source *root, const FrontendOptions *options, Diagnostics *diagnostics);
// The file of the standard library that an import of this name finds, or NULL.
const char *find_library_file(Arena *arena, const FrontendOptions *options, const char *name);

// ---- Documentation (comment.c). A comment comes without its slashes, each line ending in LF; it is "" if there is
// none.

// The line comments right above the line on which a name is declared.
const char *comment_above(Arena *arena, Span name);
// The line comments that open the file, unless they are those of an export.
const char *opening_comment(Arena *arena, const Source *source);

#endif
