// A whole program: its top level, its way in from C, and every function that those come to need.
#include "emitter.h"

#include <string.h>

static LLVMValueRef emit_chunk(Emitter *e, const Function *chunk, const char *name) {
    start_function(e, new_function(e, name, LLVMFunctionType(e->void_type, NULL, 0, false)), NULL);
    describe_code(e, chunk);
    // A breakpoint on the line of a function is meant for that function.
    Term **first = chunk->term->parts.items;
    while (*first != last_part(chunk->term) && declares_functions(*first))
        first++;
    debug_function(e, name, (*first)->span);
    EACH (statement, chunk->term->parts)
        emit(e, *statement);
    LLVMBuildRetVoid(e->builder);
    return e->frame.code;
}

static LLVMValueRef emit_top_level(Emitter *e) {
    if (e->plan->chunks.count == 1 && !e->options->profiles_checks)
        return emit_chunk(e, e->plan->chunks.items[0], "top_level");
    Operands chunks = {0};
    EACH (chunk, e->plan->chunks) {
        PUSH(e->arena, chunks, emit_chunk(e, *chunk, "top_level.part"));
        add_attribute(e, e->frame.code, "noinline", 0);
    }
    start_function(e, new_function(e, "top_level", LLVMFunctionType(e->void_type, NULL, 0, false)), NULL);
    if (e->options->profiles_checks)
        call_function(e, runtime_symbol(e, "gtfl_start_profile"), NULL, 0);
    EACH (chunk, chunks)
        call_function(e, *chunk, NULL, 0);
    LLVMBuildRetVoid(e->builder);
    return e->frame.code;
}

static const char SOURCE_MAP[] = "gtfl.source_map";

// The linker defines these at the ends of a section, if there is such a section.
static LLVMValueRef boundary(Emitter *e, const char *end, const char *section, LLVMLinkage linkage) {
    if (!section)
        return null_pointer(e);
    LLVMValueRef symbol = LLVMAddGlobal(e->module, e->i8, arena_format(e->arena, "__%s_%s", end, section));
    LLVMSetVisibility(symbol, LLVMHiddenVisibility);
    LLVMSetLinkage(symbol, linkage);
    return symbol;
}

// The record lies among the roots itself, so that their section always exists.
static LLVMValueRef declare_module_record(Emitter *e) {
    LLVMTypeRef p = e->ptr, fields[] = {p, p, p, p, e->i32, e->i32, p, p, p, p, p, p, p, p};
    return new_variable_storage(e, "gtfl.module", LLVMStructTypeInContext(e->context, fields, COUNT_OF(fields), false));
}

// The name as no other module in the same link has it.
static const char *own_name(Emitter *e, const char *name) {
    const char *prefix = e->options->export_prefix;
    const Source *root = e->program->root;
    return prefix ? arena_format(e->arena, "%s_%s_%x", name, prefix, fingerprint(root->text, root->length)) : name;
}

// The indices in it are those of one module's map, so each module has its own.
static const char *own_section(Emitter *e, const char *name) {
    return marks_calls(e->options) ? own_name(e, name) : NULL;
}

static void fill_module_record(Emitter *e, LLVMValueRef record, LLVMValueRef top_level) {
    Operands fields = {0};
    PUSH(e->arena, fields, top_level);
    PUSH(e->arena, fields, boundary(e, "start", "gtfl_roots", LLVMExternalLinkage));
    PUSH(e->arena, fields, boundary(e, "stop", "gtfl_roots", LLVMExternalLinkage));
    PUSH(e->arena, fields, null_pointer(e));
    PUSH(e->arena, fields, int32_constant(e, 0));
    PUSH(e->arena, fields, int32_constant(e, 0));
    PUSH(e->arena, fields, e->makes_records ? base_table(e) : null_pointer(e));
    PUSH(e->arena, fields, e->makes_records ? label_table(e) : null_pointer(e));
    PUSH(e->arena, fields, LLVMAddGlobal(e->module, e->i8, SOURCE_MAP));
    PUSH(e->arena, fields, evidence_table(e));
    const char *sections[] = {own_section(e, "gtfl_calls"), own_section(e, "gtfl_code")};
    for (size_t i = 0; i < COUNT_OF(sections); i++) {
        PUSH(e->arena, fields, boundary(e, "start", sections[i], LLVMExternalWeakLinkage));
        PUSH(e->arena, fields, boundary(e, "stop", sections[i], LLVMExternalWeakLinkage));
    }
    LLVMSetInitializer(record, LLVMConstStructInContext(e->context, fields.items, (unsigned)fields.count, false));
}

