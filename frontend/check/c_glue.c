// Writes the code that takes a value to its form in C and back, for all that is more than a word.
//
// The glue is GTFL, over the FOREIGN rows of predefined.def, and is checked in a module of its own. So no later pass
// knows of structs, options or out-parameters, and the optimiser sees through them as through any code. For example,
//
//     extern getenv : String -> Option String
//
// becomes
//
//     let getenv (a0: String) = let r = call a0 in if is_null_pointer r then None else Some (string_at_pointer r)
#include "checker.h"

#include <inttypes.h>
#include <string.h>

enum {
    SLOT_SIZE = 8, // of each argument of a callback, in the frame that its entry fills
    // Copies lie on the stack, unless they are large or so many that the function might be cut into several.
    MOST_STACK_BYTES = 4096,
    MOST_STACK_FIELDS = 100,
};

typedef struct {
    Checker *checker;
    Module *user, *module;
    Text text;
    Map names; // (type or constructor, NULL) -> its name in the glue
    size_t name_count;
    bool uses_stack;
} Glue;

#define CODE(...) arena_format(glue->checker->arena, __VA_ARGS__)

static const char *fresh_name(Glue *glue, const char *stem) {
    return intern(CODE("%s%zu", stem, glue->name_count++));
}

static const char *type_name(Glue *glue, const Type *type) {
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

static const char *primitive_name(Glue *glue, const Primitive *primitive) {
    const char *name = fresh_name(glue, "call");
    declare(glue->checker,
            NEW(glue->checker->arena, Meaning, SPACE_VALUE, name, primitive->type, .primitive = primitive));
    return name;
}

static const CType *inner_of(const CType *type) {
    return type->parts.items[0];
}

static uint64_t count_of(const CType *array) {
    return array->size / inner_of(array)->size;
}

static const char *truth(bool holds) {
    return holds ? "true" : "false";
}

// ---- From C. Each `address` and `value` below is an atom, and so is each result.

static const char *load(Glue *glue, const CType *type, const char *address);

static const char *from_pointer(Glue *glue, const CType *type, const char *address) {
    switch (type->kind) {
    case C_STRING: return CODE("(string_at_pointer %s)", address);
    case C_HANDLE: return CODE("(%s (require_pointer %s))", constructor_name(glue, type->type), address);
    case C_REF:
        return CODE("(ref %s :: %s)", load(glue, inner_of(type), CODE("(require_pointer %s)", address)),
                    type_name(glue, type->type));
    case C_NULLABLE: {
        const char *pointer = fresh_name(glue, "pointer");
        return CODE("(let %s = %s in (if is_null_pointer %s then None else Some %s) :: %s)", pointer, address, pointer,
                    from_pointer(glue, inner_of(type), pointer), type_name(glue, type->type));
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
                    load(glue, *part, field_address(glue, type, part_index, address)));
    return CODE("[%s]", text_finish(&fields, glue->checker->arena));
}

static const char *load(Glue *glue, const CType *type, const char *address) {
    switch (type->kind) {
    case C_BOOL: return CODE("(load_integer %s 1 false != 0)", address);
    case C_INTEGER: return CODE("(load_integer %s %" PRIu64 " %s)", address, type->size, truth(type->is_signed));
    case C_REAL: return CODE("(load_real %s %" PRIu64 ")", address, type->size);
    case C_CHARS: return CODE("(load_chars %s %" PRIu64 ")", address, type->size);
    case C_STRUCT: return load_struct(glue, type, address);
    case C_ARRAY: {
        const char *index = fresh_name(glue, "index");
        return CODE("[|%s for %s = 0 to %" PRIu64 "|]",
                    load(glue, inner_of(type), element_address(glue, type, index, address)), index, count_of(type) - 1);
    }
    default: return from_pointer(glue, type, CODE("(load_pointer %s)", address));
    }
}

// ---- To C

static const char *store(Glue *glue, const CType *type, const char *address, const char *value);

static const char *room_for(Glue *glue, const CType *type) {
    return CODE("(%s %" PRIu64 ")", glue->uses_stack ? "reserve_for_c" : "allocate_for_c", type->size);
}

static const char *copy_of(Glue *glue, const CType *type, const char *value) {
    const char *copy = fresh_name(glue, "copy");
    return CODE("(let %s = %s in %s; %s)", copy, room_for(glue, type), store(glue, type, copy, value), copy);
}

static const char *store_elements(Glue *glue, const CType *type, const char *address, const char *array) {
    const char *index = fresh_name(glue, "index");
    return CODE(
        "for %s = 0 to length %s - 1 do %s done", index, array,
        store(glue, inner_of(type), element_address(glue, type, index, address), CODE("(%s.(%s))", array, index)));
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
    return CODE("if not (equal !%s %s) then %s;", value, load(glue, inner_of(type), address),
                store(glue, inner_of(type), address, CODE("(!%s)", value)));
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
                    parameter->kind == C_VOID ? "()" : load(glue, parameter, address));
        text_format(&arguments, " %s", name);
        text_append(&after, return_ref(glue, parameter, CODE("(load_pointer %s)", address), name));
    }
    const char *address = CODE("(pointer_plus %s %zu)", frame, slot * SLOT_SIZE);
    text_append(&after, c_result(type)->kind == C_VOID ? "()" : store(glue, c_result(type), address, result));
    const Type *pointer = simple_type(TYPE_C_POINTER), *handler = function_type(pointer, simple_type(TYPE_UNIT));
    const Primitive *maker =
        NEW(arena, Primitive, "callback", function_type(handler, pointer), 1, ROLE_EXTERN, {NULL, type});
    return CODE("(%s (fun (%s: CPtr) => %s let %s = %s%s in %s))", primitive_name(glue, maker), frame,
                text_finish(&before, arena), result, function, text_finish(&arguments, arena),
                text_finish(&after, arena));
}

