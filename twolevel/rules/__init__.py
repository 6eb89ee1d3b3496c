"""Two-level rules: twolc and PC-KIMMO text to automata that run in parallel."""
