"""Density images of many rows."""
