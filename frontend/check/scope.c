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

Types declare_type_variables(Checker *checker, Names names) {
    Types variables = {0};
    EACH (name, names) {
        PUSH(checker->arena, variables, type_variable(name->text));
        Meaning *meaning = NEW(checker->arena, Meaning, SPACE_TYPE, name->text, variables.items[variables.count - 1]);
        declare(checker, meaning);
        index_declaration(checker, meaning, *name);
    }
    return variables;
}

Meaning *declare_variable(Checker *checker, Name name, const Type *type) {
    if (!is_determined(type) && name.text != intern("_") && checker->options->requires_static_types)
        require_static(checker, name.span,
                       arena_format(checker->arena, "this needs an annotation: its type is %s, and each _ becomes ?",
                                    type_text(checker, type)));
    type = settled(type);
    Variable *variable = new_variable(checker->arena, name.text, type, name.span);
    Meaning *meaning =
        NEW(checker->arena, Meaning, SPACE_VALUE, name.text, type, .variable = variable, .is_punned = name.is_punned);
    declare(checker, meaning);
    index_declaration(checker, meaning, name);
    return meaning;
}

void leave_scope(Checker *checker, size_t mark) {
    Module *module = checker->module;
    while (module->entries.count > mark) {
        ScopeEntry entry = module->entries.items[--module->entries.count];
        map_put(&module->scope, entry.meaning->name, integer_key(entry.meaning->space), entry.shadowed);
    }
}

static void declare_primitive(Checker *checker, const Primitive *primitive) {
    Meaning *meaning =
        NEW(checker->arena, Meaning, SPACE_VALUE, primitive->name, primitive->type, .primitive = primitive);
    if (primitive->role == ROLE_RAISES) {
        PUSH(checker->arena, meaning->parameters, type_variable("a"));
        meaning->type = function_type(primitive->type->domain, meaning->parameters.items[0]);
    }
    declare(checker, meaning);
}

void declare_predefined(Checker *checker, Visibility visibility) {
    for (Predefined which = 0; which < PREDEFINED_COUNT; which++)
        if (predefined(which)->visibility == visibility)
            declare_primitive(checker, predefined(which));
}

static void declare_option(Checker *checker) {
    static const char text[] = "data Option a = None | Some a";
    const Source *source = source_from_bytes(checker->arena, "<predefined>", text, strlen(text));
    elaborate_types(checker, parse(checker->arena, source, checker->diagnostics, &(size_t){sizeof(text)}).items);
}

// The predefined names are a module of their own that every file falls back on.
const Module *prelude(Checker *checker) {
    Module *module = map_get(&checker->modules, checker, NULL), *user = checker->module;
    if (module)
        return module;
    checker->module = module = new_module(checker, NULL);
    static const TypeKind kinds[] = {TYPE_INT, TYPE_BOOL, TYPE_FLOAT, TYPE_STRING, TYPE_UNIT, TYPE_C_POINTER};
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        const Type *type = simple_type(kinds[i]);
        declare(checker, NEW(checker->arena, Meaning, SPACE_TYPE, intern(type->name), type));
    }
    declare_c_types(checker);
    declare_predefined(checker, VISIBLE_TO_ALL);
    declare_option(checker);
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
    case SPACE_TYPE: return isupper(*name) ? "type" : "type variable";
    case SPACE_MODULE: return "module";
    case SPACE_VALUE: return isupper(*name) ? "constructor" : "name";
    }
    UNREACHABLE();
}

static void offer_names(Spelling *spelling, const Module *module, Namespace space) {
    for (size_t i = module->entries.count; i-- > 0;) {
        const Meaning *meaning = module->entries.items[i].meaning;
        if (meaning->space == space && is_name_character(*meaning->name))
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
            bool is_declared_there = meaning->item && meaning->item->extent.source == (*imported)->source;
            if (is_declared_there && meaning->item->kind != ITEM_EXTERN && !(*imported)->source->is_library)
                add_fix(checker->diagnostics, error, arena_format(checker->arena, "Export '%s'", name),
                        span_at((*imported)->source, meaning->item->extent.start, 0), "export ");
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
        {" try ", ADVICE_ON_TRY},
        {" throw ", "write 'raise'"},
        {" of ", "a constructor's fields follow it directly, as in Pair Int Int"},
        {" fst snd ", "a tuple is taken apart by a pattern, as in let (a, b) = pair"},
        {" begin ", "statements are grouped with parentheses"},
        {" CDouble ", "C's double is Float"},
        {" CChar CShort CUChar CUShort ", "C's small integers are CInt8, CUInt8, CInt16 and CUInt16"},
        {" Array Ref ", "as a field or an element type it needs parentheses, as in (Array Int)"},
    };
    for (size_t i = 0; i < COUNT_OF(advice); i++)
        for (const char *word = advice[i][0]; (word = strstr(word + 1, name));)
            if (word[-1] == ' ' && word[strlen(name)] == ' ')
                return advice[i][1];
    return NULL;
}

