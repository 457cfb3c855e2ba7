"""Colours for rows: palettes, colormaps, colour spaces and opacity."""
