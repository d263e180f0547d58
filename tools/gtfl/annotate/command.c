// gtfl annotate: prints, compares or rewrites a file with the annotations that its program justifies.
#include "../commands.h"
#include "annotate.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

enum { CONTEXT_LINES = 3 };

static const char HELP[] = "Usage: gtfl annotate [OPTION]... FILE\n"
                           "Prints the file with the parameter and result types that the whole program justifies.\n\n"
                           "  -i                          Rewrite the file\n"
                           "  --diff                      Print the change, as a unified diff\n"
                           "  --report                    Print the share of typed places in each file of the program\n"
                           "  --main PROGRAM              FILE is imported by this program, which is its only user\n";

typedef enum { PRINTS, REWRITES, COMPARES, REPORTS } Action;

// ---- The new text

// Copies the file with its own line ends, up to an offset in its source, which has LF for every line end.
typedef struct {
    const char *saved;
    uint32_t offset;
} Cursor;

static void copy_until(Text *out, Cursor *cursor, uint32_t offset) {
    for (; cursor->offset < offset; cursor->offset++) {
        size_t length = cursor->saved[0] == '\r' && cursor->saved[1] == '\n' ? 2 : 1;
        if (out)
            text_append_bytes(out, cursor->saved, length);
        cursor->saved += length;
    }
}

static void apply_edits(Text *out, const FileAnnotations *file, const char *saved) {
    Cursor cursor = {saved};
    EACH (edit, file->edits) {
        copy_until(out, &cursor, edit->span.start);
        text_append(out, edit->text);
        copy_until(NULL, &cursor, edit->span.end);
    }
    copy_until(out, &cursor, file->source->length);
}

static bool is_same_text(const Text *a, const Text *b) {
    return a->length == b->length && memcmp(text_string(a), text_string(b), a->length) == 0;
}

// Returns false if the file is no longer as it was read, or cannot be read again.
static bool read_again(Arena *arena, Text *saved, const Source *source) {
    struct stat status;
    if (stat(source->path, &status) != 0 || !S_ISREG(status.st_mode) || read_whole_file(saved, source->path))
        return false;
    const Source *again = source_from_bytes(arena, source->path, text_string(saved), saved->length);
    return again->length == source->length && memcmp(again->text, source->text, source->length) == 0;
}

// Returns false if that would change more than the edits do, as with half of a surrogate pair in a comment.
static bool annotate_as_saved(Text *out, const FileAnnotations *file, const Text *saved) {
    Text decoded = {0}, encoded = {0}, edited = {0};
    text_append_decoded(&decoded, text_string(saved), saved->length);
    encode_like(&encoded, &decoded, saved);
    bool is_faithful = is_same_text(&encoded, saved);
    if (is_faithful) {
        apply_edits(&edited, file, text_string(&decoded));
        encode_like(out, &edited, saved);
    }
    text_free(&decoded);
    text_free(&encoded);
    text_free(&edited);
    return is_faithful;
}

// ---- Differences. No edit adds or removes a line, so the lines of the two texts correspond.

typedef struct {
    const char *start;
    size_t length; // with its end
} Line;

typedef LIST(Line) Lines;

static Lines lines_of(Arena *arena, const Text *text) {
    Lines lines = {0};
    for (const char *start = text_string(text), *end = start + text->length; start < end;) {
        const char *feed = memchr(start, '\n', (size_t)(end - start));
        PUSH(arena, lines, {start, (size_t)((feed ? feed + 1 : end) - start)});
        start = feed ? feed + 1 : end;
    }
    return lines;
}

static bool differ(Line a, Line b) {
    return a.length != b.length || memcmp(a.start, b.start, a.length) != 0;
}

static void print_lines(char sign, const Line *lines, size_t count) {
    for (size_t i = 0; i < count; i++) {
        putchar(sign);
        fwrite(lines[i].start, 1, lines[i].length, stdout);
        fputs(lines[i].start[lines[i].length - 1] == '\n' ? "" : "\n\\ No newline at end of file\n", stdout);
    }
}

static void print_hunk(Lines old, Lines new, size_t start, size_t end) {
    printf("@@ -%zu,%zu +%zu,%zu @@\n", start + 1, end - start, start + 1, end - start);
    for (size_t run = 0; start < end; start += run) {
        for (run = 0; start + run < end && differ(old.items[start + run], new.items[start + run]);)
            run++;
        print_lines('-', old.items + start, run);
        print_lines('+', new.items + start, run);
        if (!run)
            print_lines(' ', old.items + start, ++run);
    }
}

