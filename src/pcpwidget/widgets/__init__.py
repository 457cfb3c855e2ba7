"""Traits, the wire format and background jobs: the only code that imports anywidget."""
