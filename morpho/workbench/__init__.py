"""The workbench: a local page and the JSON API under it. `morpho serve` is its only door."""
