"""Benchmarks that run morpho beside its peers."""
