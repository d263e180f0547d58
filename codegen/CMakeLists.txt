gtfl_layer(gtfl_plan STATIC HEADERS plan.h USES gtfl_flow gtfl_abi SOURCES
  plan/accesses.c plan/boxing.c plan/calls.c plan/conventions.c plan/functions.c plan/inline_refs.c plan/layout.c plan/loop_bounds.c
  plan/outline.c plan/plan.c plan/source_map.c plan/tests.c)

gtfl_layer(gtfl_emit STATIC HEADERS codegen.h emit.h USES gtfl_plan "${GTFL_LLVM_LIBRARY}" SOURCES
  emit/access.c emit/binding.c emit/bitcode.c emit/builder.c emit/c_abi.c emit/c_interface.c emit/call.c emit/cast.c emit/cells.c
  emit/data.c emit/debug_info.c emit/dynamic_call.c emit/function.c emit/header.c emit/hoisting.c emit/jump.c emit/memory.c
  emit/metadata.c emit/module.c emit/operator.c emit/primitive.c emit/retention.c emit/runtime_module.c emit/structure.c
  emit/term.c
  emit/update.c emit/value.c)

gtfl_layer(gtfl_backend STATIC HEADERS backend.h USES gtfl_emit gtfl_passes -l:libstdc++.so.6 SOURCES
  backend/call_graph.c backend/handlers.c backend/inlining.c backend/keep_alive.c backend/link.c backend/marks.c backend/optimise.c
  backend/parts.c backend/pipeline.c backend/tail_callers.c backend/target.c backend/workers.c)

foreach(layer gtfl_emit gtfl_backend)
  target_include_directories(${layer} SYSTEM PRIVATE "${gtfl_llvm_includedir}")
endforeach()
target_compile_definitions(gtfl_backend PRIVATE GTFL_CPU_NAMES="${gtfl_cpu_names}" GTFL_CLANG="${GTFL_CLANG}"
                           GTFL_C_DRIVER="${gtfl_c_driver}" GTFL_EXTRA_LINK_FLAGS="${gtfl_sanitizers}")

# The runtime's fast paths, as the bitcode that every module starts from.
foreach(name operations predefined foreign)
  set(source "${PROJECT_SOURCE_DIR}/runtime/inline/${name}.c")
  add_custom_command(OUTPUT ${name}.bc DEPFILE ${name}.d DEPENDS "${source}" VERBATIM
    COMMAND "${GTFL_CLANG}" -c -emit-llvm -O2 -fPIC -fno-math-errno -fno-builtin-pow -fno-ident -fno-discard-value-names
            -fexceptions -DNDEBUG "-I${PROJECT_SOURCE_DIR}/include" "${source}" -MD -MF ${name}.d -o ${name}.bc)
endforeach()
add_custom_command(OUTPUT runtime.bc DEPENDS operations.bc predefined.bc foreign.bc VERBATIM
  COMMAND "${GTFL_LLVM_LINK}" operations.bc predefined.bc foreign.bc -o runtime.bc)
target_sources(gtfl_emit PRIVATE runtime.bc)
set_source_files_properties(emit/bitcode.c PROPERTIES OBJECT_DEPENDS "${CMAKE_CURRENT_BINARY_DIR}/runtime.bc"
  COMPILE_DEFINITIONS GTFL_BITCODE="${CMAKE_CURRENT_BINARY_DIR}/runtime.bc" COMPILE_OPTIONS -fno-lto)
