// Copies tokens and comments into a document, and writes the joints between them.
#include "writer.h"

#include <string.h>

enum { BLANK_LINE = 2 }; // line breaks in a row

static uint8_t breaks_between(const Source *source, uint32_t start, uint32_t end) {
    uint8_t count = 0;
    for (uint32_t at = start; at < end && count < BLANK_LINE; at++)
        count += source->text[at] == '\n';
    return count;
}

static void find_comments_before(Arena *arena, const Source *source, const Token *tokens, const Token *token,
                                 Comments *comments) {
    uint32_t start = token == tokens ? 0 : token[-1].end;
    size_t first = comments->count;
    for (Span span; (span = first_comment(source, start, token->start)).source; start = span.end) {
        Comment comment = {span.start, span.end, breaks_between(source, start, span.start)};
        while (source->text[comment.end - 1] == ' ' || source->text[comment.end - 1] == '\t')
            comment.end--;
        PUSH(arena, *comments, comment);
    }
    bool is_inline = token->kind != TOKEN_END_OF_FILE && !breaks_between(source, start, token->start);
    for (size_t i = comments->count; is_inline && i-- > first;) {
        Comment *comment = &comments->items[i];
        comment->is_inline = !breaks_between(source, comment->start, comment->end);
        is_inline = comment->is_inline && !comment->breaks_before;
    }
}

Comments find_comments(Arena *arena, const Source *source, const Token *tokens) {
    Comments comments = {0};
    for (const Token *token = tokens;; token++) {
        find_comments_before(arena, source, tokens, token, &comments);
        if (token->kind == TOKEN_END_OF_FILE)
            return comments;
    }
}

static const uint32_t *match_parentheses(Arena *arena, const Token *tokens) {
    Offsets closers = {0}, open = {0};
    for (uint32_t i = 0; tokens[i].kind != TOKEN_END_OF_FILE; i++) {
        PUSH(arena, closers, 0);
        if (tokens[i].kind == TOKEN_OPEN_PAREN)
            PUSH(arena, open, i);
        else if (tokens[i].kind == TOKEN_CLOSE_PAREN && open.count)
            closers.items[open.items[--open.count]] = tokens[i].start;
    }
    return closers.items;
}

Writer start_writing(Arena *arena, const Source *source, const Token *tokens) {
    return (Writer){.arena = arena,
                    .source = source,
                    .tokens = tokens,
                    .next = tokens,
                    .closers = match_parentheses(arena, tokens),
                    .comments = find_comments(arena, source, tokens),
                    .is_apart = true};
}

// ---- Pieces

static void add_text(Writer *writer, PieceKind kind, const char *text) {
    document_add(&writer->document, (Piece){text, (uint32_t)strlen(text), .kind = kind});
}

static void add_source(Writer *writer, PieceKind kind, uint32_t start, uint32_t end) {
    document_add(&writer->document, (Piece){writer->source->text + start, end - start, .kind = kind});
    writer->is_apart = false;
}

static void add_space(Writer *writer) {
    add_text(writer, PIECE_TEXT, " ");
    writer->is_apart = true;
}

static void add_break(Writer *writer, uint8_t indent, bool has_blank_line) {
    for (int i = 0; i <= has_blank_line; i++)
        document_add(&writer->document, (Piece){.kind = PIECE_HARD_LINE, .indent = indent});
    writer->must_break = false;
    writer->is_apart = true;
}

// ---- Comments

// The first that is not yet written, if it comes before the next token.
static const Comment *pending_comment(const Writer *writer) {
    if (writer->next_comment == writer->comments.count)
        return NULL;
    const Comment *comment = &writer->comments.items[writer->next_comment];
    return comment->start < writer->next->start ? comment : NULL;
}

// Of the comments that are pending, the last that ends its line.
static const Comment *last_ending_comment(const Writer *writer) {
    const Comment *last = NULL;
    for (size_t i = writer->next_comment; i < writer->comments.count; i++) {
        const Comment *comment = &writer->comments.items[i];
        if (comment->start >= writer->next->start)
            break;
        last = comment->is_inline ? last : comment;
    }
    return last;
}

bool comment_breaks_joint(const Writer *writer) {
    return writer->must_break || last_ending_comment(writer);
}

static bool is_block_comment(const Writer *writer, const Comment *comment) {
    return writer->source->text[comment->start + 1] == '*';
}

static void add_comment(Writer *writer, const Comment *comment) {
    bool is_block = is_block_comment(writer, comment);
    add_source(writer, is_block ? PIECE_TEXT : PIECE_REMARK, comment->start, comment->end);
    writer->must_break = !is_block;
    writer->next_comment++;
}

