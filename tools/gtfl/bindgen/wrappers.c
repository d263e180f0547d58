// The C file beside the module. Of the headers' text, only plain identifiers reach it.
#include "bindgen.h"

#include <fnmatch.h>
#include <string.h>

const char NO_SOURCE[] = "which needs a C file beside the module";
const char SOURCE_MARK[] = "// Written by gtfl bindgen";

bool is_clangs_own(const Declaration *declaration) {
    return declaration->file && fnmatch("*/clang/[0-9]*/include/*", declaration->file->path, 0) == 0;
}

const char *type_in_c(Bindgen *bindgen, CXType type) {
    type = clang_getUnqualifiedType(clang_getCanonicalType(type));
    if (type.kind == CXType_Enum)
        return type_in_c(bindgen, clang_getEnumDeclIntegerType(clang_getTypeDeclaration(type)));
    if (is_pointer(type) || is_array(type) || type.kind == CXType_FunctionProto || type.kind == CXType_FunctionNoProto)
        return "void *";
    return type.kind == CXType_Bool ? "_Bool" : take_string(clang_getTypeSpelling(type));
}

// Two modules have a symbol in common only if it means the same in both.
static const char *wrapper_prefix(Bindgen *bindgen) {
    size_t hash = 0;
    EACH (file, bindgen->files)
        hash = hash_combine(hash, file_index ? fingerprint((*file)->text, (*file)->length) : 0);
    EACH (macro, bindgen->options.macros)
        hash = hash_combine(hash, fingerprint(*macro, strlen(*macro)));
    return FORMAT("bindgen_%08x_", (unsigned)hash);
}

const char *add_wrapper(Bindgen *bindgen, const char *name, const char *result, const char *parameters,
                        const char *expression) {
    if (!bindgen->wrapper_prefix)
        bindgen->wrapper_prefix = wrapper_prefix(bindgen);
    const char *symbol = FORMAT("%s%s", bindgen->wrapper_prefix, name);
    const char *start = strcmp(result, "void") == 0     ? ""
                        : strcmp(result, "void *") == 0 ? "return (void *)"
                                                        : "return ";
    text_format(&bindgen->wrappers, "GTFL_WRAPPER %s %s(%s) { %s%s; }\n", result, symbol, parameters, start,
                expression);
    return symbol;
}

static const char *real_folder(Bindgen *bindgen, const char *path) {
    const char *folder = observe_real_path(NULL, path);
    return FORMAT("%s%s", folder, strcmp(folder, "/") == 0 ? "" : "/");
}

// A path that was given relative to the working folder becomes relative to the module, so the two can move together.
static const char *from_module(Bindgen *bindgen, const char *folder) {
    if (*folder == '/')
        return FORMAT("%s%s", folder, folder[strlen(folder) - 1] == '/' ? "" : "/");
    const char *output = bindgen->options.output;
    const char *from = real_folder(bindgen, FORMAT("%.*s.", (int)(basename(output) - output), output));
    const char *to = real_folder(bindgen, folder), *ascent = "";
    size_t shared = 0;
    for (size_t i = 0; from[i] && from[i] == to[i]; i++)
        shared = from[i] == '/' ? i + 1 : shared;
    for (const char *byte = from + shared; *byte; byte++)
        ascent = *byte == '/' ? FORMAT("%s../", ascent) : ascent;
    const char *path = FORMAT("%s%s", ascent, to + shared);
    if (strpbrk(path, "\"\r\n"))
        die("C cannot include a header from %s", path);
    return path;
}

static void write_macro(Text *out, const char *option) {
    const char *name = option + strlen("-D"), *value = strchr(name, '=');
    text_format(out, "#undef %.*s\n", (int)strcspn(name, "=("), name);
    if (option[1] == 'D')
        text_format(out, "#define %.*s %s\n", (int)strcspn(name, "="), name, value ? value + 1 : "1");
}

void write_source(Bindgen *bindgen, Text *out) {
    const Options *options = &bindgen->options;
    text_format(out, "%s, for what its module can reach only through C.\n", SOURCE_MARK);
    EACH (folder, options->include_folders) {
        const char *path = from_module(bindgen, *folder);
        text_format(out, "%s%s\n", INCLUDE_FOLDER_MARK, *path ? path : "./");
    }
    EACH (macro, options->macros)
        write_macro(out, *macro);
    EACH (header, options->headers) {
        const char *name = basename(*header);
        if (is_header_path(*header))
            text_format(out, "#include \"%s%s\"\n",
                        from_module(bindgen, name == *header ? "." : FORMAT("%.*s", (int)(name - *header), *header)),
                        name);
        else
            text_format(out, "#include <%s>\n", *header);
    }
    text_append(out, "\n#pragma GCC diagnostic ignored \"-Wdeprecated-declarations\"\n"
                     "#define GTFL_WRAPPER __attribute__((__weak__, __visibility__(\"hidden\")))\n\n");
    text_append(out, text_string(&bindgen->wrappers));
}
