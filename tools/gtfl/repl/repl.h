// The REPL. A session of the checker turns each input into RL, the stepper runs that, and the real runtime, which is
// linked in, runs the standard library's natives.
#ifndef GTFL_REPL_H
#define GTFL_REPL_H

#include "../stepper/machine.h"
#include "gtfl/runtime.h"
#include "gtfl/session.h"

typedef struct Editor Editor;

typedef struct {
    Arena *arena;
    Checking checking;
    Session *session;
    Machine machine;
    Editor *editor; // NULL unless standard input is a terminal
    uint32_t line_count;
    Text held_line; // one that was read, but belongs to the next input
    int status;     // of the first input that failed, or what the program asked for
    bool is_over;
} Repl;

// ---- Waiting, and the signals that end it (waiting.c)

enum { FOREVER = -1 };

typedef enum { WOKEN_BY_INPUT, WOKEN_BY_TIME, WOKEN_BY_INTERRUPT, WOKEN_BY_RESIZE, WOKEN_BY_RESUMING } Waking;

// From now on Ctrl-C interrupts the machine, and no longer ends the process.
void catch_signals(Machine *machine);
// Waits for bytes that are not yet in the buffer of standard input.
Waking wait_for_input(int milliseconds);
// Both return false if they are interrupted.
bool wait_until_readable(void);
bool sleep_for(int64_t seconds, int64_t nanoseconds);
// What the buffer of standard input holds.
Bytes unread_input(void);
// Adds to that, and takes nothing from it.
void buffer_more_input(void);

// ---- The terminal (editor.c), its history (history.c) and completion (completion.c)

typedef enum { READING_DONE, READING_AT_END, READING_INTERRUPTED } Reading;

Editor *open_editor(Repl *repl);
void close_editor(Editor *editor);
// The line ends in LF.
Reading edit_line(Editor *editor, const char *prompt, Text *line);
// Whether keys come one by one and without an echo, as they do while a line is edited.
void take_keys(Editor *editor, bool takes);

enum { HISTORY_LENGTH = 1000 };

// NULL if the user has no state folder. Without a usable file, there is just no history.
const char *history_path(Arena *arena);
// The oldest line comes first.
Strings load_history(Arena *arena, const char *path);
void append_to_history(const char *path, const Text *line);

typedef struct {
    size_t typed;    // how many bytes of each have been typed
    Strings choices; // sorted and distinct
} Completions;

Completions completions_of(Session *session, Arena *arena, const char *before_cursor);

// ---- Inputs (input.c), commands (commands.c) and running (evaluate.c)

typedef struct {
    const char *name, *operand, *summary;
    bool takes_code;
    void (*run)(Repl *repl, const Source *operand);
} Command;

enum { COMMAND_COUNT = 5 };
extern const Command COMMANDS[COMMAND_COUNT];

// The length of the :word that starts the line, or 0.
size_t command_length(const char *line);
// The one whose name starts with the line's :word, or NULL.
const Command *find_command(const char *line);
void list_commands(void);
// Runs a command or code.
void obey(Repl *repl, const Text *input, uint32_t lines_before);
void load_file(Repl *repl, const char *path);

// Takes as many lines as belong together.
Reading read_input(Repl *repl, Text *input, uint32_t *lines_before);

void start_machine(Repl *repl, const char *const *arguments);
void run_input(Repl *repl, const Source *input);
void trace_input(Repl *repl, const Source *input);
void print_types(Repl *repl, const Source *input);
void complain(Repl *repl, const char *format, ...) PRINTF_LIKE(2, 3);
// Ends a line that the program has left open.
void end_line(Machine *machine);

// ---- Calling C (foreign.c), with values that are laid out for it (to_runtime.c) and read back (from_runtime.c)

// Returns what is wrong, or NULL.
const char *open_library(const char *name);
// Lets this machine, and no other, call natives and externs.
void connect_to_c(Machine *machine);
// Runs the function on the runtime's stack, where it must not use the stepper's collector. Its errors are raised here.
void enter_runtime(Machine *machine, void (*function)(void *), void *frame, Span span);
// For when the program is about to read standard input, be it in the stepper or in the runtime.
void await_program_input(void);

const GtflDescriptor *descriptor_of_base(TypeKind kind);
// These last as long as the arena and the original, and are only for reading.
const GtflString *string_to_runtime(Arena *arena, const Bytes *string);
GtflValue value_to_runtime(Arena *arena, Value value);

Value string_from_runtime(const GtflString *string);
Value strings_from_runtime(const Type *type, const void *array);
Value error_from_runtime(Machine *machine, GtflValue error);
// For what the runtime makes by itself: base values, arrays and records. The value must be among its roots.
Value value_from_runtime(Machine *machine, GtflValue value, Span span);

#endif
