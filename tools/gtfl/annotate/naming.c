// Writes the type that some values have in common, with the program's own names where those fit.
#include "inference.h"

#include <string.h>

enum { LONGEST_TYPE = 100 }; // in bytes; a longer one is better left for the user to name

typedef struct {
    Naming naming;
    Arena *arena;
    Text text;
} Writer;

// Where a type stands decides which forms need parentheses.
typedef enum { ANYWHERE, BEFORE_ARROW, AS_ARGUMENT } Stand;

static const DataType *data_type_of(Values values) {
    return values.members.items[0]->shape->type->identity;
}

// ---- Names

static bool is_in_scope(const Writer *writer, const NamedType *name) {
    Span place = writer->naming.place;
    return file_key(name->item) == file_key(place) && name->item.start < place.start;
}

static bool is_shadowed(const Writer *writer, const NamedType *name) {
    const Program *program = writer->naming.analysis->program;
    for (const NamedType *later = name + 1; later < program->type_names.items + program->type_names.count; later++)
        if (later->name == name->name && is_in_scope(writer, later))
            return true;
    return false;
}

static size_t count_in_view(const Descriptor *record) {
    size_t count = 0;
    for (size_t i = 0; i < record->shape->type->field_count; i++)
        count += has_in_view(record, record->shape->type->fields[i].label);
    return count;
}

static bool describes(Arena *arena, const Type *type, Values values, Map *assumed);

static bool describes_record(Arena *arena, const Type *type, const Descriptor *record, Map *assumed) {
    if (!type->is_row && count_in_view(record) != type->field_count)
        return false;
    for (size_t i = 0; i < type->field_count; i++) {
        Field field = type->fields[i];
        Values held = field_values(arena, (Values){.members = {&record, 1, 1}}, field.label);
        if (!has_in_view(record, field.label) || !describes(arena, field.type, held, assumed))
            return false;
    }
    return true;
}

static bool describes_member(Arena *arena, const Type *type, const Descriptor *member, Map *assumed) {
    Values one = {.members = {&member, 1, 1}};
    if (member->kind != type->kind)
        return false;
    if (type->kind == TYPE_RECORD)
        return describes_record(arena, type, member, assumed);
    if (type->kind == TYPE_FUNCTION)
        return describes(arena, type->domain, argument_values(arena, one), assumed) &&
               describes(arena, type->codomain, result_values(arena, one), assumed);
    if (is_cells(type->kind))
        return describes(arena, type->element, element_values(arena, one), assumed);
    if (type->kind == TYPE_DATA && erase(type) != member->shape->type)
        return false;
    const Values *arguments = type->field_count ? type_arguments(arena, one) : NULL;
    for (size_t i = 0; i < type->field_count; i++)
        if (!describes(arena, type->fields[i].type, arguments[i], assumed))
            return false;
    return true;
}

// Whether the values have this type, and no field that it would hide.
static bool describes(Arena *arena, const Type *type, Values values, Map *assumed) {
    type = unfold(type);
    if (type->kind == TYPE_UNKNOWN)
        return true;
    EACH (member, values.members) {
        if (map_get(assumed, type, (*member)->shape) && (*member)->shape && !(*member)->applied)
            continue;
        map_put(assumed, type, (*member)->shape, type);
        if (!describes_member(arena, type, *member, assumed))
            return false;
    }
    return !values.is_any;
}

// A name for Int says what a value means, which the analysis cannot know. So does the library's name for a pair.
static bool may_stand_for_structure(const NamedType *name) {
    const Type *type = unfold(name->type);
    bool has_labels = type->kind == TYPE_RECORD && type->field_count && !is_tuple(type);
    bool has_parts = type->kind != TYPE_RECORD ? is_compound(type->kind) : type->field_count;
    bool is_instance = type->kind == TYPE_DATA && type->field_count;
    return !name->is_generic && (name->is_from_library ? has_labels : has_parts || is_instance);
}

// Of those that fit, one without ? says most, and then the latest.
static const char *alias_for(const Writer *writer, Values values) {
    const NamedType *best = NULL;
    EACH (name, writer->naming.analysis->program->type_names) {
        if (!is_in_scope(writer, name) || !may_stand_for_structure(name) ||
            (best && erase(best->type)->is_static && !erase(name->type)->is_static))
            continue;
        if (describes(writer->arena, name->type, values, &(Map){.arena = writer->arena}) && !is_shadowed(writer, name))
            best = name;
    }
    return best ? best->name : NULL;
}

static const char *name_of_data(const Writer *writer, const DataType *data) {
    if (strcmp(data->constructors.items[0].span.source->path, "<predefined>") == 0)
        return data->type->name;
    EACH (name, writer->naming.analysis->program->type_names) {
        const char *dot = strrchr(name->name, '.');
        bool is_its_own =
            !data->is_generic || (name->is_generic && strcmp(dot ? dot + 1 : name->name, data->type->name) == 0);
        if (is_in_scope(writer, name) && erase(name->type) == data->type && is_its_own && !is_shadowed(writer, name))
            return name->name;
    }
    return NULL;
}

