gtfl_layer(gtfl_support_objects OBJECT HEADERS container.h support.h SOURCES
  support/arena.c support/encoding.c support/excerpt.c support/label.c support/literal.c support/map.c support/number.c support/reader.c support/sort.c support/text.c)
gtfl_layer(gtfl_support STATIC USES gtfl_support_objects m SOURCES support/internal_error.c)

gtfl_layer(gtfl_evidence_objects OBJECT HEADERS evidence.h USES gtfl_support_objects SOURCES
  evidence/conflict.c evidence/evidence.c evidence/lattice.c evidence/print.c evidence/structure.c evidence/type.c)
gtfl_layer(gtfl_evidence STATIC HEADERS theory.h USES gtfl_evidence_objects gtfl_support SOURCES
  evidence/abstraction.c evidence/measure.c evidence/notation.c)

# What compiled code and the runtime agree on.
gtfl_layer(gtfl_abi INTERFACE HEADERS gtfl.h runtime.h source_map.h)

file(GLOB natives CONFIGURE_DEPENDS library/*.c)
gtfl_layer(gtfl_runtime_objects OBJECT USES gtfl_abi gtfl_evidence_objects SOURCES ${natives}
  access.c budget.c cache.c call.c callback.c cast.c descriptor.c entry.c error.c foreign.c handler.c input.c output.c profile.c region.c
  signals.c stack.c string.c switch.c heap/allocate.c heap/collect.c heap/mark.c heap/pages.c heap/schedule.c
  reflection/compare.c reflection/contents.c reflection/dictionary.c reflection/hash.c reflection/record.c reflection/show.c reflection/test.c
  reflection/view.c report/abridge.c report/calls.c report/origins.c report/report.c report/route.c
  report/sources.c)

# The natives that need a system library.
file(GLOB linked_natives CONFIGURE_DEPENDS library/linked/*.c)
gtfl_layer(gtfl_linked_objects OBJECT USES gtfl_abi gtfl_evidence_objects SOURCES ${linked_natives})
target_include_directories(gtfl_linked_objects SYSTEM PRIVATE "${GTFL_PCRE2_INCLUDE}" "${GTFL_UTF8PROC_INCLUDE}")

# Where gcc knows that a block is small, it clears or copies it with 'rep', which takes longer to start than a call.
set(block_flags "")
if(CMAKE_C_COMPILER_ID STREQUAL GNU AND CMAKE_SYSTEM_PROCESSOR STREQUAL x86_64)
  set(block_flags -mstringop-strategy=libcall)
endif()

# Programs are fast whatever kind of build made their runtime.
foreach(objects gtfl_support_objects gtfl_evidence_objects gtfl_runtime_objects gtfl_linked_objects)
  set_target_properties(${objects} PROPERTIES POSITION_INDEPENDENT_CODE ON INTERPROCEDURAL_OPTIMIZATION OFF)
  target_compile_options(${objects} PRIVATE -O2 -ffunction-sections -fdata-sections -fno-semantic-interposition
                         -fno-lto ${block_flags} $<$<NOT:$<BOOL:${GTFL_SANITIZE}>>:-DNDEBUG>)
endforeach()

# The library is one object in which only the gtfl_ names are global, so that nothing can clash with a host's names.
set(parts $<TARGET_OBJECTS:gtfl_runtime_objects> $<TARGET_OBJECTS:gtfl_evidence_objects>
  $<TARGET_OBJECTS:gtfl_support_objects>)
add_custom_command(OUTPUT gtfl.o
  COMMAND "${CMAKE_LINKER}" -r ${parts} -o whole.o
  COMMAND "${CMAKE_OBJCOPY}" --wildcard --keep-global-symbol=gtfl_* whole.o gtfl.o
  DEPENDS gtfl_runtime_objects gtfl_evidence_objects gtfl_support_objects ${parts}
  COMMAND_EXPAND_LISTS VERBATIM)
# The linked natives stay members of their own, which the linker takes only for a program that calls them.
add_library(gtfl_runtime STATIC gtfl.o $<TARGET_OBJECTS:gtfl_linked_objects>)
set_target_properties(gtfl_runtime PROPERTIES OUTPUT_NAME gtfl LINKER_LANGUAGE C
                      ARCHIVE_OUTPUT_DIRECTORY "$<1:${GTFL_TREE}/lib>")
target_include_directories(gtfl_runtime INTERFACE "${GTFL_TREE}/include")
target_link_libraries(gtfl_runtime INTERFACE ${gtfl_runtime_needs})

configure_file("${PROJECT_SOURCE_DIR}/include/gtfl/gtfl.h" "${GTFL_TREE}/include/gtfl.h" COPYONLY)
# import "std/table" is looked up in the first of these folders, and import "table.gtfl" in the second.
function(add_modules folder destination)
  file(GLOB modules CONFIGURE_DEPENDS ${folder}/*.gtfl)
  foreach(file IN LISTS modules)
    cmake_path(GET file FILENAME name)
    configure_file("${file}" "${GTFL_TREE}/share/gtfl/${destination}/${name}" COPYONLY)
  endforeach()
endfunction()
add_modules(std modules/std)
add_modules(std/internal modules/std/internal)
add_modules(std/untyped std)
