gtfl_layer(gtfl_codegen STATIC USES gtfl_frontend "${GTFL_LLVM_LIBRARY}" -l:libstdc++.so.6 SOURCES
  accesses.c bitcode.c boxing.c builder.c calls.c conventions.c debug_info.c emit_access.c emit_binding.c emit_c.c
  emit_call.c emit_cast.c emit_cells.c emit_data.c emit_dynamic_call.c emit_function.c emit_operator.c emit_term.c
  functions.c header.c keep_alive.c layout.c link.c loop_bounds.c memory.c metadata.c module.c pipeline.c plan.c retention.c runtime_module.c tail_callers.c value.c)
target_include_directories(gtfl_codegen SYSTEM PRIVATE "${gtfl_llvm_includedir}")
target_compile_definitions(gtfl_codegen PRIVATE GTFL_CPU_NAMES="${gtfl_cpu_names}" GTFL_CLANG="${GTFL_CLANG}"
                           GTFL_C_DRIVER="${gtfl_c_driver}" GTFL_EXTRA_LINK_FLAGS="${gtfl_sanitizers}")

# The runtime's fast paths, as the bitcode that every module starts from.
foreach(name operations predefined)
  set(source "${PROJECT_SOURCE_DIR}/runtime/inline/${name}.c")
  add_custom_command(OUTPUT ${name}.bc DEPFILE ${name}.d DEPENDS "${source}" VERBATIM
    COMMAND "${GTFL_CLANG}" -c -emit-llvm -O2 -fPIC -fno-math-errno -fno-builtin-pow -fno-ident -fno-discard-value-names
            "-I${PROJECT_SOURCE_DIR}/include" "${source}" -MD -MF ${name}.d -o ${name}.bc)
endforeach()
add_custom_command(OUTPUT runtime.bc DEPENDS operations.bc predefined.bc VERBATIM
  COMMAND "${GTFL_LLVM_LINK}" operations.bc predefined.bc -o runtime.bc)
target_sources(gtfl_codegen PRIVATE runtime.bc)
set_source_files_properties(bitcode.c PROPERTIES OBJECT_DEPENDS "${CMAKE_CURRENT_BINARY_DIR}/runtime.bc"
  COMPILE_DEFINITIONS GTFL_BITCODE="${CMAKE_CURRENT_BINARY_DIR}/runtime.bc" COMPILE_OPTIONS -fno-lto)