// ---- Types

static void write_type(Writer *writer, Values values, size_t depth, Stand stand);

static void write_applied(Writer *writer, const char *name, const Values *arguments, size_t count, size_t depth,
                          Stand stand) {
    bool needs_parentheses = count && stand == AS_ARGUMENT;
    text_format(&writer->text, needs_parentheses ? "(%s" : "%s", name);
    for (size_t i = 0; i < count; i++) {
        text_append(&writer->text, " ");
        write_type(writer, arguments[i], depth + 1, AS_ARGUMENT);
    }
    text_append(&writer->text, needs_parentheses ? ")" : "");
}

static void write_data(Writer *writer, Values values, size_t depth, Stand stand) {
    const DataType *data = data_type_of(values);
    const char *name = name_of_data(writer, data);
    if (name)
        write_applied(writer, name, type_arguments(writer->arena, values), data->parameters.count, depth, stand);
    else
        text_append(&writer->text, "?");
}

// A function's later parameters are no deeper than its first.
static void write_function(Writer *writer, Values values, size_t depth, Stand stand) {
    Values results = result_values(writer->arena, values);
    bool goes_on = common_kind(results) == TYPE_FUNCTION && results.members.items[0]->applied;
    text_append(&writer->text, stand == ANYWHERE ? "" : "(");
    write_type(writer, argument_values(writer->arena, values), depth + 1, BEFORE_ARROW);
    text_append(&writer->text, " -> ");
    write_type(writer, results, depth + !goes_on, ANYWHERE);
    text_append(&writer->text, stand == ANYWHERE ? "" : ")");
}

static void write_tuple(Writer *writer, Values values, size_t depth) {
    size_t size = values.members.items[0]->shape->type->field_count;
    for (size_t i = 0; i < size; i++) {
        text_append(&writer->text, i ? ", " : "(");
        write_type(writer, field_values(writer->arena, values, tuple_label(i, size)), depth + 1, ANYWHERE);
    }
    text_append(&writer->text, ")");
}

static bool is_wanted(const Writer *writer, Values records, const char *label, size_t depth) {
    EACH (record, records.members)
        if (!has_in_view(*record, label))
            return false;
    const Strings *needs = depth ? NULL : writer->naming.needs;
    for (size_t i = 0; needs && i < needs->count; i++)
        if (needs->items[i] == label)
            return true;
    return !needs;
}

static void write_record(Writer *writer, Values values, size_t depth) {
    const Type *first = values.members.items[0]->shape->type;
    size_t count = 0;
    text_append(&writer->text, "[");
    for (size_t i = 0; i < first->field_count; i++) {
        const char *label = first->fields[i].label;
        if (!is_wanted(writer, values, label, depth))
            continue;
        Values held = field_values(writer->arena, values, label);
        size_t mark = writer->text.length;
        text_format(&writer->text, "%s%s: ", count ? ", " : "", label_text(label));
        size_t type_start = writer->text.length;
        write_type(writer, held, depth + 1, ANYWHERE);
        // A field that is only too deep to describe is left to the row.
        if (depth && writer->text.length == type_start + 1 && writer->text.bytes[type_start] == '?' &&
            common_kind(held) != TYPE_UNKNOWN)
            text_truncate(&writer->text, mark);
        else
            count++;
    }
    bool is_row = writer->naming.prefers_rows;
    EACH (record, values.members)
        is_row |= count_in_view(*record) != count;
    text_append(&writer->text, !is_row ? "]" : count ? ", ?]" : "?]");
}

static void write_type(Writer *writer, Values values, size_t depth, Stand stand) {
    TypeKind kind = writer->text.length > LONGEST_TYPE ? TYPE_UNKNOWN : common_kind(values);
    bool has_parts = is_compound(kind) || (kind == TYPE_DATA && data_type_of(values)->is_generic);
    const char *alias = has_parts && !writer->naming.prefers_rows ? alias_for(writer, values) : NULL;
    if (alias || (has_parts && depth >= writer->naming.depth)) {
        text_append(&writer->text, alias ? alias : "?");
    } else if (kind == TYPE_DATA) {
        write_data(writer, values, depth, stand);
    } else if (kind == TYPE_FUNCTION) {
        write_function(writer, values, depth, stand);
    } else if (is_cells(kind)) {
        Values elements = element_values(writer->arena, values);
        write_applied(writer, kind == TYPE_ARRAY ? "Array" : "Ref", &elements, 1, depth, stand);
    } else if (kind == TYPE_RECORD) {
        (is_tuple(values.members.items[0]->shape->type) ? write_tuple : write_record)(writer, values, depth);
    } else {
        text_append(&writer->text, simple_type(kind)->name);
    }
}

const char *type_of_values(Naming naming, Values values) {
    Writer writer = {naming, naming.analysis->arena};
    for (;; writer.naming.depth--) {
        text_truncate(&writer.text, 0);
        write_type(&writer, values, 0, ANYWHERE);
        if (writer.text.length <= LONGEST_TYPE || !writer.naming.depth)
            return text_finish(&writer.text, writer.arena);
    }
}
