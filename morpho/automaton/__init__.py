"""Packed automata and the kernels that search them."""
