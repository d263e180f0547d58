gtfl_layer(gtfl_source STATIC HEADERS observations.h source.h vocabulary.h USES gtfl_support SOURCES
  source/diagnostic.c source/file.c source/observations.c source/render.c source/sarif.c source/source.c)

gtfl_layer(gtfl_syntax STATIC HEADERS boundary.h syntax.h USES gtfl_source SOURCES
  syntax/boundary.c syntax/expression.c syntax/indentation.c syntax/item.c syntax/lexemes.c syntax/lexer.c
  syntax/mend.c syntax/parser.c syntax/pattern.c
  syntax/type.c)

gtfl_layer(gtfl_rl STATIC HEADERS rl.h parts.h predefined.def USES gtfl_evidence gtfl_source SOURCES
  rl/kinds.c rl/predefined.c rl/print.c rl/term.c rl/typing.c rl/verify.c)

gtfl_layer(gtfl_check STATIC HEADERS check.h index.h session.h USES gtfl_syntax gtfl_rl SOURCES
  check/application.c check/binding.c check/c_conversion.c check/c_glue.c check/c_interface.c check/c_type.c check/cast.c
  check/cells.c check/coverage.c
  check/decision_tree.c check/erase.c check/expression.c check/generic.c check/import.c check/item.c check/match.c
  check/pattern.c check/record.c check/relations.c check/scope.c check/simple_match.c check/statics.c check/type.c
  check/type_declaration.c check/comment.c check/interface.c check/session.c check/fixes.c check/index.c
  check/miswritten_type.c)

gtfl_layer(gtfl_flow STATIC HEADERS flow.h USES gtfl_rl SOURCES
  flow/checks.c flow/constraints.c flow/graph.c flow/result.c flow/solve.c flow/update.c flow/value_set.c)

gtfl_layer(gtfl_passes STATIC HEADERS passes.h USES gtfl_rl gtfl_flow SOURCES
  passes/copy_library.c passes/fragment.c passes/propagate.c passes/prune.c passes/reasons.c passes/saturate.c passes/show_result.c
  passes/simplify.c passes/specialise.c passes/split_arity.c passes/survey.c)
