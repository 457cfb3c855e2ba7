"""Drawing primitives, on matplotlib or as SVG text."""
