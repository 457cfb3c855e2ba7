"""Warnings that point at the user's own code."""

import inspect
import warnings


def warn_the_caller(message: str) -> None:
    """Issue a warning that is attributed to the nearest caller outside pcpwidget."""
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__name__", "").startswith("pcpwidget."):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, stacklevel=level)
