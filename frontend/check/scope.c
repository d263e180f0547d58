// What names stand for, and what to say when one stands for nothing.
#include "checker.h"

#include <ctype.h>
#include <string.h>

static Meaning *find(const Map *names, Namespace space, const char *name) {
    return map_get(names, name, integer_key(space));
}

void declare(Checker *checker, Meaning *meaning) {
    Module *module = checker->module;
    if (meaning->name == intern("_"))
        return;
    PUSH(checker->arena, module->entries, {meaning, find(&module->scope, meaning->space, meaning->name)});
    map_put(&module->scope, meaning->name, integer_key(meaning->space), meaning);
}

Meaning *declare_variable(Checker *checker, Name name, const Type *type) {
    Variable *variable = new_variable(checker->arena, name.text, type, name.span);
    Meaning *meaning = NEW(checker->arena, Meaning, SPACE_VALUE, name.text, type, .variable = variable);
    declare(checker, meaning);
    return meaning;
}

void leave_scope(Checker *checker, size_t mark) {
    Module *module = checker->module;
    while (module->entries.count > mark) {
        ScopeEntry entry = module->entries.items[--module->entries.count];
        map_put(&module->scope, entry.meaning->name, integer_key(entry.meaning->space), entry.shadowed);
    }
}

// The predefined names are a module of their own that every file falls back on.
static const Module *prelude(Checker *checker) {
    Module *module = map_get(&checker->modules, checker, NULL), *user = checker->module;
    if (module)
        return module;
    checker->module = module = new_module(checker, NULL);
    static const TypeKind kinds[] = {TYPE_INT, TYPE_BOOL, TYPE_FLOAT, TYPE_STRING, TYPE_UNIT, TYPE_C_POINTER};
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        const Type *type = simple_type(kinds[i]);
        declare(checker, NEW(checker->arena, Meaning, SPACE_TYPE, intern(type->name), type));
    }
    Meaning *c_int = NEW(checker->arena, Meaning, SPACE_TYPE, intern("CInt"), simple_type(TYPE_INT));
    PUSH(checker->arena, c_int->c_ints, true);
    declare(checker, c_int);
    for (Predefined which = 0; which < PREDEFINED_COUNT; which++) {
        const Primitive *primitive = predefined(which);
        if (primitive->is_internal)
            continue;
        declare(checker,
                NEW(checker->arena, Meaning, SPACE_VALUE, primitive->name, primitive->type, .primitive = primitive));
    }
    checker->module = user;
    return map_put(&checker->modules, checker, NULL, module);
}

Module *new_module(Checker *checker, const Source *source) {
    Map empty = {.arena = checker->arena};
    return NEW(checker->arena, Module, .source = source, .scope = empty, .exported = empty, .aliases = empty);
}

void export_meaning(Checker *checker, Meaning *meaning) {
    PUSH(checker->arena, checker->module->exports, meaning);
    map_put(&checker->module->exported, meaning->name, integer_key(meaning->space), meaning);
}

bool is_current_export(const Module *module, const Meaning *meaning) {
    return find(&module->exported, meaning->space, meaning->name) == meaning;
}

static const char *noun_for(Namespace space, const char *name) {
    switch (space) {
    case SPACE_TYPE: return "type";
    case SPACE_MODULE: return "module";
    case SPACE_VALUE: return isupper(*name) ? "constructor" : "name";
    }
    UNREACHABLE();
}

static void offer_names(Spelling *spelling, const Module *module, Namespace space) {
    for (size_t i = module->entries.count; i-- > 0;) {
        const Meaning *meaning = module->entries.items[i].meaning;
        if (meaning->space == space)
            offer_spelling(spelling, meaning->name);
    }
}

void note_missing_export(Checker *checker, Diagnostic *error, Namespace space, const char *name) {
    if (!error)
        return;
    EACH (imported, checker->module->imports) {
        const Meaning *meaning = find(&(*imported)->scope, space, name);
        if (meaning && !find(&(*imported)->exported, space, name)) {
            add_note(checker->diagnostics, error, "%s has '%s', but not with 'export'", (*imported)->source->path,
                     name);
            return;
        }
    }
}

