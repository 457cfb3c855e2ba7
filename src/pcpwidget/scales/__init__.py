"""Scales, which place the values of a column on an axis, and their ticks."""
