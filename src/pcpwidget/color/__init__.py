"""Colours for rows."""
