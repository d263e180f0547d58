// Declares a function, and its raw twin: the same with a prime after its name, and CPtr for every pointer.
#include "bindgen.h"

#include <stdlib.h>
#include <string.h>

// These use their callbacks only until they return.
static const char SCOPED_FUNCTIONS[] = " bsearch dl_iterate_phdr ftw glob lfind lsearch nftw qsort qsort_r scandir "
                                       "scandirat sqlite3_exec tdelete tdestroy tfind tsearch twalk twalk_r ";
// Compiled GTFL survives neither a second return nor a jump across its frames.
static const char JUMPING_FUNCTIONS[] = " _longjmp _setjmp __sigsetjmp getcontext longjmp setcontext setjmp siglongjmp "
                                        "sigsetjmp swapcontext vfork ";

typedef struct {
    Bindgen *bindgen;
    const Declaration *function;
    const char *c_name; // by which the user knows it
    CXType type;
    unsigned count;
    const char *attributes; // all its declarations, as C
    bool takes_buffer, has_twin;
    const char *text, *raw_text, *obstacle;
} Signature;

// ---- Attributes, which libclang only prints

static const char *find_attribute(const char *text, const char *name) {
    static const char START[] = "__attribute__((";
    while ((text = strstr(text, START))) {
        text += strlen(START);
        if (strncmp(text, name, strlen(name)) == 0 && !is_name_character(text[strlen(name)]))
            return text + strlen(name);
    }
    return NULL;
}

// That of a parameter is printed inside the list, and would be taken for the function's.
static const char *own_attributes(Bindgen *bindgen, CXCursor cursor) {
    char *text = FORMAT("%s", printed(cursor, true));
    for (int i = 0; i < clang_Cursor_getNumArguments(cursor); i++) {
        const char *parameter = printed(clang_Cursor_getArgument(cursor, (unsigned)i), true);
        char *place = strstr(parameter, "__attribute__") ? strstr(text, parameter) : NULL;
        if (place)
            memset(place, ' ', strlen(parameter));
    }
    return text;
}

static bool is_listed_as_nonnull(const char *attributes, unsigned position) {
    for (const char *list = attributes; (list = find_attribute(list, "nonnull"));) {
        if (*list != '(')
            return true;
        for (char *end = NULL; *list == '(' || *list == ','; list = end)
            if (strtoul(list + 1, &end, 10) == position)
                return true;
    }
    return false;
}

// ---- Parameters

// Not every declaration names it.
static CXCursor parameter_at(const Signature *signature, unsigned index) {
    EACH (cursor, signature->function->cursors)
        if (*spelling_of(clang_Cursor_getArgument(*cursor, index)))
            return clang_Cursor_getArgument(*cursor, index);
    return clang_Cursor_getArgument(latest(signature->function), index);
}

static const Override *override_for(const Signature *signature, OverrideKind kind, const char *name,
                                    unsigned position) {
    return find_override(signature->bindgen, kind, signature->c_name, name, position);
}

static bool may_be_null(const Signature *signature, Use use, unsigned position, Mapped mapped) {
    bool is_nonnull = override_for(signature, OVERRIDE_NONNULL, use.name, position);
    if (override_for(signature, OVERRIDE_NULLABLE, use.name, position) || is_nonnull)
        return !is_nonnull;
    enum CXTypeNullabilityKind nullability = clang_Type_getNullability(use.type);
    if (nullability == CXTypeNullability_NonNull || nullability == CXTypeNullability_Nullable)
        return nullability == CXTypeNullability_Nullable;
    if (use.place == AS_RESULT)
        return !find_attribute(signature->attributes, "returns_nonnull");
    if (is_listed_as_nonnull(signature->attributes, position) || find_attribute(printed(use.origin, true), "nonnull"))
        return false;
    return mapped.kind == MAPPED_CALLBACK || find_attribute(signature->attributes, "nonnull");
}

static bool is_scoped(const Signature *signature, Use use, unsigned position) {
    Bindgen *bindgen = signature->bindgen;
    return override_for(signature, OVERRIDE_SCOPED, use.name, position) ||
           find_attribute(printed(use.origin, true), "noescape") ||
           strstr(SCOPED_FUNCTIONS, FORMAT(" %s ", signature->function->c_name));
}

