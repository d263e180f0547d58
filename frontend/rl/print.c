// RL in the paper's notation: evidence stands before the term that it applies to.
#include "gtfl/rl.h"

#include <inttypes.h>

enum { DEEPEST_INDENT = 40, EVIDENCE_LIMIT = 1000 };

// How tightly a term's text holds together, from loose to tight.
typedef enum { SEQUENCE, STATEMENT, OPERATION, APPLICATION, ATOM } Tightness;

typedef struct {
    Text *out;
    TermStyle style;
    int depth;
} Printer;

static void print(Printer *printer, const Term *term, Tightness tightness);

static void put(Printer *printer, const char *text) {
    text_append(printer->out, text);
}

static void break_line(Printer *printer) {
    if (printer->style.is_one_line)
        put(printer, " ");
    else
        text_format(printer->out, "\n%*s", 2 * (printer->depth < DEEPEST_INDENT ? printer->depth : DEEPEST_INDENT), "");
}

static void print_after(Printer *printer, const char *prefix, const Term *term, Tightness tightness) {
    put(printer, prefix);
    print(printer, term, tightness);
}

static void print_body(Printer *printer, const char *prefix, const Term *term, Tightness tightness) {
    const Term *bare = without_casts((Term *)term);
    bool has_branches = bare->parts.count && passes_value_of(bare, bare->parts.count - 1);
    put(printer, prefix);
    printer->depth++;
    if (has_branches || bare->kind == TERM_WHILE || bare->kind == TERM_FOR)
        break_line(printer);
    else
        put(printer, " ");
    print(printer, term, tightness);
    printer->depth--;
}

static void print_constant(Printer *printer, const Term *term) {
    if (term->type->kind == TYPE_INT)
        text_format(printer->out, "%" PRId64, term->literal.integer);
    else if (term->type->kind == TYPE_FLOAT)
        text_append_float(printer->out, term->literal.real);
    else if (term->type->kind == TYPE_STRING)
        text_append_quoted(printer->out, term->literal.string->bytes, term->literal.string->length);
    else
        put(printer, term->type->kind == TYPE_UNIT ? "()" : term->literal.integer ? "true" : "false");
}

static void print_cast(Printer *printer, const Term *term) {
    InitialEvidence *initial = printer->style.initial;
    print_evidence(printer->out, initial ? initial(subject_of(term)->type, term->target) : term->cast->evidence,
                   EVIDENCE_LIMIT);
    print_after(printer, " ", subject_of(term), subject_of(term)->kind == TERM_CAST ? APPLICATION : ATOM);
}

static void print_lambda(Printer *printer, const Term *term) {
    EACH (parameter, term->binds) {
        text_format(printer->out, "%sλ%s: ", parameter == term->binds.items ? "" : " ", (*parameter)->name);
        print_type(printer->out, (*parameter)->type, (TypeStyle){.limit = EVIDENCE_LIMIT});
        put(printer, ".");
    }
    print_body(printer, "", body_of(term), SEQUENCE);
}

static void print_list(Printer *printer, const Term *term, const char *open, const char *close) {
    put(printer, open);
    for (size_t i = 0; i < term->parts.count; i++) {
        put(printer, i ? ", " : "");
        print(printer, part(term, i), STATEMENT);
    }
    put(printer, close);
}

static void print_record(Printer *printer, const Term *term) {
    size_t first = term->kind == TERM_UPDATE;
    put(printer, "[");
    if (first) {
        print(printer, subject_of(term), APPLICATION);
        put(printer, " and ");
    }
    for (size_t i = first; i < term->parts.count; i++) {
        text_format(printer->out, "%s%s = ", i > first ? ", " : "", label_text(term->labels[i - first]));
        print(printer, part(term, i), STATEMENT);
    }
    put(printer, "]");
}

static void print_arguments(Printer *printer, const char *name, const Term *term) {
    put(printer, name);
    EACH (argument, term->parts)
        print_after(printer, " ", *argument, ATOM);
}

