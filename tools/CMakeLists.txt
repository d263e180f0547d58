gtfl_layer(gtfl_tool STATIC USES gtfl_frontend Threads::Threads SOURCES arguments.c checking.c files.c tool.c)
target_compile_definitions(gtfl_tool PRIVATE GTFL_STACK_MIB=${gtfl_stack_mib})

add_executable(gtflc gtflc/depfile.c gtflc/linking.c gtflc/main.c gtflc/options.c)
target_link_libraries(gtflc PRIVATE gtfl_tool gtfl_codegen)
add_dependencies(gtflc gtfl_runtime)

add_executable(gtfl gtfl/check.c gtfl/main.c gtfl/run.c)
target_link_libraries(gtfl PRIVATE gtfl_tool)
add_dependencies(gtfl gtflc)
