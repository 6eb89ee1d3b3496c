"""lttoolbox's monolingual dictionaries (.dix), with their equivalent characters (.acx)."""
