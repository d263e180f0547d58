// The formatter walks the tree and the tokens together. The tree says where lines may break, and the tokens supply all
// the text, so that literals, parentheses and spellings stay as they are. Only the separators that mean nothing come
// and go: a last ',' or ';', and a first '|'.
//
// What lies between two tokens is a joint. The construct that spans a joint writes its comments, so a comment that ends
// a line breaks that construct and none inside it.
#ifndef GTFL_FORMAT_WRITER_H
#define GTFL_FORMAT_WRITER_H

#include "document.h"
#include "gtfl/syntax.h"
#include "syntax/lexer.h"

typedef struct {
    uint32_t start, end;   // without the blanks that end a line comment
    uint8_t breaks_before; // line breaks since the last token or comment, counted up to a blank line's two
    bool is_inline;        // code follows on the line where it starts
} Comment;

typedef LIST(Comment) Comments;

typedef struct {
    Arena *arena;
    const Source *source;
    const Token *tokens, *next;
    const uint32_t *closers; // for each '(' among the tokens, the offset of its ')'
    Comments comments;
    size_t next_comment;
    Document document;
    size_t one_line_depth; // while it is not 0, only a comment breaks a line
    bool must_break;       // the last thing written is a comment that ends its line
    bool is_at_margin;     // the next token is due in column 1
    bool is_apart;         // the last thing written is a space, a break or an opening bracket
} Writer;

typedef enum {
    JOINT_TIGHT,     // nothing
    JOINT_SPACE,     // a space
    JOINT_LINE,      // a space, or a break in a broken group
    JOINT_EDGE,      // nothing, or a break in a broken group
    JOINT_KEPT_LINE, // these two always break if the source does
    JOINT_KEPT_EDGE, //
    JOINT_ELEMENT,   // as a line, but it keeps a blank line
    JOINT_SERIES,    // as a kept line, and it also keeps a blank line
    JOINT_BREAK,     // always breaks, and keeps a blank line
    JOINT_ELSE,      // as a kept line, but it stays behind a lone closing bracket
    JOINT_CLOSING,   // before the keyword that ends a header or a binding: breaks if that took several lines
} Joint;

// ---- Tokens, comments and joints (writer.c)

Comments find_comments(Arena *arena, const Source *source, const Token *tokens);
Writer start_writing(Arena *arena, const Source *source, const Token *tokens);

static inline bool next_is(const Writer *writer, TokenKind kind) {
    return writer->next->kind == kind;
}

void write_token(Writer *writer);
// The next token, with a space before it.
void write_word(Writer *writer);
// A ',' or ';', which goes before any comment that ends the line.
void write_separator(Writer *writer);
// A token that has no space before it, even after a comment.
void write_closer(Writer *writer);
// The one that a broken list has, whether or not the source has it.
void write_last_comma(Writer *writer);
// The '|' that the first arm or constructor has if they are broken, with the joint before it.
void write_first_bar(Writer *writer, Joint joint);
// Passes over the next token if it is of this kind.
void drop_token(Writer *writer, TokenKind kind);

void write_joint(Writer *writer, Joint joint);
// Writes the comments before the next token as the end of what precedes them.
void write_last_comments(Writer *writer);
// The joint after write_last_comments. It keeps no blank line.
void write_closing_joint(Writer *writer, Joint joint);
// Puts the next token in column 1.
void write_margin(Writer *writer);
// If the next token starts a line, no comment goes before it there. The parser's warnings look at its column.
void keep_indentation_true(Writer *writer);
// Whether a comment before the next token ends a line.
bool comment_breaks_joint(const Writer *writer);

void open_group(Writer *writer);
void open_nest(Writer *writer, uint8_t indent);
// With `may_align`, a region that starts an indented line is not indented further.
void open_continuation(Writer *writer, bool may_align);
// This is also the joint before the next token.
void open_hang(Writer *writer, Hang hang, uint8_t indent);
void close_region(Writer *writer);

// ---- Brackets (bracket.c)

// Opens a group and writes the next token.
void open_bracket(Writer *writer);
// Opens the nest of what the brackets hold, which starts with this joint.
void open_inside(Writer *writer, Joint joint);
// Closes the nest, writes the next token after this joint, and closes the group.
void close_bracket(Writer *writer, Joint joint);
// The joint before an element of a list with commas. That of the first is `first`, and opens the nest.
void start_element(Writer *writer, size_t index, Joint first);
void close_list(Writer *writer, size_t count);
// Writes each '(' that comes before this span and closes after it, and returns how many.
size_t open_parentheses(Writer *writer, Span span);
void close_parentheses(Writer *writer, size_t count);

// ---- The grammar (type.c, pattern.c, expression.c, control.c, declaration.c)

void write_name(Writer *writer, Name name);
void write_type(Writer *writer, const TypeSyntax *type);
void write_type_arguments(Writer *writer, TypeSyntaxes arguments);
void write_literal(Writer *writer, const Expr *literal);
void write_pattern(Writer *writer, const Pattern *pattern);
// As it stands after "let", where a ':' has a space on both sides.
void write_bound_pattern(Writer *writer, const Pattern *pattern);
void write_expression(Writer *writer, const Expr *expr);
// What follows '=', '=>', "then" and the like, with the joint before it.
void write_body(Writer *writer, const Expr *body);
// The statements of a block, as part of the group that is open.
void write_statements(Writer *writer, const Expr *block);
// Passes over a ';' that ends a sequence. Call it where the grammar has a whole expression, after that.
void end_sequence(Writer *writer, const Expr *expr);
// Both the expression and the end of its sequence.
void write_sequence(Writer *writer, const Expr *expr);
// The '|' of an arm or a constructor, with the joints around it.
void write_bar(Writer *writer, bool is_first, Joint joint);
void write_if(Writer *writer, const Expr *expr);
void write_match(Writer *writer, const Expr *match);
void write_loop(Writer *writer, const Expr *loop);
// From "for" on, in a loop or an array.
void write_range(Writer *writer, const Expr *expr);
// Also its "in", if one follows.
void write_let(Writer *writer, const Expr *let);
void write_items(Writer *writer, Items items);

// ---- The shapes of expressions (shape.c)

// The offset of its first token, apart from the parentheses that only wrap it.
uint32_t bare_start(const Expr *expr);
bool is_wrapped(const Expr *expr);
bool is_bare_block(const Expr *expr);
bool is_let(const Expr *expr);
bool is_negation(const Expr *expr);
bool is_tuple(const Expr *expr);

typedef enum {
    BINDS_NOTHING, // it has no infix operator
    BINDS_AS_OR,
    BINDS_AS_AND,
    BINDS_AS_COMPARISON,
    BINDS_AS_PIPE,
    BINDS_AS_SUM,
    BINDS_AS_PRODUCT,
} Binds;

Binds precedence_of(const Expr *expr);
// Whether its parentheses get lines of their own when it is broken.
bool is_like_block(const Expr *expr);
// An argument is special if it is the last, and no function comes before it.
Hang hang_of_argument(const Expr *argument, bool is_special);
Hang hang_of_body(const Expr *body);

#endif