void define_source_map(const Ir *ir, const char *warnings) {
    LLVMValueRef declared = LLVMGetNamedGlobal(ir->module, SOURCE_MAP);
    if (!declared)
        return;
    Text bytes = {0};
    write_source_map(&bytes, ir->map, warnings);
    LLVMValueRef contents = LLVMConstStringInContext2(ir->context, bytes.bytes, bytes.length, true);
    text_free(&bytes);
    LLVMValueRef map = LLVMAddGlobal(ir->module, LLVMTypeOf(contents), ".source_map");
    LLVMSetLinkage(map, LLVMPrivateLinkage);
    LLVMSetInitializer(map, contents);
    LLVMSetGlobalConstant(map, true);
    LLVMSetAlignment(map, sizeof(GtflIndex));
    LLVMReplaceAllUsesWith(declared, map);
    LLVMDeleteGlobal(declared);
}

static void emit_main(Emitter *e, LLVMValueRef module_record) {
    LLVMTypeRef type = LLVMFunctionType(e->i32, (LLVMTypeRef[]){e->i32, e->ptr}, 2, false);
    LLVMValueRef main = new_external_function(e, "main", type);
    start_function(e, main, NULL);
    LLVMBuildRet(e->builder, CALL_RUNTIME(e, "gtfl_main", module_record, LLVMGetParam(main, 0), LLVMGetParam(main, 1)));
}

// Functions ask for descriptors, whose shapes ask for entries, which ask for functions.
static void emit_all_that_is_needed(Emitter *e) {
    size_t jobs_done = 0, shapes_done = 0;
    do {
        for (; jobs_done < e->jobs.count; jobs_done++) {
            Job job = e->jobs.items[jobs_done];
            job.write(e, job);
        }
    } while (describe_shapes(e, &shapes_done));
    finish_shapes(e);
}

// Returns the top level.
static LLVMValueRef emit_program(Emitter *e) {
    start_debug_info(e);
    EACH (function, e->plan->functions)
        if (!e->options->level)
            lambda_code(e, (*function)->term);
    LLVMValueRef top_level = emit_top_level(e), module_record = declare_module_record(e);
    EACH (export, e->program->exports)
        emit_export(e, export, module_record);
    if (!e->options->export_prefix)
        emit_main(e, module_record);
    emit_all_that_is_needed(e);
    fill_module_record(e, module_record, top_level);
    finish_debug_info(e);
    map_free(&e->frame.values);
    return top_level;
}

static void start_module(Emitter *e) {
    LLVMContextRef context = e->context = LLVMContextCreate();
    e->builder = LLVMCreateBuilderInContext(context);
    e->i1 = LLVMInt1TypeInContext(context);
    e->i8 = LLVMInt8TypeInContext(context);
    e->i32 = LLVMInt32TypeInContext(context);
    e->i64 = LLVMInt64TypeInContext(context);
    e->f64 = LLVMDoubleTypeInContext(context);
    e->ptr = LLVMPointerTypeInContext(context, 0);
    e->void_type = LLVMVoidTypeInContext(context);
    e->pair = LLVMStructTypeInContext(context, (LLVMTypeRef[]){e->ptr, e->ptr}, 2, false);
    LLVMContextSetDiscardValueNames(context, e->options->format == FORMAT_OBJECT);
    load_runtime(e);
    // The identifier is printed in a comment, unescaped, so it cannot be the path.
    LLVMSetModuleIdentifier(e->module, "gtfl", strlen("gtfl"));
    const char *path = mapped_path(e->map, e->program->root->path);
    LLVMSetSourceFileName(e->module, path, strlen(path));
}

Ir emit_module(const Program *program, Plan *plan, SourceMap *map, const CodegenOptions *options,
               Diagnostics *diagnostics) {
    Arena *arena = program->arena;
    Emitter e = {arena,
                 program,
                 options,
                 diagnostics,
                 plan->flow,
                 plan,
                 .runtime.arena = arena,
                 .sure.arena = arena,
                 .call_sites.arena = arena,
                 .map = map};
    start_module(&e);
    LLVMValueRef top_level = emit_program(&e);
    LLVMDisposeBuilder(e.builder);
    map_free(&e.made);
    map_free(&e.globals);
    return (Ir){e.context,
                e.module,
                e.runtime,
                e.sure,
                e.call_sites,
                map,
                own_section(&e, "gtfl_calls"),
                own_section(&e, "gtfl_code"),
                top_level,
                own_name(&e, "gtfl")};
}
