# add_gtfl_executable(<target> <main.gtfl> [<C source>...] [IMPORT_DIRECTORIES <dir>...] [OPTIONS <gtflc flag>...])
# add_gtfl_library(<target> [STATIC|SHARED] <file.gtfl>... [<C source>...] [IMPORT_DIRECTORIES ...] [OPTIONS ...])
#
# Both make ordinary targets. Linking to a library brings <stem>.h for each of its GTFL files, and the runtime.
cmake_policy(PUSH)
cmake_policy(VERSION 3.21)

function(_gtfl_add_sources target is_library)
  cmake_parse_arguments(PARSE_ARGV 2 given "" "" "IMPORT_DIRECTORIES;OPTIONS")
  set(folder "${CMAKE_CURRENT_BINARY_DIR}/${target}.gtfl.dir")
  file(MAKE_DIRECTORY "${folder}/include")
  set(flags -fPIC "$<$<CONFIG:Debug>:-O0>" "$<$<CONFIG:Debug,RelWithDebInfo>:-g>" ${given_OPTIONS})
  foreach(directory IN LISTS given_IMPORT_DIRECTORIES)
    cmake_path(ABSOLUTE_PATH directory NORMALIZE)
    list(APPEND flags "-I${directory}")
  endforeach()

  set(sources ${given_UNPARSED_ARGUMENTS})
  list(FILTER sources INCLUDE REGEX "\\.gtfl$")
  list(FILTER given_UNPARSED_ARGUMENTS EXCLUDE REGEX "\\.gtfl$")
  list(LENGTH sources count)
  if(count EQUAL 0 OR (count GREATER 1 AND NOT is_library))
    message(FATAL_ERROR "${target}: name one .gtfl file, or several for a library. Imported files are found by gtflc.")
  endif()

  set(stems "")
  foreach(source IN LISTS sources)
    cmake_path(ABSOLUTE_PATH source NORMALIZE)
    cmake_path(GET source STEM LAST_ONLY stem)
    set(object "${folder}/${stem}.o")
    if(stem IN_LIST stems)
      message(FATAL_ERROR "${target}: two files are called ${stem}.gtfl, so their C functions and headers would clash.")
    endif()
    list(APPEND stems "${stem}")
    set(compile "$<TARGET_FILE:GTFL::gtflc>" -c ${flags} "${source}" -o "${object}" -MD -MF "${object}.d")
    if(is_library)
      # The header is replaced only when it changes, so that editing a function's body recompiles no C.
      set(header "${folder}/include/${stem}.h")
      add_custom_command(OUTPUT "${object}" BYPRODUCTS "${header}"
        COMMAND ${compile} -no-main "-emit-header=${folder}/${stem}.h"
        COMMAND "${CMAKE_COMMAND}" -E copy_if_different "${folder}/${stem}.h" "${header}"
        DEPENDS "${source}" GTFL::gtflc DEPFILE "${object}.d"
        COMMENT "Building GTFL object ${stem}.o" COMMAND_EXPAND_LISTS VERBATIM)
    else()
      add_custom_command(OUTPUT "${object}" COMMAND ${compile}
        DEPENDS "${source}" GTFL::gtflc DEPFILE "${object}.d"
        COMMENT "Building GTFL object ${stem}.o" COMMAND_EXPAND_LISTS VERBATIM)
    endif()
    target_sources(${target} PRIVATE "${object}")
  endforeach()

  target_sources(${target} PRIVATE ${given_UNPARSED_ARGUMENTS})
  target_include_directories(${target} PUBLIC "$<BUILD_INTERFACE:${folder}/include>")
  # Set as properties, which leaves both forms of target_link_libraries open to the user.
  set_property(TARGET ${target} APPEND PROPERTY LINK_LIBRARIES GTFL::runtime)
  set_property(TARGET ${target} APPEND PROPERTY INTERFACE_LINK_LIBRARIES GTFL::runtime)
  get_property(languages GLOBAL PROPERTY ENABLED_LANGUAGES)
  if(NOT given_UNPARSED_ARGUMENTS)
    if("CXX" IN_LIST languages)
      set_target_properties(${target} PROPERTIES LINKER_LANGUAGE CXX)
    else()
      set_target_properties(${target} PROPERTIES LINKER_LANGUAGE C)
    endif()
  endif()
endfunction()

function(add_gtfl_executable target)
  add_executable(${target})
  _gtfl_add_sources(${target} FALSE ${ARGN})
  target_link_options(${target} PRIVATE LINKER:--gc-sections,--as-needed)
endfunction()

function(add_gtfl_library target)
  set(kind "")
  if(ARGV1 MATCHES "^(STATIC|SHARED|MODULE)$")
    list(POP_FRONT ARGN kind)
  endif()
  add_library(${target} ${kind})
  _gtfl_add_sources(${target} TRUE ${ARGN})
endfunction()

cmake_policy(POP)
