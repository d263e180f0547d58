# Finds LLVM 19, the libraries of gtfl and the REPL, and the headers that std/regex and std/unicode are built with.
# LLVM's own CMake package is not used: it needs C++ and much that we do not.
set(gtfl_advice "On Debian 12, './dev setup' installs what is needed.")

find_program(GTFL_LLVM_CONFIG NAMES llvm-config-19 llvm-config)
if(NOT GTFL_LLVM_CONFIG)
  message(FATAL_ERROR "LLVM 19 was not found. ${gtfl_advice}")
endif()
foreach(query version bindir includedir libdir prefix targets-built)
  execute_process(COMMAND "${GTFL_LLVM_CONFIG}" --${query} OUTPUT_VARIABLE gtfl_llvm_${query}
                  OUTPUT_STRIP_TRAILING_WHITESPACE COMMAND_ERROR_IS_FATAL ANY)
endforeach()
if(NOT gtfl_llvm_version MATCHES "^19\\.")
  unset(GTFL_LLVM_CONFIG CACHE)
  message(FATAL_ERROR "LLVM 19 is needed, but only ${gtfl_llvm_version} was found. ${gtfl_advice}")
endif()

find_library(GTFL_LLVM_LIBRARY NAMES LLVM-19 LLVM PATHS "${gtfl_llvm_libdir}" NO_DEFAULT_PATH)
find_program(GTFL_CLANG clang PATHS "${gtfl_llvm_bindir}" NO_DEFAULT_PATH)
find_program(GTFL_LLVM_LINK llvm-link PATHS "${gtfl_llvm_bindir}" NO_DEFAULT_PATH)
find_path(GTFL_GC_INCLUDE gc/gc.h)
find_path(GTFL_PCRE2_INCLUDE pcre2.h)
find_path(GTFL_UTF8PROC_INCLUDE utf8proc.h)
find_path(GTFL_EDIT_INCLUDE histedit.h)
find_path(GTFL_FFI_INCLUDE ffi.h)
find_path(GTFL_JANSSON_INCLUDE jansson.h)
find_library(GTFL_JANSSON_LIBRARY jansson)
foreach(needed GTFL_LLVM_LIBRARY GTFL_CLANG GTFL_LLVM_LINK GTFL_GC_INCLUDE GTFL_PCRE2_INCLUDE GTFL_UTF8PROC_INCLUDE
        GTFL_EDIT_INCLUDE GTFL_FFI_INCLUDE GTFL_JANSSON_INCLUDE GTFL_JANSSON_LIBRARY)
  if(NOT ${needed})
    message(FATAL_ERROR "${needed} was not found. ${gtfl_advice}")
  endif()
endforeach()

find_path(GTFL_LIBCLANG_INCLUDE clang-c/Index.h PATHS "${gtfl_llvm_includedir}" NO_DEFAULT_PATH)
find_library(GTFL_LIBCLANG_LIBRARY NAMES clang-19 clang PATHS "${gtfl_llvm_libdir}" NO_DEFAULT_PATH)
if(NOT GTFL_LIBCLANG_INCLUDE OR NOT GTFL_LIBCLANG_LIBRARY)
  message(STATUS "libclang was not found, so 'gtfl bindgen' is left out. ${gtfl_advice}")
endif()

# LLVM allocates so much that this makes gtflc a tenth faster. The sanitizers need their own allocator.
find_library(GTFL_MIMALLOC_LIBRARY mimalloc)
set(gtfl_allocator "")
if(GTFL_MIMALLOC_LIBRARY AND NOT GTFL_SANITIZE)
  set(gtfl_allocator -Wl,--push-state,--no-as-needed "${GTFL_MIMALLOC_LIBRARY}" -Wl,--pop-state)
endif()

# The C API cannot tell whether it knows a processor, so -march is checked against clang's list.
function(gtfl_list_cpus result)
  execute_process(COMMAND "${GTFL_CLANG}" ${ARGN} --print-supported-cpus ERROR_VARIABLE report OUTPUT_QUIET)
  string(REGEX MATCHALL "\t[A-Za-z0-9_.-]+" names "${report}")
  string(REGEX REPLACE ";?\t" " " names "${names}")
  set(${result} "${names}" PARENT_SCOPE)
endfunction()
gtfl_list_cpus(gtfl_cpu_names)
gtfl_list_cpus(gtfl_aarch64_cpu_names --target=aarch64-linux-gnu)

find_package(Threads REQUIRED)
