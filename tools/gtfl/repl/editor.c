// Line editing, by libedit. Its keys come through the buffer of standard input, where the rest of a paste can be seen.
#include "repl.h"

#include <errno.h>
#include <histedit.h>
#include <langinfo.h>
#include <locale.h>
#include <string.h>
#include <unistd.h>
#include <wchar.h>

enum { CONTROL_D = 4, LIST_WIDTH = 78 };

struct Editor {
    Repl *repl;
    EditLine *line;
    History *history;
    const char *history_path, *prompt;
    FILE *screen;
};

static Editor *editor_of(EditLine *line) {
    void *editor = NULL;
    el_get(line, EL_CLIENTDATA, &editor);
    return editor;
}

static char *give_prompt(EditLine *line) {
    return (char *)editor_of(line)->prompt;
}

void take_keys(Editor *editor, bool takes) {
    el_set(editor->line, EL_PREP_TERM, takes);
}

// ---- Keys

// Returns false if it is interrupted.
static bool await_key(Editor *editor) {
    while (!unread_input().length && !gtfl_standard_input()->has_ended) {
        fflush(editor->screen);
        switch (wait_for_input(FOREVER)) {
        case WOKEN_BY_INPUT: buffer_more_input(); break;
        case WOKEN_BY_TIME: break;
        case WOKEN_BY_INTERRUPT: return false;
        case WOKEN_BY_RESIZE: el_resize(editor->line); break;
        case WOKEN_BY_RESUMING: // the shell has had the terminal
            take_keys(editor, false);
            take_keys(editor, true);
            el_resize(editor->line);
            el_set(editor->line, EL_REFRESH);
            break;
        }
    }
    return true;
}

// Returns 1 for a key, 0 at the end and -1 for an interruption. Bytes that make no character are dropped.
static int read_key(EditLine *line, wchar_t *key) {
    mbstate_t state = {0};
    while (await_key(editor_of(line))) {
        const char *byte = read_block(gtfl_standard_input(), 1, &(size_t){0});
        if (!byte)
            return 0;
        size_t length = mbrtowc(key, byte, 1, &state);
        if (length == 0)
            *key = CONTROL_D; // which the terminal turns into a NUL if it is typed while a program runs
        if (length <= 1)
            return 1;
        if (length == (size_t)-1)
            state = (mbstate_t){0};
    }
    errno = EINTR;
    return -1;
}

// ---- Tab

static void list_choices(FILE *screen, Strings choices) {
    size_t width = 0;
    EACH (choice, choices)
        width = max_size(width, strlen(*choice) + 2);
    size_t columns = max_size(LIST_WIDTH / max_size(width, 1), 1);
    EACH (choice, choices)
        fprintf(screen, "%s%-*s", choice_index % columns ? "" : "\n", (int)width, *choice);
    fputc('\n', screen);
}

static unsigned char complete(Editor *editor, Arena *arena, const char *before_cursor) {
    Completions found = completions_of(editor->repl->session, arena, before_cursor);
    if (!found.choices.count)
        return CC_ERROR;
    const char *first = found.choices.items[0], *last = found.choices.items[found.choices.count - 1];
    size_t shared = found.typed;
    while (first[shared] && first[shared] == last[shared])
        shared++;
    if (shared > found.typed) {
        el_insertstr(editor->line, arena_string(arena, first + found.typed, shared - found.typed));
        return CC_REFRESH;
    }
    if (found.choices.count == 1)
        return CC_NORM;
    list_choices(editor->screen, found.choices);
    return CC_REDISPLAY;
}

// The rest of a pasted line is there at once.
static bool is_in_paste(void) {
    Bytes rest = unread_input();
    return rest.length && *rest.bytes != '\n' && *rest.bytes != '\r';
}

static bool ends_in_word(const char *text, size_t length) {
    return length && (is_name_character(text[length - 1]) || text[length - 1] == '.' || strcmp(text, ":") == 0);
}

