"""Corpus tools: counting, search, tagset induction and sense disambiguation."""
