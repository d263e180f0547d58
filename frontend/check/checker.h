// The state that type checking and elaboration share. After an error, a term or type stands in as ?, which is
// consistent with everything and so causes no further errors.
#ifndef GTFL_CHECKER_H
#define GTFL_CHECKER_H

#include "gtfl/check.h"
#include "gtfl/index.h"
#include "gtfl/syntax.h"
#include "statics.h"

typedef enum { SPACE_VALUE, SPACE_TYPE, SPACE_MODULE } Namespace;

typedef struct Module Module;

// What a name stands for. A value has a variable, a primitive or a constructor, and a module has its record's variable.
typedef struct {
    Namespace space;
    const char *name;
    const Type *type;
    Variable *variable;
    const Primitive *primitive;
    const Constructor *constructor;
    const Module *module;
    const Item *item;    // that declares it, if it is at the top level
    Types parameters;    // of a generic value or type: the variables that each use replaces
    const CType *c_type; // of a type's name or of an export, where the type alone does not say how it looks in C
    bool is_used, is_punned;
    Symbol *symbol; // in the index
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
    const Name *type_being_defined;      // likewise
    Map resolved; // (pattern, NULL) -> its annotation or constructor, so that an error in either is reported once
} Checker;

// ---- Scopes (scope.c)

Module *new_module(Checker *checker, const Source *source);
const Module *prelude(Checker *checker);
void declare(Checker *checker, Meaning *meaning);
void declare_predefined(Checker *checker, Visibility visibility);
Meaning *declare_variable(Checker *checker, Name name, const Type *type);
// Declares new type variables, and returns them.
Types declare_type_variables(Checker *checker, Names names);
// Ends the scope of all that was declared since `entries.count` was `mark`.
void leave_scope(Checker *checker, size_t mark);
// Reports a name that is not in scope, and returns NULL for it.
Meaning *look_up(Checker *checker, Namespace space, Name name);
// It reports nothing, and does not count as a use.
Meaning *find_meaning(Checker *checker, Namespace space, const char *name);
// The value that the module of this name exports, or NULL.
Meaning *find_member(Checker *checker, const char *module, const char *name);
// The generic value that the expression names, directly or as a module's member, or NULL.
const Meaning *generic_meaning(Checker *checker, const Expr *expr);
// Whether it is the f of f"...".
bool is_format_prefix(const Expr *expr);
// Whether it is a keyword or prefix of other languages that means nothing here.
bool is_foreign_word(const Checker *checker, const Expr *expr);
bool names_module(const Checker *checker, const Expr *expr);
void export_meaning(Checker *checker, Meaning *meaning);
bool is_current_export(const Module *module, const Meaning *meaning);
void note_missing_export(Checker *checker, Diagnostic *error, Namespace space, const char *name);
// The type that a type variable such as int or str was probably meant to be, or NULL.
const char *type_meant_by(Checker *checker, const char *name);
// Returns whether there is such a type.
bool note_missing_capital(Checker *checker, Diagnostic *error, const char *name);

static const char ADVICE_ON_HOLES[] = "a string with holes is written $\"total: {n}\"";

// ---- Types (type.c)

const Type *literal_type(LiteralKind kind);
const Type *resolve_type(Checker *checker, const TypeSyntax *syntax);
// The annotation's type, or the ? that its absence implies.
const Type *resolve_annotation(Checker *checker, const TypeSyntax *syntax, Span span, const char *what);
const Type *within_height(Checker *checker, const Type *type, Span span);
// For the type in a generic declaration. A few of those could otherwise double it again and again.
const Type *within_size(Checker *checker, const Type *type, Span span);
void require_static(Checker *checker, Span span, const char *problem);
const char *type_text(Checker *checker, const Type *type);
// The record or row that fields can be added to, or NULL after an error.
const Type *extensible_type(Checker *checker, const Type *type, Span span);
// Adds the names of the type variables in it that are neither in scope nor in the list.
void find_free_variables(Checker *checker, const TypeSyntax *syntax, Names *names);

// ---- Declarations of types (type_declaration.c)

void elaborate_types(Checker *checker, const Item *item);

// ---- Casts and joins (cast.c)

