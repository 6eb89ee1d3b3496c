"""The routes of the JSON API, a module for each view. docs/workbench.md describes them."""
