// gtflc: compiles each source, links if that is wanted, and only then writes any output.
#include "gtflc.h"

#include <string.h>

typedef struct {
    const char *path;
    Text contents;
    bool is_executable;
} Output;

typedef struct {
    Options options;
    LIST(Output *) outputs;
    Strings inputs, objects;
} Build;

static Text *add_output(Build *build, const char *path, bool is_executable) {
    Output *output = NEW(build->options.arena, Output, path, .is_executable = is_executable);
    PUSH(build->options.arena, build->outputs, output);
    return &output->contents;
}

static const char *extension_for(const Options *options, const char *input) {
    if (options->stage == STAGE_HEADER)
        return ".h";
    if (options->codegen.format == FORMAT_IR)
        return ".ll";
    if (options->stage == STAGE_ASSEMBLY)
        return ".s";
    if (options->stage == STAGE_OBJECT)
        return options->emits_llvm ? ".bc" : ".o";
    if (options->makes_shared_library)
        return ".so";
    return strcmp(input, "-") == 0 ? ".out" : "";
}

static const char *output_for(const Options *options, const char *input) {
    if (options->output || options->stage == STAGE_RL)
        return options->output ? options->output : "-";
    return arena_format(options->arena, "%s%s", stem_of(options->arena, input), extension_for(options, input));
}

static const char *beside_output(const Options *options, const char *source, const char *extension) {
    if (options->output && strcmp(options->output, "-") != 0)
        return with_extension(options->arena, options->output, extension);
    return arena_format(options->arena, "%s%s", stem_of(options->arena, source), extension);
}

static void keep_for_link(Build *build, const Text *object, const char *prefix) {
    Arena *arena = build->options.arena;
    const char *path = temporary_file(arena, arena_format(arena, "%.40s-%zu.o", prefix, build->objects.count));
    PUSH(arena, build->objects, path);
    write_output(arena, path, object, false);
}

static void compile(Build *build, const char *source) {
    Options *options = &build->options;
    Program *program = check_file(&options->checking, source);
    if (!program)
        return;
    EACH (file, program->sources)
        PUSH(options->arena, build->inputs, (*file)->path);
    EACH (name, program->libraries)
        PUSH(options->arena, options->libraries, *name);
    const char *output = output_for(options, source),
               *prefix = export_prefix_for(options->arena, stem_of(options->arena, source));
    if (options->stage == STAGE_RL && !options->codegen.level)
        print_program(add_output(build, output, false), program, false);
    options->codegen.export_prefix = options->is_library ? prefix : NULL;
    Objects objects = {0};
    const char *problem = compile_program(&objects, program, &options->codegen, &options->checking.diagnostics);
    if (problem)
        die("%s", problem);
    CSources c_sources =
        options->checking.diagnostics.error_count ? (CSources){0} : compile_c_sources(options, program);
    EACH (c_source, c_sources) {
        PUSH(options->arena, build->inputs, (*c_source)->path);
        if (options->stage == STAGE_OBJECT)
            PUSH(options->arena, objects, weak_object(*c_source));
    }
    Text code = join_objects(options, objects);
    if (options->checking.diagnostics.error_count)
        return;
    if (options->stage == STAGE_RL && options->codegen.level)
        print_program(add_output(build, output, false), program, true);
    if (options->emits_header && (options->stage == STAGE_HEADER || makes_code(options->stage))) {
        const char *header = options->stage == STAGE_HEADER ? output : options->header;
        write_c_header(add_output(build, header ? header : beside_output(options, source, ".h"), false), program,
                       prefix);
    }
    if (options->writes_dependencies)
        write_depfile(
            add_output(build, options->depfile ? options->depfile : beside_output(options, source, ".d"), false),
            options, program, c_sources, output);
    if (options->stage == STAGE_LINK) {
        keep_for_link(build, &code, prefix);
        text_free(&code);
    } else if (makes_code(options->stage)) {
        *add_output(build, output, false) = code;
    }
}

static void check_outputs(const Build *build) {
    EACH (output, build->outputs) {
        const char *path = (*output)->path;
        if (strcmp(path, "-") == 0)
            continue;
        EACH (input, build->inputs)
            if (is_same_file(path, strcmp(*input, "<stdin>") == 0 ? "/dev/stdin" : *input))
                die("the output %s would overwrite the input %s; name another with -o", path, *input);
        for (Output **earlier = build->outputs.items; earlier < output; earlier++)
            if (strcmp((*earlier)->path, path) == 0 && strcmp(path, "/dev/null") != 0)
                die("two outputs would both be written to %s", path);
    }
}

static void die_in_llvm(const char *reason) {
    die("LLVM failed: %s", reason);
}

static int gtflc(Arena *arena, char **arguments) {
    Build build = {{arena, default_checking(arena), {.level = 2}, .stage = STAGE_LINK}};
    Options *options = &build.options;
    if (!read_options(options, arguments))
        return 0;
    set_codegen_failure_handler(die_in_llvm);
    EACH (input, options->link_inputs)
        PUSH(arena, build.inputs, *input);
    EACH (source, options->sources)
        compile(&build, *source);
    if (options->link_script)
        write_link_script(add_output(&build, options->link_script, false), options);
    if (options->codegen.defers_warnings)
        drop_warnings(&options->checking.diagnostics);
    int status = show_diagnostics(&options->checking);
    const char *first_input = (options->sources.count ? options->sources : options->link_inputs).items[0];
    Text *linked = options->stage == STAGE_LINK ? add_output(&build, output_for(options, first_input), true) : NULL;
    if (!status)
        check_outputs(&build);
    if (!status && options->inputs_list)
        write_inputs(options);
    // The C files of the link may include the header.
    EACH (output, build.outputs)
        if (!status && linked && options->header == (*output)->path)
            write_output(arena, options->header, &(*output)->contents, false);
    if (!status && linked)
        link_objects(linked, options, build.objects);
    EACH (output, build.outputs) {
        if (!status && !(linked && options->header == (*output)->path))
            write_output(arena, (*output)->path, &(*output)->contents, (*output)->is_executable);
        text_free(&(*output)->contents);
    }
    return status;
}

int main(int count, char **arguments) {
    (void)count;
    return run_tool("gtflc", gtflc, arguments);
}
