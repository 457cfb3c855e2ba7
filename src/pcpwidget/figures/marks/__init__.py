"""The visible parts of a figure: axes, lines, legends and so on."""
