// How types look in C. CInt8 and the like are only other names for Int, so this goes by the types as they are written.
// The sizes are those of every target: a pointer and a long have eight bytes, and each scalar is aligned to its size.
#include "checker.h"

#include <string.h>

enum {
    POINTER_SIZE = 8,
    MOST_C_FIELDS = 2000, // in a struct, at every depth, since the glue mentions each
};

static const uint64_t LARGEST_STRUCT = INT32_MAX;

static CType *new_c_type(Checker *checker, CKind kind, const Type *type, uint64_t size) {
    bool is_readable = kind != C_VOID && (kind <= C_STRING || kind == C_HANDLE);
    return NEW(checker->arena, CType, kind, type, size, size ? size : 1, .is_readable = is_readable,
               .is_writable = is_readable || kind == C_BYTES || kind == C_BUFFER, .field_count = 1);
}

static CType *no_c_type(Checker *checker, const Type *type) {
    return new_c_type(checker, C_NONE, type, 0);
}

static CType *integer_c_type(Checker *checker, uint64_t size, bool is_signed) {
    CType *integer = new_c_type(checker, C_INTEGER, simple_type(TYPE_INT), size);
    integer->is_signed = is_signed;
    return integer;
}

static void declare_c_type(Checker *checker, const char *name, const CType *c_type, Types parameters) {
    declare(checker, NEW(checker->arena, Meaning, SPACE_TYPE, intern(name), c_type->type, .parameters = parameters,
                         .c_type = c_type));
}

void declare_c_types(Checker *checker) {
    static const struct {
        const char *name;
        uint8_t size;
        bool is_signed;
    } integers[] = {{"CInt", 4, true},  {"CUInt", 4},        {"CLong", 8, true},  {"CULong", 8},  {"CSize", 8},
                    {"CInt8", 1, true}, {"CUInt8", 1},       {"CInt16", 2, true}, {"CUInt16", 2}, {"CInt32", 4, true},
                    {"CUInt32", 4},     {"CInt64", 8, true}, {"CUInt64", 8}};
    for (size_t i = 0; i < COUNT_OF(integers); i++)
        declare_c_type(checker, integers[i].name, integer_c_type(checker, integers[i].size, integers[i].is_signed),
                       (Types){0});
    const Type *string = simple_type(TYPE_STRING);
    declare_c_type(checker, "CFloat", new_c_type(checker, C_REAL, simple_type(TYPE_FLOAT), sizeof(float)), (Types){0});
    declare_c_type(checker, "CBytes", new_c_type(checker, C_BYTES, string, POINTER_SIZE), (Types){0});
    Types variables = {0};
    PUSH(checker->arena, variables, type_variable("count"));
    PUSH(checker->arena, variables, type_variable("a"));
    const Type *a = variables.items[1];
    declare_c_type(checker, "CChars", new_c_type(checker, C_CHARS, string, 0), (Types){variables.items, 1});
    declare_c_type(checker, "CArray", new_c_type(checker, C_ARRAY, cells_type(TYPE_ARRAY, a), 0), variables);
    declare_c_type(checker, "CScoped", new_c_type(checker, C_FUNCTION, a, 0), (Types){variables.items + 1, 1});
}

// ---- Building

static bool is_address(const CType *type) {
    return type->kind >= C_POINTER && type->kind <= C_FUNCTION && type->kind != C_NULLABLE;
}

static const CType *holder_of(Checker *checker, CKind kind, const Type *type, const CType *part) {
    bool fits = kind == C_NULLABLE ? is_address(part) : part->is_readable && part->is_writable;
    CType *holder = new_c_type(checker, fits ? kind : C_NONE, type, POINTER_SIZE);
    PUSH(checker->arena, holder->parts, part);
    holder->is_readable = holder->kind == C_NULLABLE && part->is_readable;
    holder->is_writable = holder->kind == C_NULLABLE && part->is_writable;
    holder->is_scoped = part->is_scoped;
    holder->field_count = part->field_count;
    return holder;
}

