// Lists what the headers declare, once each, and which file includes which.
#include "bindgen.h"

#include <string.h>

// One file may have several names, and so several handles.
static File *file_of(Bindgen *bindgen, CXFile handle) {
    File *file = handle ? map_get(&bindgen->files_by_handle, handle, NULL) : NULL;
    if (file || !handle)
        return file;
    const char *path = take_string(clang_getFileName(handle)), *identity = observe_real_path(NULL, path);
    file = map_get(&bindgen->files_by_path, identity, NULL);
    if (!file) {
        file = NEW(bindgen->arena, File, handle, path, .order = bindgen->files.count);
        const char *text = clang_getFileContents(bindgen->unit, handle, &file->length);
        file->text = arena_string(bindgen->arena, text ? text : "", file->length);
        PUSH(bindgen->arena, bindgen->files, map_put(&bindgen->files_by_path, identity, NULL, file));
    }
    return map_put(&bindgen->files_by_handle, handle, NULL, file);
}

File *file_at(Bindgen *bindgen, CXSourceLocation location, unsigned *offset) {
    CXFile handle = NULL;
    clang_getExpansionLocation(location, &handle, NULL, NULL, offset);
    return file_of(bindgen, handle);
}

CXCursor latest(const Declaration *declaration) {
    return declaration->cursors.items[declaration->cursors.count - 1];
}

// Those with one hash are numbered from 1. This finds the cursor's number, or the first that is free.
static size_t number_for(Bindgen *bindgen, CXCursor canonical, const void **hash) {
    *hash = integer_key((size_t)clang_hashCursor(canonical) + 1);
    for (size_t number = 1;; number++) {
        const Declaration *known = map_get(&bindgen->declarations_by_cursor, *hash, integer_key(number));
        if (!known || clang_equalCursors(clang_getCanonicalCursor(latest(known)), canonical))
            return number;
    }
}

Declaration *declaration_of(Bindgen *bindgen, CXCursor cursor) {
    const void *hash = NULL;
    size_t number = number_for(bindgen, clang_getCanonicalCursor(cursor), &hash);
    return map_get(&bindgen->declarations_by_cursor, hash, integer_key(number));
}

static Declaration *new_declaration(Bindgen *bindgen, DeclarationKind kind, CXCursor cursor) {
    bool is_tag = kind == DECLARED_RECORD || kind == DECLARED_ENUM;
    const char *name = is_tag && clang_Cursor_isAnonymous(cursor) ? intern("") : spelling_of(cursor);
    Declaration *declaration = NEW(bindgen->arena, Declaration, kind, name);
    PUSH(bindgen->arena, bindgen->declarations, declaration);
    if (kind == DECLARED_MACRO)
        return map_put(&bindgen->macros, name, NULL, declaration);
    if (!is_tag && kind != DECLARED_TYPEDEF)
        map_put(&bindgen->values, name, NULL, declaration);
    const void *hash = NULL;
    size_t number = number_for(bindgen, clang_getCanonicalCursor(cursor), &hash);
    return map_put(&bindgen->declarations_by_cursor, hash, integer_key(number), declaration);
}

static Declaration *add_declaration(Bindgen *bindgen, DeclarationKind kind, CXCursor cursor) {
    Declaration *declaration =
        kind == DECLARED_MACRO ? map_get(&bindgen->macros, spelling_of(cursor), NULL) : declaration_of(bindgen, cursor);
    declaration = declaration ? declaration : new_declaration(bindgen, kind, cursor);
    PUSH(bindgen->arena, declaration->cursors, cursor);
    unsigned offset = 0;
    File *file = file_at(bindgen, clang_getRangeStart(clang_getCursorExtent(cursor)), &offset);
    if (!declaration->file || (kind == DECLARED_RECORD && clang_isCursorDefinition(cursor))) {
        declaration->file = file;
        declaration->offset = offset;
    }
    if (file && kind != DECLARED_MACRO)
        file->has_declarations = true;
    return declaration;
}

