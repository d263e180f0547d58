// A root file that grows: each input is checked in the scope of those before it, and can be taken back.
#ifndef GTFL_SESSION_H
#define GTFL_SESSION_H

#include "gtfl/check.h"

typedef struct Session Session;

// A name that an input declares. A type's has the keyword of its declaration, and a value's has its type.
typedef struct {
    const char *name, *keyword;
    const Type *type;
    const Variable *variable; // NULL for a constructor or an extern
} Definition;

typedef struct {
    Program *program; // only what is new; its free variables are those of earlier inputs
    LIST(Definition) definitions;
} Addition;

Session *new_session(Arena *arena, const FrontendOptions *options);
// The result is meaningful only if no error was reported. If one was, the input must be taken back.
Addition add_input(Session *session, const Source *input, Diagnostics *diagnostics);
// Forgets what the latest input declared, and the files that it was the first to import.
void take_back_input(Session *session);
// All names in scope, or with an `owner` those that can follow that name and a dot. Some may come twice.
Strings visible_names(Session *session, Arena *arena, const char *owner);

#endif
