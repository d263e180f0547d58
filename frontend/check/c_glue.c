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
#include "c_glue.h"

#include <inttypes.h>

// Copies lie on the stack, unless they are large or so many that the function might be cut into several.
enum { MOST_STACK_BYTES = 4096, MOST_STACK_FIELDS = 100 };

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
        text_format(&glue->text, " (%s: %s)", value, type_name_in_glue(glue, parameter->type));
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
    text_format(&glue->text, " : %s = %s %s %s", type_name_in_glue(glue, result->type),
                text_finish(&before, checker->arena), text_finish(&after, checker->arena),
                result->kind == C_STRUCT ? load_from_c(glue, result, "result")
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
        text_format(&glue->text, " (%s: %s)", word, type_name_in_glue(glue, raw_type(parameter)));
        text_format(&call, " %s", is_c_word(parameter) ? word : from_pointer(glue, parameter, word));
    }
    const char *value = CODE("(exported%s)", text_finish(&call, checker->arena));
    if (result->kind == C_NULLABLE && inner_of(result)->kind == C_STRING)
        value = CODE("match %s with None => null_pointer () | Some text => copy_for_caller text end", value);
    else if (!is_c_word(result))
        value = to_pointer(glue, result, value);
    text_format(&glue->text, " : %s = %s", type_name_in_glue(glue, raw_type(result)), value);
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
    const char *subject = CODE("(subject: %s)", type_name_in_glue(glue, handle->type)),
               *type = type_name_in_glue(glue, part->type);
    const char *address =
        CODE("let address = pointer_plus %s %" PRIu64 " in", to_pointer(glue, handle, "subject"), offset);
    if (part->is_readable)
        add_member(record, reader, CODE("%s : %s = %s %s", subject, type, address, load_from_c(glue, part, "address")));
    add_member(
        record, writer,
        CODE("%s (value: %s) : Unit = %s %s", subject, type, address, store_for_c(glue, part, "address", "value")));
}

Variable *glue_for_handle(Checker *checker, const CType *handle, const CType *fields, Name name) {
    Glue started = start_glue(checker), *glue = &started;
    Record record = {glue};
    const char *type = type_name_in_glue(glue, handle->type);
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
