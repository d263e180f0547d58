// Checks more items in a module that is never finished.
#include "gtfl/session.h"
#include "checker.h"

#include <string.h>

// A map in an arena never frees its table, so it is restored by putting back that table's entries.
typedef struct {
    Map map;
    MapEntry *entries;
    size_t capacity;
} SavedMap;

struct Session {
    Checker checker;
    // As they were before the latest input.
    Module module;
    SavedMap aliases, modules;
};

static void save_map(SavedMap *saved, const Map *map) {
    if (saved->capacity < map->capacity)
        saved->entries = NEW_ARRAY(map->arena, MapEntry, saved->capacity = map->capacity);
    saved->map = *map;
    if (map->capacity)
        memcpy(saved->entries, map->entries, map->capacity * sizeof(MapEntry));
}

static void restore_map(const SavedMap *saved, Map *map) {
    *map = saved->map;
    if (map->capacity)
        memcpy(map->entries, saved->entries, map->capacity * sizeof(MapEntry));
}

Session *new_session(Arena *arena, const FrontendOptions *options) {
    Session *session = NEW(arena, Session, {arena, options, NEW(arena, Diagnostics, arena)});
    Checker *checker = &session->checker;
    checker->modules.arena = checker->resolved.arena = arena;
    checker->module = new_module(checker, NULL);
    prelude(checker); // or taking back the first input would forget it
    return session;
}

// ---- Files that have been edited since they were imported

static bool has_changed(const Source *source, const char *identity) {
    Arena arena = {0};
    const Source *now = read_source(&arena, identity);
    bool differs = now && (now->length != source->length || memcmp(now->text, source->text, now->length) != 0);
    arena_free(&arena);
    return differs;
}

static bool imports_any(const Module *module, const Map *modules) {
    EACH (imported, module->imports)
        if (map_get(modules, *imported, NULL))
            return true;
    return false;
}

// So that the next import reads them again, and also the files that import them.
static void forget_changed_files(Checker *checker) {
    Map forgotten = {0};
    for (size_t round = 0, before = SIZE_MAX; before != forgotten.count; round++) {
        before = forgotten.count;
        for (size_t i = 0; i < checker->modules.capacity; i++) {
            MapEntry *entry = &checker->modules.entries[i];
            const Module *module = entry->value;
            if (!module || !module->source || module->source->is_library)
                continue;
            if (round ? imports_any(module, &forgotten) : has_changed(module->source, entry->first)) {
                map_put(&forgotten, module, NULL, module);
                entry->value = NULL;
            }
        }
    }
    map_free(&forgotten);
}

// ---- Inputs

static bool has_import(Items items) {
    EACH (item, items)
        if (item->kind == ITEM_IMPORT)
            return true;
    return false;
}

static void list_definitions(Checker *checker, const Item *item, size_t mark, Addition *addition) {
    for (size_t i = mark; item->kind != ITEM_IMPORT && i < checker->module->entries.count; i++) {
        const Meaning *meaning = checker->module->entries.items[i].meaning;
        const char *keyword = item->kind == ITEM_DATA ? "data" : "type";
        PUSH(checker->arena, addition->definitions,
             {meaning->name, meaning->space == SPACE_TYPE ? keyword : NULL, meaning->type, meaning->variable});
    }
}

// Later inputs are checked with the types of the top-level variables, which therefore must outlast erasure.
static void finish_input(Checker *checker) {
    Variables variables = {0};
    Types types = {0};
    EACH (statement, checker->program->body->parts) {
        for (size_t i = 0; is_declaration(*statement) && i < (*statement)->binds.count; i++) {
            PUSH(checker->arena, variables, (*statement)->binds.items[i]);
            PUSH(checker->arena, types, (*statement)->binds.items[i]->type);
        }
    }
    finish_program(checker, checker->module);
    EACH (variable, variables)
        (*variable)->type = types.items[variable_index];
}

Addition add_input(Session *session, const Source *input, Diagnostics *diagnostics) {
    Checker *checker = &session->checker;
    Module *module = checker->module;
    session->module = *module;
    save_map(&session->aliases, &module->aliases);
    save_map(&session->modules, &checker->modules);
    module->source = input;
    checker->diagnostics = diagnostics;
    Addition addition = {start_program(checker, input)};
    Items items = parse_source(checker, input);
    if (has_import(items))
        forget_changed_files(checker);
    EACH (item, items) {
        size_t mark = module->entries.count;
        addition.program->has_result = item_index + 1 == items.count && item->kind == ITEM_EXPRESSION;
        check_item(checker, item, addition.program->has_result, NULL);
        list_definitions(checker, item, mark, &addition);
    }
    finish_input(checker);
    return addition;
}

void take_back_input(Session *session) {
    Checker *checker = &session->checker;
    Module *module = checker->module;
    leave_scope(checker, session->module.entries.count);
    module->imports.count = session->module.imports.count;
    module->may_lack_names = false;
    restore_map(&session->aliases, &module->aliases);
    restore_map(&session->modules, &checker->modules);
}

// ---- Names

static void add_names(Arena *arena, Strings *names, const Module *module) {
    EACH (entry, module->entries)
        PUSH(arena, *names, entry->meaning->name);
}

static void add_members(Arena *arena, Strings *names, Checker *checker, const char *owner) {
    const Meaning *value = find_meaning(checker, SPACE_VALUE, owner),
                  *alias = find_meaning(checker, SPACE_MODULE, owner);
    const Type *type = value ? opened_type(value->type) : unknown_type();
    for (size_t i = 0; type->kind == TYPE_RECORD && !is_tuple(type) && i < type->field_count; i++)
        PUSH(arena, *names, label_text(type->fields[i].label));
    for (size_t i = 0; alias && i < alias->module->exports.count; i++)
        if (!alias->module->exports.items[i]->variable)
            PUSH(arena, *names, alias->module->exports.items[i]->name);
}

Strings visible_names(Session *session, Arena *arena, const char *owner) {
    Strings names = {0};
    if (owner) {
        add_members(arena, &names, &session->checker, intern(owner));
    } else {
        add_names(arena, &names, session->checker.module);
        add_names(arena, &names, prelude(&session->checker));
    }
    return names;
}
