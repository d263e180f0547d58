// Checks a file's items in order, and appends what they do to the program.
#include "checker.h"

void add_statement(Checker *checker, Term *statement) {
    if (is_declaration(statement))
        EACH (variable, statement->binds)
            (*variable)->is_imported = checker->import_depth > 0;
    PUSH(checker->arena, checker->program->body->parts, statement);
}

static void elaborate_item(Checker *checker, const Item *item, bool is_result) {
    switch (item->kind) {
    case ITEM_EXPRESSION: {
        Term *term = infer(checker, item->expr);
        if (!is_result)
            warn_if_discarded(checker, item->expr, term);
        add_statement(checker, term);
        break;
    }
    case ITEM_LET: {
        Terms statements = {0};
        elaborate_let(checker, item->expr, &statements);
        EACH (statement, statements)
            add_statement(checker, *statement);
        break;
    }
    case ITEM_TYPE:
    case ITEM_TYPE_REC:
    case ITEM_DATA: elaborate_types(checker, item); break;
    case ITEM_IMPORT: elaborate_import(checker, item); break;
    case ITEM_EXTERN: elaborate_extern(checker, item); break;
    case ITEM_LIBRARY: add_library(checker, item); break;
    case ITEM_C_SOURCE: add_c_source(checker, item); break;
    case ITEM_C_CONSTANT: elaborate_c_constant(checker, item); break;
    case ITEM_C_TYPE:
    case ITEM_C_STRUCT: elaborate_c_type(checker, item); break;
    case ITEM_BROKEN:
        if (item->name.text)
            declare_variable(checker, item->name, unknown_type());
        checker->module->may_lack_names = true;
        break;
    }
}

static void note_type_name(Checker *checker, const Item *item, const Meaning *meaning, const char *module) {
    if (meaning->space != SPACE_TYPE)
        return;
    const char *name = module ? intern(arena_format(checker->arena, "%s.%s", module, meaning->name)) : meaning->name;
    bool is_from_library = meaning->item && meaning->item->span.source->is_library;
    PUSH(checker->arena, checker->program->type_names,
         {name, meaning->type, meaning->parameters.count, is_from_library, item->span});
}

static void note_type_names(Checker *checker, const Item *item, const Meaning *meaning) {
    note_type_name(checker, item, meaning, NULL);
    if (meaning->space == SPACE_MODULE)
        EACH (export, meaning->module->exports)
            note_type_name(checker, item, *export, meaning->name);
}

// A mended item is a guess, so it is checked only for the index: it reports nothing, and later items are not held to
// the types that it infers.
static void elaborate_mended(Checker *checker, const Item *item, bool is_result) {
    Diagnostics muted = muted_diagnostics(checker->arena), *diagnostics = checker->diagnostics;
    Module *module = checker->module;
    size_t mark = module->entries.count;
    checker->diagnostics = &muted;
    elaborate_item(checker, item, is_result);
    checker->diagnostics = diagnostics;
    module->may_lack_names |= item->may_hide_names;
    for (size_t i = mark; item->kind == ITEM_LET && i < module->entries.count; i++) {
        Meaning *meaning = module->entries.items[i].meaning;
        const Binding *binding = meaning->symbol->binding;
        if (binding && binding->result && binding->body->span.start < binding->body->span.end)
            continue;
        meaning->type = unknown_type();
        meaning->parameters = (Types){0};
        meaning->variable = new_variable(checker->arena, meaning->name, meaning->type, meaning->variable->span);
    }
}

static Items parse_module(Checker *checker, const Source *source) {
    Index *index = checker->options->index;
    Items items =
        index && index->is_draft
            ? parse_draft(checker->arena, source, checker->diagnostics, &checker->token_allowance, &index->is_in_doubt)
            : parse(checker->arena, source, checker->diagnostics, &checker->token_allowance);
    if (index && source == checker->program->root)
        index->items = items;
    return items;
}