static const char *advice_on_word(const char *name) {
    static const char *const advice[][2] = {
        {" const def func function val var ", "names and functions are declared with 'let', as in let f x = x + 1"},
        {" elif elsif ", "write 'else if'"},
        {" return ", "a function's result is the value of its body"},
        {" mod ", "the remainder is written '%'"},
        {" or ", "write '||'"},
        {" begin ", "statements are grouped with parentheses"},
        {" Array Ref ", "as a field or an element type it needs parentheses, as in (Array Int)"},
    };
    for (size_t i = 0; i < COUNT_OF(advice); i++)
        for (const char *word = advice[i][0]; (word = strstr(word + 1, name));)
            if (word[-1] == ' ' && word[strlen(name)] == ' ')
                return advice[i][1];
    return NULL;
}

bool is_foreign_word(const Checker *checker, const Expr *expr) {
    return expr->kind == EXPR_NAME && !expr->name.module && advice_on_word(expr->name.text) &&
           !find(&checker->module->scope, SPACE_VALUE, expr->name.text);
}

static void advise_on_definition(Checker *checker, Diagnostic *error, const Binding *binding) {
    if (binding->parameters.count || binding->body->kind == EXPR_FUNCTION)
        add_note(checker->diagnostics, error, "to use '%s' in its own definition, write 'let rec'", binding->name.text);
    else
        add_note(checker->diagnostics, error,
                 "this is still part of the definition of '%s'; a new item starts in column 1", binding->name.text);
}

static void advise(Checker *checker, Diagnostic *error, Namespace space, const char *name) {
    EACH (defined, checker->being_defined)
        if ((*defined)->name.text == name && !error->notes.count)
            advise_on_definition(checker, error, *defined);
    if (advice_on_word(name) && !error->notes.count)
        add_note(checker->diagnostics, error, "%s", advice_on_word(name));
    const char *file = arena_format(checker->arena, "%s.gtfl", name);
    EACH (imported, checker->module->imports)
        if (strcmp(basename((*imported)->source->path), file) == 0 && !error->notes.count)
            add_note(checker->diagnostics, error, "to use the file by this name, import it with 'as %s'", name);
    note_missing_export(checker, error, space, name);
    EACH (entry, checker->module->entries) {
        const Meaning *alias = entry->meaning;
        if (alias->module && find(&alias->module->exported, space, name) && !error->notes.count)
            add_note(checker->diagnostics, error, "did you mean '%s.%s'?", alias->name, name);
    }
    Spelling spelling = {.word = name};
    offer_names(&spelling, checker->module, space);
    offer_names(&spelling, prelude(checker), space);
    if (spelling.best && !error->notes.count)
        add_note(checker->diagnostics, error, "did you mean '%s'?", spelling.best);
}

static Meaning *look_up_qualified(Checker *checker, Namespace space, Name name) {
    const Meaning *alias = look_up(checker, SPACE_MODULE, (Name){.text = name.module, .span = name.span});
    Meaning *meaning = alias ? find(&alias->module->exported, space, name.text) : NULL;
    if (meaning || !alias || alias->module->may_lack_names)
        return meaning;
    Diagnostic *error = report_error(checker->diagnostics, name.span, "'%s' exports no %s '%s'", name.module,
                                     noun_for(space, name.text), name.text);
    note_missing_export(checker, error, space, name.text);
    Spelling spelling = {.word = name.text};
    EACH (exported, alias->module->exports)
        if (error && (*exported)->space == space)
            offer_spelling(&spelling, (*exported)->name);
    if (spelling.best && !error->notes.count)
        add_note(checker->diagnostics, error, "did you mean '%s.%s'?", name.module, spelling.best);
    return NULL;
}

bool names_module(const Checker *checker, const Expr *expr) {
    const Meaning *value = expr->kind == EXPR_NAME ? find(&checker->module->scope, SPACE_VALUE, expr->name.text) : NULL;
    return value && value->variable && value->variable->is_imported &&
           find(&checker->module->scope, SPACE_MODULE, value->name);
}

Meaning *look_up(Checker *checker, Namespace space, Name name) {
    if (name.module)
        return look_up_qualified(checker, space, name);
    Meaning *meaning = find(&checker->module->scope, space, name.text);
    if (!meaning)
        meaning = find(&prelude(checker)->scope, space, name.text);
    if (meaning) {
        meaning->is_used = true;
    } else if (!checker->module->may_lack_names) {
        Diagnostic *error =
            report_error(checker->diagnostics, name.span, "unknown %s '%s'", noun_for(space, name.text), name.text);
        if (error)
            advise(checker, error, space, name.text);
    }
    return meaning;
}