Term *error_term(Checker *checker, Span span);
Term *cast_term(Checker *checker, Term *subject, const Type *target, Span span);
// The cast for the premise that the subject's type ≲ `target`. If that fails, `*error` is the report.
Term *cast_or_report(Checker *checker, Term *subject, const Type *target, Span span, Diagnostic **error);
// Gives the cast its reason, and returns it.
Term *because(Checker *checker, Term *cast, Reason reason);
// For the join of these parts, of which a record type may be expected.
Reason reason_for_join(ReasonKind kind, Span span, Terms parts, const Type *expected);
// The term at an instance or an unfolding of its type. That is a cast only if their erasures differ.
Term *viewed_at(Checker *checker, Term *term, const Type *type);
// What an elimination form sees of a type: its unfolding, and ? for a hole.
const Type *opened_type(const Type *type);
Term *opened(Checker *checker, Term *term);
Term *cast_to(Checker *checker, Term *subject, const Type *target);
// Casts the subject of an elimination form to a type of this kind. Returns NULL after reporting that it has none.
Term *cast_to_kind(Checker *checker, Term *subject, TypeKind kind, Diagnostic **error);
const Type *join_or_report(Checker *checker, const Type *a, const Type *b, Span span, const char *what);
// Types `branches` as those of nested ifs, casting each, and returns the type of the whole.
const Type *join_branches(Checker *checker, Term **branches, size_t count, Reason reason);

// ---- Expressions (expression.c)
//
// An expected type, which may be NULL, matters only to generic names and to a match that is not simple.

Term *infer(Checker *checker, const Expr *expr);
Term *infer_expecting(Checker *checker, const Expr *expr, const Type *expected);
// All of checking but the cast: new cells also take their element type from the target.
Term *infer_for(Checker *checker, const Expr *expr, const Type *target);
Term *check(Checker *checker, const Expr *expr, const Type *target);
// The same, where the annotation at `span` is what gives the target.
Term *check_annotated(Checker *checker, const Expr *expr, const Type *target, Span span);
Term *meaning_term(Checker *checker, const Meaning *meaning, Span span);
// The argument must have the type of the predefined name's one parameter, or be castable to it.
Term *call_predefined(Checker *checker, Predefined which, Term *argument, Span span);
// Adds `let x = value` to the statements, and returns the variable.
Variable *bind_temporary(Checker *checker, Terms *statements, const char *name, Term *value);
// The result alone if there are no statements.
Term *block_of(Checker *checker, Terms statements, Term *result);
void warn_if_discarded(Checker *checker, const Expr *expr, const Term *term);

// ---- Calls (application.c), and uses of generic names (generic.c)

Term *infer_application(Checker *checker, const Expr *expr, const Type *expected);
Term *infer_pipe(Checker *checker, const Expr *expr, const Type *expected);
Term *cast_argument(Checker *checker, const Expr *argument, Term *term, const Type *parameter);
// Instantiates the name at `head`, and gives it the arguments of as many of the applications as it has parameters.
Term *infer_generic_use(Checker *checker, const Expr *head, Exprs applications, const Type *expected, size_t *used);
// The instance of a constructor's data type whose fields have these types, with ? where they say nothing.
const Type *data_type_for_fields(Checker *checker, const Meaning *constructor, Types fields);

// ---- Records (record.c) and cells (cells.c)

Term *infer_record(Checker *checker, const Expr *expr, const Type *expected);
Term *infer_update(Checker *checker, const Expr *expr);
Term *infer_projection(Checker *checker, const Expr *expr);
// The record's type must allow the label.
Term *projection_term(Checker *checker, Term *record, const char *label, Span span);

// The kind of cells that the expression allocates, or TYPE_UNKNOWN.
TypeKind allocated_kind(const Expr *expr);
// `element` is the element type that the context asks for, or NULL.
Term *infer_allocation(Checker *checker, const Expr *expr, const Type *element);
Term *infer_range(Checker *checker, const Expr *expr, const Type *element);
Term *infer_read(Checker *checker, const Expr *expr);
Term *infer_write(Checker *checker, const Expr *expr);
Term *element_term(Checker *checker, Term *array, Term *index, Span span);

// ---- Matches (match.c, simple_match.c) and patterns that bind (pattern.c)

Term *infer_match(Checker *checker, const Expr *expr, const Type *expected);
bool is_simple_match(Checker *checker, const Expr *expr);
Term *infer_simple_match(Checker *checker, const Expr *expr, const Type *expected);
void warn_of_unreachable_arm(Checker *checker, Span span);

// The least that the pattern asks of a value.
const Type *parameter_type(Checker *checker, const Pattern *pattern);
const Type *pattern_annotation(Checker *checker, const Pattern *typed);
// Reports a constructor that is unknown or has another number of fields, and returns NULL for it.
const Meaning *pattern_constructor(Checker *checker, const Pattern *pattern);
// Adds the statements that bind the pattern's names, and leaves those in scope.
void destructure(Checker *checker, const Pattern *pattern, Term *value, Terms *statements);

static inline bool is_wildcard(const Pattern *pattern) {
    return pattern->kind == PATTERN_NAME && pattern->name.text == intern("_");
}

static inline const Pattern *without_annotation(const Pattern *pattern) {
    return pattern->kind == PATTERN_TYPED ? pattern->parts.items[0] : pattern;
}

