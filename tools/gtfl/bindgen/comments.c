// Finds the comment that describes a declaration: beside it, else above it, else below it as in zlib.h. Clang's own
// search knows nothing of macros, and would give each function of zlib.h the comment of the one before.
#include "bindgen.h"

#include <string.h>

static const char BLANKS[] = " \t\r\f\v";

static const char BYTE_ORDER_MARK[] = "\xef\xbb\xbf";

static unsigned line_start(const File *file, unsigned offset) {
    size_t first = strncmp(file->text, BYTE_ORDER_MARK, strlen(BYTE_ORDER_MARK)) == 0 ? strlen(BYTE_ORDER_MARK) : 0;
    while (offset > first && file->text[offset - 1] != '\n')
        offset--;
    return offset;
}

// How many line ends lie between two places, or -1 if anything but white space does.
static int lines_between(const File *file, unsigned start, unsigned end) {
    int count = 0;
    for (unsigned at = start; at < end; at++) {
        if (file->text[at] != '\n' && !strchr(BLANKS, file->text[at]))
            return -1;
        count += file->text[at] == '\n';
    }
    return count;
}

static void add_comment(Bindgen *bindgen, File *file, Comment comment) {
    Comment *last = file->comments.count ? &file->comments.items[file->comments.count - 1] : NULL;
    bool is_in_one_column =
        last && last->start - line_start(file, last->start) == comment.start - line_start(file, comment.start);
    if (is_in_one_column && lines_between(file, last->end, comment.start) == 1)
        last->end = comment.end;
    else
        PUSH(bindgen->arena, file->comments, comment);
}

static void find_comments(Bindgen *bindgen, File *file) {
    CXTranslationUnit unit = bindgen->unit;
    CXToken *tokens = NULL;
    unsigned count = 0;
    clang_tokenize(unit,
                   clang_getRange(clang_getLocationForOffset(unit, file->handle, 0),
                                  clang_getLocationForOffset(unit, file->handle, (unsigned)file->length)),
                   &tokens, &count);
    for (unsigned i = 0; i < count; i++) {
        if (clang_getTokenKind(tokens[i]) != CXToken_Comment)
            continue;
        Comment comment = {0};
        CXSourceRange extent = clang_getTokenExtent(unit, tokens[i]);
        file_at(bindgen, clang_getRangeStart(extent), &comment.start);
        file_at(bindgen, clang_getRangeEnd(extent), &comment.end);
        comment.starts_line = lines_between(file, line_start(file, comment.start), comment.start) == 0;
        add_comment(bindgen, file, comment);
    }
    clang_disposeTokens(unit, tokens, count);
    file->knows_comments = true;
}

