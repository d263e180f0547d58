// Writes the expressions that take one value to its form in C, or back.
#include "c_glue.h"

#include <inttypes.h>

enum { SLOT_SIZE = 8 }; // of each argument of a callback, in the frame that its entry fills

const char *fresh_name(Glue *glue, const char *stem) {
    return intern(CODE("%s%zu", stem, glue->name_count++));
}

const char *type_name_in_glue(Glue *glue, const Type *type) {
    const char *name = map_get(&glue->names, type, NULL);
    if (name)
        return name;
    name = fresh_name(glue, "T");
    declare(glue->checker, NEW(glue->checker->arena, Meaning, SPACE_TYPE, name, type));
    return map_put(&glue->names, type, NULL, name);
}

// The one constructor of a handle or a buffer, which its module keeps to itself.
static const char *constructor_name(Glue *glue, const Type *type) {
    const Constructor *constructor = ((const DataType *)type->identity)->constructors.items;
    const char *name = map_get(&glue->names, constructor, NULL);
    if (name)
        return name;
    for (size_t i = constructor->fields.count; i-- > 0;)
        type = function_type(constructor->fields.items[i], type);
    name = fresh_name(glue, "K");
    declare(glue->checker, NEW(glue->checker->arena, Meaning, SPACE_VALUE, name, type, .constructor = constructor));
    return map_put(&glue->names, constructor, NULL, name);
}

const char *primitive_name(Glue *glue, const Primitive *primitive) {
    const char *name = fresh_name(glue, "call");
    declare(glue->checker,
            NEW(glue->checker->arena, Meaning, SPACE_VALUE, name, primitive->type, .primitive = primitive));
    return name;
}

static uint64_t count_of(const CType *array) {
    return array->size / inner_of(array)->size;
}

static const char *truth(bool holds) {
    return holds ? "true" : "false";
}

// ---- From C

const char *from_pointer(Glue *glue, const CType *type, const char *address) {
    switch (type->kind) {
    case C_STRING: return CODE("(string_at_pointer %s)", address);
    case C_HANDLE: return CODE("(%s (require_pointer %s))", constructor_name(glue, type->type), address);
    case C_REF:
        return CODE("(ref %s :: %s)", load_from_c(glue, inner_of(type), CODE("(require_pointer %s)", address)),
                    type_name_in_glue(glue, type->type));
    case C_NULLABLE: {
        const char *pointer = fresh_name(glue, "pointer");
        return CODE("(let %s = %s in (if is_null_pointer %s then None else Some %s) :: %s)", pointer, address, pointer,
                    from_pointer(glue, inner_of(type), pointer), type_name_in_glue(glue, type->type));
    }
    default: return address;
    }
}

static const char *field_address(Glue *glue, const CType *type, size_t index, const char *address) {
    return CODE("(pointer_plus %s %" PRIu64 ")", address, type->offsets[index]);
}

static const char *element_address(Glue *glue, const CType *type, const char *index, const char *address) {
    return CODE("(pointer_plus %s (%s * %" PRIu64 "))", address, index, inner_of(type)->size);
}

static const char *load_struct(Glue *glue, const CType *type, const char *address) {
    Text fields = {0};
    EACH (part, type->parts)
        text_format(&fields, "%s = %s, ", label_text(type->labels.items[part_index]),
                    load_from_c(glue, *part, field_address(glue, type, part_index, address)));
    return CODE("[%s]", text_finish(&fields, glue->checker->arena));
}

const char *load_from_c(Glue *glue, const CType *type, const char *address) {
    switch (type->kind) {
    case C_BOOL: return CODE("(load_integer %s 1 false != 0)", address);
    case C_INTEGER: return CODE("(load_integer %s %" PRIu64 " %s)", address, type->size, truth(type->is_signed));
    case C_REAL: return CODE("(load_real %s %" PRIu64 ")", address, type->size);
    case C_CHARS: return CODE("(load_chars %s %" PRIu64 ")", address, type->size);
    case C_STRUCT: return load_struct(glue, type, address);
    case C_ARRAY: {
        const char *index = fresh_name(glue, "index");
        return CODE("[|%s for %s = 0 to %" PRIu64 "|]",
                    load_from_c(glue, inner_of(type), element_address(glue, type, index, address)), index,
                    count_of(type) - 1);
    }
    default: return from_pointer(glue, type, CODE("(load_pointer %s)", address));
    }
}

