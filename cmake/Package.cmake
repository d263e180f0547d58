# What other projects get: the CMake functions, by FetchContent or find_package, an installation, and a .deb.
add_executable(GTFL::gtflc ALIAS gtflc)
add_library(GTFL::runtime ALIAS gtfl_runtime)
include("${CMAKE_CURRENT_LIST_DIR}/GTFLFunctions.cmake")

if(NOT PROJECT_IS_TOP_LEVEL)
  return()
endif()

include(CMakePackageConfigHelpers)
set(package "${GTFL_TREE}/lib/cmake/GTFL")
configure_file(cmake/GTFLConfig.cmake.in "${package}/GTFLConfig.cmake" @ONLY)
configure_file(cmake/GTFLFunctions.cmake "${package}/GTFLFunctions.cmake" COPYONLY)
write_basic_package_version_file("${package}/GTFLConfigVersion.cmake" COMPATIBILITY AnyNewerVersion)
configure_file(cmake/gtfl.pc.in "${GTFL_TREE}/lib/pkgconfig/gtfl.pc" @ONLY)

# The folders are fixed, since the tools find the rest of the tree from their own place in it.
set_target_properties(gtflc PROPERTIES INSTALL_RPATH "${gtfl_llvm_libdir}")
install(TARGETS gtflc gtfl gtfl_runtime RUNTIME DESTINATION bin ARCHIVE DESTINATION lib)
install(DIRECTORY "${GTFL_TREE}/lib/cmake" "${GTFL_TREE}/lib/pkgconfig" DESTINATION lib)
install(FILES include/gtfl/gtfl.h DESTINATION include)
install(DIRECTORY runtime/std DESTINATION share/gtfl)
install(FILES docs/man/gtflc.1 docs/man/gtfl.1 DESTINATION share/man/man1)
install(FILES tools/completion.bash DESTINATION share/bash-completion/completions RENAME gtflc)
install(FILES tools/completion.bash DESTINATION share/bash-completion/completions RENAME gtfl)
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
set(CPACK_DEBIAN_PACKAGE_DEPENDS "libllvm19, libstdc++6, libc6-dev (>= 2.36), libgc1 (>= 1:8.2), gcc | c-compiler")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "clang-19, lld-19, cmake, pkg-config, gdb")
include(CPack)
