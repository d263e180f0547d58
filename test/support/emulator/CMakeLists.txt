# build/test/emulator/bin has the tools under their usual names, but what they build is for AArch64 and runs under qemu.
set(tree "${PROJECT_BINARY_DIR}/test/emulator")
set(here "${CMAKE_CURRENT_SOURCE_DIR}")

add_executable(launcher launcher.c)
target_link_libraries(launcher PRIVATE gtfl_settings)
target_link_options(launcher PRIVATE -s)
target_compile_definitions(launcher PRIVATE GTFL_QEMU="${GTFL_QEMU}")

configure_file(gtflc.sh "${tree}/bin/gtflc" COPYONLY)
configure_file(driver.sh "${tree}/bin/cc" COPYONLY)
configure_file(driver.sh "${tree}/bin/clang" COPYONLY)
file(CREATE_LINK "${GTFL_TREE}/share" "${tree}/share" SYMBOLIC)

# gtfl starts the gtflc that lies beside it.
add_custom_command(OUTPUT "${tree}/bin/gtfl" DEPENDS gtfl VERBATIM
  COMMAND "${CMAKE_COMMAND}" -E copy "$<TARGET_FILE:gtfl>" "${tree}/bin/gtfl")
add_custom_command(OUTPUT "${tree}/padded_launcher" DEPENDS launcher VERBATIM
  COMMAND dd "if=$<TARGET_FILE:launcher>" "of=${tree}/padded_launcher" bs=64K conv=sync status=none)
add_custom_command(OUTPUT "${tree}/guest_limit.so" DEPENDS guest_limit.c VERBATIM
  COMMAND "${GTFL_AARCH64_CC}" -D_GNU_SOURCE -shared -fPIC "${here}/guest_limit.c" -o "${tree}/guest_limit.so")
add_custom_target(emulator ALL DEPENDS "${tree}/bin/gtfl" "${tree}/padded_launcher" "${tree}/guest_limit.so")
