"""The Sphinx extensions of the docs site."""
