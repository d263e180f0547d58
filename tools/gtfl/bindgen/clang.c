// Runs libclang, and makes its answers easier to use.
#include "bindgen.h"

#include <stdio.h>
#include <string.h>

enum { MOST_ERRORS_SHOWN = 20 };

// The file that includes the headers. It is in the working folder, where their paths start.
static const char MAIN_FILE[] = "<headers>.c";

const char *take_string(CXString string) {
    const char *bytes = clang_getCString(string), *kept = intern(bytes ? bytes : "");
    clang_disposeString(string);
    return kept;
}

const char *spelling_of(CXCursor cursor) {
    return take_string(clang_getCursorSpelling(cursor));
}

typedef struct {
    Arena *arena;
    enum CXCursorKind kind;
    Cursors found;
} Search;

static enum CXChildVisitResult add_child(CXCursor cursor, CXCursor parent, CXClientData data) {
    (void)parent;
    Search *search = data;
    if (!search->kind || cursor.kind == search->kind)
        PUSH(search->arena, search->found, cursor);
    return CXChildVisit_Continue;
}

Cursors children_of(Arena *arena, CXCursor cursor, enum CXCursorKind kind) {
    Search search = {arena, kind};
    clang_visitChildren(cursor, add_child, &search);
    return search.found;
}

static enum CXVisitorResult add_field(CXCursor cursor, CXClientData data) {
    Search *search = data;
    PUSH(search->arena, search->found, cursor);
    return CXVisit_Continue;
}

Cursors fields_of(Arena *arena, CXType record) {
    Search search = {arena};
    clang_Type_visitFields(clang_getCanonicalType(record), add_field, &search);
    return search.found;
}

const char *printed(CXCursor cursor, bool with_attributes) {
    CXPrintingPolicy policy = clang_getCursorPrintingPolicy(cursor);
    clang_PrintingPolicy_setProperty(policy, CXPrintingPolicy_TerseOutput, true);
    clang_PrintingPolicy_setProperty(policy, CXPrintingPolicy_SuppressInitializers, true);
    clang_PrintingPolicy_setProperty(policy, CXPrintingPolicy_AnonymousTagLocations, false);
    clang_PrintingPolicy_setProperty(policy, CXPrintingPolicy_PolishForDeclaration, !with_attributes);
    const char *text = take_string(clang_getCursorPrettyPrinted(cursor, policy));
    clang_PrintingPolicy_dispose(policy);
    return text;
}

CXType unwrapped(CXType type) {
    switch (type.kind) {
    case CXType_Elaborated: return unwrapped(clang_Type_getNamedType(type));
    case CXType_Typedef: return unwrapped(clang_getTypedefDeclUnderlyingType(clang_getTypeDeclaration(type)));
    case CXType_Attributed: {
        // An attribute may change the type, as one for vectors does.
        CXType inner = unwrapped(clang_Type_getModifiedType(type)), canonical = clang_getCanonicalType(type);
        return inner.kind == canonical.kind ? inner : canonical;
    }
    case CXType_Auto:
    case CXType_Unexposed: return clang_getCanonicalType(type);
    default: return type;
    }
}

bool is_header_path(const char *header) {
    return observe_presence(NULL, header);
}

static Strings clang_arguments(Bindgen *bindgen) {
    const Options *options = &bindgen->options;
    Arena *arena = bindgen->arena;
    Strings words = {0};
    // Without -fno-builtin, clang's own idea of a function such as strlen would replace the header's typedefs.
    static const char *const fixed[] = {"-xc", "-w", "-ferror-limit=0", "-fno-builtin", "-fno-spell-checking"};
    for (size_t i = 0; i < COUNT_OF(fixed); i++)
        PUSH(arena, words, fixed[i]);
    if (options->target.is_cross)
        PUSH(arena, words, "--target=" CROSS_TRIPLE);
    const char *sysroot = options->target.sysroot;
    if (sysroot)
        PUSH(arena, words, FORMAT("--sysroot=%s", sysroot));
    EACH (folder, options->include_folders)
        PUSH(arena, words, FORMAT("-I%s", *folder));
    EACH (macro, options->macros)
        PUSH(arena, words, *macro);
    return words;
}

CXTranslationUnit parse_headers(Bindgen *bindgen, const char *rest) {
    Text text = {0};
    EACH (header, bindgen->options.headers)
        text_format(&text, is_header_path(*header) ? "#include \"%s\"\n" : "#include <%s>\n", *header);
    text_format(&text, "#line 1\n%s", rest);
    struct CXUnsavedFile file = {MAIN_FILE, text.bytes, text.length};
    Strings words = clang_arguments(bindgen);
    CXTranslationUnit unit = NULL;
    enum CXErrorCode error = clang_parseTranslationUnit2(
        bindgen->index, MAIN_FILE, words.items, (int)words.count, &file, 1,
        CXTranslationUnit_DetailedPreprocessingRecord | CXTranslationUnit_IncludeAttributedTypes, &unit);
    text_free(&text);
    if (error)
        die("libclang failed to read %s", bindgen->options.headers.items[0]);
    return unit;
}

static void show_error(CXDiagnostic error) {
    CXSourceLocation location = clang_getDiagnosticLocation(error);
    CXFile file = NULL;
    unsigned line = 0, column = 0;
    clang_getExpansionLocation(location, &file, &line, &column, NULL);
    const char *message = take_string(clang_getDiagnosticSpelling(error));
    if (!file || clang_Location_isFromMainFile(location))
        fprintf(stderr, "%s: error: %s\n", tool_name(), message);
    else
        fprintf(stderr, "%s:%u:%u: error: %s\n", take_string(clang_getFileName(file)), line, column, message);
}

bool accepts_headers(Bindgen *bindgen) {
    size_t errors = 0;
    for (unsigned i = 0, count = clang_getNumDiagnostics(bindgen->unit); i < count; i++) {
        CXDiagnostic diagnostic = clang_getDiagnostic(bindgen->unit, i);
        if (clang_getDiagnosticSeverity(diagnostic) >= CXDiagnostic_Error && errors++ < MOST_ERRORS_SHOWN)
            show_error(diagnostic);
        clang_disposeDiagnostic(diagnostic);
    }
    return !errors;
}