static bool has_written(const Writer *writer) {
    return writer->next > writer->tokens || writer->next_comment;
}

// Writes the pending comments through `last`: each on the line of what precedes it, if it was there.
static void add_comments_through(Writer *writer, const Comment *last, uint8_t indent, bool may_start_blank) {
    for (const Comment *comment; last && (comment = pending_comment(writer)) && comment <= last;) {
        if (has_written(writer) && (comment->breaks_before || writer->must_break))
            add_break(writer, indent, may_start_blank && comment->breaks_before == BLANK_LINE);
        else if (has_written(writer) && is_block_comment(writer, comment))
            add_space(writer);
        add_comment(writer, comment);
        may_start_blank = true;
    }
    writer->must_break |= last != NULL;
}

// Before a closer or a separator, comments that end no line stay with what precedes them.
static void add_clinging_comments(Writer *writer) {
    if (comment_breaks_joint(writer))
        return;
    for (const Comment *comment; (comment = pending_comment(writer));) {
        if (!writer->is_apart)
            add_space(writer);
        add_comment(writer, comment);
    }
}

// Those that stay on the line of the next token.
static void add_leading_comments(Writer *writer) {
    for (const Comment *comment; (comment = pending_comment(writer));) {
        if (!writer->is_apart)
            add_space(writer);
        add_comment(writer, comment);
        add_space(writer);
    }
}

void write_last_comments(Writer *writer) {
    add_comments_through(writer, last_ending_comment(writer), 0, true);
    add_clinging_comments(writer);
}

// ---- Joints

// The line breaks before the next token, or before the comments that lead it.
static uint8_t breaks_before_next(const Writer *writer) {
    const Comment *leading = pending_comment(writer);
    if (leading)
        return leading->breaks_before;
    uint32_t start = writer->next > writer->tokens ? writer->next[-1].end : 0;
    if (writer->next_comment)
        start = (uint32_t)max_size(start, writer->comments.items[writer->next_comment - 1].end);
    return breaks_between(writer->source, start, writer->next->start);
}

// A separator that starts its line stands for a break after it.
static bool is_broken_in_source(const Writer *writer) {
    const Token *last = writer->next - 1;
    return breaks_before_next(writer) ||
           ((last->kind == TOKEN_SEMICOLON || last->kind == TOKEN_COMMA) && last->starts_line);
}

static const struct {
    const char *flat;
    PieceKind piece;
    bool is_kept, keeps_blank_line;
} JOINTS[] = {
    [JOINT_TIGHT] = {"", PIECE_TEXT},
    [JOINT_SPACE] = {" ", PIECE_TEXT},
    [JOINT_LINE] = {" ", PIECE_LINE},
    [JOINT_EDGE] = {"", PIECE_LINE},
    [JOINT_KEPT_LINE] = {" ", PIECE_LINE, .is_kept = true},
    [JOINT_KEPT_EDGE] = {"", PIECE_LINE, .is_kept = true},
    [JOINT_ELEMENT] = {" ", PIECE_LINE, .keeps_blank_line = true},
    [JOINT_SERIES] = {" ", PIECE_LINE, .is_kept = true, .keeps_blank_line = true},
    [JOINT_BREAK] = {" ", PIECE_HARD_LINE, .keeps_blank_line = true},
    [JOINT_ELSE] = {" ", PIECE_JOINING_LINE, .is_kept = true},
    [JOINT_CLOSING] = {" ", PIECE_CLOSING_LINE},
};

static void add_plain_joint(Writer *writer, Joint joint) {
    const char *flat = JOINTS[joint].flat;
    bool is_kept = JOINTS[joint].is_kept && is_broken_in_source(writer);
    bool has_blank_line = JOINTS[joint].keeps_blank_line && breaks_before_next(writer) == BLANK_LINE;
    if (writer->is_at_margin)
        return;
    if (writer->one_line_depth) {
        add_text(writer, PIECE_TEXT, flat);
    } else if (is_kept && joint == JOINT_ELSE) {
        add_text(writer, PIECE_BREAK_GROUPS, "");
        add_text(writer, PIECE_JOINING_LINE, flat);
    } else if (is_kept || has_blank_line || joint == JOINT_BREAK) {
        add_break(writer, 0, has_blank_line);
    } else {
        add_text(writer, JOINTS[joint].piece, flat);
    }
    writer->is_apart |= *flat;
}