static const CType *cells_of(Checker *checker, TypeKind kind, const CType *element) {
    return holder_of(checker, kind == TYPE_REF ? C_REF : C_ELEMENTS, cells_type(kind, element->type), element);
}

static const CType *function_of(Checker *checker, const CType *parameter, const CType *rest) {
    CType *function = new_c_type(checker, C_FUNCTION, function_type(parameter->type, rest->type), POINTER_SIZE);
    PUSH(checker->arena, function->parts, parameter);
    for (size_t i = 0; i < (rest->kind == C_FUNCTION ? rest->parts.count : 1); i++)
        PUSH(checker->arena, function->parts, rest->kind == C_FUNCTION ? rest->parts.items[i] : rest);
    function->is_writable = !obstacle_to_c(checker, function, CALLED_BACK);
    return function;
}

static const CType *inline_array(Checker *checker, CKind kind, const Type *type, uint64_t count, const CType *element) {
    if (!element->is_readable || element->size * count > LARGEST_STRUCT)
        return no_c_type(checker, type);
    CType *array = new_c_type(checker, kind, type, element->size * count);
    array->alignment = element->alignment;
    array->is_readable = array->is_writable = true;
    array->field_count = element->field_count;
    PUSH(checker->arena, array->parts, element);
    return array;
}

static const CType *c_type_of_plain(Checker *checker, const Type *type);

static bool is_option(const Type *type) {
    const DataType *data = type->kind == TYPE_DATA && type->field_count == 1 ? erase(type)->identity : NULL;
    return data && data->constructors.count &&
           strcmp(data->constructors.items[0].span.source->path, "<predefined>") == 0;
}

static const CType *c_type_of_data(Checker *checker, const Type *type) {
    if (is_option(type))
        return holder_of(checker, C_NULLABLE, type, c_type_of_plain(checker, type->fields[0].type));
    const DataType *data = is_plain(type) ? type->identity : NULL;
    if (!data || (!data->c_tag && data->container != CONTAINER_BUFFER))
        return no_c_type(checker, type);
    CType *address = new_c_type(checker, data->c_tag ? C_HANDLE : C_BUFFER, type, POINTER_SIZE);
    address->tag = data->c_tag;
    return address;
}

// A record's type does not keep the order of its fields, so it is a struct only where it is written out.
static const CType *c_type_of_plain(Checker *checker, const Type *type) {
    enum { TALLEST_TYPE = 16 };
    switch (type->kind) {
    case TYPE_UNIT: return new_c_type(checker, C_VOID, type, 0);
    case TYPE_BOOL: return new_c_type(checker, C_BOOL, type, 1);
    case TYPE_INT: return integer_c_type(checker, sizeof(int64_t), true);
    case TYPE_FLOAT: return new_c_type(checker, C_REAL, type, sizeof(double));
    case TYPE_STRING: return new_c_type(checker, C_STRING, type, POINTER_SIZE);
    case TYPE_C_POINTER: return new_c_type(checker, C_POINTER, type, POINTER_SIZE);
    case TYPE_DATA: return c_type_of_data(checker, type);
    case TYPE_ARRAY:
    case TYPE_REF: return cells_of(checker, type->kind, c_type_of_plain(checker, type->element));
    case TYPE_FUNCTION: {
        const Type *domain = type->domain;
        const CType *parameter = domain->height > TALLEST_TYPE || domain->kind == TYPE_FUNCTION
                                     ? no_c_type(checker, domain)
                                     : c_type_of_plain(checker, domain);
        return function_of(checker, parameter, c_type_of_plain(checker, type->codomain));
    }
    case TYPE_UNKNOWN:
    case TYPE_RECORD: return no_c_type(checker, type);
    }
    UNREACHABLE();
}

static const CType *written_c_type(Checker *checker, const TypeSyntax *syntax);

