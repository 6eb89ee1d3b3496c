"""Automata over integer labels: the kernels, and the bridge to pynini."""
