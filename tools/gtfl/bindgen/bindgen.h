// gtfl bindgen: from C headers to a module of externs.
//
// The headers are read into a list of declarations, of which some are selected. Each is then written in the headers'
// order, after the types that it mentions, and what only C can reach gets a wrapper in a C file.
#ifndef GTFL_BINDGEN_H
#define GTFL_BINDGEN_H

#include "../../tool.h"

#include <clang-c/Index.h>

// ---- Options (options.c)

typedef enum { OVERRIDE_NULLABLE, OVERRIDE_NONNULL, OVERRIDE_SCOPED, OVERRIDE_TYPE } OverrideKind;

// What the user says of OWNER.PART: a parameter, a result or a field.
typedef struct {
    OverrideKind kind;
    const char *owner, *part; // patterns
    const char *type;
    bool is_used;
} Override;

typedef struct {
    Strings headers, include_folders, libraries;
    Strings macros; // as -DNAME=VALUE or -UNAME
    Strings only, except;
    LIST(Override) overrides;
    const char *output, *depfile;
    Target target;
    bool wraps_uint64, has_no_source;
} Options;

Options read_options(Arena *arena, char **words);

// ---- What the headers hold

typedef struct File File;

typedef struct {
    File *file;
    const char *name; // as the directive spells it
} Inclusion;

// One comment, or several on consecutive lines.
typedef struct {
    unsigned start, end;
    bool starts_line;
} Comment;

struct File {
    CXFile handle;
    const char *path, *text;
    size_t length, order;
    LIST(Inclusion) inclusions;
    LIST(Comment) comments;
    bool has_declarations, knows_comments;
    bool is_own; // what it declares belongs in the module
};

typedef enum {
    DECLARED_FUNCTION,
    DECLARED_VARIABLE,
    DECLARED_ENUMERATOR,
    DECLARED_MACRO,
    DECLARED_TYPEDEF,
    DECLARED_ENUM,
    DECLARED_RECORD, // a struct or a union
} DeclarationKind;

typedef LIST(CXCursor) Cursors;

// A struct as GTFL lays it out.
typedef struct {
    const char *fields; // its record type, or NULL if it has none
    const char *remark; // why it has none, or how it differs from C's
    uint64_t alignment, field_count;
    bool is_exact; // every member is a field, and there are no others
    Strings hidden_members;
} Layout;

typedef struct Declaration {
    DeclarationKind kind;
    const char *c_name; // interned, and "" if it has none
    Cursors cursors;    // every time that it is declared
    File *file;
    unsigned offset;
    bool is_selected, is_written;
    const char *name; // in GTFL

    const char *constant;         // its value, in GTFL
    bool is_wrapped;              // it is 2^63 or more in C
    const char *obstacle;         // why a macro has none
    struct Declaration *function; // that a macro stands for
    size_t expanded_size;         // of a macro, in tokens, once it is known

    const char *definition;    // of a typedef or an enum, in GTFL
    struct Declaration *namer; // the typedef that gives a record or an enum its name
    struct Declaration *named; // the other way round
    const char *value_name;    // of the record type for a struct that is used by value
    bool is_used_by_value, is_announced, is_being_written;
    Layout layout;
} Declaration;

typedef LIST(Declaration *) Declarations;

typedef struct {
    Arena *arena;
    Options options;
    CXIndex index;
    CXTranslationUnit unit;
    LIST(File *) files;
    Declarations declarations;
    Map files_by_handle, files_by_path, declarations_by_cursor;
    Map macros, values;     // by their names in C
    Map names;              // that are taken in GTFL
    Strings sentinel_types; // of the function pointers that have constants, such as SIG_IGN
    Declarations announced; // records that have been mentioned, and need their fields

    Text items, wrappers;
    enum { AFTER_PARAGRAPH, AFTER_LINE, AFTER_OMISSION } position;
    const char *wrapper_prefix;
    bool uses_bytes, uses_c;
} Bindgen;

#define FORMAT(...) arena_format(bindgen->arena, __VA_ARGS__)

// ---- libclang (clang.c)

// The result is interned.
const char *take_string(CXString string);
const char *spelling_of(CXCursor cursor);
Cursors children_of(Arena *arena, CXCursor cursor, enum CXCursorKind kind);
Cursors fields_of(Arena *arena, CXType record);
// The declaration as C, without a body.
const char *printed(CXCursor cursor, bool with_attributes);
// Without the typedefs and attributes around it, but with those inside.
CXType unwrapped(CXType type);
// Parses the headers and then `rest`, whose lines count from 1.
CXTranslationUnit parse_headers(Bindgen *bindgen, const char *rest);
// Shows clang's errors, and returns whether there are none.
bool accepts_headers(Bindgen *bindgen);
// Whether it is a path, and otherwise a name to search for.
bool is_header_path(const char *header);