// ---- To C

const char *room_for(Glue *glue, const CType *type) {
    return CODE("(%s %" PRIu64 ")", glue->uses_stack ? "reserve_for_c" : "allocate_for_c", type->size);
}

static const char *copy_of(Glue *glue, const CType *type, const char *value) {
    const char *copy = fresh_name(glue, "copy");
    return CODE("(let %s = %s in %s; %s)", copy, room_for(glue, type), store_for_c(glue, type, copy, value), copy);
}

static const char *store_elements(Glue *glue, const CType *type, const char *address, const char *array) {
    const char *index = fresh_name(glue, "index");
    return CODE("for %s = 0 to length %s - 1 do %s done", index, array,
                store_for_c(glue, inner_of(type), element_address(glue, type, index, address),
                            CODE("(%s.(%s))", array, index)));
}

// Null unless the array's own cells are what C expects.
static const char *own_elements(Glue *glue, const CType *type, const char *array) {
    const CType *element = inner_of(type);
    bool may_be_alike =
        element->size == SLOT_SIZE && (element->kind == C_REAL || (element->kind == C_INTEGER && element->is_signed));
    return may_be_alike ? CODE("(raw_elements %s %s)", array, truth(element->kind == C_REAL)) : "(null_pointer ())";
}

// A copy ends with one more element of zeros, as argv does.
static const char *elements_of(Glue *glue, const CType *type, const char *array) {
    const char *own = fresh_name(glue, "own"), *copy = fresh_name(glue, "copy");
    return CODE(
        "(let %s = %s in if not (is_null_pointer %s) then %s else (let %s = allocate_for_c ((length %s + 1) * %" PRIu64
        ") in %s; %s))",
        own, own_elements(glue, type, array), own, own, copy, array, inner_of(type)->size,
        store_elements(glue, type, copy, array), copy);
}

// What C has shown a callback may be constant, so a ref goes back only if it has changed.
static const char *return_ref(Glue *glue, const CType *type, const char *address, const char *value) {
    if (type->kind == C_NULLABLE && inner_of(type)->kind == C_REF)
        return CODE("match %s with None => () | Some given => %s end;", value,
                    return_ref(glue, inner_of(type), address, "given"));
    if (type->kind != C_REF)
        return "";
    return CODE("if not (equal !%s %s) then %s;", value, load_from_c(glue, inner_of(type), address),
                store_for_c(glue, inner_of(type), address, CODE("(!%s)", value)));
}

static const char *callback_for(Glue *glue, const CType *type, const char *function) {
    Arena *arena = glue->checker->arena;
    const char *frame = fresh_name(glue, "frame"), *result = fresh_name(glue, "result");
    Text before = {0}, arguments = {0}, after = {0};
    size_t slot = 0;
    for (size_t i = 0; i + 1 < type->parts.count; i++) {
        const CType *parameter = type->parts.items[i];
        const char *name = fresh_name(glue, "argument"),
                   *address = CODE("(pointer_plus %s %zu)", frame, slot * SLOT_SIZE);
        slot += parameter->kind != C_VOID;
        text_format(&before, "let %s = %s in ", name,
                    parameter->kind == C_VOID ? "()" : load_from_c(glue, parameter, address));
        text_format(&arguments, " %s", name);
        text_append(&after, return_ref(glue, parameter, CODE("(load_pointer %s)", address), name));
    }
    const char *address = CODE("(pointer_plus %s %zu)", frame, slot * SLOT_SIZE);
    text_append(&after, c_result(type)->kind == C_VOID ? "()" : store_for_c(glue, c_result(type), address, result));
    const Type *pointer = simple_type(TYPE_C_POINTER), *handler = function_type(pointer, simple_type(TYPE_UNIT));
    const Primitive *maker =
        NEW(arena, Primitive, "callback", function_type(handler, pointer), 1, ROLE_EXTERN, {NULL, type});
    return CODE("(%s (fun (%s: CPtr) => %s let %s = %s%s in %s))", primitive_name(glue, maker), frame,
                text_finish(&before, arena), result, function, text_finish(&arguments, arena),
                text_finish(&after, arena));
}

