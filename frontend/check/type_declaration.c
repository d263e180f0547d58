// Declarations of types: aliases, recursive groups and data types.
#include "checker.h"

#include <string.h>

static Meaning *declare_type(Checker *checker, Name name, const Type *type, Types parameters) {
    Meaning *meaning = NEW(checker->arena, Meaning, SPACE_TYPE, name.text, type, .parameters = parameters);
    declare(checker, meaning);
    index_declaration(checker, meaning, name);
    return meaning;
}

static void elaborate_alias(Checker *checker, const TypeDeclaration *alias) {
    size_t mark = checker->module->entries.count;
    Types parameters = declare_type_variables(checker, alias->parameters);
    checker->type_being_defined = &alias->name;
    const Type *type = within_size(checker, resolve_type(checker, alias->body), alias->name.span);
    checker->type_being_defined = NULL;
    const CType *c_type = parameters.count ? NULL : c_type_of(checker, alias->body);
    leave_scope(checker, mark);
    if (!parameters.count)
        map_put(&checker->module->aliases, type, NULL, alias->name.text);
    declare_type(checker, alias->name, type, parameters)->c_type = c_type;
}

static Types new_parameters(Checker *checker, Names names) {
    Types parameters = {0};
    EACH (name, names)
        PUSH(checker->arena, parameters, type_variable(name->text));
    return parameters;
}

// Returns the mark at which their scope ends.
static size_t enter_parameters(Checker *checker, const TypeDeclaration *declaration, Types parameters) {
    size_t mark = checker->module->entries.count;
    for (size_t i = 0; i < parameters.count; i++)
        declare_type(checker, declaration->parameters.items[i], parameters.items[i], (Types){0});
    return mark;
}

// ---- type rec

// A use of the group's names at other arguments, which would have infinitely many unfoldings; or NULL.
static const Type *irregular_use(const Type *type, const TypeName *owner, Map *seen) {
    if (is_plain(type) || map_get(seen, type, owner))
        return NULL;
    map_put(seen, type, owner, type);
    bool is_of_group = is_named(type, NAMES_RECURSIVE) && name_of_type(type)->group == owner->group;
    if (is_of_group && type_part_count(type) != owner->parameters.count)
        return type;
    const Type *found = NULL;
    for (size_t i = 0; !found && i < type_part_count(type); i++) {
        bool is_other = is_of_group && type_part(type, i) != owner->parameters.items[i];
        found = is_other ? type : irregular_use(type_part(type, i), owner, seen);
    }
    return found;
}

static const Type *resolve_recursive_body(Checker *checker, const TypeDeclaration *declaration, const TypeName *name) {
    size_t mark = enter_parameters(checker, declaration, name->parameters);
    const Type *body = within_size(checker, resolve_type(checker, declaration->body), declaration->name.span);
    leave_scope(checker, mark);
    if (is_named(unfold(body), NAMES_RECURSIVE)) {
        report_error(checker->diagnostics, declaration->body->span,
                     "'%s' must unfold to more than a name of its own group, such as a record or a function",
                     name->text);
        return unknown_type();
    }
    const Type *irregular = irregular_use(body, name, &(Map){.arena = checker->arena});
    if (irregular)
        add_note(checker->diagnostics,
                 report_error(checker->diagnostics, declaration->body->span,
                              "'%s' recurs as %s, but may recur only at its own parameters", name->text,
                              type_text(checker, irregular)),
                 "a 'data' type has no such limit");
    return irregular ? unknown_type() : body;
}

static void elaborate_recursive(Checker *checker, const Item *item) {
    size_t count = item->types.count;
    TypeName **names = NEW_ARRAY(checker->arena, TypeName *, count);
    const Type **bodies = NEW_ARRAY(checker->arena, const Type *, count);
    for (size_t i = 0; i < count; i++) {
        const TypeDeclaration *declaration = &item->types.items[i];
        Types parameters = new_parameters(checker, declaration->parameters);
        names[i] = new_type_name(NAMES_RECURSIVE, declaration->name.text, parameters);
        names[i]->group = names[0];
        declare_type(checker, declaration->name, applied_name(names[i], parameters.items), parameters);
    }
    for (size_t i = 0; i < count; i++)
        bodies[i] = resolve_recursive_body(checker, &item->types.items[i], names[i]);
    for (size_t i = 0; i < count; i++)
        names[i]->body = bodies[i];
}