// Such a union, like that for the address in bind, is passed as one pointer.
static bool is_union_of_pointers(Bindgen *bindgen, CXType type) {
    if (clang_getTypeDeclaration(clang_getCanonicalType(type)).kind != CXCursor_UnionDecl)
        return false;
    Cursors members = fields_of(bindgen->arena, type);
    EACH (member, members)
        if (!is_pointer(clang_getCursorType(*member)))
            return false;
    return members.count && clang_Type_getSizeOf(type) == sizeof(uint64_t);
}

// The result is at position 0.
static void add_part(Signature *signature, Use use, unsigned position) {
    Bindgen *bindgen = signature->bindgen;
    Mapped mapped =
        position && is_union_of_pointers(bindgen, use.type) ? (Mapped){MAPPED_RAW, "CPtr"} : map_type(bindgen, use);
    if (mapped.kind == MAPPED_NOTHING && !signature->obstacle)
        signature->obstacle =
            position ? FORMAT("parameter %u is %s", position, mapped.text) : FORMAT("its result is %s", mapped.text);
    signature->takes_buffer |= strcmp(mapped.text, "bytes.Buffer") == 0;
    // A handle that comes first is the function's subject, and is seldom null.
    signature->has_twin |= mapped.kind >= MAPPED_CONTENTS || (mapped.kind == MAPPED_HANDLE && position > 1);
    if (mapped.kind == MAPPED_CALLBACK && is_scoped(signature, use, position))
        mapped.text = applied(bindgen, "CScoped", mapped.text);
    const Override *chosen = override_for(signature, OVERRIDE_TYPE, use.name, position);
    const char *text = may_be_null(signature, use, position, mapped) ? or_null(bindgen, mapped) : mapped.text;
    text = chosen ? chosen->type : text;
    bool needs_parentheses =
        strstr(text, "->") && (chosen || (text == mapped.text && strncmp(text, "CScoped ", strlen("CScoped ")) != 0));
    const char *arrow = position ? " -> " : "";
    signature->text = FORMAT(needs_parentheses ? "%s(%s)%s" : "%s%s%s", signature->text, text, arrow);
    signature->raw_text = FORMAT("%s%s%s", signature->raw_text, mapped.kind >= MAPPED_RAW ? "CPtr" : text, arrow);
}

static void map_signature(Signature *signature) {
    signature->text = signature->raw_text = signature->count ? "" : "Unit -> ";
    for (unsigned i = 0; i < signature->count; i++) {
        CXCursor parameter = parameter_at(signature, i);
        bool precedes_count = i + 1 < signature->count && is_count(clang_getArgType(signature->type, i + 1),
                                                                   spelling_of(parameter_at(signature, i + 1)));
        add_part(signature,
                 (Use){AS_PARAMETER, clang_getCursorType(parameter), parameter, spelling_of(parameter), precedes_count},
                 i + 1);
    }
    // The caller must free it, or it points into a buffer that need not hold a NUL.
    bool keeps_address = find_attribute(signature->attributes, "malloc") || signature->takes_buffer;
    CXCursor cursor = latest(signature->function);
    add_part(signature, (Use){AS_RESULT, clang_getResultType(signature->type), cursor, "return", false, keeps_address},
             0);
}

// ---- The symbol

static const char *label_of(const Signature *signature) {
    Cursors labels = children_of(signature->bindgen->arena, latest(signature->function), CXCursor_AsmLabelAttr);
    return labels.count ? spelling_of(labels.items[0]) : signature->function->c_name;
}

static bool is_defined(const Declaration *function) {
    return !clang_Cursor_isNull(clang_getCursorDefinition(latest(function)));
}

static const char *reason_for_wrapper(const Signature *signature) {
    if (is_defined(signature->function) && !find_attribute(signature->attributes, "gnu_inline"))
        return "the header defines it";
    if (clang_getCursorLinkage(latest(signature->function)) == CXLinkage_Internal)
        return "it is static";
    if (!is_plain_identifier(label_of(signature)))
        return "its symbol is not a plain name";
    return clang_getFunctionTypeCallingConv(signature->type) == CXCallingConv_C ? NULL
                                                                                : "its calling convention is not C's";
}