static const char *replacement_for_word(const char *name) {
    static const char *const replacements[][2] = {{"const", "let"},
                                                  {"def", "let"},
                                                  {"func", "let"},
                                                  {"function", "let"},
                                                  {"val", "let"},
                                                  {"var", "let"},
                                                  {"elif", "else if"},
                                                  {"elsif", "else if"},
                                                  {"mod", "%"},
                                                  {"or", "||"},
                                                  {"throw", "raise"},
                                                  {"fst", "(fun (a, _) => a)"},
                                                  {"snd", "(fun (_, b) => b)"}};
    for (size_t i = 0; i < COUNT_OF(replacements); i++)
        if (strcmp(replacements[i][0], name) == 0)
            return replacements[i][1];
    return NULL;
}

static bool is_f_before_quote(const char *name, Span span) {
    return name == intern("f") && span.source->text[span.end] == '"';
}

bool is_format_prefix(const Expr *expr) {
    return expr->kind == EXPR_NAME && is_f_before_quote(expr->name.text, expr->name.span);
}

bool is_foreign_word(const Checker *checker, const Expr *expr) {
    return expr->kind == EXPR_NAME && !expr->name.module &&
           (advice_on_word(expr->name.text) || is_format_prefix(expr)) &&
           !find(&checker->module->scope, SPACE_VALUE, expr->name.text);
}

static void offer_rec(Checker *checker, Diagnostic *error, Name defined) {
    add_fix(checker->diagnostics, error, "Add 'rec'", span_at(defined.span.source, defined.span.start, 0), "rec ");
}

// The name that an error is about. The error of a module's name spans its member too.
static Span misspelt(const Diagnostic *error, const char *name) {
    return span_at(error->span.source, error->span.start, strlen(name));
}

static void advise_on_definition(Checker *checker, Diagnostic *error, const Binding *binding) {
    if (binding->parameters.count)
        offer_rec(checker, error, binding->name);
    if (binding->parameters.count || binding->body->kind == EXPR_FUNCTION)
        add_note(checker->diagnostics, error, "to use '%s' in its own definition, write 'let rec'", binding->name.text);
    else
        add_note(checker->diagnostics, error,
                 "this is still part of the definition of '%s'; a new item starts in column 1", binding->name.text);
}

const char *type_meant_by(Checker *checker, const char *name) {
    static const char *const foreign[][2] = {
        {"boolean", "Bool"}, {"double", "Float"}, {"integer", "Int"}, {"str", "String"}};
    for (size_t i = 0; i < COUNT_OF(foreign); i++)
        if (strcmp(foreign[i][0], name) == 0)
            return foreign[i][1];
    if (!islower(*name) || !name[1])
        return NULL;
    const char *capitalised = intern(arena_format(checker->arena, "%c%s", toupper(*name), name + 1));
    return find_meaning(checker, SPACE_TYPE, capitalised) ? capitalised : NULL;
}

bool note_missing_capital(Checker *checker, Diagnostic *error, const char *name) {
    const char *meant = type_meant_by(checker, name);
    if (meant)
        add_note(checker->diagnostics, error, "a type's name starts with a capital, as in '%s'", meant);
    return meant;
}

static void advise_on_type(Checker *checker, Diagnostic *error, const char *name) {
    bool is_own = checker->type_being_defined && name == checker->type_being_defined->text;
    if (is_own)
        offer_rec(checker, error, *checker->type_being_defined);
    if (is_own)
        add_note(checker->diagnostics, error, "to use '%s' in its own definition, write 'type rec'", name);
    else if (name == intern("_"))
        add_note(checker->diagnostics, error, "a type that is left open is written ?");
    else if (note_missing_capital(checker, error, name))
        add_fix(checker->diagnostics, error, NULL, misspelt(error, name), "%s", type_meant_by(checker, name));
    else if (islower(*name) && !advice_on_word(name))
        add_note(checker->diagnostics, error,
                 "a type variable is introduced by the parameters of a 'let' function, or after a type's name");
}

