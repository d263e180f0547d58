# add_gtfl_executable(<target> <main.gtfl> [<C source>...] [IMPORT_DIRECTORIES <dir>...] [BINDINGS <target>...]
#                     [OPTIONS <gtflc flag>...])
# add_gtfl_library(<target> [STATIC|SHARED] <file.gtfl>... [<C source>...] [IMPORT_DIRECTORIES ...] [BINDINGS ...]
#                  [OPTIONS ...])
#
# Both make ordinary targets. Linking to a library brings <stem>.h for each of its GTFL files, the runtime, and the
# system libraries that its sources name.
#
# add_gtfl_bindings(<target> <header>... [MODULE <file.gtfl>] [LIBRARIES <target or name>...]
#                   [INCLUDE_DIRECTORIES <dir>...] [DEFINITIONS <name[=value]>...] [OPTIONS <gtfl bindgen flag>...])
#
# Generates a module, by default <first header's stem>.gtfl, that the targets which list it under BINDINGS can import.
cmake_policy(PUSH)
cmake_policy(VERSION 3.21)

# Builds <stem>.o and <stem>.ld in `folder`, or in a folder there for each configuration,
# and for a library include/<stem>.h.
function(_gtfl_add_object target source stem folder flags modules is_library)
  set(output "${folder}/${stem}")
  set(written "${output}")
  get_property(has_many_configs GLOBAL PROPERTY GENERATOR_IS_MULTI_CONFIG)
  if(has_many_configs)
    # With CMAKE_CROSS_CONFIGS, a command sees the configuration of its tools unless it asks for that of its output.
    set(output "${folder}/$<CONFIG>/${stem}")
    set(written "${folder}/$<OUTPUT_CONFIG:$<CONFIG>>/${stem}")
    set(flags "$<OUTPUT_CONFIG:${flags}>")
  endif()

  set(header_steps "")
  if(is_library)
    # The header is replaced only when it changes, so that editing a function's body recompiles no C.
    set(header "${folder}/include/${stem}.h")
    set(publish COMMAND "${CMAKE_COMMAND}" -E copy_if_different "${output}.h" "${header}")
    set(header_steps -no-main "-emit-header=${written}.h")
    if(has_many_configs)
      # All configurations share the header, and only one rule may make it.
      add_custom_command(OUTPUT "${header}" ${publish} DEPENDS "${folder}/$<COMMAND_CONFIG:$<CONFIG>>/${stem}.o"
        COMMENT "Updating GTFL header ${stem}.h" VERBATIM)
      target_sources(${target} PRIVATE "${header}")
    else()
      list(APPEND header_steps ${publish} BYPRODUCTS "${header}")
    endif()
  endif()

  cmake_policy(PUSH)
  set(depfile_flags -MD -MF "${written}.o.d")
  if(has_many_configs AND CMAKE_CROSS_CONFIGS)
    # CMake 3.25 crashes if it must rewrite the depfile of a crossed command, so Ninja gets one that it can read as it is.
    cmake_policy(SET CMP0116 OLD)
    cmake_path(RELATIVE_PATH written BASE_DIRECTORY "${CMAKE_BINARY_DIR}" OUTPUT_VARIABLE known_to_ninja)
    list(APPEND depfile_flags -MQ "${known_to_ninja}.o")
  endif()
  add_custom_command(OUTPUT "${output}.o"
    COMMAND "$<TARGET_FILE:GTFL::gtflc>" -c "${flags}" "${source}" -o "${written}.o" ${depfile_flags}
            "-emit-link-script=${written}.ld" ${header_steps}
    BYPRODUCTS "${output}.ld"
    DEPENDS "${source}" ${modules} GTFL::gtflc DEPFILE "${output}.o.d"
    COMMENT "Building GTFL object ${stem}.o" COMMAND_EXPAND_LISTS VERBATIM)
  cmake_policy(POP)
  target_sources(${target} PRIVATE "${output}.o")
endfunction()

# Which system libraries the sources name is known only once they are compiled, so the link reads that from the scripts
# that gtflc writes. They follow the runtime, which calls into them, in one more script, since CMake may reorder items.
function(_gtfl_link_named_libraries target folder stems)
  get_property(has_many_configs GLOBAL PROPERTY GENERATOR_IS_MULTI_CONFIG)
  if(has_many_configs)
    string(APPEND folder "/$<CONFIG>")
  endif()
  set(script "${folder}/libraries.link")
  set(inputs "INPUT(\"$<TARGET_FILE:GTFL::runtime>\")\n")
  foreach(stem IN LISTS stems)
    string(APPEND inputs "INPUT(\"${folder}/${stem}.ld\")\n")
  endforeach()
  file(GENERATE OUTPUT "${script}" CONTENT "${inputs}" TARGET ${target})
  set_property(TARGET ${target} APPEND PROPERTY LINK_LIBRARIES "${script}")
  get_target_property(type ${target} TYPE)
  if(type STREQUAL "STATIC_LIBRARY")
    set_property(TARGET ${target} APPEND PROPERTY INTERFACE_LINK_LIBRARIES "$<BUILD_INTERFACE:${script}>")
  endif()
endfunction()