static const CType *struct_of(Checker *checker, const TypeSyntax *syntax) {
    Arena *arena = checker->arena;
    size_t count = syntax->parts.count;
    CType *whole = NEW(arena, CType, C_STRUCT, .alignment = 1, .offsets = NEW_ARRAY(arena, uint64_t, count),
                       .is_readable = true, .is_writable = true);
    Field *fields = NEW_ARRAY(arena, Field, count);
    for (size_t i = 0; i < count; i++) {
        const CType *part = written_c_type(checker, syntax->parts.items[i]);
        fields[i] = (Field){syntax->labels.items[i].text, part->type, LABEL_REQUIRED};
        PUSH(arena, whole->parts, part);
        PUSH(arena, whole->labels, fields[i].label);
        whole->offsets[i] = round_up(whole->size, part->alignment);
        whole->size = whole->offsets[i] + part->size;
        whole->alignment = max_size(whole->alignment, part->alignment);
        whole->field_count += part->field_count;
        whole->is_readable &= part->is_readable;
        whole->is_writable &= part->is_writable && !part->is_scoped;
    }
    whole->size = round_up(whole->size, whole->alignment);
    whole->type = record_type(fields, count, syntax->is_row);
    bool fits = count && !syntax->is_row && !is_tuple(whole->type) && whole->is_writable &&
                whole->size <= LARGEST_STRUCT && whole->field_count <= MOST_C_FIELDS;
    return fits ? whole : no_c_type(checker, whole->type);
}

// CChars n, CArray n T or CScoped F.
static const CType *applied_c_type(Checker *checker, CKind kind, const Type *type, TypeSyntaxes arguments) {
    uint64_t count = arguments.items[0]->count;
    const CType *last = kind == C_CHARS ? integer_c_type(checker, 1, false)
                                        : written_c_type(checker, arguments.items[arguments.count - 1]);
    if (kind != C_FUNCTION)
        return count ? inline_array(checker, kind, type, count, last) : no_c_type(checker, type);
    CType *scoped = arena_copy(checker->arena, last, sizeof(CType));
    scoped->is_scoped = true;
    return last->kind == C_FUNCTION ? scoped : no_c_type(checker, type);
}

static const CType *named_c_type(Checker *checker, const TypeSyntax *syntax) {
    const Type *type = resolve_type(checker, syntax);
    const Meaning *meaning = look_up(checker, SPACE_TYPE, syntax->name);
    if (!meaning || meaning->parameters.count != syntax->parts.count)
        return no_c_type(checker, type);
    if (meaning->c_type)
        return syntax->parts.count ? applied_c_type(checker, meaning->c_type->kind, type, syntax->parts)
                                   : meaning->c_type;
    if (is_option(meaning->type) && meaning->parameters.count == 1 &&
        meaning->type->fields[0].type == meaning->parameters.items[0])
        return holder_of(checker, C_NULLABLE, type, written_c_type(checker, syntax->parts.items[0]));
    // The type of any other generic alias would forget the widths in it.
    return syntax->parts.count ? no_c_type(checker, type) : c_type_of_plain(checker, type);
}

static const CType *written_c_type(Checker *checker, const TypeSyntax *syntax) {
    switch (syntax->kind) {
    case TYPE_SYNTAX_NAME: return named_c_type(checker, syntax);
    case TYPE_SYNTAX_RECORD: return struct_of(checker, syntax);
    case TYPE_SYNTAX_ARRAY: return cells_of(checker, TYPE_ARRAY, written_c_type(checker, syntax->parts.items[0]));
    case TYPE_SYNTAX_REF: return cells_of(checker, TYPE_REF, written_c_type(checker, syntax->parts.items[0]));
    case TYPE_SYNTAX_FUNCTION: {
        const CType *parameter = written_c_type(checker, syntax->parts.items[0]);
        return function_of(checker, parameter, written_c_type(checker, syntax->parts.items[1]));
    }
    case TYPE_SYNTAX_VARIABLE:
    case TYPE_SYNTAX_UNKNOWN:
    case TYPE_SYNTAX_COUNT:
    case TYPE_SYNTAX_EXTENSION: return no_c_type(checker, resolve_type(checker, syntax));
    }
    UNREACHABLE();
}

