// The state that type checking and elaboration share. After an error, a term or type stands in as ?, which is
// consistent with everything and so causes no further errors.
#ifndef GTFL_CHECKER_H
#define GTFL_CHECKER_H

#include "gtfl/check.h"
#include "gtfl/syntax.h"

typedef enum { SPACE_VALUE, SPACE_TYPE, SPACE_MODULE } Namespace;

// For each parameter of a function type, and then its result, whether it was written CInt.
typedef LIST(bool) CIntMarks;

typedef struct Module Module;

// What a name stands for. A value has a variable, a primitive or a constructor.
typedef struct {
    Namespace space;
    const char *name;
    const Type *type;
    Variable *variable;
    const Primitive *primitive;
    const Constructor *constructor;
    const Module *module;
    CIntMarks c_ints;
    bool is_used;
} Meaning;

typedef LIST(Meaning *) Meanings;

typedef struct {
    Meaning *meaning, *shadowed;
} ScopeEntry;

struct Module {
    const Source *source;
    Map scope; // (name, namespace) -> meaning
    LIST(ScopeEntry) entries;
    Map exported; // likewise
    Meanings exports;
    LIST(const Module *) imports;
    Map aliases;
    bool is_finished;
    bool may_lack_names; // an item was lost to an error, so an unknown name is no news
};

typedef struct {
    Arena *arena;
    const FrontendOptions *options;
    Diagnostics *diagnostics;
    Program *program;
    Module *module; // the one being checked
    Map modules;    // (real path, NULL) -> module
    size_t import_depth, token_allowance;
    LIST(const Binding *) being_defined; // by the enclosing lets that lack rec
} Checker;

// ---- Scopes (scope.c)

Module *new_module(Checker *checker, const Source *source);
void declare(Checker *checker, Meaning *meaning);
Meaning *declare_variable(Checker *checker, Name name, const Type *type);
// Ends the scope of all that was declared since `entries.count` was `mark`.
void leave_scope(Checker *checker, size_t mark);
// Reports a name that is not in scope, and returns NULL for it.
Meaning *look_up(Checker *checker, Namespace space, Name name);
// Whether it is a keyword of other languages that means nothing here.
bool is_foreign_word(const Checker *checker, const Expr *expr);
bool names_module(const Checker *checker, const Expr *expr);
void export_meaning(Checker *checker, Meaning *meaning);
bool is_current_export(const Module *module, const Meaning *meaning);
void note_missing_export(Checker *checker, Diagnostic *error, Namespace space, const char *name);

// ---- Types (type.c)

const Type *literal_type(LiteralKind kind);
const Type *resolve_type(Checker *checker, const TypeSyntax *syntax);
// The annotation's type, or the ? that its absence implies.
const Type *resolve_annotation(Checker *checker, const TypeSyntax *syntax, Span span, const char *what);
const Type *within_height(Checker *checker, const Type *type, Span span);
void require_static(Checker *checker, Span span, const char *problem);
void mark_c_ints(Checker *checker, const TypeSyntax *syntax, CIntMarks *marks);
const char *type_text(Checker *checker, const Type *type);

// ---- Casts and joins (cast.c)

Term *error_term(Checker *checker, Span span);
Term *cast_term(Checker *checker, Term *subject, const Type *target, Span span);
// The cast for the premise that the subject's type ≲ `target`. If that fails, `*error` is the report.
Term *cast_or_report(Checker *checker, Term *subject, const Type *target, Span span, Diagnostic **error);
Term *cast_to(Checker *checker, Term *subject, const Type *target);
// Casts the subject of an elimination form to a type of this kind. Returns NULL after reporting that it has none.
Term *cast_to_kind(Checker *checker, Term *subject, TypeKind kind, Diagnostic **error);
const Type *join_or_report(Checker *checker, const Type *a, const Type *b, Span span, const char *what);
// Types `branches` as those of nested ifs, casting each, and returns the type of the whole.
const Type *join_branches(Checker *checker, Term **branches, size_t count, Span span);

// ---- Expressions (expression.c, cells.c, match.c, binding.c)

Term *infer(Checker *checker, const Expr *expr);
Term *check(Checker *checker, const Expr *expr, const Type *target);
void warn_if_discarded(Checker *checker, const Expr *expr, const Term *term);

// The kind of cells that the expression allocates, or TYPE_UNKNOWN.
TypeKind allocated_kind(const Expr *expr);
// `element` is the element type that the context asks for, or NULL.
Term *infer_allocation(Checker *checker, const Expr *expr, const Type *element);
Term *infer_range(Checker *checker, const Expr *expr, const Type *element);
Term *infer_read(Checker *checker, const Expr *expr);
Term *infer_write(Checker *checker, const Expr *expr);

Term *infer_match(Checker *checker, const Expr *expr);

Term *infer_function(Checker *checker, const Binding *binding, Span span);
// Leaves the names in scope.
Term *elaborate_let(Checker *checker, const Expr *expr);
Term *infer_block(Checker *checker, const Expr *expr);

// ---- Items (item.c), imports (import.c) and C (c_interface.c)

Module *check_module(Checker *checker, const Source *source, const char *identity);
void elaborate_import(Checker *checker, const Item *item);
// Identifies a file however it is reached.
const char *file_identity(const char *path);
void add_statement(Checker *checker, Term *statement);
void elaborate_extern(Checker *checker, const Item *item);
void add_c_export(Checker *checker, const Meaning *meaning, const Binding *binding);

#endif
