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
  backend/call_graph.c backend/functions.c backend/handlers.c backend/inlining.c backend/keep_alive.c backend/link.c
  backend/marks.c backend/optimise.c backend/parts.c backend/pipeline.c backend/processors.c backend/spare_arguments.c
  backend/tail_callers.c backend/target.c backend/workers.c)

foreach(layer gtfl_emit gtfl_backend)
  target_include_directories(${layer} SYSTEM PRIVATE "${gtfl_llvm_includedir}")
endforeach()
target_compile_definitions(gtfl_backend PRIVATE GTFL_CPU_NAMES="${gtfl_cpu_names}" GTFL_CLANG="${GTFL_CLANG}"
                           GTFL_AARCH64_CPU_NAMES="${gtfl_aarch64_cpu_names}"
                           GTFL_C_DRIVER="${gtfl_c_driver}" GTFL_EXTRA_LINK_FLAGS="${gtfl_sanitizers}")

if("${gtfl_llvm_targets-built}" MATCHES AArch64)
  target_compile_definitions(gtfl_backend PRIVATE GTFL_LLVM_HAS_AARCH64)
endif()

# The runtime's fast paths, as the bitcode that every module starts from. More arguments are flags for clang.
function(add_bitcode machine)
  set(parts "")
  foreach(name operations predefined foreign)
    set(source "${PROJECT_SOURCE_DIR}/runtime/inline/${name}.c")
    set(part ${machine}-${name}.bc)
    add_custom_command(OUTPUT ${part} DEPFILE ${part}.d DEPENDS "${source}" VERBATIM
      COMMAND "${GTFL_CLANG}" ${ARGN} ${gtfl_same_arithmetic} -c -emit-llvm -O2 -fPIC -fno-math-errno -fno-builtin-pow
              -fno-ident -fno-discard-value-names -fexceptions -DNDEBUG "-I${PROJECT_SOURCE_DIR}/include" "${source}"
              -MD -MF ${part}.d -o ${part})
    list(APPEND parts ${part})
  endforeach()
  add_custom_command(OUTPUT ${machine}.bc DEPENDS ${parts} COMMAND "${GTFL_LLVM_LINK}" ${parts} -o ${machine}.bc VERBATIM)
  target_sources(gtfl_emit PRIVATE ${machine}.bc)
  set_property(SOURCE emit/bitcode.c APPEND PROPERTY OBJECT_DEPENDS "${CMAKE_CURRENT_BINARY_DIR}/${machine}.bc")
endfunction()
add_bitcode(native)
# This needs nothing of the target's, so every gtflc can compile for it, and the output is the same wherever it was built.
add_bitcode(aarch64 --target=aarch64-linux-gnu -moutline-atomics -nostdlibinc
            -isystem "${PROJECT_SOURCE_DIR}/runtime/inline/libc")
set_source_files_properties(emit/bitcode.c PROPERTIES
  COMPILE_DEFINITIONS GTFL_BITCODE_FOLDER="${CMAKE_CURRENT_BINARY_DIR}" COMPILE_OPTIONS -fno-lto)
