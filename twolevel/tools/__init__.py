"""Ways to look into a grammar: runs, traces, checks and drawings."""
