// Declares structs and unions. One that is only pointed to is announced by 'extern type', and gets its fields later, so
// that any may point to any other.
#include "bindgen.h"

#include <string.h>

static void mark_by_value(Bindgen *bindgen, CXType type) {
    type = clang_getCanonicalType(type);
    while (is_array(type))
        type = clang_getArrayElementType(type);
    Declaration *record = type.kind == CXType_Record ? declaration_of(bindgen, clang_getTypeDeclaration(type)) : NULL;
    if (record)
        record->is_used_by_value = true;
}

static void mark_signature(Bindgen *bindgen, CXType function) {
    function = clang_getCanonicalType(function);
    mark_by_value(bindgen, clang_getResultType(function));
    for (int i = 0; i < clang_getNumArgTypes(function); i++)
        mark_by_value(bindgen, clang_getArgType(function, (unsigned)i));
}

// It goes by all that the headers declare, so that a filter on names changes no type.
void find_uses_by_value(Bindgen *bindgen) {
    EACH (each, bindgen->declarations) {
        CXType type = clang_getCursorType(latest(*each));
        if ((*each)->kind == DECLARED_FUNCTION)
            mark_signature(bindgen, type);
        Cursors members = (*each)->kind == DECLARED_RECORD ? fields_of(bindgen->arena, type) : (Cursors){0};
        EACH (member, members)
            mark_by_value(bindgen, clang_getCursorType(*member));
    }
}

// Only a struct's tag can stand in a generated header.
static const char *opaque_item(Bindgen *bindgen, Declaration *record) {
    const char *name = type_name(bindgen, record);
    const char *spelling = take_string(clang_getTypeSpelling(clang_getCursorType(latest(record))));
    bool has_tag = strcmp(spelling, FORMAT("struct %s", record->c_name)) == 0 && is_plain_identifier(record->c_name);
    if (!has_tag || strcmp(name, record->c_name) == 0)
        return FORMAT("export extern type %s", name);
    return FORMAT("export extern type %s = \"%s\"", name, record->c_name);
}

const char *mention_record(Bindgen *bindgen, Declaration *record) {
    if (clang_Type_getSizeOf(clang_getCursorType(latest(record))) < 0)
        write_record(bindgen, record);
    if (!record->is_written && !record->is_announced) {
        record->is_announced = true;
        add_item(bindgen, "", opaque_item(bindgen, record));
        PUSH(bindgen->arena, bindgen->announced, record);
    }
    return type_name(bindgen, record);
}

static const char *remark_on(Bindgen *bindgen, const Layout *layout) {
    if (!layout->fields)
        return *layout->remark ? FORMAT("Its fields are left out: %s.\n", layout->remark) : "";
    const char *names = "";
    EACH (name, layout->hidden_members)
        names = FORMAT("%s%s%s", names, name_index ? ", " : "", *name);
    return *names ? FORMAT("Filler stands for bit fields, unions and other members that a record cannot have: %s.\n",
                           names)
                  : "";
}

void write_record(Bindgen *bindgen, Declaration *record) {
    if (record->is_written || record->is_being_written)
        return;
    record->is_being_written = true;
    const char *name = type_name(bindgen, record);
    record->layout = lay_out(bindgen, clang_getCursorType(latest(record)), record, record->is_used_by_value);
    const char *fields = record->layout.fields;
    const char *comment = paragraphs(bindgen, comment_of(bindgen, record), remark_on(bindgen, &record->layout));
    if (fields && record->is_used_by_value) {
        record->value_name = claim_name(bindgen, FORMAT("%s_value", name));
        add_item(bindgen, FORMAT("%s by value.\n", name), FORMAT("export type %s = %s", record->value_name, fields));
        fields = record->value_name;
    }
    if (fields)
        add_item(bindgen, comment, FORMAT("export extern struct %s = %s", name, fields));
    else if (!record->is_announced)
        add_item(bindgen, comment, opaque_item(bindgen, record));
    else
        leave_out(bindgen, FORMAT("the fields of %s", name), record->layout.remark);
    record->is_written = true;
    write_member_accessors(bindgen, record);
}
