// DWARF: functions, lines, and the variables whose values are known to be of one base type.
//
// Calls have locations even without -g. LLVM keeps them up to date as it inlines, which is how backend/marks.c learns
// what calls in the source each of the final ones stands for.
#include "emitter.h"

#include <limits.h>
#include <llvm-c/DebugInfo.h>
#include <string.h>
#include <unistd.h>

enum { ENCODING_BOOLEAN = 2, ENCODING_FLOAT = 4, ENCODING_SIGNED = 5, ENCODING_CHARACTER = 6, DWARF_VERSION = 4 };
// Each variable opens a scope, so that it is not seen before it has its value. LLVM recurses over them.
enum { DEEPEST_SCOPE = 500 };

typedef struct DebugInfo {
    LLVMDIBuilderRef builder;
    LLVMMetadataRef unit;
    const SourceMap *map;
    const char *directory;
    Map files; // (source, NULL)
    LIST(LLVMMetadataRef) scopes;
    const Source *source; // of the current function
} DebugInfo;

#define COUNTED(string) string, strlen(string)

static LLVMMetadataRef file_of(DebugInfo *debug, const Source *source) {
    LLVMMetadataRef known = map_get(&debug->files, source, NULL);
    const char *path = known ? NULL : mapped_path(debug->map, source->path);
    return known ? known
                 : map_put(&debug->files, source, NULL,
                           LLVMDIBuilderCreateFile(debug->builder, COUNTED(path), COUNTED(debug->directory)));
}

static void add_module_flag(Emitter *e, const char *name, uint32_t value) {
    LLVMAddModuleFlag(e->module, LLVMModuleFlagBehaviorWarning, COUNTED(name),
                      LLVMValueAsMetadata(int32_constant(e, value)));
}

void start_debug_info(Emitter *e) {
    bool is_full = e->options->has_debug_info;
    if (!is_full && !marks_calls(e->options))
        return;
    char *directory = arena_allocate(e->arena, PATH_MAX);
    DebugInfo *debug = NEW(e->arena, DebugInfo, LLVMCreateDIBuilder(e->module), NULL, e->map,
                           mapped_path(e->map, getcwd(directory, PATH_MAX) ? directory : "."), .files.arena = e->arena);
    debug->unit = LLVMDIBuilderCreateCompileUnit(
        debug->builder, LLVMDWARFSourceLanguageC99, file_of(debug, e->program->root), COUNTED("gtflc " GTFL_VERSION),
        e->options->level > 0, "", 0, 0, "", 0, is_full ? LLVMDWARFEmissionFull : LLVMDWARFEmissionNone, 0, false,
        false, "", 0, "", 0);
    if (is_full) {
        add_module_flag(e, "Dwarf Version", DWARF_VERSION);
        add_module_flag(e, "Debug Info Version", LLVMDebugMetadataVersion());
    }
    e->debug = debug;
}

void finish_debug_info(Emitter *e) {
    if (!e->debug)
        return;
    LLVMDIBuilderFinalize(e->debug->builder);
    LLVMDisposeDIBuilder(e->debug->builder);
    e->debug = NULL;
}

void debug_function(Emitter *e, const char *name, Span span) {
    DebugInfo *debug = e->debug;
    if (!debug)
        return;
    LLVMMetadataRef file = file_of(debug, span.source);
    LLVMMetadataRef type = LLVMDIBuilderCreateSubroutineType(debug->builder, file, NULL, 0, LLVMDIFlagZero);
    unsigned line = span_position(span).line;
    LLVMMetadataRef function = LLVMDIBuilderCreateFunction(debug->builder, file, COUNTED(name), "", 0, file, line, type,
                                                           LLVMGetLinkage(e->frame.code) == LLVMInternalLinkage, true,
                                                           line, LLVMDIFlagZero, e->options->level > 0);
    LLVMSetSubprogram(e->frame.code, function);
    debug->scopes.count = 0;
    debug->source = span.source;
    PUSH(e->arena, debug->scopes, function);
    debug_position(e, span);
}

// The top level has statements of several files.
static LLVMMetadataRef scope_at(DebugInfo *debug, Span span) {
    LLVMMetadataRef scope = debug->scopes.items[debug->scopes.count - 1];
    return span.source == debug->source
               ? scope
               : LLVMDIBuilderCreateLexicalBlockFile(debug->builder, scope, file_of(debug, span.source), 0);
}

