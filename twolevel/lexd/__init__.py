"""lexd: lexicons, and patterns that put their entries together."""
