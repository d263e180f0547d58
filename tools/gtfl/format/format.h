// The formatter, for gtfl fmt and for whatever else lays out a source.
#ifndef GTFL_FORMAT_H
#define GTFL_FORMAT_H

#include "gtfl/source.h"

// Appends the source in the one style, as UTF-8 with LF line ends. If it has a syntax error, or the result would not be
// the same program with the same comments, this reports an error, appends nothing and returns false. It also reports
// the parser's warnings. It recurses as deeply as the checker does.
bool format_source(Arena *arena, const Source *source, Text *out, Diagnostics *diagnostics);

#endif