static void publish(Checker *checker, const Item *item, size_t mark, Map *bindings) {
    Module *module = checker->module;
    for (size_t i = mark; i < module->entries.count; i++) {
        Meaning *meaning = module->entries.items[i].meaning;
        if (item->kind != ITEM_IMPORT)
            meaning->item = item;
        if (meaning->symbol && !meaning->symbol->item)
            meaning->symbol->item = item;
        if (item->is_exported)
            export_meaning(checker, meaning);
        if (checker->options->editor && !module->source->is_library)
            note_type_names(checker, item, meaning);
        if (item->kind != ITEM_LET || checker->import_depth)
            continue;
        if (item->is_exported)
            PUSH(checker->arena, checker->program->exported, meaning->variable);
        PUSH(checker->arena, checker->program->names, {meaning->name, meaning->type});
        if (!item->is_exported || !checker->options->exports_to_c)
            continue;
        if (item->expr->kind == EXPR_LET_PATTERN) {
            const Binding *none = map_put(bindings, meaning, NULL, NEW(checker->arena, Binding, .result = NULL));
            meaning->c_type = c_type_of_binding(checker, meaning->type, none);
            continue;
        }
        const Binding *binding = item->expr->bindings.items + (i - mark);
        while (binding->name.text != meaning->name) // _ declares nothing
            binding++;
        meaning->c_type = c_type_of_binding(checker, meaning->type, binding);
        map_put(bindings, meaning, NULL, binding);
    }
}

void check_item(Checker *checker, const Item *item, bool is_result, Map *bindings) {
    size_t mark = checker->module->entries.count;
    index_gap(checker, item->extent.start);
    (item->is_mended ? elaborate_mended : elaborate_item)(checker, item, is_result);
    publish(checker, item, mark, bindings);
}

Items parse_source(Checker *checker, const Source *source) {
    if (source->is_too_large)
        report_error(checker->diagnostics, (Span){.source = source}, "this file is too large: the limit is %d MiB",
                     MAX_SOURCE_BYTES >> 20);
    return parse_module(checker, source);
}

Module *check_module(Checker *checker, const Source *source, const char *identity) {
    Module *importer = checker->module, *module = new_module(checker, source);
    checker->module = map_put(&checker->modules, identity, NULL, module);
    PUSH(checker->arena, checker->program->sources, source);
    if (source->is_library)
        declare_predefined(checker, VISIBLE_TO_LIBRARY);
    Items items = parse_source(checker, source);
    if (checker->options->editor)
        checker->options->editor->edit(checker->options->editor, source, items.items, items.count);
    Map bindings = {.arena = checker->arena}; // (meaning, NULL) -> the binding of a function that C may call
    for (size_t i = 0; i < items.count; i++) {
        bool is_result = !importer && i == items.count - 1 && items.items[i].kind == ITEM_EXPRESSION;
        check_item(checker, &items.items[i], is_result, &bindings);
        checker->program->has_result = is_result && !checker->options->exports_to_c;
    }
    index_gap(checker, source->length + 1);
    EACH (meaning, module->exports)
        if (map_get(&bindings, *meaning, NULL) && is_current_export(module, *meaning))
            add_c_export(checker, *meaning, map_get(&bindings, *meaning, NULL));
    module->is_finished = true;
    checker->module = importer;
    return module;
}

Program *start_program(Checker *checker, const Source *root) {
    Arena *arena = checker->arena;
    checker->token_allowance = MAX_TOKENS;
    return checker->program =
               NEW(arena, Program, arena, new_term(arena, TERM_BLOCK, NULL, (Span){.source = root}), root);
}

void finish_program(Checker *checker, const Module *root) {
    Program *program = checker->program;
    program->aliases = root->aliases;
    if (checker->options->describes_exports && !checker->diagnostics->error_count)
        describe_exports(checker, root);
    if (!program->has_result)
        PUSH(checker->arena, program->body->parts, unit_term(checker->arena, program->body->span));
    program->result_type = program->body->type = last_part(program->body)->type;
    if (!checker->diagnostics->error_count)
        erase_term(program->body);
}

Program *elaborate(Arena *arena, const Source *root, const FrontendOptions *options, Diagnostics *diagnostics) {
    Checker checker = {arena, options, diagnostics, .modules.arena = arena, .resolved.arena = arena};
    if (options->index)
        options->index->labels = options->index->seen = options->index->type_variables = (Map){.arena = arena};
    Program *program = start_program(&checker, root);
    finish_program(&checker, check_module(&checker, root, file_identity(&checker, root->path)));
    return program;
}
