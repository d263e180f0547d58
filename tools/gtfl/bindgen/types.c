// Chooses the GTFL type for a C type. For a pointer that depends on where it stands; docs/bindgen.md has the table.
#include "bindgen.h"

#include <ctype.h>
#include <fnmatch.h>
#include <string.h>

static const Mapped RAW = {MAPPED_RAW, "CPtr"};

static enum CXTypeKind kind_of(CXType type) {
    return clang_getCanonicalType(type).kind;
}

static CXType without_enum(CXType type) {
    type = clang_getCanonicalType(type);
    return type.kind == CXType_Enum
               ? clang_getCanonicalType(clang_getEnumDeclIntegerType(clang_getTypeDeclaration(type)))
               : type;
}

bool is_signed(CXType type) {
    enum CXTypeKind kind = without_enum(type).kind;
    return kind >= CXType_Char_S && kind <= CXType_LongLong;
}

bool is_integer(CXType type) {
    enum CXTypeKind kind = without_enum(type).kind;
    return is_signed(type) || (kind >= CXType_Char_U && kind <= CXType_ULongLong);
}

bool is_pointer(CXType type) {
    return kind_of(type) == CXType_Pointer;
}

bool is_array(CXType type) {
    enum CXTypeKind kind = kind_of(type);
    return kind == CXType_ConstantArray || kind == CXType_IncompleteArray || kind == CXType_VariableArray;
}

static bool is_function(CXType type) {
    return kind_of(type) == CXType_FunctionProto || kind_of(type) == CXType_FunctionNoProto;
}

static bool is_char(CXType type) {
    return kind_of(type) == CXType_Char_S || kind_of(type) == CXType_Char_U;
}

static bool is_byte(CXType type) {
    return kind_of(type) == CXType_UChar || kind_of(type) == CXType_SChar;
}

// The typedef that a type is written as, or a null cursor.
static CXCursor typedef_in(CXType type) {
    if (type.kind == CXType_Elaborated)
        return typedef_in(clang_Type_getNamedType(type));
    if (type.kind == CXType_Attributed)
        return typedef_in(clang_Type_getModifiedType(type));
    return type.kind == CXType_Typedef ? clang_getTypeDeclaration(type) : clang_getNullCursor();
}

static bool goes_through(CXType type, const char *name) {
    CXCursor alias = typedef_in(type);
    return !clang_Cursor_isNull(alias) &&
           (strcmp(spelling_of(alias), name) == 0 || goes_through(clang_getTypedefDeclUnderlyingType(alias), name));
}

bool is_count(CXType type, const char *name) {
    name += strspn(name, "_");
    bool is_like_n = name[0] == 'n' && (!name[1] || name[1] == '_' || isupper((unsigned char)name[1]));
    return is_integer(type) &&
           (goes_through(type, "size_t") || is_like_n || name_has_any(name, "len size count num cnt"));
}

const char *applied(Bindgen *bindgen, const char *constructor, const char *argument) {
    return FORMAT(strchr(argument, ' ') && *argument != '[' ? "%s (%s)" : "%s %s", constructor, argument);
}

const char *or_null(Bindgen *bindgen, Mapped mapped) {
    return mapped.kind >= MAPPED_HANDLE ? applied(bindgen, "Option", mapped.text) : mapped.text;
}

const Override *find_override(Bindgen *bindgen, OverrideKind kind, const char *owner, const char *part,
                              size_t position) {
    const Override *found = NULL;
    EACH (override, bindgen->options.overrides) {
        if (override->kind != kind || fnmatch(override->owner, owner, 0) != 0)
            continue;
        if (fnmatch(override->part, part, 0) == 0 || fnmatch(override->part, part + strspn(part, "_"), 0) == 0 ||
            (position && strcmp(override->part, FORMAT("%zu", position)) == 0)) {
            override->is_used = true;
            found = override;
        }
    }
    return found;
}

// ---- Numbers and structs

static const char *integer_name(Bindgen *bindgen, CXType type) {
    long long size = clang_Type_getSizeOf(without_enum(type));
    if (size == sizeof(int32_t))
        return is_signed(type) ? "CInt" : "CUInt";
    if (size < (long long)sizeof(int32_t))
        return FORMAT("C%sInt%lld", is_signed(type) ? "" : "U", 8 * size);
    if (is_signed(type) || bindgen->options.wraps_uint64)
        return "Int";
    return goes_through(type, "size_t") ? "CSize" : "CUInt64";
}

static Declaration *record_of(Bindgen *bindgen, CXType type) {
    CXType canonical = clang_getCanonicalType(type);
    Declaration *record =
        canonical.kind == CXType_Record ? declaration_of(bindgen, clang_getTypeDeclaration(canonical)) : NULL;
    return record && *record->c_name ? record : NULL;
}