static void print_block(Printer *printer, const Term *term, bool is_program) {
    for (size_t i = 0; i + 1 < term->parts.count; i++) {
        const Term *statement = part(term, i);
        bool is_let = is_declaration(statement);
        print(printer, statement, is_let || is_program ? SEQUENCE : OPERATION);
        put(printer, is_program ? "" : is_let ? " in" : ";");
        break_line(printer);
    }
    print(printer, last_part(term), SEQUENCE);
}

static void print_let(Printer *printer, const Term *term) {
    for (size_t i = 0; i < term->parts.count; i++) {
        if (i)
            break_line(printer);
        text_format(printer->out, "%s %s",
                    i                        ? "and"
                    : term->kind == TERM_LET ? "let"
                                             : "let rec",
                    term->binds.items[i]->name);
        print_body(printer, " =", part(term, i), SEQUENCE);
    }
}

static void print_range(Printer *printer, const Term *term) {
    text_format(printer->out, "for %s = ", term->binds.items[0]->name);
    print(printer, first_index_of(term), OPERATION);
    print_after(printer, term->step > 0 ? " to " : " downto ", last_index_of(term), OPERATION);
}

static void print_loop(Printer *printer, const Term *term) {
    if (term->kind == TERM_WHILE)
        print_after(printer, "while ", condition_of(term), SEQUENCE);
    else
        print_range(printer, term);
    print_body(printer, " do", last_part(term), SEQUENCE);
    break_line(printer);
    put(printer, "done");
}

static void print_access(Printer *printer, const Term *term) {
    bool is_write = term->kind == TERM_WRITE, is_array = index_of(term);
    print_after(printer, is_array || is_write ? "" : "!", subject_of(term), ATOM);
    if (is_array) {
        print_after(printer, ".(", index_of(term), SEQUENCE);
        put(printer, ")");
    }
    if (is_write)
        print_after(printer, " := ", last_part(term), STATEMENT);
}

// What an arm of this term takes.
static void print_pattern(Printer *printer, const Term *term, const Term *arm) {
    if (term->kind == TERM_CATCH && arm == error_arm_of(term))
        put(printer, " catch");
    if (term->kind == TERM_MATCH || arm->kind != TERM_ARM)
        text_format(printer->out, " %s", arm->kind == TERM_ARM && arm->constructor ? arm->constructor->name : "_");
    for (size_t i = 0; arm->kind == TERM_ARM && i < arm->binds.count; i++)
        text_format(printer->out, " %s", arm->binds.items[i]->name);
    if (term->kind == TERM_TEST && arm == then_of(term)) {
        put(printer, ": ");
        print_type(printer->out, term->target, (TypeStyle){.limit = EVIDENCE_LIMIT});
    }
}

static void print_match(Printer *printer, const Term *term) {
    print_after(printer, "match ", subject_of(term), SEQUENCE);
    put(printer, " with");
    for (size_t i = 1; i < term->parts.count; i++) {
        const Term *arm = part(term, i);
        break_line(printer);
        put(printer, "|");
        print_pattern(printer, term, arm);
        print_body(printer, " =>", arm->kind == TERM_ARM ? body_of(arm) : arm, SEQUENCE);
    }
    break_line(printer);
    put(printer, "end");
}

static void print_join(Printer *printer, const Term *term) {
    print(printer, jumper_of(term), OPERATION);
    break_line(printer);
    text_format(printer->out, "at %s", term->point->name);
    print_pattern(printer, term, landing_of(term));
    print_body(printer, " =>", body_of(landing_of(term)), STATEMENT);
}

