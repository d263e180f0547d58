// Gathers lines into inputs. One ends when it is whole, unless lines are already waiting that continue it. So a file
// or a paste is divided by the rule of column 1, and a line that is typed is answered at once.
#include "gtfl/boundary.h"
#include "repl.h"

#include <string.h>

// In milliseconds: how long a pause in a paste, or in a pipe's writer, may be.
enum { PAUSE_IN_PASTE = 20, PAUSE_IN_PIPE = 250 };

static const char FIRST_PROMPT[] = "> ", LATER_PROMPT[] = "... ";

typedef struct {
    Repl *repl;
    Text *text;
    size_t indentation; // of the first line on a terminal. It is taken off the others, as if they had been pasted at it
    Ending ending;
} Gatherer;

static Bytes without_indentation(const Gatherer *gatherer, Bytes line) {
    size_t count = 0;
    while (count < gatherer->indentation && count < line.length &&
           (line.bytes[count] == ' ' || line.bytes[count] == '\t'))
        count++;
    return (Bytes){line.bytes + count, line.length - count};
}

// ---- Looking ahead

// Returns false if nothing comes in time.
static bool buffer_more(const Repl *repl, bool is_mid_line) {
    int limit = repl->editor ? PAUSE_IN_PASTE : is_mid_line ? FOREVER : PAUSE_IN_PIPE;
    if (gtfl_standard_input()->has_ended || wait_for_input(limit) != WOKEN_BY_INPUT)
        return false;
    buffer_more_input();
    return true;
}

// The line that starts so far into the unread input. It is empty if there is none yet.
static Bytes peek_line(const Repl *repl, size_t start) {
    for (size_t searched = start;;) {
        Bytes unread = unread_input();
        const char *end = memchr(unread.bytes + searched, '\n', unread.length - searched);
        searched = end ? (size_t)(end + 1 - unread.bytes) : unread.length;
        if (end || !buffer_more(repl, searched > start))
            return (Bytes){unread.bytes + start, searched - start};
    }
}

static Opening opening_of_lines(const Text *lines) {
    return command_length(lines->bytes) ? OPENING_NEW_ITEM : opening_of(lines->bytes, lines->length);
}

static Opening look_ahead(const Gatherer *gatherer) {
    if (gatherer->repl->editor)
        take_keys(gatherer->repl->editor, true);
    Text ahead = {0};
    Opening opening = OPENING_UNKNOWN;
    Bytes line;
    for (size_t start = 0; opening == OPENING_UNKNOWN && (line = peek_line(gatherer->repl, start)).length;) {
        start += line.length;
        line = without_indentation(gatherer, line);
        text_append_bytes(&ahead, line.bytes, line.length);
        opening = ahead.length ? opening_of_lines(&ahead) : OPENING_UNKNOWN;
        if (opening == OPENING_UNKNOWN && ending_of(text_string(&ahead), ahead.length) == ENDING_EMPTY)
            text_truncate(&ahead, 0);
    }
    text_free(&ahead);
    return opening;
}

// ---- Taking lines

static Reading fetch_line(Repl *repl, const char *prompt, Text *line) {
    if (repl->editor)
        return edit_line(repl->editor, prompt, line);
    size_t length = 0;
    const char *bytes = read_line(gtfl_standard_input(), &length);
    if (!bytes)
        return READING_AT_END;
    text_append_bytes(line, bytes, length);
    text_append(line, "\n");
    return READING_DONE;
}

static bool starts_next_input(const Gatherer *gatherer, const Text *line) {
    if (gatherer->ending == ENDING_OPEN)
        return opening_of_lines(line) == OPENING_NEW_ITEM && !strchr(" \t", *line->bytes);
    return gatherer->text->length && gatherer->ending != ENDING_IN_COMMENT && find_command(line->bytes);
}

static Bytes add_line(Gatherer *gatherer, const Text *line) {
    if (!gatherer->text->length && gatherer->repl->editor)
        gatherer->indentation = strspn(line->bytes, " \t");
    Bytes added = without_indentation(gatherer, (Bytes){line->bytes, line->length});
    text_append_bytes(gatherer->text, added.bytes, added.length);
    gatherer->repl->line_count++;
    return added;
}

static bool needs_more(Gatherer *gatherer, Bytes latest_line) {
    Text *text = gatherer->text;
    size_t code = command_length(text->bytes);
    const Command *command = find_command(text->bytes);
    if (code && !(command && command->takes_code))
        return false;
    // Looking ahead first spares a long input from being parsed at each line.
    bool has_looked = gatherer->ending != ENDING_EMPTY && gatherer->ending != ENDING_IN_COMMENT;
    Opening next = has_looked ? look_ahead(gatherer) : OPENING_UNKNOWN;
    gatherer->ending =
        next == OPENING_CONTINUES ? ENDING_UNFINISHED : ending_of(text->bytes + code, text->length - code);
    switch (gatherer->ending) {
    case ENDING_EMPTY:
        if (!code)
            text_truncate(text, 0);
        return !code;
    case ENDING_UNFINISHED:
    case ENDING_IN_COMMENT: return true;
    case ENDING_FINISHED:
    case ENDING_OPEN: break;
    }
    next = has_looked ? next : look_ahead(gatherer);
    if (next != OPENING_UNKNOWN)
        return next == OPENING_CONTINUES;
    return gatherer->repl->editor && gatherer->ending == ENDING_OPEN &&
           strspn(latest_line.bytes, " \t\n") < latest_line.length;
}

Reading read_input(Repl *repl, Text *input, uint32_t *lines_before) {
    Gatherer gatherer = {repl, input, .ending = ENDING_EMPTY};
    Text *line = &repl->held_line;
    text_truncate(input, 0);
    for (bool goes_on = true; goes_on; text_truncate(line, 0)) {
        Reading reading =
            line->length ? READING_DONE : fetch_line(repl, input->length ? LATER_PROMPT : FIRST_PROMPT, line);
        if (reading != READING_DONE)
            return reading == READING_AT_END && input->length ? READING_DONE : reading;
        if (starts_next_input(&gatherer, line))
            break;
        if (!input->length)
            *lines_before = repl->line_count;
        goes_on = needs_more(&gatherer, add_line(&gatherer, line));
    }
    return READING_DONE;
}
