# Programs that use C libraries, with no C of their own. The build generates their bindings from the system's headers.
cmake_minimum_required(VERSION 3.21)
project(CLibraries LANGUAGES C)

find_package(GTFL REQUIRED)
find_package(SQLite3 REQUIRED)
find_package(ZLIB REQUIRED)

add_gtfl_bindings(sqlite3_bindings sqlite3.h LIBRARIES SQLite::SQLite3)
add_gtfl_executable(database database.gtfl BINDINGS sqlite3_bindings)

add_gtfl_bindings(zlib_bindings zlib.h LIBRARIES ZLIB::ZLIB)
add_gtfl_executable(compression compression.gtfl BINDINGS zlib_bindings)

add_gtfl_bindings(posix_bindings sys/stat.h dirent.h MODULE posix.gtfl)
add_gtfl_executable(folder_sizes folder_sizes.gtfl BINDINGS posix_bindings)

add_gtfl_executable(sorting sorting.gtfl)