// Whoever resolves the type reports its errors.
const CType *c_type_of(Checker *checker, const TypeSyntax *syntax) {
    Diagnostics *real = checker->diagnostics, unseen = {checker->arena};
    checker->diagnostics = &unseen;
    const CType *c_type = written_c_type(checker, syntax);
    checker->diagnostics = real;
    return c_type;
}

static const CType *c_type_from(Checker *checker, const Type *type, const Binding *binding, size_t first) {
    bool is_result = first == binding->parameters.count || type->kind != TYPE_FUNCTION;
    const TypeSyntax *written = is_result ? binding->result : binding->parameters.items[first]->type;
    const Type *own = is_result ? type : type->domain;
    const CType *c_type = written ? c_type_of(checker, written) : c_type_of_plain(checker, own);
    c_type = c_type->type == own ? c_type : no_c_type(checker, own);
    return is_result ? c_type : function_of(checker, c_type, c_type_from(checker, type->codomain, binding, first + 1));
}

const CType *c_type_of_binding(Checker *checker, const Type *type, const Binding *binding) {
    return c_type_from(checker, type, binding, 0);
}

// ---- What may stand where

static bool is_in_one_word(const CType *type) {
    return type->kind == C_VOID || (type->is_readable && type->kind < C_STRUCT);
}

static bool fits_parameter(const CType *type, Calling calling) {
    const CType *target = type->kind == C_NULLABLE ? type->parts.items[0] : type;
    if (calling != CALLED_BY_GTFL)
        return is_in_one_word(type) || (calling == CALLED_BACK && target->kind == C_REF);
    return type->kind == C_VOID || target->kind == C_REF || target->kind == C_ELEMENTS ||
           (type->is_writable && type->kind <= C_STRUCT);
}

// Nothing would keep a callback's String alive.
static bool fits_result(const CType *type, Calling calling) {
    const CType *target = type->kind == C_NULLABLE ? type->parts.items[0] : type;
    if (calling == CALLED_BY_GTFL && type->kind == C_STRUCT)
        return type->is_readable;
    return is_in_one_word(type) && (calling != CALLED_BACK || target->kind != C_STRING);
}

const char *advice_on_c_type(const CType *function) {
    if (function->kind != C_FUNCTION)
        return "a variable of C's is reached through a function, which 'gtfl bindgen' writes";
    EACH (part, function->parts)
        if ((*part)->kind == C_FUNCTION && !fits_parameter(*part, CALLED_BY_GTFL))
            return "a callback takes numbers, Bool, String, pointers and Refs, and gives a number, a Bool or a pointer";
    return "numbers, Bool, String, CPtr, extern types and records cross to C, and so does an Option of a string or a "
           "pointer; a parameter may also be a Ref, an Array or a function";
}

const char *obstacle_to_c(Checker *checker, const CType *function, Calling calling) {
    if (function->kind != C_FUNCTION)
        return "it is not a function";
    EACH (each, function->parts) {
        const CType *part = *each;
        bool is_result = each_index + 1 == function->parts.count;
        if ((is_result ? fits_result : fits_parameter)(part, calling))
            continue;
        bool exists = part->kind != C_NONE && calling == CALLED_BY_GTFL;
        const char *role = is_result                  ? "C cannot return the type"
                           : part->kind == C_FUNCTION ? "C cannot call back a function of type"
                                                      : "only a struct's field can be this C array of type";
        return arena_format(checker->arena, "%s %s", exists ? role : "C has no counterpart of the type",
                            type_text(checker, part->type));
    }
    return NULL;
}