static size_t comments_before(const File *file, unsigned offset) {
    size_t low = 0, high = file->comments.count;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (file->comments.items[middle].start < offset)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static bool has_any(const File *file, unsigned start, unsigned end, const char *bytes) {
    for (unsigned at = start; at < end; at++)
        if (file->text[at] && strchr(bytes, file->text[at]))
            return true;
    return false;
}

// The end of the line on which a declaration ends, or where a comment starts on it. 0 if another follows on that line.
static unsigned rest_of_line(const File *file, unsigned end, unsigned comment) {
    unsigned at = end;
    // If it ends in a macro, as with zlib's OF((…)), that macro's arguments are still to come.
    for (int depth = 0; at < comment && (depth > 0 || !strchr(";,}\n", file->text[at])); at++)
        depth += (file->text[at] == '(') - (file->text[at] == ')');
    at += at < comment && strchr(";,", file->text[at]);
    at += (unsigned)strspn(file->text + at, BLANKS);
    return at >= comment || file->text[at] == '\n' ? at : 0;
}

static bool follows_empty_line(const File *file, unsigned offset) {
    unsigned start = line_start(file, offset);
    return start && lines_between(file, line_start(file, start - 1), start) >= 0;
}

static bool precedes_empty_line(const File *file, unsigned offset) {
    const char *next = file->text + offset + strspn(file->text + offset, BLANKS);
    return *next == '\n' && strchr("\n", next[1 + strspn(next + 1, BLANKS)]);
}

static const Comment *comment_above_place(const File *file, unsigned start) {
    size_t count = comments_before(file, start);
    const Comment *above = count ? &file->comments.items[count - 1] : NULL;
    unsigned line = line_start(file, start);
    if (!above || !above->starts_line || has_any(file, line, start, ";,{"))
        return NULL;
    int distance = lines_between(file, above->end, line);
    // One line that stands apart is a heading.
    bool is_paragraph = has_any(file, above->start, above->end, "\n") && follows_empty_line(file, above->start);
    return distance == 1 || (distance == 2 && is_paragraph) ? above : NULL;
}

// ---- The text

// Drops what opens, decorates and closes a comment.
static const char *bare_line(Bindgen *bindgen, const char *line, bool *has_marker) {
    const char *start = line + strspn(line, BLANKS), *end = start + strlen(start);
    *has_marker = *start == '*' || (*start == '/' && start[1] && strchr("/*", start[1]));
    while (end > start && strchr(BLANKS, end[-1]))
        end--;
    if (end - start >= 2 && end[-2] == '*' && end[-1] == '/')
        for (end--; end > start && (end[-1] == '*' || strchr(BLANKS, end[-1]));)
            end--;
    if (*has_marker) {
        start += strspn(start, "/");
        start += strspn(start, "*");
        start += *start == '!';
        start += *start == '<';
        start += *start == ' ';
    }
    start = *has_marker ? start : line;
    return arena_string(bindgen->arena, start, end > start ? (size_t)(end - start) : 0);
}

// Lines without a marker lose the indentation that they share.
static const char *text_of(Bindgen *bindgen, const File *file, const Comment *comment) {
    typedef struct {
        const char *text;
        bool has_marker;
    } Line;
    LIST(Line) lines = {0};
    size_t indentation = SIZE_MAX;
    char *rest = arena_string(bindgen->arena, file->text + comment->start, comment->end - comment->start);
    for (const char *raw; (raw = strsep(&rest, "\n"));) {
        Line line = {0};
        line.text = bare_line(bindgen, raw, &line.has_marker);
        if (*line.text && !line.has_marker)
            indentation = min_size(indentation, strspn(line.text, BLANKS));
        if (*line.text || lines.count)
            PUSH(bindgen->arena, lines, line);
    }
    while (lines.count && !*lines.items[lines.count - 1].text)
        lines.count--;
    Text text = {0};
    EACH (line, lines) {
        size_t skipped = !line_index ? strspn(line->text, BLANKS) : line->has_marker || !*line->text ? 0 : indentation;
        text_format(&text, "%s\n", line->text + skipped);
    }
    return text_finish(&text, bindgen->arena);
}

const char *comment_at(Bindgen *bindgen, CXCursor cursor) {
    CXSourceRange extent = clang_getCursorExtent(cursor);
    unsigned start = 0, end = 0;
    File *file = file_at(bindgen, clang_getRangeStart(extent), &start);
    if (!file || file != file_at(bindgen, clang_getRangeEnd(extent), &end))
        return "";
    if (!file->knows_comments)
        find_comments(bindgen, file);
    size_t next_index = comments_before(file, end);
    const Comment *next = next_index < file->comments.count ? &file->comments.items[next_index] : NULL;
    const Comment *above = comment_above_place(file, start);
    unsigned stop = next ? rest_of_line(file, end, next->start) : 0;
    bool is_beside = stop && stop >= next->start;
    bool touches_above = above && !precedes_empty_line(file, above->end);
    bool is_below =
        stop && !touches_above && lines_between(file, stop, next->start) == 1 && precedes_empty_line(file, next->end);
    return paragraphs(bindgen, above && !is_below ? text_of(bindgen, file, above) : "",
                      is_beside || is_below ? text_of(bindgen, file, next) : "");
}

const char *comment_of(Bindgen *bindgen, const Declaration *declaration) {
    const char *comment = "";
    EACH (cursor, declaration->cursors)
        if (!*comment || (declaration->kind == DECLARED_RECORD && clang_isCursorDefinition(*cursor))) {
            const char *found = comment_at(bindgen, *cursor);
            comment = *found ? found : comment;
        }
    return *comment || !declaration->namer ? comment : comment_of(bindgen, declaration->namer);
}

// These could end the line, or make an editor show it as something else.
static bool is_control(uint32_t code) {
    return code < ' ' || (code >= 0x7f && code < 0xa0) || (code >= 0x2028 && code <= 0x202e) ||
           (code >= 0x2066 && code <= 0x2069) || code == 0xfeff;
}

void append_comment(Text *out, const char *comment) {
    enum { REPLACEMENT = 0xfffd };
    while (*comment) {
        text_append(out, "// ");
        while (*comment && *comment != '\n') {
            uint32_t code = 0;
            size_t length = decode_utf8(comment, &code);
            text_append_utf8(out, !length ? REPLACEMENT : is_control(code) ? ' ' : code);
            comment += max_size(length, 1);
        }
        while (out->bytes[out->length - 1] == ' ')
            text_truncate(out, out->length - 1);
        text_append_byte(out, '\n');
        comment += *comment == '\n';
    }
}
