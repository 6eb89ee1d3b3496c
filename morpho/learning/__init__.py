"""`morpho learn`: a whole language from a treebank and any lexicons."""
