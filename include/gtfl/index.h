// What the checker found out about each name in a program, for an editor. It is filled in only if FrontendOptions has
// one, and is as good as it can be whatever errors the program has.
#ifndef GTFL_INDEX_H
#define GTFL_INDEX_H

#include "gtfl/rl.h"
#include "gtfl/syntax.h"

typedef enum {
    SYMBOL_VALUE,
    SYMBOL_PARAMETER,
    SYMBOL_CONSTRUCTOR,
    SYMBOL_TYPE,
    SYMBOL_TYPE_VARIABLE,
    SYMBOL_MODULE,
} SymbolKind;

// What one declaration declares. Types are as the checker knows them, before erasure.
typedef struct {
    SymbolKind kind;
    const char *name;
    Span span; // of the name; it has no source if the name is predefined
    const Type *type;
    const Binding *binding; // of a value that a let gives a name
    const Item *item;       // that declares it, if it is at the top level
    const Source *module;   // that a module's name stands for
    size_t number;          // counts the declarations that have an occurrence, from 1
} Symbol;

typedef LIST(const Symbol *) Symbols;

// A name or a label in the text. The x of the pattern [x] is one of each.
typedef struct {
    Span span;
    const Symbol *symbol; // NULL for a label
    const char *name;
    const Type *type;
    const Type *record; // that has the label
    bool is_declaration, is_punned;
    Span projection; // the whole of which a label is the end, if it is one
} Occurrence;

// A name or a projection, and the arguments that follow it.
typedef struct {
    Span callee; // the last word of it
    LIST(Span) arguments;
} Call;

typedef struct {
    Span span; // of the path
    const Source *source;
} Import;

typedef enum {
    FOCUS_NONE, // the checker met no name there
    FOCUS_VALUE,
    FOCUS_TYPE,
    FOCUS_PATTERN,
    FOCUS_LABEL,
    FOCUS_NEW_NAME,
} FocusKind;

// What could be written in the place of one word of the root file.
typedef struct {
    bool is_wanted;
    uint32_t offset; // of a byte of the word
    FocusKind kind;
    bool is_qualified; // by a module's name
    Symbols symbols;   // in scope there, or exported by the module before the dot; the latest first
    const Type *type;  // of the record that needs a label, or of the value that a pattern meets; may be NULL
} Focus;

typedef struct Index {
    bool is_draft;     // syntax errors are mended, as by parse_draft
    bool is_in_doubt;  // and so an error may have been reported that is none
    bool lacks_import; // some file's import came to nothing
    Focus focus;
    Items items; // of the root file
    // These three leave out the standard library, unless that is the root, and are in the order of checking.
    LIST(Occurrence) occurrences;
    LIST(Call) calls;
    LIST(Import) imports;
    Map labels; // (record type, label) -> the Span at which the label was first written for that type
    // The checker's own.
    Map seen, type_variables;
    size_t symbol_count;
} Index;

// What a call or a projection sees of a static type: a recursive type is unfolded.
const Type *visible_type(const Type *type);
// Whether the constructor makes values of this type, at whatever arguments.
bool constructs(const Symbol *constructor, const Type *type);

#endif