// ---- Functions and declarations (binding.c)

Term *infer_function(Checker *checker, const Expr *expr, const Type *expected);
// Adds its statements, and leaves the names in scope.
void elaborate_let(Checker *checker, const Expr *expr, Terms *statements);
Term *infer_block(Checker *checker, const Expr *expr, const Type *expected);

// ---- Fixes (fixes.c)

void offer_conversion_to_float(Checker *checker, Diagnostic *error, Span span);
void offer_reading(Checker *checker, Diagnostic *error, Span span);
void offer_showing(Checker *checker, Diagnostic *error, Span span);
void offer_arms(Checker *checker, Diagnostic *error, const Expr *match, Strings patterns);
// Whether the text of a missing value is a pattern, other than _, whose constructors are in scope.
bool is_usable_pattern(Checker *checker, const char *text);
// With _ for each field. `module` may be NULL.
const char *constructor_pattern(Checker *checker, const Constructor *constructor, const char *module);
// If the standard library has a module of this name.
void offer_library_import(Checker *checker, Diagnostic *error, const char *name);

// ---- Type variables that were meant as types (miswritten_type.c)

// Adds advice to the errors that mention such a variable of this function, from diagnostic number `first` on.
void explain_miswritten_types(Checker *checker, const Binding *binding, Types variables, size_t first);

// ---- The index (index.c)

void index_declaration(Checker *checker, Meaning *meaning, Name name);
// `meaning` may be NULL.
void index_use(Checker *checker, Meaning *meaning, Name name);
// Marks what has been declared since `mark`.
void index_parameters(Checker *checker, size_t mark);
void index_label(Checker *checker, const Type *record, Name label);
// For a record or a record type that is written out.
void index_new_labels(Checker *checker, const Type *record, Names labels);
void index_projection(Checker *checker, const Expr *projection, const Type *record);
void index_call(Checker *checker, const Expr *head, Exprs applications);
void index_import(Checker *checker, const Item *item, const Module *module);
// For an expression that is passed over after an error.
void index_unchecked(Checker *checker, const Expr *expr);
// If the focus is on this name, says what could stand there. The first to do so decides.
void index_focus(Checker *checker, FocusKind kind, Name name, const Type *type);
// Gives the present scope to a focus that lies before `end` and on no name.
void index_gap(Checker *checker, uint32_t end);

// ---- How types look in C (c_type.c)

void declare_c_types(Checker *checker);
// It reports nothing. Its kind is C_NONE if C has no counterpart.
const CType *c_type_of(Checker *checker, const TypeSyntax *syntax);
// That of a value of this type, with what the binding's annotations add.
const CType *c_type_of_binding(Checker *checker, const Type *type, const Binding *binding);

typedef enum { CALLED_BY_GTFL, CALLED_BACK, EXPORTED } Calling;

// Why a function of this type cannot be called in that way, or NULL.
const char *obstacle_to_c(Checker *checker, const CType *function, Calling calling);
const char *advice_on_c_type(const CType *function);

// ---- The code between a value and its form in C (c_glue.c). Each adds statements, and returns the one to declare.

// With CPtr for all that is not a word.
const Type *raw_function_type(const CType *function);
bool needs_glue(const CType *function);
Variable *glue_for_call(Checker *checker, const Primitive *raw, Name name);
Variable *glue_for_export(Checker *checker, const Meaning *function, Name name);
// A record of functions. `fields` is NULL unless it is a struct.
Variable *glue_for_handle(Checker *checker, const CType *handle, const CType *fields, Name name);

// ---- Erasure (erase.c)

void erase_term(Term *term);

// ---- Describing exports (interface.c)

void describe_exports(Checker *checker, const Module *module);

// ---- Items (item.c), imports (import.c) and C (c_interface.c)

Program *start_program(Checker *checker, const Source *root);
Items parse_source(Checker *checker, const Source *source);
// `bindings` is needed only if the program exports to C.
void check_item(Checker *checker, const Item *item, bool is_result, Map *bindings);
Module *check_module(Checker *checker, const Source *source, const char *identity);
void finish_program(Checker *checker, const Module *root);
void elaborate_import(Checker *checker, const Item *item);
// Identifies a file however it is reached.
const char *file_identity(const Checker *checker, const char *path);
void add_statement(Checker *checker, Term *statement);
void elaborate_extern(Checker *checker, const Item *item);
void elaborate_c_constant(Checker *checker, const Item *item);
void elaborate_c_type(Checker *checker, const Item *item);
void add_c_source(Checker *checker, const Item *item);
void add_library(Checker *checker, const Item *item);
void add_c_export(Checker *checker, const Meaning *meaning, const Binding *binding);

#endif
