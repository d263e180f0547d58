# What all our C is built with. The build tree has the layout of an installation, so the tools work in both.
set(GTFL_TREE "${PROJECT_BINARY_DIR}")
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY "$<1:${GTFL_TREE}/bin>")
set(CMAKE_C_STANDARD 11)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

add_library(gtfl_settings INTERFACE)
target_compile_definitions(gtfl_settings INTERFACE _GNU_SOURCE GTFL_VERSION="${PROJECT_VERSION}")
target_compile_options(gtfl_settings INTERFACE -Wall -Wextra -Wshadow -Wno-missing-field-initializers
                       $<$<BOOL:${GTFL_WERROR}>:-Werror> "-ffile-prefix-map=${PROJECT_SOURCE_DIR}/=")

# On AArch64, compilers would otherwise make char unsigned, and round a product and a sum only once.
set(gtfl_same_arithmetic -fsigned-char -ffp-contract=off)
target_compile_options(gtfl_settings INTERFACE ${gtfl_same_arithmetic})

set(gtfl_c_driver cc)
set(gtfl_stack_mib 256)
set(gtfl_sanitizers "")
if(GTFL_SANITIZE)
  set(gtfl_c_driver "${CMAKE_C_COMPILER}")
  set(gtfl_stack_mib 2048)
  set(gtfl_sanitizers -fsanitize=address,undefined)
  # The collector must find pointers on the real stack.
  target_compile_options(gtfl_settings INTERFACE ${gtfl_sanitizers} -fno-sanitize-recover=all -fno-sanitize=function
                         -fsanitize-address-use-after-return=never -fno-sanitize-address-globals-dead-stripping
                         -fno-omit-frame-pointer -gline-tables-only -UNDEBUG)
  target_link_options(gtfl_settings INTERFACE ${gtfl_sanitizers})
endif()
if(GTFL_FUZZ)
  target_compile_options(gtfl_settings INTERFACE -fsanitize=fuzzer-no-link)
endif()

set(gtfl_runtime_needs m -pthread -Wl,-z,nodelete ${gtfl_sanitizers})

# A layer is a library that sees only the layers that it USES, and those that they do. Its HEADERS lie in include/gtfl,
# which is on no search path: the layer offers its users a folder that forwards to its own.
function(gtfl_layer name kind)
  cmake_parse_arguments(PARSE_ARGV 2 layer "" "" "SOURCES;HEADERS;USES")
  add_library(${name} ${kind} ${layer_SOURCES})
  set(scope PUBLIC)
  if(kind STREQUAL "INTERFACE")
    set(scope INTERFACE)
  endif()
  target_link_libraries(${name} ${scope} gtfl_settings ${layer_USES})
  set(folder "${PROJECT_BINARY_DIR}/layers/${name}")
  foreach(header IN LISTS layer_HEADERS)
    file(CONFIGURE OUTPUT "${folder}/gtfl/${header}" CONTENT "#include \"@PROJECT_SOURCE_DIR@/include/gtfl/@header@\"\n")
    target_include_directories(${name} ${scope} "${folder}")
  endforeach()
endfunction()
