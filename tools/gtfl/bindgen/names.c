// Gives each declaration a name in GTFL that no other has. An extern type is also a value, so all share one space.
#include "bindgen.h"
#include "syntax/lexer.h"

#include <ctype.h>
#include <string.h>

// The module itself uses the last two.
static const char *const RESERVED[] = {
#define X(NAME, TEXT) TEXT,
    KEYWORDS(X)
#undef X
        "_",
    "True",
    "False",
    "None",
    "Some",
    "Int",
    "Float",
    "Bool",
    "String",
    "Unit",
    "Option",
    "Array",
    "Ref",
    "CPtr",
    "CInt",
    "CUInt",
    "CLong",
    "CULong",
    "CSize",
    "CInt8",
    "CInt16",
    "CInt32",
    "CInt64",
    "CUInt8",
    "CUInt16",
    "CUInt32",
    "CUInt64",
    "CFloat",
    "CBytes",
    "CChars",
    "CArray",
    "CScoped",
    "c",
    "bytes"};

static bool is_plain_character(char byte) {
    return is_name_character(byte) && byte != '\'';
}

bool is_plain_identifier(const char *name) {
    for (const char *byte = name; *byte; byte++)
        if (!is_plain_character(*byte))
            return false;
    return *name && !isdigit((unsigned char)*name);
}

static bool is_taken(const Bindgen *bindgen, const char *name) {
    return map_get(&bindgen->names, intern(name), NULL);
}

const char *claim_name(Bindgen *bindgen, const char *wanted) {
    while (is_taken(bindgen, wanted))
        wanted = FORMAT("%s_", wanted);
    return map_put(&bindgen->names, intern(wanted), NULL, wanted);
}

static const char *capitalised(Bindgen *bindgen, const char *c_name) {
    c_name += strspn(c_name, "_");
    char *name = FORMAT("%s%s", isalpha((unsigned char)*c_name) ? "" : "T", c_name);
    for (char *byte = name; *byte; byte++)
        if (!is_plain_character(*byte))
            *byte = '_';
    name[0] = (char)toupper(name[0]);
    return name;
}

static bool is_type(const Declaration *declaration) {
    return declaration->kind >= DECLARED_TYPEDEF;
}

static const char *usual_c_name(const Declaration *declaration) {
    return (declaration->namer ? declaration->namer : declaration)->c_name;
}

const char *type_name(Bindgen *bindgen, Declaration *declaration) {
    if (!declaration->name)
        declaration->name = claim_name(bindgen, capitalised(bindgen, usual_c_name(declaration)));
    return declaration->name;
}

// A macro that is left out, such as a header's guard, leaves its name to others.
static bool needs_name(const Declaration *declaration) {
    bool is_empty_macro = declaration->kind == DECLARED_MACRO && !declaration->constant && !declaration->function;
    return declaration->is_selected && !declaration->name && !declaration->named && !is_empty_macro;
}

// Those that can keep their names in C choose first, and among them the values.
static void keep_names(Bindgen *bindgen, bool of_types) {
    EACH (each, bindgen->declarations) {
        const char *name = usual_c_name(*each);
        if (needs_name(*each) && is_type(*each) == of_types && is_plain_identifier(name) && !is_taken(bindgen, name) &&
            (!of_types || isupper((unsigned char)*name)))
            (*each)->name = claim_name(bindgen, name);
    }
}

void name_declarations(Bindgen *bindgen) {
    for (size_t i = 0; i < COUNT_OF(RESERVED); i++)
        claim_name(bindgen, RESERVED[i]);
    keep_names(bindgen, false);
    keep_names(bindgen, true);
    EACH (each, bindgen->declarations)
        if (needs_name(*each) && !is_type(*each) && is_plain_identifier((*each)->c_name))
            (*each)->name = claim_name(bindgen, (*each)->c_name);
}

bool name_has_any(const char *name, const char *words) {
    for (size_t length = 0; *words; words += length + (words[length] == ' ')) {
        length = strcspn(words, " ");
        if (strcasestr(name, intern_bytes(words, length)))
            return true;
    }
    return false;
}
