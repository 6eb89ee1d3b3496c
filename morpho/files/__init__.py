"""Reading and writing files: text decoding, atomic writes and the model container."""
