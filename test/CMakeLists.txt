set(CMAKE_RUNTIME_OUTPUT_DIRECTORY "$<1:${CMAKE_CURRENT_BINARY_DIR}/bin>")

add_executable(evidence_properties unit/evidence_properties.c)
target_link_libraries(evidence_properties PRIVATE gtfl_algebra)

add_executable(verifier unit/verifier.c)
target_link_libraries(verifier PRIVATE gtfl_check gtfl_passes)

foreach(target source notation numbers)
  add_executable(fuzz_${target} fuzz/${target}.c)
  target_link_libraries(fuzz_${target} PRIVATE gtfl_tool)
  if(GTFL_FUZZ)
    target_link_options(fuzz_${target} PRIVATE -fsanitize=fuzzer)
  else()
    target_sources(fuzz_${target} PRIVATE fuzz/replay.c)
  endif()
endforeach()
target_link_libraries(fuzz_source PRIVATE gtfl_backend gtfl_format)

# Without these the tools still build, and the test says what is missing.
find_package(Python3 3.11 COMPONENTS Interpreter)
find_program(GTFL_LIT NAMES lit.py lit llvm-lit HINTS "${gtfl_llvm_prefix}/build/utils/lit")
configure_file(lit.site.cfg.py.in lit.site.cfg.py @ONLY)
if(Python3_FOUND AND GTFL_LIT)
  add_test(NAME lit COMMAND Python3::Interpreter "${GTFL_LIT}" -sv --no-progress-bar "${CMAKE_CURRENT_BINARY_DIR}")
else()
  add_test(NAME lit COMMAND "${CMAKE_COMMAND}" -E echo "The tests need Python 3.11 and lit. ${gtfl_advice}")
  set_tests_properties(lit PROPERTIES WILL_FAIL TRUE)
endif()
