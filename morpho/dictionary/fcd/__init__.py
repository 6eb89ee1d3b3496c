"""The front-coded dictionary: `writer.pack` writes what `reader.PackedDictionary` reads."""
