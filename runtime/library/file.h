// What the natives of std/file and std/system share.
#ifndef GTFL_RUNTIME_LIBRARY_FILE_H
#define GTFL_RUNTIME_LIBRARY_FILE_H

#include "../internal.h"

#include <limits.h>

// ---- Streams (stream.c)

// Moves a descriptor out of the way of the standard three, which may be closed. It passes -1 on.
int above_standard_streams(int file);
// Writes what standard output and all writers have buffered.
void flush_all_output(GtflPlace place);

// ---- Replacing a file (file_replacement.c)

typedef struct {
    char target[PATH_MAX];
    char temporary[PATH_MAX]; // empty while the new file has no name
} Replacement;

// Opens the file that is to take the place of `path`, or returns -1 and sets errno. A negative mode keeps the old one.
int start_replacement(Replacement *replacement, const char *path, int mode);
// Returns 0 or an errno.
int finish_replacement(Replacement *replacement, int file);
// Does nothing once it has been finished. It is safe in a signal handler.
void abandon_replacement(Replacement *replacement);

// ---- Folders (folder.c)

// An Array String of the strings in `packed`, each of which ends in a NUL.
void *unpack_strings(const Text *packed);

#endif
