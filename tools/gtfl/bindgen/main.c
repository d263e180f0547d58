// The program that gtfl bindgen becomes. It writes nothing until the module has been checked.
#include "../format/format.h"
#include "bindgen.h"

#include <stdio.h>
#include <string.h>
#include <unistd.h>

typedef struct {
    Text module, source, depfile;
} Outputs;

static void require_overrides_used(const Options *options) {
    EACH (override, options->overrides)
        if (!override->is_used)
            die("%s.%s is no parameter, result or field in the module that this option applies to", override->owner,
                override->part);
}

// Only the user's own types and libraries, or a limit of the compiler, should fail here.
static bool format_and_check(Bindgen *bindgen, const Text *draft, Text *out) {
    Arena *arena = bindgen->arena;
    Checking checking = default_checking(arena);
    checking.diagnostics.ignores_warnings = true;
    checking.frontend.ignores_c_sources = true; // the C file is not there yet
    const char *path = "<module>";
    Source *source = source_from_bytes(arena, path, text_string(draft), min_size(draft->length, MAX_SOURCE_BYTES));
    source->is_too_large = draft->length > MAX_SOURCE_BYTES;
    if (format_source(arena, source, out, &checking.diagnostics))
        elaborate(arena, source_from_bytes(arena, path, text_string(out), out->length), &checking.frontend,
                  &checking.diagnostics);
    if (!show_diagnostics(&checking))
        return true;
    fprintf(stderr, "%s: error: the module would not compile, and is not written; see --type, -l and --except\n",
            tool_name());
    return false;
}

// The first file is the one that includes the headers.
static void list_dependencies(Bindgen *bindgen, Text *out) {
    text_format(out, "%s:", quote_for_make(bindgen->arena, bindgen->options.output));
    for (size_t i = 1; i < bindgen->files.count; i++)
        text_format(out, " \\\n  %s", quote_for_make(bindgen->arena, bindgen->files.items[i]->path));
    text_append(out, "\n");
    for (size_t i = 1; i < bindgen->files.count; i++)
        text_format(out, "\n%s:\n", quote_for_make(bindgen->arena, bindgen->files.items[i]->path));
}

static void refuse_to_overwrite_header(Bindgen *bindgen, const char *path) {
    EACH (file, bindgen->files)
        if (path && is_same_file(path, (*file)->path))
            die("the output %s would overwrite the header %s", path, (*file)->path);
}

static bool is_generated(const char *path) {
    Text text = {0};
    bool is_ours = observe_presence(NULL, path) && !read_whole_file(&text, path) &&
                   strncmp(text_string(&text), SOURCE_MARK, strlen(SOURCE_MARK)) == 0;
    text_free(&text);
    return is_ours;
}

// The module comes last, so that a build which sees it new finds the rest in place.
static void write_outputs(Bindgen *bindgen, const Outputs *outputs) {
    const Options *options = &bindgen->options;
    const char *source = FORMAT("%s.c", options->output);
    refuse_to_overwrite_header(bindgen, options->output);
    refuse_to_overwrite_header(bindgen, options->depfile);
    if (outputs->source.length && access(source, F_OK) == 0 && !is_generated(source))
        die("%s is in the way, and was not written by gtfl bindgen", source);
    if (options->depfile)
        write_output(bindgen->arena, options->depfile, &outputs->depfile, false);
    if (outputs->source.length)
        write_output(bindgen->arena, source, &outputs->source, false);
    write_output(bindgen->arena, options->output, &outputs->module, false);
    if (!outputs->source.length && is_generated(source))
        unlink(source);
}

static bool generate(Bindgen *bindgen) {
    collect_declarations(bindgen);
    select_declarations(bindgen);
    evaluate_constants(bindgen);
    name_declarations(bindgen);
    Text draft = {0};
    write_module(bindgen, &draft);
    require_overrides_used(&bindgen->options);
    Outputs outputs = {0};
    bool is_accepted = format_and_check(bindgen, &draft, &outputs.module);
    if (bindgen->wrapper_prefix)
        write_source(bindgen, &outputs.source);
    if (bindgen->options.depfile)
        list_dependencies(bindgen, &outputs.depfile);
    if (is_accepted)
        write_outputs(bindgen, &outputs);
    Text *texts[] = {&draft, &outputs.module, &outputs.source, &outputs.depfile, &bindgen->items, &bindgen->wrappers};
    for (size_t i = 0; i < COUNT_OF(texts); i++)
        text_free(texts[i]);
    return is_accepted;
}

static int run_bindgen(Arena *arena, char **words) {
    Map empty = {.arena = arena};
    Bindgen bindgen = {arena,
                       read_options(arena, words),
                       clang_createIndex(false, false),
                       .files_by_handle = empty,
                       .files_by_path = empty,
                       .declarations_by_cursor = empty,
                       .macros = empty,
                       .values = empty,
                       .names = empty};
    bindgen.unit = parse_headers(&bindgen, "");
    bool is_done = accepts_headers(&bindgen) && generate(&bindgen);
    clang_disposeTranslationUnit(bindgen.unit);
    clang_disposeIndex(bindgen.index);
    return is_done ? 0 : EXIT_REJECTED;
}

int main(int count, char **arguments) {
    (void)count;
    return run_tool("gtfl", run_bindgen, arguments);
}
