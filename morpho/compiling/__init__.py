"""From sources to a model, and from a model back to one network."""
