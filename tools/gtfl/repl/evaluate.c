// Checks an input, runs it and shows what it gives. If any of that fails, the input is taken back.
#include "repl.h"

#include <string.h>
#include <unistd.h>

// In bytes. A value is abridged only on a terminal.
enum { LONGEST_TYPE = 2000, LONGEST_VALUE = 2000 };

void end_line(Machine *machine) {
    if (machine->is_mid_line)
        putchar('\n');
    machine->is_mid_line = false;
}

// ---- Failures

static void note_failure(Repl *repl, int status) {
    if (!repl->editor && !repl->status)
        repl->status = status;
}

static void start_message(Repl *repl) {
    if (repl->editor)
        end_line(&repl->machine);
    fflush(stdout);
}

void complain(Repl *repl, const char *format, ...) {
    start_message(repl);
    va_list arguments;
    va_start(arguments, format);
    fputs("error: ", stderr);
    vfprintf(stderr, format, arguments);
    fputc('\n', stderr);
    va_end(arguments);
    note_failure(repl, EXIT_REJECTED);
}

// The source line goes between the message and its notes.
static void print_error(const Text *message, Span span) {
    const char *notes = strstr(message->bytes, "\nnote: ");
    size_t length = notes ? (size_t)(notes - message->bytes) : message->length;
    Text text = {0};
    text_append_bytes(&text, message->bytes, length);
    if (span.source) {
        Excerpt excerpt = {span.source->text, span.source->length, span_position(span).line, span.start,
                           span.end,          span.point};
        text_append(&text, "\n");
        text_append_excerpt(&text, excerpt, "", "");
    }
    text_append_bytes(&text, message->bytes + length, message->length - length);
    text_append(&text, "\n");
    write_fully(STDERR_FILENO, text.bytes, text.length);
    text_free(&text);
}

// Only exit stops the machine without a message.
static void report_stop(Repl *repl) {
    Machine *machine = &repl->machine;
    if (!machine->message.length) {
        repl->is_over = true;
        repl->status = machine->status;
        return;
    }
    machine->is_mid_line |= machine->status == EXIT_INTERRUPTED; // the terminal has echoed the key
    start_message(repl);
    print_error(&machine->message, machine->blamed);
    note_failure(repl, machine->status);
    text_truncate(&machine->message, 0);
    machine->blamed = (Span){0};
}

// ---- Checking

static bool check_input(Repl *repl, const Source *input, Addition *addition) {
    Checking checking = repl->checking;
    *addition = add_input(repl->session, input, &checking.diagnostics);
    if (checking.diagnostics.reported.count)
        start_message(repl);
    int status = show_diagnostics(&checking);
    note_failure(repl, status);
    return !status;
}

static bool open_libraries(Repl *repl, const Program *program) {
    EACH (name, program->libraries) {
        const char *problem = open_library(*name);
        if (problem) {
            complain(repl, "cannot load the library \"%s\": %s", *name, problem);
            return false;
        }
    }
    return true;
}

// ---- Showing

// It is static so that an interruption leaks nothing.
static Text answer;

static void append_typing(const Program *program, const char *name, const Type *type) {
    Text text = {0};
    print_type(&text, type, (TypeStyle){.aliases = &program->aliases, .limit = LONGEST_TYPE});
    text_format(&answer, "%s : %s", name, text_string(&text));
    text_free(&text);
}

static void append_value(Repl *repl, Value value) {
    text_append(&answer, " = ");
    size_t limit = repl->editor ? answer.length + LONGEST_VALUE : SIZE_MAX;
    show_start_of_value(&repl->machine, &answer, at_unknown(&repl->machine, value), limit);
    if (answer.length <= limit)
        return;
    while (!decode_utf8(answer.bytes + limit, &(uint32_t){0}) && answer.bytes[limit - 1] & 0x80)
        limit--;
    text_truncate(&answer, limit);
    text_append(&answer, " ...");
}

static void append_definition(Repl *repl, const Program *program, const Definition *definition, bool has_run) {
    if (definition->keyword)
        text_format(&answer, "%s %s", definition->keyword, definition->name);
    else
        append_typing(program, definition->name, definition->type);
    if (has_run && definition->variable)
        append_value(repl, *find_variable(&repl->machine, NULL, definition->variable));
    text_append(&answer, "\n");
}

static void print_answer(Repl *repl, const Addition *addition, bool has_run) {
    const Program *program = addition->program;
    text_truncate(&answer, 0);
    EACH (definition, addition->definitions)
        append_definition(repl, program, definition, has_run);
    if (program->has_result && (!has_run || program->result_type->kind != TYPE_UNIT || repl->machine.observe)) {
        append_typing(program, "-", program->result_type);
        if (has_run)
            append_value(repl, repl->machine.value);
        text_append(&answer, "\n");
    }
    if (answer.length)
        end_line(&repl->machine);
    fwrite(text_string(&answer), 1, answer.length, stdout);
}

static bool show_values(Repl *repl, const Addition *addition) {
    if (setjmp(repl->machine.way_out))
        return false;
    print_answer(repl, addition, true);
    return true;
}

void print_types(Repl *repl, const Source *input) {
    Addition addition;
    if (check_input(repl, input, &addition))
        print_answer(repl, &addition, false);
    take_back_input(repl->session);
}

// ---- Running

static Reader *give_input(Machine *machine) {
    (void)machine;
    return gtfl_standard_input();
}

void start_machine(Repl *repl, const char *const *arguments) {
    start_collector();
    repl->machine = (Machine){&BOUNDED_ROWS,
                              true,
                              UINT64_MAX,
                              .input = give_input,
                              .output = stdout,
                              .arguments = arguments,
                              .library_folder = repl->checking.frontend.library_folder};
    connect_to_c(&repl->machine);
    gtfl_standard_input()->before_waiting = NULL;
}

static bool run_addition(Repl *repl, const Addition *addition) {
    Reader *reader = gtfl_standard_input();
    if (repl->editor)
        take_keys(repl->editor, false);
    reader->before_waiting = await_program_input;
    bool has_run = continue_machine(&repl->machine, addition->program) && show_values(repl, addition);
    reader->before_waiting = NULL;
    if (repl->editor)
        reader->has_ended = false; // a Ctrl-D that the program has read was meant for it alone
    if (!has_run)
        report_stop(repl);
    return has_run;
}

void run_input(Repl *repl, const Source *input) {
    Addition addition;
    if (!check_input(repl, input, &addition) || !open_libraries(repl, addition.program) ||
        !run_addition(repl, &addition))
        take_back_input(repl->session);
}

static void observe_step(Machine *machine, const char *rule, size_t frame_count) {
    static Arena arena;
    print_step(machine, rule, reify(machine, &arena, frame_count, true), wants_colour(STDOUT_FILENO));
    arena_free(&arena);
    if (ferror(stdout))
        finish_output(0);
}

void trace_input(Repl *repl, const Source *input) {
    repl->machine.observe = observe_step;
    run_input(repl, input);
    repl->machine.observe = NULL;
}