static LLVMMetadataRef location_of(const Emitter *e, Span span) {
    Position position = span_position(span);
    return LLVMDIBuilderCreateDebugLocation(e->context, position.line, position.column, scope_at(e->debug, span), NULL);
}

void debug_position(Emitter *e, Span span) {
    e->frame.position = span;
    if (e->options->has_debug_info)
        LLVMSetCurrentDebugLocation2(e->builder, location_of(e, span));
}

// Scopes are copied with their function, so only the file, the line and the column last.
static const MapEntry *site_entry(const Map *sites, LLVMMetadataRef location, MapEntry *key) {
    *key = (MapEntry){LLVMDIScopeGetFile(LLVMDILocationGetScope(location)),
                      integer_key((size_t)LLVMDILocationGetLine(location) << 32 | LLVMDILocationGetColumn(location))};
    return map_find(sites, key->first, key->second);
}

const CallSite *call_site_at(const Ir *ir, LLVMMetadataRef location) {
    const MapEntry *entry = site_entry(&ir->call_sites, location, &(MapEntry){0});
    return entry ? entry->value : NULL;
}

static bool is_sure(const Emitter *e, LLVMValueRef code) {
    size_t length;
    const char *name = LLVMIsAFunction(code) ? LLVMGetValueName2(code, &length) : NULL;
    return name && (LLVMGetIntrinsicID(code) || map_get(&e->sure, intern_bytes(name, length), NULL) == code);
}

static bool may_enter_library(const Emitter *e, LLVMValueRef call, const Shape *callee) {
    if (e->frame.position.source->is_library || LLVMIsAInvokeInst(call))
        return false;
    for (size_t i = 0; callee && i < callee->lambdas.count && i <= MAX_TAGGED_LAMBDAS; i++)
        if (callee->lambdas.items[i]->span.source->is_library)
            return true;
    return e->plan->has_library && (!callee || callee->lambdas.count > MAX_TAGGED_LAMBDAS);
}

void debug_call(Emitter *e, LLVMValueRef call, const Shape *callee) {
    if (!e->debug || !LLVMGetSubprogram(e->frame.code) || is_sure(e, LLVMGetCalledValue(call)))
        return;
    // A call that stood for two could be named as neither.
    if (marks_calls(e->options))
        LLVMAddCallSiteAttribute(call, LLVMAttributeFunctionIndex, attribute(e, "nomerge", 0));
    Span span = e->frame.position;
    if (!e->frame.has_source || (callee && is_piece(callee->lambdas.items[0]))) {
        LLVMInstructionSetDebugLoc(call,
                                   LLVMDIBuilderCreateDebugLocation(e->context, 0, 0, scope_at(e->debug, span), NULL));
        return;
    }
    // With -g, a call in the prologue has no location.
    if (e->options->has_debug_info && !LLVMInstructionGetDebugLoc(call))
        return;
    LLVMMetadataRef location = location_of(e, span);
    LLVMInstructionSetDebugLoc(call, location);
    MapEntry key;
    const MapEntry *known = site_entry(&e->call_sites, location, &key);
    CallSite *site = known
                         ? known->value
                         : map_put(&e->call_sites, key.first, key.second, NEW(e->arena, CallSite, span, e->frame.name));
    site->span = callee ? span : site->span;
    site->may_enter_library |= may_enter_library(e, call, callee);
}

size_t debug_scope(const Emitter *e) {
    return e->debug ? e->debug->scopes.count : 0;
}

void restore_debug_scope(Emitter *e, size_t scope) {
    if (e->debug)
        e->debug->scopes.count = scope;
}

static LLVMMetadataRef named_type(LLVMDIBuilderRef builder, const char *name, const char *c_name, size_t size,
                                  unsigned encoding) {
    LLVMMetadataRef type =
        LLVMDIBuilderCreateBasicType(builder, COUNTED(c_name), size * CHAR_BIT, encoding, LLVMDIFlagZero);
    if (encoding == ENCODING_CHARACTER)
        type = LLVMDIBuilderCreatePointerType(builder, type, (uint64_t)GTFL_WORD * CHAR_BIT, 0, 0, "", 0);
    return LLVMDIBuilderCreateTypedef(builder, type, COUNTED(name), NULL, 0, NULL, 0);
}

