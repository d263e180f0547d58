// What gtflc and gtfl share: starting, failing, reading options, checking a program, and writing files.
#ifndef GTFL_TOOL_H
#define GTFL_TOOL_H

#include "gtfl/check.h"

enum { EXIT_REJECTED = 1, EXIT_USAGE = 2, EXIT_TYPE_ERROR = 3, EXIT_RUNTIME_ERROR = 4, EXIT_STEP_LIMIT = 5 };

// ---- The process (tool.c)

// Runs `tool` on a stack that is deep enough for any program within the limits.
int run_tool(const char *name, int (*tool)(Arena *arena, char **arguments), char **arguments);
const char *tool_name(void);
_Noreturn void die(const char *format, ...) PRINTF_LIKE(1, 2);
// A path in the installation, or the build tree, that this executable is part of.
const char *installed_path(Arena *arena, const char *relative);
bool wants_colour(int file);
// Standard output's last errors come only now. Returns `status` if there are none.
int finish_output(int status);

// ---- Standard output and standard error (streams.c)

// Replaces stdout and stderr with streams that write by write_fully. They have no fileno.
void open_standard_streams(void);

// ---- Options (arguments.c). Each take_ function consumes the next argument if it is the option.

typedef struct {
    Arena *arena;
    char **next;
    bool has_only_operands; // after --
    Spelling spelling;
} Arguments;

// Returns false at the end.
bool next_argument(Arguments *arguments);
const char *take_operand(Arguments *arguments);
bool take_flag(Arguments *arguments, const char *flag);
// The value is joined to the option or is the next argument: -Idir, -I dir, --seed=1, --seed 1.
const char *take_value(Arguments *arguments, const char *option);
bool take_number(Arguments *arguments, const char *option, uint64_t *number);
// The value is one of two words; `is_second` says which.
bool take_choice(Arguments *arguments, const char *option, const char *first, const char *second, bool *is_second);
_Noreturn void reject_argument(const Arguments *arguments);

// ---- Targets (targets.c)

#define CROSS_TRIPLE "aarch64-linux-gnu"

typedef struct {
    bool is_cross; // for CROSS_TRIPLE, on a machine that is not one
    const char *sysroot;
} Target;

// Takes --target, -target and --sysroot.
bool take_target_option(Arguments *arguments, Target *target);
// The same, for a command that runs what it builds, and so refuses another machine.
bool take_native_target_option(Arguments *arguments, const char *command);

// ---- Checking (checking.c)

typedef struct {
    FrontendOptions frontend;
    Diagnostics diagnostics;
    bool in_colour, as_sarif;
} Checking;

extern const char CHECKING_HELP[];

Checking default_checking(Arena *arena);
bool take_checking_option(Arguments *arguments, Checking *checking);
// NULL if the program is rejected.
Program *check_file(Checking *checking, const char *path);
// Shows what has been reported, and returns the exit status that it calls for.
int show_diagnostics(Checking *checking);

// ---- Files and other programs (files.c). A signal or a failure removes whatever is temporary.

// A path in a private folder.
const char *temporary_file(Arena *arena, const char *name);
void remove_temporary_files(void);
// Replaces the file only once all is written. "-" is standard output.
void write_output(Arena *arena, const char *path, const Text *contents, bool is_executable);
// Replaces an existing file in one step, keeping its permissions and any symbolic link to it. On failure it returns
// false and sets errno.
bool rewrite_file(Arena *arena, const char *path, const Text *contents);
bool is_same_file(const char *a, const char *b);
// Returns the wait status. `output` is the program's standard output.
int run_program(Arena *arena, Strings command, int output, const char *role);
// `errors` is its standard error.
int run_redirected(Arena *arena, Strings command, int output, int errors, const char *role);

// ---- Depfiles (make_syntax.c)

const char *quote_for_make(Arena *arena, const char *path);
// The prerequisites of the one rule that a C compiler has written.
Strings read_prerequisites(Arena *arena, const char *rule);

// At the top of a file that 'extern source' names, a line that starts so gives a folder of headers.
#define INCLUDE_FOLDER_MARK "// include folder: "

// ---- Encodings (saving.c)

// Appends UTF-8 text with LF line ends in the encoding of the file `saved`, with its byte-order mark and line ends.
void save_like(Text *out, const Text *text, const Text *saved);
// The same for text that already has the line ends that it should keep.
void encode_like(Text *out, const Text *text, const Text *saved);

#endif