function(_gtfl_add_sources target is_library)
  cmake_parse_arguments(PARSE_ARGV 2 given "" "" "IMPORT_DIRECTORIES;BINDINGS;OPTIONS")
  set(folder "${CMAKE_CURRENT_BINARY_DIR}/${target}.gtfl.dir")
  file(MAKE_DIRECTORY "${folder}/include")
  get_property(target_flags TARGET GTFL::runtime PROPERTY GTFL_TARGET_FLAGS)
  set(flags ${target_flags} -fPIC "$<$<CONFIG:Debug>:-O0>" "$<$<CONFIG:Debug,RelWithDebInfo>:-g>" ${given_OPTIONS})
  set(modules "")
  foreach(bindings IN LISTS given_BINDINGS)
    if(TARGET ${bindings})
      get_property(module TARGET ${bindings} PROPERTY GTFL_MODULE)
    endif()
    if(NOT TARGET ${bindings} OR NOT module)
      message(FATAL_ERROR "${target}: '${bindings}' is not the target of an earlier add_gtfl_bindings.")
    endif()
    cmake_path(GET module PARENT_PATH directory)
    list(APPEND given_IMPORT_DIRECTORIES "${directory}")
    list(APPEND modules "${module}")
    add_dependencies(${target} ${bindings})
    get_property(libraries TARGET ${bindings} PROPERTY INTERFACE_LINK_LIBRARIES)
    set_property(TARGET ${target} APPEND PROPERTY LINK_LIBRARIES ${libraries})
    set_property(TARGET ${target} APPEND PROPERTY INTERFACE_LINK_LIBRARIES ${libraries})
  endforeach()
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
    if(stem IN_LIST stems)
      message(FATAL_ERROR "${target}: two files are called ${stem}.gtfl, so their C functions and headers would clash.")
    endif()
    list(APPEND stems "${stem}")
    _gtfl_add_object(${target} "${source}" "${stem}" "${folder}" "${flags}" "${modules}" ${is_library})
  endforeach()

  target_sources(${target} PRIVATE ${given_UNPARSED_ARGUMENTS})
  target_include_directories(${target} PUBLIC "$<BUILD_INTERFACE:${folder}/include>")
  # Set as properties, which leaves both forms of target_link_libraries open to the user.
  set_property(TARGET ${target} APPEND PROPERTY LINK_LIBRARIES GTFL::runtime)
  set_property(TARGET ${target} APPEND PROPERTY INTERFACE_LINK_LIBRARIES GTFL::runtime)
  _gtfl_link_named_libraries(${target} "${folder}" "${stems}")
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

function(add_gtfl_bindings target)
  cmake_parse_arguments(PARSE_ARGV 1 given "" "MODULE" "LIBRARIES;INCLUDE_DIRECTORIES;DEFINITIONS;OPTIONS")
  if(NOT TARGET GTFL::bindgen)
    message(FATAL_ERROR "${target}: this GTFL was built without bindgen, which needs libclang (libclang-19-dev).")
  endif()
  if(NOT given_UNPARSED_ARGUMENTS)
    message(FATAL_ERROR "${target}: name at least one header.")
  endif()
  if(NOT given_MODULE)
    list(GET given_UNPARSED_ARGUMENTS 0 first)
    cmake_path(GET first STEM LAST_ONLY stem)
    set(given_MODULE "${stem}.gtfl")
  endif()
  set(module "${CMAKE_CURRENT_BINARY_DIR}/${target}.gtfl.dir/${given_MODULE}")
  file(MAKE_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}/${target}.gtfl.dir")

  # A header that is no file here is searched for. One with a full path may be generated.
  set(headers "")
  set(header_files "")
  foreach(header IN LISTS given_UNPARSED_ARGUMENTS)
    cmake_path(ABSOLUTE_PATH header NORMALIZE OUTPUT_VARIABLE path)
    if(IS_ABSOLUTE "${header}" OR EXISTS "${path}")
      set(header "${path}")
      list(APPEND header_files "${path}")
    endif()
    list(APPEND headers "${header}")
  endforeach()

  # As a library, the target gathers the folders and definitions of those that it links to.
  add_library(${target} INTERFACE "${module}")
  set_target_properties(${target} PROPERTIES GTFL_MODULE "${module}" ADDITIONAL_CLEAN_FILES "${module}.c")
  target_link_libraries(${target} INTERFACE ${given_LIBRARIES})
  target_compile_definitions(${target} INTERFACE ${given_DEFINITIONS})
  foreach(directory IN LISTS given_INCLUDE_DIRECTORIES)
    target_include_directories(${target} INTERFACE "${directory}")
  endforeach()
  set(folders "$<TARGET_PROPERTY:${target},INTERFACE_INCLUDE_DIRECTORIES>")
  set(macros "$<TARGET_PROPERTY:${target},INTERFACE_COMPILE_DEFINITIONS>")
  get_property(target_flags TARGET GTFL::runtime PROPERTY GTFL_TARGET_FLAGS)

  cmake_policy(PUSH)
  set(written "${module}")
  if(CMAKE_CROSS_CONFIGS)
    cmake_policy(SET CMP0116 OLD) # as for objects
    cmake_path(RELATIVE_PATH written BASE_DIRECTORY "${CMAKE_BINARY_DIR}")
  endif()
  add_custom_command(OUTPUT "${module}"
    COMMAND "$<TARGET_FILE:GTFL::bindgen>" ${headers} -o "${written}" -MF "${module}.d" ${target_flags}
            "$<$<BOOL:${folders}>:-I$<JOIN:${folders},;-I>>" "$<$<BOOL:${macros}>:-D$<JOIN:${macros},;-D>>"
            ${given_OPTIONS}
    WORKING_DIRECTORY "${CMAKE_BINARY_DIR}"
    DEPENDS ${header_files} GTFL::bindgen DEPFILE "${module}.d"
    COMMENT "Generating GTFL bindings ${given_MODULE}" COMMAND_EXPAND_LISTS VERBATIM)
  cmake_policy(POP)
endfunction()

cmake_policy(POP)
