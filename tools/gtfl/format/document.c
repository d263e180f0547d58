// Builds documents, and chooses where their lines break.
#include "document.h"

#include <stdlib.h>
#include <string.h>

// Deeper code is not indented further, or its text would grow with the square of its depth.
enum { DEEPEST_INDENT = LINE_WIDTH };
// The most spaces that line a remark up with its neighbours.
enum { WIDEST_PADDING = 40 };
// The width of what cannot stay on one line.
enum { TOO_WIDE = LINE_WIDTH + 1 };

void document_add(Document *document, Piece piece) {
    if (document->count == document->capacity) {
        document->capacity = 2 * document->capacity + 256;
        document->pieces = reallocate(document->pieces, document->capacity * sizeof(Piece));
    }
    document->pieces[document->count++] = piece;
}

void document_open(Document *document, Piece piece) {
    piece.end = document->innermost;
    document_add(document, piece);
    document->innermost = (uint32_t)document->count;
}

void document_close(Document *document) {
    assert(document->innermost);
    Piece *opener = &document->pieces[document->innermost - 1];
    document->innermost = opener->end;
    opener->end = (uint32_t)document->count;
    document_add(document, (Piece){.kind = PIECE_END});
}

void document_free(Document *document) {
    free(document->pieces);
    *document = (Document){0};
}

// ---- Measuring

// Of a piece. The last two count from it, and stop at TOO_WIDE.
typedef struct {
    uint32_t offset;  // the width of all before it, were that on one line
    uint8_t to_break; // up to the next place where a line may break
    uint8_t to_head;  // likewise, but an operand is taken to stay on its line
} Measure;

static size_t characters_in(const char *text, size_t length) {
    size_t count = 0;
    for (size_t i = 0; i < length; i++)
        count += (text[i] & 0xc0) != 0x80;
    return count;
}

static size_t text_width(const Piece *piece) {
    if (piece->length && memchr(piece->text, '\n', piece->length))
        return TOO_WIDE;
    return min_size(characters_in(piece->text, piece->length), TOO_WIDE);
}

static size_t flat_width(const Piece *piece) {
    switch (piece->kind) {
    case PIECE_TEXT:
    case PIECE_LINE:
    case PIECE_JOINING_LINE:
    case PIECE_CLOSING_LINE: return text_width(piece);
    case PIECE_HARD_LINE:
    case PIECE_MARGIN:
    case PIECE_BREAK_GROUPS: return TOO_WIDE;
    case PIECE_HANG: return 1;
    case PIECE_TEXT_IF_BROKEN:
    case PIECE_REMARK:
    case PIECE_GROUP:
    case PIECE_NEST:
    case PIECE_CONTINUATION:
    case PIECE_CHAIN:
    case PIECE_END: return 0;
    }
    UNREACHABLE();
}

static bool always_offers_break(const Piece *piece) {
    return piece->kind == PIECE_LINE || piece->kind == PIECE_JOINING_LINE || piece->kind == PIECE_HARD_LINE ||
           piece->kind == PIECE_MARGIN || piece->kind == PIECE_BREAK_GROUPS ||
           (piece->kind == PIECE_HANG && piece->hang == HANG_BODY);
}

static Measure *measure(const Document *document) {
    Measure *measures = reallocate(NULL, (document->count + 1) * sizeof(Measure));
    measures[0] = (Measure){0};
    for (size_t i = 0; i < document->count; i++)
        measures[i + 1] = (Measure){measures[i].offset + (uint32_t)flat_width(&document->pieces[i])};
    for (size_t i = document->count; i-- > 0;) {
        const Piece *piece = &document->pieces[i];
        if (always_offers_break(piece))
            continue;
        size_t width = piece->kind == PIECE_TEXT_IF_BROKEN ? piece->length : flat_width(piece);
        measures[i].to_head = (uint8_t)min_size(width + measures[i + 1].to_head, TOO_WIDE);
        if (piece->kind != PIECE_HANG)
            measures[i].to_break = (uint8_t)min_size(width + measures[i + 1].to_break, TOO_WIDE);
    }
    return measures;
}

// ---- Printing

typedef struct {
    size_t indent;
    size_t first_line; // of the innermost group
    bool is_flat;
    bool starts_line; // the innermost group does
} Region;

// A remark that follows code, as it was printed.
typedef struct {
    size_t offset, line, column, line_indent, width;
} Remark;

typedef struct {
    const Document *document;
    const Measure *measures;
    Text *out;
    Arena arena;
    LIST(Remark) remarks;
    size_t line, column, line_indent;
    bool has_text;    // on this line; its indentation is written with the first
    bool has_content; // which is text other than closing brackets
} Printer;

static void print_text(Printer *printer, const char *text, size_t length) {
    if (!length)
        return;
    for (size_t i = 0; !printer->has_text && i < printer->line_indent; i++)
        text_append_byte(printer->out, ' ');
    text_append_bytes(printer->out, text, length);
    printer->has_text = true;
    printer->has_content |= text[length - 1] != ')' && text[length - 1] != ']';
    const char *line_end = memrchr(text, '\n', length), *rest = line_end ? line_end + 1 : text;
    printer->line += line_end != NULL;
    printer->column = (line_end ? 0 : printer->column) + characters_in(rest, (size_t)(text + length - rest));
}

static void break_line(Printer *printer, size_t indent) {
    text_append_byte(printer->out, '\n');
    printer->line++;
    printer->column = printer->line_indent = min_size(indent, DEEPEST_INDENT);
    printer->has_text = printer->has_content = false;
}

static void print_remark(Printer *printer, const Piece *piece) {
    if (printer->has_text) {
        print_text(printer, " ", 1);
        PUSH(&printer->arena, printer->remarks,
             {printer->out->length, printer->line, printer->column, printer->line_indent, text_width(piece)});
    }
    print_text(printer, piece->text, piece->length);
}

