// Finds the files that are imported, and brings what they export into scope.
#include "checker.h"

#include <errno.h>
#include <string.h>

const char *file_identity(const Checker *checker, const char *path) {
    return observe_real_path(checker->options->observations, path);
}

static const Text *buffer_at(const FrontendOptions *options, const char *path) {
    return options->find_buffer ? options->find_buffer(options->buffers, path) : NULL;
}

static const char *file_at(const Checker *checker, const char *path) {
    return observe_presence(checker->options->observations, path) || buffer_at(checker->options, path) ? path : NULL;
}

Source *read_buffer_or_file(Arena *arena, const FrontendOptions *options, const char *path) {
    const Text *buffer = buffer_at(options, path);
    if (!buffer)
        return read_source(arena, path);
    bool is_too_large = buffer->length > MAX_SOURCE_BYTES;
    Source *source = source_from_bytes(arena, path, text_string(buffer), is_too_large ? 0 : buffer->length);
    source->is_too_large = is_too_large;
    return source;
}

static const char *library_file_at(const FrontendOptions *options, const char *path) {
    return observe_version(options->observations, path) ? path : NULL;
}

static const char *file_beside(Checker *checker, const char *neighbour, const char *name) {
    const char *slash = strrchr(neighbour, '/');
    int folder_length = slash ? (int)(slash + 1 - neighbour) : 0;
    const char *start = !folder_length && strcmp(name, "-") == 0 ? "./" : "";
    return file_at(checker, arena_format(checker->arena, "%s%.*s%s", start, folder_length, neighbour, name));
}

const char *find_library_file(Arena *arena, const FrontendOptions *options, const char *name) {
    const char *folder = options->library_folder;
    if (!folder)
        return NULL;
    if (strncmp(name, "std/", strlen("std/")) != 0)
        return library_file_at(options, arena_format(arena, "%s/std/%s", folder, name));
    return library_file_at(options,
                           arena_format(arena, "%s/modules/%s%s", folder, name, strchr(name, '.') ? "" : ".gtfl"));
}

// An importer that is a link looks beside the link first, and then beside its target.
static const char *find_file(Checker *checker, const char *name, bool *is_library) {
    if (name[0] == '/')
        return file_at(checker, name);
    const Source *importer = checker->module->source;
    *is_library = true;
    if (importer->is_library)
        return find_library_file(checker->arena, checker->options, name);
    const char *path = file_beside(checker, importer->path, name);
    const char *real = file_beside(checker, file_identity(checker, importer->path), name);
    if (real && (!path || (checker->import_depth && file_identity(checker, path) != file_identity(checker, real))))
        path = real;
    EACH (folder, checker->options->include_folders)
        path = path ? path : file_at(checker, arena_format(checker->arena, "%s/%s", *folder, name));
    *is_library = !path;
    return path ? path : find_library_file(checker->arena, checker->options, name);
}

static void report_not_found(Checker *checker, const Item *item, const char *name) {
    Text quoted = {0};
    text_append_quoted(&quoted, item->string->bytes, item->string->length);
    Diagnostic *error =
        report_error(checker->diagnostics, item->span, "cannot find this file: %s", text_string(&quoted));
    text_free(&quoted);
    const char *completed = arena_format(checker->arena, "%s.gtfl", name);
    if (!checker->options->refuses_imports && find_file(checker, completed, &(bool){0})) {
        add_note(checker->diagnostics, error, "did you mean \"%s\"?", completed);
        add_fix(checker->diagnostics, error, "Add '.gtfl'", span_at(item->span.source, item->span.end - 1, 0), ".gtfl");
        return;
    }
    add_note(checker->diagnostics, error,
             "imports are looked up beside this file, then in each -I folder, then in the standard library");
}

static const Module *load(Checker *checker, const Item *item) {
    const char *name = arena_string(checker->arena, item->string->bytes, item->string->length);
    bool is_library = false, is_path = strlen(name) == item->string->length && !checker->options->refuses_imports;
    const char *path = is_path ? find_file(checker, name, &is_library) : NULL;
    if (!path) {
        report_not_found(checker, item, name);
        return NULL;
    }
    const char *identity = file_identity(checker, path);
    const Module *module = map_get(&checker->modules, identity, NULL);
    if (module && !module->is_finished)
        report_error(checker->diagnostics, item->span, "import cycle: %s is already being imported", path);
    if (module)
        return module->is_finished ? module : NULL;
    if (checker->import_depth == MAX_IMPORT_DEPTH) {
        report_error(checker->diagnostics, item->span, "too many levels of imports: the limit is %d", MAX_IMPORT_DEPTH);
        return NULL;
    }
    Source *source = read_buffer_or_file(checker->arena, checker->options, path);
    if (!source) {
        report_error(checker->diagnostics, item->span, "cannot read %s: %s", path, strerror(errno));
        return NULL;
    }
    source->is_library = is_library;
    if (!is_library)
        observe_text(checker->options->observations, source);
    checker->import_depth++;
    module = check_module(checker, source, identity);
    checker->import_depth--;
    return module;
}

// The record of a module's values.
static Term *module_record(Checker *checker, const Module *module, Span span) {
    Term *record = new_term(checker->arena, TERM_RECORD, NULL, span);
    Field *fields = NEW_ARRAY(checker->arena, Field, module->exports.count);
    record->labels = NEW_ARRAY(checker->arena, const char *, module->exports.count);
    EACH (export, module->exports) {
        const Meaning *meaning = *export;
        if (!meaning->variable || !is_current_export(module, meaning))
            continue;
        record->labels[record->parts.count] = meaning->name;
        fields[record->parts.count] =
            (Field){meaning->name, substitute_unknown(meaning->type, meaning->parameters), LABEL_REQUIRED};
        PUSH(checker->arena, record->parts, variable_term(checker->arena, meaning->variable, span));
    }
    record->type = within_height(checker, record_type(fields, record->parts.count, module->may_lack_names), span);
    return record;
}

static void declare_alias(Checker *checker, const Module *module, Name alias) {
    Term *record = module_record(checker, module, alias.span);
    const Meaning *value = declare_variable(checker, alias, record->type);
    Variable *variable = value->variable;
    if (value->symbol) {
        value->symbol->kind = SYMBOL_MODULE;
        value->symbol->module = module->source;
    }
    add_statement(checker, let_term(checker->arena, variable, record));
    variable->is_imported = true;
    declare(checker, NEW(checker->arena, Meaning, SPACE_MODULE, alias.text, .variable = variable, .module = module,
                         .symbol = value->symbol));
}

void elaborate_import(Checker *checker, const Item *item) {
    const Module *module = load(checker, item);
    index_import(checker, item, module);
    checker->module->may_lack_names |= !module || module->may_lack_names;
    if (!module)
        return;
    PUSH(checker->arena, checker->module->imports, module);
    EACH (meaning, module->exports) {
        if (!item->name.text)
            declare(checker, *meaning);
        if ((*meaning)->space == SPACE_TYPE && !(*meaning)->parameters.count)
            map_put(&checker->module->aliases, (*meaning)->type, NULL,
                    item->name.text ? arena_format(checker->arena, "%s.%s", item->name.text, (*meaning)->name)
                                    : (*meaning)->name);
    }
    if (item->name.text)
        declare_alias(checker, module, item->name);
}
