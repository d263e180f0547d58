// From source files to RL.
#ifndef GTFL_FRONTEND_H
#define GTFL_FRONTEND_H

#include "gtfl/rl.h"

typedef struct {
    Strings include_folders;
    const char *library_folder; // of the standard library
    bool requires_static_types;
    bool exports_to_c;
    bool refuses_imports;
} FrontendOptions;

// Reads a file, or standard input for "-". On failure it returns NULL and sets errno.
Source *read_source(Arena *arena, const char *path);

// Checks the root file and all that it imports. The program is meaningful only if no error was reported.
Program *elaborate(Arena *arena, const Source *root, const FrontendOptions *options, Diagnostics *diagnostics);

#endif