static Mapped map_struct(Bindgen *bindgen, Use use) {
    Declaration *record = record_of(bindgen, use.type);
    if (!record || (use.place != AS_PARAMETER && use.place != AS_RESULT))
        return (Mapped){MAPPED_NOTHING, "a struct by value"};
    write_record(bindgen, record);
    const char *obstacle = obstacle_to_passing(bindgen, use.type, &record->layout);
    if (obstacle || !record->value_name)
        return (Mapped){MAPPED_NOTHING, FORMAT("%s by value, %s", record->name, obstacle ? obstacle : "inside itself")};
    return (Mapped){MAPPED_VALUE, record->value_name};
}

static const char *description_of(CXType type) {
    switch (kind_of(type)) {
    case CXType_LongDouble: return "a long double";
    case CXType_Complex: return "a complex number";
    case CXType_Atomic: return "atomic";
    case CXType_Vector:
    case CXType_ExtVector: return "a vector";
    case CXType_ConstantArray:
    case CXType_IncompleteArray: return "an array";
    case CXType_Int128:
    case CXType_UInt128:
    case CXType_Float128: return "a number of 128 bits";
    default: return "of a type that GTFL lacks";
    }
}

// ---- Callbacks

// Only the declaration in which the function's type is written out has their names.
static Cursors callback_parameters(Bindgen *bindgen, CXType type, CXCursor origin) {
    CXCursor alias = typedef_in(type);
    if (!clang_Cursor_isNull(alias))
        return callback_parameters(bindgen, clang_getTypedefDeclUnderlyingType(alias), alias);
    if (is_pointer(type))
        return callback_parameters(bindgen, clang_getPointeeType(unwrapped(type)), origin);
    return children_of(bindgen->arena, origin, CXCursor_ParmDecl);
}

static bool has_sentinel(Bindgen *bindgen, CXType function) {
    const char *spelling = take_string(clang_getTypeSpelling(clang_getCanonicalType(function)));
    EACH (known, bindgen->sentinel_types)
        if (*known == spelling)
            return true;
    return false;
}

static Mapped map_callback(Bindgen *bindgen, Use use, CXType function) {
    function = unwrapped(function);
    if (function.kind != CXType_FunctionProto || clang_isFunctionTypeVariadic(function) ||
        clang_getFunctionTypeCallingConv(function) != CXCallingConv_C || has_sentinel(bindgen, function))
        return RAW;
    unsigned count = (unsigned)clang_getNumArgTypes(function);
    Cursors parameters = callback_parameters(bindgen, use.type, use.origin);
    const char *text = count ? "" : "Unit -> ";
    for (unsigned i = 0; i < count; i++) {
        CXType type = clang_getArgType(function, i), next = clang_getArgType(function, i + 1);
        const char *next_name = parameters.count == count && i + 1 < count ? spelling_of(parameters.items[i + 1]) : "";
        Mapped mapped = map_type(bindgen, (Use){AS_CALLBACK_PARAMETER, type, clang_getNullCursor(), "",
                                                i + 1 < count && is_count(next, *next_name ? next_name : "n")});
        if (mapped.kind == MAPPED_NOTHING)
            return RAW;
        bool may_be_null = mapped.kind == MAPPED_CONTENTS
                               ? clang_Type_getNullability(type) != CXTypeNullability_NonNull
                               : clang_Type_getNullability(type) == CXTypeNullability_Nullable;
        text = FORMAT("%s%s -> ", text, may_be_null ? or_null(bindgen, mapped) : mapped.text);
    }
    Mapped result =
        map_type(bindgen, (Use){AS_CALLBACK_RESULT, clang_getResultType(function), clang_getNullCursor(), ""});
    return result.kind == MAPPED_NOTHING ? RAW
                                         : (Mapped){MAPPED_CALLBACK, FORMAT("%s%s", text, or_null(bindgen, result))};
}

// ---- Pointers

// An array among the parameters stands for a pointer, and so does a function.
static CXType target_of(CXType type) {
    CXType bare = unwrapped(type);
    return is_array(bare) ? clang_getArrayElementType(bare) : is_pointer(bare) ? clang_getPointeeType(bare) : bare;
}

static bool points_to_const(CXType type) {
    CXType canonical = clang_getCanonicalType(type);
    return clang_isConstQualifiedType(is_array(canonical) ? canonical : clang_getPointeeType(canonical));
}

static Mapped map_cells(Bindgen *bindgen, Use use, CXType target) {
    bool is_many = is_array(use.type) || points_to_const(use.type) || use.precedes_count;
    bool is_list_of_strings = is_many && (points_to_const(use.type) || is_array(use.type));
    Mapped element = map_type(bindgen, (Use){AS_TARGET, target, use.origin, "", .keeps_address = !is_list_of_strings});
    if (element.kind == MAPPED_NOTHING)
        return RAW;
    bool is_only_read = is_many && (element.kind == MAPPED_CONTENTS || points_to_const(use.type));
    return (Mapped){MAPPED_CONTENTS, applied(bindgen, is_many ? "Array" : "Ref",
                                             is_only_read ? element.text : or_null(bindgen, element))};
}

