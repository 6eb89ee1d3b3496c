"""Lexicons: lexc text to a minimal transducer."""
