"""Regular expressions: one tree and one algebra for lexc and twolc."""
