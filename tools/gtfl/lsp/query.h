// The language server's short-lived half: a child that analyses what one request is about, answers, and exits. So it
// frees no JSON, and may change its copy of the workspace to try things out.
#ifndef GTFL_LSP_QUERY_H
#define GTFL_LSP_QUERY_H

#include "gtfl/index.h"
#include "lsp.h"

enum { DIAGNOSTIC_ERROR = 1, DIAGNOSTIC_WARNING, DIAGNOSTIC_INFORMATION };

static const char ACTION_QUICK_FIX[] = "quickfix", ACTION_REWRITE[] = "refactor.rewrite";

struct Query {
    Arena *arena;
    Workspace *workspace;
    json_t *id, *params;
    int output;
    Map views; // (source, NULL) -> how the editor sees it, and (source, query) -> its identity
};

// Answers with an error (job.c).
_Noreturn void refuse(const Query *query, ErrorCode code, const char *format, ...) PRINTF_LIKE(3, 4);

// ---- Places (places.c)

// The offset of the position at this path in the parameters.
uint32_t requested_offset(Query *query, const Source *source, const char *path);
Span requested_range(Query *query, const Source *source);
Place place_of(Query *query, const Source *source, uint32_t offset);
json_t *position_json(Query *query, const Source *source, uint32_t offset);
json_t *range_json(Query *query, Span span);
const char *uri_of_source(Query *query, const Source *source);
json_t *location_json(Query *query, Span span);
// The text's line ends become the document's.
json_t *edit_json(Query *query, Span span, const char *text);
// Adds to the "changes" of a WorkspaceEdit.
void add_edit(Query *query, json_t *changes, Span span, const char *text);

// ---- Running the front end (inspection.c)

typedef struct {
    const Source *source;
    Program *program;
    Index *index;
    Diagnostics *diagnostics;
} Inspection;

// The file as the editor has it, or else as it is on disk; NULL if it cannot be read.
const Source *load_source(Query *query, const char *path);
const Source *requested_source(Query *query);
// Makes this the file's text for all later analyses.
const Source *override_source(Query *query, const Source *source, const Text *text);
Inspection inspect(Query *query, const Source *source);
Text text_with_word(const Source *source, uint32_t cursor, const char *word);
// With a word at the cursor, which lengthens any that is there, and with the index's focus on it.
Inspection inspect_with_word(Query *query, const Source *source, uint32_t cursor, const char *word);
const char *identity_of(Query *query, const Source *source);
// The name, or else the label, that the offset is in or just after; or NULL.
const Occurrence *occurrence_at(const Inspection *inspection, uint32_t offset);
const char *type_string(Query *query, const Inspection *inspection, const Type *type);
const char *span_string(Query *query, Span span);

// ---- Files (workspace.c)

typedef LIST(const Source *) Sources;

// The open documents, and the sources in the workspace's folders and the include folders. `near` may be NULL; its
// folder counts too.
Sources workspace_sources(Query *query, const Source *near);
bool mentions(const Source *source, const char *word);

// ---- References (references.c)

// The analyses of all files that can use the symbol and have its name or `other_name` in them. The latter may be NULL.
typedef LIST(Inspection) Inspections;
Inspections inspect_users(Query *query, const Inspection *origin, const Symbol *symbol, const char *other_name);
// The two may be of different analyses.
bool is_same_symbol(Query *query, const Symbol *a, const Symbol *b);

// ---- Descriptions (hover.c)

// The doc comment, or "".
const char *documentation_of(Query *query, const Symbol *symbol);
// Where a label was written with its type, or NULL.
const Span *origin_of_label(const Inspection *inspection, const Type *record, const char *label);
// The patterns that a function's parameters were written as, or none.
Patterns written_parameters(const Symbol *symbol);

// ---- Diagnostics (diagnostics.c)

// Adds the warnings that take a flow analysis. That rewrites the program's terms.
void finish_diagnostics(const Inspection *inspection);
Span shown_span(const Diagnostic *diagnostic);
json_t *diagnostic_json(Query *query, const Diagnostic *diagnostic);
// {own: [diagnostic], imported: {URI: [diagnostic]}, lacksImport: whether an import was not found}
json_t *diagnose(Query *query);

// ---- The answers, each in the file of its subject

Answerer answer_code_action, answer_code_action_resolve, answer_completion, answer_definition, answer_document_symbols,
    answer_formatting, answer_highlight, answer_hover, answer_inlay_hints, answer_prepare_rename, answer_references,
    answer_rename, answer_semantic_tokens, answer_signature_help, answer_workspace_symbols;

json_t *semantic_legend(void);
// The items for a cursor in the path of an import that starts at `quote` (import_completion.c).
json_t *complete_import(Query *query, const Source *source, uint32_t quote, uint32_t cursor);

#endif
