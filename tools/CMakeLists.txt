gtfl_layer(gtfl_tool STATIC USES gtfl_check Threads::Threads SOURCES
  arguments.c checking.c files.c make_syntax.c saving.c streams.c targets.c tool.c)
target_compile_definitions(gtfl_tool PRIVATE GTFL_STACK_MIB=${gtfl_stack_mib} GTFL_PROCESSOR="${CMAKE_SYSTEM_PROCESSOR}")

add_executable(gtflc gtflc/c_sources.c gtflc/depfile.c gtflc/inputs.c gtflc/linking.c gtflc/main.c gtflc/options.c
               gtflc/toolchain.c)
target_link_libraries(gtflc PRIVATE ${gtfl_allocator} gtfl_tool gtfl_backend)
add_dependencies(gtflc gtfl_runtime)
# Where the C driver looks for libraries, and then where the linker does.
set(library_folders ${CMAKE_C_IMPLICIT_LINK_DIRECTORIES} "/usr/local/lib/${CMAKE_LIBRARY_ARCHITECTURE}" /usr/local/lib64
                    /usr/local/lib)
list(JOIN library_folders ":" library_folders)
target_compile_definitions(gtflc PRIVATE GTFL_SYSTEM_LIBRARY_FOLDERS="${library_folders}"
                           GTFL_LIBRARY_ARCHITECTURE="${CMAKE_LIBRARY_ARCHITECTURE}")

gtfl_layer(gtfl_algebra STATIC USES gtfl_evidence SOURCES
  gtfl/algebra/exhaustive_laws.c gtfl/algebra/random_laws.c gtfl/algebra/random_types.c gtfl/algebra/trial.c
  gtfl/algebra/universe.c)
gtfl_layer(gtfl_stepper STATIC USES gtfl_tool gc SOURCES
  gtfl/stepper/contents.c gtfl/stepper/error.c gtfl/stepper/machine.c gtfl/stepper/operators.c gtfl/stepper/primitives.c gtfl/stepper/record.c
  gtfl/stepper/print_step.c gtfl/stepper/reduce.c gtfl/stepper/reify.c gtfl/stepper/retype.c gtfl/stepper/show.c gtfl/stepper/space.c
  gtfl/stepper/structure.c gtfl/stepper/value.c)
target_include_directories(gtfl_stepper SYSTEM PRIVATE "${GTFL_GC_INCLUDE}")

gtfl_layer(gtfl_annotate STATIC USES gtfl_tool gtfl_passes SOURCES
  gtfl/annotate/analysis.c gtfl/annotate/command.c gtfl/annotate/hazards.c gtfl/annotate/naming.c gtfl/annotate/needs.c
  gtfl/annotate/places.c gtfl/annotate/questions.c gtfl/annotate/search.c gtfl/annotate/values.c)

gtfl_layer(gtfl_format STATIC USES gtfl_syntax SOURCES
  gtfl/format/bracket.c gtfl/format/control.c gtfl/format/declaration.c gtfl/format/document.c
  gtfl/format/expression.c gtfl/format/format.c gtfl/format/outline.c gtfl/format/pattern.c gtfl/format/shape.c
  gtfl/format/type.c gtfl/format/writer.c)
target_include_directories(gtfl_format PRIVATE "${PROJECT_SOURCE_DIR}/frontend")

gtfl_layer(gtfl_lsp STATIC USES gtfl_annotate gtfl_format "${GTFL_JANSSON_LIBRARY}" SOURCES
  gtfl/lsp/actions.c gtfl/lsp/channel.c gtfl/lsp/command.c gtfl/lsp/completion.c gtfl/lsp/diagnostics.c
  gtfl/lsp/documents.c gtfl/lsp/formatting.c
  gtfl/lsp/hover.c gtfl/lsp/import_completion.c gtfl/lsp/inlay_hints.c gtfl/lsp/inspection.c
  gtfl/lsp/job.c gtfl/lsp/json.c gtfl/lsp/places.c gtfl/lsp/publishing.c gtfl/lsp/references.c gtfl/lsp/rename.c
  gtfl/lsp/semantic_tokens.c gtfl/lsp/server.c gtfl/lsp/session.c gtfl/lsp/signature.c gtfl/lsp/symbols.c
  gtfl/lsp/uri.c gtfl/lsp/workspace.c)
