"""Ways to look into a compiled grammar: one tracer (`tracing`) and one linter (`lint`)."""
