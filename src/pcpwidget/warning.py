import inspect
import warnings


def warn_the_caller(message: str) -> None:
    """The warning names the user's own line, by whichever way their call came here."""
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__name__", "").startswith("pcpwidget."):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, stacklevel=level)
