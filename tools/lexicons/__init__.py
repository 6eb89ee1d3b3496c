"""Scripts that derive the lemma lists of the bundled languages from open packages."""
