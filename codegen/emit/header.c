// The C header of a library.
#include "gtfl/codegen.h"

#include <ctype.h>
#include <string.h>

// Words that a GTFL parameter may be called, but that mean something in C, C++ or their usual headers.
static const char RESERVED[] =
    " alignas alignof and_eq asm auto bitand bitor bool break case catch char char8_t char16_t char32_t class co_await"
    " co_return co_yield compl complex concept const const_cast consteval constexpr constinit continue decltype default"
    " delete double dynamic_cast enum errno explicit float friend goto imaginary inline int int64_t linux long mutable"
    " namespace new noexcept noreturn not not_eq nullptr operator or or_eq private protected public register"
    " reinterpret_cast requires restrict result return short signed sizeof static static_assert static_cast stderr "
    "stdin"
    " stdout struct switch template this thread_local throw try typedef typeid typename typeof typeof_unqual union unix"
    " unsigned using virtual void volatile wchar_t xor xor_eq ";

const char *export_prefix_for(Arena *arena, const char *stem) {
    char *prefix = arena_format(arena, "%s%s", isalpha((unsigned char)*stem) || *stem == '_' ? "" : "_", stem);
    for (char *byte = prefix; *byte; byte++)
        if (!isalnum((unsigned char)*byte))
            *byte = '_';
    return prefix;
}

static const char *c_type(Arena *arena, const CType *type) {
    switch (type->kind) {
    case C_INTEGER:
        if (type->is_signed && type->size == sizeof(int))
            return "int ";
        return arena_format(arena, "%sint%d_t ", type->is_signed ? "" : "u", 8 * (int)type->size);
    case C_REAL: return type->size == sizeof(float) ? "float " : "double ";
    case C_BOOL: return "bool ";
    case C_STRING: return "const char *";
    case C_HANDLE: return arena_format(arena, "struct %s *", type->tag);
    case C_NULLABLE: return c_type(arena, type->parts.items[0]);
    default: return "void *";
    }
}

static void declare_tags(Text *out, const CType *function, Map *declared) {
    EACH (part, function->parts) {
        const char *tag = ((*part)->kind == C_NULLABLE ? (*part)->parts.items[0] : *part)->tag;
        if (tag && !map_get(declared, intern(tag), NULL))
            text_format(out, "\nstruct %s;\n", (const char *)map_put(declared, intern(tag), NULL, tag));
    }
}

// A name that C cannot have, or that an earlier parameter has, is left out.
static const char *parameter_name(Arena *arena, const Export *export, size_t index) {
    const char *name = export->parameters.items[index]->name;
    for (size_t i = 0; i < index; i++)
        if (strcmp(export->parameters.items[i]->name, name) == 0)
            return "";
    return *name == '_' || strchr(name, '\'') || strstr(RESERVED, arena_format(arena, " %s ", name)) ? "" : name;
}

static void declare(Text *out, Arena *arena, const Export *export, const char *prefix) {
    const char *separator = "";
    text_format(out, "\n/* %s : ", export->c.name);
    print_type(out, export->c.type->type, (TypeStyle){.as_source = true});
    text_format(out, " */\ngtfl_status %s_%s(", prefix, export->c.name);
    for (size_t i = 0; i <= export->parameters.count; i++) {
        bool is_result = i == export->parameters.count;
        const CType *type = export->c.type->parts.items[i];
        if (type->kind == C_VOID)
            continue;
        text_format(out, "%s%s%s", separator, c_type(arena, type),
                    is_result ? "*result" : parameter_name(arena, export, i));
        text_truncate(out, out->length - (out->bytes[out->length - 1] == ' '));
        separator = ", ";
    }
    text_format(out, "%s);\n", *separator ? "" : "void");
}

void write_c_header(Text *out, const Program *program, const char *prefix) {
    text_format(out,
                "/* Written by gtflc. After a call that does not return GTFL_OK, see gtfl_last_error(). */\n"
                "#ifndef GTFL_LIBRARY_%s_H\n#define GTFL_LIBRARY_%s_H\n\n#include <gtfl.h>\n\n"
                "#ifdef __cplusplus\nextern \"C\" {\n#endif\n",
                prefix, prefix);
    Map tags = {.arena = program->arena};
    EACH (export, program->exports)
        declare_tags(out, export->c.type, &tags);
    EACH (export, program->exports)
        declare(out, program->arena, export, prefix);
    text_append(out, "\n#ifdef __cplusplus\n}\n#endif\n\n#endif\n");
}