// NULL for a kind that debuggers are not told of.
static LLVMMetadataRef base_type(LLVMDIBuilderRef builder, const ValueSet *set) {
    switch (only_member(set) ? only_member(set)->kind : TYPE_UNKNOWN) {
    case TYPE_INT: return named_type(builder, "Int", "long", GTFL_WORD, ENCODING_SIGNED);
    case TYPE_FLOAT: return named_type(builder, "Float", "double", GTFL_WORD, ENCODING_FLOAT);
    case TYPE_BOOL: return named_type(builder, "Bool", "bool", 1, ENCODING_BOOLEAN);
    case TYPE_STRING: return named_type(builder, "String", "char", 1, ENCODING_CHARACTER);
    default: return NULL;
    }
}

// A debugger sees the variable in a stack slot of its own. For a ref that is the address of the contents.
void debug_variable(Emitter *e, const Variable *variable, unsigned parameter_number) {
    DebugInfo *debug = e->debug;
    const Descriptor *known = e->options->has_debug_info ? only_member(variable->values) : NULL;
    if (!known || variable->name[0] == '_')
        return;
    bool is_ref = known->kind == TYPE_REF;
    const ValueSet *shown = is_ref ? known->shape->slots[0] : variable->values;
    LLVMMetadataRef type = base_type(debug->builder, shown), file = file_of(debug, variable->span.source);
    if (!type || (is_ref && only_member(shown)->kind == TYPE_STRING))
        return;
    LLVMMetadataRef location = LLVMGetCurrentDebugLocation2(e->builder);
    LLVMSetCurrentDebugLocation2(e->builder, parameter_number ? NULL : location); // so that it counts as prologue
    LLVMValueRef word = variable_value(e, variable).words[0];
    word = known->kind == TYPE_STRING ? offset_address(e, word, offsetof(GtflString, bytes)) : word;
    word = known->kind == TYPE_BOOL ? LLVMBuildZExt(e->builder, word, e->i8, "") : word;
    LLVMValueRef slot = stack_slot(e, LLVMTypeOf(word), arena_format(e->arena, "%s.debug", variable->name));

    LLVMBuildStore(e->builder, word, slot);
    LLVMSetCurrentDebugLocation2(e->builder, location);

    Position position = span_position(variable->span);
    if (!parameter_number && debug->scopes.count < DEEPEST_SCOPE)
        PUSH(e->arena, debug->scopes,
             LLVMDIBuilderCreateLexicalBlock(debug->builder, debug->scopes.items[debug->scopes.count - 1],
                                             file_of(debug, debug->source), position.line, position.column));
    LLVMMetadataRef scope = scope_at(debug, variable->span);
    LLVMMetadataRef described =
        parameter_number
            ? LLVMDIBuilderCreateParameterVariable(debug->builder, scope, COUNTED(variable->name), parameter_number,
                                                   file, position.line, type, true, LLVMDIFlagZero)
            : LLVMDIBuilderCreateAutoVariable(debug->builder, scope, COUNTED(variable->name), file, position.line, type,
                                              true, LLVMDIFlagZero, 0);
    uint64_t dereference = 0x06; // DW_OP_deref
    LLVMDIBuilderInsertDeclareRecordAtEnd(debug->builder, slot, described,
                                          LLVMDIBuilderCreateExpression(debug->builder, &dereference, is_ref),
                                          location_of(e, variable->span), LLVMGetInsertBlock(e->builder));
}

void debug_global(Emitter *e, const Variable *variable, LLVMValueRef global) {
    DebugInfo *debug = e->debug;
    LLVMMetadataRef type = e->options->has_debug_info ? base_type(debug->builder, variable->values) : NULL;
    if (!type || only_member(variable->values)->kind == TYPE_STRING)
        return;
    LLVMMetadataRef described = LLVMDIBuilderCreateGlobalVariableExpression(
        debug->builder, debug->unit, COUNTED(variable->name), "", 0, file_of(debug, variable->span.source),
        span_position(variable->span).line, type, true, LLVMDIBuilderCreateExpression(debug->builder, NULL, 0), NULL,
        0);
    LLVMGlobalSetMetadata(global, LLVMGetMDKindIDInContext(e->context, "dbg", strlen("dbg")), described);
}