static void advise(Checker *checker, Diagnostic *error, Namespace space, const char *name) {
    if (space == SPACE_TYPE)
        advise_on_type(checker, error, name);
    if (is_f_before_quote(name, error->span)) {
        add_note(checker->diagnostics, error, "%s", ADVICE_ON_HOLES);
        add_fix(checker->diagnostics, error, NULL, error->span, "$");
    }
    if (space == SPACE_MODULE || error->span.source->text[error->span.end] == '.')
        offer_library_import(checker, error, name);
    if (space == SPACE_VALUE && replacement_for_word(name))
        add_fix(checker->diagnostics, error, NULL, error->span, "%s", replacement_for_word(name));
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
        if (!alias->module || !find(&alias->module->exported, space, name))
            continue;
        if (!error->notes.count)
            add_note(checker->diagnostics, error, "did you mean '%s.%s'?", alias->name, name);
        add_fix(checker->diagnostics, error, NULL, error->span, "%s.%s", alias->name, name);
    }
    Spelling spelling = {.word = name};
    offer_names(&spelling, checker->module, space);
    offer_names(&spelling, prelude(checker), space);
    if (spelling.best && !error->notes.count) {
        add_note(checker->diagnostics, error, "did you mean '%s'?", spelling.best);
        add_fix(checker->diagnostics, error, NULL, misspelt(error, name), "%s", spelling.best);
    }
    if (space == SPACE_TYPE && checker->type_being_defined && !error->notes.count)
        add_note(checker->diagnostics, error,
                 "a type is declared before its use, or together with it, as in type rec %s = ... and %s = ...",
                 checker->type_being_defined->text, name);
}

static Meaning *look_up_qualified(Checker *checker, Namespace space, Name name) {
    Meaning *alias = look_up(checker, SPACE_MODULE, (Name){.text = name.module, .span = name.span});
    if (name.span.end - name.span.start > strlen(name.module) + strlen(name.text))
        index_use(checker, alias,
                  (Name){.text = name.module, .span = span_at(name.span.source, name.span.start, strlen(name.module))});
    Meaning *meaning = alias ? find(&alias->module->exported, space, name.text) : NULL;
    index_use(checker, meaning, name);
    if (meaning || !alias || alias->module->may_lack_names)
        return meaning;
    Diagnostic *error = report_error(checker->diagnostics, name.span, "'%s' exports no %s '%s'", name.module,
                                     noun_for(space, name.text), name.text);
    note_missing_export(checker, error, space, name.text);
    Spelling spelling = {.word = name.text};
    EACH (exported, alias->module->exports)
        if (error && (*exported)->space == space)
            offer_spelling(&spelling, (*exported)->name);
    if (spelling.best && !error->notes.count) {
        add_note(checker->diagnostics, error, "did you mean '%s.%s'?", name.module, spelling.best);
        size_t length = min_size(strlen(name.text), name.span.end - name.span.start);
        add_fix(checker->diagnostics, error, NULL, span_at(name.span.source, name.span.end - (uint32_t)length, length),
                "%s", spelling.best);
    }
    return NULL;
}

bool names_module(const Checker *checker, const Expr *expr) {
    const Meaning *value = expr->kind == EXPR_NAME ? find(&checker->module->scope, SPACE_VALUE, expr->name.text) : NULL;
    const Meaning *alias = value ? find(&checker->module->scope, SPACE_MODULE, value->name) : NULL;
    return alias && alias->variable == value->variable;
}

Meaning *find_meaning(Checker *checker, Namespace space, const char *name) {
    Meaning *meaning = find(&checker->module->scope, space, name);
    return meaning ? meaning : find(&prelude(checker)->scope, space, name);
}

Meaning *find_member(Checker *checker, const char *module, const char *name) {
    const Meaning *alias = find_meaning(checker, SPACE_MODULE, module);
    return alias ? find(&alias->module->exported, SPACE_VALUE, name) : NULL;
}

const Meaning *generic_meaning(Checker *checker, const Expr *expr) {
    const Meaning *meaning = NULL;
    if (expr->kind == EXPR_NAME)
        meaning = expr->name.module ? find_member(checker, expr->name.module, expr->name.text)
                                    : find_meaning(checker, SPACE_VALUE, expr->name.text);
    if (expr->kind == EXPR_PROJECT && names_module(checker, expr->parts.items[0]))
        meaning = find_member(checker, expr->parts.items[0]->name.text, expr->name.text);
    bool is_value = meaning && (expr->kind == EXPR_NAME || meaning->variable);
    return is_value && meaning->parameters.count ? meaning : NULL;
}

Meaning *look_up(Checker *checker, Namespace space, Name name) {
    if (space != SPACE_MODULE)
        index_focus(checker, space == SPACE_TYPE ? FOCUS_TYPE : FOCUS_VALUE, name, NULL);
    if (name.module)
        return look_up_qualified(checker, space, name);
    Meaning *meaning = find_meaning(checker, space, name.text);
    if (meaning) {
        meaning->is_used = true;
        index_use(checker, space == SPACE_MODULE ? NULL : meaning, name);
    } else if (!checker->module->may_lack_names) {
        Diagnostic *error =
            report_error(checker->diagnostics, name.span, "unknown %s '%s'", noun_for(space, name.text), name.text);
        if (error)
            advise(checker, error, space, name.text);
    }
    return meaning;
}
