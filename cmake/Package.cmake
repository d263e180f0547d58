# What other projects get: the CMake functions, by FetchContent or find_package, an installation, and a .deb.
add_executable(GTFL::gtflc ALIAS gtflc)
add_library(GTFL::runtime ALIAS gtfl_runtime)
include("${CMAKE_CURRENT_LIST_DIR}/GTFLFunctions.cmake")

# The configurations share one tree, so when one build makes several, all but the first need names of their own.
get_property(has_many_configs GLOBAL PROPERTY GENERATOR_IS_MULTI_CONFIG)
if(has_many_configs AND CMAKE_CROSS_CONFIGS)
  set(later_configs ${CMAKE_CONFIGURATION_TYPES})
  list(POP_FRONT later_configs)
  foreach(config IN LISTS later_configs)
    string(TOUPPER "${config}_POSTFIX" postfix)
    set_target_properties(gtflc gtfl gtfl-repl gtfl_runtime PROPERTIES ${postfix} "-${config}")
  endforeach()
endif()

if(NOT PROJECT_IS_TOP_LEVEL)
  return()
endif()

include(CMakePackageConfigHelpers)
set(package "${GTFL_TREE}/lib/cmake/GTFL")
configure_file(cmake/GTFLConfig.cmake.in "${package}/GTFLConfig.cmake" @ONLY)
configure_file(cmake/GTFLFunctions.cmake "${package}/GTFLFunctions.cmake" COPYONLY)
write_basic_package_version_file("${package}/GTFLConfigVersion.cmake" COMPATIBILITY AnyNewerVersion)
set(gtfl_pc_up ../..)
set(gtfl_pc_folder lib)
configure_file(cmake/gtfl.pc.in "${GTFL_TREE}/lib/pkgconfig/gtfl.pc" @ONLY)

# The folders are fixed, since the tools find the rest of the tree from their own place in it.
set_target_properties(gtflc PROPERTIES INSTALL_RPATH "${gtfl_llvm_libdir}")
install(TARGETS gtflc gtfl gtfl_runtime RUNTIME DESTINATION bin ARCHIVE DESTINATION lib)
install(TARGETS gtfl-repl RUNTIME DESTINATION libexec)
install(DIRECTORY "${GTFL_TREE}/lib/cmake" "${GTFL_TREE}/lib/pkgconfig" DESTINATION lib)
install(FILES include/gtfl/gtfl.h DESTINATION include)
install(DIRECTORY runtime/std DESTINATION share/gtfl/modules PATTERN untyped EXCLUDE)
install(DIRECTORY runtime/std/untyped/ DESTINATION share/gtfl/std)
install(FILES docs/man/gtflc.1 docs/man/gtfl.1 DESTINATION share/man/man1)
install(FILES tools/completion.bash DESTINATION share/bash-completion/completions RENAME gtflc)
install(FILES tools/completion.bash DESTINATION share/bash-completion/completions RENAME gtfl)
install(DIRECTORY tools/editors/vim DESTINATION share/gtfl)
install(FILES README.md DESTINATION share/doc/gtfl)
install(DIRECTORY docs examples DESTINATION share/doc/gtfl PATTERN man EXCLUDE)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_NAME gtfl)
set(CPACK_PACKAGE_CONTACT "The GTFL developers")
set(CPACK_PACKAGE_DESCRIPTION "GTFL is a sound gradually typed language with guaranteed tail calls.
This package has its compiler, its runtime and its CMake functions.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION devel)
set(CPACK_DEBIAN_PACKAGE_DEPENDS
    "libllvm19, libstdc++6, libc6-dev (>= 2.36), libedit2, libffi8, libgc1 (>= 1:8.2), \
libjansson4 (>= 2.14), libpcre2-dev, libutf8proc-dev, gcc | c-compiler")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "clang-19, lld-19, cmake, pkg-config, gdb, gcc-aarch64-linux-gnu, libc6-dev-arm64-cross")
include(CPack)
