"""Mutation fuzzers for every parser and binary reader."""