void write_joint(Writer *writer, Joint joint) {
    if (joint == JOINT_TIGHT && !writer->must_break && !pending_comment(writer))
        return;
    // Where only a comment breaks the line, the next one continues it.
    uint8_t indent = JOINTS[joint].piece == PIECE_TEXT ? INDENT : 0;
    bool keeps_blank_line = JOINTS[joint].keeps_blank_line;
    const Comment *last = last_ending_comment(writer);
    add_comments_through(writer, last, indent, keeps_blank_line);
    bool is_spaced = keeps_blank_line || (last && last->breaks_before);
    if (writer->must_break)
        add_break(writer, indent, is_spaced && breaks_before_next(writer) == BLANK_LINE);
    else if (writer->next > writer->tokens)
        add_plain_joint(writer, joint);
    add_leading_comments(writer);
}

void write_closing_joint(Writer *writer, Joint joint) {
    if (writer->must_break)
        add_break(writer, 0, false);
    else
        add_plain_joint(writer, joint);
    add_leading_comments(writer);
}

void write_margin(Writer *writer) {
    write_last_comments(writer);
    document_add(&writer->document, (Piece){.kind = PIECE_MARGIN});
    writer->must_break = false;
    writer->is_at_margin = true;
}

// ---- Tokens

static void add_token(Writer *writer) {
    assert(!next_is(writer, TOKEN_END_OF_FILE));
    const Token *token = writer->next++;
    writer->is_at_margin = false;
    add_source(writer, PIECE_TEXT, token->start, token->end);
    writer->is_apart = token->kind == TOKEN_OPEN_PAREN || token->kind == TOKEN_OPEN_BRACKET ||
                       token->kind == TOKEN_OPEN_ARRAY || token->kind == TOKEN_TEXT_START ||
                       token->kind == TOKEN_TEXT_MIDDLE;
}

void write_token(Writer *writer) {
    write_joint(writer, JOINT_TIGHT);
    add_token(writer);
}

void write_word(Writer *writer) {
    write_joint(writer, JOINT_SPACE);
    add_token(writer);
}

void write_closer(Writer *writer) {
    add_clinging_comments(writer);
    write_token(writer);
}

void write_separator(Writer *writer) {
    add_clinging_comments(writer);
    if (writer->must_break)
        add_break(writer, 0, false);
    add_token(writer);
}

static void end_lines_after_comments(Writer *writer) {
    Comments comments = writer->comments;
    for (size_t i = writer->next_comment; i < comments.count && comments.items[i].start < writer->next->start; i++)
        comments.items[i].is_inline = false;
}

void keep_indentation_true(Writer *writer) {
    if (writer->next->starts_line)
        end_lines_after_comments(writer);
}

void drop_token(Writer *writer, TokenKind kind) {
    if (!next_is(writer, kind))
        return;
    // If the token ended its line, the comments that led it now do.
    if (writer->next[1].starts_line || writer->next[1].kind == TOKEN_END_OF_FILE)
        end_lines_after_comments(writer);
    writer->next++;
}

static void write_if_broken(Writer *writer, const char *text) {
    if (!writer->one_line_depth)
        add_text(writer, PIECE_TEXT_IF_BROKEN, text);
}

void write_first_bar(Writer *writer, Joint joint) {
    write_joint(writer, joint);
    drop_token(writer, TOKEN_BAR);
    write_if_broken(writer, comment_breaks_joint(writer) ? "|" : "| ");
}

void write_last_comma(Writer *writer) {
    add_clinging_comments(writer);
    drop_token(writer, TOKEN_COMMA);
    add_clinging_comments(writer);
    write_if_broken(writer, ",");
}

// ---- Regions

void open_group(Writer *writer) {
    write_joint(writer, JOINT_TIGHT);
    document_open(&writer->document, (Piece){.kind = PIECE_GROUP});
}

void open_nest(Writer *writer, uint8_t indent) {
    document_open(&writer->document, (Piece){.kind = PIECE_NEST, .indent = indent});
}

void open_continuation(Writer *writer, bool may_align) {
    document_open(&writer->document, (Piece){.kind = may_align ? PIECE_CHAIN : PIECE_CONTINUATION});
}

void open_hang(Writer *writer, Hang hang, uint8_t indent) {
    if (comment_breaks_joint(writer) || writer->is_at_margin) {
        open_nest(writer, indent);
        write_joint(writer, JOINT_LINE);
    } else if (writer->one_line_depth) {
        open_nest(writer, 0);
        write_joint(writer, JOINT_SPACE);
    } else {
        document_open(&writer->document, (Piece){.kind = PIECE_HANG, .hang = hang, .indent = indent});
        writer->is_apart = true;
        add_leading_comments(writer);
    }
}

void close_region(Writer *writer) {
    document_close(&writer->document);
}
