// From source files to RL.
#ifndef GTFL_CHECK_H
#define GTFL_CHECK_H

#include "gtfl/rl.h"

typedef struct {
    Strings include_folders;
    const char *library_folder; // holds modules/std, and std with the untyped ones
    bool requires_static_types;
    bool exports_to_c;
    bool refuses_imports;
} FrontendOptions;

// Checks the root file and all that it imports. The program is meaningful only if no error was reported.
Program *elaborate(Arena *arena, const Source *root, const FrontendOptions *options, Diagnostics *diagnostics);

#endif