// A struct is best known by its first typedef, as FILE is. One without a tag may have only that of a pointer.
static void add_typedef(Bindgen *bindgen, CXCursor cursor) {
    Declaration *alias = add_declaration(bindgen, DECLARED_TYPEDEF, cursor);
    CXType type = clang_getCanonicalType(clang_getCursorType(cursor));
    CXType target = type.kind == CXType_Pointer ? clang_getPointeeType(type) : type;
    bool has_tag = target.kind == CXType_Record || target.kind == CXType_Enum;
    Declaration *tag = has_tag ? declaration_of(bindgen, clang_getTypeDeclaration(target)) : NULL;
    if (!tag || tag->namer)
        return;
    if (type.kind == CXType_Pointer && !*tag->c_name) {
        tag->c_name = intern(FORMAT("%s_target", alias->c_name));
    } else if (type.kind != CXType_Pointer && (*alias->c_name != '_' || alias->c_name == tag->c_name)) {
        tag->namer = alias;
        alias->named = tag;
    }
}

static void add_inclusion(Bindgen *bindgen, CXCursor cursor) {
    File *includer = file_at(bindgen, clang_getCursorLocation(cursor), NULL);
    File *included = file_of(bindgen, clang_getIncludedFile(cursor));
    if (includer && included)
        PUSH(bindgen->arena, includer->inclusions, {included, spelling_of(cursor)});
}

static enum CXChildVisitResult visit(CXCursor cursor, CXCursor parent, CXClientData data) {
    (void)parent;
    Bindgen *bindgen = data;
    switch (cursor.kind) {
    case CXCursor_InclusionDirective: add_inclusion(bindgen, cursor); break;
    case CXCursor_MacroDefinition: add_declaration(bindgen, DECLARED_MACRO, cursor); break;
    case CXCursor_FunctionDecl: add_declaration(bindgen, DECLARED_FUNCTION, cursor); break;
    case CXCursor_VarDecl: add_declaration(bindgen, DECLARED_VARIABLE, cursor); break;
    case CXCursor_EnumConstantDecl: add_declaration(bindgen, DECLARED_ENUMERATOR, cursor); break;
    case CXCursor_TypedefDecl: add_typedef(bindgen, cursor); break;
    case CXCursor_EnumDecl: add_declaration(bindgen, DECLARED_ENUM, cursor); return CXChildVisit_Recurse;
    case CXCursor_StructDecl:
    case CXCursor_UnionDecl: add_declaration(bindgen, DECLARED_RECORD, cursor); return CXChildVisit_Recurse;
    default: break;
    }
    return CXChildVisit_Continue;
}

// A struct that is first mentioned among a function's parameters is no child of the file.
static void add_local_records(Bindgen *bindgen, CXCursor function) {
    for (int i = 0; i < clang_Cursor_getNumArguments(function); i++) {
        CXType type = clang_getCanonicalType(clang_getCursorType(clang_Cursor_getArgument(function, (unsigned)i)));
        while (type.kind == CXType_Pointer)
            type = clang_getPointeeType(type);
        if (type.kind == CXType_Record && clang_Type_getSizeOf(type) < 0 &&
            !declaration_of(bindgen, clang_getTypeDeclaration(type)))
            add_declaration(bindgen, DECLARED_RECORD, clang_getTypeDeclaration(type));
    }
}

static int compare_places(void *context, size_t a, size_t b) {
    const Declaration *const *all = context, *first = all[a], *second = all[b];
    size_t first_file = first->file ? first->file->order : 0, second_file = second->file ? second->file->order : 0;
    if (first_file != second_file)
        return first_file < second_file ? -1 : 1;
    return (first->offset > second->offset) - (first->offset < second->offset);
}

// libclang lists all macros first.
static void sort_by_place(Bindgen *bindgen) {
    Declarations all = bindgen->declarations;
    size_t *order = NEW_ARRAY(bindgen->arena, size_t, all.count);
    sort_indices(order, all.count, compare_places, all.items);
    bindgen->declarations = (Declarations){0};
    for (size_t i = 0; i < all.count; i++)
        PUSH(bindgen->arena, bindgen->declarations, all.items[order[i]]);
}

void collect_declarations(Bindgen *bindgen) {
    clang_visitChildren(clang_getTranslationUnitCursor(bindgen->unit), visit, bindgen);
    EACH (declaration, bindgen->declarations)
        if ((*declaration)->kind == DECLARED_FUNCTION)
            add_local_records(bindgen, latest(*declaration));
    sort_by_place(bindgen);
}