static const char *to_pointer(Glue *glue, const CType *type, const char *value) {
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
                    store(glue, *part, field_address(glue, type, part_index, address),
                          CODE("(%s.%s)", record, label_text(type->labels.items[part_index]))));
    return CODE("(let %s = %s in %s())", record, value, text_finish(&fields, glue->checker->arena));
}

static const char *store(Glue *glue, const CType *type, const char *address, const char *value) {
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

// Brings back what C has written to a copy.
static const char *copy_back(Glue *glue, const CType *type, const char *address, const char *value) {
    if (type->kind == C_REF)
        return CODE("%s := %s;", value, load(glue, inner_of(type), address));
    if (type->kind == C_NULLABLE && !is_c_word(inner_of(type)))
        return CODE("match %s with None => () | Some given => %s () end;", value,
                    copy_back(glue, inner_of(type), address, "given"));
    if (type->kind != C_ELEMENTS || inner_of(type)->kind == C_STRING)
        return "";
    return CODE("if is_null_pointer %s then for index = 0 to length %s - 1 do %s.(index) := %s done;",
                own_elements(glue, type, value), value, value,
                load(glue, inner_of(type), element_address(glue, type, "index", address)));
}

// ---- Checking the glue

static Glue start_glue(Checker *checker) {
    Source *stand_in = source_from_bytes(checker->arena, "<glue>", "", 0);
    stand_in->is_library = true;
    Glue glue = {checker, checker->module, new_module(checker, stand_in), .names.arena = checker->arena};
    checker->module = glue.module;
    declare_predefined(checker, VISIBLE_TO_LIBRARY);
    return glue;
}

// The user has written only the declaration, so that is where any error is.
static void move_to(Term *term, Span span) {
    term->span = span;
    if (term->kind == TERM_CAST)
        term->reason = NULL;
    EACH (variable, term->binds)
        (*variable)->span = span;
    EACH (inner, term->parts)
        move_to(*inner, span);
}

// Adds its declarations to the program, and returns the last. Like imported ones, they cost nothing unless they are
// used.
static Variable *finish_glue(Glue *glue, Name name) {
    Checker *checker = glue->checker;
    Source *source = source_from_bytes(checker->arena, "<glue>", glue->text.bytes, glue->text.length);
    source->is_library = true;
    text_free(&glue->text);
    Diagnostics *real = checker->diagnostics, own = {checker->arena, .ignores_warnings = true};
    checker->diagnostics = &own;
    Items items = parse(checker->arena, source, &own, &checker->token_allowance);
    Terms statements = {0};
    for (size_t i = 0; i < items.count && !own.error_count; i++)
        elaborate_let(checker, items.items[i].expr, &statements);
    checker->diagnostics = real;
    checker->module = glue->user;
    if (own.error_count) {
        report_error(real, name.span, "cannot connect this to C: %s", own.reported.items[0]->message);
        return new_variable(checker->arena, name.text, unknown_type(), name.span);
    }
    EACH (statement, statements) {
        move_to(*statement, name.span);
        add_statement(checker, *statement);
        (*statement)->binds.items[0]->is_imported = true;
    }
    Term *declaration = last_part(checker->program->body), *value = value_of(declaration);
    Variable *last = declaration->binds.items[0];
    if (value->kind == TERM_LAMBDA)
        value->name = name.text;
    last->name = name.text;
    return last;
}

// ---- Functions

bool needs_glue(const CType *function) {
    EACH (part, function->parts)
        if (!is_c_word(*part))
            return true;
    return false;
}

static const Type *raw_type(const CType *type) {
    return is_c_word(type) ? type->type : simple_type(TYPE_C_POINTER);
}

// A struct is returned through one more parameter.
const Type *raw_function_type(const CType *function) {
    const Type *type = raw_type(c_result(function));
    if (c_result(function)->kind == C_STRUCT)
        type = function_type(type, simple_type(TYPE_UNIT));
    for (size_t i = function->parts.count - 1; i-- > 0;)
        type = function_type(raw_type(function->parts.items[i]), type);
    return type;
}

static bool fits_stack(const CType *function) {
    uint64_t bytes = 0, fields = 0;
    EACH (each, function->parts) {
        const CType *copied = *each;
        while (copied->kind == C_NULLABLE || copied->kind == C_REF)
            copied = inner_of(copied);
        bytes += copied->size;
        fields += copied->field_count;
    }
    return bytes <= MOST_STACK_BYTES && fields <= MOST_STACK_FIELDS;
}

Variable *glue_for_call(Checker *checker, const Primitive *raw, Name name) {
    Glue started = start_glue(checker), *glue = &started;
    const CType *function = raw->c.type, *result = c_result(function);
    glue->uses_stack = fits_stack(function);
    Text before = {0}, arguments = {0}, after = {0};
    text_append(&glue->text, "let glue");
    for (size_t i = 0; i + 1 < function->parts.count; i++) {
        const CType *parameter = function->parts.items[i];
        const char *value = fresh_name(glue, "argument"), *word = fresh_name(glue, "word");
        text_format(&glue->text, " (%s: %s)", value, type_name(glue, parameter->type));
        text_format(&before, "let %s = %s in ", word,
                    is_c_word(parameter) ? value : to_pointer(glue, parameter, value));
        text_format(&arguments, " %s", word);
        text_append(&after, copy_back(glue, parameter, word, value));
    }
    const char *call = CODE("%s%s", primitive_name(glue, raw), text_finish(&arguments, checker->arena));
    if (result->kind == C_STRUCT)
        text_format(&before, "let result = %s in %s result;", room_for(glue, result), call);
    else
        text_format(&before, "let result = %s in", call);
    text_format(&glue->text, " : %s = %s %s %s", type_name(glue, result->type), text_finish(&before, checker->arena),
                text_finish(&after, checker->arena),
                result->kind == C_STRUCT ? load(glue, result, "result")
                : is_c_word(result)      ? "result"
                                         : from_pointer(glue, result, "result"));
    return finish_glue(glue, name);
}

Variable *glue_for_export(Checker *checker, const Meaning *function, Name name) {
    Glue started = start_glue(checker), *glue = &started;
    declare(checker, NEW(checker->arena, Meaning, SPACE_VALUE, intern("exported"), function->type, function->variable));
    const CType *type = function->c_type, *result = c_result(type);
    Text call = {0};
    text_append(&glue->text, "let glue");
    for (size_t i = 0; i + 1 < type->parts.count; i++) {
        const CType *parameter = type->parts.items[i];
        const char *word = fresh_name(glue, "word");
        text_format(&glue->text, " (%s: %s)", word, type_name(glue, raw_type(parameter)));
        text_format(&call, " %s", is_c_word(parameter) ? word : from_pointer(glue, parameter, word));
    }
    const char *value = CODE("(exported%s)", text_finish(&call, checker->arena));
    if (result->kind == C_NULLABLE && inner_of(result)->kind == C_STRING)
        value = CODE("match %s with None => null_pointer () | Some text => copy_for_caller text end", value);
    else if (!is_c_word(result))
        value = to_pointer(glue, result, value);
    text_format(&glue->text, " : %s = %s", type_name(glue, raw_type(result)), value);
    return finish_glue(glue, name);
}

// ---- The functions of an extern type

typedef struct {
    Glue *glue;
    Text members;
} Record;

static void add_member(Record *record, const char *label, const char *definition) {
    Glue *glue = record->glue;
    bool is_plain_name = true;
    for (const char *byte = label; *byte; byte++)
        is_plain_name &= is_name_character(*byte);
    const char *name = is_plain_name ? label : fresh_name(glue, "member");
    text_format(&glue->text, "let %s %s\n", name, definition);
    text_format(&record->members, "%s = %s, ", label_text(intern(label)), name);
}

static void add_accessors(Record *record, const char *reader, const char *writer, const CType *handle,
                          const CType *part, uint64_t offset) {
    Glue *glue = record->glue;
    const char *subject = CODE("(subject: %s)", type_name(glue, handle->type)), *type = type_name(glue, part->type);
    const char *address =
        CODE("let address = pointer_plus %s %" PRIu64 " in", to_pointer(glue, handle, "subject"), offset);
    if (part->is_readable)
        add_member(record, reader, CODE("%s : %s = %s %s", subject, type, address, load(glue, part, "address")));
    add_member(record, writer,
               CODE("%s (value: %s) : Unit = %s %s", subject, type, address, store(glue, part, "address", "value")));
}

Variable *glue_for_handle(Checker *checker, const CType *handle, const CType *fields, Name name) {
    Glue started = start_glue(checker), *glue = &started;
    Record record = {glue};
    const char *type = type_name(glue, handle->type);
    add_member(&record, "pointer", CODE("(subject: %s) : CPtr = %s", type, to_pointer(glue, handle, "subject")));
    add_member(&record, "of_pointer", CODE("(address: CPtr) : %s = %s", type, from_pointer(glue, handle, "address")));
    if (fields) {
        add_member(&record, "size", CODE("= %" PRIu64, fields->size));
        add_member(&record, "make", CODE("() : %s = of_pointer (allocate_for_c size)", type));
        add_accessors(&record, "read", "write", handle, fields, 0);
        EACH (part, fields->parts) {
            const char *label = fields->labels.items[part_index];
            add_accessors(&record, CODE("get_%s", label), CODE("set_%s", label), handle, *part,
                          fields->offsets[part_index]);
        }
    }
    text_format(&glue->text, "let members = [%s]", text_finish(&record.members, checker->arena));
    return finish_glue(glue, name);
}