static unsigned char on_tab(EditLine *line, int key) {
    Arena arena = {0};
    const LineInfo *info = el_line(line);
    size_t length = (size_t)(info->cursor - info->buffer);
    const char *before = arena_string(&arena, info->buffer, length);
    const Command *command = find_command(before);
    bool wants_path = command && command->operand && !command->takes_code && command_length(before) < length;
    unsigned char outcome = CC_REFRESH;
    if (is_in_paste() || !(wants_path || ends_in_word(before, length)))
        el_insertstr(line, "\t");
    else
        outcome = wants_path ? _el_fn_complete(line, key) : complete(editor_of(line), &arena, before);
    arena_free(&arena);
    return outcome;
}

// ---- The editor

// Source text is UTF-8 whatever the locale says.
static void choose_encoding(void) {
    if (!setlocale(LC_CTYPE, "") || strcmp(nl_langinfo(CODESET), "UTF-8") != 0)
        setlocale(LC_CTYPE, "C.UTF-8");
}

static void open_history(Editor *editor) {
    HistEvent event;
    history(editor->history, &event, H_SETSIZE, HISTORY_LENGTH);
    history(editor->history, &event, H_SETUNIQUE, 1);
    el_set(editor->line, EL_HIST, history, editor->history);
    editor->history_path = history_path(editor->repl->arena);
    Strings lines = editor->history_path ? load_history(editor->repl->arena, editor->history_path) : (Strings){0};
    EACH (line, lines)
        history(editor->history, &event, H_ENTER, *line);
}

Editor *open_editor(Repl *repl) {
    choose_encoding();
    int screen = isatty(STDOUT_FILENO) ? STDOUT_FILENO : STDERR_FILENO;
    Editor *editor = NEW(repl->arena, Editor, repl, .screen = screen == STDOUT_FILENO ? stdout : stderr);
    editor->line = el_init_fd("gtfl", stdin, editor->screen, stderr, STDIN_FILENO, screen, STDERR_FILENO);
    editor->history = history_init();
    if (!editor->line || !editor->history)
        out_of_memory();
    EditLine *line = editor->line;
    el_set(line, EL_CLIENTDATA, editor);
    el_set(line, EL_EDITOR, "emacs");
    el_set(line, EL_PROMPT, give_prompt);
    el_set(line, EL_GETCFN, read_key);
    el_set(line, EL_SETTY, "-d", "-inlcr", NULL); // lines that are typed ahead may be for the program
    el_wset(line, EL_ADDFN, L"gtfl-complete", L"Complete a name", on_tab); // el_set would leak the names
    el_set(line, EL_BIND, "^I", "gtfl-complete", NULL);
    el_set(line, EL_BIND, "^R", "em-inc-search-prev", NULL);
    el_set(line, EL_BIND, "^W", "ed-delete-prev-word", NULL);
    el_set(line, EL_BIND, "\\e[3~", "ed-delete-next-char", NULL);
    open_history(editor);
    el_source(line, NULL);
    gtfl_standard_input()->has_started = true; // a terminal sends no byte-order mark
    return editor;
}

void close_editor(Editor *editor) {
    el_end(editor->line);
    history_end(editor->history);
}

static void remember(Editor *editor, const Text *line) {
    if (strspn(line->bytes, " \t\n") == line->length)
        return;
    Arena arena = {0};
    HistEvent event;
    bool is_new = history(editor->history, &event, H_ENTER, arena_string(&arena, line->bytes, line->length - 1)) > 0;
    if (is_new && editor->history_path)
        append_to_history(editor->history_path, line);
    arena_free(&arena);
}

Reading edit_line(Editor *editor, const char *prompt, Text *line) {
    editor->prompt = prompt;
    take_keys(editor, true); // before the prompt invites any
    const char *typed = el_gets(editor->line, &(int){0});
    bool is_interrupted = editor->repl->machine.is_interrupted;
    if (is_interrupted || !typed) {
        fputs(is_interrupted ? "^C\n" : "\n", editor->screen);
        return is_interrupted ? READING_INTERRUPTED : READING_AT_END;
    }
    text_format(line, "%.*s\n", (int)strcspn(typed, "\n"), typed);
    remember(editor, line);
    return READING_DONE;
}
