// Changes to LLVM's functions that its C API has no one call for.
#include "backend.h"

#include <string.h>

void add_attribute_to(const Backend *backend, LLVMValueRef function, const char *name) {
    unsigned kind = LLVMGetEnumAttributeKindForName(name, strlen(name));
    LLVMAddAttributeAtIndex(function, LLVMAttributeFunctionIndex,
                            LLVMCreateEnumAttribute(backend->ir.context, kind, 0));
}

void copy_attributes(const Backend *backend, LLVMValueRef from, LLVMValueRef to, LLVMAttributeIndex index) {
    unsigned count = LLVMGetAttributeCountAtIndex(from, index);
    LLVMAttributeRef *attributes = NEW_ARRAY(backend->arena, LLVMAttributeRef, count);
    LLVMGetAttributesAtIndex(from, index, attributes);
    for (unsigned i = 0; i < count; i++)
        LLVMAddAttributeAtIndex(to, index, attributes[i]);
}

void copy_metadata(LLVMValueRef from, LLVMValueRef to) {
    size_t count;
    LLVMValueMetadataEntry *entries = LLVMGlobalCopyAllMetadata(from, &count);
    for (unsigned i = 0; i < count; i++)
        LLVMGlobalSetMetadata(to, LLVMValueMetadataEntriesGetKind(entries, i),
                              LLVMValueMetadataEntriesGetMetadata(entries, i));
    LLVMDisposeValueMetadataEntries(entries);
}

LLVMValueRef declare_successor(const Backend *backend, LLVMValueRef function, LLVMTypeRef type) {
    size_t length;
    const char *name = LLVMGetValueName2(function, &length);
    name = arena_string(backend->arena, name, length);
    LLVMSetValueName2(function, "", 0);
    LLVMValueRef successor = LLVMAddFunction(backend->ir.module, name, type);
    LLVMSetFunctionCallConv(successor, LLVMGetFunctionCallConv(function));
    LLVMSetVisibility(successor, LLVMGetVisibility(function));
    copy_attributes(backend, function, successor, LLVMAttributeFunctionIndex);
    LLVMReplaceAllUsesWith(function, successor);
    return successor;
}
