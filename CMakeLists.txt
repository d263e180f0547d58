cmake_minimum_required(VERSION 3.21)
project(GTFL VERSION 0.1.0 LANGUAGES C DESCRIPTION "A native compiler for a gradually typed language")

option(GTFL_SANITIZE "Build the tools and the runtime with ASan and UBSan (needs clang)" OFF)
option(GTFL_FUZZ "Link the fuzz targets with libFuzzer (needs GTFL_SANITIZE)" OFF)
option(GTFL_WERROR "Make C compiler warnings errors" OFF)
option(GTFL_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Debug, Release or RelWithDebInfo" FORCE)
endif()

include(cmake/Dependencies.cmake)
include(cmake/Layers.cmake)

add_subdirectory(runtime)
add_subdirectory(frontend)
add_subdirectory(codegen)
add_subdirectory(tools)

include(cmake/Package.cmake)

if(GTFL_TESTS)
  enable_testing()
  add_subdirectory(test)
endif()
