"""The calculus of xfst and foma: transducers over open alphabets, and their operators."""
