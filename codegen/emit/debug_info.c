// DWARF: functions, lines, and the variables whose values are known to be of one base type.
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
    const char *directory;
    LIST(LLVMMetadataRef) scopes;
    const Source *source; // of the current function
} DebugInfo;

#define COUNTED(string) string, strlen(string)

static LLVMMetadataRef file_of(const DebugInfo *debug, const Source *source) {
    return LLVMDIBuilderCreateFile(debug->builder, COUNTED(source->path), COUNTED(debug->directory));
}

static void add_module_flag(Emitter *e, const char *name, uint32_t value) {
    LLVMAddModuleFlag(e->module, LLVMModuleFlagBehaviorWarning, COUNTED(name),
                      LLVMValueAsMetadata(int32_constant(e, value)));
}

void start_debug_info(Emitter *e) {
    if (!e->options->has_debug_info)
        return;
    char *directory = arena_allocate(e->arena, PATH_MAX);
    DebugInfo *debug =
        NEW(e->arena, DebugInfo, LLVMCreateDIBuilder(e->module), NULL, getcwd(directory, PATH_MAX) ? directory : ".");
    debug->unit = LLVMDIBuilderCreateCompileUnit(
        debug->builder, LLVMDWARFSourceLanguageC99, file_of(debug, e->program->root), COUNTED("gtflc " GTFL_VERSION),
        e->options->level > 0, "", 0, 0, "", 0, LLVMDWARFEmissionFull, 0, false, false, "", 0, "", 0);
    add_module_flag(e, "Dwarf Version", DWARF_VERSION);
    add_module_flag(e, "Debug Info Version", LLVMDebugMetadataVersion());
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
static LLVMMetadataRef scope_at(const DebugInfo *debug, Span span) {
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
    if (e->debug)
        LLVMSetCurrentDebugLocation2(e->builder, location_of(e, span));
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
    const Descriptor *known = debug ? only_member(variable->values) : NULL;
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
    LLVMMetadataRef type = debug ? base_type(debug->builder, variable->values) : NULL;
    if (!type || only_member(variable->values)->kind == TYPE_STRING)
        return;
    LLVMMetadataRef described = LLVMDIBuilderCreateGlobalVariableExpression(
        debug->builder, debug->unit, COUNTED(variable->name), "", 0, file_of(debug, variable->span.source),
        span_position(variable->span).line, type, true, LLVMDIBuilderCreateExpression(debug->builder, NULL, 0), NULL,
        0);
    LLVMGlobalSetMetadata(global, LLVMGetMDKindIDInContext(e->context, "dbg", strlen("dbg")), described);
}