static Mapped map_pointer_parameter(Bindgen *bindgen, Use use, CXType target) {
    bool is_void = kind_of(target) == CXType_Void;
    if (!is_void && !is_char(target) && !is_byte(target))
        return map_cells(bindgen, use, target);
    if (points_to_const(use.type))
        return (Mapped){MAPPED_CONTENTS, is_char(target) ? "String" : "CBytes"};
    // Most void pointers are handles, user data or memory to free.
    const char *name = use.name + strspn(use.name, "_");
    if (is_void && !name_has_any(name, "buf") && strcmp(name, "dst") != 0 && strcmp(name, "dest") != 0)
        return RAW;
    return (Mapped){MAPPED_CONTENTS, "bytes.Buffer"};
}

// Bytes with a length beside them need not end in a NUL.
static bool is_string(Use use) {
    if (use.place == AS_CALLBACK_RESULT || use.precedes_count)
        return false;
    if (use.place == AS_FIELD && name_has_any(use.name, "buf ptr data base end"))
        return false;
    return points_to_const(use.type) || (!use.keeps_address && use.place != AS_CALLBACK_PARAMETER);
}

static Mapped map_pointer(Bindgen *bindgen, Use use) {
    CXType target = target_of(use.type);
    Declaration *record = record_of(bindgen, target);
    if (record)
        return (Mapped){MAPPED_HANDLE, mention_record(bindgen, record)};
    if (is_function(target)) {
        bool takes_closure = use.place == AS_PARAMETER || (use.place == AS_FIELD && !use.keeps_address);
        return takes_closure ? map_callback(bindgen, use, target) : RAW;
    }
    if (use.place == AS_PARAMETER)
        return map_pointer_parameter(bindgen, use, target);
    return is_char(target) && is_string(use) ? (Mapped){MAPPED_CONTENTS, "String"} : RAW;
}

// ---- Any type

// On x86-64 it is an array of the compiler's own struct, which a function's type may show as a pointer.
static bool is_va_list(CXType type) {
    const char *target = spelling_of(clang_getTypeDeclaration(clang_getCanonicalType(target_of(type))));
    return goes_through(type, "__builtin_va_list") || strcmp(target, "__va_list_tag") == 0;
}

static Mapped map_without_alias(Bindgen *bindgen, Use use) {
    bool is_parameter = use.place == AS_PARAMETER || use.place == AS_CALLBACK_PARAMETER;
    if (is_va_list(use.type))
        return (Mapped){MAPPED_NOTHING, "a va_list"};
    if (is_integer(use.type))
        return (Mapped){MAPPED_VALUE, integer_name(bindgen, use.type)};
    if (is_pointer(use.type) || (is_parameter && (is_array(use.type) || is_function(use.type))))
        return map_pointer(bindgen, use);
    switch (without_enum(use.type).kind) {
    case CXType_Void: return (Mapped){MAPPED_VALUE, "Unit"};
    case CXType_Bool: return (Mapped){MAPPED_VALUE, "Bool"};
    case CXType_Float: return (Mapped){MAPPED_VALUE, "CFloat"};
    case CXType_Double: return (Mapped){MAPPED_VALUE, "Float"};
    case CXType_Record: return map_struct(bindgen, use);
    default: return (Mapped){MAPPED_NOTHING, description_of(use.type)};
    }
}

// The typedef or the enum that a type is written as, if the module has it.
static Declaration *alias_for(Bindgen *bindgen, CXType type) {
    CXCursor cursor = typedef_in(type);
    if (clang_Cursor_isNull(cursor) && kind_of(type) != CXType_Enum)
        return NULL;
    Declaration *alias =
        declaration_of(bindgen, clang_Cursor_isNull(cursor) ? clang_getTypeDeclaration(unwrapped(type)) : cursor);
    alias = alias && alias->named ? alias->named : alias;
    return alias && alias->is_selected && alias->kind != DECLARED_RECORD ? alias : NULL;
}

// A handle keeps its one name, which is also that of its functions.
Mapped map_type(Bindgen *bindgen, Use use) {
    Mapped mapped = map_without_alias(bindgen, use);
    Declaration *alias =
        mapped.kind == MAPPED_NOTHING || mapped.kind == MAPPED_HANDLE ? NULL : alias_for(bindgen, use.type);
    if (!alias)
        return mapped;
    write_alias(bindgen, alias);
    if (alias->definition && strcmp(alias->definition, mapped.text) == 0)
        mapped.text = alias->name;
    return mapped;
}

void write_alias(Bindgen *bindgen, Declaration *alias) {
    if (alias->is_written)
        return;
    alias->is_written = true;
    CXType type = clang_getCursorType(latest(alias));
    Declaration *record = record_of(bindgen, type);
    Mapped mapped = record ? (Mapped){MAPPED_HANDLE, mention_record(bindgen, record)}
                           : map_without_alias(bindgen, (Use){AS_PARAMETER, type, latest(alias), ""});
    if (mapped.kind == MAPPED_NOTHING) {
        leave_out(bindgen, alias->c_name, FORMAT("it is %s", mapped.text));
        return;
    }
    const char *item = FORMAT("export type %s = %s", type_name(bindgen, alias), mapped.text);
    add_item(bindgen, comment_of(bindgen, alias), item);
    alias->definition = mapped.text;
}
