# Builds lib/aarch64-linux-gnu/libgtfl.a if there is a C compiler for that target. A CMake build has only one C compiler,
# so this is a build of its own, of this same project with GTFL_ONLY_RUNTIME.
if(NOT PROJECT_IS_TOP_LEVEL OR GTFL_SANITIZE OR CMAKE_SYSTEM_PROCESSOR STREQUAL "aarch64")
  return()
endif()
find_program(GTFL_AARCH64_CC aarch64-linux-gnu-gcc DOC "The C compiler of the runtime for AArch64, or OFF")
set(gtfl_cross_folder "${GTFL_TREE}/lib/aarch64-linux-gnu")
if(NOT GTFL_AARCH64_CC OR NOT EXISTS "${GTFL_AARCH64_CC}")
  file(REMOVE_RECURSE "${gtfl_cross_folder}" "${PROJECT_BINARY_DIR}/aarch64") # it would fall behind the compiler
  return()
endif()

include(ExternalProject)
ExternalProject_Add(gtfl_aarch64_runtime SOURCE_DIR "${PROJECT_SOURCE_DIR}" PREFIX "${PROJECT_BINARY_DIR}/aarch64"
  BINARY_DIR "${PROJECT_BINARY_DIR}/aarch64/build" BUILD_ALWAYS ON INSTALL_COMMAND ""
  # CFLAGS and LDFLAGS in the environment are for this machine.
  CMAKE_ARGS -DGTFL_ONLY_RUNTIME=ON -DCMAKE_SYSTEM_NAME=Linux -DCMAKE_SYSTEM_PROCESSOR=aarch64 -DCMAKE_C_FLAGS=
             -DCMAKE_EXE_LINKER_FLAGS= "-DCMAKE_C_COMPILER=${GTFL_AARCH64_CC}" "-DGTFL_WERROR=${GTFL_WERROR}"
             "-DCMAKE_C_COMPILER_LAUNCHER=${CMAKE_C_COMPILER_LAUNCHER}" "-DGTFL_RUNTIME_FOLDER=${gtfl_cross_folder}"
             "-DGTFL_PCRE2_INCLUDE=${GTFL_PCRE2_INCLUDE}" "-DGTFL_UTF8PROC_INCLUDE=${GTFL_UTF8PROC_INCLUDE}")
add_dependencies(gtflc gtfl_aarch64_runtime)

set(gtfl_pc_up ../../..)
set(gtfl_pc_folder lib/aarch64-linux-gnu)
configure_file(cmake/gtfl.pc.in "${gtfl_cross_folder}/pkgconfig/gtfl.pc" @ONLY)
install(DIRECTORY "${gtfl_cross_folder}" DESTINATION lib)
