// From source files to RL.
#ifndef GTFL_CHECK_H
#define GTFL_CHECK_H

#include "gtfl/observations.h"
#include "gtfl/rl.h"

struct Item;

// Sees the items of each file before they are checked, and may change them.
typedef struct SyntaxEditor {
    void (*edit)(struct SyntaxEditor *editor, const Source *source, struct Item *items, size_t count);
} SyntaxEditor;

typedef struct {
    Strings include_folders;
    const char *library_folder; // holds modules/std, and std with the untyped ones
    bool requires_static_types;
    bool exports_to_c;
    bool refuses_imports;
    bool ignores_c_sources;
    bool describes_exports;     // fills in the program's `interface`
    Observations *observations; // if not NULL, gets all that decides which files are imported, and their text
    SyntaxEditor *editor;       // if not NULL, the program's `type_names` are filled in too
    struct Index *index;        // if not NULL, is filled in; see index.h
    // If not NULL, gives the text that an editor has for a path, or NULL. Such a file need not exist.
    const Text *(*find_buffer)(const void *buffers, const char *path);
    const void *buffers;
} FrontendOptions;

// Checks the root file and all that it imports. The program is meaningful only if no error was reported.
Program *elaborate(Arena *arena, const Source *root, const FrontendOptions *options, Diagnostics *diagnostics);
// As read_source, but what the editor has comes first.
Source *read_buffer_or_file(Arena *arena, const FrontendOptions *options, const char *path);
// The file of the standard library that an import of this name finds, or NULL.
const char *find_library_file(Arena *arena, const FrontendOptions *options, const char *name);

// ---- Types as the checker knows them, before erasure (statics.c)

bool is_type_variable(const Type *type);
// Replaces each of `variables` by the type at its index.
const Type *substitute(const Type *type, Types variables, const Type *const *replacements);
// Unfolds a recursive type until it has some other head.
const Type *unfold(const Type *type);
const Type *erase(const Type *type);

// ---- Documentation (comment.c). A comment comes without its slashes, each line ending in LF; it is "" if there is
// none.

// The line comments right above the line on which a name is declared.
const char *comment_above(Arena *arena, Span name);
// The line comments that open the file, unless they are those of an export.
const char *opening_comment(Arena *arena, const Source *source);

#endif