static void print_bare(Printer *printer, const Term *term) {
    switch (term->kind) {
    case TERM_CONSTANT: print_constant(printer, term); break;
    case TERM_VARIABLE: put(printer, term->variable->name); break;
    case TERM_CAST: print_cast(printer, term); break;
    case TERM_LAMBDA: print_lambda(printer, term); break;
    case TERM_APPLY:
        print(printer, callee_of(term), callee_of(term)->kind == TERM_APPLY ? APPLICATION : ATOM);
        print_after(printer, " ", argument_of(term), ATOM);
        break;
    case TERM_IF:
        print_after(printer, "if ", condition_of(term), OPERATION);
        print_body(printer, " then", then_of(term), OPERATION);
        break_line(printer);
        print_after(printer, "else ", else_of(term), STATEMENT);
        break;
    case TERM_RECORD:
    case TERM_UPDATE:
        if (term->kind == TERM_RECORD && is_tuple(term->type))
            print_list(printer, term, "(", ")");
        else
            print_record(printer, term);
        break;
    case TERM_PROJECT:
        print(printer, subject_of(term), ATOM);
        text_format(printer->out, ".%s", label_text(term->label));
        break;
    case TERM_BINARY:
        print(printer, left_of(term), APPLICATION);
        text_format(printer->out, " %s ", operator_text(term->op));
        print(printer, right_of(term), APPLICATION);
        break;
    case TERM_BLOCK: print_block(printer, term, false); break;
    case TERM_LET:
    case TERM_LET_REC: print_let(printer, term); break;
    case TERM_WHILE:
    case TERM_FOR: print_loop(printer, term); break;
    case TERM_TABULATE:
        print_after(printer, "[|", last_part(term), OPERATION);
        put(printer, " ");
        print_range(printer, term);
        put(printer, "|]");
        break;
    case TERM_CELLS:
        if (term->type->kind == TYPE_REF)
            print_arguments(printer, "ref", term);
        else
            print_list(printer, term, "[|", "|]");
        break;
    case TERM_FILL: print_arguments(printer, "make_array", term); break;
    case TERM_READ:
    case TERM_WRITE: print_access(printer, term); break;
    case TERM_MATCH:
    case TERM_TEST:
    case TERM_CATCH: print_match(printer, term); break;
    case TERM_JOIN: print_join(printer, term); break;
    case TERM_JUMP:
        put(printer, "jump ");
        print_arguments(printer, term->point->name, term);
        break;
    case TERM_ARM: print(printer, body_of(term), SEQUENCE); break;
    case TERM_CONSTRUCT: print_arguments(printer, term->constructor->name, term); break;
    case TERM_PRIMITIVE: print_arguments(printer, term->primitive->name, term); break;
    }
}

static Tightness tightness_of(const Term *term) {
    switch (term->kind) {
    case TERM_BLOCK: return SEQUENCE;
    case TERM_LAMBDA:
    case TERM_IF:
    case TERM_JOIN:
    case TERM_WRITE: return STATEMENT;
    case TERM_TEST:
    case TERM_CATCH:
    case TERM_BINARY:
    case TERM_MATCH:
    case TERM_WHILE:
    case TERM_FOR: return OPERATION;
    case TERM_CAST:
    case TERM_APPLY:
    case TERM_JUMP:
    case TERM_FILL: return APPLICATION;
    case TERM_CELLS: return term->type->kind == TYPE_REF ? APPLICATION : ATOM;
    case TERM_READ: return term->parts.count == 1 ? APPLICATION : ATOM;
    case TERM_CONSTRUCT:
    case TERM_PRIMITIVE: return term->parts.count ? APPLICATION : ATOM;
    case TERM_CONSTANT: return term->type->kind != TYPE_STRING && term->literal.integer < 0 ? APPLICATION : ATOM;
    case TERM_VARIABLE:
    case TERM_RECORD:
    case TERM_PROJECT:
    case TERM_TABULATE:
    case TERM_LET:
    case TERM_LET_REC:
    case TERM_UPDATE:
    case TERM_ARM: return ATOM;
    }
    UNREACHABLE();
}

static void print(Printer *printer, const Term *term, Tightness tightness) {
    bool is_marked = term == printer->style.marked, needs_parentheses = tightness_of(term) < tightness;
    put(printer, needs_parentheses ? "(" : "");
    put(printer, is_marked ? printer->style.mark_start : "");
    print_bare(printer, term);
    put(printer, is_marked ? printer->style.mark_end : "");
    put(printer, needs_parentheses ? ")" : "");
}

void print_term(Text *out, const Term *term, TermStyle style) {
    print(&(Printer){.out = out, .style = style}, term, SEQUENCE);
}

void print_program(Text *out, const Program *program, bool is_simplified) {
    print_block(&(Printer){.out = out, .style.initial = is_simplified ? NULL : initial_evidence}, program->body, true);
    text_append(out, "\n");
}
