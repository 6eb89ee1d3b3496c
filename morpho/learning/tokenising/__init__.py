"""The steps by which `learning.tokeniser` learns a table and scores it."""
