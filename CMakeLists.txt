cmake_minimum_required(VERSION 3.21)
project(GTFL VERSION 0.1.0 LANGUAGES C DESCRIPTION "A native compiler for a gradually typed language")

option(GTFL_SANITIZE "Build the tools and the runtime with ASan and UBSan (needs clang)" OFF)
option(GTFL_FUZZ "Link the fuzz targets with libFuzzer (needs GTFL_SANITIZE)" OFF)
option(GTFL_WERROR "Make C compiler warnings errors" OFF)
option(GTFL_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Debug, Release or RelWithDebInfo" FORCE)
endif()

if(GTFL_ONLY_RUNTIME) # see cmake/CrossRuntime.cmake
  include(cmake/Layers.cmake)
  add_subdirectory(runtime)
  set_target_properties(gtfl_runtime PROPERTIES ARCHIVE_OUTPUT_DIRECTORY "$<1:${GTFL_RUNTIME_FOLDER}>")
  set_target_properties(gtfl_support gtfl_evidence PROPERTIES EXCLUDE_FROM_ALL ON)
  return()
endif()
if(NOT PROJECT_IS_TOP_LEVEL AND CMAKE_CROSSCOMPILING AND NOT CMAKE_SYSTEM_PROCESSOR STREQUAL CMAKE_HOST_SYSTEM_PROCESSOR)
  message(FATAL_ERROR "This would build gtflc for the target, and it must run here. To cross-compile, install GTFL "
                      "and use find_package(GTFL).")
endif()

include(cmake/Dependencies.cmake)
include(cmake/Layers.cmake)

add_subdirectory(runtime)
add_subdirectory(frontend)
add_subdirectory(codegen)
add_subdirectory(tools)

include(cmake/CrossRuntime.cmake)
include(cmake/Package.cmake)

if(GTFL_TESTS)
  enable_testing()
  add_subdirectory(test)
endif()
