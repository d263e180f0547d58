// The REPL's options, and its loop.
#include "repl.h"

#include <string.h>
#include <unistd.h>

static const char HELP[] =
    "Usage: gtfl repl [OPTION]... [FILE]...\n"
    "Loads the files, then runs each declaration or expression of standard input, and shows its type and value.\n"
    "Without a terminal, the exit status is that of the first input that fails.\n\n";

// Returns false if they only ask for help.
static bool take_arguments(Arguments *arguments, Checking *checking, Strings *files) {
    while (next_argument(arguments)) {
        if (take_flag(arguments, "--help") || take_flag(arguments, "-h")) {
            printf("%s%s\nAn input may also be a command:\n", HELP, CHECKING_HELP);
            list_commands();
            return false;
        }
        const char *operand = take_operand(arguments);
        if (operand)
            PUSH(arguments->arena, *files, operand);
        else if (!take_checking_option(arguments, checking))
            reject_argument(arguments);
    }
    return true;
}

static void attend_terminal(Repl *repl) {
    repl->editor = open_editor(repl);
    catch_signals(&repl->machine);
    fprintf(stderr, "GTFL %s. Enter :help for help, and :quit or Ctrl-D to leave.\n", GTFL_VERSION);
}

// Ctrl-C also drops what has been typed ahead, as the terminal does with its own buffer.
static void prepare_for_input(Repl *repl) {
    if (repl->editor)
        end_line(&repl->machine);
    finish_output(0);
    if (!repl->machine.is_interrupted)
        return;
    repl->machine.is_interrupted = false;
    gtfl_standard_input()->next += unread_input().length;
    text_truncate(&repl->held_line, 0);
}

static void take_inputs(Repl *repl) {
    Text input = {0};
    while (!repl->is_over) {
        prepare_for_input(repl);
        uint32_t lines_before = 0;
        Reading reading = read_input(repl, &input, &lines_before);
        repl->is_over = reading == READING_AT_END;
        if (reading == READING_DONE)
            obey(repl, &input, lines_before);
    }
    text_free(&input);
}

static int run_repl(Arena *arena, char **words) {
    static const char *const no_arguments[] = {NULL};
    static Repl repl; // where the collector finds it
    repl = (Repl){arena, default_checking(arena)};
    Strings files = {0};
    if (!take_arguments(&(Arguments){arena, words}, &repl.checking, &files))
        return 0;
    repl.session = new_session(arena, &repl.checking.frontend);
    start_machine(&repl, no_arguments);
    Reader *reader = gtfl_standard_input();
    if (isatty(STDIN_FILENO))
        attend_terminal(&repl);
    else
        reader->decodes = true;
    EACH (file, files)
        if (!repl.is_over && !repl.machine.is_interrupted)
            load_file(&repl, *file);
    take_inputs(&repl);
    if (repl.editor)
        close_editor(repl.editor);
    else if (reader->error)
        die("cannot read standard input: %s", strerror(reader->error));
    return repl.status;
}

int main(int count, char **arguments) {
    (void)count;
    return run_tool("gtfl", run_repl, arguments);
}
