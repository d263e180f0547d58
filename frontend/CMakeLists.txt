gtfl_layer(gtfl_frontend STATIC USES gtfl_evidence SOURCES
  check_type.c diagnostic.c elaborate.c elaborate_binding.c elaborate_c.c elaborate_cast.c elaborate_cells.c
  elaborate_item.c elaborate_match.c flow_graph.c flow_result.c flow_solve.c flow_terms.c fragment.c import.c indentation.c
  lexer.c parse_expression.c parse_item.c parse_type.c parser.c predefined.c print_rl.c propagate.c prune.c render.c
  rl.c sarif.c saturate.c scope.c simplify.c source.c specialise.c split_arity.c value_set.c)