static void print_line(Printer *printer, const Piece *piece, const Region *region, bool breaks) {
    if (breaks)
        break_line(printer, region->indent + piece->indent);
    else
        print_text(printer, piece->text, piece->length);
}

// Whether the inside of a region, and what must follow it on its line, fits from this column on.
static bool fits(const Printer *printer, size_t opener, size_t column) {
    const Measure *start = &printer->measures[opener + 1];
    const Measure *end = &printer->measures[printer->document->pieces[opener].end];
    return column + (end->offset - start->offset) + end->to_break <= LINE_WIDTH;
}

static bool stays_on_line(const Printer *printer, size_t opener, size_t next_indent) {
    const Piece *piece = &printer->document->pieces[opener];
    const Measure *inside = &printer->measures[opener + 1];
    size_t column = printer->column + 1;
    bool has_room_for_head = column + inside->to_head <= LINE_WIDTH, gains_nothing = column <= next_indent;
    bool is_one_word = inside->to_break >= min_size(printer->measures[piece->end].offset - inside->offset, TOO_WIDE);
    switch (piece->hang) {
    case HANG_BODY: return false;
    case HANG_OPERAND: return gains_nothing || (is_one_word && !fits(printer, opener, next_indent));
    case HANG_HUG_IF_LONG: return gains_nothing || (has_room_for_head && !fits(printer, opener, next_indent));
    case HANG_HUG: return gains_nothing || has_room_for_head;
    }
    UNREACHABLE();
}

static Region enter_group(const Printer *printer, const Region *outer, bool is_flat) {
    return (Region){max_size(outer->indent, printer->line_indent), printer->line, is_flat, !printer->has_text};
}

static Region enter_hang(Printer *printer, size_t opener, const Region *outer) {
    size_t next_indent = outer->indent + printer->document->pieces[opener].indent;
    bool is_flat = outer->is_flat || fits(printer, opener, printer->column + 1);
    if (is_flat || stays_on_line(printer, opener, next_indent))
        print_text(printer, " ", 1);
    else
        break_line(printer, next_indent);
    return enter_group(printer, outer, is_flat);
}

// Returns the region that the piece opens, if it opens one.
static Region print_piece(Printer *printer, size_t index, Region region) {
    const Piece *piece = &printer->document->pieces[index];
    bool may_break = !region.is_flat && printer->has_content;
    switch (piece->kind) {
    case PIECE_TEXT: print_text(printer, piece->text, piece->length); break;
    case PIECE_REMARK: print_remark(printer, piece); break;
    case PIECE_TEXT_IF_BROKEN: print_text(printer, piece->text, region.is_flat ? 0 : piece->length); break;
    case PIECE_LINE: print_line(printer, piece, &region, !region.is_flat); break;
    case PIECE_JOINING_LINE: print_line(printer, piece, &region, may_break); break;
    case PIECE_CLOSING_LINE: print_line(printer, piece, &region, may_break && printer->line > region.first_line); break;
    case PIECE_HARD_LINE: print_line(printer, piece, &region, true); break;
    case PIECE_GROUP: return enter_group(printer, &region, region.is_flat || fits(printer, index, printer->column));
    case PIECE_HANG: return enter_hang(printer, index, &region);
    case PIECE_NEST: region.indent += piece->indent; break;
    case PIECE_CONTINUATION:
    case PIECE_CHAIN:
        if (piece->kind == PIECE_CONTINUATION || !region.starts_line || !region.indent)
            region.indent = max_size(region.indent, printer->line_indent + INDENT);
        break;
    case PIECE_MARGIN: break_line(printer, 0); break;
    case PIECE_BREAK_GROUPS:
    case PIECE_END: break;
    }
    return region;
}

// The remarks from `first` on that can stand in one column: they are on successive lines of one indentation, and none
// then runs over the line or moves far from its code. Returns the index after them.
static size_t find_column(const Printer *printer, size_t first, size_t *column) {
    const Remark *remarks = printer->remarks.items;
    size_t least = *column = remarks[first].column, widest = remarks[first].width, end = first + 1;
    for (; end < printer->remarks.count; end++) {
        const Remark *next = &remarks[end];
        size_t most = max_size(*column, next->column);
        least = min_size(least, next->column);
        widest = max_size(widest, next->width);
        if (next->line != next[-1].line + 1 || next->line_indent != next[-1].line_indent ||
            most + widest > LINE_WIDTH || most - least > WIDEST_PADDING)
            break;
        *column = most;
    }
    return end;
}

static void align_remarks(Text *out, const Printer *printer) {
    const char *text = text_string(printer->out);
    size_t copied = 0, end = 0, column = 0;
    EACH (remark, printer->remarks) {
        if (remark_index == end)
            end = find_column(printer, remark_index, &column);
        text_append_bytes(out, text + copied, remark->offset - copied);
        text_format(out, "%*s", (int)(column - remark->column), "");
        copied = remark->offset;
    }
    text_append_bytes(out, text + copied, printer->out->length - copied);
}

void print_document(Text *out, const Document *document, size_t limit) {
    assert(!document->innermost);
    Measure *measures = measure(document);
    Text text = {0};
    Printer printer = {document, measures, &text};
    LIST(Region) outer = {0};
    Region region = {0};
    for (size_t i = 0; i < document->count && text.length <= limit; i++) {
        if (document->pieces[i].end)
            PUSH(&printer.arena, outer, region);
        bool is_end = document->pieces[i].kind == PIECE_END && outer.count;
        region = is_end ? outer.items[--outer.count] : print_piece(&printer, i, region);
    }
    align_remarks(out, &printer);
    arena_free(&printer.arena);
    text_free(&text);
    free(measures);
}