const char *to_pointer(Glue *glue, const CType *type, const char *value) {
    const char *name = fresh_name(glue, "inner");
    switch (type->kind) {
    case C_STRING: return CODE("(pointer_to_string %s)", value);
    case C_BYTES: return CODE("(pointer_to_bytes %s)", value);
    case C_BUFFER:
        return CODE("(let %s %s _ = %s in pointer_to_bytes !%s)", constructor_name(glue, type->type), name, value,
                    name);
    case C_HANDLE: return CODE("(let %s %s = %s in %s)", constructor_name(glue, type->type), name, value, name);
    case C_NULLABLE:
        return CODE("(match %s with None => null_pointer () | Some %s => %s end)", value, name,
                    to_pointer(glue, inner_of(type), name));
    case C_REF: return copy_of(glue, inner_of(type), CODE("(!%s)", value));
    case C_ELEMENTS: return elements_of(glue, type, value);
    case C_FUNCTION: return CODE("(let %s = %s in %s)", name, value, callback_for(glue, type, name));
    case C_STRUCT: return copy_of(glue, type, value);
    default: return value;
    }
}

static const char *store_struct(Glue *glue, const CType *type, const char *address, const char *value) {
    const char *record = fresh_name(glue, "record");
    Text fields = {0};
    EACH (part, type->parts)
        text_format(&fields, "%s; ",
                    store_for_c(glue, *part, field_address(glue, type, part_index, address),
                                CODE("(%s.%s)", record, label_text(type->labels.items[part_index]))));
    return CODE("(let %s = %s in %s())", record, value, text_finish(&fields, glue->checker->arena));
}

const char *store_for_c(Glue *glue, const CType *type, const char *address, const char *value) {
    switch (type->kind) {
    case C_BOOL: return CODE("(store_integer %s 1 false (if %s then 1 else 0))", address, value);
    case C_INTEGER:
        return CODE("(store_integer %s %" PRIu64 " %s %s)", address, type->size, truth(type->is_signed), value);
    case C_REAL: return CODE("(store_real %s %" PRIu64 " %s)", address, type->size, value);
    case C_CHARS: return CODE("(store_chars %s %" PRIu64 " %s)", address, type->size, value);
    case C_STRUCT: return store_struct(glue, type, address, value);
    case C_ARRAY: {
        const char *array = fresh_name(glue, "array");
        return CODE("(let %s = %s in require_length (length %s) %" PRIu64 "; %s)", array, value, array, count_of(type),
                    store_elements(glue, type, address, array));
    }
    default: return CODE("(store_pointer %s %s)", address, to_pointer(glue, type, value));
    }
}

const char *copy_back(Glue *glue, const CType *type, const char *address, const char *value) {
    if (type->kind == C_REF)
        return CODE("%s := %s;", value, load_from_c(glue, inner_of(type), address));
    if (type->kind == C_NULLABLE && !is_c_word(inner_of(type)))
        return CODE("match %s with None => () | Some given => %s () end;", value,
                    copy_back(glue, inner_of(type), address, "given"));
    if (type->kind != C_ELEMENTS)
        return "";
    const char *element = element_address(glue, type, "index", address);
    const char *update = CODE("%s.(index) := %s", value, load_from_c(glue, inner_of(type), element));
    // Only a string that C has moved or replaced needs copying.
    if (inner_of(type)->kind == C_STRING)
        update = CODE("if not (equal (load_pointer %s) (pointer_to_bytes %s.(index))) then %s", element, value, update);
    return CODE("if is_null_pointer %s then for index = 0 to length %s - 1 do %s done;",
                own_elements(glue, type, value), value, update);
}
