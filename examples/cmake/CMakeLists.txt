# A GTFL program that calls zlib, and a C++ program that calls a GTFL library.
cmake_minimum_required(VERSION 3.21)
project(Reports LANGUAGES C CXX)

find_package(GTFL REQUIRED)
find_package(ZLIB REQUIRED)

add_gtfl_executable(checksum checksum.gtfl)
target_link_libraries(checksum PRIVATE ZLIB::ZLIB)

add_gtfl_library(stats stats.gtfl)
add_executable(report report.cpp)
target_link_libraries(report PRIVATE stats)