// ---- Declarations (declarations.c), and which of them are wanted (selection.c)

void collect_declarations(Bindgen *bindgen);
// NULL for what the compiler itself declares.
Declaration *declaration_of(Bindgen *bindgen, CXCursor cursor);
File *file_at(Bindgen *bindgen, CXSourceLocation location, unsigned *offset);
CXCursor latest(const Declaration *declaration);
void select_declarations(Bindgen *bindgen);

// ---- Names (names.c)

bool is_plain_identifier(const char *name);
void name_declarations(Bindgen *bindgen);
// The name, with as many underscores after it as make it new.
const char *claim_name(Bindgen *bindgen, const char *wanted);
const char *type_name(Bindgen *bindgen, Declaration *declaration);
// Whether it holds one of these words, which have spaces between them, in either case.
bool name_has_any(const char *name, const char *words);

// ---- Comments (comments.c). Each is plain lines, which end in LF.

const char *comment_at(Bindgen *bindgen, CXCursor cursor);
const char *comment_of(Bindgen *bindgen, const Declaration *declaration);
// Writes any bytes as line comments.
void append_comment(Text *out, const char *comment);

// ---- Constants (constants.c)

void evaluate_constants(Bindgen *bindgen);

// ---- Types (types.c)

typedef enum {
    AS_PARAMETER,
    AS_RESULT,
    AS_FIELD,
    AS_CALLBACK_PARAMETER,
    AS_CALLBACK_RESULT,
    AS_TARGET, // of a Ref or an Array
} Place;

typedef struct {
    Place place;
    CXType type;
    CXCursor origin; // the parameter or the field
    const char *name;
    bool precedes_count;
    bool keeps_address; // a copy of a char * would not do
} Use;

typedef enum {
    MAPPED_NOTHING,
    MAPPED_VALUE,
    MAPPED_RAW, // CPtr
    MAPPED_HANDLE,
    MAPPED_CONTENTS, // a string, a buffer, a ref or an array
    MAPPED_CALLBACK,
} MappedKind;

typedef struct {
    MappedKind kind;
    const char *text; // the type, which is never an Option; or what it is that GTFL lacks
} Mapped;

Mapped map_type(Bindgen *bindgen, Use use);
const char *applied(Bindgen *bindgen, const char *constructor, const char *argument);
// With an Option around it if it is a pointer that cannot be null by itself.
const char *or_null(Bindgen *bindgen, Mapped mapped);
bool is_integer(CXType type);
bool is_signed(CXType type);
bool is_pointer(CXType type);
bool is_array(CXType type);
// Whether a parameter or field looks like the length of the one before it.
bool is_count(CXType type, const char *name);
// Takes note that it applies. `position` counts from 1, and is 0 for what has none.
const Override *find_override(Bindgen *bindgen, OverrideKind kind, const char *owner, const char *part,
                              size_t position);
void write_alias(Bindgen *bindgen, Declaration *alias);

// ---- Structs (layout.c, records.c)

// A struct that is copied whole must give back the pointers that it had, and can hold no closure.
Layout lay_out(Bindgen *bindgen, CXType record, const Declaration *owner, bool is_copied);
// Why a record type of this layout would not be passed as C passes the struct, or NULL.
const char *obstacle_to_passing(Bindgen *bindgen, CXType record, const Layout *layout);
void find_uses_by_value(Bindgen *bindgen);
// The record must have a name.
const char *mention_record(Bindgen *bindgen, Declaration *record);
void write_record(Bindgen *bindgen, Declaration *record);

// ---- Functions (functions.c), and variables and members that are reached through C (accessors.c)

// `declaration` is the function, or a macro that stands for it.
void write_function(Bindgen *bindgen, const Declaration *declaration, const Declaration *function);
void write_variable(Bindgen *bindgen, const Declaration *variable);
void write_member_accessors(Bindgen *bindgen, const Declaration *record);

// ---- The C file (wrappers.c)

extern const char NO_SOURCE[], SOURCE_MARK[];
// Whether it is from a header that comes with clang, such as stdatomic.h. Another compiler has its own.
bool is_clangs_own(const Declaration *declaration);
// A type that is passed as this one is, and converts to it.
const char *type_in_c(Bindgen *bindgen, CXType type);
// Adds a function that returns the expression, and gives its symbol.
const char *add_wrapper(Bindgen *bindgen, const char *name, const char *result, const char *parameters,
                        const char *expression);
void write_source(Bindgen *bindgen, Text *out);

// ---- The module (module.c)

void add_item(Bindgen *bindgen, const char *comment, const char *item);
void leave_out(Bindgen *bindgen, const char *c_name, const char *reason);
// Joins two comments with an empty line.
const char *paragraphs(Bindgen *bindgen, const char *first, const char *second);
void write_module(Bindgen *bindgen, Text *out);

#endif
