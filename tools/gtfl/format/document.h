// A document in the manner of Wadler's "prettier printer": text, places where a line may break, and groups whose
// places all break or all stay. It is a flat list in which regions open and close, so that the width of any region is
// a subtraction, and printing takes linear time and no recursion.
#ifndef GTFL_FORMAT_DOCUMENT_H
#define GTFL_FORMAT_DOCUMENT_H

#include "gtfl/support.h"

enum { LINE_WIDTH = 120, INDENT = 2 };

typedef enum {
    PIECE_TEXT,
    PIECE_TEXT_IF_BROKEN, // only if the group around it is broken
    PIECE_REMARK,         // ends a line, after a space, and may run over its width; neighbours line up

    PIECE_LINE,         // its text, or a line break if the group around it is broken
    PIECE_JOINING_LINE, // likewise, but a lone closing bracket keeps what follows it, as in ") else"
    PIECE_CLOSING_LINE, // as a joining line, but it breaks only if its group has already taken several lines
    PIECE_HARD_LINE,    // breaks, and so do all the groups around it
    PIECE_MARGIN,       // likewise, to column 1
    PIECE_BREAK_GROUPS, // is nothing, but the groups around it break

    // These open a region, which ends at its PIECE_END.
    PIECE_GROUP,        // stays on one line if it fits; its indentation is at least that of the line where it starts
    PIECE_NEST,         // indented further
    PIECE_CONTINUATION, // indented further than the line where it starts
    PIECE_CHAIN,        // likewise, unless its group starts an indented line
    PIECE_HANG,         // a group that follows either a space, or a line break and further indentation
    PIECE_END,
} PieceKind;

// What a hang does if it does not fit on the line. To hug is to start there all the same, and break inside.
typedef enum {
    HANG_BODY,        // takes the next line
    HANG_OPERAND,     // likewise, unless that is of no use
    HANG_HUG_IF_LONG, // hugs, unless it fits on the next line
    HANG_HUG,         // hugs
} Hang;

typedef struct {
    const char *text;
    uint32_t length;
    uint32_t end; // of a region: the index of its PIECE_END
    PieceKind kind : 8;
    Hang hang : 8;
    uint8_t indent; // that a nest, a hang or a hard line adds
} Piece;

// An all-zero Document is empty, and lives on the heap until document_free.
typedef struct {
    Piece *pieces;
    size_t count, capacity;
    uint32_t innermost; // 1 + the index of the innermost open region, whose `end` holds the next one's meanwhile
} Document;

void document_add(Document *document, Piece piece);
void document_open(Document *document, Piece piece);
void document_close(Document *document);
void document_free(Document *document);

// Stops soon after `out` has grown beyond `limit` bytes.
void print_document(Text *out, const Document *document, size_t limit);

#endif