// ---- data

static void add_constructors(Checker *checker, DataType *data, const Meaning *owner, const TypeDeclaration *syntax) {
    size_t mark = enter_parameters(checker, syntax, owner->parameters);
    const Type **signatures = NEW_ARRAY(checker->arena, const Type *, syntax->constructors.count);
    EACH (written, syntax->constructors) {
        Constructor constructor = {written->name.text, data, (uint32_t)data->constructors.count, data->field_count,
                                   .span = written->name.span};
        Types fields = {0};
        EACH (field, written->fields) {
            PUSH(checker->arena, fields, resolve_type(checker, *field));
            PUSH(checker->arena, constructor.fields, erase(fields.items[fields.count - 1]));
            data->holds_anything |= !constructor.fields.items[fields.count - 1]->is_static;
        }
        constructor.declared_fields = fields;
        data->field_count += (uint32_t)fields.count;
        PUSH(checker->arena, data->constructors, constructor);
        const Type *signature = owner->type;
        while (fields.count)
            signature = function_type(fields.items[--fields.count], signature);
        within_height(checker, signature, syntax->name.span);
        signatures[constructor.index] = signature;
    }
    leave_scope(checker, mark);
    EACH (constructor, data->constructors) {
        Meaning *meaning = NEW(checker->arena, Meaning, SPACE_VALUE, constructor->name, signatures[constructor->index],
                               .constructor = constructor, .parameters = owner->parameters);
        declare(checker, meaning);
        index_declaration(checker, meaning, syntax->constructors.items[constructor->index].name);
    }
}

static Container container_named(const char *name) {
    static const char *const names[] = {
        [CONTAINER_VECTOR] = "Vector", [CONTAINER_BUFFER] = "Buffer", [CONTAINER_TABLE] = "Table",
        [CONTAINER_HEAP] = "Heap",     [CONTAINER_SET] = "Set",       [CONTAINER_MAP] = "Map"};
    for (size_t i = CONTAINER_NONE + 1; i < COUNT_OF(names); i++)
        if (intern(names[i]) == name)
            return (Container)i;
    return CONTAINER_NONE;
}

// The untyped modules, such as map.gtfl, have data types of the same names that are built otherwise.
static bool is_std_module(const Checker *checker, const Source *source) {
    const char *folder = arena_format(checker->arena, "%s/modules/std/", checker->options->library_folder);
    return source->is_library && strncmp(source->path, folder, strlen(folder)) == 0;
}

static void elaborate_data(Checker *checker, const Item *item) {
    DataType *group = NEW_ARRAY(checker->arena, DataType, item->types.count);
    const Meaning **owners = NEW_ARRAY(checker->arena, const Meaning *, item->types.count);
    for (size_t i = 0; i < item->types.count; i++) {
        const TypeDeclaration *declaration = &item->types.items[i];
        Types parameters = new_parameters(checker, declaration->parameters);
        const Type *type = group[i].type = data_type(declaration->name.text, &group[i]);
        group[i].parameters = parameters;
        group[i].is_generic = group[i].holds_anything = parameters.count;
        if (is_std_module(checker, declaration->name.span.source))
            group[i].container = container_named(declaration->name.text);
        if (parameters.count) {
            TypeName *name = new_type_name(NAMES_DATA, declaration->name.text, parameters);
            name->erased = type;
            type = applied_name(name, parameters.items);
        }
        owners[i] = declare_type(checker, declaration->name, type, parameters);
    }
    for (size_t i = 0; i < item->types.count; i++)
        add_constructors(checker, &group[i], owners[i], &item->types.items[i]);
}

void elaborate_types(Checker *checker, const Item *item) {
    if (item->kind == ITEM_DATA)
        elaborate_data(checker, item);
    else if (item->kind == ITEM_TYPE_REC)
        elaborate_recursive(checker, item);
    else
        elaborate_alias(checker, item->types.items);
}