target_include_directories(gtfl_lsp SYSTEM PRIVATE "${GTFL_JANSSON_INCLUDE}")

add_executable(gtfl gtfl/cache_entry.c gtfl/cache_folder.c gtfl/check.c gtfl/doc.c gtfl/evidence.c gtfl/laws.c
               gtfl/main.c gtfl/run.c gtfl/trace.c)
target_sources(gtfl PRIVATE gtfl/testing/collection.c gtfl/testing/command.c gtfl/testing/discovery.c
               gtfl/testing/driver.c gtfl/testing/junit.c gtfl/testing/process.c gtfl/testing/report.c
               gtfl/testing/schedule.c)
target_link_libraries(gtfl PRIVATE gtfl_stepper gtfl_algebra gtfl_passes)
target_link_libraries(gtfl PRIVATE gtfl_annotate)
target_sources(gtfl PRIVATE gtfl/format/command.c)
target_link_libraries(gtfl PRIVATE gtfl_format)
target_link_libraries(gtfl PRIVATE gtfl_lsp)
add_dependencies(gtfl gtflc)

# 'gtfl repl' becomes this program. It has the whole runtime, and finds the natives in it by name.
add_executable(gtfl-repl gtfl/repl/commands.c gtfl/repl/completion.c gtfl/repl/editor.c gtfl/repl/evaluate.c
               gtfl/repl/foreign.c gtfl/repl/from_runtime.c gtfl/repl/history.c gtfl/repl/input.c gtfl/repl/main.c
               gtfl/repl/to_runtime.c gtfl/repl/waiting.c)
set_target_properties(gtfl-repl PROPERTIES RUNTIME_OUTPUT_DIRECTORY "$<1:${GTFL_TREE}/libexec>")
target_include_directories(gtfl-repl SYSTEM PRIVATE "${GTFL_EDIT_INCLUDE}" "${GTFL_FFI_INCLUDE}")
target_link_libraries(gtfl-repl PRIVATE -Wl,--whole-archive gtfl_runtime -Wl,--no-whole-archive
                      gtfl_stepper gtfl_abi edit ffi pcre2-8 utf8proc ${CMAKE_DL_LIBS})
target_link_options(gtfl-repl PRIVATE "LINKER:--export-dynamic-symbol=gtfl_*")
target_sources(gtfl PRIVATE gtfl/repl/launch.c)
add_dependencies(gtfl gtfl-repl)

# And 'gtfl bindgen' becomes this one, if libclang is there.
target_sources(gtfl PRIVATE gtfl/bindgen/launch.c)
if(GTFL_LIBCLANG_INCLUDE AND GTFL_LIBCLANG_LIBRARY)
  add_executable(gtfl-bindgen gtfl/bindgen/accessors.c gtfl/bindgen/clang.c gtfl/bindgen/comments.c
                 gtfl/bindgen/constants.c gtfl/bindgen/declarations.c gtfl/bindgen/functions.c gtfl/bindgen/layout.c
                 gtfl/bindgen/main.c gtfl/bindgen/module.c gtfl/bindgen/names.c gtfl/bindgen/options.c
                 gtfl/bindgen/records.c gtfl/bindgen/selection.c gtfl/bindgen/types.c gtfl/bindgen/wrappers.c)
  set_target_properties(gtfl-bindgen PROPERTIES RUNTIME_OUTPUT_DIRECTORY "$<1:${GTFL_TREE}/libexec>")
  target_include_directories(gtfl-bindgen SYSTEM PRIVATE "${GTFL_LIBCLANG_INCLUDE}")
  target_include_directories(gtfl-bindgen PRIVATE "${PROJECT_SOURCE_DIR}/frontend")
  target_link_libraries(gtfl-bindgen PRIVATE gtfl_tool gtfl_format "${GTFL_LIBCLANG_LIBRARY}")
  add_dependencies(gtfl gtfl-bindgen)
endif()
