// Functions in the C file that read and write global variables, and the members that a record cannot have.
#include "bindgen.h"

#include <string.h>

typedef struct {
    const char *getter, *setter; // the names that they would like
    const char *subject;         // the type of the struct in GTFL; NULL for a variable
    const char *place;           // in C, where `subject` points to the struct
    const char *comment;
    bool is_constant;
} Access;

static bool is_reached_by_address(CXType type) {
    return is_array(type) || clang_getCanonicalType(type).kind == CXType_Record;
}

static void write_getter(Bindgen *bindgen, Access access, const char *type, const char *c_type, const char *value) {
    const char *symbol =
        add_wrapper(bindgen, access.getter, c_type, access.subject ? "void *gtfl_subject" : "void", value);
    add_item(bindgen, access.comment,
             FORMAT("export extern %s : %s -> %s = \"%s\"", access.getter, access.subject ? access.subject : "Unit",
                    type, symbol));
}

static void write_setter(Bindgen *bindgen, Access access, const char *type, const char *c_type) {
    const char *name = claim_name(bindgen, access.setter);
    const char *parameters = FORMAT("%s%s gtfl_value", access.subject ? "void *gtfl_subject, " : "", c_type);
    const char *symbol = add_wrapper(bindgen, name, "void", parameters, FORMAT("%s = gtfl_value", access.place));
    const char *subject = access.subject ? FORMAT("%s -> ", access.subject) : "";
    add_item(bindgen, "", FORMAT("export extern %s : %s%s -> Unit = \"%s\"", name, subject, type, symbol));
}

static const char *address_type(Bindgen *bindgen, CXType type) {
    type = clang_getCanonicalType(type);
    enum CXTypeKind element = clang_getArrayElementType(type).kind;
    if ((element == CXType_Char_S || element == CXType_Char_U) && clang_isConstQualifiedType(type))
        return "String";
    Declaration *record = type.kind == CXType_Record ? declaration_of(bindgen, clang_getTypeDeclaration(type)) : NULL;
    return record && *record->c_name ? mention_record(bindgen, record) : "CPtr";
}

// What is no number and no pointer is reached by its address. A string is set as a CPtr, which the caller keeps alive.
static void write_access(Bindgen *bindgen, Access access, CXCursor cursor) {
    CXType type = clang_getCursorType(cursor);
    Use use = {AS_RESULT, type, cursor, spelling_of(cursor), .precedes_count = access.subject != NULL};
    Mapped mapped = is_reached_by_address(type) ? (Mapped){0} : map_type(bindgen, use);
    if (mapped.kind == MAPPED_NOTHING && clang_Cursor_isBitField(cursor)) {
        leave_out(bindgen, access.getter, FORMAT("it is %s", mapped.text));
    } else if (mapped.kind == MAPPED_NOTHING) {
        const char *address = address_type(bindgen, type);
        access.comment =
            paragraphs(bindgen, access.comment, strcmp(address, "CPtr") == 0 ? "This gives its address.\n" : "");
        write_getter(bindgen, access, address, "void *", FORMAT("&%s", access.place));
    } else {
        write_getter(bindgen, access, or_null(bindgen, mapped), type_in_c(bindgen, type), access.place);
        if (!access.is_constant && !clang_isConstQualifiedType(clang_getCanonicalType(type)))
            write_setter(bindgen, access, mapped.kind == MAPPED_CONTENTS ? "CPtr" : or_null(bindgen, mapped),
                         type_in_c(bindgen, type));
    }
}

void write_variable(Bindgen *bindgen, const Declaration *variable) {
    const char *name = variable->c_name;
    bool is_void = clang_getCanonicalType(clang_getCursorType(latest(variable))).kind == CXType_Void;
    if (is_void || bindgen->options.has_no_source) {
        leave_out(bindgen, name, is_void ? "it has no type" : FORMAT("it is a variable, %s", NO_SOURCE));
        return;
    }
    const char *comment =
        paragraphs(bindgen, comment_of(bindgen, variable), FORMAT("C: %s\n", printed(latest(variable), false)));
    text_format(&bindgen->wrappers, "#undef %s\n", name);
    write_access(bindgen, (Access){variable->name, FORMAT("set_%s", name), NULL, name, comment}, latest(variable));
}

// ---- Members

// The way from a struct to a member, through inner ones that have no name of their own.
typedef struct {
    const char *place, *name;
    bool is_constant, is_hidden;
} Path;

static bool is_hidden(const Declaration *record, const char *name) {
    EACH (hidden, record->layout.hidden_members)
        if (*hidden == name)
            return true;
    return false;
}

// A step such as __value or _kill is a detail, which headers hide behind a macro for the member inside.
static Path step_into(Bindgen *bindgen, const Declaration *record, Path path, CXCursor member) {
    const char *name = spelling_of(member);
    path.place = FORMAT("%s.%s", path.place, name);
    path.name = *name == '_' ? path.name : FORMAT("%s_%s", path.name, name);
    path.is_hidden |= is_hidden(record, name);
    if (path.is_hidden && map_get(&bindgen->macros, name, NULL))
        text_format(&bindgen->wrappers, "#undef %s\n", name);
    return path;
}

static void write_members(Bindgen *bindgen, const Declaration *record, CXType type, Path outer) {
    outer.is_constant |= clang_isConstQualifiedType(clang_getCanonicalType(type)) != 0;
    Cursors members = fields_of(bindgen->arena, type);
    EACH (member, members) {
        CXType inner = clang_getCanonicalType(clang_getCursorType(*member));
        CXCursor tag = clang_getTypeDeclaration(inner);
        bool is_anonymous = clang_Cursor_isAnonymousRecordDecl(tag);
        const char *name = spelling_of(*member);
        if (!is_anonymous && !is_plain_identifier(name))
            continue;
        Path path = is_anonymous ? outer : step_into(bindgen, record, outer, *member);
        if (inner.kind == CXType_Record && clang_Cursor_isAnonymous(tag) && (is_anonymous || path.is_hidden)) {
            write_members(bindgen, record, inner, path);
        } else if (path.is_hidden && strncmp(name, "__", 2) != 0) {
            const char *suffix = *name == '_' ? FORMAT("%s_%s", path.name, name) : path.name;
            Access access = {claim_name(bindgen, FORMAT("%s_get%s", record->name, suffix)),
                             FORMAT("%s_set%s", record->name, suffix),
                             record->name,
                             path.place,
                             comment_at(bindgen, *member),
                             path.is_constant};
            write_access(bindgen, access, *member);
        }
    }
}

void write_member_accessors(Bindgen *bindgen, const Declaration *record) {
    if (bindgen->options.has_no_source || is_clangs_own(record) || !record->layout.hidden_members.count ||
        clang_Cursor_isAnonymous(latest(record)))
        return;
    CXType type = clang_getCursorType(latest(record));
    write_members(bindgen, record, type, (Path){FORMAT("(*(%s *)gtfl_subject)", type_in_c(bindgen, type)), ""});
}