static void print_diff(const char *path, Lines old, Lines new) {
    size_t start = 0, end = 0;
    for (size_t i = 0; i < old.count; i++) {
        if (!differ(old.items[i], new.items[i]))
            continue;
        size_t first = i - min_size(i, CONTEXT_LINES);
        if (!end)
            printf("--- %s\t\n+++ %s\t\n", path, path);
        else if (first > end)
            print_hunk(old, new, start, end);
        start = !end || first > end ? first : start;
        end = min_size(i + 1 + CONTEXT_LINES, old.count);
    }
    if (end)
        print_hunk(old, new, start, end);
}

// ---- The command

static size_t percent(size_t part, size_t whole) {
    return whole ? 100 * part / whole : 100;
}

static void report(Annotations annotations) {
    EACH (file, annotations)
        printf("%s: %zu of %zu places are typed (%zu%%); annotating makes it %zu (%zu%%)\n", file->source->path,
               file->typed_before, file->places, percent(file->typed_before, file->places), file->typed_after,
               percent(file->typed_after, file->places));
}

// What is printed is always UTF-8.
static void render(Arena *arena, Text *out, const FileAnnotations *file, Action action) {
    Text saved = {0};
    bool is_read = read_again(arena, &saved, file->source);
    bool is_utf8 = detect_encoding(text_string(&saved), saved.length, true).unit_size == 1;
    bool is_done = is_read && (is_utf8 || action == REWRITES) && annotate_as_saved(out, file, &saved);
    text_free(&saved);
    if (is_done)
        return;
    if (action == REWRITES)
        die("cannot rewrite %s: %s", file->source->path,
            is_read ? "it has characters that its encoding does not allow"
                    : "it must be a regular file that nothing else is changing");
    apply_edits(out, file, file->source->text);
}

static void deliver(Arena *arena, const FileAnnotations *file, Action action) {
    Text old = {0}, new = {0};
    if (action != REWRITES || file->edits.count)
        render(arena, &new, file, action);
    if (action == COMPARES) {
        render(arena, &old, &(FileAnnotations){file->source}, action);
        print_diff(file->source->path, lines_of(arena, &old), lines_of(arena, &new));
    } else if (action == PRINTS) {
        write_output(arena, "-", &new, false);
    } else if (file->edits.count && !rewrite_file(arena, file->source->path, &new)) {
        die("cannot write %s: %s", file->source->path, strerror(errno));
    }
    text_free(&old);
    text_free(&new);
}

static const char *path_in_program(const Program *program, const char *file) {
    EACH (source, program->sources)
        if (!(*source)->is_library && is_same_file((*source)->path, file))
            return (*source)->path;
    die("%s is no part of the program %s", file, program->root->path);
}

static bool take_action(Arguments *arguments, Action *action) {
    static const char *const flags[] = {[REWRITES] = "-i", [COMPARES] = "--diff", [REPORTS] = "--report"};
    for (Action each = REWRITES; each < COUNT_OF(flags); each++) {
        if (!take_flag(arguments, flags[each]))
            continue;
        if (*action != PRINTS && *action != each)
            die("%s and %s exclude each other", flags[*action], flags[each]);
        *action = each;
        return true;
    }
    return false;
}

int annotate_command(Arguments *arguments) {
    Arena *arena = arguments->arena;
    Checking checking = default_checking(arena);
    const char *file = NULL, *main_file = NULL;
    Action action = PRINTS;
    while (next_argument(arguments)) {
        take_help(arguments, HELP, CHECKING_HELP);
        const char *operand = take_operand(arguments), *value = operand ? NULL : take_value(arguments, "--main");
        if (operand && file)
            die("annotate takes one file");
        file = operand ? operand : file;
        main_file = value ? value : main_file;
        if (!operand && !value && !take_action(arguments, &action) && !take_checking_option(arguments, &checking))
            reject_argument(arguments);
    }
    if (!file)
        die("no file to annotate; see --help");
    const Program *program = check_file(&checking, main_file ? main_file : file);
    if (!program)
        return show_diagnostics(&checking);
    const char *path = main_file ? path_in_program(program, file) : program->root->path;
    Annotations annotations =
        infer_annotations(arena, program->root, &checking.frontend, action == REPORTS && !main_file ? NULL : path);
    if (!annotations.count)
        die("the program changed while it was being read");
    if (action == REPORTS)
        report(annotations);
    else
        deliver(arena, annotations.items, action);
    return 0;
}
