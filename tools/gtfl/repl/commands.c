// The inputs that start with a colon.
#include "repl.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

static const char GUIDE[] =
    "Enter a declaration or an expression. It goes on over several lines while it is unfinished.\n"
    "If the prompt stays '...' after a whole input, an empty line ends it.\n"
    "Tab completes a name, Ctrl-C drops an input or stops it, and Ctrl-D leaves.\n\n";

static void help(Repl *repl, const Source *operand) {
    (void)operand;
    end_line(&repl->machine);
    fputs(GUIDE, stdout);
    list_commands();
}

static void quit(Repl *repl, const Source *operand) {
    (void)operand;
    repl->is_over = true;
}

void load_file(Repl *repl, const char *path) {
    const Source *source = read_source(repl->arena, strcmp(path, "-") == 0 ? "./-" : path);
    if (source)
        run_input(repl, source);
    else
        complain(repl, "cannot read %s: %s", path, strerror(errno));
}

// The rest of the line is the path. It may be in quotes, as an import has it, or have the backslashes of completion.
static const char *path_in(Arena *arena, const char *operand) {
    size_t length = strlen(operand);
    if (length > 1 && strchr("\"'", *operand) && operand[length - 1] == *operand)
        return arena_string(arena, operand + 1, length - 2);
    Text path = {0};
    if (strncmp(operand, "~/", 2) == 0 && getenv("HOME")) {
        text_append(&path, getenv("HOME"));
        operand++;
    }
    for (; *operand; operand++) {
        operand += *operand == '\\' && operand[1];
        text_append_byte(&path, *operand);
    }
    return text_finish(&path, arena);
}

static void load(Repl *repl, const Source *operand) {
    load_file(repl, path_in(repl->arena, operand->text));
}

const Command COMMANDS[COMMAND_COUNT] = {
    {"type", "EXPRESSION", "Print its type, and run nothing", true, print_types},
    {"trace", "EXPRESSION", "Run it step by step, as gtfl trace does", true, trace_input},
    {"load", "FILE", "Run a file, and keep all its definitions", false, load},
    {"help", NULL, "Print this", false, help},
    {"quit", NULL, "Leave", false, quit},
};

void list_commands(void) {
    enum { WIDTH = 26 };
    for (const Command *command = COMMANDS; command < COMMANDS + COMMAND_COUNT; command++)
        printf("  :%s %-*s%s\n", command->name, WIDTH - (int)strlen(command->name),
               command->operand ? command->operand : "", command->summary);
}

size_t command_length(const char *line) {
    size_t letters = *line == ':' ? strspn(line + 1, "abcdefghijklmnopqrstuvwxyz?") : 0;
    return letters ? 1 + letters : 0;
}

const Command *find_command(const char *line) {
    size_t length = command_length(line);
    for (size_t i = 0; length && i < COMMAND_COUNT; i++)
        if (strncmp(COMMANDS[i].name, line + 1, length - 1) == 0)
            return &COMMANDS[i];
    return NULL;
}

static const Source *source_of(Repl *repl, const char *start, const char *end, uint32_t lines_before) {
    while (end > start && (end[-1] == ' ' || end[-1] == '\t' || end[-1] == '\n'))
        end--;
    size_t length = (size_t)(end - start);
    Source *source = source_from_bytes(repl->arena, "<stdin>", start, length > MAX_SOURCE_BYTES ? 0 : length);
    source->is_too_large = length > MAX_SOURCE_BYTES;
    source->lines_before = lines_before;
    return source;
}

void obey(Repl *repl, const Text *input, uint32_t lines_before) {
    size_t length = command_length(input->bytes);
    const Command *command = find_command(input->bytes);
    const char *start = input->bytes + length + (length ? strspn(input->bytes + length, " \t") : 0);
    const Source *source = source_of(repl, start, input->bytes + input->length, lines_before);
    if (!length)
        run_input(repl, source);
    else if (!command)
        complain(repl, "unknown command '%.*s'; see :help", (int)length, input->bytes);
    else if (command->operand && !source->length)
        complain(repl, "write :%s %s", command->name, command->operand);
    else if (!command->operand && source->length)
        complain(repl, "nothing may follow :%s", command->name);
    else
        command->run(repl, source);
}
