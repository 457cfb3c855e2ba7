"""Checks of the settings, and the rules by which a change is applied."""
