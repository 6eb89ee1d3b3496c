"""Regular expressions: one tree, and the parsers for the dialects of HFST and foma."""
