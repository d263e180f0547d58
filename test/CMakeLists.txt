find_package(Python3 3.9 REQUIRED COMPONENTS Interpreter)
find_program(GTFL_LIT NAMES lit.py lit llvm-lit HINTS "${gtfl_llvm_prefix}/build/utils/lit" REQUIRED)

configure_file(lit.site.cfg.py.in lit.site.cfg.py @ONLY)
add_test(NAME lit COMMAND Python3::Interpreter "${GTFL_LIT}" -sv "${CMAKE_CURRENT_BINARY_DIR}")