static const char *wrap(const Signature *signature, const char *name) {
    Bindgen *bindgen = signature->bindgen;
    const char *parameters = signature->count ? "" : "void", *arguments = "", *callee = signature->function->c_name;
    for (unsigned i = 0; i < signature->count; i++) {
        const char *type = type_in_c(bindgen, clang_getArgType(signature->type, i));
        parameters = FORMAT("%s%s%s gtfl_%u", parameters, i ? ", " : "", type, i + 1);
        arguments = FORMAT("%s%sgtfl_%u", arguments, i ? ", " : "", i + 1);
    }
    if (map_get(&bindgen->macros, callee, NULL))
        text_format(&bindgen->wrappers, "#undef %s\n", callee);
    // A plain inline function has no code until it is declared extern. Its library may have that code too.
    if (is_defined(signature->function) && clang_getCursorLinkage(latest(signature->function)) == CXLinkage_External)
        text_format(&bindgen->wrappers, "#pragma weak %s\nextern __typeof__(%s) %s;\n", callee, callee, callee);
    return add_wrapper(bindgen, name, type_in_c(bindgen, clang_getResultType(signature->type)), parameters,
                       FORMAT("%s(%s)", callee, arguments));
}

static const char *obstacle_to_calling(const Signature *signature) {
    Bindgen *bindgen = signature->bindgen;
    const Declaration *function = signature->function;
    if (signature->type.kind == CXType_FunctionProto && clang_isFunctionTypeVariadic(signature->type))
        return "it is variadic";
    if (clang_getCursorAvailability(latest(function)) == CXAvailability_NotAvailable ||
        find_attribute(signature->attributes, "error"))
        return "the header marks it as unavailable";
    if (find_attribute(signature->attributes, "overloadable") || find_attribute(signature->attributes, "target"))
        return "it is overloaded, or only for some processors";
    if (find_attribute(signature->attributes, "returns_twice") ||
        strstr(JUMPING_FUNCTIONS, FORMAT(" %s ", function->c_name)))
        return "it returns twice, or jumps out of its caller";
    if (clang_getCursorLinkage(latest(function)) == CXLinkage_Internal && !is_defined(function))
        return "it is static, and has no body";
    if (signature->count > MAX_PARAMETERS / 2)
        return "it has too many parameters";
    if (reason_for_wrapper(signature) && is_clangs_own(function))
        return "it is part of clang";
    if (reason_for_wrapper(signature) && bindgen->options.has_no_source)
        return FORMAT("%s, %s", reason_for_wrapper(signature), NO_SOURCE);
    return NULL;
}

static const char *describe(const Signature *signature, const Declaration *declaration) {
    Bindgen *bindgen = signature->bindgen;
    CXCursor cursor = latest(signature->function);
    const char *comment = comment_of(bindgen, declaration), *prototype = printed(cursor, false);
    prototype += strncmp(prototype, "extern ", strlen("extern ")) == 0 ? strlen("extern ") : 0;
    bool is_deprecated = clang_getCursorAvailability(cursor) == CXAvailability_Deprecated;
    return paragraphs(bindgen, *comment ? comment : comment_of(bindgen, signature->function),
                      FORMAT("C%s: %s\n", is_deprecated ? ", deprecated" : "", prototype));
}

void write_function(Bindgen *bindgen, const Declaration *declaration, const Declaration *function) {
    Signature signature = {bindgen,
                           function,
                           declaration->c_name,
                           unwrapped(clang_getCursorType(latest(function))),
                           (unsigned)clang_Cursor_getNumArguments(latest(function)),
                           ""};
    EACH (cursor, function->cursors)
        signature.attributes = FORMAT("%s %s", signature.attributes, own_attributes(bindgen, *cursor));
    signature.obstacle = obstacle_to_calling(&signature);
    if (!signature.obstacle)
        map_signature(&signature);
    if (signature.obstacle) {
        leave_out(bindgen, declaration->c_name, signature.obstacle);
        return;
    }
    const char *name = declaration->name;
    const char *symbol = reason_for_wrapper(&signature) ? wrap(&signature, name) : label_of(&signature);
    const char *item = FORMAT("export extern %s : %s", name, signature.text);
    if (strcmp(name, symbol) != 0)
        item = FORMAT("%s = \"%s\"", item, symbol);
    if (signature.has_twin)
        item = FORMAT("%s\nexport extern %s' : %s = \"%s\"", item, name, signature.raw_text, symbol);
    add_item(bindgen, describe(&signature, declaration), item);
}
